import os
import signal
import stat

import psutil
import pytest
import redis

from services.api.listening import check_can_listen
from services.embedded.valkey import reserve
from services.settings import Settings, SetupError
from tests.services.work import case, endless
from tests.stack import Stack, wait_until


def descendants(stack):
    return psutil.Process(stack.process.pid).children(recursive=True)


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_the_embedded_server_is_private_durable_and_evicts_nothing(service):
    with redis.Redis.from_url(service.redis_url) as client:
        config = client.config_get("port", "append*", "maxmemory-policy")
    assert (config["port"], config["maxmemory-policy"]) == ("0", "noeviction")
    assert (config["appendonly"], config["appendfsync"]) == ("yes", "always")
    for path in service.data_dir.rglob("*"):
        assert not path.stat().st_mode & (stat.S_IRWXG | stat.S_IRWXO), path


def test_a_port_or_a_data_folder_in_use_is_explained(service):
    with pytest.raises(SetupError, match="--port"):
        check_can_listen(Settings(port=service.settings["port"]))
    with pytest.raises(SetupError, match="Another pdsc"), reserve(service.data_dir):
        pass


def test_a_data_folder_with_any_name_gets_a_usable_socket(tmp_path):
    with reserve(tmp_path / ("Pläne #" * 20)) as socket_path:
        assert len(bytes(socket_path)) < 100
        assert stat.S_IMODE(socket_path.parent.stat().st_mode) == 0o700


def test_parts_that_die_are_restarted_and_ctrl_c_stops_them_all():
    with Stack() as stack:
        job_id = stack.wait(stack.submit(case()))["id"]
        for part in ("redis", "api", "worker"):
            os.kill(stack.pids(part)[0], signal.SIGKILL)
        wait_until(lambda: stack.log().count("starting it again") == 3)
        wait_until(stack.is_ready)
        assert stack.wait(job_id)["result"]["cost"] == stack.solve(case())["cost"]
        processes = descendants(stack)
        assert stack.stop(signal.SIGINT) == 0
        wait_until(lambda: all(map(is_gone, processes)), 30)


@pytest.mark.slow
@pytest.mark.parametrize(("how", "attempts"), [(signal.SIGTERM, 1), (signal.SIGKILL, 2)])
def test_a_running_job_is_taken_up_again_after_serve_itself_ends(how, attempts):
    with Stack(lease_seconds=3) as stack:
        job_id = stack.submit(endless())
        wait_until(lambda: stack.job(job_id)["status"] == "running")
        processes = descendants(stack)
        stack.stop(how)
        wait_until(lambda: all(map(is_gone, processes)), 30)
        stack.start()
        wait_until(lambda: stack.log().count("Took the solve") == 2)
        assert stack.job(job_id)["attempts"] == attempts


@pytest.mark.slow
def test_with_a_redis_url_serve_uses_that_server_and_shares_its_jobs(service):
    with Stack(redis_url=service.redis_url) as second:
        assert service.wait(second.submit(case()))["status"] == "succeeded"
        assert second.pids("redis") == []
        assert not second.data_dir.exists()
