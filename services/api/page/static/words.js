// Numbers and names as a planner reads them.

import { LABELS } from "./labels.js";

export const NOTHING = "–";

/** All of the whole part, and as many decimals as make three digits. */
export const rounded = (value) =>
  Math.abs(value) < 100 ? Number(value.toPrecision(3)) : Math.round(value);

export const number = (value) => quantity(rounded(value));

/** In full, for what is to be ordered. */
export const quantity = (value) =>
  (value || 0).toLocaleString("en", { maximumSignificantDigits: 12 }).replace("-", "−");

export const signed = (value, show = number) => `${value > 0 ? "+" : ""}${show(value)}`;

// As in reports, a margin of error covers the true figure 95% of the time.
const STANDARD_ERRORS = 1.96;

/** A simulated figure, with the margin of its standard error. */
export function estimate(value, error, show = number) {
  const margin = STANDARD_ERRORS * error;
  const shown = number(Math.abs(value) < 100 ? margin : Math.max(Math.round(margin), 1));
  return show(value) + (error ? ` ±\u00a0${shown}` : "");
}

/** Cut to one decimal, so that it never seems to meet a target that it misses. */
export function share({ on_time: value, on_time_error: error }) {
  const margin = error ? ` ±\u00a0${Math.max(100 * STANDARD_ERRORS * error, 0.1).toFixed(1)}` : "";
  return `${Math.floor(1000 * value + 1e-9) / 10}%${margin}`;
}

export const yearlyError = ({ error, total, annual_total: yearly }) =>
  total ? (error * yearly) / total : 0;

export const count = (amount, noun) => `${number(amount)} ${noun}${amount === 1 ? "" : "s"}`;

export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** What reports call a field. One within another, as `external_demand/mean`, has both names. */
export function labelOf(name) {
  const [first, ...rest] = name.replace(/^(options|calendar)\//, "").split("/");
  const label =
    first === "id"
      ? "ID"
      : Object.hasOwn(LABELS, first)
        ? LABELS[first]
        : capital(first.replaceAll("_", " "));
  return [label, ...rest.map((step) => labelOf(step).toLowerCase())].join(" ");
}

/** A message from the service, with fields named as the tables name them. */
export const plain = (message) =>
  message.replace(/`([a-z_]+)`/g, (_, name) => `“${labelOf(name)}”`);

/** By id: each part's name. Schedules repeat names for each floor; those get their id in front. */
export function namesOf(parts, idOf = (part) => part.id) {
  const uses = new Map();
  for (const { name } of parts) uses.set(name, (uses.get(name) ?? 0) + 1);
  const nameOf = (id, name) => (!name ? id : uses.get(name) > 1 ? `${id} ${name}` : name);
  return new Map(parts.map((part) => [idOf(part), nameOf(idOf(part), part.name)]));
}

export const unescaped = (step) => step.replaceAll("~1", "/").replaceAll("~0", "~");

/** A JSON Pointer in words, such as "Materials › steel › Lead time". The document gives the ids. */
export function placeInWords(pointer, document) {
  let part = document;
  const words = pointer
    .split("/")
    .slice(1)
    .map(unescaped)
    .map((step) => {
      part = part?.[step];
      return /^\d+$/.test(step)
        ? (part?.id ?? part?.name ?? `no. ${Number(step) + 1}`)
        : labelOf(step);
    });
  return words.join(" › ");
}
