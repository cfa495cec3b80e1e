//! Takes the box at one root of q to a tiny box of the unknowns, and finds what holds there.
//!
//! Each unknown is g(t)/d(t), so a cut encloses it. Whether a polynomial vanishes at the root is
//! never judged by closeness: it does if the root belongs to the divisor that it shares with q.

use super::{
    cleared::{Cleared, Edge},
    zeros::{Parametrised, lone_symbol},
};
use crate::{
    algebra::ideal::{Budget, Halt, Multivariate, NAME, Outcome, Univariate, linear::Quotient},
    arithmetic::{Interval, Real, Wide},
    assignment::Assignment,
    expression::{exact::simplest, tape::Tape},
    proof::script::{Script, Symbols},
    tuning,
};
use miranda_traces::{NodeId, Reason, Region, Span, Step};
use rug::{Float, Integer, Rational};
use std::collections::{BTreeMap, HashMap};

/// What all leaves of the sweep share.
pub struct Leaves<'a> {
    pub assignment: &'a Assignment<'a>,
    /// With which a root step starts.
    pub least_bits: u32,
    pub zeros: &'a Parametrised,
    pub equations: &'a [Cleared],
    pub edges: &'a [Edge],
    /// Those of the radicals, whose symbols follow the unknowns'.
    pub laws: Vec<Quotient>,
    /// The bounds of the region on the unknowns.
    pub bounds: &'a Region,
    pub symbols: Symbols,
    /// The nodes of the lemmas of `zeros`.
    pub eliminant: NodeId,
    pub coordinates: BTreeMap<usize, NodeId>,
    /// For each polynomial that has been asked about, the divisor of q where it vanishes.
    pub divisors: HashMap<Multivariate, Univariate>,
}

/// The surroundings of one root.
pub struct Spot {
    pub bits: u32,
    /// With which its root step starts.
    pub least_bits: u32,
    /// Encloses t.
    name: Interval<Wide>,
    /// For each unknown x: a·x lies in b, for some number in a.
    relations: Vec<[Interval<Wide>; 2]>,
    /// A lemma that fails here, with its enclosure, if the root is one for a radical's conjugate.
    refutation: Option<(NodeId, Interval<Wide>)>,
    /// Encloses the unknowns, with room to spare.
    pub cuboid: Vec<Interval<Wide>>,
}

/// What holds exactly at a root.
pub struct Findings<'a> {
    /// A divisor of q that has the root.
    pub divisor: Univariate,
    /// The edges that vanish there.
    pub edges: Vec<&'a Cleared>,
    pub has_rational_coordinate: bool,
}

/// Encloses a polynomial term by term, as the checker does.
fn enclose(
    polynomial: &Univariate,
    over: &Interval<Wide>,
    budget: &mut Budget,
) -> Outcome<Interval<Wide>> {
    let words = u64::from(Wide::bits()) / 64 + 1;
    budget.products(30 * polynomial.coefficients().len(), words, words)?;
    let (mut sum, mut power) = (Interval::of(0.0), Interval::of(1.0));
    for coefficient in polynomial.coefficients() {
        sum = sum.add(&power.mul(&Interval::rational(&coefficient.into())));
        power = power.mul(over);
    }
    Ok(sum)
}

/// About three times as wide, with short ends.
fn roomy(range: &Interval<Wide>) -> Interval<Wide> {
    let least = range
        .magnitude()
        .greatest(&Wide::epsilon())
        .mul(&Wide::epsilon());
    let room = range.width().greatest(&least.times(16.0));
    let grid = room.exponent() - 2;
    Interval::new(
        range.lo.sub(&room).floor_to(grid),
        range.hi.add(&room).ceil_to(grid),
    )
}

/// The fraction that a coordinate in this range may well be.
fn likely_fraction(range: &Interval<Wide>) -> Option<Rational> {
    let [lo, hi] = [&range.lo, &range.hi].map(|end| end.to_float().to_rational());
    let (lo, hi) = lo.zip(hi)?;
    // Any interval has a fraction whose denominator is about the root of its inverse width.
    let (width, simplest) = (Rational::from(&hi - &lo), simplest(lo, hi));
    let chance = width * simplest.denom() * simplest.denom();
    (chance << tuning::LIKELY_FRACTION_BITS < 1).then_some(simplest)
}

