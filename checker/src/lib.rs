//! Verifies certificates written by the Miranda root solver, in exact arithmetic.
//!
//! ```
//! let options = miranda_check::Options::default();
//! let error = miranda_check::check(&b"not a certificate"[..], &options).unwrap_err();
//! assert_eq!(error.kind(), miranda_check::ErrorKind::Rejected);
//! ```

#![forbid(unsafe_code)]
#![deny(clippy::float_arithmetic)]

mod boxes;
mod claim;
#[cfg(feature = "cli")]
mod cli;
mod cover;
mod describe;
#[cfg(feature = "cli")]
mod dump;
mod error;
mod first;
mod progress;
mod replay;
mod report;
mod sets;
mod table;
mod threads;

pub use boxes::{Bounds, Location, Root, Undecided, ValueRange};
pub use claim::ClaimReport;
pub use cover::{Gap, Patch};
pub use error::{Error, ErrorKind};
pub use report::Report;

/// For Miranda's own crates and tests. Any version may change it.
#[doc(hidden)]
pub mod internal {
    #[cfg(feature = "cli")]
    pub use crate::cli::{Arguments, main};
    pub use crate::describe::describe;
    pub use crate::progress::{Progress, harmless};
    pub use crate::replay::{Visit, replay};
    pub use miranda_kernel::{
        Outcome, arithmetic,
        census::{Census, Cover, Cuboid, Isolated, census, clusters, hull, within},
        decimals::{certain, outward},
    };
}

/// The limits and the threads of a check.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The most bits that a certificate may ask the checker to compute with.
    pub max_precision: u32,
    /// Bytes for all that grows with the certificate, shared by the threads. A frame may have 1/32
    /// of it, and one record or step 1/64 of what is free.
    pub max_memory: usize,
    /// Operations for each byte of the certificate, beside an allowance that any may take.
    pub max_work: usize,
    pub threads: usize,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            max_precision: 1 << 16,
            max_memory: 512 << 20,
            max_work: 1 << 12,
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
    let limits = miranda_kernel::Limits {
        max_precision: options.max_precision,
        max_memory: options.max_memory,
        work_per_byte: options.max_work,
        threads: threads::affordable(options.threads, options.max_memory),
    };
    let source = std::io::BufReader::with_capacity(1 << 16, certificate);
    match miranda_kernel::verify(source, &limits, &mut proceed) {
        Ok((outcome, decimals)) => Ok(Report::verified(outcome, decimals)),
        Err(failure) => Err(Error::new(*failure, options)),
    }
}
