import json
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import miranda


def test_roots_come_verified_as_fractions_and_as_arrays(crossing):
    result = miranda.solve(*crossing)
    assert result.verified and result.complete and result.variables == ("x", "y")
    x, y = result.roots[0].box
    assert isinstance(x.lower, Fraction) and -1 in x and 1 in y and 0 not in x
    assert np.allclose(result.points(), [[-1, 1], [1, 1]], rtol=0, atol=1e-14)
    assert result.boxes().shape == (2, 2, 2)
    assert repr(result).startswith("VERIFIED: 2 roots")
    assert json.loads(result.to_json())["status"] == "complete"
    assert pickle.loads(pickle.dumps(result)).roots == result.roots


def test_an_unchecked_result_says_so(crossing):
    result = miranda.solve(*crossing, check=False)
    assert not result.verified and repr(result).startswith("complete, not verified")
    assert miranda.check(result.certificate).roots == result.roots


@pytest.mark.parametrize("check", [False, True])
def test_every_kind_of_result_says_whether_it_is_checked(crossing, check):
    equations, variables = crossing
    for result in (
        miranda.solve(equations, variables, check=check),
        miranda.range("x^2 - x", (0, 1), check=check),
        miranda.audit(equations, [[1, 1]], variables, check=check),
    ):
        assert result.verified == json.loads(result.to_json())["verified"] == check
        assert ("not verified" in repr(result)) != check
        assert not (check and "not yet checked" in repr(result))


def test_boxes_that_nearly_touch_stay_apart():
    result = miranda.solve("abs(x - 1.50005) = c", (0, 3), constants={"c": (0.00001, 0.4)})
    (left,), (right,) = (root.box for root in result.roots)
    assert left.upper < Fraction("1.50005") < right.lower
    assert repr(left) != repr(right) and result.boxes()[0, 0, 1] < result.boxes()[1, 0, 0]


def test_no_root_gives_empty_arrays_of_the_right_shape():
    result = miranda.solve("x^2 = -1", (-1, 1))
    assert result.points().shape == (0, 1) and result.boxes().shape == (0, 1, 2)


def test_thousands_of_digits_stay_exact_and_floats_round_outward():
    result = miranda.solve("x^2 = 2", (0, 2), width=Fraction(1, 10**5000))
    (x,) = result.roots[0].box
    assert x.lower**2 < 2 < x.upper**2 and x.upper - x.lower <= Fraction(1, 10**5000)
    assert result.boxes()[0, 0].tolist() == [math.nextafter(math.sqrt(2), 0), math.sqrt(2)]


@pytest.mark.parametrize("tenth", [0.1, np.float32(0.1), Fraction(1, 10), Decimal("0.1"), "1/10"])
def test_a_float_means_the_decimal_that_is_printed(tenth):
    result = miranda.solve("x = a", {"x": (tenth, 1)}, constants={"a": tenth})
    assert result.statement_sha256 == miranda.solve("x = 0.1", "x in [0.1, 1]").statement_sha256


def test_files_vectors_infinite_ranges_parameters_and_complex_unknowns(tmp_path):
    path = tmp_path / "pair.bch"
    path.write_text("Variables x[2] in [-3, 3]; Constraints x(1)^2 = 2; x(2) = 1; end")
    assert len(miranda.solve(path).roots) == 2
    assert len(miranda.solve(path, {"x(1)": (0, math.inf)}).roots) == 1
    assert len(miranda.solve([path, "x(1) < 0"]).roots) == 1
    assert len(miranda.solve("x^2 = 2", {"x": None}).roots) == 2
    (x,) = miranda.solve("x^2 = a", (0, 9), constants={"a": (3.9, 4.1)}).roots[0].box
    assert math.sqrt(3.9001) in x and math.sqrt(4.0999) in x
    result = miranda.solve("z^2 = c", {"z": (-3, 3)}, constants={"c": 2j}, complex=True)
    assert np.allclose(result.points(), [[-1, -1], [1, 1]])
    with pytest.raises(miranda.InputError, match="pathlib"):
        miranda.solve(str(path))


def test_a_partial_result_is_resumed_in_place(crossing, tmp_path):
    path = tmp_path / "trace.bin"
    partial = miranda.solve(*crossing, timeout=0, output=path)
    assert partial.verified and not partial.complete and partial.certificate == path
    assert partial.undecided[0].reason == "budget"
    assert miranda.solve(*crossing, resume=path, output=path).complete
    with pytest.raises(miranda.InputError, match="another problem"):
        miranda.solve("x = 1", (0, 2), resume=path, output=path)
    assert miranda.check(path, *crossing).complete


def test_check_rejects_damage_and_other_problems(crossing, tmp_path):
    result = miranda.solve(*crossing)
    result.save(tmp_path / "trace.bin")
    assert miranda.check(str(tmp_path / "trace.bin"), *crossing).verified
    with pytest.raises(miranda.RejectedError):
        miranda.check(result.certificate[:-1])
    with pytest.raises(miranda.RejectedError, match="another problem"):
        miranda.check(result.certificate, crossing[0], (-2, 2))
    with pytest.raises(miranda.LimitError):
        miranda.check(miranda.solve("x^2 = 2", (0, 2), width=1e-99).certificate, max_precision=64)
    with pytest.raises(FileNotFoundError):
        miranda.check(tmp_path / "missing.bin")


