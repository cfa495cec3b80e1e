//! The laws and addition formulas that rule `identity` takes as facts.

use super::*;
use crate::formulas::*;
use miranda_traces::Function::*;

const NO_LAW: (&str, &str) = ("identity", "its nodes have such laws");

#[test]
fn each_law_holds_and_no_variant_of_it() {
    for (fact, z, polynomial) in TABLE {
        let honest = claim(fact, &z, polynomial);
        for term in 0..polynomial.len() {
            let mut wrong = polynomial.to_vec();
            wrong[term].0 *= -1.0;
            honest.forge(NOT_EQUAL, |c| *c = claim(fact, &z, &wrong));
        }
    }
}

#[test]
fn other_nodes_have_no_law() {
    let (_, z, polynomial) = &TABLE[0];
    let mut others = vec![
        Node::Pi,
        sum(0.0, &[(1.0, U)]),
        Node::Product(U, V),
        Node::Power(U, 0),
        Node::Power(U, 2),
        Node::Binary(Binary::Atan2, U, V),
        // Its exponent is no constant.
        Node::Binary(Binary::Pow, U, U_PLUS_V),
        Node::Binary(Binary::Pow, U, V),
    ];
    let functions = [Exp, Cos, Atan, Asinh, Atanh];
    others.extend(functions.map(|function| Node::Unary(function, U)));
    for other in others {
        claim(LAW, z, polynomial).forge(NO_LAW, |c| c.statement().nodes[Z] = other);
    }

    let (_, z, polynomial) = &TABLE[4];
    for exponent in [2f64.powi(31), 0.5f64.powi(32)] {
        claim(LAW, z, polynomial).forge(NO_LAW, |c| {
            c.statement().nodes[EXPONENTS[0]] = sum(exponent, &[]);
        });
    }
}

#[test]
fn a_law_needs_the_other_functions_of_the_same_operand() {
    for (fact, z, polynomial) in &TABLE[8..] {
        claim(*fact, z, polynomial).forge(NO_LAW, |c| {
            c.statement().nodes[EXP_U] = Node::Unary(Exp, V);
            c.statement().nodes[COS_U] = Node::Unary(Cos, V);
            for id in OF_Z {
                c.statement().nodes[id] = Node::Unary(Atan, Z);
            }
        });
    }
}

#[test]
fn an_addition_is_of_the_operand() {
    for (_, z, polynomial) in &TABLE[16..] {
        let honest = claim(ADDITION, z, polynomial);
        for operand in [
            sum(0.0, &[(1.0, U), (-1.0, V)]),
            sum(0.0, &[(-1.0, U), (1.0, V)]),
            sum(1.0, &[(1.0, U), (1.0, V)]),
        ] {
            honest.forge(("identity", "the parts of an addition add up"), |c| {
                c.statement().nodes[U_PLUS_V] = operand;
            });
        }
        for other in [Node::Unary(Sinh, U_PLUS_V), Node::Power(U_PLUS_V, 1)] {
            honest.forge(NO_LAW, |c| c.statement().nodes[Z] = other);
        }
    }
}
