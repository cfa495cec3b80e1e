//! Looks for a sum that is zero although none of its terms is negative, and writes what follows.
//!
//! The ideal shows that the sum is zero. Then each term equals minus the others, which confines it to
//! 0. If one is never zero the box is excluded, and otherwise they are new zeros.

use super::{
    dichotomy::{Dichotomy, never_zero},
    knowledge::{Knowledge, Range},
    leeway::{Close, Leeway},
    relations::{Relations, Setting},
    signs::{Gatherer, Signed, Signs, Source},
    steps::{Tree, after, equality, once},
    tangents::Tangent,
    workshop::Workshop,
};
use crate::{
    algebra::ideal::{Halt, Outcome, require},
    arithmetic::{Real, Tight},
    decide::positive::{NormalForms, Reach, Term, by_products, by_squares},
    proof::script::Symbols,
    tuning,
};
use miranda_traces::{Fact, Identity, Node, NodeId};
use rug::Rational;

/// Which searches are made, from the cheapest.
#[derive(Clone, Copy, PartialEq)]
pub enum Stage {
    Glance,
    Usual,
    /// Only where no function has a series that could do better.
    Long,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Method {
    FewProducts,
    Products,
    AnySquares,
}

/// Which signs a search takes beside the stated ones.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Extra {
    Nothing,
    Ends,
    /// Those up to this degree.
    Tangents(usize),
}

/// The number is by how much its degree exceeds that of the constraints.
type Search = (Method, Extra, u32);

impl Stage {
    fn searches(self) -> &'static [Search] {
        use {Extra::*, Method::*};
        match self {
            Stage::Glance => &[(FewProducts, Nothing, 0), (FewProducts, Ends, 0)],
            Stage::Usual => &[
                (FewProducts, Tangents(1), 0),
                (Products, Tangents(tuning::TANGENT_DEGREE), 1),
                (AnySquares, Nothing, 0),
                (AnySquares, Nothing, 1),
                (Products, Nothing, 1),
                (Products, Ends, 0),
            ],
            Stage::Long => &[
                (AnySquares, Ends, 0),
                (AnySquares, Nothing, 2),
                (Products, Nothing, 2),
                (Products, Ends, 1),
            ],
        }
    }
}

impl Method {
    /// The most weights of one search, and its most work.
    fn limits(self) -> (usize, u64) {
        match self {
            Method::FewProducts => tuning::FEW_PRODUCTS,
            Method::Products => tuning::PRODUCTS,
            Method::AnySquares => tuning::ANY_SQUARES,
        }
    }
}

/// A sum of nodes with positive weights, which the identities show to be zero.
pub struct Balance {
    sum: NodeId,
    terms: Vec<(Rational, NodeId)>,
    identities: Vec<Identity>,
    /// The bounds on functions without which the terms might be negative, each with the tree for where it fails.
    lemmas: Vec<(Dichotomy, Tree)>,
}

/// The weighted nodes of a sum, and the tangents that they rely on.
type Found = (Vec<(Rational, NodeId)>, Vec<Tangent>);

pub fn find(workshop: &mut Workshop, known: &Knowledge, stage: Stage) -> Outcome<Option<Balance>> {
    let mut known = known.clone();
    let mut asked = [known.sides.clone(), known.taken_nonzero()].concat();
    asked.retain(|&node| workshop.is_in_sight(node));
    let most = match stage {
        Stage::Glance => tuning::BALANCE_GLANCE_WORK,
        // The later tactics must get their turn.
        Stage::Usual | Stage::Long => (workshop.budget.limit() - workshop.budget.spent()) / 2,
    };
    let end = workshop.budget.spent() + most;
    let found = workshop.with_work(most, |workshop| {
        let mut relations = Relations::new(workshop, &mut known, &asked, Setting::Solutions)?;
        let Some((terms, tangents)) = search(workshop, &mut known, &mut relations, stage)? else {
            return Ok(None);
        };
        let mut lemmas = Vec::new();
        for tangent in tangents {
            lemmas.push(tangent.prove(workshop, &known)?.ok_or(Halt::Beyond)?);
        }
        let sum = workshop.sum(0, &terms);
        let identities = relations.show_zero(workshop, sum, 1)?;
        Ok(identities.map(|identities| Balance {
            sum,
            terms,
            identities,
            lemmas,
        }))
    })?;
    workshop.was_hurried |= stage != Stage::Glance && workshop.budget.spent() > end;
    Ok(found)
}

