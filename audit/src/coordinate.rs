//! One coordinate of a claimed solution, kept exactly, and the ways in which programs spell it.

use crate::words::quoted;
use miranda_solver::Error;
use rug::{Integer, Rational, ops::Pow};

/// Beyond the narrowest root that the solver can be asked for.
const MOST_DIGITS: usize = 20_000;

/// A closed interval, or a number if its ends are equal.
#[derive(Clone, Debug, Default)]
pub struct Extent {
    pub lower: Rational,
    pub upper: Rational,
    /// For a number that was given as a decimal. It plays no part in equality.
    pub digits: Option<Digits>,
}

/// How much of a number its decimal shows: 0.0250 has three digits, and ends at place -4.
#[derive(Clone, Copy, Debug)]
pub struct Digits {
    pub significant: usize,
    pub last_place: i32,
}

impl PartialEq for Extent {
    fn eq(&self, other: &Extent) -> bool {
        self.lower == other.lower && self.upper == other.upper
    }
}

impl Extent {
    pub fn ends(&self) -> [Rational; 2] {
        [self.lower.clone(), self.upper.clone()]
    }

    fn point(value: Rational) -> Extent {
        Extent {
            lower: value.clone(),
            upper: value,
            digits: None,
        }
    }

    pub fn new(lower: Rational, upper: Rational) -> Result<Extent, String> {
        match lower <= upper {
            true => Ok(Extent {
                lower,
                upper,
                digits: None,
            }),
            false => Err("the lower end of an interval is above its upper end".into()),
        }
    }

    pub fn centre(&self) -> Rational {
        Rational::from(&self.lower + &self.upper) / 2
    }
}

/// One coordinate for each unknown.
pub type Claim = Vec<Coordinate>;

/// The claimed value of one unknown: a number, an interval or a complex number.
///
/// A decimal is read exactly, however long it is.
///
/// ```
/// use miranda::Coordinate;
///
/// assert_eq!("0.5".parse::<Coordinate>()?, Coordinate::real(0.5)?);
/// assert_eq!("[1, 2]".parse::<Coordinate>()?, Coordinate::interval(1.0, 2.0)?);
/// assert_eq!("1-2i".parse::<Coordinate>()?, Coordinate::complex(1.0, -2.0)?);
/// assert!(Coordinate::real(f64::NAN).is_err());
/// # Ok::<(), miranda::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Coordinate {
    pub(crate) real: Extent,
    pub(crate) imaginary: Option<Extent>,
}

impl Coordinate {
    /// Fails unless the number is finite.
    pub fn real(value: f64) -> Result<Coordinate, Error> {
        Coordinate::interval(value, value)
    }

    /// Fails unless the ends are finite and in order.
    pub fn interval(lower: f64, upper: f64) -> Result<Coordinate, Error> {
        let extent = Extent::new(finite(lower)?, finite(upper)?).map_err(Error::input)?;
        Ok(Coordinate::on_the_line(extent))
    }

    /// Fails unless both parts are finite.
    pub fn complex(real: f64, imaginary: f64) -> Result<Coordinate, Error> {
        Ok(Coordinate {
            real: Extent::point(finite(real)?),
            imaginary: Some(Extent::point(finite(imaginary)?)),
        })
    }

    pub(crate) fn on_the_line(real: Extent) -> Coordinate {
        Coordinate {
            real,
            imaginary: None,
        }
    }

    /// The interval from one real value to another.
    pub(crate) fn between(lower: Coordinate, upper: Coordinate) -> Result<Coordinate, String> {
        let extent = Extent::new(lower.only_real()?.lower, upper.only_real()?.upper)?;
        Ok(Coordinate::on_the_line(extent))
    }

    pub(crate) fn from_parts(real: Coordinate, imaginary: Coordinate) -> Result<Self, String> {
        Ok(Coordinate {
            real: real.only_real()?,
            imaginary: Some(imaginary.only_real()?),
        })
    }

    pub(crate) fn only_real(self) -> Result<Extent, String> {
        match self.imaginary {
            Some(part) if part != Extent::default() => {
                Err("a complex number stands where a real one is needed".into())
            }
            _ => Ok(self.real),
        }
    }

    /// The error quotes the text.
    pub(crate) fn parse(text: &str) -> Result<Coordinate, String> {
        let plain = text.replace(['\u{2212}', '\u{2013}'], "-");
        spelling(plain.trim()).map_err(|fault| match text.trim() {
            "" => "the value is missing".into(),
            text => format!("{} {fault}", quoted(text)),
        })
    }

    /// As `parse`, or else an exact value such as `(1 + sqrt(5))/2`, in an interval of some 70 digits.
    pub(crate) fn of_formula(text: &str) -> Result<Coordinate, String> {
        let fault = match Coordinate::parse(text) {
            Err(fault) if fault.ends_with(NO_NUMBER) => fault,
            parsed => return parsed,
        };
        if let Some(value) = dyadic(text) {
            return Ok(Coordinate::on_the_line(Extent::point(value)));
        }
        let advice = match text.contains("Root") {
            true => "have it evaluated, as with evalf or N",
            false => "nor is it a formula that can be evaluated",
        };
        let parts = miranda_model::constant(text).map_err(|_| format!("{fault}; {advice}"))?;
        let [real, imaginary] = parts.map(|[lower, upper]| Extent::new(lower, upper));
        Ok(Coordinate {
            real: real?,
            imaginary: Some(imaginary?).filter(|part| *part != Extent::default()),
        })
    }

