"""From files of history, and perhaps those of an instance, to estimates."""

from collections.abc import Callable, Sequence

from api_schemas.estimates import Estimates
from api_schemas.faults import Fault, InvalidInputError
from api_schemas.instance import Instance
from api_schemas.validation.reading import read_instance
from services.history import applying
from services.history.columns import CONFIRMATIONS, DURATIONS, PURCHASES, TABLES
from services.history.durations import estimate_durations
from services.history.inputs import sort_files
from services.history.lead_times import LeadTimes
from services.history.pooling import ENOUGH_ROWS
from services.history.rates import estimate_rates
from services.history.records import Records
from services.importing.findings import ImportFindings
from services.importing.reading import import_files
from services.importing.timescale import Timescale


def estimate_from_files(
    files: Sequence[tuple[str, bytes]], *, should_stop: Callable[[], bool] | None = None
) -> Estimates:
    """Read `(name, content)` pairs. Those without history are imported as the instance.

    Raises InvalidInputError with every fault and its place, or ImportStoppedError.
    """
    findings = ImportFindings()
    inputs = sort_files(files, findings, should_stop or (lambda: False))
    imported = import_files(inputs.others, should_stop=should_stop) if inputs.others else None
    unit = inputs.settings.get("time unit")
    instance = imported.instance if imported else Instance(time_unit=unit or "day")
    if unit not in (None, instance.time_unit):
        detail = f"The instance counts in {instance.time_unit}s, not {unit}s. Leave the unit out."
        raise InvalidInputError([Fault(pointer="/time_unit", detail=detail)])
    timescale = Timescale.of(instance)
    tables = {table: [each for each in inputs.tables if each.table is table] for table in TABLES}
    lead_times = LeadTimes(tables[PURCHASES], timescale, findings)
    rates = estimate_rates(tables[CONFIRMATIONS], timescale, findings)
    durations = estimate_durations(tables[DURATIONS], timescale)
    for records in inputs.tables:
        _check_enough(records, findings)
    findings.raise_faults()
    applying.apply_lead_times(instance, lead_times, findings)
    applying.apply_rates(instance, rates, findings)
    applying.apply_durations(instance, durations, findings)
    warnings = imported.warnings if imported else []
    return Estimates(
        time_unit=instance.time_unit,
        lead_times=lead_times.of_items,
        suppliers=lead_times.of_suppliers,
        rates=rates,
        durations=durations,
        readings=[records.reading() for records in inputs.tables],
        warnings=warnings + [each for each in findings.notices({}) if each not in warnings],
        instance=imported and read_instance(instance.model_dump(exclude_defaults=True)).instance,
    )


def _check_enough(records: Records, findings: ImportFindings) -> None:
    reading = records.reading()
    if not reading.used:
        why = f"in most, {reading.left_out[0].reason}" if reading.left_out else "it has none"
        findings.refuse(records.origin, f"no row can be used: {why}")
    elif reading.used < ENOUGH_ROWS:
        detail = (
            f"fewer than {ENOUGH_ROWS} rows can be used, so the estimates are rough, "
            "and the deviations may be far too small."
        )
        findings.warn("few_rows", detail, records.origin)
