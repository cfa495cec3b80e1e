// Draws the subdivision, and lets the reader zoom and ask for evidence. Text from the certificate
// only ever becomes a text node.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const canvas = byId("canvas"), pen = canvas.getContext("2d");
const { axes, rules, roots } = data;
// A zero on the boundary may lie outside the region, so it is not drawn as a root.
const isUnplaced = (root) => root?.location === "boundary";
const UNPLACED = "#c77700";
const isGraph = axes.length === 1;
const evaluate = data.formula && compile(data.formula);
const INK = "#1c2128", ALARM = "#c4271d";

// A box is a flat list: the low and the high end of each unknown in turn.
const unpack = (positions) => positions.map((position) => data.numbers[position]);
const toTile = ([rule, of, piece, step, ends, evidence]) => ({ rule, of, piece, step, box: unpack(ends), evidence });
// Patches and gaps come from the result and not from steps, so they have words in place of evidence.
const set = data.set.map(([rule, ends, words]) => ({ rule, of: 0, box: unpack(ends), words }));
const tiles = data.tiles.map(toTile).concat(set), proofs = data.proofs.map(toTile), undecided = data.undecided.map(unpack);
const holds = (box, point, skipped = []) =>
  point.every((at, k) => skipped.includes(k) || (box[2 * k] <= at && at <= box[2 * k + 1]));

const state = {
  shown: data.shown,
  case: 0,
  // The point through which the other unknowns are fixed, or null to project along them.
  slice: null,
  // A set is first shown alone.
  hidden: new Set(set.length ? data.tiles.map(([rule]) => rule) : []),
  // The warped ends of the horizontal and the vertical axis.
  view: null,
  // The tiles on show with their warped ends, from the bottom up.
  layers: [],
  lines: [],
  selected: null,
};
let plot, pendingTrace;

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// ---- Geometry

const axisOf = (side) => (isGraph && side === 1 ? { label: "value" } : axes[state.shown[side]]);
const wholeView = () => state.shown.map((k) => axes[k].ends.map((end) => warp(axes[k], end)));
const isProjection = () => axes.length > 2 && !state.slice;

function flatten(box) {
  const ends = (k) => [warp(axes[k], box[2 * k]), warp(axes[k], box[2 * k + 1])];
  return [ends(state.shown[0]), isGraph ? [-Infinity, Infinity] : ends(state.shown[1])];
}

const flattenPoint = (at, height = 0) => state.shown.map((k, side) => (isGraph && side ? height : warp(axes[k], at[k])));

// Far ends are brought near, since a canvas draws huge numbers badly.
function toPixel(point) {
  const [x, y] = state.view.map(([low, high], side) => Math.min(Math.max((point[side] - low) / (high - low), -9), 10));
  return [plot.left + x * plot.width, plot.top + (1 - y) * plot.height];
}

function fromPixel([x, y]) {
  const shares = [(x - plot.left) / plot.width, 1 - (y - plot.top) / plot.height];
  return state.view.map(([low, high], side) => low + shares[side] * (high - low));
}

// Left, top, width and height, each side grown to at least `least`.
function toFrame([across, up], least = 0) {
  const [left, top] = toPixel([across[0], up[1]]), [right, bottom] = toPixel([across[1], up[0]]);
  const width = Math.max(right - left, least), height = Math.max(bottom - top, least);
  return [(left + right - width) / 2, (top + bottom - height) / 2, width, height];
}

// ---- Drawing

