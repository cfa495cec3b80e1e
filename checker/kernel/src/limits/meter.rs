//! Counts memory and work against the limits.

use super::cost;
use crate::arithmetic::{Word, effort};
use crate::failure::{Failure, Result, allow};
use miranda_traces::{Decode, Frame};
use std::cell::Cell;

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// The most bits that a certificate may ask for.
    pub max_precision: u32,
    /// Bytes for all that grows with the certificate.
    pub max_memory: usize,
    pub work_per_byte: usize,
    pub threads: usize,
}

#[derive(Clone)]
pub struct Meter {
    pub limits: Limits,
    /// Bytes that are not in use.
    room: Cell<isize>,
    /// The work that may still be done.
    credit: Cell<isize>,
    /// The bytes of the file so far.
    read: Cell<usize>,
    /// For so many bytes it has been given work.
    allowed: Cell<usize>,
}

/// Gives back, when it is dropped, all memory that was counted since it was made.
pub struct Scratch<'a> {
    meter: &'a Meter,
    room: isize,
}

impl Drop for Scratch<'_> {
    fn drop(&mut self) {
        self.meter.room.set(self.room);
    }
}

/// Takes an amount from an account, which once overdrawn refuses every other.
fn draw(account: &Cell<isize>, amount: usize) -> bool {
    account.update(|left| left.saturating_sub_unsigned(amount));
    account.get() >= 0
}

impl Meter {
    pub fn new(limits: &Limits) -> Meter {
        let credit = cost::allowance(0).saturating_mul(limits.work_per_byte);
        effort::take();
        Meter {
            limits: *limits,
            room: Cell::new(limits.max_memory.try_into().unwrap_or(isize::MAX)),
            credit: Cell::new(credit.try_into().unwrap_or(isize::MAX)),
            read: Cell::new(0),
            allowed: Cell::new(cost::allowance(0)),
        }
    }

    pub fn unlimited() -> Meter {
        Meter::new(&Limits {
            max_precision: u32::MAX,
            max_memory: usize::MAX,
            work_per_byte: usize::MAX,
            threads: 1,
        })
    }

    /// An equal part of what is left, for one of several threads.
    pub fn share(&self, threads: usize) -> Meter {
        let share = self.clone();
        share.room.update(|room| room / threads as isize);
        share.credit.update(|credit| credit / threads as isize);
        share
    }

    /// Lets the arithmetic on this thread refuse a value that would by itself overdraw the meter.
    pub fn announce(&self) {
        effort::allow(self.credit.get().try_into().unwrap_or(0));
    }

    /// The bits to compute with when a certificate asks for so many.
    pub fn bits(&self, asked: u32) -> Result<u32> {
        // Keeps the product of two mantissas within what GMP and MPFR can hold.
        let most = self.limits.max_precision.min(1 << 28);
        allow(asked <= most, Failure::Precision(asked))?;
        Ok(asked.max(Word::BITS))
    }

    /// Counts memory for `count` things of `bytes` each.
    pub fn keep(&self, count: usize, bytes: usize) -> Result<()> {
        let fits = draw(&self.room, count.saturating_mul(bytes));
        allow(fits, Failure::Memory)
    }

    pub fn free(&self, bytes: usize) {
        self.room.update(|room| room.saturating_add_unsigned(bytes));
    }

    pub fn scratch(&self) -> Scratch<'_> {
        Scratch {
            meter: self,
            room: self.room.get(),
        }
    }

    /// Counts `count` operations of so much work each, and MPFR's work since the last call. A caller
    /// may ignore the failure, as the meter stays overdrawn.
    #[inline]
    pub fn work(&self, count: usize, each: usize) -> Result<()> {
        let work = count.saturating_mul(each).saturating_add(effort::take());
        let paid = draw(&self.credit, work);
        allow(paid, Failure::Work)
    }

    /// Counts the memory and the work of making so many intervals.
    pub fn copy(&self, count: usize, bits: u32) -> Result<()> {
        let bytes = cost::interval_bytes(bits);
        self.keep(count, bytes)?;
        self.work(count, bytes / 4)
    }

    /// Once the meter is overdrawn, evaluation gives up and conditions fail that are true. So then
    /// the limit is the outcome, whatever the result.
    pub fn settle<T>(&self, result: Result<T>) -> Result<T> {
        self.work(0, 0).and(result)
    }

    /// Runs a job on a copy of the meter, and returns its result with the work that it took.
    pub fn measure<T>(&self, job: impl FnOnce(&Meter) -> Result<T>) -> (Result<T>, usize) {
        let copy = self.clone();
        Word::forget();
        let result = job(&copy);
        let result = copy.settle(result);
        (result, self.credit.get().abs_diff(copy.credit.get()))
    }

    /// Allows the work for so many more bytes of the file.
    pub fn earn(&self, bytes: usize) {
        self.read.update(|read| read.saturating_add(bytes));
        self.allow_in_all(cost::allowance(self.read.get()));
    }

    /// Allows the work for so many bytes in all, unless more is allowed already.
    pub fn allow_in_all(&self, bytes: usize) {
        let gain = bytes.saturating_sub(self.allowed.get());
        self.allowed.update(|allowed| allowed + gain);
        let work = gain.saturating_mul(self.limits.work_per_byte);
        self.credit.update(|old| old.saturating_add_unsigned(work));
    }

    /// Whether a batch of so many frames and bytes may take another.
    pub fn has_room_in_batch(&self, frames: usize, bytes: usize) -> bool {
        frames < 4096 && bytes <= self.limits.max_memory / 64
    }

    /// Decodes a value from the front of `bytes`. A malformed list can take 64 times its encoding,
    /// and a well-formed one 32 times, so the decoder sees no more bytes than there is room for.
    pub fn decode<T: Decode>(&self, bytes: &mut &[u8]) -> Result<T> {
        let window = bytes.len().min(self.room.get().max(0) as usize / 64);
        let mut rest = &bytes[..window];
        let value = Frame::decode(&mut rest);
        allow(value.is_ok() || window == bytes.len(), Failure::Memory)?;
        let length = window - rest.len();
        *bytes = &bytes[length..];
        self.keep(length, 32)?;
        Ok(value?)
    }
}
