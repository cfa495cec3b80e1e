//! For each condition of each rule, a certificate with valid digests that breaks only that
//! condition, beside the honest one from which it differs.

mod branch;
mod census;
mod claim;
mod coordinates;
mod covering;
mod extremum;
mod file;
mod functions;
mod identity;
mod isolate;
mod laws;
mod linear;
mod patch;
mod place;
mod reasons;
mod root;
mod series;
mod sets;
mod statement;
mod tree;
mod versions;

use crate::builder::*;
use miranda_check::{Error, Report};
use miranda_traces::{Reason::*, *};
use std::hash::{DefaultHasher, Hash, Hasher};

/// Gives the frames to the fuzzer, if it has asked for seeds.
fn offer_as_seed(bodies: &[Vec<u8>]) {
    if let Some(folder) = std::env::var_os("MIRANDA_FUZZ_SEEDS") {
        let (seed, mut name) = (bodies.join(&b"\xffFRAME"[..]), DefaultHasher::new());
        seed.hash(&mut name);
        std::fs::write(
            std::path::Path::new(&folder).join(name.finish().to_string()),
            seed,
        )
        .unwrap();
    }
}

/// The verdicts in words and in MPFR numbers.
fn verdicts(certificate: &Certificate) -> [Result<Report, Error>; 2] {
    offer_as_seed(&certificate.bodies());
    let fine = certificate.with(|c| c.pieces.iter_mut().for_each(|piece| piece.0.precision = 64));
    [certificate.check(), fine.check()]
}

impl Certificate {
    #[track_caller]
    fn accepted(&self) -> Report {
        let [coarse, fine] = verdicts(self);
        fine.unwrap();
        coarse.unwrap()
    }

    /// This certificate is accepted, and after the change it is rejected by name.
    #[track_caller]
    fn forge(&self, (rule, condition): (&str, &str), change: impl FnOnce(&mut Self)) {
        self.accepted();
        for verdict in verdicts(&self.with(change)) {
            let error = verdict.expect_err("the forgery is accepted");
            assert_eq!(
                (error.rule(), error.condition()),
                (Some(rule), Some(condition)),
                "{error}"
            );
        }
    }

    /// The identity at this position of the first piece.
    fn identity(&mut self, position: usize) -> &mut Identity {
        match &mut self.steps()[position] {
            Step::Identity(step) => step,
            other => panic!("{other:?} is no identity"),
        }
    }

    fn isolation(&mut self, position: usize) -> &mut Isolation {
        match &mut self.steps()[position] {
            Step::Isolate(step) => step,
            other => panic!("{other:?} is no root step on other nodes"),
        }
    }

    /// Gives a variable another range. Its ends must be finite, now as before.
    fn set_range(&mut self, variable: usize, lower: f64, upper: f64) {
        let ends = self.statement().variables[variable].clone();
        self.statement().nodes[ends.lower.unwrap()] = sum(lower, &[]);
        self.statement().nodes[ends.upper.unwrap()] = sum(upper, &[]);
    }

    fn inequality(&mut self, node: Node, strict: bool) {
        self.statement().nodes.push(node);
        let node = self.statement().nodes.len() - 1;
        if let Goal::Roots { inequalities, .. } = &mut self.statement().goal {
            inequalities.push(Inequality { node, strict });
        }
    }
}

const NOT_EXCLUDED: (&str, &str) = ("exclude", "its enclosure lies in its evidence");
const MISPLACED: (&str, &str) = ("place", "the root lies where it is placed");
const NOT_EQUAL: (&str, &str) = ("identity", "the polynomials are equal");
const NOT_CUT: (&str, &str) = ("cut", "its enclosure misses zero on each slab");

fn bisect(cell: usize, variable: NodeId, value: f64) -> Bisection {
    Bisection {
        cell,
        variable,
        at: at(value),
    }
}

/// x = y for each parameter y in [1, 2], in two cells.
fn two_cells() -> Certificate {
    let steps = |lo, hi| {
        [
            root(&[(lo, hi)], &[(0.0, 4.0)], &[&[(2, 1.0)]]),
            Step::Covered(0),
        ]
    };
    let nodes = [sum(0.0, &[(1.0, 0), (-1.0, 1)])];
    Certificate::new(
        &[(0.0, 4.0), (1.0, 2.0)],
        &nodes,
        &[2],
        &steps(0.875, 1.625),
    )
    .with(|c| {
        c.header.cells = vec![bisect(0, 1, 1.5)];
        c.add_piece(1, &[], &steps(1.375, 2.125));
        c.listing = vec![0, 1];
    })
}