function arrange() {
  const whole = wholeView();
  const side = (ends, k) => (isGraph && k ? 1 : Math.min(ends[1], whole[k][1]) - Math.max(ends[0], whole[k][0]));
  const rank = ({ name }) => (name.startsWith("cut") ? 0 : name === "merged" ? 1 : name.startsWith("exclude") ? 2 : 3);
  const rankOf = (tile) => (tile.words ? 4 : rank(rules[tile.rule]));
  state.layers = tiles
    .filter((tile) => tile.of === state.case && !state.hidden.has(tile.rule))
    .filter((tile) => !state.slice || holds(tile.box, state.slice, state.shown))
    .map((tile) => {
      const flat = flatten(tile.box);
      return { tile, flat, rank: rankOf(tile), area: side(flat[0], 0) * side(flat[1], 1) };
    })
    .sort((a, b) => a.rank - b.rank || b.area - a.area);
  drawLegend();
  trace();
}

function trace() {
  const curves = isProjection() ? [] : data.curves;
  const point = [...(state.slice ?? axes.map(() => 0)), ...data.cases[state.case].constants];
  const valueOf = (curve) => (warped) => {
    warped.forEach((at, side) => (point[state.shown[side]] = unwarp(axisOf(side), at)));
    return evaluate(point)[curve.node];
  };
  if (isGraph) {
    const [low, high] = state.view[0];
    const places = Array.from({ length: 1501 }, (_, k) => low + ((high - low) * k) / 1500);
    const samples = curves.map((curve) => places.map((at) => valueOf(curve)([at])));
    state.view[1] = valueEnds(samples.flat(), !data.isRange);
    const height = state.view[1][1] - state.view[1][0];
    state.lines = samples.map((values) => places.slice(1)
      .map((at, k) => [[places[k], values[k]], [at, values[k + 1]]])
      .filter(([a, b]) => Math.abs(a[1] - b[1]) < height));
  } else {
    const cells = (curves) => Math.max(40, Math.min(220, Math.floor(Math.sqrt(6e6 / data.formula.length / curves.length))));
    state.lines = curves.map((curve) => zeroSet(valueOf(curve), state.view, cells(curves)));
  }
  draw();
}

function draw() {
  const width = canvas.clientWidth, height = canvas.clientHeight, ratio = window.devicePixelRatio || 1;
  [canvas.width, canvas.height] = [Math.round(width * ratio), Math.round(height * ratio)];
  pen.scale(ratio, ratio);
  pen.font = "13px system-ui, sans-serif";
  const widest = (side, most) => Math.max(0, ...ticks(axisOf(side), state.view[side], most).map((at) => pen.measureText(spell(at)).width));
  const left = Math.max(62, Math.ceil(widest(1, 7)) + 34);
  plot = { left, top: 10, width: width - left - 18, height: height - 56 };
  pen.save();
  pen.beginPath();
  pen.rect(plot.left, plot.top, plot.width, plot.height);
  pen.clip();
  drawTiles();
  drawSet();
  drawCurves();
  drawRegions();
  pen.restore();
  drawAxes(Math.max(2, Math.min(8, Math.floor(plot.width / (widest(0, 8) + 24)))));
  drawMarks();
  canvas.dataset.view = state.view.flat().join(" ");
}

const isOutOfView = (flat) => flat.some(([low, high], side) => high < state.view[side][0] || low > state.view[side][1]);

// Large gaps lie under the patches, and small ones over them, where they are not overlooked.
function drawSet() {
  const boxes = state.layers.filter(({ tile, flat }) => tile.words && !isOutOfView(flat)).map(({ tile, flat }) => {
    const { name, colour } = rules[tile.rule], frame = toFrame(flat, name === "gap" ? 3 : 0.8);
    const layer = name === "patch" ? 1 : name !== "gap" ? 2 : Math.min(frame[2], frame[3]) >= 12 ? 0 : 3;
    return { colour, frame, layer };
  });
  pen.lineWidth = 0.8;
  for (const { colour, frame } of boxes.sort((a, b) => a.layer - b.layer)) {
    pen.fillStyle = pen.strokeStyle = colour;
    pen.globalAlpha = isProjection() ? 0.3 : 0.55;
    pen.fillRect(...frame);
    pen.globalAlpha = 1;
    pen.strokeRect(...frame);
  }
}

