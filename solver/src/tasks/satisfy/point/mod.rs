//! The search for a point of a conjunction. Nothing here is trusted, or needs to be.
//!
//! | file | its part |
//! |---|---|
//! | `terrain` | the conditions that a solution must meet, and their signs at a point |
//! | `descent`, `projection` | Newton's method for equations and inequalities, in doubles |
//! | `snap` | from its result to a point of short fractions |
//! | `line`, `roots` | exact search along one unknown, for what is too thin for doubles |

mod descent;
mod line;
mod projection;
mod roots;
mod snap;
mod terrain;

pub use terrain::Terrain;

use super::signs::{Literals, Signs};
use crate::{
    algebra::ideal::{Budget, Outcome, Univariate},
    arithmetic::Interval,
    expression::tape::Expression,
    tuning,
};
use miranda_traces::NodeId;
use rug::Rational;
use snap::simplest_within;

/// A point, some of whose coordinates may be known only as the zero of some nodes.
#[derive(Clone, Debug)]
pub struct Candidate {
    /// Exact, except for the unknowns that are `solved` or `angles`.
    pub at: Vec<Rational>,
    /// Unknowns, each with a node that is zero at the point.
    solved: Vec<(NodeId, NodeId)>,
    /// Of those unknowns, the ones at which that zero may be multiple, each with a polynomial of which
    /// it is a simple root.
    simpler: Vec<(NodeId, Univariate)>,
    /// Unknowns that are these multiples of π.
    angles: Vec<(NodeId, Rational)>,
    /// Whether each condition was seen to hold, and not just to be near to holding.
    pub is_sure: bool,
}

/// A node and the signs that it must have.
struct Condition {
    expression: Expression,
    wanted: Signs,
}

/// Seeks points for one group of unknowns.
pub struct Seeker<'a> {
    terrain: &'a Terrain,
    /// In order.
    unknowns: Vec<NodeId>,
    conditions: Vec<Condition>,
    /// The last point of this try that no condition was seen to fail at.
    doubtful: Option<Candidate>,
}

impl Candidate {
    fn rational(at: Vec<Rational>) -> Candidate {
        Candidate {
            at,
            solved: Vec::new(),
            simpler: Vec::new(),
            angles: Vec::new(),
            is_sure: false,
        }
    }

    /// Takes these unknowns from another point.
    pub fn adopt(&mut self, other: &Candidate, unknowns: &[NodeId]) {
        for &unknown in unknowns {
            self.at[unknown].clone_from(&other.at[unknown]);
        }
        self.solved.extend(&other.solved);
        self.simpler.extend_from_slice(&other.simpler);
        self.angles.extend_from_slice(&other.angles);
        self.is_sure &= other.is_sure;
    }
}

impl<'a> Seeker<'a> {
    pub fn new(terrain: &'a Terrain, literals: &Literals, unknowns: &[NodeId]) -> Self {
        let is_ours = |id: &u32| unknowns.binary_search(&(*id as usize)).is_ok();
        let mut conditions = terrain.conditions(literals);
        conditions.retain(|condition| condition.expression.variables.iter().all(is_ours));
        Seeker {
            terrain,
            unknowns: unknowns.to_vec(),
            conditions,
            doubtful: None,
        }
    }

    /// One try, from a point of the box that the `start` number picks. The result need not lie in it.
    pub fn seek(
        &mut self,
        cuboid: &[Interval<f64>],
        start: usize,
        budget: &mut Budget,
    ) -> Outcome<Option<Candidate>> {
        // People read these points, so the simplest is tried first.
        let simplest = cuboid.iter().map(|side| simplest_within(side.lo, side.hi));
        let simplest = Candidate::rational(simplest.collect());
        if let Some(point) = self.accept(simplest.clone(), budget)? {
            return Ok(Some(point));
        }
        let mut point = Vec::from_iter(cuboid.iter().enumerate().map(|(id, side)| {
            let position = scattered(start * cuboid.len() + id);
            place_in(side, position)
        }));
        let is_near = self.descend(&mut point, cuboid, budget)?;
        // A later search along lines must not be kept from its turn by points that come to nothing.
        let (round, turn) = (
            start / tuning::STARTS_PER_LINE_SEARCH,
            start % tuning::STARTS_PER_LINE_SEARCH,
        );
        let is_left_to_lines = round > 0 && turn == 0;
        if is_near
            && !is_left_to_lines
            && let Some(point) = self.snap(&point, cuboid, budget)?
        {
            return Ok(Some(point));
        }
        if let Some(point) = self.on_angles(&point, cuboid)
            && let Some(point) = self.accept(point, budget)?
        {
            return Ok(Some(point));
        }
        // Exact search is far dearer than descent, so it takes every few tries, and two kinds of start.
        let from = match turn {
            0 => Some(self.rounded(&point, cuboid, tuning::LINE_START_TOLERANCE)),
            1 => Some(simplest),
            _ => None,
        };
        if let Some(from) = from
            && let Some(point) = self.search_lines(from, budget)?
        {
            return Ok(Some(point));
        }
        Ok(self.doubtful.take())
    }

    /// The point, if it surely meets all conditions.
    fn accept(&mut self, mut point: Candidate, budget: &mut Budget) -> Outcome<Option<Candidate>> {
        let (is_ruled_out, work) = self.terrain.rules_out(&point, &self.conditions);
        budget.spend(work)?;
        if is_ruled_out {
            return Ok(None);
        }
        let truths = self.truths(&point, budget)?;
        point.is_sure = truths.iter().all(|&truth| truth == Some(true));
        if point.is_sure {
            return Ok(Some(point));
        }
        if !truths.contains(&Some(false)) {
            self.doubtful.get_or_insert(point);
        }
        Ok(None)
    }

    /// Whether each condition holds at the point, as far as that can be seen.
    fn truths(&self, point: &Candidate, budget: &mut Budget) -> Outcome<Vec<Option<bool>>> {
        let node = |condition: &Condition| condition.expression.node;
        let nodes = Vec::from_iter(self.conditions.iter().map(node));
        let (signs, work) = self.terrain.signs(point, &nodes);
        budget.spend(work)?;
        let truth = |condition: &Condition| signs.of(node(condition)).satisfy(condition.wanted);
        Ok(self.conditions.iter().map(truth).collect())
    }
}

/// A number between 0 and 1 that looks random, and is the same in every run.
fn scattered(number: usize) -> f64 {
    // 2^64 over the golden ratio. Its multiples spread evenly, and the shift breaks up their lattice.
    const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
    let bits = (number as u64 + 1).wrapping_mul(GOLDEN);
    let bits = (bits ^ (bits >> 29)).wrapping_mul(GOLDEN);
    ((bits >> 32) as f64 + 0.5) / 2f64.powi(32)
}

/// The number at a `position` from 0 to 1 in a range. In a vast one it is of moderate size.
fn place_in(side: &Interval<f64>, position: f64) -> f64 {
    let nearest = side.nearest(&0.0);
    let reach = tuning::START_REACH * (1.0 + nearest.abs());
    let near = side.clamp(&Interval::new(nearest - reach, nearest + reach));
    near.lo + position * near.width()
}
