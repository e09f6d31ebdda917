// What only a relay shows: its plan, and its own packets.

import { drawPlan } from "./charts.js";
import { byId, figure, fill, write } from "./dom.js";
import { LINKS, count, linkLabel, percent, plural, rounded, speed } from "./text.js";

const LIMITS = {
  cap: "the rate that was set",
  link: "what the link carries",
  next_hop: "the next relay's backlog",
  no_answer: "a next node that does not answer",
  input: "what arrives",
};

export const usesPlan = (policy) => policy === "eager" || policy === "paper";

/** The loss that the plan takes one of its three links to have. */
function plannedLoss(status, link) {
  const { previous, next } = status.planned_for;
  const ends = { sr: [previous, status.name], rd: [status.name, next], sd: [previous, next] }[link];
  const term = ends.includes(null) ? link : `${link}: ${linkLabel({ from: ends[0], to: ends[1] })}`;
  if (status.pinned_loss[link] != null) {
    return figure(term, `pinned at ${rounded(100 * status.pinned_loss[link], 3)}%`);
  } else if (status.flows.length === 0 || !status.measured_links.includes(link)) {
    return figure(term, "not measured", "unknown");
  }
  const bursts = status.bursty_links.includes(link) ? `, bursts of ${status.measured_burst[link].toFixed(1)}` : "";
  return figure(term, percent(status.measured_loss[link]) + bursts);
}

function showPlan(status) {
  const used = usesPlan(status.policy);
  const pin = status.pinned_t_avg == null ? "" : " (pinned)";
  const plan = `t_avg ${status.t_avg?.toFixed(2)}${pin}, ω ${status.omega?.toFixed(2)}`;
  const basis = status.packets_received === 0 ? "from a first guess at the losses" : "of the last flow";
  byId("plan-in-use").hidden = !used;
  write("plan", !used ? `none: policy ${status.policy} uses no t-vector, and no pin` : status.flows.length > 0 ? plan : basis);
  write("replans", used ? plural(status.replans, "re-plan") : "");
  byId("replan-key").hidden = !used;
  fill("planned-loss", LINKS.map((link) => plannedLoss(status, link)));
  drawPlan(status.t);
}

export function showRelay(status) {
  showPlan(status);
  const busy = status.transfers > 0;
  const sending = busy ? `This relay may send ${speed(status.rate_bps)}, and is limited by ${LIMITS[status.rate_limit]}. ` : "";
  const chosen = status.objective_mode === "auto" ? ", by the relay's choice" : "";
  write("in-force", `${sending}Objective ${status.objective}${chosen}.`);
  const sends = status.to.length === 0 ? "wherever each flow's route leads" : `to ${status.to.join(" and ")}`;
  write("addresses", `Listens on ${status.listen}, and sends ${sends}.`);
  write("received", count(status.packets_received));
  write("sent", count(status.packets_sent));
}
