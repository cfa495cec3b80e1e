//! The interval Jacobian, its approximate inverse, and the test for diagonal dominance.

use crate::{
    arithmetic::{
        Interval, Real,
        elimination::{Program, SparseRow},
    },
    contract::system::System,
    expression::{operation::Op, tape::Expression},
    proof::sink::short_of,
    tuning,
};
use miranda_traces::{Dominance, Preconditioner};

pub struct Jacobian<R> {
    values: Vec<Interval<R>>,
    total: Vec<bool>,
    slopes: Vec<[Interval<R>; 2]>,
    weights: Vec<Interval<R>>,
    /// For each equation, its slopes in its unknowns.
    pub rows: Vec<Vec<(u32, Interval<R>)>>,
    pub work: u64,
}

/// A matrix C with C·`matrix` near the identity.
pub struct Inverse<R> {
    matrix: Vec<SparseRow<R>>,
    program: Program<R>,
    line_of: Vec<usize>,
    dense: bool,
    /// The relative rounding error of anything computed with the program.
    rounding: R,
}

impl<R: Real> Jacobian<R> {
    pub fn new(system: &System<R>) -> Self {
        let (zero, count) = (Interval::of(0.0), system.tape.stated);
        let row = |equation: &Expression| {
            let unknowns = system.tape.unknowns_of(equation).iter();
            unknowns.map(|&id| (id, zero.clone())).collect()
        };
        Jacobian {
            values: system.tape.blank_values(),
            total: Vec::new(),
            slopes: vec![[zero.clone(), zero.clone()]; count],
            weights: vec![zero.clone(); count],
            rows: system.constraints[..system.equations]
                .iter()
                .map(row)
                .collect(),
            work: 0,
        }
    }

    /// Encloses the equations and their slopes over a box. `None` unless they are continuous on it.
    pub fn evaluate(&mut self, system: &System<R>, over: &[Interval<R>]) -> Option<()> {
        let (tape, equations) = (&system.tape, &system.constraints[..system.equations]);
        self.values[..over.len()].clone_from_slice(over);
        tape.enclose(&mut self.values, &mut self.total);
        equations
            .iter()
            .all(|equation| self.total[equation.node])
            .then_some(())?;
        for (id, instruction) in tape.code[..tape.stated].iter().enumerate() {
            if self.total[id] && instruction.op.is_operation() {
                let [u, v] =
                    [instruction.first, instruction.last].map(|u| &self.values[u as usize]);
                self.slopes[id] = instruction.op.slopes(u, v);
            }
        }
        // A coefficient is within half a unit in the last place of the statement's.
        let unit = Interval::new(R::of(1.0).sub(&R::epsilon()), R::of(1.0).add(&R::epsilon()));
        for (equation, row) in equations.iter().zip(&mut self.rows) {
            let weights = &mut self.weights;
            equation
                .variables
                .iter()
                .for_each(|&id| weights[id as usize] = Interval::of(0.0));
            weights[equation.node] = Interval::of(1.0);
            for &id in equation.inner.iter().rev() {
                let instruction = &tape.code[id as usize];
                let weight = std::mem::replace(&mut weights[id as usize], Interval::of(0.0));
                let mut add = |operand: u32, share: Interval<R>| {
                    weights[operand as usize] = weights[operand as usize].add(&share);
                };
                if instruction.op == Op::Sum {
                    let weight = weight.mul(&unit);
                    tape.terms_of(instruction)
                        .iter()
                        .for_each(|(u, by)| add(*u, weight.scale(by)));
                    continue;
                }
                let [first, last] = &self.slopes[id as usize];
                add(instruction.first, weight.mul(first));
                if !last.is_zero() {
                    add(instruction.last, weight.mul(last));
                }
            }
            row.iter_mut()
                .for_each(|(id, slope)| *slope = weights[*id as usize].clone());
            self.work += tuning::JACOBIAN_WORK * (equation.inner.len() + row.len()) as u64;
        }
        Some(())
    }

    /// The equations' enclosures from the last evaluation.
    pub fn values<'a>(&'a self, system: &'a System<R>) -> impl Iterator<Item = &'a Interval<R>> {
        system.constraints[..system.equations]
            .iter()
            .map(|equation| &self.values[equation.node])
    }

    /// Inverts the midpoint of the last evaluation. The box gives the unknowns' scales.
    pub fn invert(&mut self, system: &System<R>, cuboid: &[Interval<R>]) -> Option<Inverse<R>> {
        system.is_square().then_some(())?;
        let midpoint =
            |(id, slope): &(u32, Interval<R>)| slope.is_bounded().then(|| (*id, slope.mid()));
        let row = |row: &Vec<_>| row.iter().map(midpoint).collect();
        let matrix: Vec<SparseRow<R>> = self.rows.iter().map(row).collect::<Option<_>>()?;
        let scale = |(range, unit): (&Interval<R>, &R)| range.magnitude().greatest(unit);
        let scales: Vec<R> = cuboid.iter().zip(&system.unit).map(scale).collect();
        let mut program = Program::echelon(&matrix, &system.order, &scales, &mut self.work)?;
        // A generous count of the roundings on the way from an input row to a line.
        let roundings = 16 + 4 * matrix.len();
        Some(Inverse {
            line_of: program.complete()?,
            rounding: R::epsilon().times(roundings as f64),
            matrix,
            program,
            dense: false,
        })
    }

