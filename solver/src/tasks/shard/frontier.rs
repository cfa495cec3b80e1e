//! Divides open regions, the largest first, into many of like size.
//!
//! The ordinary search goes depth first, so what it leaves open ranges from half of the problem down
//! to a single box. Here it is given the largest regions, and just enough work for one box in each.

use super::file::{Identity, key};
use crate::{
    Error,
    engine::{goal::Goal, schedule, undecided::whole_box},
    proof::{
        earlier::{Earlier, Open},
        ledger::Ledger,
        piece::Task,
    },
};
use miranda_traces::Cause;
use rug::Float;
use std::{
    collections::{BTreeMap, HashSet},
    io::Write,
};

/// Regions that are searched at once. The schedule starts that many before it counts their work.
const BATCH: usize = 64;

/// Searches about so many `boxes`, and returns the regions that are then open, the largest first.
pub fn widen<W: Write>(
    mut goal: Goal,
    open: Vec<Open>,
    boxes: usize,
    threads: usize,
    ledger: &mut Ledger<W>,
) -> Result<Vec<Task>, Error> {
    goal.most_work = 0;
    let mut frontier = Frontier::default();
    frontier.extend(&goal, open);
    let mut searched = 0;
    while searched < boxes && !frontier.divisible.is_empty() && !goal.is_stopped() {
        let batch = frontier.take_largest();
        searched += batch.len();
        let (mut proof, mut watch) = (Vec::new(), |_| {});
        let mut scratch = Ledger::new(&mut proof, goal.header, &mut watch)?;
        let regions = batch.into_iter().map(|task| (task.case, task.region));
        schedule::prove(&goal, regions.collect(), threads, &mut scratch)?;
        scratch.close()?;
        let earlier = Earlier::open(&proof[..])?;
        let open = earlier.copy_except(ledger, |cause| cause == Cause::Budget)?;
        frontier.extend(&goal, open);
    }
    let divisible = frontier.divisible.into_values().rev();
    Ok(divisible.chain(frontier.stuck).collect())
}

#[derive(Default)]
struct Frontier {
    /// By size, and then by arrival.
    divisible: BTreeMap<(i64, usize), Task>,
    arrivals: usize,
    searched: HashSet<Identity>,
    /// Regions that have come back as they were: they need more bits, or a later round.
    stuck: Vec<Task>,
}

impl Frontier {
    fn extend(&mut self, goal: &Goal, open: Vec<Open>) {
        for Open { case, region } in open {
            let task = Task::new(case, region, 128);
            self.arrivals += 1;
            if self.searched.contains(&key(case, &task.region)) {
                self.stuck.push(task);
            } else {
                let rank = (log_volume(goal, &task), self.arrivals);
                self.divisible.insert(rank, task);
            }
        }
    }

    fn take_largest(&mut self) -> Vec<Task> {
        let count = self.divisible.len().div_ceil(2).min(BATCH);
        let largest = std::iter::from_fn(|| self.divisible.pop_last()).take(count);
        let batch: Vec<_> = largest.map(|entry| entry.1).collect();
        let keys = batch.iter().map(|task| key(task.case, &task.region));
        self.searched.extend(keys);
        batch
    }
}

/// In sixteenths of a bit. MPFR's logarithm, unlike the platform's, is the same on every machine.
fn log_volume(goal: &Goal, task: &Task) -> i64 {
    let sides = whole_box(goal, task).into_iter();
    let widths = sides.map(|side| Float::with_val(32, &side.hi - &side.lo));
    // A side that is a point or a tail must not outweigh all others.
    let bits = widths.map(|width| width.log2().to_f64().clamp(-64.0, 64.0));
    bits.map(|bits| (16.0 * bits) as i64).sum()
}
