//! Finds sums that are zero although none of their terms is negative: the certificates of the
//! Positivstellensatz (Krivine 1964, Stengle 1974).
//!
//! Each term is a product of polynomials whose signs are known, times a square, and the sum lies in
//! the ideal of what is known to be zero. So every term is zero at a solution. If one of them never
//! is, there is no solution. Nothing here knows of nodes, and nothing is trusted.
//!
//! | file | its part |
//! |---|---|
//! | `forms` | normal forms by the ideal, and the linear equations that they give |
//! | `rows` | exact elimination in those |
//! | `products` | weights for products of signs, by the exact linear program of `ray` |
//! | `likely` | squares that are worth a place among those signs |
//! | `gram` | any squares in some `blocks`, from the numerical semidefinite program of `interior` and `dense` |
//! | `face` | from its matrices back to exact polynomials |

mod blocks;
mod dense;
mod face;
mod forms;
mod gram;
mod interior;
mod likely;
mod products;
mod ray;
mod rows;

pub use forms::NormalForms;
pub use gram::by_squares;
pub use likely::likely_roots;
pub use products::by_products;

use crate::algebra::ideal::Multivariate;
use rug::Rational;

/// A polynomial that is not negative at any solution.
#[derive(Clone)]
pub struct Sign {
    pub polynomial: Multivariate,
    /// Whether it is not zero either.
    pub is_strict: bool,
}

/// A positive weight, times some signs, times the square of a root if there is one.
pub struct Term {
    pub weight: Rational,
    /// Positions in the list of signs.
    pub factors: Vec<usize>,
    pub root: Option<Multivariate>,
}

/// How large the terms may be.
#[derive(Clone, Copy)]
pub struct Reach {
    /// The greatest degree of a product. A single sign may have any.
    pub degree: u32,
    /// The most weights that are sought.
    pub weights: usize,
}