    /// For each unknown i, how far row i of C·S·t may be from tᵢ, for any slope matrix S of the
    /// last evaluation and any t within the radii.
    pub fn slacks(&mut self, inverse: &Inverse<R>, radii: &[R]) -> Vec<R> {
        let slack = |(row, nominal): (&Vec<(u32, Interval<R>)>, &SparseRow<R>)| {
            row.iter()
                .zip(nominal)
                .fold(R::zero(), |sum, ((id, slope), (_, entry))| {
                    let off = slope.hi.sub(entry).greatest(&entry.sub(&slope.lo));
                    let rounding = slope.magnitude().add(&entry.abs()).mul(&inverse.rounding);
                    sum.add(&off.add(&rounding).mul(&radii[*id as usize]))
                })
        };
        let inputs: Vec<R> = self.rows.iter().zip(&inverse.matrix).map(slack).collect();
        let spread = inverse.program.spread(&inputs, radii);
        self.work += inverse.program.size() as u64 / 2;
        let of_unknown = |(&line, radius): (&usize, &R)| {
            let off_one = inverse.program.lines[line].entries[0]
                .1
                .sub(&R::of(1.0))
                .abs();
            spread[line].add(&off_one.mul(radius)).add(&R::tiny())
        };
        inverse.line_of.iter().zip(radii).map(of_unknown).collect()
    }

    /// Looks for scales under which C times the last evaluation, over `over`, is diagonally dominant.
    pub fn dominance(
        &mut self,
        inverse: &Inverse<R>,
        over: &[Interval<R>],
    ) -> Option<Vec<Dominance>> {
        let start: Vec<R> = over[..self.rows.len()]
            .iter()
            .map(|range| range.width().shorten(tuning::SCALE_BITS))
            .collect();
        let mut scales = start.clone();
        // A Neumann series, which converges to such scales if there are any.
        for _ in 0..tuning::DOMINANCE_TRIES {
            let slacks = self.slacks(inverse, &scales);
            let held = |(scale, slack): (&R, &R)| *slack < scale.times(1.0 - tuning::TEST_MARGIN);
            let rows_held = scales
                .iter()
                .zip(&slacks)
                .filter(|&pair| held(pair))
                .count();
            match rows_held {
                0 => return None,
                all if all == scales.len() => {
                    let row = |(scale, slack): (&R, &R)| Dominance {
                        scale: scale.to_dyadic(),
                        margin: short_of(&scale.sub(slack)),
                    };
                    return Some(scales.iter().zip(&slacks).map(row).collect());
                }
                _ => {}
            }
            scales = start
                .iter()
                .zip(&slacks)
                .map(|(start, slack)| {
                    start
                        .add(&slack.times(tuning::SLACK_INFLATION))
                        .shorten(tuning::SCALE_BITS)
                })
                .collect();
        }
        None
    }
}

impl<R: Real> Inverse<R> {
    /// C times a vector of intervals, as midpoints and radii.
    pub fn solve<'a>(&self, values: impl Iterator<Item = &'a Interval<R>>) -> (Vec<R>, Vec<R>) {
        let radius = |value: &Interval<R>| {
            value
                .width()
                .times(0.5)
                .add(&value.magnitude().mul(&self.rounding))
        };
        let (middles, radii): (Vec<R>, Vec<R>) =
            values.map(|value| (value.mid(), radius(value))).unzip();
        let zeros = vec![R::zero(); radii.len()];
        let pick = |lines: Vec<R>| {
            self.line_of
                .iter()
                .map(|&line| lines[line].clone())
                .collect()
        };
        (
            pick(self.program.apply(&middles)),
            pick(self.program.spread(&radii, &zeros)),
        )
    }

    /// Writes C out in full, which bounds errors more tightly than its factors do. Returns whether
    /// anything has changed.
    pub fn make_dense(&mut self) -> bool {
        if self.dense || !(2..=tuning::DENSE_INVERSE_UNKNOWNS).contains(&self.matrix.len()) {
            return false;
        }
        self.program = self.program.dense(&self.line_of, &self.matrix);
        (self.line_of, self.dense) = ((0..self.matrix.len()).collect(), true);
        true
    }

    pub fn preconditioner(&self, system: &System<R>) -> Preconditioner {
        let source = |source: usize| match source.checked_sub(self.program.inputs) {
            None => system.constraints[source].node,
            Some(line) => system.tape.code.len() + line,
        };
        Preconditioner {
            program: self
                .program
                .lines
                .iter()
                .map(|line| line.derivation(source, !self.dense))
                .collect(),
            rows: self.line_of.clone(),
        }
    }
}
