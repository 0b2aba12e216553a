"""A careful caller: it retries under an idempotency key, and holds the service to every 202."""

import time
from collections import Counter
from contextlib import suppress

import httpx
from prometheus_client.parser import text_string_to_metric_families

PATIENCE = 120
# Workers may have to compile the kernels first, on a busy machine.
PATIENCE_AT_START = 600
ENDED = ("succeeded", "failed", "cancelled")
_ENDS = "pdsc_owner_jobs_finished_total"


def until(condition, *, seconds=PATIENCE):
    """The first true value of `condition()`. A lost connection counts as not yet."""
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        with suppress(httpx.TransportError):
            if value := condition():
                return value
        time.sleep(0.1)
    raise AssertionError(f"{condition.__qualname__} did not hold within {seconds} s")


class Integrator:
    """An `owner` has the key `<owner>-key`."""

    def __init__(self, url, owner=""):
        headers = {"X-API-Key": f"{owner}-key"} if owner else {}
        self.http = httpx.Client(base_url=url, headers=headers, timeout=30, trust_env=False)
        self._owner = owner
        self.accepted = {}  # job id: its Work
        self._allowed_ends = {}
        self._first_seen_end = {}
        self._ends_before = self.metric(_ENDS)

    def offer(self, work, **query):
        """Submit once, and return the answer, whatever it is."""
        headers = {"Idempotency-Key": work.name}
        answer = self.http.post(work.path, headers=headers, params=query, **work.request)
        if answer.is_success:
            self.accepted[answer.json()["id"]] = work
        return answer

    def submit(self, work, **query):
        """Submit until the job is accepted, and return its id."""
        return _settled(lambda: self.offer(work, **query)).raise_for_status().json()["id"]

    def get(self, path, headers=None, **query):
        return _settled(lambda: self.http.get(path, headers=headers, params=query))

    def job(self, job_id, headers=None):
        job = self.get(f"/v1/jobs/{job_id}", headers).raise_for_status().json()
        if job["status"] in ENDED:
            self._first_seen_end.setdefault(job_id, _end(job))
        return job

    def wait_for(self, job_id, *, seconds=PATIENCE, **fields):
        """Wait until the job has these fields."""
        try:
            until(lambda: fields.items() <= self.job(job_id).items(), seconds=seconds)
        except AssertionError:
            raise AssertionError(f"no {fields} within {seconds} s: {self.job(job_id)}") from None
        return self.job(job_id)

    def wait_for_end(self, job_id, *, seconds):
        until(lambda: self.job(job_id, {"Prefer": "wait=10"})["status"] in ENDED, seconds=seconds)

    def cancel(self, job_id):
        self.allow(job_id, "cancelled")
        _settled(lambda: self.http.post(f"/v1/jobs/{job_id}/cancel"))

    def delete(self, job_id):
        """Remove a job that has ended."""
        _settled(lambda: self.http.delete(f"/v1/jobs/{job_id}")).raise_for_status()
        del self.accepted[job_id]
        self._ends_before += 1

    def allow(self, job_id, status):
        """Let this job end so, besides by succeeding."""
        self._allowed_ends[job_id] = status

    def metric(self, name):
        """The sum of a metric's series, other owners' apart, read while the API reaches Redis."""

        def totals():
            found = Counter()
            for family in text_string_to_metric_families(self.get("/metrics").text):
                for sample in family.samples:
                    if sample.labels.get("owner", self._owner) == self._owner:
                        found[sample.name] += sample.value
            return found if found["pdsc_redis_up"] else None

        return until(totals)[name]

    def audit(self, *, seconds=PATIENCE):
        """Wait for every accepted job, and list each way in which the promise was broken."""
        deadline = time.monotonic() + seconds
        breaches = [
            f"{breach}: {job_id}"
            for job_id in list(self.accepted)
            if (breach := self._breach(job_id, deadline))
        ]
        names = Counter(job["name"] for job in self._listed())
        breaches += [
            f"doubled, listed {names[work.name]} times: {job_id}"
            for job_id, work in self.accepted.items()
            if names[work.name] > 1
        ]
        extra_ends = self.metric(_ENDS) - self._ends_before
        extra_ends -= len(self.accepted)
        if extra_ends > 0:
            breaches.append(f"doubled: {extra_ends:.0f} more ends than jobs")
        return breaches

    def _breach(self, job_id, deadline):
        if self.get(f"/v1/jobs/{job_id}").status_code == 404:
            return "lost"
        try:
            if (job := self.job(job_id))["status"] not in ENDED:
                self.wait_for_end(job_id, seconds=deadline - time.monotonic())
                job = self.job(job_id)
        except AssertionError:
            return f"stuck, {self.job(job_id)['status']}"
        if _end(job) != self._first_seen_end[job_id]:
            return "doubled, its end changed"
        if job["status"] != "succeeded":
            allowed = self._allowed_ends.get(job_id) == job["status"]
            return None if allowed else f"{job['status']}, {job['error']}"
        result = self.get(job["result_url"]).raise_for_status().json()
        return None if self.accepted[job_id].is_right(result) else "wrong result"

    def _listed(self):
        page = self.get("/v1/jobs", limit=100).raise_for_status().json()
        yield from page["jobs"]
        while cursor := page["next_cursor"]:
            page = self.get("/v1/jobs", limit=100, cursor=cursor).raise_for_status().json()
            yield from page["jobs"]


def _end(job):
    return job["status"], job["finished_at"], job["attempts"]


def _settled(request):
    """Repeat a request through outages and back-pressure. A 500 is an answer, and a fault."""

    def answered():
        answer = request()
        assert answer.status_code != 500, answer.text
        return None if answer.status_code in (429, 503) else answer

    return until(answered)
