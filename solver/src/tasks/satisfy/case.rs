//! One case of the Boolean search: a conjunction of literals, which is a branch of the certificate.
//!
//! A case is divided only where it must be: by a literal that is forced, or by one of a formula that
//! fails at a point of the conjunction. So formulas that play no part in a refutation cost little.

use super::{
    formula::Literal,
    group::{Group, chapter},
    inquiry::Inquiry,
    point::Candidate,
    prune::{Constraints, Pruner},
    signs::{Literals, Signs},
    tight::refute_exactly,
};
use crate::{
    algebra::ideal::Halt,
    arithmetic::{DOUBLE_BITS, Interval, Real, Wide, Work},
    decide::local::Effort,
    proof::{
        piece::{OpenRegion, WrittenPiece},
        script::Chapter,
        sink::Sink,
    },
    tuning,
};
use miranda_traces::{Piece, Reason, Region};

pub struct Case {
    /// That of its branch, or 0 for the whole statement.
    pub name: usize,
    pub literals: Literals,
    /// How many it has had. Each is allowed twice the work of the one before.
    pub turns: u32,
    pub groups: Vec<Group>,
    /// The ranges of the unknowns, and the signs of the atoms, as far as contraction shows them.
    ranges: Vec<Interval<f64>>,
    known: Literals,
    /// The efforts with which the exact prover may still refute it whole, the next one last.
    efforts: Vec<Effort>,
    /// The work that has been too little for the next one.
    too_little: Work,
    /// Whether a point that seemed sure has come to nothing. Then no other holds up the refutation.
    was_misled: bool,
}

/// How a turn ends.
pub enum Finding {
    /// The proof that the case has no solution.
    Refuted(Vec<Chapter>),
    /// No solution lacks this literal.
    Forced(Literal),
    /// A point of the conjunction, at which the formulas may or may not hold.
    Point(Candidate),
    Nothing,
}

impl Case {
    pub fn new(name: usize, literals: Literals) -> Case {
        Case {
            name,
            known: literals.clone(),
            literals,
            turns: 0,
            groups: Vec::new(),
            ranges: Vec::new(),
            efforts: vec![Effort::Utmost, Effort::Thorough, Effort::Glance],
            too_little: 0,
            was_misled: false,
        }
    }

    pub fn whole(&self, inquiry: &Inquiry) -> OpenRegion {
        OpenRegion {
            bits: inquiry.assignment.first_precision(),
            ..OpenRegion::new(self.name, Region::new())
        }
    }

    /// The open literals that could mend each formula which fails where the atoms have these signs.
    pub fn mending(&self, inquiry: &Inquiry, at_point: &Literals) -> Vec<Vec<Literal>> {
        let truths = |signs: &Literals| inquiry.formulas.evaluate(|atom| signs.of(atom));
        truths(&self.known).mending(&truths(at_point))
    }

    pub fn take_turn(&mut self, inquiry: &Inquiry) -> Finding {
        let allowed = tuning::FIRST_CASE_WORK << self.turns;
        self.turns += 1;
        if self.turns == 1
            && let Some(finding) = self.by_logic(inquiry).or_else(|| self.survey(inquiry))
        {
            return finding;
        }
        let literals = self.literals.clone();
        for group in self.groups.iter_mut().filter(|group| !group.is_satisfied()) {
            group.seek(inquiry, &literals, &self.ranges, allowed);
        }
        if (self.was_misled || !self.groups.iter().all(Group::is_satisfied))
            && let Some(chapters) = self.refute(inquiry, &literals, allowed)
        {
            return Finding::Refuted(chapters);
        }
        self.point().map_or(Finding::Nothing, Finding::Point)
    }

    /// Lets the groups look for other points than those that they have.
    pub fn drop_points(&mut self) {
        if !self.was_misled && self.groups.iter().all(Group::is_satisfied) {
            self.was_misled = true;
            self.groups.iter_mut().for_each(Group::turn_to_lines);
        }
        self.groups.iter_mut().for_each(|group| group.point = None);
    }

