// The functions that `Math` lacks, to about eight digits, which is enough to draw them. They are NaN
// where they are undefined.

const special = (() => {
  const { abs, cos, cosh, exp, log, sin, sqrt, PI } = Math;
  const EULER = 0.5772156649015329;
  const isPole = (x) => x <= 0 && Number.isInteger(x);

  // 1 + z/divisor(1) + z²/(divisor(1)·divisor(2)) + …
  function series(z, divisor) {
    let sum = 1;
    for (let k = 1, term = 1; abs(term) > 1e-17 * abs(sum) && k < 5000; k++) sum += term *= z / divisor(k);
    return sum;
  }

  // The terms of Hankel's expansion, added up by the remainder that their number leaves by 4.
  function hankel(order, x) {
    const sums = [0, 0, 0, 0];
    for (let k = 0, term = 1; k < 2 * x && abs(term) > 1e-17; k++) {
      sums[k % 4] += term;
      term *= (4 * order * order - (2 * k + 1) ** 2) / (8 * (k + 1) * x);
    }
    return sums;
  }

  function erfc(x) {
    if (!(x > 2)) return 1 - erf(x);
    let fraction = x;
    for (let k = 60; k > 0; k--) fraction = x + k / 2 / fraction;
    return exp(-x * x) / sqrt(PI) / fraction;
  }

  function erf(x) {
    if (abs(x) > 2) return Math.sign(x) * (1 - erfc(abs(x)));
    return (2 * x * exp(-x * x) * series(x * x, (k) => k + 0.5)) / sqrt(PI);
  }

  function lgamma(x) {
    if (isPole(x)) return NaN;
    if (x < 0) return log(PI / abs(sin(PI * x))) - lgamma(1 - x);
    if (x < 16) return lgamma(x + 1) - log(x);
    return (x - 0.5) * log(x) - x + log(2 * PI) / 2 + 1 / (12 * x) - 1 / (360 * x ** 3) + 1 / (1260 * x ** 5);
  }

  function digamma(x) {
    if (isPole(x)) return NaN;
    if (x < 0) return digamma(1 - x) - PI / Math.tan(PI * x);
    if (x < 16) return digamma(x + 1) - 1 / x;
    return log(x) - 1 / (2 * x) - 1 / (12 * x ** 2) + 1 / (120 * x ** 4) - 1 / (252 * x ** 6);
  }

  function lambertw(x) {
    let w = Math.min(Math.log1p(x), sqrt(2 * (Math.E * x + 1)) - 1);
    for (let step = 0; step < 20 && w > -1; step++) w -= (w - x * exp(-w)) / (1 + w);
    return w;
  }

  // Ai and Ai′.
  function airy(x) {
    const zeta = (2 / 3) * abs(x) ** 1.5, root = abs(x) ** 0.25;
    if (x > -7 && x < 5.5) {
      const part = (shift) => series(x ** 3, (k) => 3 * k * (3 * k + shift));
      const [value, slope] = [0.3550280538878172, -0.2588194037928068];
      return [value * part(-1) + slope * x * part(1), (value * x * x * part(2)) / 2 + slope * part(-2)];
    }
    const far = (order, scale, phase) => {
      const [a, b, c, d] = hankel(order, zeta);
      const wave = (a - c) * cos(zeta - phase) - (b - d) * sin(zeta - phase);
      return (scale / sqrt(PI)) * (x < 0 ? wave : ((a + b + c + d) * exp(-zeta)) / 2);
    };
    return [far(1 / 3, 1 / root, PI / 4), far(2 / 3, -root, -PI / 4)];
  }

  // K and E.
  function elliptic(m) {
    let [a, b, gaps] = [1, sqrt(1 - m), m / 2];
    for (let weight = 1; weight < 2 ** 14; weight *= 2) {
      gaps += weight * ((a - b) / 2) ** 2;
      [a, b] = [(a + b) / 2, sqrt(a * b)];
    }
    return m === 1 ? [NaN, 1] : [PI / 2 / a, (PI / 2 / a) * (1 - gaps)];
  }

  // Iₙ for the sign 1, and Jₙ for -1.
  const bySeries = (n, x, sign) =>
    (n ? Math.sign(x) ** n * exp(n * log(abs(x) / 2) - lgamma(n + 1)) : 1) * series((sign * x * x) / 4, (k) => k * (n + k));

  // From the orders 0 and 1. The sign is 1 for K, and -1 for J and Y.
  function upward(n, x, [value, next], sign) {
    for (let k = 1; k <= n; k++) [value, next] = [next, ((2 * k) / x) * next + sign * value];
    return value;
  }

  // The orders 0 and 1 of J for the shift 0, and of Y for the shift 1.
  const farWaves = (x, shift) => [0, 1].map((order) => {
    const [a, b, c, d] = hankel(order, x), phase = x - ((2 * (order + shift) + 1) * PI) / 4;
    return sqrt(2 / (PI * x)) * ((a - c) * cos(phase) - (b - d) * sin(phase));
  });

  function besselj(n, x) {
    if (x < 0) return (-1) ** n * besselj(n, -x);
    if (!(x >= 12)) return bySeries(n, x, -1);
    if (n <= x) return upward(n, x, farWaves(x, 0), -1);
    // Beyond the order x the recurrence is stable only downward, where it gives the ratios.
    let [ratio, product] = [0, 1];
    for (let k = n + 100; k > x; k--) {
      ratio = 1 / ((2 * k) / x - ratio);
      if (k <= n) product *= ratio;
    }
    return product * besselj(Math.floor(x), x);
  }

  // Y₀ and Y₁, from the series of Y₀ and its derivative.
  function nearWaves(x) {
    let [value, slope, term, weight] = [0, 0, 1, log(x / 2) + EULER];
    for (let k = 0; k < 40; k++) {
      value += term * weight;
      slope += (term * (2 * k * weight + 1)) / x;
      term *= -((x / 2 / (k + 1)) ** 2);
      weight -= 1 / (k + 1);
    }
    return [(2 / PI) * value, (-2 / PI) * slope];
  }

  // Kₙ(x) is the integral of exp(-x·cosh t)·cosh(n·t) over t > 0.
  const decaying = (x) => [0, 1].map((order) => {
    const step = 0.25 / sqrt(1 + x / 4);
    let sum = 0.5;
    for (let t = step; x * (cosh(t) - 1) < 40; t += step) sum += exp(x - x * cosh(t)) * cosh(order * t);
    return sum * step * exp(-x);
  });

  return {
    erf, erfc, lgamma, digamma, lambertw, besselj,
    gamma: (x) => (x < 0 && Math.floor(x) % 2 ? -1 : 1) * exp(lgamma(x)),
    airyai: (x) => airy(x)[0],
    airyaiprime: (x) => airy(x)[1],
    ellipk: (m) => elliptic(m)[0],
    ellipe: (m) => elliptic(m)[1],
    bessely: (n, x) => (x > 0 ? upward(n, x, x < 12 ? nearWaves(x) : farWaves(x, 1), -1) : NaN),
    besseli: (n, x) => bySeries(n, x, 1),
    besselk: (n, x) => (x > 0 ? upward(n, x, decaying(x), 1) : NaN),
    step: (x) => Math.max(Math.sign(x), 0),
  };
})();
