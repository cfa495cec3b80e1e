//! The value of a formula with no unknown, such as another solver's `(1 + sqrt(5))/2`.

use super::on_own_stack;
use crate::error::{Error, Fault, Result, Source};
use crate::evaluate::Evaluator;
use crate::syntax::{Options, Vocabulary, review_comments};
use rug::Rational;

/// The ends of an interval around the real part, and of one around the imaginary part. `I` is the
/// imaginary unit, and `E` is Euler's number.
pub fn constant(formula: &str) -> std::result::Result<[[Rational; 2]; 2], Error> {
    let sources = [
        Source::new("E", "E = exp(1)"),
        Source::new("formula", formula),
    ];
    on_own_stack(|| enclose(&sources).map_err(|fault| fault.show(&sources, &[])))
}

fn enclose(sources: &[Source; 2]) -> Result<[[Rational; 2]; 2]> {
    if let Some(comment) = review_comments(sources, None)?.pop() {
        return Err(comment);
    }
    let vocabulary = Vocabulary::Common;
    let options = Options {
        sources,
        vocabulary,
    };
    let (euler, expression) = (options.constants(0)?, options.expression(1)?);
    let mut evaluator = Evaluator::new(None, true);
    evaluator.constant(&euler[0])?;
    let value = evaluator.scalar(&expression)?;
    let [real, imaginary] = evaluator.graph.split(&[value])?[0];
    let mut ends = |part| {
        if let Some(exact) = evaluator.graph.as_rational(part) {
            return Ok([exact.clone(), exact.clone()]);
        }
        let ends = evaluator.graph.enclosure(part)?;
        let ends =
            ends.and_then(|[lower, upper]| Some([lower.to_rational()?, upper.to_rational()?]));
        ends.ok_or_else(|| Fault::new("its value cannot be computed"))
    };
    Ok([ends(real)?, ends(imaginary)?])
}
