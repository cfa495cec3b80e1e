//! The certificate as it is being written, with the roots and undecided regions found so far.

use super::{
    census::{
        Cover, Cuboid, Isolated, LEAST_CHECKER_BITS, Outcome, Side, census, cuboid_of, listing_of,
    },
    piece::{OpenRegion, WrittenPiece},
    script::Chapter,
    stats::Stats,
};
use crate::{
    arithmetic::{Interval, Real, Wide},
    tuning,
};
use miranda_traces::{Cause, Header, Piece, Record, Span, Statement, Step, Writer};
use std::{
    collections::BTreeSet,
    io::{self, Write},
};

/// How far a search has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    pub boxes: u64,
    /// Roots isolated, a few of them perhaps twice.
    pub roots: usize,
    /// Regions that wait to be searched.
    pub open: usize,
    /// The length of the certificate.
    pub bytes: u64,
}

impl Progress {
    /// Of a search that has written nothing yet.
    pub fn searching(boxes: u64, open: usize) -> Progress {
        Progress {
            boxes,
            roots: 0,
            open,
            bytes: 0,
        }
    }
}

/// With one case, and no claim about a range.
pub fn plain_header(statement: Statement) -> Header {
    Header {
        statement,
        cells: Vec::new(),
        extrema: Vec::new(),
    }
}

/// A point to which a ledger can be rolled back.
pub struct LedgerMark {
    frames: usize,
    roots: usize,
    patches: usize,
    gaps: usize,
    steps: usize,
    bytes: u64,
}

/// What it takes to withdraw a piece that has no root and no undecided region.
#[derive(Clone, Copy)]
pub struct Receipt {
    frame: usize,
    steps: usize,
    pub bytes: u64,
}

pub struct Ledger<'a, W> {
    writer: Writer<W>,
    header: &'a Header,
    watch: Option<&'a mut dyn FnMut(Progress)>,
    pub roots: Vec<Isolated>,
    pub undecided: Vec<(Cuboid, Cause)>,
    pub cover: Cover,
    /// The cases that have undecided regions.
    pub unsettled: BTreeSet<usize>,
    pub stats: Stats,
    steps: usize,
    bytes: u64,
}

impl<'a, W: Write> Ledger<'a, W> {
    pub fn new(sink: W, header: &'a Header) -> io::Result<Self> {
        let mut writer = Writer::new(sink)?;
        writer.record(&Record::Header(header.clone()))?;
        Ok(Ledger {
            writer,
            header,
            watch: None,
            roots: Vec::new(),
            undecided: Vec::new(),
            cover: Cover::default(),
            unsettled: BTreeSet::new(),
            stats: Stats::default(),
            steps: 0,
            bytes: 0,
        })
    }

    /// Tells `watch` of each piece.
    pub fn watched_by(mut self, watch: &'a mut dyn FnMut(Progress)) -> Self {
        self.watch = Some(watch);
        self
    }

    /// Writes a piece. `open` regions are waiting.
    pub fn add(&mut self, piece: WrittenPiece, open: usize) -> io::Result<()> {
        self.writer.require(piece.version)?;
        self.writer.frame(&piece.bytes)?;
        self.roots.extend(piece.roots);
        self.cover.append(piece.cover);
        self.stats.merge(&piece.stats);
        self.steps += piece.steps;
        self.bytes += piece.bytes.len() as u64;
        if let Some(watch) = &mut self.watch {
            watch(Progress {
                boxes: self.stats.boxes,
                roots: self.roots.len(),
                open,
                bytes: self.bytes,
            });
        }
        Ok(())
    }

    /// Writes a piece after the records of the branches that it enters.
    pub fn add_chapter(&mut self, chapter: Chapter, open: usize) -> io::Result<()> {
        for branch in chapter.branches {
            self.writer.record(&Record::Branch(branch))?;
        }
        self.add(chapter.piece, open)
    }

    /// For as long as no region is left undecided after it.
    pub fn mark(&self) -> LedgerMark {
        LedgerMark {
            frames: self.writer.waiting_frames().unwrap_or(0),
            roots: self.roots.len(),
            patches: self.cover.patches.len(),
            gaps: self.cover.gaps.len(),
            steps: self.steps,
            bytes: self.bytes,
        }
    }

    pub fn roots_since(&self, mark: &LedgerMark) -> &[Isolated] {
        &self.roots[mark.roots..]
    }

    /// Whether nothing has reached the file yet.
    pub fn can_roll_back(&self) -> bool {
        self.writer.waiting_frames().is_some()
    }

    /// Takes back all pieces after the mark, which `can_roll_back` must allow.
    pub fn roll_back(&mut self, mark: &LedgerMark) {
        self.writer.retain_frames(|frame| frame < mark.frames);
        self.roots.truncate(mark.roots);
        self.cover.patches.truncate(mark.patches);
        self.cover.gaps.truncate(mark.gaps);
        (self.steps, self.bytes) = (mark.steps, mark.bytes);
    }

