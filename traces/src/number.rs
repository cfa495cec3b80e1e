//! The numbers of a certificate and their bytes.

use rug::{Integer, Rational, integer::Order};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

/// An integer, stored as the little-endian bytes of its zigzag code: 2n, or -2n - 1 below zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Int {
    Small(i64),
    /// Only for values outside `i64`, so that equal numbers compare equal.
    Big(Integer),
}

impl Int {
    pub const MAX_BYTES: usize = 1 << 17;

    /// The length of its absolute value.
    pub fn bits(&self) -> u32 {
        match self {
            Int::Small(small) => u64::BITS - small.unsigned_abs().leading_zeros(),
            Int::Big(big) => big.significant_bits(),
        }
    }

    pub fn to_integer(&self) -> Integer {
        match self {
            Int::Small(small) => Integer::from(*small),
            Int::Big(big) => big.clone(),
        }
    }
}

impl From<Integer> for Int {
    fn from(value: Integer) -> Int {
        value.to_i64().map_or(Int::Big(value), Int::Small)
    }
}

impl Serialize for Int {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Int::Small(small) => {
                let code = (small << 1) ^ (small >> 63);
                let length = 8 - code.leading_zeros() as usize / 8;
                serializer.serialize_bytes(&code.to_le_bytes()[..length])
            }
            Int::Big(big) => {
                let code: Integer = (big.clone() << 1) ^ -i32::from(*big < 0);
                serializer.serialize_bytes(&code.to_digits(Order::Lsf))
            }
        }
    }
}

impl<'de> Deserialize<'de> for Int {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Int, D::Error> {
        let bytes = <&[u8]>::deserialize(deserializer)?;
        if bytes.len() <= 8 {
            let code = bytes.iter().rfold(0, |code, &b| code << 8 | u64::from(b));
            return Ok(Int::Small((code >> 1) as i64 ^ -((code & 1) as i64)));
        }
        if bytes.len() > Int::MAX_BYTES {
            return Err(Error::custom("too large: an integer of over 2^20 bits"));
        }
        let code = Integer::from_digits(bytes, Order::Lsf);
        let sign = -i32::from(code.is_odd());
        Ok(Int::from((code >> 1u32) ^ sign))
    }
}

/// The number `mantissa` · 2^`exponent`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Dyadic {
    pub mantissa: Int,
    #[serde(deserialize_with = "exponent")]
    pub exponent: i64,
}

impl Dyadic {
    /// Keeps every number well inside MPFR's exponent range of ±2^30.
    pub const MAX_EXPONENT: i64 = 1 << 28;
}

fn exponent<'de, D: Deserializer<'de>>(deserializer: D) -> Result<i64, D::Error> {
    let exponent = i64::deserialize(deserializer)?;
    let fits = (-Dyadic::MAX_EXPONENT..=Dyadic::MAX_EXPONENT).contains(&exponent);
    let too_large = || Error::custom("too large: an exponent beyond 2^28");
    fits.then_some(exponent).ok_or_else(too_large)
}

/// A closed interval. A missing end is infinite.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Span {
    pub lower: Option<Dyadic>,
    pub upper: Option<Dyadic>,
}

impl Span {
    /// The interval [0, 0].
    pub fn zero() -> Span {
        let zero = Dyadic {
            mantissa: Int::Small(0),
            exponent: 0,
        };
        Span {
            lower: Some(zero.clone()),
            upper: Some(zero),
        }
    }
}

/// A rational number, stored as its numerator and its positive denominator.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(into = "(Int, Int)", try_from = "(Int, Int)")]
pub struct Ratio(pub Rational);

impl From<Ratio> for (Int, Int) {
    fn from(ratio: Ratio) -> (Int, Int) {
        let (numerator, denominator) = ratio.0.into_numer_denom();
        (numerator.into(), denominator.into())
    }
}

impl TryFrom<(Int, Int)> for Ratio {
    type Error = &'static str;

    fn try_from((numerator, denominator): (Int, Int)) -> Result<Ratio, Self::Error> {
        let denominator = denominator.to_integer();
        if denominator <= 0 {
            return Err("a denominator is not positive");
        }
        Ok(Ratio(Rational::from((numerator.to_integer(), denominator))))
    }
}
