//! The block triangular form of a system (Dulmage and Mendelsohn): the smallest groups of unknowns
//! that can be solved for one after another.

/// `supports` has the unknowns of each equation. A block needs only those before it. A system
/// that is singular by its structure alone is one block.
pub fn blocks(supports: &[&[u32]]) -> Vec<Vec<u32>> {
    let count = supports.len();
    let Some(equation_of) = matching(supports) else {
        return vec![(0..count as u32).collect()];
    };
    let needs: Vec<&[u32]> = equation_of
        .iter()
        .map(|&equation| supports[equation])
        .collect();
    let mut needed_by = vec![Vec::new(); count];
    for (unknown, others) in needs.iter().enumerate() {
        others
            .iter()
            .for_each(|&other| needed_by[other as usize].push(unknown as u32));
    }
    // Kosaraju's two passes give the strongly connected components, those that need nothing first.
    let needed_by: Vec<&[u32]> = needed_by.iter().map(Vec::as_slice).collect();
    let (mut seen, mut finished) = (vec![false; count], Vec::new());
    for start in (0..count as u32).rev() {
        finished.extend(finishing_order(&needed_by, start, &mut seen));
    }
    seen.fill(false);
    let components = finished
        .iter()
        .rev()
        .map(|&start| finishing_order(&needs, start, &mut seen));
    components
        .filter(|component| !component.is_empty())
        .collect()
}

/// The vertices not yet seen that `start` reaches, each after all that it reaches first.
fn finishing_order(edges: &[&[u32]], start: u32, seen: &mut [bool]) -> Vec<u32> {
    let (mut order, mut path) = (Vec::new(), Vec::new());
    path.extend(
        (!std::mem::replace(&mut seen[start as usize], true))
            .then(|| (start, edges[start as usize].iter())),
    );
    while let Some((vertex, rest)) = path.last_mut() {
        match rest.find(|&&next| !std::mem::replace(&mut seen[next as usize], true)) {
            Some(&next) => path.push((next, edges[next as usize].iter())),
            None => {
                order.push(*vertex);
                path.pop();
            }
        }
    }
    order
}

/// A different equation for each unknown, by shortest augmenting paths.
fn matching(supports: &[&[u32]]) -> Option<Vec<usize>> {
    let count = supports.len();
    let (mut equation_of, mut unknown_of) = (vec![None; count], vec![None; count]);
    // For each unknown, the search that last reached it and the equation from which it did.
    let mut reached = vec![(usize::MAX, 0); count];
    for start in 0..count {
        let mut queue = std::collections::VecDeque::from([start]);
        let mut free = None;
        while free.is_none() {
            let equation = queue.pop_front()?;
            for unknown in supports[equation].iter().map(|&unknown| unknown as usize) {
                if reached[unknown].0 != start {
                    reached[unknown] = (start, equation);
                    queue.extend(equation_of[unknown]);
                    free = free.or(equation_of[unknown].is_none().then_some(unknown));
                }
            }
        }
        while let Some(unknown) = free {
            let equation = reached[unknown].1;
            equation_of[unknown] = Some(equation);
            free = unknown_of[equation].replace(unknown);
        }
    }
    equation_of.into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_come_after_those_they_need() {
        let mut found = blocks(&[&[0, 1, 3], &[1, 2], &[1, 2, 4], &[4], &[0, 3]]);
        found.iter_mut().for_each(|block| block.sort_unstable());
        assert_eq!(found, [vec![4], vec![1, 2], vec![0, 3]]);
    }

    #[test]
    fn a_structurally_singular_system_is_one_block() {
        assert_eq!(blocks(&[&[0], &[0], &[1, 2]]), [vec![0, 1, 2]]);
    }
}
