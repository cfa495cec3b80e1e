// What a reader does with a report. The outcome is left in an attribute of the body.

const byId = (id) => document.getElementById(id);
const canvas = byId("canvas"), faults = [];
const view = () => canvas.dataset.view.split(" ").map(Number);
const width = () => view()[1] - view()[0];
const evidence = () => byId("evidence").textContent;

function expect(holds, what) {
  if (!holds) faults.push(what);
}

function at(x, y) {
  const frame = canvas.getBoundingClientRect();
  return { clientX: frame.left + x * frame.width, clientY: frame.top + y * frame.height, bubbles: true, cancelable: true };
}

function press(from, to = from) {
  canvas.dispatchEvent(new PointerEvent("pointerdown", from));
  canvas.dispatchEvent(new PointerEvent("pointermove", to));
  canvas.dispatchEvent(new PointerEvent("pointerup", to));
  canvas.dispatchEvent(new MouseEvent("click", to));
}

function choose(id, index) {
  byId(id).selectedIndex = index;
  byId(id).dispatchEvent(new Event("change"));
}

// The number of pixels that have about the colour of a key of the legend.
function pixelsOf(name) {
  const key = [...byId("legend").querySelectorAll("i")].find((swatch) => swatch.parentNode.textContent === name);
  if (!key) return 0;
  const colour = (key.style.borderColor || key.style.backgroundColor).match(/\d+/g).map(Number);
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  let count = 0;
  for (let k = 0; k < data.length; k += 4) count += colour.every((part, c) => Math.abs(data[k + c] - part) < 12);
  return count;
}

const scenarios = {
  plane() {
    expect(view().join() === "-3,3,-3,3", "the view starts as the region");
    expect(pixelsOf("equation 1") > 100 && pixelsOf("equation 2") > 100, "both curves are drawn");
    press(at(0.2, 0.85));
    expect(/(cut|exclude).*x in \[-3, .*piece \d+, step \d+/s.test(evidence().replaceAll("−", "-")), "a box shows its step");
    const filter = byId("legend").querySelector("input"), name = filter.parentNode.textContent, before = pixelsOf(name);
    filter.click();
    expect(pixelsOf(name) < before, "a rule can be hidden");
    canvas.dispatchEvent(new WheelEvent("wheel", { deltaY: -100, ...at(0.5, 0.5) }));
    expect(width() < 5, "the wheel zooms");
    const [left] = view();
    press(at(0.5, 0.5), at(0.6, 0.5));
    expect(view()[0] < left, "dragging moves the view");
    byId("roots").querySelectorAll("button")[1].click();
    expect(/Root 2.*uniqueness box.*faces/s.test(evidence()), "a root shows its proof");
    byId("zoom-to").click();
    expect(view()[0] > -1 && view()[0] < 1 && view()[1] > 1, "the view goes to the root");
    press(at(0.2, 0.85));
    for (let times = 0; times < 80; times++) byId("zoom-in").click();
    expect(width() > 0 && width() < 1e-12, "zooming stops where doubles do");
    byId("reset").click();
    expect(width() === 6, "the whole region comes back");
  },
  space() {
    expect(pixelsOf("equation 1") === 0, "a projection has no curves");
    const projected = canvas.toDataURL();
    choose("up", 2);
    expect(canvas.toDataURL() !== projected, "another axis gives another picture");
    choose("across", 2);
    expect(byId("up").selectedIndex === 0, "the two axes stay different");
    choose("slice", 2);
    expect(pixelsOf("equation 1") > 20, "a slice has curves");
    press(at(0.2, 0.85));
    expect(/z in \[.*step \d+/s.test(evidence()), "a box in a slice shows its step");
  },
  range() {
    expect(pixelsOf("the expression") > 100, "the graph is drawn");
    const minimum = canvas.toDataURL();
    choose("case", 1);
    expect(canvas.toDataURL() !== minimum, "the maximum has its own picture");
  },
  set() {
    expect(pixelsOf("patch") > 100 && pixelsOf("gap") > 100, "patches and gaps are drawn");
    press(at(0.6, 0.4));
    expect(/Patch \d+\. Free: x, y/.test(evidence()), "a patch names its free unknowns");
    const filter = byId("legend").querySelector("input"), alone = canvas.toDataURL();
    expect(!filter.checked, "the rest of the proof is hidden");
    filter.click();
    expect(canvas.toDataURL() !== alone, "it can be shown");
  },
  graph() {
    expect(pixelsOf("equation 1") > 100, "the graph is drawn");
    expect(view()[2] < 0 && view()[3] > 0 && view()[3] < 100, "poles do not flatten the graph");
    press(at(0.9, 0.2));
    expect(/x in \[.*step \d+/s.test(evidence()), "a strip shows its step");
    canvas.dispatchEvent(new KeyboardEvent("keydown", { key: "+" }));
    expect(Math.abs(width() - 4) < 1e-9, "the keyboard zooms");
  },
};

function play(scenario) {
  window.onerror = (message) => faults.push(message);
  try {
    scenarios[scenario]();
  } catch (error) {
    faults.push(String(error));
  }
  expect(performance.getEntriesByType("resource").length === 0, "nothing else is loaded");
  document.body.dataset.result = faults.join("; ") || "passed";
}
