//! The special functions. Nothing here runs unless a node names one.
//!
//! `docs/certificate.md` proves each bound.
//!
//! | file | what it encloses |
//! |---|---|
//! | `ranges`, `slopes` | a function and its derivative over an interval, from values at the ends |
//! | `values` | a function at a point: by MPFR, or by `bessel`, `airy`, `elliptic` and `lambert` |
//! | `sums` | the series that those share |
//! | `sizes` | what the reasons `nonzero` and `growth` know |
//!
//! `price` only ends a check that would take too long.

mod airy;
mod bessel;
mod elliptic;
mod lambert;
mod price;
mod ranges;
mod sizes;
mod slopes;
mod sums;
mod values;

pub use ranges::{is_defined, is_total, range};
pub use sizes::{Tail, excludes_zero, is_never_zero, near_zero, tail};
pub use slopes::slope;
pub use values::exact;
