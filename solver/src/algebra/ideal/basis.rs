//! A Gröbner basis modulo a prime, with the recipe of each element.
//!
//! Most S-polynomials reduce to zero, and modulo a prime that is found out cheaply. The recipes of
//! the others can be followed over the integers later, and only as far as a result needs them.
//!
//! A round takes all pairs of the least degree and brings their remainders to reduced echelon
//! form, as F4 does. That form is unique, which keeps its integers short.

use super::{
    budget::{Budget, Outcome, require},
    modular::Prime,
    monomial::{MOST_DEGREE, Monomial},
    pairs::{Member, Pair, admit},
    reducer::{Image, Reducer, Row, monic},
};

/// A limit on memory: the terms of all images and the rows of all recipes, at 72 bytes each.
const MOST_ENTRIES: usize = 1_500_000;

/// A round that is under way.
#[derive(Default)]
struct Round {
    /// The last is reduced first.
    waiting: Vec<Pair>,
    found: Vec<Member>,
}

#[derive(Default)]
pub struct Basis {
    /// For each element, its monic image.
    images: Vec<Image>,
    /// For each element, a row and the rows that cancel terms in it. A generator has none.
    pub recipes: Vec<Vec<Row>>,
    entries: usize,
    members: Vec<Member>,
    pairs: Vec<Pair>,
    round: Round,
    reducer: Reducer,
    is_reduced: bool,
}

impl Basis {
    /// Adds an element, unless its image is zero.
    pub fn add_generator(&mut self, image: Image) -> Option<usize> {
        image.first()?;
        let member = self.add_element(image, Vec::new());
        self.pairs.push(Pair::single(member));
        self.is_reduced = false;
        Some(member.element)
    }

    pub fn leading_monomials(&self) -> impl Iterator<Item = &Monomial> {
        self.members.iter().map(|member| &member.leading)
    }

    pub fn leading_monomial(&self, element: usize) -> Monomial {
        self.images[element][0].0
    }

    pub fn elements(&self) -> Vec<usize> {
        self.members.iter().map(|member| member.element).collect()
    }

    /// The remainder of a sum of terms, and the rows that were subtracted.
    pub fn reduce(&mut self, terms: Image, budget: &mut Budget) -> Outcome<(Image, Vec<Row>)> {
        self.complete(budget)?;
        self.reducer.reduce(terms, &self.images, budget)
    }

    /// Goes on until the basis is the reduced Gröbner basis.
    pub fn complete(&mut self, budget: &mut Budget) -> Outcome<()> {
        while !self.is_reduced {
            while !self.round.waiting.is_empty() {
                self.reduce_next_pair(budget)?;
            }
            self.close_round(budget)?;
            if self.pairs.is_empty() {
                self.reduce_members(budget)?;
            } else {
                self.open_round()?;
            }
        }
        Ok(())
    }

    fn add_element(&mut self, image: Image, recipe: Vec<Row>) -> Member {
        let member = Member {
            element: self.images.len(),
            leading: image[0].0,
        };
        self.entries += image.len() + recipe.len();
        self.images.push(monic(image));
        self.recipes.push(recipe);
        member
    }

    fn reset_reducer(&mut self) {
        let divisor = |member: &Member| (member.element, member.leading);
        self.reducer = Reducer::new(self.members.iter().map(divisor).collect());
    }

    fn open_round(&mut self) -> Outcome<()> {
        let degree = |pair: &Pair| pair.lcm().degree();
        let least = self.pairs.iter().map(degree).min().unwrap_or(0);
        require(least <= MOST_DEGREE)?;
        let due = self.pairs.extract_if(.., |pair| degree(pair) == least);
        self.round.waiting = due.collect();
        let waiting = &mut self.round.waiting;
        waiting.sort_by_key(|pair| std::cmp::Reverse(pair.lcm()));
        Ok(())
    }

    fn reduce_next_pair(&mut self, budget: &mut Budget) -> Outcome<()> {
        require(self.entries <= MOST_ENTRIES)?;
        let Some(pair) = self.round.waiting.last() else {
            return Ok(());
        };
        let mut recipe = pair.rows();
        let signs = [1, Prime::FIRST.negative(1)];
        let terms = recipe
            .iter()
            .zip(signs)
            .flat_map(|((element, shift), sign)| {
                let sign = Prime::FIRST.multiplier(sign);
                let term =
                    move |term: &(Monomial, u64)| (term.0.times(shift), sign.add_to(0, term.1));
                self.images[*element].iter().map(term)
            });
        let (remainder, rows) = self.reducer.reduce(terms, &self.images, budget)?;
        self.round.waiting.pop();
        if !remainder.is_empty() {
            recipe.extend(rows);
            let member = self.add_element(remainder, recipe);
            self.reducer.add_pivot(member.element, &self.images);
            self.round.found.push(member);
        }
        Ok(())
    }

    /// Clears the tails of the round's elements of one another's leading terms, and admits them.
    fn close_round(&mut self, budget: &mut Budget) -> Outcome<()> {
        self.round.found.sort_by_key(|member| member.leading);
        for position in 0..self.round.found.len() {
            self.round.found[position] = self.reduce_tail(self.round.found[position], budget)?;
        }
        let each = 40 * self.members.len() + self.pairs.len();
        budget.spend((self.round.found.len() * each) as u64)?;
        // From the greatest down, so that an element whose leading monomial divides another's
        // puts that one out of the basis.
        while let Some(member) = self.round.found.pop() {
            admit(member, &mut self.members, &mut self.pairs);
        }
        if self
            .leading_monomials()
            .any(|leading| leading.degree() == 0)
        {
            self.pairs.clear();
        }
        self.reset_reducer();
        Ok(())
    }

    fn reduce_members(&mut self, budget: &mut Budget) -> Outcome<()> {
        self.members.sort_by_key(|member| member.leading);
        self.reset_reducer();
        for position in 0..self.members.len() {
            self.members[position] = self.reduce_tail(self.members[position], budget)?;
        }
        self.reset_reducer();
        self.is_reduced = true;
        Ok(())
    }

    fn reduce_tail(&mut self, member: Member, budget: &mut Budget) -> Outcome<Member> {
        let (head, tail) = self.images[member.element].split_at(1);
        let tail = tail.iter().copied();
        let (remainder, rows) = self.reducer.reduce(tail, &self.images, budget)?;
        if rows.is_empty() {
            return Ok(member);
        }
        let image = [head, &remainder].concat();
        let recipe = [&[(member.element, Monomial::ONE)], &rows[..]].concat();
        let reduced = self.add_element(image, recipe);
        self.reducer.add_pivot(reduced.element, &self.images);
        Ok(reduced)
    }
}
