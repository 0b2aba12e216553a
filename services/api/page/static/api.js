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

export async function request(path, options = {}) {
  const headers = key ? { "X-API-Key": key } : {};
  let response;
  try {
    response = await fetch(`v1/${path}`, { ...options, headers, cache: "no-store" });
  } catch (error) {
    if (error.name === "AbortError") throw error;
    const detail = "Check that it is running, then try again.";
    throw new ApiError({ status: 0, title: "The service cannot be reached", detail });
  }
  if (response.ok) return response;
  // A proxy in between may answer with anything.
  const { status } = response;
  const problem = await response.json().catch(() => ({}));
  throw new ApiError({ title: "The request failed", detail: `HTTP ${status}.`, ...problem, status });
}

export const json = async (path, options) => (await request(path, options)).json();

export const post = (path, body) => json(path, { method: "POST", body });

export const jobPath = (id, rest = "") => `jobs/${encodeURIComponent(id)}${rest}`;

export const hasEnded = (job) => !["queued", "running"].includes(job.status);
