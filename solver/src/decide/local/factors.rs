//! Takes out of an inequality a factor whose sign is known, or which is a square.
//!
//! Such a factor makes the inequality tight wherever it is zero. What is left has a lower degree, and
//! often no zero nearby.

use super::{
    dichotomy::{Dichotomy, never_zero},
    knowledge::{Knowledge, Range},
    leeway::{Close, Leeway},
    margins::{margins, oriented},
    signs::symbols_in,
    steps::{Tree, after, by_sign, equality},
    workshop::Workshop,
};
use crate::{
    algebra::ideal::{Budget, Monomial, Multivariate, Outcome, Univariate},
    arithmetic::{Real, Tight},
    proof::script::Symbols,
};
use miranda_traces::{Node, NodeId};
use rug::{Integer, Rational, ops::Pow};

/// The margin of a side is the product of a factor whose value is not negative, and the rest.
pub struct Factored {
    side: NodeId,
    margin: NodeId,
    factor: NodeId,
    rest: NodeId,
}

pub fn find(workshop: &mut Workshop, known: &mut Knowledge) -> Outcome<Option<Factored>> {
    workshop.with_algebra(|workshop| {
        let mut signed = known.taken_nonzero();
        let mut inequalities = Vec::new();
        for side in known.sides.clone() {
            let margins = margins(workshop, known, side);
            signed.extend(&margins);
            if let [margin] = margins[..]
                && known.may_be_zero(&workshop.pool, margin)
            {
                inequalities.push((side, margin));
            }
        }
        for (side, margin) in inequalities {
            if let Some([factor, rest]) = factors_of(workshop, known, margin, &signed)? {
                return Ok(Some(Factored {
                    side,
                    margin,
                    factor,
                    rest,
                }));
            }
        }
        Ok(None)
    })
}

/// A factor that may be zero, and the rest. Beside symbols and squares, the `others` are tried.
fn factors_of(
    workshop: &mut Workshop,
    known: &mut Knowledge,
    margin: NodeId,
    others: &[NodeId],
) -> Outcome<Option<[NodeId; 2]>> {
    let mut symbols = Symbols::default();
    let whole = workshop
        .pool
        .expand(margin, &mut symbols, workshop.budget)?;
    let polynomial = &whole.numerator;
    if polynomial.degree() < 2 {
        return Ok(None);
    }
    let mut candidates = Vec::new();
    for symbol in symbols_in(polynomial) {
        let exponents = polynomial
            .terms()
            .iter()
            .map(|term| term.0.exponent(symbol));
        let times = exponents.min().unwrap_or(0) as i32;
        match oriented(workshop, known, symbols.node(symbol)) {
            Some(positive) if times > 0 => candidates.push(workshop.power(positive, times)),
            _ if times > 1 => {
                candidates.push(workshop.power(symbols.node(symbol), times - times % 2))
            }
            _ => {}
        }
    }
    for &other in others {
        // One of the same degree would be the inequality itself, in another form.
        let other_form = workshop.pool.expand(other, &mut symbols, workshop.budget)?;
        if other_form.numerator.degree() < polynomial.degree() {
            candidates.extend(oriented(workshop, known, other));
        }
    }
    if let Some(root) = repeated_factor(polynomial, workshop.budget)? {
        let root = workshop.pool.polynomial(&root, &symbols);
        candidates.push(workshop.power(root, 2));
    }
    for factor in candidates {
        let divisor = workshop
            .pool
            .expand(factor, &mut symbols, workshop.budget)?;
        if !known.may_be_zero(&workshop.pool, factor) || !may_divide(&divisor.numerator, polynomial)
        {
            continue;
        }
        if let Some(rest) = polynomial.over(&divisor.numerator, workshop.budget)? {
            let leading = |polynomial: &Multivariate| Rational::from(&polynomial.terms()[0].1);
            let scale = leading(polynomial) / leading(&divisor.numerator) / leading(&rest);
            let scale = scale * divisor.denominator / &whole.denominator;
            let rest = workshop.pool.polynomial(&rest, &symbols);
            return Ok(Some([factor, workshop.sum(0, &[(scale, rest)])]));
        }
    }
    Ok(None)
}

