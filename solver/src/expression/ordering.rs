//! An order of the unknowns in which a sparse system is banded, as far as it can be.

use crate::tuning;

/// Cuthill and McKee's breadth-first order, unless the given order has no wider a band.
/// Unknowns that stand in very many equations come last.
pub fn band_order<'a>(unknowns: usize, supports: impl Iterator<Item = &'a [u32]>) -> Vec<u32> {
    let of_unknowns =
        |support: &'a [u32]| &support[..support.partition_point(|&v| (v as usize) < unknowns)];
    let dense = tuning::LEAST_HUB_DEGREE.max(tuning::HUB_DEGREE_FACTOR * unknowns.isqrt());
    let supports: Vec<_> = supports
        .map(of_unknowns)
        .filter(|s| s.len() <= dense)
        .collect();
    let mut equations = vec![Vec::new(); unknowns];
    for (equation, support) in supports.iter().enumerate() {
        support
            .iter()
            .for_each(|&v| equations[v as usize].push(equation));
    }
    let (given, hubs): (Vec<u32>, Vec<u32>) =
        (0..unknowns as u32).partition(|&v| equations[v as usize].len() <= dense);
    let breadth_first = |starts: &mut dyn Iterator<Item = &u32>| {
        let (mut order, mut seen) = (Vec::<u32>::new(), vec![false; unknowns]);
        hubs.iter().for_each(|&hub| seen[hub as usize] = true);
        let mut next = 0;
        for &start in starts {
            order.extend((!std::mem::replace(&mut seen[start as usize], true)).then_some(start));
            while let Some(&current) = order.get(next) {
                let neighbours = equations[current as usize]
                    .iter()
                    .flat_map(|&e| supports[e]);
                order.extend(
                    neighbours.filter(|&&v| !std::mem::replace(&mut seen[v as usize], true)),
                );
                next += 1;
            }
        }
        order
    };
    // Where one pass ends is a far corner, from which a second pass is narrow.
    let found = breadth_first(&mut breadth_first(&mut given.iter()).iter().rev());
    let band = |order: &[u32]| {
        let mut place = vec![None; unknowns];
        order
            .iter()
            .enumerate()
            .for_each(|(at, &v)| place[v as usize] = Some(at));
        let reach = |support: &&[u32]| {
            let places = || support.iter().filter_map(|&v| place[v as usize]);
            Some(places().max()? - places().min()?)
        };
        supports.iter().filter_map(reach).sum::<usize>()
    };
    let best = if band(&found) < band(&given) {
        found
    } else {
        given
    };
    [best, hubs].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shuffled_chain_is_put_in_line() {
        let chain = [3, 0, 4, 1, 5, 2];
        let supports: Vec<Vec<u32>> = chain
            .windows(2)
            .map(|w| vec![w[0].min(w[1]), w[0].max(w[1])])
            .collect();
        let order = band_order(6, supports.iter().map(|support| &support[..]));
        assert!(order == chain || order.iter().rev().eq(&chain), "{order:?}");
    }
}
