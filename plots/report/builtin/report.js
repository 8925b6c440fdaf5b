// The report's sliders. plots/report/page_sliders.c appends the call of startSliders.
// The rest of the page is complete without this script.
// @ts-check
"use strict";

/**
 * @typedef {object} Variable
 * @property {string} name
 * @property {number} value its first value
 * @property {string} unit
 * @property {boolean} isCost
 * @property {boolean} hasSlider false if no time depends on it
 * @property {?[number, number]} range that the charts vary it over
 *
 * @typedef {{label: string, colour: string, dashes: string}} Source
 *
 * @typedef {object} Settings
 * @property {Variable[]} variables
 * @property {Source[]} sources
 * @property {number} across the index of the variable on the x axis, or -1
 * @property {boolean} isWhole whether the curves hold only at whole numbers of it
 * @property {boolean} logX
 * @property {boolean} logY
 * @property {string} unit of the times that are shown
 * @property {number} factor what a formula's time is multiplied by to be in that unit
 * @property {number} tolerance as in plots/chart/sampling.h
 *
 * @typedef {{relation: ">=" | "=" | "!=" | ">", terms: number[], over: number}} Gate
 *   The formula holds only if the sum of the terms, divided by `over`, has that relation to zero.
 * @typedef {(...values: number[]) => {time: number, gates: Gate[]}} Formula
 * @typedef {{time: number, side: string}} Reading
 *   The time is NaN where a gate fails. A pole lies between two readings whose sides differ.
 * @typedef {{low: number, high: number, log: boolean}} Axis
 * @typedef {{across: Axis, upward: Axis, left: number, right: number, top: number, bottom: number}} Frame
 */

const STEPS = 200;
const SVG = "http://www.w3.org/2000/svg";

// ---- Numbers ----

/** @type {(gate: Gate, tolerance: number) => number} */
function gateValue(gate, tolerance) {
  const sum = gate.terms.reduce((total, term) => total + term, 0);
  const size = gate.terms.reduce((total, term) => total + Math.abs(term), 0);
  return Number.isFinite(size) && Math.abs(sum) <= tolerance * size ? 0 : sum / gate.over;
}

/** @type {(formula: Formula, values: number[], tolerance: number) => Reading} */
function read(formula, values, tolerance) {
  const {time, gates} = formula(...values);
  let side = "";
  for (const gate of gates) {
    const value = gateValue(gate, tolerance);
    const holds = {">=": value >= 0, "=": value === 0, "!=": value < 0 || value > 0, ">": value > 0};
    if (!holds[gate.relation]) return {time: NaN, side: ""};
    if (gate.relation === "!=") side += value < 0 ? "-" : "+";
  }
  return {time: Number.isFinite(time) ? time : NaN, side};
}

/** On the straight line between the whole numbers around values[at].
 * @type {(formula: Formula, values: number[], at: number, tolerance: number) => Reading} */
function readBetween(formula, values, at, tolerance) {
  const [below, above] = [Math.floor, Math.ceil].map(round =>
    read(formula, values.map((value, i) => (i === at ? round(value) : value)), tolerance));
  const share = values[at] - Math.floor(values[at]);
  return {time: below.time + share * (above.time - below.time), side: below.side};
}

/** @type {(value: number, digits?: number, plainBelow?: number) => string} */
function show(value, digits = 6, plainBelow = 1e15) {
  const size = Math.abs(value), rounded = Number(value.toPrecision(digits));
  if (size >= plainBelow) return rounded.toExponential().replace("+", "");
  return String(size >= 10 ** digits ? Math.round(value) : rounded);
}

/** @type {(axis: Axis, fraction: number) => number} */
function valueAt({low, high, log}, fraction) {
  return Number((log ? low * (high / low) ** fraction : low + fraction * (high - low)).toPrecision(12));
}

/** @type {(axis: Axis, value: number) => number} */
function fractionOf({low, high, log}, value) {
  return log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
}

/** The least of ..., 0.5, 1, 2, 5, 10, ... that is not below the size.
 * @type {(size: number) => number} */
function roundUp(size) {
  const power = 10 ** Math.floor(Math.log10(size));
  return Number((power * ([1, 2, 5].find(factor => size <= factor * power) ?? 10)).toPrecision(1));
}

