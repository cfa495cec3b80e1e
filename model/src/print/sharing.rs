//! Which nodes get a name, so that the text stays linear in the graph and shallow.

use miranda_traces::{Node, Ratio, Statement};

/// A node that is used twice gets a name if its text is longer than about this.
const LONGEST_REPEATED: usize = 60;
/// Far below the reader's limit on nesting. It also bounds the printer's recursion.
const DEEPEST: usize = 40;

/// Numbers with more digits than about this are not told apart.
const LONGEST_COMPARED: usize = 1000;

pub struct Sharing {
    pub is_named: Vec<bool>,
    pub is_constant: Vec<bool>,
    /// Whether the node surely does not simplify to a rational number.
    pub is_irreducible: Vec<bool>,
}

impl Sharing {
    pub fn new(statement: &Statement) -> Sharing {
        Sharing::naming(statement, |uses, length| {
            uses > 1 && length > LONGEST_REPEATED
        })
    }

    /// Names the nodes that lie too deep, and those for whose uses and length the test holds.
    pub fn naming(statement: &Statement, needs_name: fn(usize, usize) -> bool) -> Sharing {
        let (nodes, uses) = (&statement.nodes, count_uses(statement));
        let mut sharing = Sharing {
            is_named: Vec::new(),
            is_constant: Vec::new(),
            is_irreducible: Vec::new(),
        };
        let (mut lengths, mut depths) = (Vec::<usize>::new(), Vec::<usize>::new());
        for (id, node) in nodes.iter().enumerate() {
            let operands = node.operands();
            let length = operands.iter().fold(
                own_length(node)
                    + statement
                        .variables
                        .get(id)
                        .map_or(0, |variable| variable.name.len() / 2),
                |length, &operand| length.saturating_add(lengths[operand]),
            );
            // A chain of products is written flat.
            let is_link = |operand: usize| {
                matches!(
                    (node, &nodes[operand]),
                    (Node::Product(..), Node::Product(..))
                )
            };
            let depth = operands
                .iter()
                .map(|&operand| depths[operand] + usize::from(!is_link(operand)))
                .max()
                .unwrap_or(0);
            let is_named = uses[id] > 0 && depth >= DEEPEST || needs_name(uses[id], length);
            lengths.push(if is_named { 3 } else { length });
            depths.push(if is_named { 0 } else { depth });
            sharing.is_named.push(is_named);
            sharing.is_constant.push(
                *node != Node::Variable
                    && operands.iter().all(|&operand| sharing.is_constant[operand]),
            );
            sharing
                .is_irreducible
                .push(sharing.stays_irreducible(nodes, node) && !may_be_a_point(statement, id));
        }
        sharing
    }

    fn stays_irreducible(&self, nodes: &[Node], node: &Node) -> bool {
        match node {
            Node::Sum(_, terms) => {
                // Several terms may cancel, unless they are distinct variables.
                let are_variables = terms.iter().all(|term| nodes[term.1] == Node::Variable)
                    && terms.is_sorted_by(|a, b| a.1 < b.1);
                (terms.len() == 1 || are_variables)
                    && terms
                        .iter()
                        .any(|(weight, id)| !weight.0.is_zero() && self.is_irreducible[*id])
            }
            Node::Power(_, 0) => false,
            _ => node
                .operands()
                .iter()
                .all(|&operand| self.is_irreducible[operand]),
        }
    }
}

/// A parameter whose ends are equal reads back as a number.
fn may_be_a_point(statement: &Statement, node: usize) -> bool {
    let Some(parameter) = statement
        .variables
        .get(node)
        .filter(|_| node >= statement.unknowns)
    else {
        return false;
    };
    let ends = parameter.lower.zip(parameter.upper);
    ends.is_some_and(
        |(lower, upper)| match (&statement.nodes[lower], &statement.nodes[upper]) {
            (Node::Sum(lower, a), Node::Sum(upper, b)) if a.is_empty() && b.is_empty() => {
                // Many parameters may share two long ends, which must not be compared for each.
                digits(lower).min(digits(upper)) > LONGEST_COMPARED || lower == upper
            }
            _ => true,
        },
    )
}

fn count_uses(statement: &Statement) -> Vec<usize> {
    let mut uses = vec![0; statement.nodes.len()];
    let ends = statement
        .variables
        .iter()
        .flat_map(|variable| [variable.lower, variable.upper])
        .flatten();
    ends.chain(statement.goal_nodes())
        .for_each(|node| uses[node] += 1);
    for (id, node) in statement.nodes.iter().enumerate().rev() {
        if uses[id] > 0 {
            node.operands()
                .into_iter()
                .for_each(|operand| uses[operand] += 1);
        }
    }
    uses
}

/// About how many characters a number takes.
fn digits(ratio: &Ratio) -> usize {
    (ratio.0.numer().significant_bits() + ratio.0.denom().significant_bits()) as usize / 4
}

/// About how many characters a node takes beside its operands.
fn own_length(node: &Node) -> usize {
    match node {
        Node::Variable | Node::Pi | Node::Power(..) => 3,
        Node::Product(..) => 1,
        Node::Unary(..) | Node::Binary(..) => 6,
        Node::Sum(constant, terms) => {
            1 + digits(constant) + terms.iter().map(|term| 3 + digits(&term.0)).sum::<usize>()
        }
    }
}