function drawTiles() {
  pen.lineWidth = 0.5;
  pen.strokeStyle = "#1c212866";
  for (const { tile, flat } of state.layers) {
    if (tile.words || isOutOfView(flat)) continue;
    const frame = toFrame(flat);
    pen.fillStyle = rules[tile.rule].colour;
    // Hundreds of merged boxes lie over each other in a projection, and would hide all else.
    if (isProjection()) pen.globalAlpha = Array.isArray(tile.evidence) ? 0.02 : 0.45;
    pen.fillRect(...frame);
    pen.globalAlpha = 1;
    // Outlines would paint a crowd of thin boxes black.
    if (Math.min(frame[2], frame[3]) > 1.5) pen.strokeRect(...frame);
  }
}

function strokeLines(lines, colour, width) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width, lineCap: "round" });
  pen.beginPath();
  for (const [from, to] of lines) {
    pen.moveTo(...toPixel(from));
    pen.lineTo(...toPixel(to));
  }
  pen.stroke();
}

function drawCurves() {
  if (isGraph) strokeLines([state.view[0].map((end) => [end, 0])], INK, 0.7);
  // The lines are too short for dashes of their own, so those in every other band across them are left out.
  const isOnDash = (line) => {
    const [from, to] = line.map(toPixel), side = Math.abs(to[0] - from[0]) > Math.abs(to[1] - from[1]) ? 0 : 1;
    return Math.floor(from[side] / 6) % 2 === 0;
  };
  state.lines.forEach((lines, k) => strokeLines(data.curves[k].dashed ? lines.filter(isOnDash) : lines, data.curves[k].colour, 1.7));
}

function drawRegions() {
  Object.assign(pen, set.length ? { strokeStyle: INK, lineWidth: 1 } : { strokeStyle: ALARM, lineWidth: 2 });
  // Of a set, only the parts that are too small to be seen get an outline.
  const isOutlined = (box) => !set.length || Math.max(...toFrame(flatten(box)).slice(2)) < 4.5;
  for (const box of undecided.filter(isOutlined)) pen.strokeRect(...toFrame(flatten(box), set.length ? 13 : 9));
  if (!state.selected) return;
  for (const [colour, width] of [["#fff", 4.5], [INK, 2]]) {
    Object.assign(pen, { strokeStyle: colour, lineWidth: width });
    pen.strokeRect(...toFrame(flatten(state.selected), 13));
  }
}

// Roots and the best point that are in view, each with its pixel.
function marks() {
  const { witness, height } = data.cases[state.case];
  const all = roots.map((root, number) => ({ number, at: root.at, pixel: toPixel(flattenPoint(root.at)) }));
  if (witness) all.push({ at: witness, pixel: toPixel(flattenPoint(witness, height)) });
  return all.filter(({ pixel: [x, y] }) =>
    Math.abs(x - plot.left - plot.width / 2) <= plot.width / 2 + 1 && Math.abs(y - plot.top - plot.height / 2) <= plot.height / 2 + 1);
}

function drawMarks() {
  const all = marks(), isCrowded = all.length > 200;
  pen.lineWidth = 1.2;
  for (const { number, at, pixel } of all) {
    const colour = isUnplaced(roots[number]) ? UNPLACED : INK;
    const isOff = state.slice?.some((value, k) => !state.shown.includes(k) && Math.abs(value - at[k]) > 1e-9 * (1 + Math.abs(value)));
    [pen.fillStyle, pen.strokeStyle] = isOff ? ["#fff", colour] : [colour, "#fff"];
    pen.beginPath();
    pen.arc(...pixel, isCrowded ? 1.8 : isOff ? 3 : 4.5, 0, 2 * Math.PI);
    pen.fill();
    if (!isCrowded || isOff) pen.stroke();
  }
}

