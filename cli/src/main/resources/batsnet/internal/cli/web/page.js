// Polls the node, and shows what it says.

import { drawHistory } from "./charts.js";
import { ask, showControls } from "./controls.js";
import { byId, figure, fill, write } from "./dom.js";
import { showNetwork } from "./network.js";
import { showRelay, usesPlan } from "./relay.js";
import { count, speed } from "./text.js";

const POLL_MS = 500;

/** An open page should not keep an idle node busy. */
const IDLE_POLL_MS = 2000;

const MAX_SAMPLES = 300;

/** A longer state is a sentence, which the flows or the warnings give in full. */
const STATE_LETTERS = 32;

let samples = [];
let seenMs = 0;
let idle = false;

function showState(text, health) {
  write("state", text[0].toUpperCase() + text.slice(1));
  byId("state").className = `${health}${text.length > STATE_LETTERS ? " long" : ""}`;
}

function show(status) {
  const { network } = status;
  const relay = "policy" in status;
  showState(network.state, network.health);
  write("role", status.emulated_links ? "testbed" : status.name);
  document.title = `${status.name} · batsnet`;
  document.body.classList.toggle("relay", relay);
  showNetwork(network);
  if (relay) {
    showRelay(status);
  }
  const bound = status.capacity_bps > 0 ? `, and this relay's links allow ${speed(status.capacity_bps)}` : "";
  write("goodput", speed(status.goodput_bps) + bound);
  const drops = Object.entries(status.dropped_packets);
  fill("drops", drops.map(([reason, packets]) => figure(reason, count(packets), packets > 0 ? "some" : "")));
}

async function refresh() {
  const askedAt = performance.now();
  const [status, news] = await Promise.all([ask("status"), ask(`history?after=${seenMs}`)]);
  idle = status.network.settled && status.network.flows.length === 0;
  document.body.classList.remove("offline");
  show(status);
  if ("policy" in status) {
    showControls(status, askedAt);
  }

  const restarted = news.ms < seenMs;
  samples = [...(seenMs === 0 || restarted ? [] : samples), ...news.samples].slice(-MAX_SAMPLES);
  seenMs = restarted ? 0 : Math.max(0, news.ms);
  drawHistory(samples, usesPlan(status.policy));
}

for (;;) {
  // A page that has looked away starts afresh, since the node may have restarted meanwhile.
  if (document.hidden) {
    seenMs = 0;
  } else {
    await refresh().catch(() => {
      seenMs = 0;
      showState("no answer", "bad");
      document.body.classList.add("offline");
    });
  }
  await new Promise((wake) => setTimeout(wake, idle ? IDLE_POLL_MS : POLL_MS));
}
