"""From what users send to a checked instance."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError

from api_schemas.collector import collector_paused
from api_schemas.faults import Fault, InvalidInputError, Notice
from api_schemas.instance import Instance, Options
from api_schemas.validation.counts import MOST_ROWS, check_counts
from api_schemas.validation.extent import check_extent
from api_schemas.validation.findings import Findings, show
from api_schemas.validation.json_text import parse_json
from api_schemas.validation.lenient import read_leniently
from api_schemas.validation.references import resolve_references
from api_schemas.validation.rules import check_rules
from api_schemas.validation.settling import settle
from api_schemas.validation.warnings import warn_of_likely_mistakes

__all__ = ["CheckedInstance", "parse_json", "read_instance"]


@dataclass(frozen=True, slots=True)
class CheckedInstance:
    """An instance that passed every check. The solver takes nothing else.

    Its ids resolve, its networks are acyclic, its tiers are sorted, a type with a penalty has a
    `due`, and its resource amounts are whole thousandths.
    """

    instance: Instance
    warnings: list[Notice]
    horizon: int = 0
    node_periods: int = 0


@collector_paused()
def read_instance(document: object) -> CheckedInstance:
    """Check parsed JSON or an `Instance`, or raise InvalidInputError with every fault."""
    if isinstance(document, Instance):
        # Its fields may have been assigned since it was built, and it is not ours to change.
        options = document.options
        is_default = isinstance(options, Options) and "method" not in options.model_fields_set
        left_out = {"options": {"method"}} if is_default else None
        document = document.model_dump(exclude=left_out, warnings=False)
    if not isinstance(document, Mapping):
        detail = f"An instance is a JSON object in curly brackets, not {show(document)}."
        raise InvalidInputError([Fault(pointer="", detail=detail)])
    findings = Findings()
    instance = _read_fields(dict(document), findings)
    check_rules(instance, findings)
    references = resolve_references(instance, findings)
    findings.refuse_if_faulty()
    extent = check_extent(instance, references, findings)
    settle(instance, findings)
    warn_of_likely_mistakes(instance, references, extent, findings)
    return CheckedInstance(instance, findings.warnings, extent.horizon, extent.node_periods)


def _read_fields(document: dict[Any, Any], findings: Findings) -> Instance:
    check_counts(document, findings)
    try:
        return Instance.model_validate(document, strict=True)
    except ValidationError:
        pass  # Not the clean form. Left here so that its errors are freed before the second try.
    instance = read_leniently(Instance, document, findings)
    if any(fault.pointer[1:] in MOST_ROWS for fault in findings.faults):
        findings.refuse_if_faulty()  # with a whole list unread, every id in it would be unknown
    return instance
