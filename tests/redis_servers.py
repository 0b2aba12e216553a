"""Real servers on loopback, set up as other people's are."""

import re
import subprocess
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path

import redis

from services.embedded.program import valkey_program
from tests.stack import free_port, wait_until

MANUAL = Path(__file__).parents[1] / "docs" / "redis.md"


class RedisServer:
    """`configuration` is lines of redis.conf. Its files, and its log, go in `folder`."""

    def __init__(self, folder, *configuration, sentinel=False, password=None):
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}"
        self.client = redis.Redis.from_url(self.url, password=password, protocol=2)
        self._folder = Path(folder) / str(self.port)
        self._folder.mkdir()
        common = ["bind 127.0.0.1", f"port {self.port}", "logfile log", f'dir "{self._folder}"']
        lines = [*common, *([] if sentinel else ['save ""']), *configuration]
        (self._folder / "conf").write_text("\n".join(lines) + "\n")
        self._command = [valkey_program(), self._folder / "conf", *["--sentinel"] * sentinel]
        self.process = None

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.kill()

    def start(self):
        self.process = subprocess.Popen(self._command, stdout=subprocess.DEVNULL)
        wait_until(self._answers)

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.client.close()

    def is_in_sync(self):
        """Whether it is a replica that follows its primary."""
        return self.client.info("replication").get("master_link_status") == "up"

    def _answers(self):
        assert self.process.poll() is None, (self._folder / "log").read_text()
        return answers(self.client)


def answers(client):
    """Whether the server is up and has loaded its data."""
    try:
        return client.ping()
    except redis.AuthenticationError:
        return True
    except redis.ConnectionError:
        return False


@contextmanager
def watched_group(folder):
    """A primary, two replicas and three sentinels, with passwords. Gives them and the URL."""
    stored = ["appendonly yes", "repl-diskless-sync-delay 0", "requirepass hush", "masterauth hush"]
    with ExitStack() as running:

        def run(*configuration, **terms):
            return running.enter_context(RedisServer(folder, *configuration, **terms))

        primary = run(*stored, password="hush")
        following = f"replicaof 127.0.0.1 {primary.port}"
        replicas = [run(*stored, following, password="hush") for _ in range(2)]
        wait_until(lambda: all(replica.is_in_sync() for replica in replicas))
        watching = [
            "requirepass other",
            f"sentinel monitor jobs 127.0.0.1 {primary.port} 2",
            "sentinel auth-pass jobs hush",
            "sentinel down-after-milliseconds jobs 3000",
            "sentinel failover-timeout jobs 10000",
        ]
        sentinels = [run(*watching, sentinel=True, password="other") for _ in range(3)]
        for sentinel in sentinels:
            wait_until(partial(_knows_the_group, sentinel.client))
        hosts = ",".join(f"127.0.0.1:{sentinel.port}" for sentinel in sentinels)
        url = f"redis+sentinel://:hush@{hosts}/jobs/2?sentinel_password=other"
        yield [primary, *replicas], sentinels, url


def _knows_the_group(sentinel):
    group = sentinel.sentinel_masters()["jobs"]
    return (group["num-slaves"], group["num-other-sentinels"]) == (2, 2)


def least_acl():
    """The rules that the manual gives."""
    (rules,) = re.findall(r"ACL SETUSER pdsc on '>PASSWORD'(.*?)```", MANUAL.read_text(), re.DOTALL)
    return re.sub(r"['\\]", "", rules)


def as_user(url, rules):
    """The URL for a user with just these ACL rules."""
    with redis.Redis.from_url(url) as client:
        client.execute_command("ACL", "SETUSER", "pdsc", "reset", "on", ">hush", *rules.split())
    return url.replace("://", "://pdsc:hush@")
