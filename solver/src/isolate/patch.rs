//! The root step of a patch: one zero of a basis for each value of the free unknowns.
//!
//! The basis is solved for the unknowns in which it is steepest, and the others are free. With each
//! free unknown as a further equation the system is square, and the tests are those of `existence`
//! and `jacobian`. The preconditioner follows the tilt of the set, so a patch is little wider than
//! the part of the set that it holds.

use super::{
    existence::face_evidence, frame::Frame, isolator::with_parameters, jacobian::Jacobian,
};
use crate::{
    algebra::formulation::Formulation,
    arithmetic::{Interval, Real},
    contract::system::System,
    proof::sink::short_of,
    tuning,
};
use miranda_traces::{Dominance, NodeId, Place, Root, Statement, Uniqueness};

type Range = Interval<f64>;

/// The geometry of a patch. Each box goes on with the parameters.
pub struct Sheet {
    pub free: Vec<NodeId>,
    /// Holds the box that was given. Its zeros all lie in `cuboid`.
    pub room: Vec<Range>,
    pub cuboid: Vec<Range>,
    /// Near the zero in the middle of the patch.
    pub centre: Vec<f64>,
    /// Placed `Boundary`. There is none without a basis.
    pub root: Option<Root>,
}

/// Why a box gets no patch.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Obstacle {
    /// The slopes vary too much, as they do in any box around a singular point.
    Slopes,
    /// They do not, and so a somewhat smaller box will do.
    Size,
}

pub struct Patcher {
    system: System<f64>,
    jacobian: Jacobian<f64>,
}

impl Patcher {
    /// The statement's equations are the basis.
    pub fn new(statement: &Statement) -> Patcher {
        let system = System::new(statement, statement.equations(), &Formulation::default());
        Patcher {
            jacobian: Jacobian::new(&system),
            system,
        }
    }

