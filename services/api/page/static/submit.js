// Sends files or an example to the route that takes them. Each function gives the new job.

import { post, request } from "./api.js";

export async function submitExample(name) {
  const example = await request(`examples/${encodeURIComponent(name)}`);
  return post("solves", await example.blob());
}

export async function submitFiles(files) {
  const route = files.length === 1 && (await routeOfJson(files[0]));
  if (route) return post(route, files[0]);
  const form = new FormData();
  for (const file of files) form.append("files", file);
  return post("imports", form);
}

async function routeOfJson(file) {
  if (!/\.json$/i.test(file.name)) return null;
  const bytes = new Uint8Array(await file.arrayBuffer());
  const bigEndian = bytes[0] === 0xfe || bytes[0] === 0;
  const littleEndian = bytes[0] === 0xff || bytes[1] === 0;
  const encoding = bigEndian ? "utf-16be" : littleEndian ? "utf-16le" : "utf-8";
  const text = new TextDecoder(encoding).decode(bytes);
  try {
    const fields = JSON.parse(text);
    if ("axes" in fields || "scenarios" in fields) return "sweeps";
    return "instance" in fields ? null : "solves";
  } catch {
    // The service reads more than a browser does, and says where the rest is broken.
    return /"(axes|scenarios)"/.test(text.replaceAll("\0", "")) ? "sweeps" : "solves";
  }
}
