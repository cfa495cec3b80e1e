//! The pairs of basis elements whose S-polynomials are still to be reduced.
//!
//! Gebauer and Möller's criteria drop most of those that would reduce to zero.

use super::{monomial::Monomial, reducer::Row};

/// An element of the basis.
#[derive(Clone, Copy)]
pub struct Member {
    pub element: usize,
    pub leading: Monomial,
}

pub struct Pair {
    members: [Member; 2],
    lcm: Monomial,
}

impl Pair {
    fn new(first: Member, second: Member) -> Pair {
        Pair {
            members: [first, second],
            lcm: first.leading.lcm(&second.leading),
        }
    }

    /// Stands for a generator, which is reduced in its turn as an S-polynomial is.
    pub fn single(member: Member) -> Pair {
        Pair::new(member, member)
    }

    pub fn lcm(&self) -> Monomial {
        self.lcm
    }

    /// The two rows whose difference is the S-polynomial, or the one row of a generator.
    pub fn rows(&self) -> Vec<Row> {
        let row = |member: Member| (member.element, self.lcm.over(&member.leading));
        let mut rows = self.members.map(row).to_vec();
        rows.dedup();
        rows
    }

    fn is_coprime(&self) -> bool {
        self.lcm == self.members[0].leading.times(&self.members[1].leading)
    }

    /// Whether it follows from the pairs that each of its members makes with `leading`.
    fn is_bridged_by(&self, leading: &Monomial) -> bool {
        let is_lower = |member: &Member| member.leading.lcm(leading) != self.lcm;
        leading.divides(&self.lcm) && self.members.iter().all(is_lower)
    }
}

/// Takes a new member into `basis`, and its pairs into `pairs`.
pub fn admit(new: Member, basis: &mut Vec<Member>, pairs: &mut Vec<Pair>) {
    pairs.retain(|pair| !pair.is_bridged_by(&new.leading));
    let mut candidates: Vec<_> = basis.iter().map(|&old| Pair::new(old, new)).collect();
    candidates.sort_by_key(|pair| (pair.lcm, !pair.is_coprime()));
    let mut least: Vec<Pair> = Vec::new();
    for pair in candidates {
        if !least.iter().any(|kept| kept.lcm.divides(&pair.lcm)) {
            least.push(pair);
        }
    }
    pairs.extend(least.into_iter().filter(|pair| !pair.is_coprime()));
    basis.retain(|old| !new.leading.divides(&old.leading));
    basis.push(new);
}
