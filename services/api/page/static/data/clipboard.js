// Cells as spreadsheets put them on the clipboard: tabs between them, and a line for each row.

const CELL = /(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n)/gy;
// A spreadsheet would run it. As in the CSV files, an apostrophe before it keeps it text.
const FORMULA = /^(?!-[\d.]+$)[=+\-@]/;

export function toClipboard(lines) {
  const guarded = (text) => (FORMULA.test(text) ? `'${text}` : text);
  const quoted = (text) => (/[\t\n\r]|^"/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return lines.map((line) => line.map(guarded).map(quoted).join("\t")).join("\n");
}

export function fromClipboard(text) {
  const lines = [[]];
  for (const [, quoted, bare, end] of text
    .replace(/\r\n?/g, "\n")
    .replace(/\n?$/, "\n")
    .matchAll(CELL)) {
    const cell = bare ?? quoted.replaceAll('""', '"');
    lines.at(-1).push(cell.startsWith("'") && FORMULA.test(cell.slice(1)) ? cell.slice(1) : cell);
    if (end === "\n") lines.push([]);
  }
  return lines.slice(0, -1);
}
