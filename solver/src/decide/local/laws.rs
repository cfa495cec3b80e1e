//! The facts that tie functions to each other, as the checker's rule `identity` has them. Each comes
//! with a node that expands to its polynomial.

use super::{knowledge::Knowledge, workshop::Workshop};
use crate::{
    algebra::ideal::{Monomial, Multivariate, Outcome},
    arithmetic::functions::{Law, facts},
    proof::script::Symbols,
    tuning,
};
use miranda_traces::{Binary, Fact, Function, Node, NodeId};
use rug::{Integer, Rational};
use std::collections::BTreeMap;

pub type Cited = (Fact, NodeId);

/// A sum of terms. Each is a coefficient, and the nodes whose product it takes.
fn formula(workshop: &mut Workshop, terms: &[(i32, &[NodeId])]) -> NodeId {
    let mut sum = Vec::new();
    for (by, factors) in terms {
        let one = workshop.pool.constant(1);
        let times = |product, factor: &NodeId| workshop.pool.node(Node::Product(product, *factor));
        sum.push(((*by).into(), factors.iter().fold(one, times)));
    }
    workshop.sum(0, &sum)
}

/// The law of node z, if it has one of a modest degree.
pub fn law(workshop: &mut Workshop, z: NodeId) -> Option<Cited> {
    let times = |node, count: &Integer| {
        let count = count.clone().abs().to_usize();
        Some(vec![
            node;
            count.filter(|&count| count <= tuning::LAW_DEGREE)?
        ])
    };
    // z = u^exponent
    let power = |workshop: &mut Workshop, u, exponent: Rational| {
        let (left, right) = (times(z, exponent.denom())?, times(u, exponent.numer())?);
        Some(match exponent < 0 {
            true => formula(workshop, &[(1, &[left, right].concat()), (-1, &[])]),
            false => formula(workshop, &[(1, &left), (-1, &right)]),
        })
    };
    let polynomial = match workshop.pool.node_at(z).clone() {
        Node::Power(u, exponent) if exponent < 0 || exponent == 1 => {
            power(workshop, u, exponent.into())?
        }
        Node::Binary(Binary::Pow, u, v) => match workshop.pool.node_at(v).clone() {
            Node::Sum(exponent, terms) if terms.is_empty() => power(workshop, u, exponent.0)?,
            _ => return None,
        },
        Node::Binary(Binary::Min | Binary::Max, u, v) => formula(
            workshop,
            &[(1, &[z, z]), (-1, &[z, u]), (-1, &[z, v]), (1, &[u, v])],
        ),
        Node::Unary(function, u) => return function_law(workshop, z, function, u),
        Node::Variable | Node::Pi | Node::Sum(..) | Node::Product(..) | Node::Power(..) => {
            return None;
        }
        Node::Binary(Binary::Atan2, ..) => return None,
    };
    Some((Fact::Law(z), polynomial))
}

fn function_law(
    workshop: &mut Workshop,
    z: NodeId,
    function: Function,
    u: NodeId,
) -> Option<Cited> {
    let mut of_u = |function| workshop.pool.node(Node::Unary(function, u));
    let polynomial = match facts(function).law {
        Law::None => return None,
        Law::SquareIsPower(exponent) => {
            formula(workshop, &[(1, &[z, z]), (-1, &vec![u; exponent])])
        }
        Law::InverseOf(inverse) => {
            let undone = workshop.pool.node(Node::Unary(inverse, z));
            workshop.difference(undone, u)
        }
        Law::Circle => {
            let [sine, cosine] = [Function::Sin, Function::Cos].map(of_u);
            let circle = formula(
                workshop,
                &[(1, &[sine, sine]), (1, &[cosine, cosine]), (-1, &[])],
            );
            return Some((Fact::Law(sine), circle));
        }
        Law::MeanOfExponentials(sign) => {
            let e = of_u(Function::Exp);
            formula(workshop, &[(2, &[z, e]), (-1, &[e, e]), (-sign, &[])])
        }
        Law::QuotientOfExponentials => {
            let e = of_u(Function::Exp);
            formula(
                workshop,
                &[(1, &[z, e, e]), (1, &[z]), (-1, &[e, e]), (1, &[])],
            )
        }
    };
    Some((Fact::Law(z), polynomial))
}

/// The functions that share addition formulas.
#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    Exponential,
    Circular,
}

impl Family {
    pub fn of(function: Function) -> Option<Family> {
        match function {
            Function::Exp => Some(Family::Exponential),
            Function::Sin | Function::Cos => Some(Family::Circular),
            _ => None,
        }
    }

    /// The formulas for the argument w, which is u + v.
    pub fn addition(self, workshop: &mut Workshop, [w, u, v]: [NodeId; 3]) -> Vec<Cited> {
        let mut of = |function| [w, u, v].map(|at| workshop.pool.node(Node::Unary(function, at)));
        let terms = match self {
            Family::Exponential => {
                let [ew, eu, ev] = of(Function::Exp);
                let product = formula(workshop, &[(1, &[ew]), (-1, &[eu, ev])]);
                vec![(ew, product)]
            }
            Family::Circular => {
                let ([sw, su, sv], [cw, cu, cv]) = (of(Function::Sin), of(Function::Cos));
                let sine = formula(workshop, &[(1, &[sw]), (-1, &[su, cv]), (-1, &[cu, sv])]);
                let cosine = formula(workshop, &[(1, &[cw]), (-1, &[cu, cv]), (1, &[su, sv])]);
                vec![(sw, sine), (cw, cosine)]
            }
        };
        let cited = |(z, polynomial)| (Fact::Addition(z, u, v), polynomial);
        terms.into_iter().map(cited).collect()
    }