    /// For the piece that is added next.
    pub fn receipt_for(&self, piece: &WrittenPiece) -> Receipt {
        Receipt {
            frame: self.mark().frames,
            steps: piece.steps,
            bytes: piece.bytes.len() as u64,
        }
    }

    /// Takes back these pieces, which `can_roll_back` must allow. No other receipt or mark holds after it.
    pub fn withdraw(&mut self, receipts: &[Receipt]) {
        let frames = BTreeSet::from_iter(receipts.iter().map(|receipt| receipt.frame));
        self.writer.retain_frames(|frame| !frames.contains(&frame));
        for receipt in receipts {
            self.steps -= receipt.steps;
            self.bytes -= receipt.bytes;
        }
    }

    /// Writes a piece that leaves all of an open region undecided, within a box around it.
    pub fn leave(&mut self, open: OpenRegion, around: &Cuboid, cause: Cause) -> io::Result<()> {
        self.leave_within(open, around.iter().map(shortened).collect(), cause)
    }

    /// As `leave`, but the lower end of the first side stays as it is, since a root may lie just below.
    pub fn leave_from(
        &mut self,
        open: OpenRegion,
        around: &Cuboid,
        cause: Cause,
    ) -> io::Result<()> {
        let mut sides: Vec<_> = around.iter().map(shortened).collect();
        let Side { lo, hi } = &around[0];
        let exact = Wide::with_bits(lo.prec(), || {
            Interval::<Wide>::from_floats(lo, hi).to_span()
        });
        let (span, bits) = &mut sides[0];
        *bits = exact
            .lower
            .iter()
            .map(|end| end.mantissa.bits())
            .fold(*bits, u32::max);
        span.lower = exact.lower;
        self.leave_within(open, sides, cause)
    }

    /// Each side comes with the precision that it needs.
    fn leave_within(
        &mut self,
        open: OpenRegion,
        sides: Vec<(Span, u32)>,
        cause: Cause,
    ) -> io::Result<()> {
        let (spans, bits): (Vec<Span>, Vec<u32>) = sides.into_iter().unzip();
        let precision = bits.into_iter().max().unwrap_or(0);
        self.undecided
            .push((undecided_box(&spans, precision), cause));
        self.unsettled.insert(open.case);
        let mut piece = WrittenPiece::start(Piece {
            case: open.case,
            region: open.region,
            precision,
            ..Piece::default()
        });
        piece.push(&Step::Undecided {
            region: spans,
            cause,
        });
        self.add(piece, 0)
    }

    /// Ends the file with the listing, and returns what the checker will make of it. The extrema of
    /// a range are the caller's to fill in.
    pub fn close(self) -> io::Result<(Outcome, Stats)> {
        self.close_listing(|_| true)
    }

    /// As `close`. A root that is not to be listed becomes a part of the undecided regions.
    pub fn close_listing(
        mut self,
        is_listed: impl Fn(&Isolated) -> bool,
    ) -> io::Result<(Outcome, Stats)> {
        let mut listing = listing_of(&self.roots);
        listing.retain(|&number| is_listed(&self.roots[number]));
        let cases = self.header.cells.len() + 1;
        let census = census(&self.roots, &listing, self.undecided, self.cover, cases)
            .expect("the listing meets the rule");
        self.writer.record(&Record::Listing(listing))?;
        let outcome = Outcome {
            header: self.header.clone(),
            census,
            breach: None,
            extrema: Vec::new(),
            rare_rules: BTreeSet::new(),
            steps: self.steps,
            digest: self.writer.finish()?.1,
        };
        Ok((outcome, self.stats))
    }
}

/// The box of an `undecided` step, as the checker reads it in a piece of this precision.
pub fn undecided_box(spans: &[Span], precision: u32) -> Cuboid {
    cuboid_of(spans, precision.max(LEAST_CHECKER_BITS))
}

/// The side rounded outward, and the precision that its ends need. Ends of thousands of bits would
/// say nothing more to anyone.
fn shortened(side: &Side) -> (Span, u32) {
    let bits = side.lo.prec();
    Wide::with_bits(bits, || {
        let range = Interval::<Wide>::from_floats(&side.lo, &side.hi);
        let finite_ends = [&range.lo, &range.hi]
            .into_iter()
            .filter(|end| end.is_finite());
        let size = finite_ends
            .map(Wide::exponent)
            .fold(tuning::UNDECIDED_LEAST_EXPONENT, i32::max);
        let fine_enough = range.width().exponent().min(size) - tuning::UNDECIDED_BITS;
        let finest = size.min(0) - tuning::UNDECIDED_MOST_BITS;
        let grid = fine_enough.max(finest);
        let down = |end: Wide| {
            if end.is_finite() {
                end.floor_to(grid)
            } else {
                end
            }
        };
        let span = Interval::new(down(range.lo), down(range.hi.neg()).neg()).to_span();
        let needed = (size - grid).min(bits as i32) + tuning::UNDECIDED_SPARE_BITS;
        (span, needed.max(0) as u32)
    })
}
