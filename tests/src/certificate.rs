//! A certificate taken apart, to be looked at or changed and sealed again.

use miranda_traces::{Branch, Frame, Header, Piece, Reader, Record, Step, Writer, encode};

#[derive(Clone)]
pub struct Certificate {
    pub header: Header,
    pub version: u32,
    /// Each stands before the piece of that position.
    pub branches: Vec<(usize, Branch)>,
    pub pieces: Vec<(Piece, Vec<Step>)>,
    pub listing: Vec<usize>,
}

impl Certificate {
    pub fn decode(bytes: &[u8]) -> Certificate {
        let mut reader = Reader::new(bytes, usize::MAX).unwrap();
        let (mut header, mut pieces) = (None, Vec::new());
        let mut branches = Vec::new();
        loop {
            let frame = reader.frame().unwrap();
            let mut rest = &frame.bytes[..];
            match Frame::decode(&mut rest).unwrap() {
                Record::Header(first) => header = Some(first),
                Record::Piece(piece) => {
                    let steps = std::iter::from_fn(|| {
                        (!rest.is_empty()).then(|| Frame::decode(&mut rest).unwrap())
                    });
                    pieces.push((piece, steps.collect()));
                }
                Record::Branch(branch) => branches.push((pieces.len(), branch)),
                Record::Listing(listing) => {
                    return Certificate {
                        header: header.unwrap(),
                        version: reader.version(),
                        branches,
                        pieces,
                        listing,
                    };
                }
            }
        }
    }

    /// With valid digests, whatever has been changed.
    pub fn seal(&self) -> Vec<u8> {
        let mut writer = Writer::new(Vec::new()).unwrap();
        writer.record(&Record::Header(self.header.clone())).unwrap();
        writer.require(self.version).unwrap();
        for (position, (piece, steps)) in self.pieces.iter().enumerate() {
            for (_, branch) in self.branches.iter().filter(|branch| branch.0 == position) {
                writer.record(&Record::Branch(branch.clone())).unwrap();
            }
            let mut bytes = Vec::new();
            encode(&Record::Piece(piece.clone()), &mut bytes);
            steps.iter().for_each(|step| encode(step, &mut bytes));
            writer.frame(&bytes).unwrap();
        }
        writer
            .record(&Record::Listing(self.listing.clone()))
            .unwrap();
        writer.finish().unwrap().0
    }
}
