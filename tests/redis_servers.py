"""Real servers on loopback, set up as other people's are."""

import re
import subprocess
from pathlib import Path

import redis

from services.embedded.program import valkey_program
from tests.stack import free_port, wait_until

MANUAL = Path(__file__).parents[1] / "docs" / "redis.md"


class RedisServer:
    """`configuration` is lines of redis.conf. Its files, and its log, go in `folder`."""

    def __init__(self, folder, *configuration, sentinel=False):
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}"
        self.client = redis.Redis(port=self.port, host="127.0.0.1", retry=None, protocol=2)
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
        try:
            return self.client.ping()
        except redis.AuthenticationError:
            return True
        except redis.ConnectionError:
            return False


def least_acl():
    """The rules that the manual gives."""
    (rules,) = re.findall(r"ACL SETUSER pdsc on '>PASSWORD'(.*?)```", MANUAL.read_text(), re.DOTALL)
    return re.sub(r"['\\]", "", rules)


def as_user(url, rules):
    """The URL for a user with just these ACL rules."""
    with redis.Redis.from_url(url) as client:
        client.execute_command("ACL", "SETUSER", "pdsc", "reset", "on", ">hush", *rules.split())
    return url.replace("://", "://pdsc:hush@")
