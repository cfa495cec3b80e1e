//! Combinations of equations in which shared terms cancel. Propagation sees one constraint at a
//! time, so it cannot find these for itself.

use super::polynomial::{Monomial, Polynomial};
use crate::tuning;
use rug::Rational;
use std::collections::{BTreeMap, HashMap};

#[derive(Clone)]
pub struct Combination {
    pub polynomial: Polynomial,
    /// Multiples of equations, by their numbers.
    pub weights: Vec<(usize, Rational)>,
}

/// Subtracts equations from each other for as long as that leaves fewer symbols or far fewer terms.
pub fn sparser(equations: &[Option<&Polynomial>]) -> Vec<Combination> {
    let mut users: HashMap<&Monomial, Vec<usize>> = HashMap::new();
    for (number, polynomial) in equations.iter().enumerate() {
        let terms = polynomial.iter().flat_map(|polynomial| polynomial.0.keys());
        terms
            .filter(|term| !term.is_empty())
            .for_each(|term| users.entry(term).or_default().push(number));
    }
    let (mut found, mut work) = (Vec::<Combination>::new(), 0);
    for (number, polynomial) in equations.iter().enumerate() {
        let Some(polynomial) = polynomial else {
            continue;
        };
        // How many terms, in the same ratio, the equation has in common with each earlier one.
        let mut common: BTreeMap<(usize, Rational), usize> = BTreeMap::new();
        for (term, coefficient) in polynomial.0.iter().filter(|term| !term.0.is_empty()) {
            for &other in users[term]
                .iter()
                .filter(|&&other| other < number)
                .take(tuning::PARTNERS_PER_TERM)
            {
                let theirs = equations[other].map(|other| &other.0[term]);
                let ratio = theirs.map_or(0.into(), |theirs| Rational::from(coefficient / theirs));
                *common.entry((other, ratio)).or_default() += 1;
                work += 1;
            }
        }
        let mut candidates: Vec<_> = common.into_iter().collect();
        candidates.sort_by_key(|candidate| std::cmp::Reverse(candidate.1));
        let difference = |((other, ratio), _): ((usize, Rational), usize)| {
            let (mut difference, theirs) = ((*polynomial).clone(), equations[other]?);
            difference.add_multiple(&-ratio.clone(), theirs);
            let symbols = |polynomial: &Polynomial| polynomial.occurrences().len();
            let fewer_symbols = symbols(&difference) < symbols(polynomial).min(symbols(theirs));
            let shorter = difference.length() < polynomial.length().max(theirs.length());
            let (part, whole) = tuning::FAR_FEWER_TERMS;
            let far_shorter = whole * difference.length() <= part * polynomial.length();
            (shorter && (fewer_symbols || far_shorter)).then(|| Combination {
                weights: vec![(number, 1.into()), (other, -ratio)],
                polynomial: difference,
            })
        };
        let best = candidates
            .into_iter()
            .take(tuning::TRIED_DIFFERENCES)
            .filter_map(difference);
        found.extend(best.min_by_key(|combination| {
            (
                combination.polynomial.occurrences().len(),
                combination.polynomial.length(),
            )
        }));
        if work > tuning::COMPARED_TERMS {
            break;
        }
    }
    found
}
