//! Looks for a sum that is zero although none of its terms is negative, and writes what follows.
//!
//! The ideal shows that the sum is zero. Then each term equals minus the others, which confines it to
//! 0. If one is never zero the box is excluded, and otherwise they are new zeros.

use super::{
    dichotomy::never_zero,
    knowledge::{Knowledge, Range},
    relations::{Relations, Setting},
    signs::{Gatherer, Signed, Signs, Source},
    steps::{Tree, after, equality, once},
    tactics::{Leeway, close},
    tangents::Tangent,
    workshop::Workshop,
};
use crate::{
    algebra::ideal::Outcome,
    arithmetic::{Real, Tight},
    decide::positive::{NormalForms, Reach, Term, by_products, by_squares},
    proof::script::Symbols,
    tuning,
};
use miranda_traces::{Fact, Identity, Node, NodeId};
use rug::Rational;

/// Which terms are tried, from the cheapest.
#[derive(Clone, Copy, PartialEq)]
pub enum Terms {
    FewProducts,
    Products,
    AnySquares,
}

/// Which signs a search takes beside the stated ones, and by how much its degree exceeds the constraints'.
#[derive(Clone, Copy)]
enum Search {
    Plain(u32),
    WithEnds(u32),
    WithTangents(u32),
}

impl Terms {
    fn searches(self) -> &'static [Search] {
        use Search::*;
        match self {
            Terms::FewProducts => &[Plain(0), WithEnds(0)],
            Terms::Products => &[
                Plain(1),
                WithTangents(1),
                WithEnds(0),
                Plain(2),
                WithEnds(1),
            ],
            Terms::AnySquares => &[Plain(0), Plain(1), WithEnds(0), Plain(2), WithEnds(2)],
        }
    }

    /// The most weights of one search, and its most work.
    fn limits(self) -> (usize, u64) {
        match self {
            Terms::FewProducts => tuning::FEW_PRODUCTS,
            Terms::Products => tuning::PRODUCTS,
            Terms::AnySquares => tuning::ANY_SQUARES,
        }
    }
}

/// A sum of nodes with positive weights, which the identities show to be zero.
pub struct Balance {
    sum: NodeId,
    terms: Vec<(Rational, NodeId)>,
    identities: Vec<Identity>,
    /// The bounds on functions without which the terms might be negative.
    tangents: Vec<Tangent>,
}

/// The weighted nodes of a sum, and the tangents that they rely on.
type Found = (Vec<(Rational, NodeId)>, Vec<Tangent>);

pub fn find(workshop: &mut Workshop, known: &Knowledge, kind: Terms) -> Outcome<Option<Balance>> {
    let (_, work) = kind.limits();
    let mut known = known.clone();
    let mut asked = [known.sides.clone(), known.taken_nonzero()].concat();
    asked.retain(|&node| workshop.is_in_sight(node));
    workshop.with_work(work * (1 + kind.searches().len() as u64), |workshop| {
        let mut relations = Relations::new(workshop, &mut known, &asked, Setting::Solutions)?;
        let Some((terms, tangents)) = search(workshop, &mut known, &mut relations, kind)? else {
            return Ok(None);
        };
        let sum = workshop.sum(0, &terms);
        let identities = relations.show_zero(workshop, sum, 1)?;
        Ok(identities.map(|identities| Balance {
            sum,
            terms,
            identities,
            tangents,
        }))
    })
}

fn search(
    workshop: &mut Workshop,
    known: &mut Knowledge,
    relations: &mut Relations,
    kind: Terms,
) -> Outcome<Option<Found>> {
    let (weights, work) = kind.limits();
    let Relations { ideal, symbols, .. } = relations;
    let forms = &mut NormalForms::new(ideal, workshop.budget)?;
    let gatherer = Gatherer {
        workshop,
        known,
        symbols,
        forms,
    };
    let signs = gatherer.gather()?;
    let unknowns = Vec::from_iter(signs.symbols.iter().copied());
    for &search in kind.searches() {
        let Some(chosen) = choose(&signs, kind, search) else {
            continue;
        };
        let (Search::Plain(more) | Search::WithEnds(more) | Search::WithTangents(more)) = search;
        let degree = signs.degree.max(2) + more;
        let reach = Reach { degree, weights };
        let list = Vec::from_iter(chosen.iter().map(|signed| signed.sign.clone()));
        let terms = workshop.with_work(work, |workshop| match kind {
            Terms::FewProducts | Terms::Products => {
                by_products(&list, forms, reach, workshop.budget)
            }
            Terms::AnySquares => by_squares(&list, &unknowns, forms, reach, workshop.budget),
        })?;
        if let Some(terms) = terms {
            return Ok(Some(as_nodes(workshop, terms, &chosen, symbols)));
        }
    }
    Ok(None)
}

/// The signs for a search. `None` if it would only repeat another.
fn choose(signs: &Signs, kind: Terms, search: Search) -> Option<Vec<&Signed>> {
    let is_special = |signed: &Signed| {
        matches!(
            (signed.source, search),
            (Source::End, Search::WithEnds(_)) | (Source::Tangent(_), Search::WithTangents(_))
        )
    };
    let is_plain = |signed: &Signed| match signed.source {
        Source::Stated => true,
        Source::Square => kind != Terms::AnySquares || signed.sign.is_strict,
        Source::End | Source::Tangent(_) => false,
    };
    let is_new = matches!(search, Search::Plain(_)) || signs.all.iter().any(is_special);
    let chosen = signs
        .all
        .iter()
        .filter(|signed| is_plain(signed) || is_special(signed));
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
    ) -> Outcome<Option<Tree>> {
        if let Some(tangent) = self.tangents.pop() {
            let Some((dichotomy, failing)) = tangent.prove(workshop, &known)? else {
                return Ok(None);
            };
            known.narrow(tangent.node, &Range::at_least(Tight::zero()));
            let rest = self.conclude(workshop, known, leeway)?;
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
