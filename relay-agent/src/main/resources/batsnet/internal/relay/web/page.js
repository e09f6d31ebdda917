// Polls the relay and shows what it says, always as text and never as markup.

import { drawHistory, drawPlan } from "./charts.js";
import { ask, showControls } from "./controls.js";
import { LINKS, count, percent, plural, rounded, size, speed } from "./text.js";

const POLL_MS = 500;

/** An open page should not keep an idle relay busy. */
const IDLE_POLL_MS = 3000;

const MAX_SAMPLES = 300;
const SINK_HOP = 15;

const LIMITS = {
  cap: "the rate that was set",
  link: "what the link carries",
  next_hop: "the next hop's backlog",
  no_answer: "a next hop that does not answer",
  input: "what arrives",
};

let samples = [];
let seenMs = 0;
let idle = false;

const byId = (id) => document.getElementById(id);

function write(id, text) {
  // Writing the same text again would undo a selection, and make a screen reader repeat it.
  if (byId(id).textContent !== text) {
    byId(id).textContent = text;
  }
}

function showState(text, mood) {
  write("state", text);
  byId("state").className = mood;
  document.body.classList.toggle("offline", mood === "bad");
}

/** What stands under a link's loss. Only the next hop's reports tell of the links that end there. */
function linkNote(status, link) {
  if (status.pinned_loss[link] != null) {
    return `pinned at ${rounded(100 * status.pinned_loss[link], 3)}%`;
  } else if (!status.measured_links.includes(link)) {
    return "not measured yet";
  } else if (status.reports_stale && link !== "sr") {
    return "last reported";
  }
  return status.bursty_links.includes(link) ? `bursts of ${status.measured_burst[link].toFixed(1)}` : "";
}

/** This relay's place in its chain, and the nodes on either side. */
function showPlace({ hop, next_hop: nextHop, listen, to }) {
  const previous = hop === 1 ? "source" : `relay ${hop - 1}`;
  const next = nextHop == null ? "next hop" : nextHop === SINK_HOP ? "sink" : `relay ${nextHop}`;
  const own = hop === 1 && !next.startsWith("relay") ? "relay" : `relay ${hop}`;
  write("previous-node", previous);
  write("this-node", own);
  write("next-node", next);
  write("key-sr", `${previous} → ${own}`);
  write("key-rd", `${own} → ${next}`);
  write("key-sd", `${previous} → ${next}`);
  write("addresses", `Hop ${hop}. Listens on ${listen}, and sends to ${to.join(" and ")}`);
}

function showLinks(status) {
  for (const link of LINKS) {
    write(`measured-${link}`, percent(status.measured_links.includes(link) ? status.measured_loss[link] : null));
    write(`note-${link}`, linkNote(status, link));
  }
}

function showRates(status) {
  const busy = status.transfers > 0;
  const bound = busy && status.capacity_bps > 0 ? `, of a capacity of ${speed(status.capacity_bps)}` : "";
  const sending = busy ? `Rate ${speed(status.rate_bps)}, limited by ${LIMITS[status.rate_limit]}. ` : "";
  write("goodput", speed(status.goodput_bps) + bound);
  write("in-force", `${sending}Objective ${status.objective}${status.objective_mode === "auto" ? ", by the relay's choice" : ""}.`);
}

function showDrops(dropped) {
  const rows = Object.entries(dropped).map(([reason, packets]) => {
    const row = Object.assign(document.createElement("div"), { className: packets > 0 ? "some" : "" });
    row.append(
      Object.assign(document.createElement("dt"), { textContent: reason }),
      Object.assign(document.createElement("dd"), { textContent: count(packets) }),
    );
    return row;
  });
  byId("drops").replaceChildren(...rows);
  byId("overflow").hidden = !dropped.socket_overflow;
}

function showFlows(flows) {
  const rows = flows.map((flow) => {
    const row = document.createElement("tr");
    const cells = [
      `${flow.kind} ${flow.id.slice(0, 4)}`,
      flow.from,
      flow.deadline_ms == null ? "–" : `${count(flow.deadline_ms)} ms`,
      flow.active ? "active" : "idle",
      count(flow.packets_received),
      count(flow.packets_sent),
      size(flow.delivered_bytes),
    ];
    row.append(...cells.map((textContent) => Object.assign(document.createElement("td"), { textContent })));
    return row;
  });
  byId("flow-rows").replaceChildren(...rows);
  byId("flows").hidden = flows.length === 0;
}

function show(status) {
  if (status.reports_stale) {
    showState("Stale reports", "warning");
  } else if (status.transfers > 0) {
    showState(plural(status.transfers, "transfer"), "good");
  } else {
    showState("Idle", "");
  }
  byId("true-loss").hidden = !status.emulated_loss;
  write("role", status.emulated_loss ? "testbed" : "relay");
  const pin = status.pinned_t_avg == null ? "" : " (pinned)";
  write("plan", status.packets_received === 0 ? "from a first guess at the losses" : `t_avg ${status.t_avg?.toFixed(2)}${pin}, ω ${status.omega?.toFixed(2)}`);
  write("replans", plural(status.replans, "re-plan"));
  write("received", count(status.packets_received));
  write("sent", count(status.packets_sent));
  write("delivered", size(status.delivered_bytes));
  showPlace(status);
  showLinks(status);
  showRates(status);
  showFlows(status.flows);
  showDrops(status.dropped);
  drawPlan(status.t);
}

async function refresh() {
  const askedAt = performance.now();
  const [status, news] = await Promise.all([ask("status"), ask(`history?after=${seenMs}`)]);
  idle = status.transfers === 0;
  show(status);
  showControls(status, askedAt);

  const restarted = news.ms < seenMs;
  samples = [...(seenMs === 0 || restarted ? [] : samples), ...news.samples].slice(-MAX_SAMPLES);
  seenMs = restarted ? 0 : Math.max(0, news.ms);
  drawHistory(samples);
}

for (;;) {
  // A page that has looked away starts afresh, since the relay may have restarted meanwhile.
  if (document.hidden) {
    seenMs = 0;
  } else {
    await refresh().catch(() => {
      seenMs = 0;
      showState("No answer", "bad");
    });
  }
  await new Promise((wake) => setTimeout(wake, idle ? IDLE_POLL_MS : POLL_MS));
}