/** @type {(axis: Axis, most: number) => {value: number, label: string}[]} */
function ticksOf(axis, most) {
  const inDecades = axis.log && axis.high >= 10 * axis.low;
  const [low, high] = [axis.low, axis.high].map(end => (inDecades ? Math.log10(end) : end));
  const step = inDecades ? Math.ceil((high - low) / most) : roundUp((high - low) / most);
  return Array.from({length: most + 2}, (_, i) => (Math.floor(low / step) + i) * step)
    .map(tick => (inDecades ? 10 ** tick : tick))
    .filter(value => Math.abs(fractionOf(axis, value) - 0.5) <= 0.500001)
    .map(value => ({value, label: show(value, 6, 1e7)}));
}

/** @type {(times: number[], log: boolean) => Axis} */
function axisOfTimes(times, log) {
  const shown = times.filter(time => (log ? time > 0 : !Number.isNaN(time)));
  const [low, high] = shown.length ? [Math.min(...shown), Math.max(...shown)] : [1, 1];
  if (log) return {low: low / 1.2, high: high * 1.2, log};
  const step = roundUp(high / 10);
  return {low: Math.min(0, low), high: high > 0 ? step * Math.ceil(high / step) : 1, log};
}

/** The indices of the least of the times.
 * @type {(times: number[], tolerance: number) => number[]} */
function fastestOf(times, tolerance) {
  const best = Math.min(...times.filter(time => !Number.isNaN(time)));
  return times.flatMap((time, i) => (Math.abs(time - best) <= tolerance * Math.abs(best) ? [i] : []));
}

// ---- Elements. Text goes in only as text nodes. ----

