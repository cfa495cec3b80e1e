//! The solutions that another solver claims, in the order of the problem's unknowns.

use crate::coordinate::Coordinate;
use crate::read::{self, Reading, Unknowns};
use miranda_model::terminal::harmless;
use miranda_solver::{Error, ErrorKind, Problem};
use std::{io::Read, path::Path};

const MOST_BYTES: usize = 256 << 20;

/// The solutions that some solver claims for a problem.
///
/// ```
/// use miranda::{Claims, Coordinate, Problem};
///
/// let problem = Problem::parse("2\n x^2 + y^2 - 2;\n y - x^2;")?;
/// let from_numbers = Claims::new(&problem, [vec![Coordinate::real(-1.0)?, "1.0".parse()?]])?;
/// let from_a_file = Claims::parse(&problem, "roots.csv", b"y;x\n1,0;-1,0\n")?;
/// assert_eq!(from_numbers.len(), from_a_file.len());
/// # Ok::<(), miranda::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Claims(pub(crate) Reading);

impl Claims {
    /// Each solution has a coordinate for each unknown, in the problem's order. For a complex
    /// problem, that is one for each complex unknown, or else one for each real and imaginary part.
    pub fn new(
        problem: &Problem,
        solutions: impl IntoIterator<Item = Vec<Coordinate>>,
    ) -> Result<Claims, Error> {
        let unknowns = Unknowns::of(problem.statement());
        let claim = |(position, values): (usize, Vec<Coordinate>)| {
            let layout = unknowns.in_order(values.len());
            let claim = layout.and_then(|layout| layout.claim(|at| Ok(values[at].clone())));
            claim.map_err(|fault| Error::input(format!("solution {}: {fault}", position + 1)))
        };
        let list = solutions.into_iter().enumerate().map(claim);
        Ok(Claims(Reading {
            list: list.collect::<Result<_, _>>()?,
            format: "values",
            notes: Vec::new(),
        }))
    }

    /// Reads the contents of a file from IbexSolve, RealPaver or PHCpack, or JSON, or a table.
    /// Messages call it `name`.
    pub fn parse(problem: &Problem, name: &str, contents: &[u8]) -> Result<Claims, Error> {
        let name = harmless(name);
        if contents.len() > MOST_BYTES {
            let message = format!("{name} is over the limit of {} MiB", MOST_BYTES >> 20);
            return Err(Error::new(ErrorKind::Limit, message));
        }
        read::claims(contents, &Unknowns::of(problem.statement()))
            .map(Claims)
            .map_err(|fault| Error::input(format!("{name}: {fault}")))
    }

    /// As [`parse`](Claims::parse), from a file.
    pub fn read(problem: &Problem, path: impl AsRef<Path>) -> Result<Claims, Error> {
        let name = path.as_ref().to_string_lossy();
        Claims::from_reader(problem, &name, std::fs::File::open(&path))
    }

    #[doc(hidden)]
    pub fn from_reader(
        problem: &Problem,
        name: &str,
        source: std::io::Result<impl Read>,
    ) -> Result<Claims, Error> {
        let mut bytes = Vec::new();
        match source.and_then(|source| source.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes)) {
            Ok(_) => Claims::parse(problem, name, &bytes),
            Err(error) => Err(Error::new(
                ErrorKind::Io,
                format!("cannot read {}: {error}", harmless(name)),
            )),
        }
    }

    /// The number of solutions.
    pub fn len(&self) -> usize {
        self.0.list.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.list.is_empty()
    }
}