    /// What the literals say by themselves.
    fn by_logic(&self, inquiry: &Inquiry) -> Option<Finding> {
        let (formulas, literals) = (&inquiry.formulas, &self.literals);
        inquiry.spend(tuning::LOGIC_WORK.given(formulas.size() as u64));
        let start = WrittenPiece::start(Piece {
            case: self.name,
            ..Piece::default()
        });
        let mut sink = Sink::start(start.bytes);
        let signs = |atom| literals.of(atom);
        if let Some((node, _)) = literals.iter().find(|literal| literal.1 == Signs::NONE) {
            sink.exclude::<f64>(Reason::Nonzero(node), None);
        } else if !formulas.exclude(literals, signs, &mut sink) {
            return formulas.evaluate(signs).forced().map(Finding::Forced);
        }
        let (bytes, steps) = sink.finish();
        Some(Finding::Refuted(vec![chapter(WrittenPiece {
            bytes,
            steps,
            ..WrittenPiece::default()
        })]))
    }

    /// What contraction adds to that. If it is not much, the groups are set up.
    fn survey(&mut self, inquiry: &Inquiry) -> Option<Finding> {
        let whole = self.whole(inquiry);
        let surveyed = match whole.bits {
            ..=DOUBLE_BITS => self.contract::<f64>(inquiry, &whole),
            bits => Wide::with_bits(bits, || self.contract::<Wide>(inquiry, &whole)),
        };
        if let Err(piece) = surveyed {
            return Some(Finding::Refuted(vec![chapter(*piece)]));
        }
        let truths = inquiry.formulas.evaluate(|atom| self.known.of(atom));
        if let Some(literal) = truths.forced() {
            return Some(Finding::Forced(literal));
        }
        let groups = inquiry.terrain.groups(&self.literals).into_iter();
        self.groups = Vec::from_iter(groups.map(|unknowns| Group::new(unknowns, whole.clone())));
        None
    }

    fn contract<R: Real>(
        &mut self,
        inquiry: &Inquiry,
        whole: &OpenRegion,
    ) -> Result<(), Box<WrittenPiece>> {
        let constraints = Constraints::new(inquiry, &self.literals);
        let mut pruner = Pruner::<R>::new(inquiry, &constraints);
        pruner.survey(whole)?;
        self.ranges = pruner.ranges();
        for atom in inquiry.formulas.atoms() {
            self.known.confine(atom, pruner.signs(atom));
        }
        Ok(())
    }

    /// Intervals and exact reasoning each get about the `allowed` work.
    fn refute(
        &mut self,
        inquiry: &Inquiry,
        literals: &Literals,
        allowed: Work,
    ) -> Option<Vec<Chapter>> {
        let constraints = Constraints::new(inquiry, literals);
        let was_misled = self.was_misled;
        let is_open = |group: &&mut Group| was_misled || !group.is_satisfied();
        for group in self.groups.iter_mut().filter(is_open) {
            group.prune(inquiry, &constraints, allowed);
            if group.is_refuted() {
                return Some(std::mem::take(&mut group.chapters));
            }
        }
        if let Some(chapters) = self.refute_whole(inquiry, allowed) {
            return Some(chapters);
        }
        if allowed < tuning::GLANCE_WORK {
            return None;
        }
        for group in self.groups.iter_mut().filter(is_open) {
            group.refute_exactly(inquiry, literals, allowed);
            if group.is_refuted() {
                return Some(std::mem::take(&mut group.chapters));
            }
        }
        None
    }

    /// Each attempt starts anew, so one that ran out of work waits until there is far more.
    fn refute_whole(&mut self, inquiry: &Inquiry, allowed: Work) -> Option<Vec<Chapter>> {
        let effort = *self.efforts.last()?;
        let allowed = allowed.max(tuning::GLANCE_WORK);
        (allowed >= tuning::RETRY_GROWTH * self.too_little).then_some(())?;
        let whole = [self.whole(inquiry)];
        match refute_exactly(inquiry, &self.literals, &whole, effort, allowed) {
            Ok(Some(chapters)) => return Some(chapters),
            Ok(None) | Err(Halt::Beyond) => {
                self.efforts.pop();
                self.too_little = 0;
            }
            Err(Halt::Spent | Halt::Stopped) => self.too_little = allowed,
        }
        None
    }

    /// The groups' points together, if each has one.
    fn point(&self) -> Option<Candidate> {
        let (first, others) = self.groups.split_first()?;
        let mut point = first.point.clone()?;
        for group in others {
            point.adopt(group.point.as_ref()?, &group.unknowns);
        }
        Some(point)
    }
}