    /// The digits that were shown move with the value.
    pub(crate) fn times_ten_to(self, power: i32) -> Coordinate {
        let factor = Rational::from(10).pow(power);
        let scaled = |extent: Extent| Extent {
            lower: extent.lower * &factor,
            upper: extent.upper * &factor,
            digits: extent.digits.map(|digits| Digits {
                last_place: digits.last_place + power,
                ..digits
            }),
        };
        Coordinate {
            real: scaled(self.real),
            imaginary: self.imaginary.map(scaled),
        }
    }
}

impl std::str::FromStr for Coordinate {
    type Err = Error;

    fn from_str(text: &str) -> Result<Coordinate, Error> {
        Coordinate::parse(text).map_err(Error::input)
    }
}

fn finite(value: f64) -> Result<Rational, Error> {
    Rational::from_f64(value).ok_or_else(|| Error::input(format!("{value} is not a finite number")))
}

const NO_NUMBER: &str = "is not a number";

fn spelling(text: &str) -> Result<Coordinate, &'static str> {
    let within = |open, close| text.strip_prefix(open)?.strip_suffix(close);
    // Gaol, and so RealPaver, puts an interval without width between angle brackets.
    if let Some(ends) = within('[', ']').or(within('<', '>')) {
        let (lower, upper) = ends.split_once(',').ok_or("is not an interval [a, b]")?;
        let extent = Extent::new(decimal(lower.trim())?, decimal(upper.trim())?);
        return Ok(Coordinate::on_the_line(
            extent.map_err(|_| "has its ends in the wrong order")?,
        ));
    }
    // Python puts parentheses around a complex number. Around a real one, they may mean a minus.
    let inner = within('(', ')').unwrap_or(text).trim();
    let units = ["*im", "*i", "*I", "*j", " I", "im", "i", "I", "j", "J"];
    let Some(both) = units.iter().find_map(|unit| inner.strip_suffix(unit)) else {
        return Ok(Coordinate::on_the_line(written(text)?));
    };
    // Older versions of NumPy write 1+-2j.
    let both = both.replace("+-", "-");
    let joins = |&(at, _): &(usize, _)| at > 0 && !both[..at].ends_with(['e', 'E', 'd', 'D']);
    let (real, imaginary) = match both.rmatch_indices(['+', '-']).find(joins) {
        Some((at, sign)) => (
            written(both[..at].trim())?,
            written(&format!("{sign}{}", both[at + 1..].trim()))?,
        ),
        None => (Extent::default(), written(&both)?),
    };
    Ok(Coordinate {
        real,
        imaginary: Some(imaginary),
    })
}

/// `-3 / 2^40`, of which msolve writes thousands.
fn dyadic(text: &str) -> Option<Rational> {
    let (numerator, denominator) = text.split_once('/')?;
    let exponent: u16 = denominator.trim().strip_prefix("2^")?.parse().ok()?;
    Some(decimal(numerator.trim()).ok()? >> u32::from(exponent))
}

pub fn decimal(text: &str) -> Result<Rational, &'static str> {
    written(text).map(|number| number.lower)
}

/// Digits with a point and an exponent, which Fortran marks with D.
fn written(text: &str) -> Result<Extent, &'static str> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    if ["nan", "inf", "infinity"].contains(&&unsigned.to_ascii_lowercase()[..]) {
        return Err("is not finite, so it names no solution");
    }
    let (mantissa, exponent) = unsigned
        .split_once(['e', 'E', 'd', 'D'])
        .unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, fraction].concat();
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
    if !is_digits(&digits) || !is_digits(exponent.strip_prefix(['+', '-']).unwrap_or(exponent)) {
        return Err(NO_NUMBER);
    }
    let exponent = match exponent.parse::<i32>() {
        Ok(power) if digits.len().max(power.unsigned_abs() as usize) <= MOST_DIGITS => power,
        _ => return Err("has more than 20000 digits, or an exponent beyond that"),
    } - fraction.len() as i32;
    let mut numerator: Integer = digits.parse().map_err(|_| NO_NUMBER)?;
    if text.starts_with('-') {
        numerator = -numerator;
    }
    let scale = Integer::from(10).pow(exponent.unsigned_abs());
    let value = match exponent {
        0.. => (numerator * scale).into(),
        _ => (numerator, scale).into(),
    };
    Ok(Extent {
        digits: Some(Digits {
            significant: digits.trim_start_matches('0').len(),
            last_place: exponent,
        }),
        ..Extent::point(value)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_has_its_value() {
        let spellings = [
            ("-.25", -0.25, None),
            ("+2.5D+01", 25.0, None),
            ("\u{2212}5.e\u{2212}1", -0.5, None),
            (" (1.5e+00-2.5e-01j) ", 1.5, Some(-0.25)),
            ("(1.5e+00+-2.5e-01j)", 1.5, Some(-0.25)),
            ("-1 + 2.0im", -1.0, Some(2.0)),
            ("-5e-1i", 0.0, Some(-0.5)),
            ("<0.5, 0.5>", 0.5, None),
        ];
        for (text, real, imaginary) in spellings {
            let expected = match imaginary {
                Some(imaginary) => Coordinate::complex(real, imaginary),
                None => Coordinate::real(real),
            };
            assert_eq!(Coordinate::parse(text), Ok(expected.unwrap()), "{text}");
        }
        assert_eq!(decimal("0.1"), Ok(Rational::from((1, 10))));
    }

    #[test]
    fn what_is_not_plainly_a_number_is_refused() {
        let texts = "|.|-|e5|1e|1 2|1_000|1,5|1.2.3|--1|0x10|5%|NaN|-Inf|i|1+i|[2,1]|[1]|(1,2)|(1.5)|1e99999999999";
        for text in texts.split('|') {
            assert!(Coordinate::parse(text).is_err(), "{text}");
        }
    }
}
