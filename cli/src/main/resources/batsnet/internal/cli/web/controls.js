// The sliders, the steering form and the token. The relay alone judges a value.

import { byId, fill, make, write } from "./dom.js";
import { usesPlan } from "./relay.js";
import { LINKS, linkLabel, rate, rounded } from "./text.js";

const TIMEOUT_MS = 5000;

const NO_ANSWER = "the node does not answer";

const POLICIES = {
  eager: "Each slot goes to the batch that is most likely to teach the sink something.",
  paper: "Each finished batch gets t recoded packets, as in the paper.",
  fixed: "Each finished batch gets M recoded packets.",
  forward: "Each packet is repeated once, and not recoded.",
};

const OBJECTIVES = {
  auto: "The relay chooses.",
  time: "Fills every spare slot: for a relay with its own channel and mains power.",
  packets: "Sends only what pays: for a shared channel or a battery.",
};

const unlock = byId("unlock");
const sliders = byId("sliders");
const steer = byId("steer");
const fields = [...steer.querySelectorAll("[type=text]")];

/** The status that the form shows. */
let shown;

/** For each field that is being edited, what the relay had when that began. */
const edits = new Map();

/** Changes go out one at a time, so that they arrive in order. */
let queue = Promise.resolve();
let pending = 0;
let answeredAt = 0;

/** Slider positions that are still to be sent, by link. */
let moves = {};

/** Kept for the life of the tab, where the browser allows a site to store anything. */
const memory = navigator.cookieEnabled ? sessionStorage : {};

/** Asks the node. A refusal throws, with the node's reason. */
export async function ask(path, body) {
  const { token } = memory;
  const headers = { "Content-Type": "application/json", ...(token && { Authorization: `Bearer ${token}` }) };
  const post = body && { method: "POST", headers, body: JSON.stringify(body) };
  const response = await fetch(path, { ...post, signal: AbortSignal.timeout(TIMEOUT_MS) }).catch(() => {
    throw new Error(NO_ANSWER);
  });
  if (response.status === 401) {
    delete memory.token;
  }
  if (!response.ok) {
    throw new Error(await response.text());
  }
  return response.json();
}

/** Posts what `path` and `body` give when its turn comes, and shows any refusal in `place`. */
function send(place, path, body, accepted = () => {}) {
  const error = place.querySelector(".error");
  pending++;
  queue = queue.then(async () => {
    const status = await ask(path(), body()).catch((refusal) => void (error.textContent = refusal.message));
    pending--;
    answeredAt = performance.now();
    if (status) {
      document.querySelectorAll(".error").forEach((each) => each.replaceChildren());
      accepted();
      showControls(status, answeredAt);
    }
  });
}

/** Shows a status, unless it was asked for before the last change and would undo it on screen. */
export function showControls(status, askedAt) {
  if (pending > 0 || askedAt < answeredAt) {
    return;
  }
  shown = status;
  const readOnly = status.access === "read_only";
  const locked = status.access === "token" && !memory.token;
  byId("read-only").hidden = !readOnly;
  unlock.hidden = !locked;
  sliders.disabled = steer.firstElementChild.disabled = readOnly || locked;
  document.querySelectorAll(".error").forEach((error) => error.textContent === NO_ANSWER && error.replaceChildren());

  const objective = status.objective_mode === "auto" ? "auto" : status.objective;
  steer.elements.policy.value = status.policy;
  steer.elements.objective.value = objective;
  write("policy-note", POLICIES[status.policy]);
  write("objective-note", OBJECTIVES[objective]);
  showFields();
  showSliders(status.emulated_links ?? []);
}

/** What the relay has for a field, as the field shows it. */
function inForce({ name }) {
  const value = { rate: shown.rate_cap_bps, "t-avg": shown.pinned_t_avg }[name];
  const pinned = LINKS.map((link) => (name === `loss-${link}` ? shown.pinned_loss[link] : null)).find((loss) => loss != null);
  if (pinned != null) {
    return `${rounded(100 * pinned)}%`;
  }
  return value == null ? "" : name === "rate" ? rate(value) : rounded(value);
}

/** A field follows the relay unless it is being edited, and the form says where the two differ. */
function showFields() {
  const notes = [];
  for (const field of fields) {
    const value = inForce(field);
    if (edits.has(field) && field.value.trim() === value) {
      edits.delete(field);
    }
    if (edits.has(field)) {
      const has = edits.get(field) === value ? "the relay has" : "someone else has just set";
      notes.push(make("li", "", `${field.name} is not applied yet; ${has} ${value || "auto"}.`));
    } else if (field.value.trim() !== value) {
      field.value = value;
    }
    field.classList.toggle("edited", edits.has(field));
    field.parentElement.classList.toggle("unused", field.name !== "rate" && !usesPlan(shown.policy));
  }
  fill("unapplied", notes);
  byId("discard").hidden = edits.size === 0;
  byId("pins-unused").hidden = usesPlan(shown.policy);
}

function showSliders(links) {
  sliders.hidden = byId("true-loss").hidden = links.length === 0;
  for (const link of links) {
    const name = `${link.from}-${link.to}`;
    if (!sliders.elements[name]) {
      const slider = Object.assign(make("input"), { type: "range", name });
      byId("slider-rows").append(make("label", "", make("span", "", linkLabel(link)), slider, make("span")));
    }
    showSlider(sliders.elements[name], Math.round(100 * link.loss));
  }
}

function showSlider(slider, percent) {
  slider.value = percent;
  slider.nextElementSibling.textContent = `${percent}%`;
}

function forgetEdits() {
  edits.clear();
  steer.querySelector(".error").replaceChildren();
}

/** An empty change tests the token. */
function tryToken(token) {
  // What no header can carry is in no token, and would make every request throw.
  memory.token = token.trim().replace(/[^!-~]/g, "?");
  send(unlock, () => "settings", () => ({}));
}

/** A link that ends in #token=... unlocks the page. A browser never sends that part. */
function takeTokenFromLink() {
  if (location.hash.startsWith("#token=")) {
    const token = new URLSearchParams(location.hash.slice(1).replaceAll("+", "%2B")).get("token");
    history.replaceState(null, "", location.pathname);
    tryToken(token);
  }
}

sliders.addEventListener("input", ({ target }) => {
  showSlider(target, target.value);
  const queued = Object.keys(moves).length > 0;
  moves[target.name] = `${target.value}%`;
  if (!queued) {
    send(sliders, () => "links", () => {
      const latest = moves;
      moves = {};
      return latest;
    });
  }
});

steer.addEventListener("input", ({ target }) => {
  steer.querySelector(".error").replaceChildren();
  if (target.type === "radio") {
    send(steer, () => "settings", () => ({ [target.name]: target.value }));
  } else {
    edits.set(target, edits.get(target) ?? inForce(target));
    showFields();
  }
});

steer.addEventListener("submit", (event) => {
  event.preventDefault();
  const changes = Object.fromEntries([...edits.keys()].map((field) => [field.name, field.value.trim() || field.placeholder]));
  // The relay refuses if its settings are no longer those that this form shows.
  send(steer, () => `settings?if=${shown.settings_tag}`, () => changes, forgetEdits);
});

byId("discard").addEventListener("click", () => {
  forgetEdits();
  showFields();
});

unlock.addEventListener("input", () => unlock.querySelector(".error").replaceChildren());

unlock.addEventListener("submit", (event) => {
  event.preventDefault();
  tryToken(unlock.elements.token.value);
  unlock.reset();
});

addEventListener("hashchange", takeTokenFromLink);
takeTokenFromLink();
