//! Deliberate faults, with which the tests show that the checker catches a broken solver. Outside
//! the tests none is ever injected, and the compiler removes them.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    /// A square's slope is taken at the middle of its operand alone.
    WrongDerivative,
    /// The second child of a split is forgotten.
    DroppedBox,
    /// The ends of cuts are rounded into the part that is kept.
    InwardRounding,
}

#[cfg(not(test))]
#[inline(always)]
pub fn injected(_: Fault) -> bool {
    false
}

#[cfg(test)]
pub fn injected(fault: Fault) -> bool {
    tests::INJECTED.get() == Some(fault)
}

#[cfg(test)]
mod tests {
    use super::Fault;
    use crate::{Options, Problem, proof::verdict::verify, solve};
    use std::cell::Cell;

    thread_local! {
        pub static INJECTED: Cell<Option<Fault>> = const { Cell::new(None) };
    }

    /// The rule by which the checker rejects the certificate, if it does.
    fn broken_rule(fault: Option<Fault>) -> Option<String> {
        let problem = Problem::builder()
            .constraint("x^2 + y^2 + z^2 + x*y = 4")
            .constraint("(x - 0.3)^2 - y*z + z = 1")
            .constraint("(x + y)^2 + z^2 - 3*y = 2.5")
            .variable("[-4, 4]");
        let (options, mut certificate) = (
            Options {
                threads: 1,
                ..Options::default()
            },
            Vec::new(),
        );
        INJECTED.set(fault);
        solve(
            &problem.build().unwrap(),
            &options,
            None::<&[u8]>,
            &mut certificate,
            &mut |_| {},
        )
        .unwrap();
        let reason = verify(&certificate).err()?.to_string();
        Some(reason.split('`').nth(1).unwrap().to_owned())
    }

    #[test]
    fn the_checker_catches_each_fault() {
        assert_eq!(broken_rule(None), None);
        assert_eq!(
            broken_rule(Some(Fault::WrongDerivative)).unwrap(),
            "jacobian"
        );
        assert!(broken_rule(Some(Fault::DroppedBox)).is_some());
        assert_eq!(broken_rule(Some(Fault::InwardRounding)).unwrap(), "cut");
    }
}
