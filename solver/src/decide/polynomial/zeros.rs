//! Finds all complex zeros of the equations as the roots of one polynomial, with lemmas to show it.
//!
//! While some unknown's eliminant has a multiple root, its square-free part joins the ideal. After
//! that every zero is simple (Seidenberg's lemma), and a linear form whose eliminant has as many
//! roots as the ideal has zeros tells them all apart.

use crate::{
    algebra::ideal::{
        Budget, Halt, Ideal, LemmaId, Multivariate, NAME, Outcome, Proof, Univariate,
        powers::Powers, representation::Representation,
    },
    tuning,
};
use std::collections::BTreeMap;

pub enum Zeros {
    /// This lemma is a constant.
    None(LemmaId),
    Some(Parametrised),
}

pub struct Parametrised {
    pub representation: Representation,
    /// The linear form t in the unknowns and the radicals. It has an unknown.
    pub form: Multivariate,
    /// The lemma q(t) = 0.
    pub eliminant: LemmaId,
    /// By symbol, the lemmas d(t)·x - g(t) = 0. There is none for an x that is t itself.
    pub coordinates: BTreeMap<usize, LemmaId>,
    /// Every multiple zero is a zero of one of these.
    pub repeated: Vec<Multivariate>,
}

/// The symbol, if that is all there is to the form.
pub fn lone_symbol(form: &Multivariate) -> Option<usize> {
    match form.terms() {
        [(monomial, coefficient)] if *coefficient == 1 => Some(monomial.split()?.0),
        _ => None,
    }
}

/// How many of the ideal's symbols are of each kind, from the first on.
#[derive(Clone, Copy)]
pub struct Counts {
    pub unknowns: usize,
    /// The unknowns and the radicals, which fix the values of all others.
    pub coordinates: usize,
    pub symbols: usize,
}

/// A form whose eliminant is being worked out.
struct Elimination {
    powers: Powers,
    degree: usize,
    is_separating: bool,
    representation: Option<Representation>,
}

/// What a pause does not lose.
#[derive(Default)]
pub struct Finder {
    /// For the law of each name, its form. A lemma's name is that of the last law before it.
    pub names: BTreeMap<LemmaId, Multivariate>,
    repeated: Vec<Multivariate>,
    under_way: Option<Elimination>,
}

impl Finder {
    pub fn find(&mut self, ideal: &mut Ideal, of: Counts, budget: &mut Budget) -> Outcome<Zeros> {
        loop {
            match &mut self.under_way {
                None => {
                    let count =
                        ideal.count_zeros(of.symbols, tuning::MOST_COMPLEX_ZEROS, budget)?;
                    let count = count.ok_or(Halt::Beyond)?;
                    if count == 0 {
                        return Ok(Zeros::None(ideal.basis(budget)?[0]));
                    }
                    let next = Elimination::choose(ideal, of, count, budget)?;
                    self.names.insert(next.powers.law, next.powers.form.clone());
                    self.under_way = Some(next);
                }
                Some(elimination) if elimination.is_separating => {
                    let mut found = elimination.parametrise(ideal, of.coordinates, budget)?;
                    found.repeated = std::mem::take(&mut self.repeated);
                    return Ok(Zeros::Some(found));
                }
                Some(elimination) => {
                    self.repeated.push(elimination.make_simple(ideal, budget)?);
                    self.under_way = None;
                }
            }
        }
    }
}

