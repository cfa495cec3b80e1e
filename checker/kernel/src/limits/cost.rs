//! Estimates of work and memory. The unit of work is one product of intervals of words.

pub use crate::arithmetic::effort::long_product;
use miranda_traces::{Branch, Node, Ratio};

/// The memory of an open region, beside its key.
pub const OPEN_REGION: usize = 128;
/// The memory that a node of a claim takes while its obligations are made.
pub const CLAIMED_NODE: usize = 1024;
/// The work of converting an interval to another kind of number, in products.
pub const CONVERSION: usize = 32;

/// The work of one term of a form or a series: that of its fractions, and some products.
pub fn term(product: usize) -> usize {
    88 + 8 * product
}

/// The products that a power takes, by squaring.
pub fn squarings(exponent: i32) -> usize {
    2 * (u32::BITS - exponent.unsigned_abs().leading_zeros()) as usize
}

/// The memory of an interval with so many bits, the allocator's share included.
pub fn interval_bytes(bits: u32) -> usize {
    128 + bits as usize / 4
}

/// The memory of a term of a polynomial, beside the digits of its coefficient.
pub fn term_bytes(degree: usize) -> usize {
    256 + 8 * degree
}

/// The memory of a branch whose record has so many bytes.
pub fn branch_bytes(branch: &Branch, bytes: usize) -> usize {
    let edges: usize = branch.nodes.iter().map(|node| node.operands().len()).sum();
    let items = branch.nodes.len() + edges + branch.bounds.len() + branch.nonzero.len();
    2 * bytes + 128 * (items + 4)
}

/// The work of going through a branch's nonzero nodes, and of rounding its bounds.
pub fn branch_facts(branch: &Branch) -> usize {
    let spans = branch.bounds.iter().map(|bound| &bound.1);
    let ends = spans.flat_map(|span| span.lower.iter().chain(&span.upper));
    let limbs: usize = ends.map(|end| end.mantissa.bits() as usize / 64).sum();
    limbs + 4 * branch.bounds.len() + branch.nonzero.len()
}

/// The memory of a term of a series, with its fractions.
pub fn series_term_bytes(bits: u32) -> usize {
    512 + interval_bytes(bits)
}

/// The memory of a box with so many sides, and of what is stored beside it.
pub fn cuboid_bytes(sides: usize, bits: u32) -> usize {
    (sides + 2) * interval_bytes(bits)
}

/// The memory of a box in decimals, with its copy in the JSON.
pub fn printed_bytes(sides: &[[String; 2]]) -> usize {
    let digits: usize = sides.iter().flatten().map(String::len).sum();
    256 * (sides.len() + 1) + 2 * digits
}

/// A file of so many bytes may take the work of one of this many. A short file gets little more,
/// so that it ends soon. A long one gets 128 KiB more, for proofs about large statements.
pub fn allowance(bytes: usize) -> usize {
    let more = (4 << 10) + 8 * bytes.saturating_sub(16 << 10).min(124 << 7);
    bytes.saturating_add(more)
}

/// The least allowance for a range without variables. The sign of a constant is sought with the most
/// bits, in a file of a few hundred bytes.
pub const CONSTANT_ALLOWANCE: usize = 10 << 10;

/// The work of evaluating a node with so many operands, in products, beside that of MPFR's functions.
pub fn node(node: &Node, operands: usize) -> usize {
    match node {
        Node::Unary(..) | Node::Binary(..) => 16,
        Node::Power(_, ..0 | 64..) => 64,
        Node::Power(..) | Node::Variable | Node::Pi | Node::Sum(..) | Node::Product(..) => {
            operands + 2
        }
    }
}

/// The work of copying a node, or of rounding its coefficients.
pub fn copying(node: &Node) -> usize {
    let Node::Sum(constant, terms) = node else {
        return 4;
    };
    let ratios = terms.iter().map(|term| &term.0).chain([constant]);
    let limbs = rug::Integer::significant_digits::<u64>;
    let copy = |Ratio(ratio): &Ratio| 4 + limbs(ratio.numer()) + limbs(ratio.denom());
    ratios.map(copy).sum()
}

/// The work of writing an interval with so many digits, and of reading it back.
pub fn digits(digits: usize) -> usize {
    2 * CONVERSION * long_product(4 * digits)
}
