//! What to say about a name that is not declared, or that may not mean what its author thinks.

use super::evaluator::{Evaluator, Unknown};
use crate::error::{Fault, Place, Result, quote};
use crate::functions;
use crate::spelling::suggestion;

impl Evaluator<'_> {
    pub(super) fn undeclared(&self, name: &str, place: Place) -> Fault {
        if functions::is_builtin(name) {
            let mend = "declare it, or give the function its arguments in parentheses";
            return Fault::new(format!("{} is not declared; {mend}", quote(name))).at(place);
        }
        let mend = (self.other_meaning(name).map(|advice| format!("; {advice}")))
            .or_else(|| suggestion(name, self.scope.names().filter(|other| *other != name)))
            .unwrap_or_else(|| match self.dialect_at(place) {
                Some(_) => "; declare it under `Variables` or `Constants`".to_owned(),
                None => "; give it a range with --var, or a value with --const".to_owned(),
            });
        Fault::new(format!("{} is not declared{mend}", quote(name))).at(place)
    }

    pub(super) fn no_such_function(&self, name: &str) -> Fault {
        let quoted = quote(name);
        if let Some(advice) = functions::advice(name) {
            return Fault::unsupported(format!("the function {quoted}; {advice}"));
        }
        if functions::is_unsupported(name) {
            return Fault::unsupported(format!("the function {quoted}"));
        }
        let mend = if name.eq_ignore_ascii_case("sum") {
            "; write a sum as sum(i=1:n, ...)".to_owned()
        } else if let Some(meant) = functions::meant_by(name) {
            format!("; did you mean {}?", quote(meant))
        } else {
            suggestion(name, self.scope.callable_names()).unwrap_or_else(|| {
                let product = quote(&format!("{name}*(...)"));
                format!("; this has two readings: for a product write {product}, and for a call define the function")
            })
        };
        Fault::new(format!("there is no function or vector {quoted}{mend}"))
    }

    /// For the unknowns that got no `--var`, although others did. If the equations cannot determine
    /// them, they are more likely slips, or constants that were forgotten.
    pub fn review_unknowns_from(&mut self, first: usize) -> Result<()> {
        let is_short = self.equations.len() < self.unknowns.len() && self.denials.is_empty();
        for index in first..self.unknowns.len() {
            let Unknown { name, place, .. } = &self.unknowns[index];
            if is_short {
                return Err(self.undeclared(name, *place));
            }
            let note = format!(
                "{} has no --var, so it ranges over the whole line",
                quote(name)
            );
            self.remark(Fault::new(note));
        }
        Ok(())
    }

    /// For the names that became unknowns by being used, and that mean something else elsewhere.
    pub fn notes_on_names(&self) -> impl Iterator<Item = String> {
        self.declared_by_use.iter().filter_map(|name| {
            let advice = self.other_meaning(name)?;
            Some(format!("{} is taken as an unknown; {advice}", quote(name)))
        })
    }

    /// How to write what the name would mean on paper, or in another program.
    fn other_meaning(&self, name: &str) -> Option<String> {
        match name {
            "e" | "E" | "ℯ" | "ⅇ" | "𝑒" => Some(format!(
                "for Euler's number write exp(1), and for {name}^x, exp(x)"
            )),
            "j" if self.is_complex => Some("the imaginary unit is written i".to_owned()),
            "i" | "I" | "j" => Some("the imaginary unit needs --complex, and is i".to_owned()),
            "Degree" | "deg" => Some("one degree is pi/180".to_owned()),
            _ => self.as_call(name).or_else(|| self.as_product(name)),
        }
    }

    /// Such as `sinx` or `sqrt2`. Short forms such as `min1` are common names, and are passed over.
    fn as_call(&self, name: &str) -> Option<String> {
        let calls = functions::all().filter_map(|(function, recipe)| {
            let argument = name.strip_prefix(function)?;
            let is_also_a_word = ["gamma", "sign", "round", "floor"].contains(&function);
            let is_number = argument.parse::<u32>().is_ok() && !is_also_a_word;
            let is_operand = is_number || argument == "pi" || self.scope.contains(argument);
            (is_operand && recipe.arity().contains(&1)).then_some((function, argument))
        });
        let (function, argument) = calls.max_by_key(|call| call.0.len())?;
        Some(format!(
            "a function needs parentheses, as in {function}({argument})"
        ))
    }

    /// Such as `xy` beside `x` and `y`, or `pix`.
    fn as_product(&self, name: &str) -> Option<String> {
        let first = name.chars().next()?.len_utf8();
        let (left, right) = name.split_at(if name.starts_with("pi") { 2 } else { first });
        let is_factor = |part: &str| {
            matches!(part, "pi" | "π") || part.chars().count() == 1 && self.scope.contains(part)
        };
        (is_factor(left) && is_factor(right))
            .then(|| format!("a product needs its `*`, as in {left}*{right}"))
    }
}
