from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy as sp

import miranda

EXAMPLE = Path(__file__).parents[2] / "examples" / "claims" / "arm-reach.mbx"


def test_a_proof_is_true_and_says_what_it_proves():
    proof = miranda.prove("exp(x) > 2*x", {"x": (0, 5)})
    assert proof
    assert (proof.holds, proof.verified, proof.complete) == (True, True, True)
    assert (proof.counterexample, proof.undefined, proof.undecided) == (None, None, ())
    assert repr(proof) == "VERIFIED: 2*x < exp(x) for all x in [0, 5]"
    assert "2*x &lt; exp(x)" in proof._repr_html_()


def test_a_refuted_claim_is_false_and_has_its_counterexample():
    proof = miranda.prove("x^2 > x", {"x": (0, 3)})
    assert not proof
    assert (proof.holds, proof.complete, proof.undefined) == (False, False, None)
    [x] = proof.counterexample.exact
    assert x**2 <= x
    assert repr(proof).startswith("REFUTED: ")

    pole = miranda.prove("1/(3*x - 1)^2 > 0")
    assert pole.counterexample.exact == (Fraction(1, 3),)
    assert pole.undefined == "1/(3*x - 1)^2"


def test_an_undecided_claim_is_false_too():
    proof = miranda.prove("sin(x)*cos(y) + cos(x*y) < 1.999", (1, 1e6), timeout=0)
    assert not proof
    assert proof.holds is None
    assert proof.undecided


def test_strings_symbols_and_functions_state_the_same_claim():
    x, y = sp.symbols("x y")
    ranges = {"x": (-2, 2), "y": (-2, 2)}
    forms = [
        ("sin(x) + y < 2", "x^2 + y^2 <= 1"),
        (sp.sin(x) + y < 2, x**2 + y**2 <= 1),
        (lambda x, y: np.sin(x) + y < 2, lambda x, y: x**2 + y**2 <= 1),
        (lambda p: np.sin(p[0]) + p[1] < 2, "x^2 + y^2 <= 1"),
        ("sin(x) + y < 2", lambda p: p @ p <= 1),
    ]
    proofs = [miranda.prove(claim, ranges, assumptions=assumed) for claim, assumed in forms]
    assert all(proofs)
    assert len({proof.statement_sha256 for proof in proofs}) == 1


def test_connectives():
    x = sp.Symbol("x")
    assert miranda.prove(sp.Implies(x > 2, x**2 > 3))
    assert miranda.prove(lambda x: (x < 1) | (x**2 > 0.5))
    assert miranda.prove(x**2 > 3, assumptions=(x < -2) | (x > 2))
    assert miranda.prove(lambda x: x**2 > 3, assumptions=lambda x: ~((x > -2) & (x < 2)))
    assert miranda.prove(lambda x: [x > 0, x < 4], (0, 5), assumptions=lambda x: (x > 1) & (x < 3))
    assert miranda.prove(sp.Ne(x**2, 2)).holds is False


def test_constants_and_files():
    assert miranda.prove(lambda x, a: a * x < 4, (0, 1), constants={"a": (1, 3)})
    assert miranda.prove("a*x < 4", (0, 1), constants={"a": (1, 5)}).holds is False
    assert miranda.prove(EXAMPLE)


def test_check_pins_the_claim(tmp_path):
    claim, assumed = "x + y < 2", "x^2 + y^2 <= 1"
    miranda.prove(claim, assumptions=assumed, output=tmp_path / "proof.bin")
    assert miranda.check(tmp_path / "proof.bin", claim, assumptions=assumed)
    with pytest.raises(miranda.RejectedError, match="another problem"):
        miranda.check(tmp_path / "proof.bin", claim, assumptions=[])
    with pytest.raises(miranda.RejectedError, match="another problem"):
        miranda.check(miranda.solve("x^2 = -1").certificate, "x^2 = -1", assumptions=[])


def test_a_claim_is_not_taken_for_a_system():
    certificate = miranda.prove("x^2 + 1 > 0").certificate
    with pytest.raises(miranda.RejectedError, match="another problem"):
        miranda.check(certificate, "x^2 + 1 > 0")
    with pytest.raises(miranda.InputError, match="about a claim"):
        miranda.check(certificate)


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        ("x^2", "a claim compares"),
        (sp.Symbol("x") ** 2, "as a condition"),
        (sp.true, "already decided"),
        (lambda x: x**2, "returns a number"),
        ([], "nothing to prove"),
    ],
)
def test_what_is_no_claim_is_refused(claim, message):
    with pytest.raises(miranda.InputError, match=message):
        miranda.prove(claim)