fn search(
    workshop: &mut Workshop,
    known: &mut Knowledge,
    relations: &mut Relations,
    stage: Stage,
) -> Outcome<Option<Found>> {
    let Relations { ideal, symbols, .. } = relations;
    let ready = workshop.with_algebra(|workshop| Ok(Some(ideal.basis(workshop.budget)?)))?;
    require(ready.is_some())?;
    let forms = &mut NormalForms::new(ideal, workshop.budget)?;
    let gatherer = Gatherer {
        workshop,
        known,
        symbols,
        forms,
    };
    let signs = gatherer.gather(stage != Stage::Glance)?;
    let is_tangent = |signed: &Signed| matches!(signed.source, Source::Tangent(_));
    let has_series = signs.all.iter().any(is_tangent);
    require(stage != Stage::Long || !has_series)?;

    let squared = Vec::from_iter(signs.symbols.iter().copied());
    for &(method, extra, more) in stage.searches() {
        let Some(chosen) = choose(&signs, method, extra) else {
            continue;
        };
        let (weights, mut work) = method.limits();
        if has_series {
            work = work.min(tuning::WORK_BEFORE_SERIES);
        }
        let degree = signs.degree.max(2) + more;
        let reach = Reach { degree, weights };
        let list = Vec::from_iter(chosen.iter().map(|signed| signed.sign.clone()));
        let before = workshop.budget.spent();
        let terms = workshop.with_work(work, |workshop| match method {
            Method::FewProducts | Method::Products => {
                by_products(&list, forms, reach, workshop.budget)
            }
            Method::AnySquares => by_squares(&list, &squared, forms, reach, workshop.budget),
        })?;
        log::trace!(
            "{method:?} of {} signs ({extra:?}) up to degree {degree} give {} terms after {} units of work",
            list.len(),
            terms.as_ref().map_or(0, Vec::len),
            workshop.budget.spent() - before
        );
        if let Some(terms) = terms {
            return Ok(Some(as_nodes(workshop, terms, &chosen, symbols)));
        }
    }
    Ok(None)
}

/// The signs for a search. `None` if it would only repeat another.
fn choose(signs: &Signs, method: Method, extra: Extra) -> Option<Vec<&Signed>> {
    let is_extra = |signed: &Signed| match (signed.source, extra) {
        (Source::End, Extra::Ends) => true,
        (Source::Tangent(tangent), Extra::Tangents(degree)) => tangent.degree <= degree,
        _ => false,
    };
    let is_plain = |signed: &Signed| match signed.source {
        Source::Stated => true,
        Source::Square => method != Method::AnySquares || signed.sign.is_strict,
        Source::End | Source::Tangent(_) => false,
    };
    let is_new = extra == Extra::Nothing || signs.all.iter().any(is_extra);
    let chosen = signs
        .all
        .iter()
        .filter(|signed| is_plain(signed) || is_extra(signed));
    is_new.then(|| chosen.collect())
}

fn as_nodes(
    workshop: &mut Workshop,
    terms: Vec<Term>,
    signs: &[&Signed],
    symbols: &Symbols,
) -> Found {
    let (mut nodes, mut tangents) = (Vec::new(), Vec::<Tangent>::new());
    for term in terms {
        let (mut weight, mut factors) = (term.weight, Vec::new());
        for signed in term.factors.into_iter().map(|position| signs[position]) {
            weight /= &signed.scale;
            factors.push(signed.node);
            if let Source::Tangent(tangent) = signed.source
                && tangents.iter().all(|earlier| earlier.node != tangent.node)
            {
                tangents.push(tangent);
            }
        }
        if let Some(root) = term.root {
            let root = workshop.pool.polynomial(&root, symbols);
            factors.push(workshop.power(root, 2));
        }
        let pool = &mut workshop.pool;
        let product = factors
            .into_iter()
            .reduce(|u, v| pool.node(Node::Product(u, v)));
        nodes.push((weight, product.unwrap_or_else(|| pool.constant(1))));
    }
    (nodes, tangents)
}

impl Balance {
    /// The tree for the box. Without `leeway` it ends with this step, or there is none.
    pub fn conclude(
        mut self,
        workshop: &mut Workshop,
        mut known: Knowledge,
        leeway: Option<Leeway>,
        close: Close,
    ) -> Outcome<Option<Tree>> {
        if let Some((dichotomy, failing)) = self.lemmas.pop() {
            known.narrow(dichotomy.node, &Range::at_least(Tight::zero()));
            let rest = self.conclude(workshop, known, leeway, close)?;
            return Ok(rest.map(|rest| dichotomy.join(workshop, failing, rest)));
        }
        let mut identities = std::mem::take(&mut self.identities);
        let is_strict = |term: &(_, NodeId)| known.is_never_zero(&workshop.pool, term.1);
        if let Some(strict) = self.terms.iter().position(is_strict) {
            identities.push(self.solved_for(workshop, strict));
            return Ok(Some(after(identities, never_zero(self.terms[strict].1))));
        }
        let Some(leeway) = leeway else {
            return Ok(None);
        };
        for (position, &(_, node)) in self.terms.iter().enumerate() {
            identities.push(self.solved_for(workshop, position));
            // Its value is 0 by now, and this makes its bound so.
            identities.push(Identity {
                equals: None,
                multiples: vec![once(Fact::Zero(node))],
                ..equality(node, node)
            });
            known.pin(node);
        }
        Ok(close(workshop, known, leeway)?.map(|tree| after(identities, tree)))
    }

    /// The identity that one term is minus the others.
    fn solved_for(&self, workshop: &mut Workshop, position: usize) -> Identity {
        let mut others = self.terms.clone();
        let (weight, node) = others.remove(position);
        others
            .iter_mut()
            .for_each(|other| other.0 /= -weight.clone());
        Identity {
            factor: Some(workshop.pool.constant(weight)),
            multiples: vec![once(Fact::Zero(self.sum))],
            ..equality(node, workshop.sum(0, &others))
        }
    }
}
