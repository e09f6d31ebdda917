// The flows, nodes and links that every node shows.

import { drawDiagram, grade } from "./diagram.js";
import { byId, figure, fill, make } from "./dom.js";
import { count, linkLabel, percent, rounded, seconds, size, speed, wholePercent } from "./text.js";

const capital = (text) => text[0].toUpperCase() + text.slice(1);

function flowCard(flow) {
  const known = (value, format) => (value == null ? "–" : format(value));
  const milliseconds = (ms) => `${rounded(ms, 3)} ms`;
  const ofTunnel = () => [
    figure(`within ${count(flow.deadline_ms)} ms`, percent(flow.in_time)),
    figure("late", known(flow.late, count)),
    figure("delay", known(flow.delay_p50_ms, milliseconds)),
    figure("99% within", known(flow.delay_p99_ms, milliseconds)),
  ];
  const path = flow.sink == null ? [...flow.path, "?"] : flow.path;
  return make(
    "li",
    flow.health,
    make(
      "div",
      "story",
      make("h3", "", `${flow.kind} ${flow.stream ?? flow.id.slice(0, 4)} `, make("span", "", path.join(" → "))),
      make("p", "", `${capital(flow.limit)}${flow.limit.endsWith("?") ? "" : "."}`),
    ),
    make(
      "dl",
      "",
      ...(flow.kind === "tunnel" ? ofTunnel() : []),
      figure("goodput", known(flow.goodput_bps, speed)),
      figure("delivered", known(flow.delivered_bytes, size)),
    ),
  );
}

function linkRow(link, used) {
  const loss = link.silent ? "silent" : wholePercent(link.loss);
  const rate = (bps) => (bps == null ? "–" : speed(bps));
  return make(
    "tr",
    used ? "used" : "",
    make("td", "", linkLabel(link)),
    make("td", grade(link), loss),
    make("td", "", rate(link.rate_bps)),
    make("td", "traffic", rate(link.arriving_bps)),
    make("td", "", seconds(link.age_seconds)),
  );
}

function nodeNote({ name, roles, self, answers, age_seconds: age }) {
  const note = self ? ", this node" : answers ? "" : `, no answer for ${seconds(age)}`;
  return make("li", answers ? "" : "bad", make("b", "", name), ` ${roles.join(" and ")}${note}`);
}

export function showNetwork(network) {
  const { flows, links, nodes, warnings } = network;
  const isUsed = ({ from, to }) => flows.some(({ path }) => path.some((name, i) => name === from && path[i + 1] === to));
  fill("warnings", warnings.map((warning) => make("p", "notice", `${capital(warning)}.`)));
  byId("flows").hidden = flows.length === 0;
  document.body.classList.toggle("carrying", flows.length > 0);
  fill("flow-rows", flows.map(flowCard));
  fill("link-rows", links.map((link) => linkRow(link, isUsed(link))));
  fill("nodes", nodes.map(nodeNote));
  byId("link-table").hidden = links.length === 0;
  byId("unmeasured").hidden = flows.length > 0 || !network.settled;
  drawDiagram(network, isUsed);
}
