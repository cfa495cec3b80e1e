//! Arithmetic modulo a prime of 62 bits, and the way back from many primes to fractions.
//!
//! Modulo a prime no number grows. So an answer that is short, though the way to it is long, is
//! best found modulo many primes and put together by the Chinese remainder theorem.

use super::budget::{Budget, Halt, Outcome, require, words};
use rug::{Integer, ops::RemRounding};

/// An answer that needs more primes is too long for a certificate.
const MOST_PRIMES: usize = 20_000;
/// Unlucky primes are so rare that this many mean that there is no answer.
const MOST_UNLUCKY: usize = 8;
/// A fraction is believed if it is this many bits shorter than chance would have it.
const SPARE_BITS: u32 = 30;

#[derive(Clone, Copy, Debug)]
pub struct Prime(u64);

impl Prime {
    /// Far from any round number, so that no problem has it for a coefficient.
    pub const FIRST: Prime = Prime(3_211_761_107_062_793_081);

    fn next(self) -> Prime {
        Prime(Integer::from(self.0).next_prime().to_u64_wrapping())
    }

    pub fn residue(self, number: &Integer) -> u64 {
        Integer::from(number.rem_euc(self.0)).to_u64_wrapping()
    }

    pub fn negative(self, a: u64) -> u64 {
        if a == 0 { 0 } else { self.0 - a }
    }

    pub fn product(self, a: u64, b: u64) -> u64 {
        (u128::from(a) * u128::from(b) % u128::from(self.0)) as u64
    }

    /// `a` must not be 0.
    pub fn inverse(self, a: u64) -> u64 {
        let (mut remainders, mut factors) = ((self.0 as i64, a as i64), (0, 1));
        while remainders.1 != 0 {
            let quotient = remainders.0 / remainders.1;
            remainders = (remainders.1, remainders.0 - quotient * remainders.1);
            factors = (factors.1, factors.0 - quotient * factors.1);
        }
        factors.0.rem_euclid(self.0 as i64) as u64
    }

    pub fn multiplier(self, factor: u64) -> Multiplier {
        Multiplier {
            factor,
            quotient: ((u128::from(factor) << 64) / u128::from(self.0)) as u64,
            prime: self.0,
        }
    }

    /// Adds `factor` times `row` to the start of `sum`.
    pub fn add_multiple(self, sum: &mut [u64], factor: u64, row: &[u64]) {
        let multiplier = self.multiplier(factor);
        for (sum, &entry) in sum.iter_mut().zip(row) {
            *sum = multiplier.add_to(*sum, entry);
        }
    }

    pub fn scale(self, row: &mut [u64], factor: u64) {
        let multiplier = self.multiplier(factor);
        for entry in row {
            *entry = multiplier.add_to(0, *entry);
        }
    }
}

/// A factor that is used many times, with Shoup's quotient, which spares each product a division.
#[derive(Clone, Copy)]
pub struct Multiplier {
    factor: u64,
    quotient: u64,
    prime: u64,
}

impl Multiplier {
    /// `sum` + the factor · `entry`.
    #[inline(always)]
    pub fn add_to(self, sum: u64, entry: u64) -> u64 {
        let estimate = ((u128::from(self.quotient) * u128::from(entry)) >> 64) as u64;
        let product = self.factor.wrapping_mul(entry);
        let sum = sum + product.wrapping_sub(estimate.wrapping_mul(self.prime));
        let sum = sum.min(sum.wrapping_sub(self.prime));
        sum.min(sum.wrapping_sub(self.prime))
    }
}

/// Fractions over one positive denominator.
pub struct Fractions {
    pub numerators: Vec<Integer>,
    pub denominator: Integer,
}

/// The fractions whose residues `image` gives for each prime. For an unlucky prime it gives `None`,
/// or a longer list than for the others. The answer is very likely right, and is not proved.
pub fn lift(
    budget: &mut Budget,
    mut image: impl FnMut(Prime, &mut Budget) -> Outcome<Option<Vec<u64>>>,
) -> Outcome<Fractions> {
    let (mut prime, mut modulus) = (Prime::FIRST, Integer::from(1));
    let mut residues: Vec<Integer> = Vec::new();
    let (mut unlucky, mut next_attempt) = (0, 1);
    for count in 1..MOST_PRIMES {
        prime = prime.next();
        budget.spend(1000)?;
        let fits = |image: &Vec<u64>| modulus == 1 || image.len() <= residues.len();
        let Some(image) = image(prime, budget)?.filter(fits) else {
            unlucky += 1;
            require(unlucky < MOST_UNLUCKY)?;
            continue;
        };
        if image.len() != residues.len() {
            (residues, modulus) = (vec![Integer::new(); image.len()], 1.into());
        }
        budget.products(3 * image.len(), words(&modulus), 1)?;
        let inverse = prime.inverse(prime.residue(&modulus));
        for (residue, &wanted) in residues.iter_mut().zip(&image) {
            let lacking = wanted + prime.negative(prime.residue(residue));
            *residue += &modulus * prime.product(lacking, inverse);
        }
        modulus *= prime.0;
        if count >= next_attempt {
            next_attempt = count + 1 + count / 4;
            if let Some(fractions) = fractions(&residues, &modulus, budget)? {
                return Ok(fractions);
            }
        }
    }
    Err(Halt::Beyond)
}

/// Once the first few have shown the denominator, each of the others costs one product.
fn fractions(
    residues: &[Integer],
    modulus: &Integer,
    budget: &mut Budget,
) -> Outcome<Option<Fractions>> {
    let bits = modulus.significant_bits() / 2 - SPARE_BITS / 2;
    let (mut numerators, mut denominator) = (Vec::<Integer>::new(), Integer::from(1));
    for residue in residues {
        budget.products(3, words(modulus), words(&denominator))?;
        let scaled = Integer::from(residue * &denominator)
            .div_rem_round(modulus.clone())
            .1;
        let (numerator, further) = short_fraction(scaled, modulus, bits, budget)?;
        denominator *= &further;
        if denominator.significant_bits() > bits {
            return Ok(None);
        }
        if further != 1 {
            numerators.iter_mut().for_each(|known| *known *= &further);
        }
        numerators.push(numerator);
    }
    Ok(Some(Fractions {
        numerators,
        denominator,
    }))
}

/// Wang's method: Euclid's algorithm, stopped at the first numerator of at most `bits`.
fn short_fraction(
    residue: Integer,
    modulus: &Integer,
    bits: u32,
    budget: &mut Budget,
) -> Outcome<(Integer, Integer)> {
    let mut numerators = (modulus.clone(), residue);
    let mut denominators = (Integer::new(), Integer::from(1));
    while numerators.1.significant_bits() > bits {
        budget.products(2, words(modulus), 1)?;
        let (quotient, remainder) = numerators.0.div_rem(numerators.1.clone());
        numerators = (numerators.1, remainder);
        let next = denominators.0 - quotient * &denominators.1;
        denominators = (denominators.1, next);
    }
    let sign = denominators.1.clone().signum();
    Ok((numerators.1 * sign, denominators.1.abs()))
}
