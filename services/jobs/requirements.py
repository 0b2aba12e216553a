"""What pdsc needs of a Redis, and what it only advises."""

from contextlib import closing

import redis

from services.jobs.database import ENDED_CHANNEL, Database, UnavailableError, UnusableError
from services.settings import Settings, SetupError

# By their least number of arguments, which an ACL check has to give.
_COMMANDS = {
    0: "ping time",
    1: "del exists get hgetall hvals incr llen scan scard strlen zcard",
    2: "brpop hdel hget hmget lpush pexpireat rename sadd set srem wait zrank zrem zscore",
    3: "getrange hincrby hincrbyfloat hset zadd zrange zrangebyscore zrevrangebyscore",
}


def check_usable(database: Database) -> None:
    """Raise `UnusableError` for a cluster or a narrow ACL, `UnavailableError` for a replica."""
    needed = [
        word
        for arity, names in _COMMANDS.items()
        for name in names.split()
        for word in (name, arity)
    ]
    if forbidden := database.run("check", *needed):
        rules = " ".join(f"+{name.decode()}" for name in forbidden)
        raise UnusableError.because(f"Its ACL must also allow ~pdsc:* {rules}")


def refuse_unusable(settings: Settings) -> None:
    """For the start of a process. A Redis that is only out of reach may yet come."""
    with closing(Database(settings.required_redis_url())) as database:
        try:
            check_usable(database)
        except UnusableError as error:
            raise SetupError(str(error)) from error
        except UnavailableError:
            return


def shortcomings(database: Database) -> list[str]:
    """How the server's set-up puts jobs at risk, or slows them."""
    info = database.info()
    checks = {
        "Redis does not allow INFO: make sure yourself that it has maxmemory-policy noeviction "
        "and appendonly yes": bool(info),
        "Redis may evict jobs: set maxmemory-policy to noeviction": (
            info.get("maxmemory_policy", "noeviction") == "noeviction"
        ),
        "Redis will forget jobs in a crash: set appendonly to yes": info.get("aof_enabled", 1),
        f"Redis does not allow the channel {ENDED_CHANNEL}, so `Prefer: wait` has to poll: add "
        f"&{ENDED_CHANNEL} +publish +subscribe to its ACL": _may_publish(database),
    }
    return [warning for warning, passed in checks.items() if not passed]


def _may_publish(database: Database) -> bool:
    with database.connection() as client:
        try:
            client.publish(ENDED_CHANNEL, "")
        except redis.ResponseError:
            return False
    return True
