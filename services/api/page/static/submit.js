// Sends files or an example to the route that takes them, and gives the new job.

import { post, request } from "./api.js";

export async function submitExample(name) {
  const example = await request(`examples/${encodeURIComponent(name)}`);
  return post("solves", await example.blob());
}

export async function submitFiles(files) {
  const { text, document } = files.length === 1 ? await parseJsonFile(files[0]) : {};
  const route = text !== undefined && routeOf(text, document);
  if (!route) return importFiles(files);
  return post(route, files[0]).catch((error) => {
    throw Object.assign(error, { document });
  });
}

export function importFiles(files) {
  const form = new FormData();
  for (const file of files) form.append("files", file);
  return post("imports", form);
}

/** A JSON file's `text`, and its `document` if a browser can read that. Of other files, neither. */
export async function parseJsonFile(file) {
  if (!/\.json$/i.test(file.name)) return {};
  const bytes = new Uint8Array(await file.arrayBuffer());
  const bigEndian = bytes[0] === 0xfe || bytes[0] === 0;
  const littleEndian = bytes[0] === 0xff || bytes[1] === 0;
  const encoding = bigEndian ? "utf-16be" : littleEndian ? "utf-16le" : "utf-8";
  const text = new TextDecoder(encoding).decode(bytes);
  try {
    return { text, document: JSON.parse(text) };
  } catch {
    return { text };
  }
}

function routeOf(text, document) {
  // The service reads more than a browser does, and says where the rest is broken.
  if (!(document instanceof Object))
    return /"(axes|scenarios)"/.test(text.replaceAll("\0", "")) ? "sweeps" : "solves";
  if ("axes" in document || "scenarios" in document) return "sweeps";
  if ("plan" in document) return "simulations";
  return "instance" in document || "mapping" in document ? null : "solves";
}
