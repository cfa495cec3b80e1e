//! Estimates how much splitting each unknown would help.
//!
//! Most of an unknown's score is its share of the blame for the rows' linearisation errors. The
//! rest is its share of the rows' variation (the relative smear of Trombettoni, Araya, Neveu and
//! Chabert), which also speaks where there is no linear enclosure.

use crate::{
    arithmetic::Real,
    contract::{relax::Relaxer, state::State, system::System},
    expression::{operation::Op, tape::Instruction},
    tuning,
};
use miranda_traces::Function;

/// What a unit of a node's spread costs, and what a unit of error in it does.
#[derive(Clone)]
struct Charge<R> {
    smear: R,
    blame: R,
    error: R,
}

pub struct Influence<R> {
    /// How much each node can vary over the box, and how steep it is in each operand.
    spreads: Vec<R>,
    steepness: Vec<[R; 2]>,
    charges: Vec<Charge<R>>,
    pub scores: Vec<f64>,
}

impl<R: Real> Charge<R> {
    fn zero() -> Self {
        Charge {
            smear: R::zero(),
            blame: R::zero(),
            error: R::zero(),
        }
    }

    #[inline(always)]
    fn take_from(&mut self, user: &Self, steepness: &R, slope: &R) {
        self.smear = self.smear.add(&user.smear.mul(steepness));
        self.blame = self.blame.add(&user.blame.mul(steepness));
        self.error = self.error.add(&user.error.mul(slope));
    }
}

impl<R: Real> Influence<R> {
    pub fn new(system: &System<R>) -> Self {
        let count = system.tape.code.len();
        Influence {
            spreads: vec![R::zero(); count],
            steepness: vec![[R::zero(), R::zero()]; count],
            charges: vec![Charge::zero(); count],
            scores: vec![0.0; system.tape.unknowns],
        }
    }

    /// The values below the rows are fresh, and the enclosures are of this box or nearly so.
    pub fn estimate(&mut self, system: &System<R>, state: &State<R>, relaxer: &Relaxer<R>) {
        self.spread(system, state);
        self.charge(system, relaxer);
        let unknowns = 0..system.tape.unknowns;
        let smear = |id: usize| self.charges[id].smear.mul(&self.spreads[id]).to_f64();
        let blame = |id: usize| self.charges[id].blame.mul(&self.spreads[id]);
        let all_smear: f64 = unknowns.clone().map(smear).sum();
        let all_blame = unknowns
            .clone()
            .fold(R::zero(), |sum, id| sum.add(&blame(id)));
        let enclosed = relaxer.rows.iter().all(|row| row.is_finite());
        let or_nothing = |share: f64| if share.is_finite() { share } else { 0.0 };
        for id in unknowns {
            let blamed = if enclosed {
                blame(id).div(&all_blame).to_f64()
            } else {
                0.0
            };
            // The last term keeps an unknown from starving where the slopes say nothing.
            let relative = self.spreads[id].div(&state.value[id].magnitude().add(&system.unit[id]));
            self.scores[id] = tuning::BLAME_SCORE * or_nothing(blamed)
                + or_nothing(smear(id) / all_smear)
                + tuning::WIDTH_SCORE * relative.to_f64();
        }
    }

    fn spread(&mut self, system: &System<R>, state: &State<R>) {
        let tape = &system.tape;
        // Products of a few numbers below this stay finite.
        let cap = R::two_to(R::huge().exponent() / 4);
        for id in 0..tape.variables {
            let width = state.value[id].width();
            self.spreads[id] = if id < tape.unknowns && width.is_finite() {
                width
            } else {
                R::zero()
            };
            self.charges[id] = Charge::zero();
        }
        for &id in &system.below_rows {
            let (id, instruction) = (id as usize, &tape.code[id as usize]);
            self.charges[id] = Charge::zero();
            if instruction.op == Op::Sum {
                let add =
                    |sum: R, (u, by): &(u32, R)| sum.add(&by.abs().mul(&self.spreads[*u as usize]));
                self.spreads[id] = tape.terms_of(instruction).iter().fold(R::zero(), add);
                continue;
            }
            let operands = [instruction.first as usize, instruction.last as usize];
            let (mut steepness, mut spread) = (steepness(instruction, id, state), R::zero());
            for (steepness, operand) in steepness.iter_mut().zip(operands) {
                // At a pole or an edge the slope is infinite, and would claim every split.
                if !steepness.is_finite() || *steepness > cap {
                    let value = &state.value[id];
                    let variation = if value.width() < cap {
                        value.width()
                    } else {
                        value.abs().lo.least(&cap).add(&R::of(1.0))
                    };
                    *steepness = variation.div(&self.spreads[operand].add(&R::of(1.0).div(&cap)));
                }
                spread = spread.add(&steepness.mul(&self.spreads[operand]));
            }
            (self.spreads[id], self.steepness[id]) = (spread.least(&R::huge()), steepness);
        }
    }

    /// Hands the rows' charges down to the variables.
    fn charge(&mut self, system: &System<R>, relaxer: &Relaxer<R>) {
        for (row, &number) in relaxer.rows.iter().zip(&system.rows) {
            let node = system.constraints[number].node;
            if self.spreads[node] > R::tiny() {
                let relative = R::of(1.0).div(&self.spreads[node]);
                // A row that is already nearly linear has little to gain from a split.
                let curvature = (2.0 * row.total_error().mul(&relative).to_f64()).min(1.0);
                (self.charges[node].smear, self.charges[node].error) =
                    (relative.times(curvature.sqrt()), relative);
            }
        }
        for &id in system.below_rows.iter().rev() {
            let (id, instruction) = (id as usize, &system.tape.code[id as usize]);
            let charge = self.charges[id].clone();
            if instruction.op == Op::Sum {
                for (u, by) in system.tape.terms_of(instruction) {
                    self.charges[*u as usize].take_from(&charge, &by.abs(), &by.abs());
                }
                continue;
            }
            // A node's error is about proportional to the spread of each operand.
            let relaxation = &relaxer.nodes[id];
            let own = charge.error.mul(&relaxation.error);
            for (side, u) in [instruction.first as usize, instruction.last as usize]
                .into_iter()
                .enumerate()
            {
                self.charges[u].take_from(
                    &charge,
                    &self.steepness[id][side],
                    &relaxation.slopes[side].abs(),
                );
                if self.spreads[u] > R::tiny() {
                    self.charges[u].blame = self.charges[u].blame.add(&own.div(&self.spreads[u]));
                }
            }
        }
    }
}

/// The greatest slopes of an operation, from its value where that saves calling a function.
#[inline(always)]
fn steepness<R: Real>(instruction: &Instruction, id: usize, state: &State<R>) -> [R; 2] {
    let (u, v) = (
        &state.value[instruction.first as usize],
        &state.value[instruction.last as usize],
    );
    match instruction.op {
        Op::Product => [v.magnitude(), u.magnitude()],
        Op::Unary(Function::Exp) => [state.value[id].hi.clone(), R::zero()],
        Op::Unary(Function::Sin | Function::Cos) => {
            let least = state.value[id].abs().lo;
            [
                R::of(1.0).sub(&least.mul(&least)).apply(Function::Sqrt),
                R::zero(),
            ]
        }
        // On average, a floor rises as its operand does.
        Op::Unary(Function::Stair(_)) => {
            let jumps = state.value[id].lo != state.value[id].hi;
            [R::of(f64::from(jumps)), R::zero()]
        }
        op => op.slopes(u, v).map(|slope| slope.magnitude()),
    }
}
