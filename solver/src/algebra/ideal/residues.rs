//! Polynomials in one symbol modulo a prime.

use super::modular::Prime;

/// Coefficients from the constant up. The last is not zero.
#[derive(Clone)]
pub struct Residues {
    pub coefficients: Vec<u64>,
    prime: Prime,
}

impl Residues {
    pub fn new(mut coefficients: Vec<u64>, prime: Prime) -> Self {
        while coefficients.pop_if(|last| *last == 0).is_some() {}
        Residues {
            coefficients,
            prime,
        }
    }

    /// The number of its coefficients, which is 0 for the zero polynomial.
    pub fn length(&self) -> usize {
        self.coefficients.len()
    }

    /// Its coefficients, with zeros after them up to `length`.
    pub fn padded(mut self, length: usize) -> Vec<u64> {
        self.coefficients.resize(length, 0);
        self.coefficients
    }

    pub fn derivative(&self) -> Self {
        let terms = self.coefficients.iter().zip(0..).skip(1);
        let lowered = terms.map(|(&coefficient, power)| self.prime.product(coefficient, power));
        Self::new(lowered.collect(), self.prime)
    }

    pub fn times(&self, other: &Self) -> Self {
        Self::new(Vec::new(), self.prime).plus_product(self, other)
    }

    pub fn plus_product(self, left: &Self, right: &Self) -> Self {
        let (prime, length) = (self.prime, self.length());
        let mut sum = self.padded(length.max(left.length() + right.length()));
        for (power, &factor) in left.coefficients.iter().enumerate() {
            prime.add_multiple(&mut sum[power..], factor, &right.coefficients);
        }
        Self::new(sum, prime)
    }

    /// The negative of the quotient, and the remainder. `divisor` must not be zero.
    fn divide(self, divisor: &Self) -> (Self, Self) {
        let (prime, degree) = (self.prime, divisor.length() - 1);
        let factor = prime.negative(prime.inverse(divisor.coefficients[degree]));
        let mut remainder = self.coefficients;
        let mut quotient = vec![0; remainder.len().saturating_sub(degree)];
        for (power, entry) in quotient.iter_mut().enumerate().rev() {
            *entry = prime.product(remainder[power + degree], factor);
            prime.add_multiple(&mut remainder[power..], *entry, &divisor.coefficients);
        }
        (Self::new(quotient, prime), Self::new(remainder, prime))
    }

    pub fn modulo(self, divisor: &Self) -> Self {
        self.divide(divisor).1
    }

    /// The monic greatest common divisor, and the factor that takes `self` to it modulo `other`.
    pub fn gcd(&self, other: &Self) -> (Self, Self) {
        let (prime, constant) = (self.prime, |value| Self::new(vec![value], self.prime));
        let mut remainders = (self.clone(), other.clone());
        let mut factors = (constant(1), constant(0));
        while remainders.1.length() > 0 {
            let (quotient, remainder) = remainders.0.divide(&remainders.1);
            remainders = (remainders.1, remainder);
            let next = factors.0.plus_product(&quotient, &factors.1);
            factors = (factors.1, next);
        }
        let leading = remainders.0.coefficients.last();
        let scale = constant(leading.map_or(0, |&leading| prime.inverse(leading)));
        (remainders.0.times(&scale), factors.0.times(&scale))
    }

    pub fn is_square_free(&self) -> bool {
        self.gcd(&self.derivative()).0.length() == 1
    }
}
