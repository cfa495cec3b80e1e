//! Linear enclosures: each nonlinear node is a plane in its operands plus an interval, and one
//! reverse sweep for each constraint sums these into a row.
//!
//! The certificate records the slopes, so the checker's rows differ from these by rounding alone.

use super::{
    plane::{Relaxation, plane},
    state::{Excluded, State},
    system::System,
};
use crate::{
    arithmetic::{Interval, Real},
    expression::operation::Op,
    proof::sink::Sink,
    tuning,
};
use miranda_traces::{Dyadic, Plane, Step};

/// A constraint's node is `middle` + Σ coefficient · (variable - its midpoint) + Σ shared errors
/// ± (`error` + `noise`).
#[derive(Clone)]
pub struct Row<R> {
    /// In the order of the constraint's variables.
    pub coefficients: Vec<R>,
    /// The share of each error that other rows have too, by its number.
    pub shared: Vec<(u32, R)>,
    pub middle: R,
    pub error: R,
    /// Covers the rounding of the row, and of all that is computed from it.
    pub noise: R,
}

impl<R: Real> Row<R> {
    pub fn is_finite(&self) -> bool {
        self.noise.is_finite() && self.noise < R::huge()
    }

    /// All errors of linearisation, shared or not.
    pub fn total_error(&self) -> R {
        self.shared
            .iter()
            .fold(self.error.clone(), |sum, entry| sum.add(&entry.1.abs()))
    }
}

pub struct Relaxer<R> {
    pub rows: Vec<Row<R>>,
    pub midpoints: Vec<R>,
    pub nodes: Vec<Relaxation<R>>,
    /// Whether to take the flattest slopes, which lose nothing of the nodes' ranges, rather than
    /// those with the least error.
    pub cautious: bool,
    /// The operands' values for which each node's plane was last made.
    made_for: Vec<Option<([Interval<R>; 3], bool)>>,
    anchors: Vec<R>,
    /// The sum of the sizes of all terms of a node, before any cancel.
    sizes: Vec<R>,
    weights: Vec<R>,
    /// The relative rounding error of a row, with room for elimination over all of them.
    rounding: R,
    /// Whether the sink has the step for these enclosures.
    recorded: bool,
    hints: (Vec<Dyadic>, Vec<Plane>),
}

impl<R: Real> Relaxer<R> {
    pub fn new(system: &System<R>) -> Self {
        let values = system.tape.blank_values();
        let row = |&row: &usize| Row {
            coefficients: vec![R::zero(); system.constraints[row].variables.len()],
            shared: Vec::new(),
            middle: R::zero(),
            error: R::zero(),
            noise: R::zero(),
        };
        let length = |&row: &usize| {
            system.constraints[row].inner.len() + system.constraints[row].variables.len()
        };
        let longest = system.rows.iter().map(length).max().unwrap_or(0);
        // A generous count of the roundings in a row, and in elimination over all rows.
        let roundings = 16 + 2 * longest + 2 * system.rows.len();
        let flat = |value| Relaxation::new([R::zero(), R::zero()], value);
        Relaxer {
            rows: system.rows.iter().map(row).collect(),
            midpoints: vec![R::zero(); system.tape.variables],
            nodes: values.iter().map(flat).collect(),
            made_for: vec![None; values.len()],
            anchors: vec![R::zero(); values.len()],
            sizes: values.iter().map(Interval::magnitude).collect(),
            weights: vec![R::zero(); values.len()],
            rounding: R::epsilon().times(roundings as f64),
            recorded: false,
            cautious: false,
            hints: Default::default(),
        }
    }

    /// Drops the planes that are kept for operands which have not changed.
    pub fn forget(&mut self) {
        self.made_for.fill(None);
    }

    pub fn relax(
        &mut self,
        system: &System<R>,
        state: &mut State<R>,
        sink: &mut Sink,
    ) -> Result<(), Excluded> {
        state.require(system, &system.below_rows, sink)?;
        self.recorded = false;
        for (variable, midpoint) in self.midpoints.iter_mut().enumerate() {
            let range = &state.value[variable];
            *midpoint = if range.is_bounded() {
                range.mid()
            } else {
                R::zero()
            };
            self.sizes[variable] = range.magnitude();
        }
        for &id in &system.anchored {
            self.anchors[id] = anchor(&state.value[id], self.cautious);
        }
        for &id in &system.below_rows {
            self.relax_node(system, state, id as usize);
        }
        for number in 0..self.rows.len() {
            self.sweep(system, number);
            state.work += system.constraints[system.rows[number]].inner.len() as u64;
        }
        state.work += 2 * system.below_rows.len() as u64;
        Ok(())
    }

