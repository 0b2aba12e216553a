// Numbers and names as a planner reads them.

import { LABELS } from "./labels.js";

export const NOTHING = "–";

/** All of the whole part, and as many decimals as make three digits. */
export const rounded = (value) => (Math.abs(value) < 100 ? Number(value.toPrecision(3)) : Math.round(value));

export const number = (value) => quantity(rounded(value) || 0).replace("-", "−");

/** In full, for what is to be ordered. */
export const quantity = (value) => value.toLocaleString("en", { maximumSignificantDigits: 15 });

export const signed = (value) => `${value > 0 ? "+" : ""}${number(value)}`;

/** A simulated figure, with its standard error. */
export const estimate = (value, error, show = number) => `${show(value)} ± ${number(Number(error.toPrecision(2)))}`;

export const share = ({ on_time: value, on_time_error: error }) =>
  `${(100 * value).toFixed(1)}% ± ${(100 * error).toFixed(1)}`;

export const yearlyError = ({ error, total, annual_total: yearly }) => (total ? (error * yearly) / total : 0);

export const count = (amount, noun) => `${number(amount)} ${noun}${amount === 1 ? "" : "s"}`;

export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** What reports call a field. One within another, as `external_demand/mean`, has both names. */
export function labelOf(name) {
  const [first, ...rest] = name.replace(/^(options|calendar)\//, "").split("/");
  const label = first === "id" ? "ID" : Object.hasOwn(LABELS, first) ? LABELS[first] : capital(first.replaceAll("_", " "));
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
  const words = pointer.split("/").slice(1).map(unescaped).map((step) => {
    part = part?.[step];
    return /^\d+$/.test(step) ? (part?.id ?? part?.name ?? `no. ${Number(step) + 1}`) : labelOf(step);
  });
  return words.join(" › ");
}
