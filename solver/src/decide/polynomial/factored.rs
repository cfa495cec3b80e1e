//! A polynomial as the product of its approximate factors, plus a tiny residual.
//!
//! Written out in powers, a polynomial of high degree loses hundreds of bits to cancellation, and
//! intervals would need countless steps to pass from one root to the next. A product loses nothing.
//! So one identity rewrites it, and a few plain cuts clear each gap between its real roots.
//!
//! All numbers here are integers, in the symbol s = 2^grid · t.

use crate::{
    algebra::{
        aberth::Approximations,
        ideal::{Budget, Outcome, Univariate, require},
    },
    proof::script::Script,
    tuning,
};
use miranda_traces::{Int, Node, NodeId, Ratio};
use rug::{Float, Integer};

/// The product must outweigh the residual so many times, which covers all rounding.
const MARGIN: u32 = 4;
/// A root's interval is so many times as wide as the residual could move it.
const RADIUS_MARGIN: u32 = 4 * MARGIN;

pub struct Factored {
    grid: u32,
    leading: Integer,
    /// In order.
    reals: Vec<Integer>,
    /// The real part and the positive imaginary part of each pair of other roots.
    pairs: Vec<(Integer, Integer)>,
    residual: Univariate,
    /// The absolute values of the residual's coefficients.
    sizes: Vec<Float>,
}

/// No root is as far out as half of 2 to this power, and from there on the leading term outweighs
/// the others three times over (Fujiwara's bound, doubled). It takes the binary exponents of the
/// leading coefficient and of the others, from the highest down.
pub fn tail_bound(leading: i64, lower: impl Iterator<Item = i64>) -> u32 {
    let excess = |exponent: i64| u32::try_from(exponent + 1 - leading).unwrap_or(0);
    let radius = |(gap, exponent): (u32, i64)| excess(exponent).div_ceil(gap);
    (1..).zip(lower).map(radius).max().unwrap_or(0) + 2
}

pub fn root_bound(polynomial: &Univariate) -> u32 {
    let coefficients = polynomial.coefficients().iter().rev();
    let mut lengths = coefficients.map(|by| by.significant_bits().into());
    tail_bound(lengths.next().unwrap_or(0), lengths)
}

fn rough(number: &Integer) -> Float {
    Float::with_val(tuning::ROUGH_BITS, number)
}

impl Factored {
    /// `None` if the approximations are not yet real, or in conjugate pairs, on this grid.
    pub fn new(
        polynomial: &Univariate,
        approximations: &Approximations,
        grid: u32,
        budget: &mut Budget,
    ) -> Outcome<Option<Factored>> {
        let (degree, mut reals, mut pairs) = (polynomial.degree(), Vec::new(), Vec::new());
        require(degree * grid as usize <= 8 * Int::MAX_BYTES)?;
        for root in &approximations.roots {
            let on_grid = |part: &Float| (part.clone() << grid).to_integer().unwrap_or_default();
            match on_grid(&root.im) {
                im if im == 0 => reals.push(on_grid(&root.re)),
                im if im > 0 => pairs.push((on_grid(&root.re), im)),
                _ => {}
            }
        }
        if reals.len() + 2 * pairs.len() != degree {
            return Ok(None);
        }
        reals.sort();
        let leading = polynomial.coefficients()[degree].clone();
        let linear = reals.iter().map(|root| vec![-root.clone(), 1.into()]);
        let quadratic = pairs.iter().map(|(re, im)| {
            let norm = Integer::from(re * re) + im * im;
            vec![norm, Integer::from(re * -2), 1.into()]
        });
        let mut product = Univariate::constant(1);
        for factor in linear.chain(quadratic) {
            product = product.times(&Univariate::new(factor), budget)?;
        }
        let shifts = (0..=degree).rev().map(|gap| gap * grid as usize);
        let stretched = polynomial.coefficients().iter().zip(shifts);
        let stretched =
            Univariate::new(stretched.map(|(by, shift)| (by << shift).into()).collect());
        let residual =
            stretched.plus_product(&Univariate::constant(-&leading), &product, budget)?;
        let sizes = residual.coefficients().iter().map(|by| rough(by).abs());
        Ok(Some(Factored {
            grid,
            leading,
            reals,
            pairs,
            sizes: sizes.collect(),
            residual,
        }))
    }

