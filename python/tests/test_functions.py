import functools
import math
from fractions import Fraction

import numpy as np
import pytest
from numpy import array
from scipy import optimize, special

import miranda

BOX = [(-3, 3), (-3, 3)]
A = np.array([[2.0, 1.0], [1.0, 3.0]])


def indexed(p):
    return [p[0] ** 2 + p[1] ** 2 - 2, p[1] - p[0] ** 2]


def unpacked(p):
    x, y = p
    return x * x + y * y - 2, y - x * x


def filled(p):
    residual = np.zeros(2)
    residual[0] = np.sum(p**2) - 2
    residual[1] = p[1]
    residual[1:] -= p[:1] ** 2
    return residual


def overwritten(p):
    residual = array([2.0, 0.0])
    residual -= [p @ p, p[1] - p[0] ** 2]
    return residual


def converted(p):
    p = np.asarray(p, dtype=float)
    return np.array([p @ p - 2, p[1] - np.square(p[0])], dtype=float)


def stacked(p):
    return np.hstack([np.linalg.norm(p) - np.sqrt(2), np.diff(p) + p[0] - p[0] ** 2])


class Model:
    def __call__(self, p):
        return indexed(p)


@pytest.mark.parametrize(
    "function",
    [
        indexed,
        unpacked,
        filled,
        overwritten,
        converted,
        stacked,
        Model(),
        lambda x, y: indexed((x, y)),
    ],
)
def test_a_function_as_scipy_takes_it(function):
    result = miranda.solve(function, BOX)
    assert result.verified and result.complete and result.variables == ("x(1)", "x(2)")
    assert np.allclose(result.points(), [[-1, 1], [1, 1]])
    assert np.zeros(1).dtype == float and array is np.array


def test_a_traced_function_is_the_problem_that_its_text_is():
    result = miranda.solve(indexed, {"x": (-3, 3), "y": (-3, 3)})
    assert miranda.check(result.certificate, ["x^2 + y^2 = 2", "y = x^2"], (-3, 3)).verified
    assert miranda.check(result.certificate, unpacked, {"x": (-3, 3), "y": (-3, 3)}).verified
    with pytest.raises(miranda.RejectedError, match="another problem"):
        miranda.check(result.certificate, indexed, BOX)


@pytest.mark.parametrize(
    "variables",
    [
        None,
        (-3, 3),
        [None, None],
        [(None, 3), (0, None)],
        np.array(BOX),
        optimize.Bounds([-3, 0], [3, 3]),
    ],
)
def test_ranges_as_scipy_writes_them(variables):
    assert np.allclose(miranda.solve(indexed, variables).points(), [[-1, 1], [1, 1]])


def test_one_unknown_is_a_number_or_an_array():
    for function, variables in [
        (np.cos, (0, 3)),
        (lambda x: np.cos(x), [(0, 3)]),
        (lambda x: [np.cos(x[0])], (0, 3)),
        (lambda x: [np.cos(x[0])], {"t": (0, 3)}),
    ]:
        assert np.allclose(miranda.solve(function, variables).points(), math.pi / 2)


def test_parameters_that_have_the_unknowns_names_get_them_by_name():
    result = miranda.solve(lambda b, a: [a - 1, b - 2], {"a": (0, 3), "b": (0, 3)})
    assert np.allclose(result.points(), [[1, 2]])


def test_further_arguments_and_inequalities():
    def circle(p, radius, *, slope=1):
        return [p @ p - radius**2, p[1] - slope * p[0]]

    for options in (
        {"args": (5,), "constants": {"slope": 0.75}},
        {"constants": {"radius": 5, "slope": "3/4"}},
    ):
        result = miranda.solve([circle, "x(1) > 0"], [(-9, 9)] * 2, **options)
        assert np.allclose(result.points(), [[4, 3]])
    assert len(miranda.solve(functools.partial(circle, radius=1), BOX).roots) == 2
    (x, _) = miranda.solve(circle, [(0, 9)] * 2, constants={"radius": (1.4, 1.5)}).roots[0].box
    assert 1 in x and 1.05 in x
    with pytest.raises(miranda.InputError, match="also takes radius"):
        miranda.solve(circle, [(0, 1)] * 3)


def agrees_at(function, point):
    """The traced function has Python's value at a point."""
    found = miranda.range(function, [(at, at) for at in point], tolerance=1e-9)
    return math.isclose(found.min.lower, np.real(function(np.array(point))), abs_tol=1e-8)


@pytest.mark.parametrize(
    "function",
    [
        lambda p: (A @ p) @ p + A.dot(p)[0] + np.outer(p, p).trace(),
        lambda p: np.prod(p) + p.mean() + np.cumsum(p)[1] + np.max(p) + np.sum(A * p, axis=0)[1],
        lambda p: np.polyval([1, 2, 3], p[0]) + np.polynomial.Polynomial([1, 2, 3])(p[1]),
        lambda p: np.linalg.det(A - p[0] * np.eye(2)) + np.linalg.solve(A + p[1], p)[0],
        lambda p: np.cbrt(p[1]) + np.log10(p[0]) + np.hypot(*p) + np.arctan2(*p) + 2 ** p[1],
        lambda p: np.clip(p, -1, 0.5).sum() + abs(p[1]) + np.float64(2) / p[0],
        lambda p: np.exp(np.array([p[0], 1.0])).sum() + special.expit(np.array([p[1]]))[0],
        lambda p: np.sin(np.concatenate([[0.5], p])).sum() + np.linalg.norm(p, 1),
    ],
)
def test_numpy_means_what_it_does_with_floats(function):
    assert agrees_at(function, (0.7, -1.2))


