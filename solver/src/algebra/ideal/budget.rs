//! Counts the work of exact algebra, in units of about ten nanoseconds.
//!
//! The count depends on the numbers alone and never on a clock, so two runs halt at the same place.

use rug::Integer;

/// Work between two looks at the caller's stop flag and deadline.
const POLL_INTERVAL: u64 = 200_000;
/// From this many words on, GMP multiplies in less than quadratic time.
const KARATSUBA_WORDS: u64 = 32;

/// Why a computation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The work is spent. The same call goes on if it is given more.
    Spent,
    /// The caller has asked to stop, or its time is up.
    Stopped,
    /// More work would not help: a limit on size is reached, or the method does not apply.
    Beyond,
}

pub type Outcome<T> = Result<T, Halt>;

/// Gives up unless `condition` holds.
pub fn require(condition: bool) -> Outcome<()> {
    condition.then_some(()).ok_or(Halt::Beyond)
}

pub struct Budget<'a> {
    spent: u64,
    limit: u64,
    next_poll: u64,
    is_stopped: &'a dyn Fn() -> bool,
}

impl<'a> Budget<'a> {
    pub fn new(limit: u64, is_stopped: &'a dyn Fn() -> bool) -> Self {
        Budget {
            spent: 0,
            limit,
            next_poll: 0,
            is_stopped,
        }
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    pub fn limit(&self) -> u64 {
        self.limit
    }

    pub fn set_limit(&mut self, limit: u64) {
        self.limit = limit;
    }

    pub fn spend(&mut self, work: u64) -> Outcome<()> {
        self.spent = self.spent.saturating_add(work);
        if self.spent > self.limit {
            return Err(Halt::Spent);
        }
        if self.spent >= self.next_poll {
            if (self.is_stopped)() {
                return Err(Halt::Stopped);
            }
            self.next_poll = self.spent.saturating_add(POLL_INTERVAL);
        }
        Ok(())
    }

    /// Pays for `count` products of numbers with so many words.
    pub fn products(&mut self, count: usize, first: u64, second: u64) -> Outcome<()> {
        self.spend((count as u64).saturating_mul(product_cost(first, second)))
    }

    /// The greatest common divisor, paid for.
    pub fn gcd(&mut self, a: &Integer, b: &Integer) -> Outcome<Integer> {
        let divisor = Integer::from(a.gcd_ref(b));
        let (shorter, longer) = (words(a).min(words(b)), words(a).max(words(b)));
        // Euclid's algorithm ends as soon as it has come down to the divisor.
        let descent = shorter.saturating_sub(words(&divisor)) + 1;
        let division = product_cost(longer - shorter + 1, shorter);
        self.spend(division + 20 * descent + 5 * product_cost(descent, shorter))?;
        Ok(divisor)
    }
}

/// The length of a number in 64-bit words, at least 1.
pub fn words(number: &Integer) -> u64 {
    u64::from(number.significant_bits()) / 64 + 1
}

fn product_cost(first: u64, second: u64) -> u64 {
    let (shorter, longer) = (first.min(second), first.max(second));
    let passes = shorter.min((shorter * KARATSUBA_WORDS).isqrt());
    5 + longer * (passes + 1) / 12
}