/// A quick test on the first and the last terms. A constant is no factor.
fn may_divide(divisor: &Multivariate, multiple: &Multivariate) -> bool {
    let ends = |polynomial: &Multivariate| {
        let terms = polynomial.terms();
        [terms[0].0, terms[terms.len() - 1].0]
    };
    divisor.degree() > 0
        && (ends(divisor).iter().zip(ends(multiple))).all(|(less, more)| less.divides(&more))
}

/// A polynomial whose square divides this one.
fn repeated_factor(
    polynomial: &Multivariate,
    budget: &mut Budget,
) -> Outcome<Option<Multivariate>> {
    let symbols = symbols_in(polynomial);
    // A repeated factor stays one when all symbols but one are numbers, which is quickly seen.
    for &symbol in &symbols {
        let line = along(polynomial, symbol);
        if line.degree() < 2 {
            continue;
        }
        let repeated = line.gcd(&line.derivative(), budget)?;
        if repeated.degree() == 0 {
            continue;
        }
        if symbols.len() == 1 {
            return Ok(Some(repeated.square_free(budget)?.in_symbol(symbol)));
        }
        if repeated
            .coefficients()
            .iter()
            .filter(|by| **by != 0)
            .count()
            > 1
        {
            let repeated = polynomial.over(&polynomial.square_free(budget)?, budget)?;
            let repeated = repeated.filter(|repeated| repeated.degree() > 0);
            return repeated
                .map(|repeated| repeated.square_free(budget))
                .transpose();
        }
    }
    Ok(None)
}

/// The polynomial in one symbol that is left where the others are some unremarkable numbers.
fn along(polynomial: &Multivariate, symbol: usize) -> Univariate {
    let mut coefficients = vec![Integer::new(); polynomial.degree_in(symbol) as usize + 1];
    for (monomial, by) in polynomial.terms() {
        let exponent = monomial.exponent(symbol);
        let others = monomial.over(&Monomial::power(symbol, exponent));
        let power = |(other, times): (usize, u32)| Integer::from(101 + 26 * other).pow(times);
        coefficients[exponent as usize] += others.factors().map(power).product::<Integer>() * by;
    }
    Univariate::new(coefficients)
}

impl Factored {
    /// Where the factor is not zero, the rest takes the place of the inequality.
    pub fn conclude(
        &self,
        workshop: &mut Workshop,
        mut known: Knowledge,
        leeway: Leeway,
        close: Close,
    ) -> Outcome<Option<Tree>> {
        let Factored {
            margin,
            factor,
            rest,
            ..
        } = *self;
        let product = workshop.pool.node(Node::Product(factor, rest));
        let is_strict = known.is_never_zero(&workshop.pool, margin);
        let vanishing = after(vec![equality(margin, product)], never_zero(margin));
        known.sides.retain(|&side| side != self.side);
        let is_needless = is_strict || known.is_never_zero(&workshop.pool, factor);
        let leeway = if is_needless { leeway } else { leeway.shared() };
        let [on_factor, mut off_factor] = known.by_sign(factor);

        let on_factor = if is_strict {
            Some(vanishing.clone())
        } else if is_needless {
            Some(never_zero(factor))
        } else {
            close(workshop, on_factor, leeway)?
        };
        let Some(on_factor) = on_factor else {
            return Ok(None);
        };
        off_factor.narrow(rest, &Range::at_least(Tight::zero()));
        off_factor.sides.push(rest);
        if is_strict {
            off_factor.take_nonzero(rest);
        }
        let Some(mut tree) = close(workshop, off_factor, leeway)? else {
            return Ok(None);
        };
        if is_strict {
            tree = by_sign(rest, vanishing, tree);
        }
        let negative = after(vec![equality(product, margin)], never_zero(product));
        let tree = Dichotomy::of(workshop, rest).join(workshop, negative, tree);
        Ok(Some(by_sign(factor, on_factor, tree)))
    }
}
