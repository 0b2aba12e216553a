"""Other people's Redis: each set-up works, or is refused with the cure."""

import pytest

from services.jobs.database import Database, UnusableError
from services.jobs.figures import measure
from services.jobs.requirements import check_usable, refuse_unusable, shortcomings
from services.settings import Settings, SetupError
from tests.redis_servers import RedisServer, as_user, least_acl
from tests.stack import free_port

# Without these it works, or no script runs at all.
UNCHECKED = {"+info", "+publish", "+subscribe", "+select", "+evalsha", "+script|load", "+time"}


def refused(url):
    with pytest.raises(SetupError) as caught:
        refuse_unusable(Settings(redis_url=url))
    assert "hush" not in str(caught.value)
    return str(caught.value)


def test_a_server_that_may_evict_jobs_is_pointed_out(database, raw):
    assert not any("evict" in warning for warning in shortcomings(database))
    raw.config_set("maxmemory-policy", "allkeys-lru")
    try:
        assert any("noeviction" in warning for warning in shortcomings(database))
    finally:
        raw.config_set("maxmemory-policy", "noeviction")


def test_without_info_or_channels_there_is_advice_and_no_refusal(redis_url):
    database = Database(as_user(redis_url, "~* +@all -@dangerous"))
    check_usable(database)
    assert measure(database).memory is None
    no_info, no_channel = shortcomings(database)
    assert "INFO" in no_info
    assert "&pdsc:ended" in no_channel


def test_each_right_that_is_missing_from_the_least_acl_is_named(redis_url):
    refuse_unusable(Settings(redis_url=as_user(redis_url, least_acl())))
    for right in {rule for rule in least_acl().split() if rule[0] == "+"} - UNCHECKED:
        assert refused(as_user(redis_url, f"{least_acl()} -{right[1:]}")).endswith(f" {right}")


@pytest.mark.parametrize("rules", ["~* +@all -@scripting", "~* +@all -time", "~other:* +@all"])
def test_an_acl_without_scripts_or_without_the_keys_is_refused(redis_url, rules):
    assert "ACL" in refused(as_user(redis_url, rules))


def test_a_wrong_password_or_database_is_refused(redis_url):
    assert "password" in refused(as_user(redis_url, "+@all").replace("hush", "hushed"))
    assert "no database" in refused(f"{redis_url}?db=99")


def test_a_cluster_is_refused_at_the_start_and_afterwards(tmp_path):
    with RedisServer(tmp_path, "cluster-enabled yes", f"cluster-port {free_port()}") as server:
        assert "It is a cluster" in refused(server.url)
        with pytest.raises(UnusableError, match="It is a cluster"):
            Database(server.url).run("ready")


def test_a_server_that_is_not_up_yet_is_waited_for(tmp_path):
    assert refuse_unusable(Settings(redis_url=RedisServer(tmp_path).url)) is None
