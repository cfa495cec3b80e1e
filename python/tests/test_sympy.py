from fractions import Fraction

import pytest
import sympy as sp

import miranda

x, y = sp.symbols("x y")


@pytest.mark.parametrize(
    ("symbolic", "text"),
    [
        (x / 3 - sp.Rational(1, 7), "x/3 = 1/7"),
        (sp.Eq(x**2, 0.1), "x^2 = 0.1"),
        (x - 0.1 * 3, "x = 0.30000000000000004"),
        (x - sp.Float("0.1234567890123456789012345", 25), "x = 0.1234567890123456789012345"),
        (sp.Poly(x**3 - 2), "x^3 = 2"),
        (sp.sqrt(x) - sp.pi / 4, "sqrt(x) = pi/4"),
        (2**x - sp.E, "2^x = exp(1)"),
        (x**-2 - 2, "1/x^2 = 2"),
        (sp.Max(x, 2 * x - 1, 0) - sp.cot(x), "max(0, x, 2*x - 1) = cos(x)/sin(x)"),
        ([sp.Matrix([x**2 - 2]), x > 1], ["x^2 = 2", "x > 1"]),
    ],
)
def test_an_expression_is_the_problem_that_its_text_is(symbolic, text):
    result = miranda.solve(symbolic, {x: (sp.Rational(1, 20), sp.pi / 2)})
    assert miranda.check(result.certificate, text, "x in [0.05, pi/2]").complete


def test_a_huge_rational_stays_exact():
    value = sp.Rational(10**5000 + 1, 10**5000)
    (side,) = miranda.solve(x - value, (0, 2), width="1e-5100").roots[0].box
    assert Fraction(value.p, value.q) in side and 1 not in side


def test_one_range_for_all_sorts_the_symbols_by_name():
    a, b, c = sp.symbols("x10 x2 end")
    result = miranda.solve([a - y, b - 2, c - 3], (0, 5), constants={y: 1})
    assert result.variables == ("end", "x2", "x10")
    assert result.points().round(9).tolist() == [[3, 2, 1]]


def test_range_and_complex_unknowns():
    assert Fraction(-1, 4) in miranda.range(x**2 - x, {x: (0, 1)}).min
    assert len(miranda.solve(x**3 - sp.I, (-2, 2), complex=True).roots) == 3


@pytest.mark.parametrize(
    ("equation", "words"),
    [
        (sp.zeta(x) - 2, "zeta"),
        (sp.Function("sin")(x), "not supported"),
        (sp.Ne(x, 1), "not supported"),
        (sp.Eq(x, x), "already decided"),
        (x - sp.I, "complex=True"),
        (x + sp.Symbol("x", positive=True), "same name"),
        (sp.Symbol("x-1"), "name"),
        (sp.Symbol("pi") - sp.pi, "rename"),
    ],
)
def test_what_has_no_faithful_translation_is_refused(equation, words):
    with pytest.raises(miranda.InputError, match=words):
        miranda.solve(equation, (0, 5))


@pytest.mark.parametrize("assumption", ["positive", "nonnegative", "nonzero", "integer"])
def test_an_assumption_is_no_constraint_and_gets_a_warning(assumption):
    p = sp.Symbol("p", **{assumption: True})
    with pytest.warns(UserWarning, match=f"no constraints.*{assumption}=True on p") as caught:
        assert len(miranda.solve(p**3 - 2 * p, (-2, 2)).roots) == 3
    assert caught[0].filename == __file__


@pytest.mark.filterwarnings("error")
def test_an_assumption_that_restricts_nothing_gets_none():
    r, a = sp.Symbol("r", real=True), sp.Symbol("a", positive=True)
    assert len(miranda.solve(r**2 - a, (-2, 2), constants={a: 2}).roots) == 2
    with pytest.warns(UserWarning, match="real=True on r"):
        miranda.solve(r**2 + 1, (-2, 2), complex=True)


def test_the_symbol_e_is_not_eulers_number():
    with pytest.warns(UserWarning, match="sympy.E"):
        assert miranda.range(sp.sympify("e**x"), (1, 2)).variables == ("e", "x")


def test_symbols_with_no_range_have_the_whole_line():
    result = miranda.solve([y - x**2, x + y - 2])
    assert result.variables == ("x", "y") and result.complete and len(result.roots) == 2


@pytest.mark.parametrize(
    "expression",
    [
        sp.erf(x) + sp.erfc(x) + sp.gamma(x) + sp.loggamma(x) + sp.digamma(x) + sp.factorial(x),
        sp.LambertW(x) + sp.airyai(x) + sp.elliptic_k(x) + sp.elliptic_e(x),
        sp.besselj(0, x) + sp.bessely(1, x) + sp.besseli(2, x) + sp.besselk(3, x),
        sp.sign(x - 1) + sp.floor(3 * x) + sp.ceiling(x) + sp.Mod(-x, 2) + sp.Heaviside(x),
        sp.Piecewise((sp.log(-x), x < 0), (x**2, (x > 0) & (x < 1) | sp.Eq(x, 3)), (5, True)),
        sp.real_root(-x, 3) + sp.acot(-x) + sp.sinc(x) + sp.log(x, 2) + sp.coth(x),
        sp.Derivative(sp.sin(x**2), x, 2),
    ],
)
def test_special_functions_and_pieces_have_sympys_values(expression):
    point = sp.Rational(7, 10)
    found = miranda.range(expression, {x: (point, point)}).min
    assert float(found.lower) == pytest.approx(float(expression.doit().subs(x, point)))


def test_where_no_piece_applies_there_is_no_root():
    result = miranda.solve(sp.Piecewise((x**2 - 1, x > 0)), (-3, 3))
    assert result.complete and result.points().round(9).tolist() == [[1]]
