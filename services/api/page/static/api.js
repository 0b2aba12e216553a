// Calls to the public API. Paths are relative, so the page also works under a proxy's prefix.

const KEY_NAME = "pdsc-key";

// The key lasts as long as the tab; where storage is forbidden, as long as the page.
let key = "";
try {
  key = sessionStorage.getItem(KEY_NAME) ?? "";
} catch {}

export const currentKey = () => key;

export function useKey(value) {
  key = value.trim();
  try {
    sessionStorage.setItem(KEY_NAME, key);
  } catch {}
}

export class ApiError extends Error {
  constructor(problem) {
    super(problem.detail);
    this.problem = problem;
  }

  get mayPass() {
    return [0, 429, 502, 503, 504].includes(this.problem.status);
  }
}

export const request = (path, options) => call(`v1/${path}`, options);

async function call(url, options = {}) {
  const headers = key ? { "X-API-Key": key } : {};
  let response;
  try {
    response = await fetch(url, { ...options, headers, cache: "no-store" });
  } catch (error) {
    if (error.name === "AbortError") throw error;
    const detail = "Check that it is running, then try again.";
    throw new ApiError({ status: 0, title: "The service cannot be reached", detail });
  }
  if (response.ok) return response;
  // A proxy in between may answer with anything.
  const { status } = response;
  const problem = await response.json().catch(() => ({}));
  throw new ApiError({
    title: "The request failed",
    detail: `HTTP ${status}.`,
    ...problem,
    status,
  });
}

export const json = async (path, options) => (await request(path, options)).json();

/** For a document that is sent back: a long number in its metadata keeps all its digits. */
export async function exactJson(path) {
  const text = (await (await request(path)).text()).replace(/^\ufeff+|[\x1a\0\s]+$/g, "");
  const isLong = (value) => Number.isInteger(value) && !Number.isSafeInteger(value);
  const keep = (_, value, { source }) => (isLong(value) ? JSON.rawJSON(source) : value);
  return JSON.parse(text, JSON.rawJSON && /\d{16}/.test(text) ? keep : undefined);
}

/** The API's models, by name. */
export const schemas = async () => (await (await call("openapi.json")).json()).components.schemas;

export const post = (path, body) => json(path, { method: "POST", body });

export const jobPath = (id, rest = "") => `jobs/${encodeURIComponent(id)}${rest}`;

export const hasEnded = (job) => !["queued", "running"].includes(job.status);

/** Null in place of a job that is gone: one expires before those that came of it. */
export const unlessExpired = (answer) =>
  answer.catch((error) => {
    if (error.problem?.status !== 404) throw error;
    return null;
  });
