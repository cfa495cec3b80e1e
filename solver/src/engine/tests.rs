//! Specialists in the default search. The checker has the last word on what they write.

use super::{
    assignment::Assignment,
    budget::{Budget, Clock},
    cluster::Cluster,
    runner::Runner,
    schedule::prove_by_default,
    specialist::{Prospect, Situation, Specialist},
    walk::{PieceLimits, Searched},
};
use crate::{
    Options, Problem,
    algebra::formulation::Formulation,
    arithmetic::Work,
    proof::{
        census::Outcome,
        ledger::{Ledger, plain_header},
        piece::OpenRegion,
        verdict::verify,
    },
};
use miranda_traces::{Lemma, Node, Ratio};
use std::collections::BTreeMap;

/// The checker's verdict on a search of [-3, 3] with one specialist.
fn verdict(equation: &str, specialist: impl Specialist) -> Outcome {
    let problem = Problem::builder().constraint(equation).variable("[-3, 3]");
    let header = plain_header(problem.build().unwrap().statement);
    let options = Options {
        threads: 1,
        max_precision: 128,
        ..Options::default()
    };
    let assignment = Assignment::new(&header, &options, &Clock::start(&options));
    let mut certificate = Vec::new();
    let mut ledger = Ledger::new(&mut certificate, &header).unwrap();
    let open = vec![OpenRegion::whole(0)];
    let budget = &mut Budget::unlimited();
    prove_by_default(
        &assignment,
        open,
        vec![Box::new(specialist)],
        budget,
        &mut ledger,
    )
    .unwrap();
    ledger.close().unwrap();
    verify(&certificate).unwrap()
}

/// Searches what it is offered with more bits than the options allow.
struct Precise<'a> {
    takes: fn(Prospect) -> bool,
    offers: &'a mut Vec<Prospect>,
}

impl Specialist for Precise<'_> {
    fn settle(
        &mut self,
        at: &mut Situation,
        cluster: &Cluster,
        prospect: Prospect,
    ) -> BTreeMap<usize, Searched> {
        self.offers.push(prospect);
        let mut runner = Runner::new(at.assignment);
        let limits = PieceLimits {
            zoom: 1000,
            work: 1 << 30,
        };
        let search = |open: &OpenRegion| {
            runner.run(
                at.formulation,
                &OpenRegion {
                    bits: 512,
                    ..open.clone()
                },
                limits,
            )
        };
        let taken = cluster.regions.iter().filter(|_| (self.takes)(prospect));
        taken.map(search).enumerate().collect()
    }
}

#[test]
fn a_specialist_settles_what_the_search_cannot() {
    // It has no root, but 128 bits cannot tell that from the double one.
    let equation = "cos(x - 1) = 1 + 1e-60";
    let mut offers = Vec::new();
    let alone = verdict(
        equation,
        Precise {
            takes: |_| false,
            offers: &mut offers,
        },
    );
    assert_eq!(alone.census.undecided.len(), 1);
    assert_eq!(
        offers[..2],
        [Prospect::Start, Prospect::Follow { zoom: 20 }]
    );
    assert_eq!(offers.last(), Some(&Prospect::GiveUp));

    let moments: [fn(Prospect) -> bool; 3] = [
        |prospect| prospect == Prospect::Start,
        |prospect| matches!(prospect, Prospect::Follow { .. }),
        |prospect| prospect == Prospect::GiveUp,
    ];
    for takes in moments {
        let helped = verdict(
            equation,
            Precise {
                takes,
                offers: &mut offers,
            },
        );
        assert!(helped.census.undecided.is_empty() && helped.census.roots.is_empty());
    }
}

/// Waits for its turn, and then adds twice the equation as a lemma.
struct Algebraist {
    turn: Work,
}

impl Specialist for Algebraist {
    fn reformulate(&mut self, at: &mut Situation) -> Option<Formulation> {
        if at.budget.spent() <= self.turn {
            return None;
        }
        self.turn = Work::MAX;
        let statement = at.assignment.statement();
        let equation = statement.equations()[0];
        let first = statement.nodes.len() + at.formulation.nodes.len();
        let nodes = vec![
            Node::Sum(Ratio(2.into()), Vec::new()),
            Node::Product(first, equation),
        ];
        let lemma = Lemma {
            node: first + 1,
            products: vec![(first, equation)],
        };
        Some(at.formulation.with_lemmas(nodes, vec![lemma]))
    }

    fn next_turn(&self) -> Work {
        self.turn
    }
}

#[test]
fn lemmas_join_a_search_that_is_under_way() {
    let equation = "x^3 - 3*x + 2 = 0";
    let without = verdict(equation, Algebraist { turn: Work::MAX });
    let with = verdict(equation, Algebraist { turn: 0 });
    assert_ne!(with.digest, without.digest);
    assert_eq!(with.census.roots.len(), 1);
    assert_eq!(with.census.undecided.len(), 1);
}
