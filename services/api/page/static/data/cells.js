// Between a field's value and the text of its cell. What cannot be read here stays as it was
// typed, so that the service says what is wrong with it.

const NUMBER = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(%?)$/i;
const FLAGS = new Map([
  ["yes", true],
  ["true", true],
  ["no", false],
  ["false", false],
]);

/** Without the noise of binary fractions: 0.1 + 0.2 is 0.3. */
export const tidy = (value) => (Number.isInteger(value) ? value : Number(value.toPrecision(12)));

export function textOf(value, field) {
  if (value == null) return "";
  if (Array.isArray(value)) return value.map((item) => quoted(textOf(item))).join(", ");
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value === "number") return String(tidy(value));
  return field?.kind === "choice" ? value.replaceAll("_", " ") : (value.rawJSON ?? value);
}

export function readValue(typed, field) {
  const text = typed.trim();
  if (!text) return undefined;
  if (field.kind === "flag") return FLAGS.get(text.toLowerCase()) ?? text;
  if (field.kind === "list") return itemsOf(text);
  if (field.kind === "choice") {
    return (
      field.choices.find((each) => textOf(each, field).toLowerCase() === text.toLowerCase()) ?? text
    );
  }
  const [, digits, percent] = (field.kind === "number" && text.match(NUMBER)) || [];
  if (!Number.isFinite(Number(digits))) return text;
  return percent ? tidy(digits / 100) : Number(digits);
}

// As in a CSV file, an item with a comma stands in quotes, and a quote within those is doubled.
const quoted = (item) => (/[,"]|^\s|\s$/.test(item) ? `"${item.replaceAll('"', '""')}"` : item);

const unquoted = (item) => (/^".*"$/s.test(item) ? item.slice(1, -1).replaceAll('""', '"') : item);

const itemsOf = (text) =>
  (text.match(/"(?:[^"]|"")*"|[^,\s][^,]*/g) ?? []).map((item) => unquoted(item.trim()));
