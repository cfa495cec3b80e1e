from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from scipy import optimize

import miranda


def residual(point):
    x, y = point
    return [x**2 + y**2 - 2, y - x**2]


def verdicts(audit):
    return [claim.verdict for claim in audit.claims]


def test_scipy_results_are_taken_as_they_are(crossing):
    equations, variables = crossing
    runs = [
        optimize.root(residual, [2, 2]),
        optimize.fsolve(residual, [50, 9], full_output=True, maxfev=2),
        optimize.fsolve(residual, [0.9, 0.9]),
        optimize.fsolve(residual, [1.1, 1.2], full_output=True),
    ]
    audit = miranda.audit(equations, runs, variables)
    assert sorted(verdicts(audit)) == ["confirmed", "duplicate", "duplicate", "unconverged"]
    assert audit.claims[1].verdict == "unconverged" and audit.claims[0].root == audit.roots[1]
    assert audit.verified and audit.disagrees and audit.missed == audit.roots[:1]
    for run in runs[0], runs[2], runs[3]:
        assert verdicts(miranda.audit(equations, run, variables)) == ["confirmed"]


def test_with_one_unknown_a_flat_list_is_many_solutions():
    def square(x):
        return x * x - 2

    for solutions in (
        np.roots([1, 0, -2]),
        sp.solve(sp.Symbol("x") ** 2 - 2),
        [Fraction(-665857, 470832), np.float32(2**0.5)],
        [
            optimize.root_scalar(square, bracket=(0, 2)),
            optimize.brentq(square, -2, 0, full_output=True),
        ],
    ):
        assert miranda.audit("x^2 = 2", solutions, (-2, 2)).agrees


def test_arrays_files_and_complex_numbers(crossing, tmp_path):
    equations, variables = crossing
    rows = np.array([[-1, 1], [1, 1], [0.5, 0.5], [1.4j, -2]])
    audit = miranda.audit(equations, rows, variables)
    assert verdicts(audit) == ["confirmed", "confirmed", "spurious", "non-real"]
    (tmp_path / "roots.csv").write_text("y,x\n1,-1\n1,1\n")
    assert miranda.audit(equations, tmp_path / "roots.csv", variables).agrees
    assert miranda.audit("z^3 = 1", np.roots([1, 0, 0, -1]), (-2, 2), complex=True).agrees
    assert len(miranda.audit(equations, [], variables).missed) == 2


@pytest.mark.parametrize(
    ("solutions", "error"),
    [
        ([[1, 1, 1]], miranda.InputError),
        ([[1, np.nan]], miranda.InputError),
        ([{"x": 1, "y": 1}], TypeError),
        (None, TypeError),
    ],
)
def test_what_is_no_solution_is_refused(crossing, solutions, error):
    with pytest.raises(error):
        miranda.audit(crossing[0], solutions, crossing[1])


def test_without_a_tolerance_the_digits_count():
    assert miranda.audit("x^2 = 2", [1.414], (0, 2)).agrees
    assert miranda.audit("x^2 = 2", [1.414], (0, 2), tolerance=1e-6).disagrees
    audit = miranda.audit("1/x = 1e7", [0.0], (-1, 1))
    (claim,) = audit.claims
    assert (claim.verdict, claim.root, claim.nearest) == ("spurious", None, audit.roots[0])
    assert claim.distance == pytest.approx(1e-7) and "no correct digit" in audit.notes[0]
