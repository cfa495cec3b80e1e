//! How to search.

use crate::{Error, ErrorKind, arithmetic::DOUBLE_BITS, tuning};
use rug::Float;
use std::{
    sync::{Arc, atomic::AtomicBool},
    time::Duration,
};

/// The checker's default limit is 2^16 bits, and a root step takes a few more than the search.
pub(crate) const MOST_BITS: u32 = 65_000;
/// That of 1e-19000, which leaves the search room below `MOST_BITS`.
const LEAST_WIDTH_EXPONENT: i32 = -63_120;
/// Patches are found in doubles.
const LEAST_RESOLUTION: f64 = 0.999e-300;
/// A width needs only its first few digits.
const WIDTH_BITS: u32 = 32;

/// How to search. Only a timeout or a stop can make two runs write different certificates.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    pub threads: usize,
    /// After this long, what is left is reported as undecided.
    pub timeout: Option<Duration>,
    /// The greatest width of a root's box. Without it, roots have about 15 significant digits.
    pub width: Option<Width>,
    /// The greatest width of a gap, and of a patch in an unknown that is not free. Without it, the
    /// solver picks one, and the report has a note that says which.
    pub resolution: Option<Width>,
    /// The most bits with which to search a box on which doubles stall.
    pub max_precision: u32,
    /// Setting this, from any thread, ends the search as a timeout does.
    pub stop: Arc<AtomicBool>,
    /// The search with which `solve` finds roots.
    pub method: Method,
    /// Makes [`Method::Miranda`] prove uniqueness by the strict Jacobian test. It is an error with
    /// any other method.
    pub strict_jacobian: bool,
    /// The width to which `range` encloses each extremum, relative for values above
    /// 1. The default is 1e-12.
    pub tolerance: Width,
    /// Makes `solve` stop at so many roots, those that are least in the first unknown. All beyond
    /// them is left undecided.
    pub first: Option<usize>,
}

/// A search for roots. All write certificates of the same kind, and the default is the fastest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Propagation, linear programming and bisection, on all threads.
    #[default]
    Auto,
    /// Xu and Yap's subdivision algorithm.
    Miranda,
    /// Emiris and Fateman's interval Newton iteration with partitioning.
    Newton,
}

impl std::str::FromStr for Method {
    type Err = Error;

    /// Reads `auto`, `miranda` or `newton`.
    fn from_str(text: &str) -> Result<Method, Error> {
        match text {
            "auto" => Ok(Method::Auto),
            "miranda" => Ok(Method::Miranda),
            "newton" => Ok(Method::Newton),
            _ => Err(Error::input("the methods are auto, miranda and newton")),
        }
    }
}

impl Default for Options {
    fn default() -> Options {
        Options {
            threads: std::thread::available_parallelism().map_or(1, usize::from),
            timeout: None,
            width: None,
            resolution: None,
            max_precision: tuning::DEFAULT_MAX_PRECISION,
            stop: Arc::default(),
            method: Method::Auto,
            strict_jacobian: false,
            first: None,
            tolerance: Width(
                Float::with_val_round(
                    WIDTH_BITS,
                    tuning::DEFAULT_TOLERANCE,
                    rug::float::Round::Down,
                )
                .0,
            ),
        }
    }
}

impl Options {
    #[doc(hidden)]
    pub fn validate(&self) -> Result<(), Error> {
        if self.strict_jacobian && self.method != Method::Miranda {
            return Err(Error::input(
                "the strict Jacobian test needs the method miranda: the others prove uniqueness \
                 only on boxes so small that the ordinary test does as well",
            ));
        }
        if let Some(Width(resolution)) = &self.resolution {
            if self.method != Method::Auto {
                return Err(Error::input("a resolution needs the method auto"));
            }
            if *resolution < LEAST_RESOLUTION {
                let message = "resolutions are limited to 1e-300 and above";
                return Err(Error::new(ErrorKind::Limit, message));
            }
        }
        if self.first == Some(0) {
            return Err(Error::input("the number of first roots must be at least 1"));
        }
        match self.max_precision {
            ..DOUBLE_BITS => Err(Error::input(
                "the maximum precision must be at least 53 bits",
            )),
            DOUBLE_BITS..=MOST_BITS => Ok(()),
            _ => Err(Error::new(
                ErrorKind::Limit,
                format!("the maximum precision is limited to {MOST_BITS} bits"),
            )),
        }
    }
}

/// A positive number, parsed from a decimal such as `"1e-1000"`.
#[derive(Clone, Debug)]
pub struct Width(pub(crate) Float);

impl std::str::FromStr for Width {
    type Err = Error;

    fn from_str(text: &str) -> Result<Width, Error> {
        let too_small = || Error::new(ErrorKind::Limit, "widths are limited to 1e-19000 and above");
        let parsed = Float::parse(text.trim())
            .ok()
            .map(|parsed| Float::with_val_round(WIDTH_BITS, parsed, rug::float::Round::Down));
        match parsed {
            Some((width, _)) if width > 0 && width.is_finite() => match width.get_exp() {
                Some(LEAST_WIDTH_EXPONENT..) => Ok(Width(width)),
                _ => Err(too_small()),
            },
            Some((width, std::cmp::Ordering::Less)) if width == 0 => Err(too_small()),
            _ => Err(Error::input("a width is a positive number, such as 1e-30")),
        }
    }
}
