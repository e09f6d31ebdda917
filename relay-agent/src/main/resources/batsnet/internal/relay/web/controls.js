// The sliders, the steering form and the token. The relay alone judges a value.

import { LINKS, rate, rounded } from "./text.js";

const TIMEOUT_MS = 5000;

const unlock = document.getElementById("unlock");
const sliders = document.getElementById("sliders");
const steer = document.getElementById("steer");

/** Changes go out one at a time, so that they arrive in order. */
let queue = Promise.resolve();
let pending = 0;
let answeredAt = 0;

/** Slider positions that are still to be sent, by link. */
let moves = {};

/** Kept for the life of the tab, where the browser allows a site to store anything. */
const memory = navigator.cookieEnabled ? sessionStorage : {};

/** Asks the relay. A refusal throws, with the relay's reason. */
export async function ask(path, body) {
  const { token } = memory;
  const headers = { "Content-Type": "application/json", ...(token && { Authorization: `Bearer ${token}` }) };
  const post = body && { method: "POST", headers, body: JSON.stringify(body) };
  const response = await fetch(path, { ...post, signal: AbortSignal.timeout(TIMEOUT_MS) }).catch(() => {
    throw new Error("the relay does not answer");
  });
  if (response.status === 401) {
    delete memory.token;
  }
  if (!response.ok) {
    throw new Error(await response.text());
  }
  return response.json();
}

/** Posts what `body` gives when its turn comes, and shows any refusal in `place`. */
function send(place, path, body, accepted = () => {}) {
  const error = place.querySelector(".error");
  pending++;
  queue = queue.then(async () => {
    const status = await ask(path, body()).catch((refusal) => void (error.textContent = refusal.message));
    pending--;
    answeredAt = performance.now();
    if (status) {
      error.textContent = "";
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
  const readOnly = status.access === "read_only";
  const locked = status.access === "token" && !memory.token;
  document.getElementById("read-only").hidden = !readOnly;
  unlock.hidden = !locked;
  sliders.disabled = steer.firstElementChild.disabled = readOnly || locked;
  sliders.hidden = !status.emulated_loss;

  steer.elements.policy.value = status.policy;
  steer.elements.objective.value = status.objective_mode === "auto" ? "auto" : status.objective;
  showField("rate", status.rate_cap_bps == null ? "" : rate(status.rate_cap_bps));
  showField("t-avg", status.pinned_t_avg == null ? "" : rounded(status.pinned_t_avg));
  for (const link of LINKS) {
    const pinned = status.pinned_loss[link];
    showField(`loss-${link}`, pinned == null ? "" : `${rounded(100 * pinned)}%`);
    if (status.emulated_loss) {
      showSlider(sliders.elements[link], Math.round(100 * status.emulated_loss[link]));
    }
  }
}

function showField(name, value) {
  const field = steer.elements[name];
  if (!field.classList.contains("edited") && field.value !== value) {
    field.value = value;
  }
}

function showSlider(slider, percent) {
  slider.value = percent;
  slider.nextElementSibling.textContent = `${percent}%`;
}

/** An empty change tests the token. */
function tryToken(token) {
  // What no header can carry is in no token, and would make every request throw.
  memory.token = token.trim().replace(/[^!-~]/g, "?");
  send(unlock, "settings", () => ({}));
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
    send(sliders, "links", () => {
      const latest = moves;
      moves = {};
      return latest;
    });
  }
});

steer.addEventListener("input", ({ target }) => {
  if (target.type === "radio") {
    send(steer, "settings", () => ({ [target.name]: target.value }));
  } else {
    target.classList.add("edited");
  }
});

steer.addEventListener("submit", (event) => {
  event.preventDefault();
  const edited = [...steer.querySelectorAll(".edited")];
  const changes = Object.fromEntries(edited.map((field) => [field.name, field.value.trim() || field.placeholder]));
  send(steer, "settings", () => changes, () => edited.forEach((field) => field.classList.remove("edited")));
});

unlock.addEventListener("submit", (event) => {
  event.preventDefault();
  tryToken(unlock.elements.token.value);
  unlock.reset();
});

addEventListener("hashchange", takeTokenFromLink);
takeTokenFromLink();