function drawAxes(mostAcross) {
  const { left, top, width, height } = plot;
  Object.assign(pen, { strokeStyle: INK, fillStyle: INK, lineWidth: 1, textBaseline: "middle", textAlign: "center" });
  pen.strokeRect(left, top, width, height);
  for (const value of ticks(axisOf(0), state.view[0], mostAcross)) {
    const [x] = toPixel([warp(axisOf(0), value), 0]), half = pen.measureText(spell(value)).width / 2;
    pen.fillRect(x - 0.5, top + height, 1, 5);
    pen.fillText(spell(value), Math.min(x, canvas.clientWidth - half), top + height + 15);
  }
  pen.fillText(axisOf(0).label, left + width / 2, top + height + 35);
  pen.save();
  pen.rotate(-Math.PI / 2);
  pen.fillText(axisOf(1).label, -top - height / 2, 10);
  pen.restore();
  pen.textAlign = "right";
  for (const value of ticks(axisOf(1), state.view[1], 7)) {
    const [, y] = toPixel([0, warp(axisOf(1), value)]);
    pen.fillRect(left - 5, y - 0.5, 5, 1);
    pen.fillText(spell(value), left - 8, y);
  }
}

const swatch = (kind, style = "") => element("i", { className: `swatch ${kind}`, style });

const filters = [...new Set(tiles.map((tile) => tile.rule))].sort((a, b) => a - b).map((rule) => {
  const onchange = (event) => {
    state.hidden[event.target.checked ? "delete" : "add"](rule);
    arrange();
  };
  const box = element("input", { type: "checkbox", checked: !state.hidden.has(rule), onchange });
  return element("label", { title: rules[rule].meaning }, box, swatch("", `background:${rules[rule].colour}`), rules[rule].name);
});
const keys = element("span", { style: "display:contents" });

function drawLegend() {
  const key = (...parts) => element("span", {}, ...parts);
  const line = (curve) => key(swatch("line", `border-color:${curve.colour};border-style:${curve.dashed ? "dashed" : "solid"}`), curve.name);
  keys.replaceChildren(...(isProjection() ? [] : data.curves.map(line)));
  if (!roots.every(isUnplaced)) keys.append(key(swatch("dot"), "root"));
  if (roots.some(isUnplaced)) keys.append(key(swatch("dot", `background:${UNPLACED}`), "zero on the boundary"));
  if (roots.length && state.slice) keys.append(key(swatch("dot", `background:#fff;border-color:${INK}`), "root off the slice"));
  if (data.cases[state.case].witness) keys.append(key(swatch("dot"), "best point"));
  if (set.length) keys.append(key(swatch("part"), "very small part"));
  else if (undecided.length) keys.append(key(swatch("region"), "undecided region"));
}

// ---- Evidence

const paragraph = (text) => element("p", {}, text);
const block = (lines) => element("pre", {}, lines.join("\n"));
const button = (text, onclick, properties) => element("button", { type: "button", onclick, ...properties }, text);

function boxLines(box) {
  return axes.map(({ name }, k) => {
    const [low, high] = box.slice(2 * k, 2 * k + 2);
    const shared = Math.ceil(Math.log10(Math.max(Math.abs(low), Math.abs(high)) / (high - low))) || 0;
    const digits = Math.min(Math.max(shared + 3, 6), 17);
    return `${name} in [${spell(low, digits)}, ${spell(high, digits)}]`;
  });
}

function stepParts({ piece, step, evidence, words }) {
  if (words) return [paragraph(words)];
  const place = `piece ${piece}, step ${step}`;
  if (Array.isArray(evidence)) {
    const counts = evidence.map((count, rule) => count && `${count} × ${rules[rule].name}`).filter(Boolean);
    return [paragraph(`From ${place} on:`), block(counts)];
  }
  const parts = [paragraph(`Evidence of ${place}:`), block([evidence.replaceAll("\n    ", "\n\n")])];
  return evidence.endsWith("…") ? [...parts, paragraph("This is cut short; check --dump prints all of it.")] : parts;
}