impl Spot {
    /// Whether the checker will see that a polynomial in t is not zero here.
    pub fn misses_zero(&self, polynomial: &Univariate, budget: &mut Budget) -> Outcome<bool> {
        Wide::with_bits(self.bits, || {
            Ok(enclose(polynomial, &self.name, budget)?.misses_zero())
        })
    }

    /// The bounds of a branch that holds the box.
    pub fn bounds(&self) -> impl Iterator<Item = (NodeId, Span)> {
        self.cuboid.iter().map(Interval::to_span).enumerate()
    }
}

impl<'a> Leaves<'a> {
    /// For the root between these ends, in units of 2^-`grid`. `None` if more bits are needed.
    pub fn spot(
        &self,
        ends: &[Integer; 2],
        grid: u32,
        bits: u32,
        budget: &mut Budget,
    ) -> Outcome<Option<Spot>> {
        Wide::with_bits(bits, || {
            let [lo, hi] = ends.each_ref().map(|end| Float::with_val(bits + 1, end));
            let (stretched, unit) = (Interval::from_floats(&lo, &hi), Wide::two_to(grid as i32));
            let name = roomy(&Interval::from_floats(&(lo >> grid), &(hi >> grid)));
            let representation = &self.zeros.representation;
            let denominator = enclose(&representation.denominator, &name, budget)?;
            let Some(inverse) = denominator
                .reciprocal()
                .filter(|_| denominator.misses_zero())
            else {
                return Ok(None);
            };
            let (mut relations, mut cuboid) = (Vec::new(), Vec::new());
            for symbol in (0..self.assignment.statement().unknowns).rev() {
                if lone_symbol(&self.zeros.form) == Some(symbol) {
                    cuboid.push(name.clone());
                    relations.push([Interval::point(unit.clone()), stretched.clone()]);
                } else {
                    let numerator = enclose(representation.numerator(symbol), &name, budget)?;
                    cuboid.push(roomy(&numerator.mul(&inverse)));
                    relations.push([denominator.clone(), numerator]);
                }
            }
            let is_narrow = |range: &Interval<Wide>| {
                let size = range.magnitude().exponent().max(0);
                range.width().exponent() < size - tuning::ALGEBRAIC_BOX_BITS
            };
            let will_do = cuboid.iter().all(is_narrow) || self.assignment.ladder.ends_at(bits);
            let refutation = self.refutation(&name, &denominator, budget)?;
            Ok(will_do.then_some(Spot {
                bits,
                least_bits: self.least_bits,
                refutation,
                name,
                relations,
                cuboid,
            }))
        })
    }

    pub fn law(&self, symbol: usize) -> &Quotient {
        &self.laws[symbol - self.assignment.statement().unknowns]
    }

    /// The ideal does not know that √2 is positive, but the checker's intervals do.
    fn refutation(
        &self,
        name: &Interval<Wide>,
        denominator: &Interval<Wide>,
        budget: &mut Budget,
    ) -> Outcome<Option<(NodeId, Interval<Wide>)>> {
        let statement = self.assignment.statement();
        let mut tape = None;
        for (&symbol, &lemma) in self.coordinates.range(statement.unknowns..) {
            let tape = tape.get_or_insert_with(|| Tape::<Wide>::new(statement, &[]));
            let value = tape.constants[self.symbols.node(symbol)].as_ref();
            let numerator = enclose(self.zeros.representation.numerator(symbol), name, budget)?;
            let enclosure = denominator.mul(value.ok_or(Halt::Beyond)?).sub(&numerator);
            if enclosure.misses_zero() {
                return Ok(Some((lemma, enclosure)));
            }
        }
        Ok(None)
    }

