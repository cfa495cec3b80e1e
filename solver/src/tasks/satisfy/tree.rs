//! The tree of cases, and the order in which they take their turns.
//!
//! The case that has had the fewest turns goes next, and of those the newest. So easy cases are done
//! depth first, and a hard one never keeps the search from an easy solution elsewhere.

use super::{
    case::{Case, Finding},
    formula::Literal,
    inquiry::Inquiry,
    point::Candidate,
    signs::{Literals, Signs},
};
use crate::{
    arithmetic::Real,
    proof::{
        piece::{OpenRegion, WrittenPiece},
        script::Chapter,
    },
    tuning,
};
use miranda_traces::{Branch, NodeId, Piece, Reason, Span, Step};
use std::{
    cmp::Reverse,
    collections::{BTreeMap, BinaryHeap},
};

pub struct Tree<'a> {
    inquiry: &'a Inquiry<'a>,
    /// By the names of their cases. Parts come after what they divide.
    forks: Vec<Fork>,
    /// The names of the cases that wait for a turn, each after its rank.
    waiting: BinaryHeap<(Reverse<u32>, usize)>,
    /// How much each atom has had to do with the latest refutations.
    activity: BTreeMap<NodeId, f64>,
    /// What the next refutation adds to that. It grows, so that older ones fade.
    bump: f64,
}

struct Fork {
    case: Case,
    parent: Option<usize>,
    /// The case waits as if it had had so many more turns.
    handicap: u32,
    /// The atom by whose signs it is divided, and the names of the two parts.
    division: Option<(NodeId, [usize; 2])>,
    /// A refutation of the case as a whole.
    proof: Option<Vec<Chapter>>,
    /// Whether it has that, or both of its parts are closed.
    is_closed: bool,
}

/// What there is to do after a turn.
pub enum Turn {
    Continue,
    /// This point of the case with this name may be a solution. If it is not, `reject` it.
    Try(usize, Candidate),
    /// No case is waiting.
    End,
}

impl<'a> Tree<'a> {
    pub fn new(inquiry: &'a Inquiry<'a>) -> Self {
        let mut tree = Tree {
            inquiry,
            forks: Vec::new(),
            waiting: BinaryHeap::new(),
            activity: BTreeMap::new(),
            bump: 1.0,
        };
        tree.add(inquiry.formulas.comparisons.clone(), None, 0);
        tree
    }

    pub fn is_refuted(&self) -> bool {
        self.forks[0].is_closed
    }

    pub fn waiting(&self) -> usize {
        self.waiting.len()
    }

    /// Gives the next case its turn.
    pub fn advance(&mut self) -> Turn {
        let Some((_, name)) = self.waiting.pop().filter(|_| !self.is_refuted()) else {
            return Turn::End;
        };
        if self.lineage(name).any(|fork| fork.is_closed) {
            self.forks[name].case.groups.clear();
            return Turn::Continue;
        }
        match self.forks[name].case.take_turn(self.inquiry) {
            Finding::Refuted(proof) => self.close(name, proof),
            Finding::Forced(literal) => self.divide(name, literal, 0),
            Finding::Point(point) => return self.examine(name, point),
            Finding::Nothing => self.go_on(name, &Literals::default()),
        }
        Turn::Continue
    }

    /// Goes on with a case whose point could not be proved a solution.
    pub fn reject(&mut self, name: usize, point: &Candidate) {
        self.forks[name].case.drop_points();
        self.go_on(name, &self.signs_at(point));
    }

    fn examine(&mut self, name: usize, point: Candidate) -> Turn {
        let signs = self.signs_at(&point);
        let truths = self.inquiry.formulas.evaluate(|atom| signs.of(atom));
        if truths.overall() != Some(false) {
            return Turn::Try(name, point);
        }
        match self.literal_to_decide(name, &signs) {
            // The conjunction has a point, so there is no refuting it whole.
            Some(literal) if point.is_sure && self.forks[name].division.is_none() => {
                self.forks[name].case.groups.clear();
                self.divide(name, literal, 0);
            }
            Some(_) if point.is_sure => self.forks[name].case.groups.clear(),
            _ => self.reject(name, &point),
        }
        Turn::Continue
    }

    fn signs_at(&self, point: &Candidate) -> Literals {
        let inquiry = self.inquiry;
        let atoms = inquiry.formulas.atoms();
        let (signs, work) = inquiry.terrain.signs(point, &Vec::from_iter(atoms));
        inquiry.spend(work);
        signs
    }

    /// A case that resists may be easier in parts. But it may also just need more work, which its
    /// parts would each have to do. So both are tried.
    fn go_on(&mut self, name: usize, at_point: &Literals) {
        let fork = &self.forks[name];
        if fork.case.turns >= tuning::TURNS_UNDIVIDED
            && fork.division.is_none()
            && let Some(literal) = self.literal_to_decide(name, at_point)
        {
            self.divide(name, literal, tuning::PART_HANDICAP);
        }
        self.queue(name);
    }

