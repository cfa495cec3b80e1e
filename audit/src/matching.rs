//! Pairs claims with roots one to one, as many as can be.

use std::collections::VecDeque;

/// `choices` has, for each claim, the roots that it may stand for, nearest first. Returns each
/// root's claim. Of claims that are as good as each other, the earlier is served first.
pub fn pair(choices: &[Vec<usize>], roots: usize) -> Vec<Option<usize>> {
    let (mut owner, mut held) = (vec![None; roots], vec![None; choices.len()]);
    for (claim, choices) in choices.iter().enumerate() {
        if let Some(&nearest) = choices.first().filter(|&&root| owner[root].is_none()) {
            (owner[nearest], held[claim]) = (Some(claim), Some(nearest));
        }
    }
    // A root that a failed search has reached leads to no free root later, so it stays marked.
    let mut reached_from: Vec<Option<usize>> = vec![None; roots];
    for start in 0..choices.len() {
        if held[start].is_some() {
            continue;
        }
        let (mut queue, mut marked, mut free) = (VecDeque::from([start]), Vec::new(), None);
        while let Some(claim) = queue.pop_front().filter(|_| free.is_none()) {
            for &root in &choices[claim] {
                if reached_from[root].is_none() {
                    reached_from[root] = Some(claim);
                    marked.push(root);
                    match owner[root] {
                        Some(other) => queue.push_back(other),
                        None => free = free.or(Some(root)),
                    }
                }
            }
        }
        let found = free.is_some();
        while let Some((root, Some(claim))) = free.map(|root| (root, reached_from[root])) {
            owner[root] = Some(claim);
            free = held[claim].replace(root);
        }
        if found {
            marked
                .into_iter()
                .for_each(|root| reached_from[root] = None);
        }
    }
    owner
}

#[cfg(test)]
mod tests {
    use super::pair;

    fn most_pairs(choices: &[Vec<usize>], taken: u32) -> usize {
        let Some((first, rest)) = choices.split_first() else {
            return 0;
        };
        let free = first.iter().filter(|&root| taken >> root & 1 == 0);
        let with = free.map(|root| 1 + most_pairs(rest, taken | 1 << root));
        with.fold(most_pairs(rest, taken), usize::max)
    }

    #[test]
    fn every_graph_of_four_claims_and_four_roots_gets_its_most_pairs() {
        for graph in 0..1u32 << 16 {
            let edges =
                |claim: usize| (0..4).filter(move |root| graph >> (4 * claim + root) & 1 == 1);
            let choices: Vec<Vec<usize>> = (0..4).map(|claim| edges(claim).collect()).collect();
            let owner = pair(&choices, 4);
            let mut served: Vec<_> = owner.iter().flatten().collect();
            served.sort();
            served.dedup();
            assert_eq!(served.len(), most_pairs(&choices, 0), "{choices:?}");
            assert!((0..4).all(|root| owner[root].is_none_or(|c| choices[c].contains(&root))));
        }
    }

    #[test]
    fn a_claim_keeps_its_nearest_root_from_a_duplicate() {
        let choices = [vec![0, 1], vec![0, 1], vec![1, 0]];
        assert_eq!(pair(&choices, 2), [Some(0), Some(2)]);
    }
}
