//! Verifies certificates written by the Miranda root solver, in exact arithmetic.
//!
//! ```
//! let options = miranda_check::Options::default();
//! let error = miranda_check::check(&b"not a certificate"[..], &options).unwrap_err();
//! assert_eq!(error.kind(), miranda_check::ErrorKind::Rejected);
//! ```

#![forbid(unsafe_code)]
#![deny(clippy::float_arithmetic)]

mod cli;
mod decimal;
mod dump;
mod error;
mod kernel;
mod progress;
mod replay;
mod report;
mod table;

pub use error::{Error, ErrorKind};
pub use report::{Bounds, Location, Report, Root, Undecided, ValueRange};

/// For Miranda's own crates and tests. Any version may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::cli::{Arguments, main};
    pub use crate::decimal::{certain, outward};
    pub use crate::dump::describe;
    pub use crate::kernel::{
        Outcome, arithmetic,
        problem::Cuboid,
        rules::census::{Census, census, clusters, hull},
        rules::root::{Isolated, within},
    };
    pub use crate::progress::{Progress, harmless};
    pub use crate::replay::{Visit, replay};
}

/// The limits and the threads of a check.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The most bits that a certificate may ask the checker to compute with.
    pub max_precision: u32,
    /// Bytes for any one structure that grows with the certificate. A frame may have 1/32 of it.
    pub max_memory: usize,
    pub threads: usize,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            max_precision: 1 << 16,
            max_memory: 256 << 20,
            threads: std::thread::available_parallelism().map_or(1, usize::from),
        }
    }
}

/// Proves every step of a certificate again, and returns what it has proved.
pub fn check(certificate: impl std::io::Read, options: &Options) -> Result<Report, Error> {
    check_while(certificate, options, |_| true)
}

/// As [`check`]. `proceed` is told the number of steps verified so far, and ends the check with
/// [`ErrorKind::Interrupted`] by returning `false`.
pub fn check_while(
    certificate: impl std::io::Read,
    options: &Options,
    mut proceed: impl FnMut(usize) -> bool,
) -> Result<Report, Error> {
    let limits = kernel::failure::Limits {
        precision: options.max_precision.min(1 << 28),
        memory: options.max_memory,
    };
    let source = std::io::BufReader::with_capacity(1 << 16, certificate);
    match kernel::verify(source, limits, options.threads.clamp(1, 1024), &mut proceed) {
        Ok(outcome) => Ok(Report::new(outcome)),
        Err(failure) => Err(Error::new(*failure, options)),
    }
}