    /// Since the last call.
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.jacobian.work)
    }

    /// A patch around the zeros in a box, within the `widths` in the unknowns that are not free.
    pub fn attempt(&mut self, cuboid: &[Range], widths: &[f64]) -> Result<Sheet, Obstacle> {
        let unknowns = self.system.tape.unknowns;
        if self.system.equations == 0 {
            return Ok(Sheet {
                free: (0..unknowns).collect(),
                room: cuboid.to_vec(),
                cuboid: cuboid.to_vec(),
                centre: cuboid[..unknowns].iter().map(Range::mid).collect(),
                root: None,
            });
        }
        let frame = self.frame(cuboid).ok_or(Obstacle::Slopes)?;
        self.in_frame(&frame, cuboid, widths).ok_or(Obstacle::Size)
    }

    fn frame(&mut self, cuboid: &[Range]) -> Option<Frame> {
        let unknowns = self.system.tape.unknowns;
        let is_feasible =
            unknowns <= tuning::PATCH_UNKNOWNS && cuboid[..unknowns].iter().all(Range::is_bounded);
        is_feasible.then_some(())?;
        self.jacobian.evaluate(&self.system, cuboid)?;
        self.jacobian.work += Frame::work(self.system.equations, unknowns);
        Frame::new(&self.jacobian.rows, unknowns)
    }

    fn in_frame(&mut self, frame: &Frame, cuboid: &[Range], widths: &[f64]) -> Option<Sheet> {
        let radii = self.first_radii(frame, cuboid);
        let fits = |radii: &[f64]| frame.solved().all(|id| 2.0 * radii[id] <= widths[id]);
        fits(&radii).then_some(())?;
        let centre = self.centre(frame, cuboid, &radii)?;
        self.enclose(frame, cuboid, centre, radii, fits)
    }

    /// Those of the free unknowns, and for the others what the tilt alone asks for.
    fn first_radii(&self, frame: &Frame, cuboid: &[Range]) -> Vec<f64> {
        let system = &self.system;
        let longest = frame.free.iter().map(|&id| cuboid[id].width());
        let longest = longest.fold(0.0, f64::max);
        // A patch far thinner than it is long would only have long numbers.
        let least = |id: usize| {
            let thinnest = longest.min(system.unit[id]) * tuning::THINNEST_PATCH;
            // Across 0, a node may be undefined.
            let clear = match cuboid[id].misses_zero() {
                true => cuboid[id].abs().lo * tuning::PATCH_SHARE_OF_BOX,
                false => f64::INFINITY,
            };
            thinnest.min(clear) + system.divisible_width(id, &cuboid[id])
        };
        let mut radii = vec![0.0; system.tape.unknowns];
        for &id in &frame.free {
            radii[id] = short(cuboid[id].width() * tuning::FREE_RADIUS + least(id));
        }
        for line in &frame.lines {
            let rise = |(by, &id): (&f64, &usize)| by.abs() * cuboid[id].width() / 2.0;
            let tilt: f64 = line.of_free.iter().zip(&frame.free).map(rise).sum();
            let own = cuboid[line.unknown].width() * tuning::PATCH_SHARE_OF_BOX;
            radii[line.unknown] = short(tilt.max(own) + least(line.unknown));
        }
        radii
    }

    /// The middle of the box, moved onto the set. Its numbers are so short that the ends of the patch
    /// are exact.
    fn centre(&mut self, frame: &Frame, cuboid: &[Range], radii: &[f64]) -> Option<Vec<f64>> {
        let on_grid = |id: usize, at: f64| at.round_to(grid(radii[id]));
        let mut centre = Vec::from_iter((0..radii.len()).map(|id| on_grid(id, cuboid[id].mid())));
        for _ in 0..tuning::PATCH_NEWTON_STEPS {
            let values = self.values_at(&centre, cuboid)?;
            for line in &frame.lines {
                let at = centre[line.unknown] - line.combine(&values).mid();
                at.is_finite().then_some(())?;
                centre[line.unknown] = on_grid(line.unknown, at);
            }
        }
        Some(centre)
    }

    fn values_at(&mut self, point: &[f64], cuboid: &[Range]) -> Option<Vec<Range>> {
        let at = with_parameters(point, cuboid);
        self.jacobian.evaluate(&self.system, &at)?;
        Some(self.jacobian.values(&self.system).cloned().collect())
    }

    /// Widens the radii of the solved unknowns until Miranda's signs hold. The same radii, as scales,
    /// then show that the Jacobian is dominant.
    fn enclose(
        &mut self,
        frame: &Frame,
        cuboid: &[Range],
        centre: Vec<f64>,
        mut radii: Vec<f64>,
        fits: impl Fn(&[f64]) -> bool,
    ) -> Option<Sheet> {
        let shifts = frame.shifts(&self.values_at(&centre, cuboid)?, &centre, cuboid);
        let mut slacks = vec![0.0; radii.len()];
        for _ in 0..tuning::PATCH_TRIES {
            for id in frame.solved() {
                let needed = shifts[id] + slacks[id] * tuning::SLACK_INFLATION;
                needed.is_finite().then_some(())?;
                radii[id] = short(radii[id].max(needed * tuning::RADIUS_MARGIN));
            }
            fits(&radii).then_some(())?;
            let mut existence = cuboid.to_vec();
            for (side, (at, radius)) in existence.iter_mut().zip(centre.iter().zip(&radii)) {
                *side = exact_ball(*at, *radius)?;
            }
            // Then the box has no zero, and a split will show that with no patch.
            let meets = |(side, own): (&Range, &Range)| side.intersect(own).is_some();
            existence.iter().zip(cuboid).all(meets).then_some(())?;

            let uniqueness = Vec::from_iter(existence.iter().zip(cuboid).map(|(a, b)| a.hull(b)));
            self.jacobian.evaluate(&self.system, &uniqueness)?;
            self.jacobian.work += Frame::work(self.system.equations, radii.len());
            slacks = frame.slacks(&self.jacobian.rows, &radii);
            let margin = |id: usize| radii[id] - slacks[id] - shifts[id];
            if (0..radii.len()).all(|id| margin(id) > radii[id] * tuning::TEST_MARGIN) {
                let spans =
                    |sides: &[Range]| sides[..radii.len()].iter().map(Range::to_span).collect();
                let dominance = |id: usize| Dominance {
                    scale: radii[id].to_dyadic(),
                    margin: short_of(&margin(id)),
                };
                let root = Root {
                    precision: 0,
                    existence: spans(&existence),
                    uniqueness: spans(&uniqueness),
                    preconditioner: frame.preconditioner(&self.system),
                    faces: (0..radii.len()).map(margin).map(face_evidence).collect(),
                    test: Uniqueness::Jacobian((0..radii.len()).map(dominance).collect()),
                    place: Place::Boundary,
                    witness: None,
                };
                return Some(Sheet {
                    room: frame.with_free(uniqueness, cuboid),
                    cuboid: frame.with_free(existence, cuboid),
                    free: frame.free.clone(),
                    centre,
                    root: Some(root),
                });
            }
        }
        None
    }
}

fn grid(radius: f64) -> i32 {
    radius.exponent() - tuning::PATCH_BITS
}

fn short(radius: f64) -> f64 {
    radius.ceil_to(grid(radius))
}

/// `None` unless the checker finds this very centre between the ends.
fn exact_ball(centre: f64, radius: f64) -> Option<Range> {
    let [lo, hi] = [centre - radius, centre + radius];
    let is_exact = centre - lo == radius && hi - centre == radius;
    (is_exact && lo + radius == centre && hi - radius == centre).then(|| Range::new(lo, hi))
}