@pytest.mark.parametrize(
    "function",
    [
        lambda p: special.erf(p).sum() + special.erfc(p[0]) + special.ndtr(p[1]),
        lambda p: special.gamma(p[1]) + special.gammaln(p[1]) + special.digamma(p[0]),
        lambda p: (
            special.j0(p[0]) + special.jv(2, p[1]) + special.yn(1, p[0]) + special.jvp(1, p[0])
        ),
        lambda p: special.i1(p[1]) + special.kv(2, p[0]) + special.k0e(p[0]) + special.ive(1, p[1]),
        lambda p: special.airy(p[1])[0] + special.lambertw(p[0]).real,
        lambda p: special.ellipk(p[0]) + special.ellipe(p[1]) + special.beta(p[0], 2),
        lambda p: np.where(p > 0, p**2, -p).sum() + np.sum((p > 0) * p),
        lambda p: (
            np.where((p[0] > 0) & ~(p[1] > 0), 1, 2) + np.select([p[0] > 1, p[1] < 0], [3, 4])
        ),
        lambda p: np.sign(p[1]) + np.floor(p[1]) + np.ceil(p[0]) + p[1] % 1 + np.fmod(p[1], 1),
        lambda p: np.round(p[0] + 1.7) + np.trunc(p[1]) + np.heaviside(p[1], 1) + np.sinc(p[0]),
    ],
)
def test_special_and_piecewise_functions_mean_what_they_do_with_floats(function):
    assert agrees_at(function, (0.7, -1.2))


def test_halves_round_to_even_as_they_do_in_python():
    result = miranda.solve(lambda p: [p[0] - 2.5, p[1] - round(p[0])], [(2.5, 2.5), (0, 9)])
    assert np.allclose(result.points(), [[2.5, 2]])


def test_a_branch_that_is_not_taken_may_be_undefined():
    result = miranda.solve(lambda x: np.where(x > 0, np.log(x) - 1, x + 2), (-5, 5))
    assert result.complete and np.allclose(result.points(), [[-2], [math.e]])


def test_what_is_shared_is_written_once():
    def iterate(x):
        for _ in range(60):
            x = (x + 2 / x) / 2
        return x

    assert math.isclose(miranda.range(iterate, (1.5, 1.5)).max.upper, math.sqrt(2))
    assert miranda.solve(lambda x: sum(x for _ in range(3000)) - 6000, (0, 9)).points() == [[2]]


def swallowing(x):
    try:
        return math.sin(x)
    except ValueError:
        return x


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda x: math.sin(x), "write np.sin"),
        (swallowing, "write np.sin"),
        (lambda x: x if x > 0 else -x, "np.where"),
        (lambda x: max(x, 1), "np.maximum"),
        (lambda x: special.zeta(x, 2), "no function"),
        (lambda x: np.interp(x, [0, 1], [2, 3]), "needs floats"),
        (lambda x: x[x > 0], "np.where"),
        (lambda x: special.airy(x)[2], "Bi"),
        (lambda x: special.jv(0.5, x), "in the function: .*fixed integer"),
        (lambda x: x + 1j, "complex=True"),
        (lambda x: x == 1, "returns a comparison"),
        (lambda x: None, "NoneType"),
        (lambda x: x + math.nan, "NaN"),
    ],
)
def test_what_cannot_be_traced_says_what_to_write(function, words):
    with pytest.raises(miranda.InputError, match=words):
        miranda.solve(function, (0, 3))


def test_a_starting_point_is_no_box():
    with pytest.raises(miranda.InputError, match="no starting point"):
        miranda.solve(indexed, [1, 1, 1])
    with pytest.raises(miranda.InputError, match="a range for each"):
        miranda.range(lambda p: p[0] * p[1], (0, 1))


def test_audit_range_and_check_take_functions():
    audit = miranda.audit(indexed, optimize.root(indexed, [2, 2]), BOX)
    assert audit.claims[0].verdict == "confirmed" and len(audit.missed) == 1
    found = miranda.range(lambda p: p[0] ** 2 - p[0] + p[1], [(0, 1), (0, 1)])
    assert Fraction(-1, 4) in found.min and 1 in found.max
    assert miranda.check(found.certificate, lambda p: p[0] ** 2 - p[0] + p[1], [(0, 1)] * 2).min
    with pytest.raises(miranda.RejectedError, match="another problem"):
        miranda.check(found.certificate, lambda p: p[0] ** 2 + p[1], [(0, 1)] * 2)


def test_complex_unknowns():
    result = miranda.solve(lambda z: z**2 - 2j, (-3, 3), complex=True)
    assert np.allclose(result.points(), [[-1, -1], [1, 1]])
    with pytest.raises(miranda.InputError, match="of complex unknowns"):
        miranda.solve(lambda z: np.array([z]).real - 1, (-3, 3), complex=True)
