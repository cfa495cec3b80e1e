//! Inequalities that only just have a solution, or only just have none.

use super::*;

#[test]
fn inequalities_that_touch_have_no_strict_solution() {
    none("x^2+y^2<1; x*y>0.5", "[-3,3]");
    none("x*y>(x^2+y^2)/2", "[-oo,+oo]");
    none("x^3+y^3+z^3<3*x*y*z", "[0,+oo]");
    none("sin(x)>x", "[0,+oo]");
    none("exp(x-y)<1+x-y", "[-2,2]");
}

#[test]
fn a_point_at_which_they_touch_is_a_root() {
    exactly("x^2+y^2<=0", "[-3,3]", &[[n(0), n(0)]]);
    exactly("(x-1)^2+(y^2-2)^2=0; y>0", "[-3,3]", &[[n(1), n(2).sqrt()]]);
    exactly("x^2+y^2<=1; (x-2)^2+y^2<=1", "[-9,9]", &[[n(1), n(0)]]);
    let discs = "x^2+y^2<=25; (x-6)^2+(y-8)^2<=25";
    exactly(discs, "[-oo,+oo]", &[[n(3), n(4)]]);
    exactly("exp(x)<=1+x", "[-2,2]", &[[n(0)]]);
}

#[test]
fn a_sliver_of_solutions_is_not_lost() {
    let report = solved("x^2+y^2<1; x*y>0.499999", "[0,1]");
    let middle: Float = (n(1) / 2u32).sqrt() - 1e-7;
    let point = [middle.clone(), middle];
    assert!(miranda_tests::accounts_for(&report, &point), "{report}");
}
