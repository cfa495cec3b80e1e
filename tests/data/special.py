"""Prints special.tsv: the special functions and their derivatives at some doubles, by mpmath.

Run `python special.py > special.tsv`. The columns are the function, its order, the point, the
value and the derivative.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import mpmath as mp  # type: ignore[import-untyped,import-not-found,unused-ignore]

Function = Callable[[Any], Any]
Entry = tuple[str, int, Function, Function, list[float]]

DIGITS = 70
BELOW_ONE = 1 - 2.0**-53


def bell(x: Any) -> Any:
    return 2 * mp.exp(-x * x) / mp.sqrt(mp.pi)


def lambertw(x: Any) -> Any:
    return mp.lambertw(x).real


def gamma_family() -> Iterator[Entry]:
    beside_poles = [1e-300, -1e-300, -1 + 2.0**-53, -3 - 2.0**-51, -170.5]
    # The minimum of Γ, and a zero of ln |Γ|.
    points = [*beside_poles, 1.4616321449683622, -2.4570247382208006, -0.5, 0.75, 30.25, 1e6]
    yield "gamma", 0, mp.gamma, lambda x: mp.gamma(x) * mp.digamma(x), points
    points = [*points, 1e300]
    yield "lgamma", 0, lambda x: mp.log(abs(mp.gamma(x))), mp.digamma, points
    yield "digamma", 0, mp.digamma, partial(mp.psi, 1), points


def airy_family() -> Iterator[Entry]:
    slope = partial(mp.airyai, derivative=1)
    zeros = [float(mp.airyaizero(k, derivative)) for k in (1, 40) for derivative in (0, 1)]
    points = [*zeros, -1e9, -19.0, -14.0, -0.5, 0.0, 1e-300, 3.0, 14.0, 19.0, 40.0, 1e4]
    yield "airyai", 0, mp.airyai, slope, points
    yield "airyaiprime", 0, slope, lambda x: x * mp.airyai(x), points


def mean(function: Any, order: int, signs: tuple[int, int], x: Any) -> Any:
    return (signs[0] * function(order - 1, x) + signs[1] * function(order + 1, x)) / 2


def bessel_family() -> Iterator[Entry]:
    kinds = [
        ("besselj", mp.besselj, (1, -1), mp.besseljzero, [-7.5, 1e15]),
        ("bessely", mp.bessely, (1, -1), mp.besselyzero, [1e15]),
        ("besseli", mp.besseli, (1, 1), None, [-7.5, 9000.0]),
        ("besselk", mp.besselk, (-1, -1), None, [1e6]),
    ]
    for name, function, signs, zero, more in kinds:
        for order in (0, 1, 2, 60):
            zeros = [float(zero(order, 1))] if zero else []
            points = [*zeros, *more, 1e-30, 0.5, 30.0, 52.0, 130.0]
            yield (
                name,
                order,
                partial(function, order),
                partial(mean, function, order, signs),
                points,
            )


def entries() -> Iterator[Entry]:
    points = [-30.0, -0.5, 1e-300, 2.0, 6.5, 27.0, 1e4]
    yield "erf", 0, mp.erf, bell, points
    yield "erfc", 0, mp.erfc, lambda x: -bell(x), points
    points = [-0.3678794411714423, -0.36787, -0.25, -1e-300, 1e-20, 1.0, 40.0, 1e300]
    yield "lambertw", 0, lambertw, lambda x: 1 / (mp.exp(lambertw(x)) + x), points
    points = [-1e100, -3.0, -1e-20, 1e-20, 0.5, 0.999, BELOW_ONE]
    first, second = mp.ellipk, mp.ellipe
    yield "ellipk", 0, first, lambda m: (second(m) / (1 - m) - first(m)) / (2 * m), points
    yield "ellipe", 0, second, lambda m: (second(m) - first(m)) / (2 * m), points
    yield from gamma_family()
    yield from airy_family()
    yield from bessel_family()


def main() -> None:
    mp.mp.dps = 20
    table = list(entries())
    mp.mp.dps = 2 * DIGITS
    for name, order, value, slope, points in table:
        for point in points:
            x = mp.mpf(point)
            digits = mp.nstr(value(x), DIGITS), mp.nstr(slope(x), 25)
            print(name, order, repr(point), *digits, sep="\t")


if __name__ == "__main__":
    main()
