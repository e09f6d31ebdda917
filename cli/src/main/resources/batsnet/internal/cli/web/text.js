// Figures as the page writes them.

export const LINKS = ["sr", "rd", "sd"];

/** Without trailing zeros, or the dust of binary fractions. */
export const rounded = (value, digits = 12) => String(Number(value.toPrecision(digits)));

export const percent = (share) => (share == null ? "–" : `${(100 * share).toFixed(1)}%`);

export const wholePercent = (share) => (share == null ? "–" : `${Math.round(100 * share)}%`);

export const seconds = (value) => `${Math.round(value)} s`;

export const linkLabel = ({ from, to }) => `${from} → ${to}`;

export const count = (value) => value.toLocaleString("en-US");

export const plural = (value, noun) => `${count(value)} ${noun}${value === 1 ? "" : "s"}`;

export const speed = (bps) => inThousands(bps, [" bit/s", " kbit/s", " Mbit/s", " Gbit/s"], 3);

export const size = (bytes) => inThousands(bytes, [" B", " kB", " MB", " GB", " TB"], 3);

/** Exactly, and as `batsnet set` reads it. */
export const rate = (bps) => inThousands(bps, ["bit", "kbit", "mbit", "gbit"], 13);

export function ago(seconds) {
  const whole = Math.round(-seconds);
  const clock = `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
  return whole === 0 ? "now" : `−${clock}`;
}

function inThousands(value, units, digits) {
  let amount = Number(value.toPrecision(digits));
  let power = 0;
  for (; amount >= 1000 && power < units.length - 1; power++) {
    amount /= 1000;
  }
  return rounded(amount, digits) + units[power];
}