function explain(box, heading, ...parts) {
  state.selected = box;
  const zoom = box ? [button("Zoom to it", () => zoomTo(box), { id: "zoom-to" })] : [];
  byId("evidence").replaceChildren(element("h3", {}, ...heading), ...zoom, ...parts);
  draw();
}

function explainTile(tile, others) {
  const { name, colour, meaning } = rules[tile.rule];
  const more = others ? [paragraph(`${others} more ${others > 1 ? "boxes lie" : "box lies"} at this spot. Click again for the next.`)] : [];
  explain(tile.box, [swatch("", `background:${colour}`), name], paragraph(meaning), block(boxLines(tile.box)), ...stepParts(tile), ...more);
}

function explainRoot(number) {
  const { at, box, location } = roots[number];
  const proof = proofs.find((proof) => proof.of === state.case && holds(proof.box, at));
  const exact = block(box.map(([low, high], k) => `${axes[k].name} in [${low}, ${high}]`));
  const steps = proof
    ? [paragraph(rules[proof.rule].meaning), ...stepParts(proof)]
    : [paragraph("Its step is left out of this page; check --dump prints it.")];
  const title = isUnplaced(roots[number]) ? `Zero ${number + 1} (${location}, perhaps outside)` : `Root ${number + 1} (${location})`;
  explain(proof?.box ?? at.flatMap((value) => [value, value]), [title], paragraph("It lies in this box:"), exact, ...steps);
}

function select(pixel) {
  const away = ({ pixel: [x, y] }) => Math.hypot(x - pixel[0], y - pixel[1]);
  const [mark] = marks().filter((mark) => mark.number !== undefined && away(mark) < 7).sort((a, b) => away(a) - away(b));
  if (mark) return explainRoot(mark.number);
  const point = fromPixel(pixel);
  const hits = state.layers.filter(({ flat }) => flat.every(([low, high], side) => low <= point[side] && point[side] <= high)).reverse();
  if (hits.length === 0) return explain(null, ["Evidence"], paragraph("No box is drawn here."));
  const next = hits.findIndex(({ tile }) => tile.box === state.selected) + 1;
  explainTile(hits[next % hits.length].tile, hits.length - 1);
}

// ---- Moving about

// Refuses a view that doubles cannot draw, or that has left the region far behind.
function setView(view) {
  const isSound = ([low, high], side) => {
    const [least, most] = wholeView()[side], width = high - low;
    return (isGraph && side === 1)
      || (width > Math.max(Math.abs(low) * 2e-14, 1e-290) && width < 4 * (most - least) && low < most && high > least);
  };
  state.view = view.map((ends, side) => (isSound(ends, side) ? ends : state.view[side]));
  clearTimeout(pendingTrace);
  if (isGraph) return trace();
  pendingTrace = setTimeout(trace, 120);
  draw();
}

const centre = () => [plot.left + plot.width / 2, plot.top + plot.height / 2];

function zoom(factor, pixel = centre()) {
  const point = fromPixel(pixel);
  setView(state.view.map((ends, side) => ends.map((end) => point[side] + (end - point[side]) * factor)));
}

function pan(right, down) {
  const shares = [-right / plot.width, down / plot.height];
  setView(state.view.map(([low, high], side) => [low, high].map((end) => end + shares[side] * (high - low))));
}

function zoomTo(box) {
  const whole = wholeView();
  setView(flatten(box).map((ends, side) => {
    const [low, high] = ends.map((end) => Math.min(Math.max(end, whole[side][0]), whole[side][1]));
    const margin = Math.max(high - low, Math.abs(low) * 1e-9, (whole[side][1] - whole[side][0]) * 1e-12);
    return [low - margin, high + margin];
  }));
}

function reset() {
  state.view = wholeView();
  arrange();
}

