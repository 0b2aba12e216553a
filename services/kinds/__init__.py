"""The kinds of job. The API, the worker, the exports, the command line and the page follow these.

A kind imports the solver only inside its `run`, so that the API never loads it.
"""

from typing import Any

from services.kinds.estimates import ESTIMATE
from services.kinds.imports import IMPORT
from services.kinds.kind import Kind
from services.kinds.simulations import SIMULATION
from services.kinds.solves import SOLVE
from services.kinds.sweeps import SWEEP

AnyKind = Kind[Any, Any]

KINDS: dict[str, AnyKind] = {
    kind.name: kind for kind in (SOLVE, SWEEP, SIMULATION, IMPORT, ESTIMATE)
}
FORMATS = tuple(dict.fromkeys(name for kind in KINDS.values() for name in kind.formats))


class UnknownKindError(LookupError):
    """A job is of a kind that this version of pdsc does not have."""


def kind_named(name: str) -> AnyKind:
    """The kind of a job, or `UnknownKindError`."""
    if name not in KINDS:
        raise UnknownKindError(
            f"This version of pdsc has no job of the kind `{name}`. Upgrade it, then submit again."
        )
    return KINDS[name]
