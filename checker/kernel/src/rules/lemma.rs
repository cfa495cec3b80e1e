//! Rule `lemma`: a node that is a polynomial combination of the equations is zero where they are.

use crate::*;

/// Coefficients by monomial. A monomial is a sorted list of nodes, each repeated by its degree.
type Polynomial = BTreeMap<Vec<NodeId>, Rational>;

pub fn is_polynomial(node: &Node) -> bool {
    use Node::{Power, Product, Sum};
    matches!(node, Sum(..) | Product(..) | Power(_, 0..))
}

pub fn lemma<N: Number>(graph: &Graph<N>, lemmas: &[Lemma]) -> Result<()> {
    let (rule, meter, mut named) = (Rule("lemma"), graph.meter, Vec::new());
    for Lemma { node, products } in lemmas {
        for id in products.iter().flat_map(|&(u, v)| [u, v]).chain([*node]) {
            named.push(graph.exists(id, rule)?);
        }
    }
    let (mut all, room) = (vec![Polynomial::new(); graph.nodes.len()], meter.room.get());
    for id in graph.below(&named, is_polynomial) {
        all[id] = expand(id, graph.nodes[id], &all, meter)?;
    }
    let equations = graph.each_equation(|id| &all[id]);
    for Lemma { node, products } in lemmas {
        let mut difference = add(Polynomial::new(), &constant(-1), &all[*node], meter)?;
        for (multiplier, equation) in products {
            let equation = rule.present(equations.get(equation), "it combines equations")?;
            difference = add(difference, &all[*multiplier], equation, meter)?;
        }
        let vanishes = difference.values().all(|coefficient| *coefficient == 0);
        rule.require(vanishes, "the polynomials are equal")?;
    }
    meter.room.set(room);
    Ok(())
}

fn constant(value: impl Into<Rational>) -> Polynomial {
    Polynomial::from([(vec![], value.into())])
}

fn expand(id: NodeId, node: &Node, all: &[Polynomial], meter: &Meter) -> Result<Polynomial> {
    meter.keep(1, 1024)?;
    let product = |u: &Polynomial, v: &NodeId| add(Polynomial::new(), u, &all[*v], meter);
    match node {
        Node::Sum(offset, terms) => terms.iter().try_fold(constant(&offset.0), |sum, (by, u)| {
            add(sum, &constant(&by.0), &all[*u], meter)
        }),
        Node::Product(u, v) => product(&all[*u], v),
        Node::Power(u, k @ 0..) => (0..*k).try_fold(constant(1), |lower, _| product(&lower, u)),
        _ => Ok(Polynomial::from([(vec![id], Rational::from(1))])),
    }
}

/// `sum` + `u` · `v`. No polynomial is without a term, so no call escapes the meter.
fn add(mut sum: Polynomial, u: &Polynomial, v: &Polynomial, meter: &Meter) -> Result<Polynomial> {
    for (first, a) in u {
        for (second, b) in v {
            meter.keep(32 + first.len() + second.len(), 8)?;
            let mut monomial = [&first[..], second].concat();
            monomial.sort_unstable();
            let (degree, entry) = (monomial.len(), sum.entry(monomial).or_default());
            let bits = [&*entry, a, b].map(exact::size).iter().sum::<usize>();
            meter.keep(bits / 4, 1)?;
            meter.work(4 + degree / 16, Float::bytes(bits as u32))?;
            *entry += Rational::from(a * b);
        }
    }
    Ok(sum)
}