/** @type {(id: string) => HTMLElement} */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @type {<T extends Element>(element: T, attributes: object, children: (Node | string)[]) => T} */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** @type {<K extends keyof HTMLElementTagNameMap>(tag: K, attributes: object, ...children: (Node | string)[]) => HTMLElementTagNameMap[K]} */
function html(tag, attributes, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/** @type {(tag: string, attributes: object, ...children: (Node | string)[]) => SVGElement} */
function svg(tag, attributes, ...children) {
  return fill(document.createElementNS(SVG, tag), attributes, children);
}

/** @type {(source: Source, path: string) => SVGElement} */
function stroke(source, path) {
  const dashes = source.dashes || "none";
  return svg("path", {d: path, fill: "none", stroke: source.colour, "stroke-width": 2, "stroke-dasharray": dashes});
}

/** @type {(name: string, unit: string) => string} */
function withUnit(name, unit) {
  return unit ? `${name} (${unit})` : name;
}

// ---- The chart and its table ----

/** @type {(frame: Frame, value: number) => number} */
function placeX({across, left, right}, value) {
  return left + fractionOf(across, value) * (right - left);
}

/** @type {(frame: Frame, time: number) => number} */
function placeY({upward, top, bottom}, time) {
  return bottom - fractionOf(upward, time) * (bottom - top);
}

/** @type {(frame: Frame, xLabel: string, yLabel: string) => SVGElement[]} */
function drawAxes(frame, xLabel, yLabel) {
  const {left, right, top, bottom} = frame, centred = {"text-anchor": "middle"};
  return [
    ...ticksOf(frame.across, 5).flatMap(({value, label}) => [
      svg("path", {d: `M${placeX(frame, value)} ${top}V${bottom}`, stroke: "#e4e4e4"}),
      svg("text", {x: placeX(frame, value), y: bottom + 16, ...centred}, label)]),
    ...ticksOf(frame.upward, 6).flatMap(({value, label}) => [
      svg("path", {d: `M${left} ${placeY(frame, value)}H${right}`, stroke: "#e4e4e4"}),
      svg("text", {x: left - 6, y: placeY(frame, value) + 4, "text-anchor": "end"}, label)]),
    svg("path", {d: `M${left} ${top}V${bottom}H${right}`, fill: "none", stroke: "#555"}),
    svg("text", {x: (left + right) / 2, y: bottom + 34, ...centred}, xLabel),
    svg("text", {transform: `translate(12 ${(top + bottom) / 2}) rotate(-90)`, ...centred}, yLabel)];
}

/** @type {(frame: Frame, curve: Reading[]) => string} */
function pathOf(frame, curve) {
  const heights = curve.map(reading => placeY(frame, reading.time));
  return heights.map((y, i) => {
    const isJoined = Number.isFinite(heights[i - 1]) && curve[i - 1].side === curve[i].side;
    const x = frame.left + i / STEPS * (frame.right - frame.left);
    return Number.isFinite(y) ? `${isJoined ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}` : "";
  }).join("");
}

/** Marks the times that the table shows.
 * @type {(frame: Frame, sources: Source[], value: number, times: number[]) => SVGElement[]} */
function drawCursor(frame, sources, value, times) {
  if (value < frame.across.low || value > frame.across.high) return [];
  const x = placeX(frame, value);
  const dots = times.map(time => placeY(frame, time)).flatMap((y, i) =>
    (Number.isFinite(y) ? [svg("circle", {cx: x, cy: y, r: 4, fill: sources[i].colour})] : []));
  return [svg("path", {d: `M${x} ${frame.top}V${frame.bottom}`, stroke: "#888"}), ...dots];
}

/** @type {(settings: Settings, across: Axis, curves: Reading[][], x: number, times: number[]) => void} */
function drawChart(settings, across, curves, x, times) {
  const chart = byId("live-chart"), variable = settings.variables[settings.across];
  const width = byId("live-times").getBoundingClientRect().width, height = width < 480 ? 230 : 360;
  const upward = axisOfTimes(curves.flat().map(reading => reading.time), settings.logY);
  const left = 30 + 8 * Math.max(1, ...ticksOf(upward, 6).map(tick => tick.label.length));
  const frame = {across, upward, left, right: width - 26, top: 10, bottom: height - 40};
  chart.setAttribute("height", String(height));
  chart.replaceChildren(
    ...drawAxes(frame, withUnit(variable.name, variable.unit), withUnit("time", settings.unit)),
    ...curves.map((curve, i) => stroke(settings.sources[i], pathOf(frame, curve))),
    ...drawCursor(frame, settings.sources, x, times));
}

/** @type {(settings: Settings, times: number[]) => void} */
function drawTable(settings, times) {
  const fastest = fastestOf(times, settings.tolerance), compares = times.length > 1;
  const number = {class: "number"};
  const rows = settings.sources.map((source, i) => {
    const ratio = times[i] / times[fastest[0]];
    return html("tr", {class: compares && fastest.includes(i) ? "fastest" : ""},
      html("td", {}, svg("svg", {width: 36, height: 8}, stroke(source, "M0 4H36")), source.label),
      html("td", number, Number.isNaN(times[i]) ? "does not hold" : show(times[i])),
      ...(compares ? [html("td", number, Number.isFinite(ratio) ? `${ratio.toFixed(2)} ×` : "—")] : []));
  });
  const heading = html("tr", {}, html("th", {}, "Source"), html("th", number, withUnit("Time", settings.unit)),
                       ...(compares ? [html("th", number, "Over the fastest")] : []));
  byId("live-times").replaceChildren(html("caption", {}, "At the sliders' values"), heading, ...rows);
}

/** Who is fastest from where, to within a step of the chart. The ends, where ties gather, are left out.
 * @type {(settings: Settings, across: Axis, curves: Reading[][]) => string} */
function describeLeaders(settings, across, curves) {
  const name = settings.variables[settings.across].name;
  const leaders = Array.from({length: STEPS - 1}, (_, step) =>
    fastestOf(curves.map(curve => curve[step + 1].time), settings.tolerance)
      .map(i => settings.sources[i].label).join(" and ") || "none");
  const changes = leaders.flatMap((leader, step) => (step === 0 || leader === leaders[step - 1] ? []
    : [`, then ${leader} from about ${name} = ${show(valueAt(across, (step + 0.5) / STEPS), 3)}`]));
  const rest = changes.slice(0, 8).join("") + (changes.length > 8 ? ", and so on" : "");
  return `Fastest: ${leaders[0]}${rest || ", across the chart"}.`;
}

/** @type {(settings: Settings, formulas: Formula[], values: number[]) => void} */
function redraw(settings, formulas, values) {
  const times = formulas.map(formula => read(formula, values, settings.tolerance).time);
  drawTable(settings, times);
  const range = settings.variables[settings.across]?.range;
  if (!range) return;
  const across = {low: range[0], high: range[1], log: settings.logX};
  const places = Array.from({length: STEPS + 1}, (_, step) =>
    values.map((value, i) => (i === settings.across ? valueAt(across, step / STEPS) : value)));
  const curves = formulas.map(formula => places.map(place => (settings.isWhole
    ? readBetween(formula, place, settings.across, settings.tolerance) : read(formula, place, settings.tolerance))));
  drawChart(settings, across, curves, values[settings.across], times);
  if (formulas.length > 1) byId("live-leaders").textContent = describeLeaders(settings, across, curves);
}

// ---- Controls ----

/** A count moves by whole numbers, and a share stays between 0 and 1.
 * @type {(variable: Variable) => {min: number, max: number, step: number}} */
function reachOf({value, range, isCost}) {
  const isShare = !isCost && value > 0 && value < 1;
  const most = isShare ? 1 : roundUp(4 * Math.abs(value) || (isCost ? 2 : 10));
  const [min, max] = range ?? [value < 0 ? -most : 0, most];
  const step = Number((10 ** Math.floor(Math.log10(max - min) - 2)).toPrecision(1));
  const isCount = !isCost && max - min > 2 && [value, min, max].every(Number.isInteger);
  return {min, max, step: isCount ? Math.max(1, step) : step};
}

/** A slider, and a field that takes any number. The field's value is the one in use.
 * @type {(variable: Variable, index: number, change: (value: number) => void) => HTMLElement} */
function controlFor(variable, index, change) {
  const {name, value} = variable;
  const slider = html("input", {type: "range", id: `slider-${index}`, "data-name": name, ...reachOf(variable), value});
  const field = html("input", {type: "number", step: "any", value, "aria-label": name});
  slider.addEventListener("input", () => {
    field.value = slider.value;
    change(slider.valueAsNumber);
  });
  field.addEventListener("input", () => {
    if (Number.isNaN(field.valueAsNumber)) return;
    slider.value = field.value;
    change(field.valueAsNumber);
  });
  return html("div", {class: "control"}, html("label", {for: slider.id}, name), slider, field);
}

/** The page's own chart has notes and measured points, so it stays until a slider moves.
 * @type {() => void} */
function takeOverChart() {
  const curves = document.getElementById("curves");
  byId("times").classList.add("printed");
  if (!curves) {
    byId("times").after(byId("sliders"));
    return;
  }
  curves.replaceWith(byId("sliders"));
  byId("live-times").before(curves);
}

/** @type {(formula: Formula, factor: number) => Formula} */
function converted(formula, factor) {
  return (...values) => {
    const {time, gates} = formula(...values);
    return {time: time * factor, gates};
  };
}

/** @type {(settings: Settings, given: Formula[]) => void} */
function startSliders(settings, given) {
  const formulas = given.map(formula => converted(formula, settings.factor));
  const values = settings.variables.map(variable => variable.value);
  const update = () => {
    const isMoved = values.some((value, i) => value !== settings.variables[i].value);
    byId("sliders").classList.toggle("untouched", !isMoved && document.getElementById("curves") !== null);
    redraw(settings, formulas, values);
  };
  settings.variables.forEach((variable, i) => {
    const control = controlFor(variable, i, value => {
      values[i] = value;
      update();
    });
    if (variable.hasSlider) byId(variable.isCost ? "costs" : "parameters").append(control);
  });
  const costUnit = settings.variables.find(variable => variable.isCost)?.unit;
  if (costUnit) byId("costs").firstElementChild?.append(` (${costUnit})`);
  for (const group of [byId("parameters"), byId("costs")]) group.hidden = group.children.length === 1;
  if (settings.across < 0) byId("live-chart").remove();
  byId("reset").addEventListener("click", () => {
    for (const input of byId("sliders").querySelectorAll("input")) input.value = input.defaultValue;
    settings.variables.forEach((variable, i) => (values[i] = variable.value));
    update();
  });
  window.addEventListener("resize", update);
  takeOverChart();
  byId("sliders").hidden = false;
  update();
}
