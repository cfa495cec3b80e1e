//! Rows of doubles in blocks of eight lanes, and the choice of vector instructions for them.
//!
//! The hot loops use no fused operations and sum in a fixed order, so the certificate is the same
//! on every path. `MIRANDA_VECTOR=portable` or `avx2` narrows the choice, for tests and benchmarks.

use fearless_simd::{Level, Simd, f64x8, prelude::*};
use std::sync::LazyLock;

pub const LANES: usize = 8;

/// The widest instructions that the processor has, unless the environment asks for others.
pub static LEVEL: LazyLock<Level> =
    LazyLock::new(|| match std::env::var("MIRANDA_VECTOR").as_deref() {
        Ok("portable") => Level::fallback(),
        #[cfg(target_arch = "x86_64")]
        Ok("avx2") => Level::new().as_avx2().map_or(Level::new(), Level::Avx2),
        _ => Level::new(),
    });

/// A block of doubles, which fills one cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Lanes(pub [f64; LANES]);

impl Lanes {
    /// A row of zeros.
    pub fn row(length: usize) -> Vec<Lanes> {
        vec![Lanes::default(); length.div_ceil(LANES)]
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> f64x8<S> {
        f64x8::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, lanes: f64x8<S>) {
        lanes.store_array(&mut self.0);
    }
}

/// Single entries of a row.
pub trait Entries {
    fn at(&self, position: usize) -> f64;
    fn at_mut(&mut self, position: usize) -> &mut f64;
}

impl Entries for [Lanes] {
    #[inline(always)]
    fn at(&self, position: usize) -> f64 {
        self[position / LANES].0[position % LANES]
    }

    #[inline(always)]
    fn at_mut(&mut self, position: usize) -> &mut f64 {
        &mut self[position / LANES].0[position % LANES]
    }
}

/// Sets one entry by writing its whole block, which a load of the block right after need not wait for.
#[inline(always)]
pub fn put<S: Simd>(simd: S, row: &mut [Lanes], position: usize, entry: f64) {
    let lanes = f64x8::load_array(simd, [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]);
    let (block, here) = (
        &mut row[position / LANES],
        lanes.simd_eq((position % LANES) as f64),
    );
    block.store(here.select(f64x8::splat(simd, entry), block.load(simd)));
}

#[inline(always)]
pub fn dot<S: Simd>(simd: S, a: &[Lanes], b: &[Lanes]) -> f64 {
    let mut sum = f64x8::splat(simd, 0.0);
    for (a, b) in a.iter().zip(b) {
        sum += a.load(simd) * b.load(simd);
    }
    sum.reduce_sum()
}

/// Adds a multiple of one row to another.
#[inline(always)]
pub fn add_multiple<S: Simd>(simd: S, to: &mut [Lanes], factor: f64, row: &[Lanes]) {
    for (to, from) in to.iter_mut().zip(row) {
        to.store(to.load(simd) + from.load(simd) * factor);
    }
}

/// The least and the greatest value of a row's product with a vector between two others.
#[inline(always)]
pub fn dot_range<S: Simd>(simd: S, row: &[Lanes], from: &[Lanes], to: &[Lanes]) -> (f64, f64) {
    let (mut lo, mut hi) = (f64x8::splat(simd, 0.0), f64x8::splat(simd, 0.0));
    for ((row, from), to) in row.iter().zip(from).zip(to) {
        let (a, b) = (
            row.load(simd) * from.load(simd),
            row.load(simd) * to.load(simd),
        );
        lo += a.simd_lt(b).select(a, b);
        hi += a.simd_lt(b).select(b, a);
    }
    (lo.reduce_sum(), hi.reduce_sum())
}
