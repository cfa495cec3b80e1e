//! Rule `file`, and damage to the bytes.

use super::*;
use miranda_check::{ErrorKind, check};

fn error(bytes: &[u8]) -> Error {
    check(bytes, &one_thread()).unwrap_err()
}

#[test]
fn records_stand_in_order_and_alone() {
    let broken = |(rule, condition), change: fn(&mut Vec<Vec<u8>>)| {
        let mut bodies = Certificate::square_root().bodies();
        change(&mut bodies);
        let error = error(&seal(&bodies));
        assert_eq!(
            (error.rule(), error.condition()),
            (Some(rule), Some(condition))
        );
    };
    broken(("file", "the header comes first"), |bodies| {
        bodies.rotate_right(1)
    });
    broken(("file", "the listing comes last"), |bodies| {
        bodies[2] = bodies[0].clone()
    });
    broken(("file", "nothing follows a record"), |bodies| {
        bodies[0].push(0)
    });
    broken(("file", "nothing follows a record"), |bodies| {
        bodies[2].push(0)
    });
}

#[test]
fn every_truncation_extension_and_changed_byte_is_found() {
    let bytes = Certificate::square_root().bytes();
    for position in 0..bytes.len() {
        assert_eq!(error(&bytes[..position]).kind(), ErrorKind::Rejected);
        let mut changed = bytes.clone();
        changed[position] ^= 1;
        assert_ne!(error(&changed).kind(), ErrorKind::Io);
    }
    let longer = [&bytes[..], &[0]].concat();
    assert_eq!(error(&longer).to_string(), "bytes follow the last frame");
}

#[test]
fn a_newer_version_is_named() {
    let error = error(b"MIRANDA\n\x03\0\0\0");
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(error.to_string().contains("version 3 is newer"));
}

#[test]
fn numbers_keep_their_values_and_their_limits() {
    fn decode<T: serde::de::DeserializeOwned>(
        value: &impl serde::Serialize,
    ) -> Result<T, FormatError> {
        let mut bytes = Vec::new();
        encode(value, &mut bytes);
        Frame::decode(&mut &bytes[..])
    }
    for bits in [0u32, 7, 8, 62, 63, 64, 65, 200, (1 << 20) - 2] {
        for (offset, sign) in [(0, 1), (0, -1), (-1, 1), (1, -1)] {
            let number = Int::from(((rug::Integer::from(1) << bits) + offset) * sign);
            assert!(decode::<Int>(&number).unwrap() == number);
        }
    }
    let too_long = Int::from(rug::Integer::from(1) << (1u32 << 20));
    assert!(matches!(
        decode::<Int>(&too_long),
        Err(FormatError::TooLarge(_))
    ));
    for exponent in [1i64 << 28, -1 << 28] {
        assert_eq!(
            decode::<Dyadic>(&(Int::Small(1), exponent))
                .unwrap()
                .exponent,
            exponent
        );
        let beyond = decode::<Dyadic>(&(Int::Small(1), exponent + exponent.signum()));
        assert!(matches!(beyond, Err(FormatError::TooLarge(_))));
    }
    let fraction = |denominator| decode::<Ratio>(&(Int::Small(-2), Int::Small(denominator)));
    assert_eq!(fraction(4).unwrap(), ratio(-0.5));
    assert!(fraction(0).is_err() && fraction(-4).is_err());
}
