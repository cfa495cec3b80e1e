//! Sets of the signs -1, 0 and 1. A comparison with 0 is such a set.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::ops::{BitAnd, BitOr, Not};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Signs(u8);

impl Signs {
    pub const NONE: Signs = Signs(0b000);
    pub const NEGATIVE: Signs = Signs(0b100);
    pub const ZERO: Signs = Signs(0b010);
    pub const POSITIVE: Signs = Signs(0b001);
    pub const NOT_NEGATIVE: Signs = Signs(0b011);
    pub const NOT_ZERO: Signs = Signs(0b101);
    pub const NOT_POSITIVE: Signs = Signs(0b110);
    pub const ANY: Signs = Signs(0b111);

    pub fn of(sign: Ordering) -> Signs {
        match sign {
            Less => Signs::NEGATIVE,
            Equal => Signs::ZERO,
            Greater => Signs::POSITIVE,
        }
    }

    pub fn is_within(self, other: Signs) -> bool {
        self & other == self
    }

    fn members(self) -> impl Iterator<Item = Ordering> {
        let all = [Less, Equal, Greater].into_iter();
        all.filter(move |&sign| Signs::of(sign).is_within(self))
    }

    /// All that an operation can give, from what it can give for each pair of signs.
    fn combine(self, other: Signs, operation: fn(Ordering, Ordering) -> Signs) -> Signs {
        let row = |left| other.members().map(move |right| operation(left, right));
        self.members().flat_map(row).fold(Signs::NONE, Signs::bitor)
    }

    pub fn plus(self, other: Signs) -> Signs {
        self.combine(other, |left, right| match (left, right) {
            (Less, Greater) | (Greater, Less) => Signs::ANY,
            _ => Signs::of(left.then(right)),
        })
    }

    pub fn times(self, other: Signs) -> Signs {
        self.combine(other, |left, right| {
            Signs::of((left as i8 * right as i8).cmp(&0))
        })
    }

    pub fn min(self, other: Signs) -> Signs {
        self.combine(other, |left, right| Signs::of(left.min(right)))
    }

    pub fn max(self, other: Signs) -> Signs {
        self.combine(other, |left, right| Signs::of(left.max(right)))
    }

    pub fn mirrored(self) -> Signs {
        self.times(Signs::NEGATIVE)
    }

    pub fn absolute(self) -> Signs {
        (self | self.mirrored()) & Signs::NOT_NEGATIVE
    }
}

impl BitAnd for Signs {
    type Output = Signs;

    fn bitand(self, other: Signs) -> Signs {
        Signs(self.0 & other.0)
    }
}

impl BitOr for Signs {
    type Output = Signs;

    fn bitor(self, other: Signs) -> Signs {
        Signs(self.0 | other.0)
    }
}

impl Not for Signs {
    type Output = Signs;

    fn not(self) -> Signs {
        Signs(self.0 ^ Signs::ANY.0)
    }
}
