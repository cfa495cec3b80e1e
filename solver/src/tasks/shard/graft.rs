//! Chooses, for each region that several files treat, the tree of pieces that gets furthest.

use super::file::{Identity, key};
use crate::{
    Error,
    proof::{
        census::{Cover, Cuboid, Isolated},
        earlier::Earlier,
    },
};
use miranda_traces::Cause;
use std::{
    collections::{HashMap, HashSet},
    io::Read,
};

/// All that is kept in memory of a piece.
pub struct Outline {
    key: Identity,
    /// The piece of the same file that defers its region.
    parent: Option<usize>,
    /// The branch of which it is the record or a piece, and those that it enters.
    branch: Option<usize>,
    entered: Vec<usize>,
    pub version: u32,
    pub steps: usize,
    pub roots: Vec<Isolated>,
    pub cover: Cover,
    pub left: Option<(Cuboid, Cause)>,
}

/// The pieces of one file, in its order.
pub fn outline(earlier: &mut Earlier<impl Read>) -> Result<Vec<Outline>, Error> {
    let (mut pieces, mut open) = (Vec::new(), HashMap::<Identity, Vec<usize>>::new());
    while let Some(piece) = earlier.piece()? {
        let own = key(piece.case, &piece.region);
        let parent = open.get_mut(&own).and_then(Vec::pop);
        for region in &piece.deferred {
            let parents = open.entry(key(piece.case, region)).or_default();
            parents.push(pieces.len());
        }
        pieces.push(Outline {
            key: own,
            parent,
            branch: piece.is_of_branch.then_some(piece.case),
            entered: piece.entered,
            version: piece.written.version,
            steps: piece.written.steps,
            roots: piece.written.roots,
            cover: piece.written.cover,
            left: piece.left,
        });
    }
    match open.values().all(Vec::is_empty) {
        true => Ok(pieces),
        false => Err(Error::input("it defers a region that no piece treats")),
    }
}

/// The regions that a file as a whole treats, in a fixed order.
pub fn regions(pieces: &[Outline]) -> Vec<Identity> {
    let first = pieces
        .iter()
        .filter(|piece| piece.parent.is_none() && piece.branch.is_none());
    let mut keys: Vec<_> = first.map(|piece| piece.key).collect();
    keys.sort_unstable();
    keys
}

/// How far a tree gets. The greater is the better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    complete: bool,
    /// No region waits for more time.
    finished: bool,
    steps: usize,
}

impl Merit {
    fn of(piece: &Outline) -> Merit {
        Merit {
            complete: piece.left.is_none(),
            finished: !matches!(piece.left, Some((_, Cause::Budget))),
            steps: piece.steps,
        }
    }

    fn add(&mut self, below: Merit) {
        self.complete &= below.complete;
        self.finished &= below.finished;
        self.steps = self.steps.saturating_add(below.steps);
    }
}

/// The number of a file, and that of a piece in it.
type Position = (usize, usize);

/// How often each piece of each file goes into a proof for the regions of the first file. That is
/// 0 or 1, unless one region is deferred twice.
///
/// A tree can only give way to one from a later file. So there are no cycles, and in the files'
/// order each chosen piece comes after the one that defers its region, as the checker demands.
pub fn choose(files: &[&[Outline]]) -> Vec<Vec<usize>> {
    let mut best: HashMap<Identity, (Merit, Position)> = HashMap::new();
    let mut replaced: HashMap<Position, Position> = HashMap::new();
    for (file, pieces) in files.iter().enumerate().rev() {
        let mut merits: Vec<_> = pieces.iter().map(Merit::of).collect();
        let mut offers = Vec::new();
        // A branch has a whole proof, and goes with the pieces that enter it.
        let of_cases = pieces
            .iter()
            .enumerate()
            .filter(|(_, piece)| piece.branch.is_none());
        for (number, piece) in of_cases.rev() {
            let own = (merits[number], (file, number));
            let rival = best.get(&piece.key).filter(|rival| rival.0 > own.0);
            replaced.extend(rival.map(|rival| (own.1, rival.1)));
            let chosen = rival.copied().unwrap_or(own);
            match piece.parent {
                Some(parent) => merits[parent].add(chosen.0),
                None => offers.push((piece.key, chosen)),
            }
        }
        best.extend(offers);
    }
    let mut uses: Vec<_> = files.iter().map(|file| vec![0; file.len()]).collect();
    for (file, pieces) in files.iter().enumerate() {
        let mut entered = HashSet::new();
        for (number, piece) in pieces.iter().enumerate() {
            let wanted = match (piece.parent, piece.branch) {
                (Some(parent), _) => uses[file][parent],
                (None, Some(branch)) => usize::from(entered.contains(&branch)),
                (None, None) => usize::from(file == 0),
            };
            let own = (file, number);
            let chosen = *replaced.get(&own).unwrap_or(&own);
            uses[chosen.0][chosen.1] += wanted;
            if uses[file][number] > 0 {
                entered.extend(piece.entered.iter().copied());
            }
        }
        // A record comes before the pieces that enter its branch.
        for (number, piece) in pieces.iter().enumerate() {
            if let (None, Some(branch)) = (piece.parent, piece.branch) {
                uses[file][number] = usize::from(entered.contains(&branch));
            }
        }
    }
    uses
}
