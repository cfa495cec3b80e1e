//! Counts memory and work against the limits. Running out ends a check with no verdict, so a
//! miscount here can cost time or memory, and never soundness.

use super::*;
use std::cell::Cell;

#[derive(Clone)]
pub struct Meter {
    pub max_precision: u32,
    pub max_memory: usize,
    pub work_per_byte: usize,
    pub threads: usize,
    /// Bytes that are not in use. Whoever frees what was kept may set this back.
    pub room: Cell<isize>,
    /// The work that may still be done, in multiplications of intervals of words.
    pub credit: Cell<isize>,
}

/// Takes an amount from an account, which once overdrawn refuses every other.
fn draw(account: &Cell<isize>, count: usize, each: usize) -> bool {
    account.update(|left| left.saturating_sub_unsigned(count.saturating_mul(each)));
    account.get() >= 0
}

impl Meter {
    /// An equal part of what is left, for one of several threads.
    pub fn share(&self, threads: usize) -> Meter {
        let share = self.clone();
        share.room.update(|room| room / threads as isize);
        share.credit.update(|credit| credit / threads as isize);
        share
    }

    /// The bits to compute with when a certificate asks for `precision`.
    pub fn bits(&self, asked: u32) -> Result<u32> {
        allow(asked <= self.max_precision, Failure::Precision(asked))?;
        Ok(asked.max(Word::BITS))
    }

    /// Counts memory for `count` things of `bytes` each.
    pub fn keep(&self, count: usize, bytes: usize) -> Result<()> {
        allow(draw(&self.room, count, bytes), Failure::Memory)
    }

    /// Counts multiplications of intervals that take `bytes` each.
    pub fn work(&self, count: usize, bytes: usize) -> Result<()> {
        let long = 16 + bytes / 8 + (bytes / 128).pow(2);
        let each = if bytes <= 64 { 1 } else { long };
        allow(draw(&self.credit, count, each), Failure::Work)
    }

    /// Allows the work for so many more bytes of the file.
    pub fn earn(&self, bytes: usize) {
        let work = bytes.saturating_mul(self.work_per_byte);
        self.credit.update(|old| old.saturating_add_unsigned(work));
    }

    /// Decodes a value from the front of `bytes`. A malformed list can take 64 times its encoding,
    /// and a well-formed one 32 times, so the decoder sees no more bytes than there is room for.
    pub fn decode<T: Decode>(&self, bytes: &mut &[u8]) -> Result<T> {
        let window = bytes.len().min(self.room.get().max(0) as usize / 64);
        let mut rest = &bytes[..window];
        let value = Frame::decode(&mut rest);
        allow(value.is_ok() || window == bytes.len(), Failure::Memory)?;
        *bytes = &bytes[window - rest.len()..];
        self.keep(window - rest.len(), 32)?;
        Ok(value?)
    }
}