@pytest.mark.parametrize(
    ("change", "error", "words"),
    [
        ({"equations": "x^2 +* 1 = 0"}, miranda.InputError, ":1:"),
        ({"equations": []}, miranda.InputError, ""),
        ({"equations": 3}, TypeError, "int"),
        ({"equations": [False]}, TypeError, "sympy.Eq"),
        ({"variables": [(0, 1), (0, 1)]}, miranda.InputError, "mapping"),
        ({"variables": (0, math.nan)}, miranda.InputError, "NaN"),
        ({"variables": (1, 0)}, miranda.InputError, "empty"),
        ({"variables": {"x in [0,1]; y": (0, 1)}}, miranda.InputError, "name"),
        ({"threads": 0}, miranda.InputError, "threads"),
        ({"timeout": math.nan}, miranda.InputError, "timeout"),
        ({"width": "narrow"}, miranda.InputError, "width"),
        ({"width": "1e-99999"}, miranda.LimitError, "limited"),
        ({"method": "magic"}, miranda.InputError, "newton"),
        ({"output": "no/such/folder/trace.bin"}, OSError, "cannot write"),
    ],
)
def test_bad_input_is_named(change, error, words):
    with pytest.raises(error, match=words or None):
        miranda.solve(**{"equations": "x = 1", "variables": (0, 2), **change})


def test_range_encloses_both_extrema():
    found = miranda.range("x^3 - 3*x", {"x": (0, 2)}, tolerance=1e-20)
    assert found.verified and found.complete and -2 in found.min and 2 in found.max
    assert found.min.upper - found.min.lower < 3e-20 and found.imaginary_min is None
    assert miranda.check(found.certificate).min == found.min
    assert miranda.range("sqrt(x)", (-2, -1)).min is None
    assert 2 in miranda.range("z", "z in [0,1]+i*[0,2]", complex=True).imaginary_max


def test_a_notebook_gets_the_table_and_the_picture(crossing):
    result = miranda.solve(*crossing)
    assert "VERIFIED" in result._repr_html_() and "image/svg+xml" in result._repr_html_()
    assert result.svg(["y", "x"]) != result.svg() and "<html" in result.html()
    assert "<pre>" in miranda.range("x^2", (0, 1))._repr_html_()
    with pytest.raises(miranda.InputError):
        result.svg(["x", "w"])


@pytest.mark.parametrize("check", [True, False])
def test_notes_come_with_the_result(check):
    result = miranda.solve("sqrt(x) = 1 # metres", (-4, 4), check=check)
    assert len(result.notes) == 2 and all(note in repr(result) for note in result.notes)
    assert "is a comment" in result.notes[0] and "`sqrt(x)` is undefined" in result.notes[1]
    assert miranda.check(result.certificate).notes == result.notes[1:]
    found = miranda.range("e^x", (1, 2), check=check)
    assert "`e` is taken as an unknown" in found.notes[0] and found.notes[0] in repr(found)


def test_a_comment_swallows_no_divisor():
    for equation, constants in ("x = 1//4", None), ("x = a", {"a": "1//4"}):
        with pytest.raises(miranda.InputError, match="starts a comment"):
            miranda.solve(equation, (0, 2), constants=constants)


def test_an_unknown_with_no_range_has_the_whole_line():
    assert miranda.solve("x^2 = 4").points().round(9).tolist() == [[-2], [2]]
    assert 1 in miranda.range("1/(1 + x^2)").max


def test_a_rational_root_is_given_exactly():
    third, irrational = miranda.solve("(3*x - 1)^2*(x^2 - 2) = 0", (0, 2)).roots
    assert third.exact == (Fraction(1, 3),) and irrational.exact == (None,)


def test_messages_speak_of_arguments():
    with pytest.raises(miranda.InputError, match=r"^equations:1:7: .* a value in `constants`"):
        miranda.solve("x^2 = a", {"x": (0, 1)})
    with pytest.raises(miranda.InputError, match=r"^variables:"):
        miranda.solve("x = 1", (2, 1))
    partial = miranda.solve("x^2 = 2", (0, 2), timeout=0)
    assert "--" not in repr(partial) and "resume=" in partial.undecided[0].hint


def test_an_array_of_values_makes_a_sweep(tmp_path):
    sweep = miranda.solve(
        "x^2 = a", constants={"a": np.linspace(-4, 4, 4)[[0, 2, 3]]}, output=tmp_path
    )
    assert sweep.verified and sweep.complete and [len(it.roots) for it in sweep] == [0, 2, 2]
    assert np.allclose(sweep.points()[2:], [[4, -2], [4, 2]]) and sweep.constants[2] == {"a": 4}
    assert sweep.to_csv().startswith("a,x\n") and "a = 4.0: VERIFIED" in repr(sweep)
    assert miranda.check(tmp_path / "a=4.0.bin", "x^2 = 4").roots == sweep[2].roots
    grid = miranda.solve(lambda x, a, b: x - a * b, constants={"a": {2, 1}, "b": [1, 2, 3]})
    assert np.allclose(grid.points()[:, 2], [1, 2, 3, 2, 4, 6])
    with pytest.raises(miranda.InputError, match=r"for a = 0: .*division by zero"):
        miranda.solve("x = 1/a", constants={"a": range(3)})


def test_a_pair_is_an_interval_and_no_sweep():
    assert isinstance(miranda.solve("x = a", constants={"a": [1, 2]}), miranda.Result)
    with pytest.warns(UserWarning, match="give a set") as caught:
        miranda.solve("x = a", constants={"a": np.array([1, 2])})
    assert caught[0].filename == __file__