    /// The node s, and a node that is `stretch` times the polynomial in `name`.
    pub fn nodes(&self, script: &mut Script, name: NodeId) -> (NodeId, NodeId) {
        let ratio = |number: &Integer| Ratio(number.into());
        let unit = Integer::from(1) << self.grid;
        let symbol = script.node(Node::Sum(Ratio::default(), vec![(ratio(&unit), name)]));
        let plus = |script: &mut Script, node, number: Integer| {
            script.node(Node::Sum(ratio(&number), vec![(Ratio(1.into()), node)]))
        };
        let mut product = script.constant(1);
        for root in &self.reals {
            let factor = plus(script, symbol, -root.clone());
            product = script.node(Node::Product(product, factor));
        }
        for (re, im) in &self.pairs {
            let offset = plus(script, symbol, -re.clone());
            let square = script.node(Node::Power(offset, 2));
            let factor = plus(script, square, im.clone().square());
            product = script.node(Node::Product(product, factor));
        }
        let (mut terms, mut power) = (vec![(ratio(&self.leading), product)], script.constant(1));
        for coefficient in self.residual.coefficients() {
            terms.push((ratio(coefficient), power));
            power = script.node(Node::Product(power, symbol));
        }
        (symbol, script.node(Node::Sum(Ratio::default(), terms)))
    }

    pub fn stretch(&self) -> Integer {
        Integer::from(1) << (self.grid as usize * (self.reals.len() + 2 * self.pairs.len()))
    }

    /// For each real root, the ends of an interval on which the residual may cancel the product.
    /// `None` if they are not apart.
    pub fn intervals(&self) -> Option<Vec<[Integer; 2]>> {
        let mut intervals: Vec<[Integer; 2]> = Vec::new();
        for (number, root) in self.reals.iter().enumerate() {
            let slope = self.least_product(root, root, Some(number));
            let radius = self.greatest_residual(root, root) * RADIUS_MARGIN / slope;
            let radius = Integer::from(1) << radius.get_exp()?.max(1).unsigned_abs();
            let ends = [Integer::from(root - &radius), radius + root];
            intervals
                .last()
                .is_none_or(|last| last[1] < ends[0])
                .then_some(())?;
            intervals.push(ends);
        }
        Some(intervals)
    }

    /// The ends of slabs from `from` up to `to`, on each of which the product outweighs the
    /// residual by at least 1. `None` if the residual is too large for that.
    pub fn slabs(
        &self,
        from: &Integer,
        to: &Integer,
        budget: &mut Budget,
    ) -> Outcome<Option<Vec<Integer>>> {
        let (mut ends, mut waiting) = (Vec::<Integer>::new(), vec![to.clone()]);
        let degree = (self.reals.len() + 2 * self.pairs.len()) as u64;
        let most =
            tuning::GAP_SLABS.given(to.significant_bits().max(from.significant_bits()).into());
        while let Some(end) = waiting.pop() {
            budget.spend(30 * (degree + 2))?;
            let start = ends.last().unwrap_or(from);
            if self.least_product(start, &end, None) > self.greatest_residual(start, &end) * MARGIN
            {
                ends.push(end);
                continue;
            }
            let middle = Integer::from(start + &end) >> 1u32;
            if middle <= *start || ends.len() as u64 > most {
                return Ok(None);
            }
            waiting.extend([end, middle]);
        }
        Ok(Some(ends))
    }

    /// The least size of the product from `lo` to `hi`, perhaps without one real factor.
    fn least_product(&self, lo: &Integer, hi: &Integer, without: Option<usize>) -> Float {
        let distance = |at: &Integer| rough(&Integer::from(at.clamp(lo, hi) - at).abs());
        let mut product = rough(&self.leading);
        for (number, root) in self.reals.iter().enumerate() {
            if Some(number) != without {
                product *= distance(root);
            }
        }
        for (re, im) in &self.pairs {
            product *= distance(re).square() + rough(im).square();
        }
        product
    }

    /// At least 1.
    fn greatest_residual(&self, lo: &Integer, hi: &Integer) -> Float {
        let size = rough(lo).abs().max(&rough(hi).abs());
        let horner = |sum: Float, coefficient| sum * &size + coefficient;
        self.sizes
            .iter()
            .rfold(Float::new(tuning::ROUGH_BITS), horner)
            + 1
    }
}
