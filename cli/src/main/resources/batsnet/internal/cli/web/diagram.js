// The nodes in a column, from sources to sinks. A link between neighbours in that column is a
// straight arrow, and any other an arc beside it.

import { byId, fill } from "./dom.js";
import { wholePercent } from "./text.js";

const ROW = 66;
const NODE_HEIGHT = 30;
const ARC_LANE = 46;
const LETTER_WIDTH = 8.2;

function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
  element.append(...children);
  return element;
}

/** How a link fares, as a class. */
export function grade({ silent, loss }) {
  return silent ? "bad silent" : loss == null ? "unknown" : loss < 0.3 ? "good" : loss < 0.6 ? "warning" : "bad";
}

const lossLabel = (link) => (link.silent ? "silent" : wholePercent(link.loss));

function straight(link, top, bottom, x, down) {
  const [start, end] = down ? [top, bottom] : [bottom, top];
  const back = down ? -9 : 9;
  return [
    shape("path", { d: `M${x} ${start}V${end + back}` }),
    shape("path", { class: "head", d: `M${x} ${end}l-5 ${back}h10z` }),
    shape("text", { x: x + 10, y: (top + bottom) / 2 + 4 }, lossLabel(link)),
  ];
}

function arc(link, start, end, x, reach) {
  const far = x + (4 * reach) / 3;
  return [
    shape("path", { d: `M${x} ${start}C${far} ${start} ${far} ${end} ${x + 8} ${end}` }),
    shape("path", { class: "head", d: `M${x} ${end}l9 -5v10z` }),
    shape("text", { x: x + reach, y: (start + end) / 2 + 4, "text-anchor": "middle" }, lossLabel(link)),
  ];
}

/** One link for each pair of nodes: that which a flow uses, or else that which points down. */
function oneWay(links, rowOf, isUsed) {
  const rank = (link) => 2 * isUsed(link) + (rowOf(link.from) < rowOf(link.to));
  return links.filter((link) => !links.some((other) => other.from === link.to && other.to === link.from && rank(other) > rank(link)));
}

export function drawDiagram({ nodes, links }, isUsed) {
  const svg = byId("diagram");
  const width = svg.parentElement.clientWidth;
  const rowOf = (name) => nodes.findIndex((node) => node.name === name);
  const span = (link) => Math.abs(rowOf(link.to) - rowOf(link.from));
  const drawn = oneWay(links, rowOf, isUsed);
  const lanes = Math.max(1, ...drawn.map(span)) - 1;
  const longest = Math.max(...nodes.map((node) => node.name.length));
  const nodeWidth = Math.min(Math.max(110, LETTER_WIDTH * longest + 28), 0.55 * width);
  const lane = Math.min(ARC_LANE, (width - nodeWidth - 28) / Math.max(1, lanes));
  const left = Math.max(1, (width - nodeWidth - lanes * lane - 24) / 2);
  const top = (row) => 2 + row * ROW;

  const arrows = drawn.map((link) => {
    const [from, to] = [rowOf(link.from), rowOf(link.to)];
    const middle = (row, sign) => top(row) + NODE_HEIGHT / 2 + 5 * sign * Math.sign(to - from);
    const parts =
      span(link) === 1
        ? straight(link, top(Math.min(from, to)) + NODE_HEIGHT, top(Math.max(from, to)), left + nodeWidth / 2, from < to)
        : arc(link, middle(from, 1), middle(to, -1), left + nodeWidth, (span(link) - 1) * lane);
    return shape("g", { class: `link ${grade(link)}${isUsed(link) ? " used" : ""}` }, ...parts);
  });
  const letters = Math.floor((nodeWidth - 16) / LETTER_WIDTH);
  const boxes = nodes.map(({ name, self, answers }, row) =>
    shape(
      "g",
      { class: `node${self ? " self" : ""}${answers ? "" : " gone"}` },
      shape("rect", { x: left, y: top(row), width: nodeWidth, height: NODE_HEIGHT, rx: 8 }),
      shape("text", { x: left + nodeWidth / 2, y: top(row) + 20 }, name.length > letters ? `${name.slice(0, letters - 6)}…${name.slice(-5)}` : name),
    ),
  );
  svg.setAttribute("height", top(nodes.length - 1) + NODE_HEIGHT + 2);
  fill("diagram", [...arrows, ...boxes]);
}
