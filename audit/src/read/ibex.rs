//! IbexSolve's binary COV files.
//!
//! The format has up to six levels, each of which adds a section: the dimension, the boxes, the
//! inner boxes, the boundary boxes, the solutions, and the solver's own data.

use super::columns::Unknowns;
use super::reading::{Reading, Result, left_open};
use crate::coordinate::Coordinate;
use crate::words::count;

pub const SIGNATURE: &[u8] = b"IBEX COVERING FILE \0";
const VERSIONS: [usize; 6] = [1, 1, 1, 1, 1, 2];

struct Cursor<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl<'a> Cursor<'a> {
    fn fault(&self, what: &str) -> String {
        format!("byte {}: {what}", SIGNATURE.len() + self.at)
    }

    fn take(&mut self, items: usize, size: usize) -> Result<&'a [u8]> {
        let taken = self.bytes[self.at..].get(..items.saturating_mul(size));
        let taken = taken.ok_or_else(|| self.fault("the COV file ends too early"))?;
        self.at += taken.len();
        Ok(taken)
    }

    fn integers(&mut self, length: usize) -> Result<Vec<usize>> {
        let words = self.take(length, 4)?.as_chunks().0.iter();
        Ok(words.map(|&w| u32::from_le_bytes(w) as usize).collect())
    }

    fn integer(&mut self) -> Result<usize> {
        Ok(self.integers(1)?[0])
    }

    /// A list of boxes by their positions, each followed by `extra` bytes, as a flag for each box.
    fn subset(&mut self, boxes: usize, extra: usize) -> Result<Vec<bool>> {
        let mut flags = vec![false; boxes];
        for _ in 0..self.integer()? {
            let flag = flags.get_mut(self.integer()?);
            *flag.ok_or_else(|| self.fault("this names a box that does not exist"))? = true;
            self.take(extra, 1)?;
        }
        Ok(flags)
    }

    fn name(&mut self) -> Result<String> {
        let length = self.bytes[self.at..]
            .iter()
            .take_while(|&&b| b != 0)
            .count();
        Ok(String::from_utf8_lossy(&self.take(length + 1, 1)?[..length]).into_owned())
    }

    /// The last level of the file.
    fn level(&mut self) -> Result<usize> {
        let level = self.integer()?;
        let kinds = self.integers(level.saturating_add(1))?;
        let versions = self.integers(kinds.len())?;
        if kinds.get(2) == Some(&1) {
            return Err("this COV file is from IbexOpt, and holds no list of solutions".into());
        }
        if level == 0 || kinds.iter().any(|&kind| kind != 0) || !VERSIONS.starts_with(&versions) {
            return Err("this kind or version of COV file is not known".into());
        }
        Ok(level)
    }

    /// The boxes that the fifth level certifies: solutions, and solutions near the boundary.
    fn certified(&mut self, dimension: usize, boxes: usize) -> Result<Vec<bool>> {
        let equations = self.integers(3)?[0];
        if equations != dimension {
            return Err(format!(
                "the file is about {} in {}, not a square system",
                count(equations, "equation"),
                count(dimension, "unknown")
            ));
        }
        let solutions = self.subset(boxes, 16 * dimension)?;
        let boundary = self.subset(boxes, 0)?;
        Ok(solutions.iter().zip(boundary).map(|(a, b)| a | b).collect())
    }
}

/// `bytes` follow the signature.
pub fn read(bytes: &[u8], unknowns: &Unknowns) -> Result<Reading> {
    let mut cursor = Cursor { bytes, at: 0 };
    let (level, dimension, total) = (cursor.level()?, cursor.integer()?, cursor.integer()?);
    let mut layout = unknowns.in_order(dimension)?;
    let boxes = cursor.take(total, 16 * dimension)?.chunks(16 * dimension);
    let (mut claimed, mut notes) = (vec![true; total], Vec::new());
    if level >= 2 {
        cursor.subset(total, 0)?;
    }
    if level >= 3 {
        cursor.integer()?;
        cursor.subset(total, 0)?;
    }
    if level >= 4 {
        claimed = cursor.certified(dimension, total)?;
    }
    let mut names = Vec::new();
    if level >= 5 {
        names = (0..dimension)
            .map(|_| cursor.name())
            .collect::<Result<_>>()?;
        // The status, the time and the number of cells; then the pending boxes.
        cursor.take(16, 1)?;
        cursor.subset(total, 0)?;
    }
    if cursor.at < bytes.len() {
        return Err(cursor.fault("bytes follow the end of the COV file"));
    }
    match names.iter().all(String::is_empty) {
        true => notes.extend(unknowns.order_note(dimension)),
        false => layout = unknowns.by_name(&names)?,
    }
    let mut list = Vec::new();
    for (position, bytes) in boxes.enumerate().filter(|found| claimed[found.0]) {
        let end = |at: usize| f64::from_le_bytes(bytes.as_chunks().0[at]);
        let range = |at| Coordinate::interval(end(2 * at), end(2 * at + 1));
        let claim = layout.claim(|at| range(at).map_err(|error| error.to_string()));
        list.push(claim.map_err(|fault| format!("box {}: {fault}", position + 1))?);
    }
    if list.len() < total {
        notes.push(left_open(&format!("{} of its boxes", total - list.len())));
    }
    Ok(Reading {
        list,
        format: "IbexSolve",
        notes,
    })
}