    /// Cuts the unknowns down to the spot. Returns false if it has excluded the box instead.
    pub fn enclose_unknowns(&self, script: &mut Script, stretched: NodeId, spot: &Spot) -> bool {
        let cut = |node, keep: &Interval<Wide>, by| Step::Cut {
            node,
            keep: keep.to_span(),
            reason: Reason::Range(by),
        };
        let lemma = |unknown: usize| self.coordinates.get(&(spot.cuboid.len() - 1 - unknown));
        let mut sides: Vec<_> = spot.relations.iter().enumerate().collect();
        // If t is an unknown, its range has to be looked at before it is cut.
        sides.sort_by_key(|(unknown, _)| lemma(*unknown).is_some());
        let mut name = Some(cut(self.symbols.node(NAME), &spot.name, stretched));
        for (unknown, [a, b]) in sides {
            if lemma(unknown).is_some() {
                name.take().inspect(|step| script.push(step));
            }
            let node = *lemma(unknown).unwrap_or(&stretched);
            let mut enclosure = a.mul(&self.range_of(unknown)).sub(b);
            if enclosure.misses_zero() {
                // The cut of the tails may have moved t from its range to the end of the line.
                if node == stretched {
                    let sign = if enclosure.lo.is_positive() {
                        1.0
                    } else {
                        -1.0
                    };
                    enclosure = enclosure.hull(&Interval::of(sign));
                }
                script.sink.exclude(Reason::Range(node), Some(&enclosure));
                return false;
            }
            if lemma(unknown).is_some() {
                script.push(&cut(unknown, &spot.cuboid[unknown], node));
            }
        }
        name.inspect(|step| script.push(step));
        if let Some((lemma, enclosure)) = &spot.refutation {
            script.sink.exclude(Reason::Range(*lemma), Some(enclosure));
        }
        spot.refutation.is_none()
    }

    /// Encloses the value that the checker has for an unknown before any cut.
    fn range_of(&self, unknown: NodeId) -> Interval<Wide> {
        let mut range = Interval::from_span(&self.assignment.ranges[unknown]);
        let bounds = self.bounds.iter().filter(|bound| bound.0 == unknown);
        let mut sides = Vec::from_iter(bounds.map(|bound| Interval::from_span(&bound.1)));
        let mut inequalities = self.assignment.statement().inequalities().iter();
        if inequalities.any(|inequality| inequality.node == unknown) {
            sides.push(Interval::at_least(Wide::zero()));
        }
        for side in sides {
            range = range.intersect(&side).unwrap_or(range);
        }
        range
    }

    /// `None` if more bits are needed.
    pub fn findings(&mut self, spot: &Spot, budget: &mut Budget) -> Outcome<Option<Findings<'a>>> {
        let mut findings = Findings {
            divisor: self.zeros.representation.eliminant.clone(),
            edges: Vec::new(),
            has_rational_coordinate: false,
        };
        for (unknown, range) in spot.cuboid.iter().enumerate() {
            if let Some(value) = likely_fraction(range) {
                let symbol = Multivariate::symbol(spot.cuboid.len() - 1 - unknown);
                let offset = symbol
                    .scaled(value.denom())
                    .minus(Multivariate::constant(value.numer()));
                let Some(holds) = self.narrow(&mut findings.divisor, &offset, spot, budget)? else {
                    return Ok(None);
                };
                findings.has_rational_coordinate |= holds;
            }
        }
        for edge in self.edges {
            match self.narrow(&mut findings.divisor, &edge.cleared.numerator, spot, budget)? {
                None => return Ok(None),
                Some(false) => continue,
                Some(true) => findings.edges.push(&edge.cleared),
            }
            // What stands above a pole is undefined.
            if edge.is_pole {
                break;
            }
        }
        Ok(Some(findings))
    }

    /// Whether `f` vanishes at the root. If so, `divisor` loses its roots at which `f` does not.
    /// `None` if more bits are needed.
    pub fn narrow(
        &mut self,
        divisor: &mut Univariate,
        f: &Multivariate,
        spot: &Spot,
        budget: &mut Budget,
    ) -> Outcome<Option<bool>> {
        let representation = &self.zeros.representation;
        if !self.divisors.contains_key(f) {
            self.divisors
                .insert(f.clone(), representation.divisor_for(f, budget)?);
        }
        let shared = &self.divisors[f];
        if spot.misses_zero(shared, budget)? {
            return Ok(Some(false));
        }
        if !spot.misses_zero(&representation.eliminant.cofactor(shared, budget)?, budget)? {
            return Ok(None);
        }
        *divisor = divisor.gcd(shared, budget)?;
        Ok((divisor.degree() > 0).then_some(true))
    }
}
