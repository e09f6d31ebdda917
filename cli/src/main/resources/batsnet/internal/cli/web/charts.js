// The three charts. Time is in seconds before now, since a node may have no clock.

import { byId, fill, make } from "./dom.js";
import { ago, percent, rounded, speed } from "./text.js";

const MIN_SECONDS = 60;
const MAX_LINES = 8;
const FONT = "11px system-ui, sans-serif";
const DASHES = [5 * devicePixelRatio, 4 * devicePixelRatio];

/** Looked up at each drawing, so that it follows the light or dark scheme. */
const colour = (name) => () => getComputedStyle(document.body).getPropertyValue(`--${name}`);

const line = (label, name, more) => ({ label, stroke: colour(name), width: 2, points: { show: false }, ...more });

const axis = (write, more) => ({
  font: FONT,
  stroke: colour("muted"),
  grid: { stroke: colour("rule"), width: 1 },
  ticks: { show: false },
  values: (_, splits) => splits.map(write),
  ...more,
});

const fromZero = (least) => ({ range: (_, __, max) => [0, Math.max(least, 1.12 * max)] });
const timeScale = { time: false, range: (_, min) => [Math.min(min, -MIN_SECONDS), 0] };
const timeAxis = () => axis(ago, { size: 26, gap: 9, space: 64, incrs: [10, 15, 30, 60, 120], grid: { show: false } });

/** A plot that fills its box. `readout` gives the text for the point under the cursor. */
function chart(id, options, readout) {
  const box = byId(id);
  const area = () => ({ width: box.clientWidth, height: box.clientHeight });
  const note = Object.assign(document.createElement("div"), { className: "readout", hidden: true });
  const point = ({ cursor, data, over }) => {
    note.hidden = cursor.idx == null || cursor.idx >= data[0].length;
    if (!note.hidden) {
      note.textContent = readout(data.map((column) => column[cursor.idx]));
      note.classList.toggle("left", cursor.left > over.clientWidth / 2);
    }
  };
  const common = {
    legend: { show: false },
    cursor: { y: false, drag: { x: false }, points: { show: false } },
    padding: [10, 14, 0, 0],
    plugins: [{ hooks: { setCursor: point } }],
  };
  const plot = new uPlot({ ...area(), ...common, ...options }, options.series.map(() => []), box);
  plot.over.append(note);
  const resizing = new ResizeObserver(() => plot.setSize(area()));
  resizing.observe(box);
  plot.hooks.destroy = [() => resizing.disconnect()];
  return plot;
}

const goodput = chart(
  "goodput-chart",
  {
    scales: { x: timeScale, y: fromZero(1000) },
    axes: [timeAxis(), axis((bps) => (bps === 0 ? "0" : speed(bps)), { size: 74, space: 36 })],
    series: [
      {},
      line("goodput", "accent", { fill: () => `${colour("accent")()}22` }),
      line("capacity", "muted", { width: 1.5, dash: DASHES }),
    ],
  },
  ([seconds, bps, bound]) => `${ago(seconds)}\ngoodput ${speed(bps)}${bound ? `\ncapacity ${speed(bound)}` : ""}`,
);

let replanSeconds = [];

function markReplans(plot) {
  const { ctx, bbox } = plot;
  const side = 3.5 * devicePixelRatio;
  ctx.save();
  ctx.fillStyle = colour("muted")();
  for (const seconds of replanSeconds) {
    const x = Math.round(plot.valToPos(seconds, "x", true));
    ctx.globalAlpha = 0.14;
    ctx.fillRect(x, bbox.top, devicePixelRatio, bbox.height);
    ctx.globalAlpha = 1;
    ctx.beginPath();
    ctx.moveTo(x - side, bbox.top - 2 * side);
    ctx.lineTo(x + side, bbox.top - 2 * side);
    ctx.lineTo(x, bbox.top);
    ctx.fill();
  }
  ctx.restore();
}

/** A line for each link, and a dashed one for its true loss. */
const lossChart = (labels) =>
  chart(
    "loss-chart",
    {
      scales: { x: timeScale, y: { range: [0, 1] } },
      axes: [timeAxis(), axis((share) => `${rounded(100 * share)}%`, { size: 74, space: 26 })],
      series: [
        {},
        ...labels.map((label, i) => line(label, `line${i}`)),
        ...labels.map((label, i) => line(`true ${label}`, `line${i}`, { width: 1, dash: DASHES })),
      ],
      hooks: { drawAxes: [markReplans] },
    },
    ([seconds, ...shares]) => [ago(seconds), ...labels.map((label, i) => `${label} ${percent(shares[i])}`)].join("\n"),
  );

let links = [];
let loss = lossChart(links);

/** A link keeps its colour for as long as it is drawn. The newest links have the first claim. */
function followLinks(samples) {
  const wanted = [...new Set(samples.flatMap((sample) => Object.keys(sample.measured_loss).reverse()).reverse())].slice(0, MAX_LINES);
  if (wanted.length !== links.length || wanted.some((label) => !links.includes(label))) {
    links = [...new Set([...links.filter((label) => wanted.includes(label)), ...wanted])];
    loss.destroy();
    loss = lossChart(links);
    fill("link-keys", links.map((label, i) => make("span", `line${i}`, label)));
  }
}

const plan = chart(
  "plan-chart",
  {
    scales: { x: { time: false, range: (_, __, max) => [-0.6, max + 0.6] }, y: fromZero(1) },
    axes: [
      axis(String, { size: 24, space: 30, incrs: [1, 2, 4, 8, 16], grid: { show: false } }),
      axis((packets) => rounded(packets), { size: 34, space: 30 }),
    ],
    series: [{}, line("t", "accent", { width: 0, fill: colour("accent"), paths: uPlot.paths.bars({ size: [0.72] }) })],
  },
  ([rank, packets]) => `rank ${rank}\n${rounded(packets, 4)} packets`,
);

export function drawHistory(samples, marksReplans) {
  const column = (read) => samples.map(read);
  const seconds = column((sample) => (sample.ms - samples.at(-1).ms) / 1000);
  replanSeconds = seconds.filter((_, i) => marksReplans && i > 0 && samples[i].replans > samples[i - 1].replans);
  goodput.setData([seconds, column((sample) => sample.goodput_bps), column((sample) => sample.capacity_bps || null)]);
  byId("capacity-key").hidden = !samples.some((sample) => sample.capacity_bps > 0);
  followLinks(samples);
  loss.setData([
    seconds,
    ...links.map((link) => column((sample) => sample.measured_loss[link] ?? null)),
    ...links.map((link) => column((sample) => sample.emulated_loss[link] ?? null)),
  ]);
}

export function drawPlan(t) {
  plan.setData([[...t.keys()], t]);
}
