// Scales and curves for any view, as axis.rs, formula.rs and curves.rs make them for a fixed one.

const warp = (axis, value) => (axis.knee ? Math.asinh(value / axis.knee) : value);
const unwarp = (axis, warped) => (axis.knee ? Math.sinh(warped) * axis.knee : warped);

function spell(value, digits = 15) {
  if (Math.abs(value) > 1.7e308) return value < 0 ? "−∞" : "∞";
  const rounded = Number(value.toPrecision(digits)), size = Math.abs(rounded);
  const text = size === 0 || (size >= 1e-4 && size < 1e5) ? String(rounded) : rounded.toExponential();
  return text.replace("+", "").replaceAll("-", "−");
}

// At most about `most` round values between two warped ends.
function ticks(axis, ends, most) {
  const [low, high] = ends.map((end) => unwarp(axis, end));
  const values = [];
  if (axis.knee && ends[1] - ends[0] > 4) {
    const stride = Math.ceil((ends[1] - ends[0]) / Math.LN10 / (most + 2));
    for (let decade = stride - 1; decade < 309; decade += stride) {
      values.push(axis.knee * 10 ** decade, -axis.knee * 10 ** decade);
    }
    values.push(0);
  } else {
    const least = (high - low) / most, unit = 10 ** Math.floor(Math.log10(least));
    const step = unit * [1, 2, 5, 10].find((by) => by * unit >= least || by === 10);
    for (let k = 0; k <= most + 1; k++) values.push((Math.floor(low / step) + k) * step);
  }
  const slack = (ends[1] - ends[0]) * 1e-9;
  return values.filter((value) => warp(axis, value) >= ends[0] - slack && warp(axis, value) <= ends[1] + slack);
}

// Gives a function from the variables to all nodes' values. Its result is overwritten by the next call.
function compile(formula) {
  const values = new Float64Array(formula.length);
  const steps = formula.map(([operation, a, b], id) => {
    switch (operation) {
      case "variable": return (point) => point[id];
      case "sum": return () => b.reduce((sum, term) => sum + term[0] * values[term[1]], a);
      case "product": return () => values[a] * values[b];
      case "power": return () => values[a] ** b;
      case "pow": return () => (values[a] < 0 ? NaN : values[a] ** values[b]);
      case "bessel": return () => special[b[0]](b[1], values[a]);
      default: {
        const apply = Math[operation] ?? special[operation];
        return b === undefined ? () => apply(values[a]) : () => apply(values[a], values[b]);
      }
    }
  });
  return (point) => {
    for (let id = 0; id < steps.length; id++) values[id] = steps[id](point);
    return values;
  };
}

// Null unless the sign changes, and f nears 0 there, as it does not at a pole or a jump.
function zeroBetween(f, a, atA, b, atB) {
  if (!((atA < 0 && atB >= 0) || (atA >= 0 && atB < 0))) return null;
  const gap = Math.abs(atA - atB);
  let middle;
  for (let halving = 0; halving < 8; halving++) {
    middle = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
    const value = f(middle);
    if (value < 0 === atA < 0) [a, atA] = [middle, value];
    else [b, atB] = [middle, value];
  }
  return Math.abs(atA - atB) < gap / 2 ? middle : null;
}

// Short lines along which f changes sign within a view, by marching squares.
function zeroSet(f, [across, up], cells) {
  const along = ([low, high], k) => low + ((high - low) * (k * 1.0002 - 0.013)) / cells;
  const column = (i) => Array.from({ length: cells + 1 }, (_, j) => {
    const at = [along(across, i), along(up, j)];
    return { at, value: f(at) };
  });
  const crossing = (a, b) => zeroBetween(f, a.at, a.value, b.at, b.value);
  const lines = [];
  for (let i = 0, left = column(0); i < cells; i++) {
    const right = column(i + 1);
    for (let j = 0; j < cells; j++) {
      const found = [
        crossing(left[j], right[j]), crossing(right[j], right[j + 1]),
        crossing(left[j + 1], right[j + 1]), crossing(left[j], left[j + 1]),
      ].filter(Boolean);
      while (found.length > 1) lines.push(found.splice(0, 2));
    }
    left = right;
  }
  return lines;
}

// The ends of the axis for the values of a graph. It leaves out the few that shoot up at a pole.
function valueEnds(samples, withZero) {
  const values = Float64Array.from(samples.filter((value) => Math.abs(value) < 1e300)).sort();
  if (values.length === 0) return [-1, 1];
  const last = values.length - 1, tail = Math.floor(last / 12);
  const room = 2 * (values[last - tail] - values[tail]);
  let low = Math.max(values[0], values[tail] - room), high = Math.min(values[last], values[last - tail] + room);
  if (withZero) [low, high] = [Math.min(low, 0), Math.max(high, 0)];
  const margin = Math.max((high - low) / 16, Math.abs(high) * 1e-12) || 1;
  return [low - margin, high + margin];
}