function listen() {
  const pixelOf = (event) => {
    const { left, top } = canvas.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };
  let held = null, dragged = false;
  canvas.onpointerdown = (event) => {
    [held, dragged] = [pixelOf(event), false];
  };
  window.onpointerup = window.onpointercancel = () => {
    held = null;
  };
  window.onpointermove = (event) => {
    if (!held) return;
    const now = pixelOf(event), move = [now[0] - held[0], now[1] - held[1]];
    dragged ||= Math.hypot(...move) > 4;
    if (dragged) {
      held = now;
      pan(...move);
    }
  };
  canvas.onclick = (event) => void (dragged || select(pixelOf(event)));
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    zoom(Math.exp(Math.max(-0.5, Math.min(0.5, event.deltaY * (event.deltaMode ? 0.1 : 0.003)))), pixelOf(event));
  }, { passive: false });
  const actions = {
    ArrowLeft: () => pan(40, 0), ArrowRight: () => pan(-40, 0), ArrowUp: () => pan(0, 40), ArrowDown: () => pan(0, -40),
    "+": () => zoom(0.5), "=": () => zoom(0.5), "-": () => zoom(2), 0: reset, Enter: () => select(centre()),
  };
  canvas.onkeydown = (event) => {
    if (!Object.hasOwn(actions, event.key) || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    actions[event.key]();
  };
  const onRow = (id, choose) => byId(id)?.addEventListener("click", ({ target }) => {
    if (!target.closest("button")) return;
    choose(target.closest("tr").sectionRowIndex);
    canvas.scrollIntoView({ block: "nearest" });
  });
  onRow("roots", explainRoot);
  const [region, claim] = set.length ? ["Part", "Its patches and gaps lie in this box."] : ["Undecided region", "Nothing is claimed here."];
  onRow("undecided", (k) => explain(undecided[k], [`${region} ${k + 1}`], paragraph(claim), block(boxLines(undecided[k]))));
  window.onresize = draw;
}

function menu(id, label, names, chosen, choose) {
  const list = element("select", { id, onchange: () => choose(list.selectedIndex) }, ...names.map((name) => element("option", {}, name)));
  list.selectedIndex = chosen;
  return element("label", {}, `${label} `, list);
}

function addControls() {
  const controls = byId("controls");
  controls.append(element("span", {},
    button("+", () => zoom(0.5), { id: "zoom-in", ariaLabel: "Zoom in" }), " ",
    button("−", () => zoom(2), { id: "zoom-out", ariaLabel: "Zoom out" }), " ",
    button("Whole region", reset, { id: "reset" })));
  if (axes.length > 2) {
    const sides = ["across", "up"];
    controls.append(...sides.map((id, side) => menu(id, id, axes.map((axis) => axis.name), state.shown[side], (k) => {
      if (k === state.shown[1 - side]) byId(sides[1 - side]).selectedIndex = state.shown[1 - side] = state.shown[side];
      state.shown[side] = k;
      reset();
    })));
    const points = [
      ["the centre", axes.map((axis) => unwarp(axis, (warp(axis, axis.ends[0]) + warp(axis, axis.ends[1])) / 2))],
      ...data.cases.filter(({ witness }) => witness).map(({ name, witness }) => [`the ${name}`, witness]),
      ...roots.slice(0, 500).map((root, k) => [`root ${k + 1}`, root.at]),
    ];
    controls.append(menu("slice", "show", ["all boxes, projected", ...points.map(([name]) => `the slice through ${name}`)], 0, (k) => {
      state.slice = k ? points[k - 1][1] : null;
      arrange();
    }));
  }
  if (data.cases.length > 1) {
    controls.append(menu("case", data.isRange ? "proof of the" : "for", data.cases.map(({ name }) => name), 0, (k) => {
      state.case = k;
      arrange();
    }));
  }
}

canvas.classList.toggle("graph", isGraph);
byId("legend").append(...filters, keys);
addControls();
listen();
reset();