    /// Formulas that write these arguments in a common one, where they are multiples of it but for a
    /// constant; and those for arguments that are the sum of two others.
    pub fn relations(self, workshop: &mut Workshop, arguments: &[NodeId]) -> Outcome<Vec<Cited>> {
        let mut symbols = Symbols::default();
        let mut lines: Vec<(Multivariate, Vec<Argument>)> = Vec::new();
        for &node in arguments {
            let (direction, argument) = Argument::new(workshop, node, &mut symbols)?;
            if argument.rate == 0 {
                continue;
            }
            match lines.iter_mut().find(|line| line.0 == direction) {
                Some(line) => line.1.push(argument),
                None => lines.push((direction, vec![argument])),
            }
        }
        let mut relations = Vec::new();
        for (direction, arguments) in lines.iter().filter(|line| line.1.len() > 1) {
            let direction = workshop.pool.polynomial(direction, &symbols);
            relations.extend(self.on_one_line(workshop, direction, arguments));
        }
        for (position, &u) in arguments.iter().enumerate() {
            for (&v, &w) in arguments[..position]
                .iter()
                .flat_map(|v| arguments.iter().map(move |w| (v, w)))
            {
                let gap = workshop.sum(0, &[(1.into(), u), (1.into(), v), ((-1).into(), w)]);
                if workshop
                    .pool
                    .expand(gap, &mut symbols, workshop.budget)?
                    .numerator
                    .is_zero()
                {
                    relations.extend(self.addition(workshop, [w, u, v]));
                }
            }
        }
        Ok(relations)
    }

    /// Formulas that make a function's values equal where its arguments are.
    pub fn of_equal_arguments(
        self,
        workshop: &mut Workshop,
        known: &mut Knowledge,
        arguments: &[NodeId],
    ) -> Vec<Cited> {
        let mut relations = Vec::new();
        let mut first_with_value = BTreeMap::new();
        for &argument in arguments {
            let Some(value) = known.number(&workshop.pool, argument) else {
                continue;
            };
            let first = *first_with_value.entry(value).or_insert(argument);
            if first != argument {
                let gap = workshop.difference(argument, first);
                relations.extend(self.addition(workshop, [argument, first, gap]));
            }
        }
        relations
    }

    fn on_one_line(
        self,
        workshop: &mut Workshop,
        direction: NodeId,
        arguments: &[Argument],
    ) -> Vec<Cited> {
        let common = |unit: Rational, argument: &Argument| {
            let numerator = unit.numer().clone().gcd(argument.rate.numer());
            Rational::from((numerator, unit.denom().clone().lcm(argument.rate.denom())))
        };
        let unit = arguments.iter().fold(Rational::new(), common);
        let count = |argument: &Argument| {
            let count = Rational::from(&argument.rate / &unit).numer().to_i32();
            count.filter(|count| count.unsigned_abs() <= tuning::ANGLE_MULTIPLES)
        };
        let Some(counts) = arguments.iter().map(count).collect::<Option<Vec<_>>>() else {
            return Vec::new();
        };

        // The node of each multiple of the unit, which is an argument if one is just that.
        let mut nodes = BTreeMap::new();
        for (argument, &count) in arguments
            .iter()
            .zip(&counts)
            .filter(|pair| pair.0.offset == 0)
        {
            nodes.insert(count, argument.node);
        }
        let mut multiple = |workshop: &mut Workshop, count: i32| {
            *nodes.entry(count).or_insert_with(|| match count {
                0 => workshop.pool.constant(0),
                _ => workshop.sum(0, &[(unit.clone() * count, direction)]),
            })
        };
        let mut relations = Vec::new();
        for (argument, &count) in arguments.iter().zip(&counts) {
            let plain = multiple(workshop, count);
            if plain != argument.node {
                let offset = workshop.pool.constant(&argument.offset);
                relations.extend(self.addition(workshop, [argument.node, plain, offset]));
            }
        }
        let mut waiting = counts;
        let mut done = vec![1];
        while let Some(count) = waiting.pop() {
            if done.contains(&count) {
                continue;
            }
            done.push(count);
            let parts = match count {
                ..0 => [0, count, -count],
                _ => [count, count / 2, count - count / 2],
            };
            waiting.extend(&parts[1..]);
            let nodes = parts.map(|part| multiple(workshop, part));
            relations.extend(self.addition(workshop, nodes));
        }
        relations
    }
}

/// A node that is `rate` times some direction, plus `offset`.
struct Argument {
    node: NodeId,
    rate: Rational,
    offset: Rational,
}

impl Argument {
    /// With its direction, a primitive polynomial with no constant term. That of a fraction is 1.
    fn new(
        workshop: &mut Workshop,
        node: NodeId,
        symbols: &mut Symbols,
    ) -> Outcome<(Multivariate, Argument)> {
        let polynomial = workshop.pool.expand(node, symbols, workshop.budget)?;
        let terms = polynomial.numerator.terms().iter().cloned();
        let (mut constant, mut varying): (Vec<_>, Vec<_>) =
            terms.partition(|term| term.0 == Monomial::ONE);
        if varying.is_empty() {
            std::mem::swap(&mut constant, &mut varying);
        }
        let mut direction = Multivariate::from_iter(varying);
        let content = direction.make_primitive(workshop.budget)?;
        let constant = constant
            .into_iter()
            .next()
            .map_or(Integer::new(), |term| term.1);
        let argument = Argument {
            node,
            rate: (content, &polynomial.denominator).into(),
            offset: (constant, &polynomial.denominator).into(),
        };
        Ok((direction, argument))
    }
}