    #[inline(always)]
    fn relax_node(&mut self, system: &System<R>, state: &mut State<R>, id: usize) {
        let instruction = &system.tape.code[id];
        if instruction.op == Op::Sum {
            let term = |(operand, by): &(u32, R)| by.abs().mul(&self.sizes[*operand as usize]);
            let terms = system.tape.terms_of(instruction).iter().map(term);
            self.sizes[id] = terms.fold(system.tape.offsets[id].abs(), |sum, term| sum.add(&term));
            return;
        }
        let (first, last) = (instruction.first as usize, instruction.last as usize);
        let (u, v) = (&state.value[first], &state.value[last]);
        let (a, b) = (&self.anchors[first], &self.anchors[last]);
        // The offsets of products are rounded to nearest: `sizes` accounts for that.
        let shifted = |w: &Interval<R>, by: &R| Interval::new(w.lo.sub(by), w.hi.sub(by));
        match (instruction.op, system.tape.constant_factor(id)) {
            (_, Some(position)) => {
                let (factor, other) = if position == 0 { (u, v) } else { (v, u) };
                // With room for the checker, which takes the factor's lower end for its slope.
                let error = other.abs().scale(&factor.width().times(4.0)).hi;
                let mut slopes = [factor.mid(), factor.mid()];
                slopes[position] = R::zero();
                self.nodes[id] = Relaxation::new(slopes, &Interval::around_zero(error));
            }
            (Op::Product, _) => {
                let offset = shifted(&shifted(u, a).mul(&shifted(v, b)), &a.mul(b));
                self.nodes[id] = Relaxation::new([b.clone(), a.clone()], &offset);
            }
            (Op::Square, _) => {
                let offset = shifted(&shifted(u, a).square(), &a.mul(a));
                self.nodes[id] = Relaxation::new([a.times(2.0), R::zero()], &offset);
            }
            (op, _) => {
                let range = if state.bounded[id] {
                    &state.extension[id]
                } else {
                    &state.value[id]
                };
                let inputs = ([u.clone(), v.clone(), range.clone()], self.cautious);
                if self.made_for[id].as_ref() != Some(&inputs) {
                    self.nodes[id] = plane(op, &inputs.0, self.cautious);
                    self.made_for[id] = Some(inputs);
                    state.work += tuning::PLANE_WORK;
                }
            }
        }
        let node = &self.nodes[id];
        let mut size = node.middle.abs().add(&node.error);
        for (slope, operand) in node.slopes.iter().zip([first, last]) {
            if !slope.is_zero() {
                size = size.add(&slope.abs().mul(&self.sizes[operand]));
            }
        }
        self.sizes[id] = size.add(&R::tiny());
    }

    fn sweep(&mut self, system: &System<R>, number: usize) {
        let constraint = &system.constraints[system.rows[number]];
        let row = &mut self.rows[number];
        let (mut middle, mut error) = (R::zero(), R::zero());
        row.shared.clear();
        let weights = &mut self.weights;
        let mut hand_down = |weights: &mut [R], operand: usize, weight: R, middle: &mut R| {
            if system.tape.code[operand].op == Op::Constant {
                *middle = middle.add(&weight.mul(&self.nodes[operand].middle));
                error = error.add(&weight.abs().mul(&self.nodes[operand].error));
            } else {
                weights[operand] = weights[operand].add(&weight);
            }
        };
        let mut private = R::zero();
        hand_down(weights, constraint.node, R::of(1.0), &mut middle);
        for &id in constraint.inner.iter().rev() {
            let id = id as usize;
            let weight = std::mem::replace(&mut weights[id], R::zero());
            if weight.is_zero() {
                continue;
            }
            let instruction = &system.tape.code[id];
            if instruction.op == Op::Sum {
                middle = middle.add(&weight.mul(&system.tape.offsets[id]));
                for (operand, coefficient) in system.tape.terms_of(instruction) {
                    hand_down(
                        weights,
                        *operand as usize,
                        weight.mul(coefficient),
                        &mut middle,
                    );
                }
                continue;
            }
            let node = &self.nodes[id];
            middle = middle.add(&weight.mul(&node.middle));
            match system.shared[id] {
                Some(column) => row.shared.push((column, weight.mul(&node.error))),
                None => private = private.add(&weight.abs().mul(&node.error)),
            }
            hand_down(
                weights,
                instruction.first as usize,
                weight.mul(&node.slopes[0]),
                &mut middle,
            );
            hand_down(
                weights,
                instruction.last as usize,
                weight.mul(&node.slopes[1]),
                &mut middle,
            );
        }
        for (coefficient, &variable) in row.coefficients.iter_mut().zip(&constraint.variables) {
            *coefficient = std::mem::replace(&mut weights[variable as usize], R::zero());
            middle = middle.add(&coefficient.mul(&self.midpoints[variable as usize]));
        }
        (row.middle, row.error) = (middle, error.add(&private));
        row.noise = self.sizes[constraint.node]
            .mul(&self.rounding)
            .add(&R::tiny());
    }

    /// Writes the step for the current enclosures, unless it has been written. The box must not
    /// have changed since they were made.
    pub fn record(&mut self, system: &System<R>, sink: &mut Sink) {
        if std::mem::replace(&mut self.recorded, true) {
            return;
        }
        let (mut anchors, mut planes) = std::mem::take(&mut self.hints);
        anchors.clear();
        planes.clear();
        anchors.extend(
            system
                .anchored
                .iter()
                .map(|&id| self.anchors[id].to_dyadic()),
        );
        for &id in &system.relaxed {
            if !matches!(system.tape.code[id].op, Op::Product | Op::Square) {
                let node = &self.nodes[id];
                planes.push(Plane {
                    slopes: node.slopes.each_ref().map(R::to_dyadic),
                    knots: node
                        .knots
                        .each_ref()
                        .map(|knot| knot.as_ref().map(R::to_dyadic)),
                });
            }
        }
        let step = Step::Linearize { anchors, planes };
        sink.push(&step);
        if let Step::Linearize { anchors, planes } = step {
            self.hints = (anchors, planes);
        }
    }
}

/// A short number near the middle of the range or, if cautious, near its end towards zero.
#[inline(always)]
fn anchor<R: Real>(range: &Interval<R>, cautious: bool) -> R {
    match range.magnitude() < R::huge() {
        true if cautious => range
            .nearest(&R::zero())
            .round_to(range.width().exponent() - tuning::CAUTIOUS_ANCHOR_BITS),
        true => range
            .mid()
            .round_to(range.width().exponent() - tuning::ANCHOR_BITS),
        false => R::zero(),
    }
}
