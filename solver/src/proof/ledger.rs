//! The certificate as it is being written, with the roots and undecided regions found so far.

use super::{piece::Output, stats::Stats};
use miranda_kernel::{
    Outcome,
    census::{Cuboid, Isolated, census, clusters, within},
};
use miranda_traces::{Cause, Header, Place, Record, Writer};
use std::{
    collections::BTreeSet,
    io::{self, Write},
};

/// How far a search has come.
#[derive(Clone, Copy, Debug)]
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

pub struct Ledger<'a, W> {
    writer: Writer<W>,
    header: &'a Header,
    watch: &'a mut dyn FnMut(Progress),
    pub roots: Vec<Isolated>,
    pub undecided: Vec<(Cuboid, Cause)>,
    /// The cases that have undecided regions.
    pub unsettled: BTreeSet<usize>,
    pub stats: Stats,
    steps: usize,
    bytes: u64,
}

impl<'a, W: Write> Ledger<'a, W> {
    pub fn new(
        sink: W,
        header: &'a Header,
        watch: &'a mut dyn FnMut(Progress),
    ) -> io::Result<Self> {
        let mut writer = Writer::new(sink)?;
        writer.record(&Record::Header(header.clone()))?;
        Ok(Ledger {
            writer,
            header,
            watch,
            roots: Vec::new(),
            undecided: Vec::new(),
            unsettled: BTreeSet::new(),
            stats: Stats::default(),
            steps: 0,
            bytes: 0,
        })
    }

    /// Writes a piece. `open` regions are waiting.
    pub fn add(&mut self, output: Output, open: usize) -> io::Result<()> {
        self.writer.frame(&output.bytes)?;
        self.roots.extend(output.roots);
        self.stats.merge(&output.stats);
        self.steps += output.steps;
        self.bytes += output.bytes.len() as u64;
        let (boxes, roots, bytes) = (self.stats.boxes, self.roots.len(), self.bytes);
        (self.watch)(Progress {
            boxes,
            roots,
            open,
            bytes,
        });
        Ok(())
    }

    /// Ends the file with the listing, and returns what the checker will make of it. The extrema of
    /// a range are the caller's to fill in.
    pub fn close(mut self) -> io::Result<(Outcome, Stats)> {
        let listing = self.listing();
        let cases = self.header.cells.len() + 1;
        let census = census(&self.roots, &listing, self.undecided, cases)
            .expect("the listing meets the rule");
        self.writer.record(&Record::Listing(listing))?;
        let outcome = Outcome {
            header: self.header.clone(),
            census,
            extrema: Vec::new(),
            steps: self.steps,
            digest: self.writer.finish()?.1,
        };
        Ok((outcome, self.stats))
    }

    /// Of the steps that isolate one root, one that covers the others; placed inside if possible.
    fn listing(&self) -> Vec<usize> {
        let steps = self
            .roots
            .iter()
            .enumerate()
            .filter(|step| step.1.place != Place::Outside);
        let mut listing = Vec::new();
        for mut cluster in clusters(steps.collect(), |step| &step.1.existence) {
            cluster.sort_by_key(|(_, root)| (root.case, root.place != Place::Inside));
            for steps in cluster.chunk_by(|a, b| a.1.case == b.1.case) {
                let covers = |root: &Isolated| {
                    steps
                        .iter()
                        .all(|other| within(&other.1.existence, &root.uniqueness))
                };
                listing.extend(steps.iter().find(|step| covers(step.1)).map(|step| step.0));
            }
        }
        listing
    }
}
