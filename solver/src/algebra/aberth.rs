//! Approximates all complex roots of a square-free polynomial at once, by Aberth's iteration.
//!
//! Each approximation takes Newton's step, corrected so that it keeps away from the others. The
//! starting points come from the Newton polygon of the coefficients, as in Bini's MPSolve. Nothing
//! is proved here.

use super::ideal::{Budget, Outcome, Univariate};
use crate::tuning;
use rug::{Assign, Float, Integer, float::Constant};

/// The precision of the correction, which only has to point the right way.
const ROUGH: u32 = f64::MANTISSA_DIGITS;
/// Doubles give the distance of two points that differ by more than this share of their size.
const TOLD_APART: f64 = 1e-9;

#[derive(Clone)]
pub struct Complex {
    pub re: Float,
    pub im: Float,
}

impl Complex {
    fn minus(&self, other: &Complex, bits: u32) -> Complex {
        Complex {
            re: Float::with_val(bits, &self.re - &other.re),
            im: Float::with_val(bits, &self.im - &other.im),
        }
    }

    fn norm(&self, bits: u32) -> Float {
        Float::with_val(bits, self.re.mul_add_mul_ref(&self.re, &self.im, &self.im))
    }

    fn over(&self, other: &Complex, bits: u32) -> Complex {
        let (Complex { re, im }, norm) = (self, other.norm(bits));
        Complex {
            re: Float::with_val(bits, re.mul_add_mul_ref(&other.re, im, &other.im)) / &norm,
            im: Float::with_val(bits, im.mul_sub_mul_ref(&other.re, re, &other.im)) / &norm,
        }
    }

    fn of(re: f64, im: f64) -> Complex {
        let [re, im] = [re, im].map(|part| Float::with_val(ROUGH, part));
        Complex { re, im }
    }

    fn doubles(&self) -> [f64; 2] {
        [self.re.to_f64(), self.im.to_f64()]
    }
}

pub struct Approximations {
    pub roots: Vec<Complex>,
    /// For each root, the precision at which rounding has hidden the polynomial's value.
    settled: Vec<u32>,
}

impl Approximations {
    /// Points on circles whose radii the slopes of the Newton polygon give.
    pub fn new(polynomial: &Univariate) -> Self {
        let corners = newton_polygon(polynomial);
        let mut roots = vec![Complex::of(0.0, 0.0); corners[0].0 as usize];
        for edge in corners.windows(2) {
            let (count, fall) = (edge[1].0 - edge[0].0, edge[0].1 - edge[1].1);
            let radius = (Float::with_val(ROUGH, fall) / count).exp2();
            for position in 0..count {
                // The offset keeps the points off the real axis, and breaks all symmetry.
                let turn = Float::with_val(ROUGH, Constant::Pi) * (2 * position) / count;
                let (sine, cosine) = (turn + 0.7f64 + edge[0].0).sin_cos(Float::new(ROUGH));
                roots.push(Complex {
                    re: cosine * &radius,
                    im: sine * &radius,
                });
            }
        }
        Approximations {
            settled: vec![0; roots.len()],
            roots,
        }
    }

    /// Iterates until the roots are as good as so many bits allow, or it has tried long enough.
    pub fn refine(&mut self, of: &Univariate, bits: u32, budget: &mut Budget) -> Outcome<()> {
        let rounded = |polynomial: &Univariate, bits| {
            let coefficients = polynomial.coefficients().iter();
            Vec::from_iter(coefficients.map(|by| Float::with_val(bits, by)))
        };
        let (coefficients, derivative) = (rounded(of, bits), rounded(&of.derivative(), bits));
        let sizes: Vec<_> = rounded(of, ROUGH).into_iter().map(Float::abs).collect();
        let mut doubles: Vec<_> = self.roots.iter().map(Complex::doubles).collect();
        let words = u64::from(bits) / 64 + 1;
        for _ in 0..tuning::ABERTH_SWEEPS.given(u64::from(bits) + doubles.len() as u64) {
            let waiting = (0..doubles.len()).filter(|&number| self.settled[number] < bits);
            for number in Vec::from_iter(waiting) {
                budget.products(9 * (coefficients.len() + 6), words, words)?;
                let at = &self.roots[number];
                let value = evaluate(&coefficients, at, bits);
                if value.norm(ROUGH).sqrt() <= noise(&sizes, at, bits) {
                    self.settled[number] = bits;
                }
                let inverse_step = evaluate(&derivative, at, bits).over(&value, bits);
                let corrected = inverse_step.minus(&self.repulsion(number, &doubles), bits);
                let next = at.minus(&Complex::of(1.0, 0.0).over(&corrected, bits), bits);
                if self.settled[number] < bits && next.re.is_finite() && next.im.is_finite() {
                    doubles[number] = next.doubles();
                    self.roots[number] = next;
                }
            }
        }
        Ok(())
    }

    /// The sum of 1/(z - w) over the other approximations w.
    fn repulsion(&self, number: usize, doubles: &[[f64; 2]]) -> Complex {
        let [re, im] = doubles[number];
        let least = (re * re + im * im) * TOLD_APART * TOLD_APART;
        let (mut far, mut near) = ([0.0; 2], Complex::of(0.0, 0.0));
        for (other, at) in doubles.iter().enumerate() {
            let gap = [re - at[0], im - at[1]];
            let norm = gap[0] * gap[0] + gap[1] * gap[1];
            if norm.is_normal() && norm > least {
                far = [far[0] + gap[0] / norm, far[1] - gap[1] / norm];
            } else if other != number {
                let gap = self.roots[number].minus(&self.roots[other], ROUGH);
                near = near.minus(&Complex::of(-1.0, 0.0).over(&gap, ROUGH), ROUGH);
            }
        }
        near.minus(&Complex::of(-far[0], -far[1]), ROUGH)
    }
}

/// The upper convex hull of the points (power, bits of its coefficient).
fn newton_polygon(polynomial: &Univariate) -> Vec<(i64, i64)> {
    let terms = (0..).zip(polynomial.coefficients());
    let point = |(power, by): (i64, &Integer)| (power, i64::from(by.significant_bits()));
    let mut corners: Vec<(i64, i64)> = Vec::new();
    for next in terms.filter(|term| *term.1 != 0).map(point) {
        while let [.., first, middle] = corners[..]
            && (middle.1 - first.1) * (next.0 - first.0)
                <= (next.1 - first.1) * (middle.0 - first.0)
        {
            corners.pop();
        }
        corners.push(next);
    }
    corners
}

/// Divides by the real quadratic that has `at` for a root, which takes half the products of
/// Horner's scheme in complex numbers.
fn evaluate(coefficients: &[Float], at: &Complex, bits: u32) -> Complex {
    let (trace, norm) = (Float::with_val(bits, &at.re * 2), at.norm(bits));
    let [mut last, mut before, mut product] = [(); 3].map(|()| Float::new(bits));
    for coefficient in coefficients.iter().rev() {
        product.assign(&trace * &last);
        product += coefficient;
        before *= &norm;
        product -= &before;
        std::mem::swap(&mut before, &mut last);
        std::mem::swap(&mut last, &mut product);
    }
    Complex {
        re: last - &at.re * &before,
        im: before * &at.im,
    }
}

/// A generous bound on the rounding error of `evaluate`.
fn noise(sizes: &[Float], at: &Complex, bits: u32) -> Float {
    let distance = at.norm(ROUGH).sqrt();
    let horner = |sum: Float, size| sum * &distance + size;
    let sum = sizes.iter().rfold(Float::new(ROUGH), horner);
    (sum * (4 * sizes.len().pow(2))) >> bits
}