impl Elimination {
    /// A coordinate with a multiple root, or else a form that tells all `count` zeros apart.
    fn choose(
        ideal: &mut Ideal,
        of: Counts,
        count: usize,
        budget: &mut Budget,
    ) -> Outcome<Elimination> {
        let (mut form, mut degree) = (Multivariate::default(), 0);
        let mut attempts = (0..of.coordinates).cycle().enumerate();
        let is_separating = loop {
            let (attempt, symbol) = attempts.next().ok_or(Halt::Beyond)?;
            let mut candidate = Multivariate::symbol(symbol);
            if let Some(combination) = attempt.checked_sub(of.coordinates) {
                // Small weights keep the numbers short, and only finitely many of them are unlucky.
                let weight = combination as i64 + 1;
                let weight = if weight % 2 == 0 { -weight } else { weight };
                candidate = candidate.scaled(&weight.into()).plus(form.clone());
            }
            let image = ideal.eliminant_image(&candidate, count, budget)?;
            let image = image.ok_or(Halt::Beyond)?;
            let is_simple = attempt >= of.coordinates || image.is_square_free();
            let is_constant = (of.unknowns..of.coordinates).contains(&attempt);
            if !is_simple || image.length() - 1 > degree && !is_constant {
                (form, degree) = (candidate, image.length() - 1);
            }
            if !is_simple || degree == count {
                break is_simple;
            }
        };
        Ok(Elimination {
            powers: Powers::new(form, ideal),
            degree,
            is_separating,
            representation: None,
        })
    }

    /// Adds the square-free part of the eliminant to the ideal. Returns the polynomial of the
    /// roots that were multiple.
    fn make_simple(&mut self, ideal: &mut Ideal, budget: &mut Budget) -> Outcome<Multivariate> {
        let symbol = lone_symbol(&self.powers.form).ok_or(Halt::Beyond)?;
        let eliminant = self.powers.eliminant(self.degree, ideal, budget)?;
        let mut lemma = self.powers.prove(&eliminant, ideal, budget)?;
        let factors = eliminant.square_free_factors(budget)?;
        let mut repeated = Univariate::constant(1);
        for factor in factors.iter().skip(1) {
            repeated = repeated.times(factor, budget)?;
        }
        // Each step halves the multiplicities, so that no identity has more than a square.
        let (mut current, mut divisor) = (eliminant, 1);
        while divisor < factors.len() {
            divisor *= 2;
            let mut halved = Univariate::constant(1);
            for (multiplicity, factor) in (1usize..).zip(&factors) {
                for _ in 0..multiplicity.div_ceil(divisor) {
                    halved = halved.times(factor, budget)?;
                }
            }
            let cofactor = halved.times(&halved, budget)?.cofactor(&current, budget)?;
            let proof = Proof {
                scale: 1.into(),
                power: 2,
                parts: vec![(lemma, cofactor.in_symbol(NAME))],
            };
            lemma = ideal
                .chain
                .conclude(halved.in_symbol(NAME), proof, budget)?;
            current = halved;
        }
        let (mut parts, scale) = self.powers.parts(&current, budget)?;
        parts.push((lemma, Multivariate::constant(-scale)));
        let remainder = ideal.derive(parts, budget)?;
        let is_new = !ideal.chain[remainder].polynomial.is_zero();
        is_new
            .then(|| ideal.include(remainder))
            .ok_or(Halt::Beyond)?;
        Ok(repeated.in_symbol(symbol))
    }

    fn parametrise(
        &mut self,
        ideal: &mut Ideal,
        coordinates: usize,
        budget: &mut Budget,
    ) -> Outcome<Parametrised> {
        let powers = &mut self.powers;
        if self.representation.is_none() {
            let found = Representation::new(powers, self.degree, coordinates, ideal, budget)?;
            self.representation = Some(found);
        }
        let representation = self.representation.as_ref().ok_or(Halt::Beyond)?;
        let eliminant = powers.prove(&representation.eliminant, ideal, budget)?;
        let others = (0..coordinates).filter(|&symbol| Some(symbol) != lone_symbol(&powers.form));
        let others: Vec<_> = others.collect();
        let lemmas = powers.prove_coordinates(representation, &others, ideal, budget)?;
        Ok(Parametrised {
            representation: self.representation.take().ok_or(Halt::Beyond)?,
            form: powers.form.clone(),
            eliminant,
            coordinates: others.into_iter().zip(lemmas).collect(),
            repeated: Vec::new(),
        })
    }
}
