import base64
import threading
import time
from datetime import datetime
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from standardwebhooks import Webhook, WebhookVerificationError

from services.callbacks import callback_fault
from services.settings import Settings
from services.worker.webhooks import MAX_CALLS, seconds_asked
from tests.services.work import case, paused, problem_kind
from tests.stack import PATIENCE, Stack, wait_until

OLD = f"whsec_{base64.b64encode(bytes(23)).decode()}"
NEW, OTHER = (f"whsec_{base64.b64encode(bytes([n]) * 32).decode()}" for n in (1, 2))


class Receiver(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["content-length"]))
        self.server.calls.append((self.path, body, dict(self.headers)))
        self.server.may_answer.wait(PATIENCE)
        self.send_response(self.server.status)
        self.send_header("Location", "/elsewhere")
        self.send_header("Retry-After", self.server.retry_after)
        self.end_headers()

    def log_message(self, *_):
        pass


@pytest.fixture
def receiver():
    with ThreadingHTTPServer(("127.0.0.1", 0), Receiver) as server:
        server.calls, server.status, server.may_answer = [], 204, threading.Event()
        server.may_answer.set()
        server.retry_after = "0"
        server.terms = {"callback_url": f"http://127.0.0.1:{server.server_port}/hook?token=hush"}
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.may_answer.set()
        server.shutdown()


@pytest.fixture(scope="module")
def stack():
    settings = {"webhook_secret": f"{OLD},{NEW}", "webhook_retry_seconds": 1e-7}
    with Stack(webhook_hosts="127.0.0.1", **settings) as stack:
        yield stack


def settled(stack, job_id):
    wait_until(lambda: stack.job(job_id)["webhook"]["status"] != "pending")
    return stack.job(job_id)["webhook"]


def test_the_call_is_signed_with_each_secret_and_shown_on_the_job(stack, receiver):
    job_id = stack.submit(case(), params=receiver.terms)
    webhook = settled(stack, job_id)
    assert (webhook["status"], webhook["attempts"]) == ("delivered", 1)
    ((path, body, headers),) = receiver.calls
    for secret in (OLD, NEW):
        event = Webhook(secret).verify(body, headers)
        assert (event["type"], event["data"]["id"]) == ("job.succeeded", job_id)
    with pytest.raises(WebhookVerificationError):
        Webhook(OTHER).verify(body, headers)
    assert path == "/hook?token=hush"
    assert "hush" not in stack.log()


def test_a_job_cancelled_in_the_queue_is_announced_too(stack, receiver):
    with paused(stack, "solves"):
        job_id = stack.submit(case(), params=receiver.terms)
        stack.http.post(f"/v1/jobs/{job_id}/cancel")
        settled(stack, job_id)
    assert Webhook(NEW).verify(*receiver.calls[0][1:])["type"] == "job.cancelled"


def test_a_redirect_is_not_followed_and_the_retries_run_out(stack, receiver):
    receiver.status = 307
    webhook = settled(stack, stack.submit(case(), params=receiver.terms))
    assert (webhook["status"], webhook["attempts"]) == ("failed", MAX_CALLS)
    assert "307" in webhook["last_error"]
    assert {(path, headers["webhook-id"]) for path, _, headers in receiver.calls} == {
        ("/hook?token=hush", receiver.calls[0][2]["webhook-id"])
    }


def test_a_receiver_that_is_gone_is_not_called_again(stack, receiver):
    receiver.status = 410
    webhook = settled(stack, stack.submit(case(), params=receiver.terms))
    assert (webhook["status"], webhook["attempts"], len(receiver.calls)) == ("failed", 1, 1)


def test_the_next_call_waits_as_long_as_the_receiver_asks(stack, receiver):
    receiver.status, receiver.retry_after = 429, "7200"
    job_id = stack.submit(case(), params=receiver.terms)
    wait_until(lambda: stack.job(job_id)["webhook"]["attempts"])
    due = datetime.fromisoformat(stack.job(job_id)["webhook"]["next_attempt_at"])
    assert due.timestamp() - time.time() == pytest.approx(7200, abs=PATIENCE)


def test_retry_after_is_seconds_or_a_date_and_at_most_a_day():
    assert seconds_asked(formatdate(time.time() + 3600, usegmt=True)) == pytest.approx(3600, abs=60)
    assert seconds_asked("9" * 400) == 86_400
    for unusable in ("", "soon", "-5", "²", formatdate(0)):
        assert seconds_asked(unusable) == 0


def test_a_short_secret_is_pointed_out(stack):
    assert wait_until(lambda: "shorter than the 24 bytes" in stack.log())


def test_a_silent_receiver_holds_up_no_solve(stack, receiver):
    receiver.may_answer.clear()
    job_id = stack.submit(case(), params=receiver.terms)
    wait_until(lambda: receiver.calls)
    assert stack.solve(case())["status"] == "optimal"
    assert stack.job(job_id)["webhook"]["status"] == "pending"
    receiver.may_answer.set()
    assert settled(stack, job_id)["status"] == "delivered"


def test_a_host_that_is_not_listed_is_refused_at_submission(stack, receiver):
    url = receiver.terms["callback_url"].replace("127.0.0.1", "localhost")
    response = stack.http.post("/v1/solves", json=case(), params={"callback_url": url})
    assert problem_kind(response) == (422, "invalid-input")


@pytest.mark.slow
def test_retries_go_on_after_a_restart(receiver):
    receiver.status = 500
    with Stack(webhook_hosts="127.0.0.1", webhook_secret=NEW, webhook_retry_seconds=1) as stack:
        job_id = stack.submit(case(), params=receiver.terms)
        wait_until(lambda: stack.job(job_id)["webhook"]["attempts"])
        stack.stop()
        receiver.status = 200
        webhook = settled(stack.start(), job_id)
    assert (webhook["status"], webhook["last_error"]) == ("delivered", None)
    assert webhook["attempts"] > 1


@pytest.mark.parametrize(
    ("url", "allowed"),
    [
        ("https://ERP.example:9/hook", True),
        ("https://shop.example/hook", True),
        ("http://[::1]:8080/", True),
        ("http://shop.example/hook", False),
        ("https://erp.example.other.example/", False),
        ("https://erp.example@other.example/", False),
        ("https://user:word@erp.example/", False),
        ("ftp://erp.example/", False),
        ("https://erp.example:99999/", False),
        ("https://erp.example/\r\nX: y", False),
        ("erp.example", False),
    ],
)
def test_only_listed_hosts_and_ports_may_be_called(url, allowed):
    hosts = "erp.example, shop.example:443, [::1]:8080"
    settings = Settings(webhook_hosts=hosts, webhook_secret=NEW)
    assert (callback_fault(url, settings) is None) == allowed
