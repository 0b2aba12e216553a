// Sends files or an example to the route that takes them. Each function gives the new job.

import { post, request } from "./api.js";

export async function submitExample(name) {
  const example = await request(`examples/${encodeURIComponent(name)}`);
  return post("solves", await example.blob());
}

export async function submitFiles(files) {
  const { route, document } = files.length === 1 ? await readJson(files[0]) : {};
  if (route) {
    return post(route, files[0]).catch((error) => {
      throw Object.assign(error, { document });
    });
  }
  const form = new FormData();
  for (const file of files) form.append("files", file);
  return post("imports", form);
}

async function readJson(file) {
  if (!/\.json$/i.test(file.name)) return {};
  const bytes = new Uint8Array(await file.arrayBuffer());
  const bigEndian = bytes[0] === 0xfe || bytes[0] === 0;
  const littleEndian = bytes[0] === 0xff || bytes[1] === 0;
  const encoding = bigEndian ? "utf-16be" : littleEndian ? "utf-16le" : "utf-8";
  const text = new TextDecoder(encoding).decode(bytes);
  try {
    const document = JSON.parse(text);
    return { route: routeOf(document), document };
  } catch {
    // The service reads more than a browser does, and says where the rest is broken.
    return { route: /"(axes|scenarios)"/.test(text.replaceAll("\0", "")) ? "sweeps" : "solves" };
  }
}

function routeOf(document) {
  if ("axes" in document || "scenarios" in document) return "sweeps";
  if ("plan" in document) return "simulations";
  return "instance" in document ? null : "solves";
}