    /// The most active literal of the formula that is nearest to failing for good.
    fn literal_to_decide(&self, name: usize, at_point: &Literals) -> Option<Literal> {
        let activity = |literal: &Literal| self.activity.get(&literal.0).copied().unwrap_or(0.0);
        let urgency = |list: &Vec<Literal>| {
            let count = list.len() as f64;
            (self.bump + list.iter().map(activity).sum::<f64>()) / (count * count)
        };
        let lists = self.forks[name].case.mending(self.inquiry, at_point);
        let list = lists
            .into_iter()
            .max_by(|a, b| urgency(a).total_cmp(&urgency(b)))?;
        list.into_iter()
            .max_by(|a, b| activity(a).total_cmp(&activity(b)))
    }

    fn add(&mut self, literals: Literals, parent: Option<usize>, handicap: u32) -> usize {
        let name = self.forks.len();
        let bytes = tuning::CASE_BYTES.given(literals.iter().count() as u64);
        self.inquiry.count_bytes(bytes as usize);
        self.forks.push(Fork {
            case: Case::new(name, literals),
            parent,
            handicap,
            division: None,
            proof: None,
            is_closed: false,
        });
        self.queue(name);
        name
    }

    fn queue(&mut self, name: usize) {
        let Fork { case, handicap, .. } = &self.forks[name];
        if case.turns < tuning::MOST_TURNS {
            self.waiting.push((Reverse(case.turns + handicap), name));
        }
    }

    /// The part in which the literal holds is searched first.
    fn divide(&mut self, name: usize, (atom, wanted): Literal, handicap: u32) {
        let handicap = self.forks[name].handicap + handicap;
        let parts = [Signs::ANY.without(wanted), wanted].map(|signs| {
            let mut literals = self.forks[name].case.literals.clone();
            literals.confine(atom, signs);
            self.add(literals, Some(name), handicap)
        });
        self.forks[name].division = Some((atom, parts));
    }

    fn close(&mut self, name: usize, proof: Vec<Chapter>) {
        let fork = &mut self.forks[name];
        fork.case.groups.clear();
        fork.proof = Some(proof);
        fork.is_closed = true;
        let mut parent = fork.parent;
        self.bump = (self.bump * tuning::ACTIVITY_GROWTH).min(f64::MAX.sqrt());
        while let Some(above) = parent
            && let Some((atom, parts)) = self.forks[above].division
        {
            *self.activity.entry(atom).or_default() += self.bump;
            if !parts.iter().all(|&part| self.forks[part].is_closed) {
                return;
            }
            self.forks[above].is_closed = true;
            parent = self.forks[above].parent;
        }
    }

    /// A case and all that it is a part of.
    fn lineage(&self, name: usize) -> impl Iterator<Item = &Fork> {
        let parent = |fork: &&Fork| fork.parent.map(|parent| &self.forks[parent]);
        std::iter::successors(Some(&self.forks[name]), parent)
    }

    /// The proof so far in the order of the file, and the regions that it leaves.
    pub fn into_proof(mut self) -> (Vec<Chapter>, Vec<OpenRegion>) {
        let (mut chapters, mut left) = (Vec::new(), Vec::new());
        let mut waiting = vec![0];
        while let Some(name) = waiting.pop() {
            let fork = &mut self.forks[name];
            if let Some(proof) = fork.proof.take() {
                chapters.extend(proof);
            } else if let Some((atom, parts)) = fork.division {
                chapters.push(self.division(name, atom, parts));
                waiting.extend(parts);
            } else {
                let whole = fork.case.whole(self.inquiry);
                let groups = fork.case.groups.iter_mut();
                let open = groups.filter(|group| !group.is_satisfied());
                match open.min_by_key(|group| group.left().count()) {
                    Some(group) => {
                        chapters.append(&mut group.chapters);
                        left.extend(group.left().cloned());
                    }
                    None => left.push(whole),
                }
            }
        }
        (chapters, left)
    }

    /// The piece that sends each sign of the atom into the branch of one of the parts.
    fn division(&self, name: usize, atom: NodeId, parts: [usize; 2]) -> Chapter {
        let literals = |part: usize| &self.forks[part].case.literals;
        let leaf = |sign| {
            let mut owners = parts.into_iter();
            match owners.find(|&part| literals(part).of(atom).meets(sign)) {
                Some(branch) => Step::Enter {
                    branch,
                    images: Vec::new(),
                },
                // The case rules that sign out, so the atom is both zero and not zero there.
                None => Step::Exclude {
                    reason: Reason::Nonzero(atom),
                    evidence: Span {
                        lower: Some(1.0.to_dyadic()),
                        upper: None,
                    },
                },
            }
        };
        let mut piece = WrittenPiece::start(Piece {
            case: name,
            ..Piece::default()
        });
        piece.push(&Step::Sign(atom));
        piece.push(&leaf(Signs::ZERO));
        piece.push(&Step::Split {
            node: atom,
            at: 0.0.to_dyadic(),
            upper_first: false,
        });
        piece.push(&leaf(Signs::NEGATIVE));
        piece.push(&leaf(Signs::POSITIVE));
        let branch = |name| Branch {
            name,
            case: 0,
            nodes: Vec::new(),
            bounds: literals(name).bounds(),
            nonzero: literals(name).nonzero(),
        };
        Chapter {
            branches: parts.map(branch).into(),
            piece,
        }
    }
}
