"""Tasks as MPXJ reports them, for tests that need no Java."""

from datetime import datetime


def at(day, hour=8):
    """In January 2024, which begins on a Monday."""
    return datetime.fromisoformat(f"2024-01-{day:02}T{hour:02}:00")


def task(key, days=1, *relations, **fields):
    usual = {"key": key, "id": str(key), "row": key, "name": f"Task {key}", "calendar": 1}
    return usual | {"duration": {"minutes": days * 480}, "relations": relations} | fields


def after(key, kind="FS", **lag):
    return {"predecessor": key, "type": kind, "lag": lag, "calendar": 1}


def dated(key, first_day, last_day, days, *relations, **fields):
    return task(key, days, *relations, start=at(first_day), finish=at(last_day, 17), **fields)


def limit(kind, moment):
    return {"constraints": [{"type": kind, "date": moment}]}


def uses(*amounts):
    """Pairs of a resource's key and an amount."""
    return {"assignments": [{"resource": key, "amount": amount} for key, amount in amounts]}
