// Polls the relay and shows what it says, always as text and never as markup.

import { drawHistory, drawPlan } from "./charts.js";
import { ask, showControls } from "./controls.js";
import { LINKS, count, percent, plural, rounded, size, speed } from "./text.js";

const POLL_MS = 500;

/** An open page should not keep an idle relay busy. */
const IDLE_POLL_MS = 3000;

const MAX_SAMPLES = 300;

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

/** What stands under a link's loss. Only the sink's reports tell of the links that end there. */
function linkNote(status, link) {
  if (status.pinned_loss[link] != null) {
    return `pinned at ${rounded(100 * status.pinned_loss[link], 3)}%`;
  } else if (status.packets_received === 0) {
    return "a guess";
  } else if (status.reports_stale && link !== "sr") {
    return "last reported";
  }
  const burst = status.measured_burst[link];
  return burst > 0 ? `bursts of ${burst.toFixed(1)}` : "";
}

function showLinks(status) {
  write("addresses", `Listens on ${status.listen}, and sends to ${status.to.join(" and ")}`);
  for (const link of LINKS) {
    write(`measured-${link}`, percent(status.measured_loss[link]));
    write(`note-${link}`, linkNote(status, link));
  }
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
  const bound = status.capacity_bps > 0 ? `, of a capacity of ${speed(status.capacity_bps)}` : "";
  write("goodput", speed(status.goodput_bps) + bound);
  const pin = status.pinned_t_avg == null ? "" : " (pinned)";
  write("plan", `t_avg ${status.t_avg?.toFixed(2)}${pin}, ω ${status.omega?.toFixed(2)}`);
  write("replans", plural(status.replans, "re-plan"));
  write("received", count(status.packets_received));
  write("sent", count(status.packets_sent));
  write("delivered", size(status.delivered_bytes));
  showLinks(status);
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
