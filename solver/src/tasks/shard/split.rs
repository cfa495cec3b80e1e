//! Writes a base, and deals its open regions out to shards.

use super::{
    file::{self, Identity},
    frontier::widen,
};
use crate::{
    Error, ErrorKind, Options, Problem,
    assignment::{Assignment, Clock},
    engine::undecided::postpone,
    proof::{
        earlier::Earlier,
        ledger::{Ledger, plain_header},
        piece::OpenRegion,
    },
    tasks::solve::solve,
    tuning,
};
use miranda_traces::{Cause, Header};
use std::io::{Read, Seek, Write};

const MOST_SHARDS: usize = 100_000;

/// Shards that are ready to be written.
pub struct Split {
    header: Header,
    base: Identity,
    /// Whether the base is a shard.
    nested: bool,
    shards: Vec<Vec<OpenRegion>>,
}

impl Split {
    /// Divides a problem into `count` shards, and writes their base.
    pub fn problem(
        problem: &Problem,
        count: usize,
        options: &Options,
        base: impl Write,
    ) -> Result<Split, Error> {
        let (plan, statement) = (Plan::new(count, options)?, &problem.statement);
        if statement.variables.len() > statement.unknowns {
            // The header lists the cells of the parameters, and only the whole search settles those.
            let mut partial = tempfile::tempfile()?;
            let sink = std::io::BufWriter::new(&mut partial);
            solve(problem, options, None::<&[u8]>, sink, &mut |_| {})?;
            partial.rewind()?;
            return plan.resume(None, Earlier::open(partial)?, false, base);
        }
        let header = plain_header(statement.clone());
        let ledger = Ledger::new(base, &header)?;
        plan.deal(None, &header, vec![OpenRegion::whole(0)], ledger)
    }

    /// The same for what a partial certificate or a shard leaves undecided. Without `retry`, the
    /// regions that the search has given up stay in the base.
    pub fn remainder(
        source: impl Read,
        retry: bool,
        count: usize,
        options: &Options,
        base: impl Write,
    ) -> Result<Split, Error> {
        let plan = Plan::new(count, options)?;
        let (label, earlier) = file::open(source)?;
        plan.resume(label, earlier, retry, base)
    }

    /// Whether the base and the shards make up a certificate of this problem.
    pub fn continues(&self, problem: &Problem) -> bool {
        !self.nested && self.header.statement == problem.statement
    }

    /// The number of regions in all shards.
    pub fn regions(&self) -> usize {
        self.shards.iter().map(Vec::len).sum()
    }

    /// Whether the shard of this number, from 0, has no region.
    pub fn is_idle(&self, number: usize) -> bool {
        self.shards[number].is_empty()
    }

    pub fn write(&self, number: usize, mut sink: impl Write) -> Result<(), Error> {
        let options = Options::default();
        let assignment = Assignment::new(&self.header, &options, &Clock::start(&options));
        file::label(&mut sink, Some(self.base))?;
        let mut ledger = Ledger::new(sink, &self.header)?;
        postpone(&assignment, self.shards[number].clone(), &mut ledger)?;
        ledger.close()?;
        Ok(())
    }
}

struct Plan<'a> {
    count: usize,
    options: &'a Options,
    clock: Clock,
}

impl<'a> Plan<'a> {
    fn new(count: usize, options: &'a Options) -> Result<Self, Error> {
        options.validate()?;
        let clock = Clock::start(options);
        match count {
            0 => Err(Error::input("there must be at least one shard")),
            1..=MOST_SHARDS => Ok(Plan {
                count,
                options,
                clock,
            }),
            _ => Err(Error::new(
                ErrorKind::Limit,
                format!("a split is limited to {MOST_SHARDS} shards"),
            )),
        }
    }

    /// The base of a split shard keeps that shard's label, and so can stand in for it.
    fn resume(
        &self,
        label: Option<Identity>,
        earlier: Earlier<impl Read>,
        retry: bool,
        mut base: impl Write,
    ) -> Result<Split, Error> {
        let header = earlier.header.clone();
        file::label(&mut base, label)?;
        let mut ledger = Ledger::new(base, &header)?;
        let open = earlier.copy_except(&mut ledger, |cause| retry || cause == Cause::Budget)?;
        self.deal(label, &header, open, ledger)
    }

    fn deal(
        &self,
        label: Option<Identity>,
        header: &Header,
        open: Vec<OpenRegion>,
        mut ledger: Ledger<impl Write>,
    ) -> Result<Split, Error> {
        let assignment = Assignment::new(header, self.options, &self.clock);
        let regions = widen(
            &assignment,
            open,
            self.count * tuning::BOXES_PER_SHARD,
            &mut ledger,
        )?;
        let mut shards = vec![Vec::new(); self.count];
        // Each shard gets one region of every size. A fixed order would always favour the first.
        for round in regions.chunks(self.count) {
            let [a, b, c, d, ..] = file::key(round[0].case, &round[0].region);
            let offset = u32::from_le_bytes([a, b, c, d]) as usize % self.count;
            for (position, open) in round.iter().enumerate() {
                shards[(position + offset) % self.count].push(open.clone());
            }
        }
        postpone(&assignment, regions, &mut ledger)?;
        Ok(Split {
            header: header.clone(),
            base: file::identity(label, ledger.close()?.0.digest),
            nested: label.is_some(),
            shards,
        })
    }
}
