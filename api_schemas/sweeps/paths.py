"""From a path such as `materials/*/lead_time` to the places in an instance that it names."""

from collections.abc import Collection, Iterator
from functools import cache
from itertools import chain, islice
from typing import Literal, NamedTuple, get_args, get_origin

from pydantic import BaseModel

from api_schemas import instance as model
from api_schemas.validation.findings import Findings

Location = tuple[str | int, ...]
Kind = Literal["time", "number", "flag", "choice"]

MAX_PLACES = 2_000_000
_MOST_LISTED = 20
_KINDS: dict[object, Kind] = {int: "time", float: "number", bool: "flag"}
# Parts without an `id` go by what they refer to; the rest, by position.
_KEYS = ("id", "material", "activity", "resource")
_NO_DEMAND = model.ExternalDemand(mean=0, std=0)


class PathError(ValueError):
    """A path cannot be used; the message says why."""


class LocatedPart(NamedTuple):
    """One part of the instance, and where it is."""

    location: Location
    part: BaseModel


class Target(NamedTuple):
    """One field in any number of parts; `table` is the path's first step."""

    table: str
    field: str
    kind: Kind
    places: list[LocatedPart]


class PathFinder:
    """Resolves the paths of one sweep, with a cap on the work that all of them take together."""

    def __init__(self, instance: model.Instance) -> None:
        self._instance = instance
        self._lists: dict[Location, dict[str, list[LocatedPart]]] = {}
        self._visited = 0
        self._speller = Findings()

    def find(self, path: str) -> Target:
        """The field and the places that a path names, or `PathError`."""
        steps = path.strip().removeprefix("/").split("/")
        shape: type[BaseModel] = model.Instance
        places = [LocatedPart((), self._instance)]
        at = 0
        while True:
            name = steps[at]
            leaves, branches = _fields(shape)
            if name in leaves:
                if at + 1 < len(steps):
                    raise PathError(f"`{name}` has no parts. Use `{'/'.join(steps[: at + 1])}`.")
                return Target(steps[0], name, leaves[name], places)
            if name not in branches:
                problem = "cannot be swept" if name in shape.model_fields else "is not a field here"
                raise PathError(f"`{name}` {problem}. {self._hint(steps, at, leaves | branches)}")
            shape, is_list = branches[name]
            at += 2 if is_list else 1
            if at >= len(steps):
                part, field = "/".join([*steps, "*"][:at]), next(iter(_fields(shape)[0]))
                raise PathError(f"It must end in a field, as `{part}/{field}` does.")
            if is_list:
                places = self._members(places, steps, at - 1)
            else:
                places = _single_parts(places, name, create="*" not in steps)
            if not places:
                raise PathError(f"It matches nothing: nothing there has `{name}`.")

    def _members(self, owners: list[LocatedPart], steps: list[str], at: int) -> list[LocatedPart]:
        name, key = steps[at - 1], steps[at].replace("~1", "/").replace("~0", "~")
        self._spend(len(owners))
        lists = [self._by_key(owner, name) for owner in owners]
        if key == "*":
            found = [place for keyed in lists for places in keyed.values() for place in places]
        else:
            found = [place for keyed in lists for place in keyed.get(key, ())]
            if not found and any(lists):
                if len(lists) > 1:
                    self._spend(sum(map(len, lists)))
                hint = self._hint(
                    steps, at, lists[0] if len(lists) == 1 else dict.fromkeys(chain(*lists))
                )
                raise PathError(f"There is no `{key}` among these {name}. {hint}")
        self._spend(len(found))
        return found

    def _by_key(self, owner: LocatedPart, name: str) -> dict[str, list[LocatedPart]]:
        location = (*owner.location, name)
        if location not in self._lists:
            keyed = self._lists[location] = {}
            for position, part in enumerate(getattr(owner.part, name) or ()):
                key = next((part.__dict__[key] for key in _KEYS if key in part.__dict__), position)
                keyed.setdefault(str(key), []).append(LocatedPart((*location, position), part))
        return self._lists[location]

    def _spend(self, places: int) -> None:
        self._visited += places
        if self._visited > MAX_PLACES:
            raise PathError(f"The paths visit more than {MAX_PLACES:,} places. Use fewer `*`.")

    def _hint(self, steps: list[str], at: int, known: Collection[str]) -> str:
        if nearest := self._speller.nearest(steps[at], known, likeness=0.4):
            step = nearest.replace("~", "~0").replace("/", "~1")
            return f"Did you mean `{'/'.join([*steps[:at], step, *steps[at + 1 :]])}`?"
        some = ", ".join(f"`{name}`" for name in islice(known, _MOST_LISTED))
        return f"Choose from {some}{' and others' if len(known) > _MOST_LISTED else ''}."


def _single_parts(owners: list[LocatedPart], name: str, *, create: bool) -> list[LocatedPart]:
    """A material named outright may gain external demand; `*` finds only those that have it."""
    return [
        LocatedPart((*location, name), getattr(part, name) or _NO_DEMAND)
        for location, part in owners
        if create or getattr(part, name) is not None
    ]


@cache
def _fields(
    shape: type[BaseModel],
) -> tuple[dict[str, Kind], dict[str, tuple[type[BaseModel], bool]]]:
    """A model's fields that can be swept, and those that lead to other models (or to lists)."""
    leaves: dict[str, Kind] = {}
    branches = {}
    for name, field in shape.model_fields.items():
        layers = list(_layers(field.annotation))
        origins = [get_origin(layer) for layer in layers]
        core = layers[-1]
        if isinstance(core, type) and issubclass(core, BaseModel):
            branches[name] = (core, list in origins)
        elif Literal in origins:
            leaves[name] = "choice"
        elif core in _KINDS:
            leaves[name] = _KINDS[core]
    return leaves, branches


def _layers(annotation: object) -> Iterator[object]:
    """`list[Mode] | None`, then `list[Mode]`, then `Mode`."""
    yield annotation
    if arguments := get_args(annotation):
        yield from _layers(arguments[0])
