"""Each item's and each supplier's lead time, from purchase lines."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from functools import partial
from statistics import median
from typing import NamedTuple

from api_schemas.estimates import LeadTimeEstimate, Lender
from services.history import pooling
from services.history.columns import may_be_a_promise
from services.history.records import HistoryRow, Records, UnusableRowError
from services.importing.findings import ImportFindings
from services.importing.origins import quote
from services.importing.timescale import Timescale

# From a supplier that usually takes longer than this, nothing really comes on the same day.
_QUICK_DAYS = 7


class _Line(NamedTuple):
    ordered: date
    days: int
    item: str
    supplier: str | None
    row: int


class LeadTimes:
    """Estimates in periods. A few lines lean on their supplier's, and those on the file's."""

    def __init__(
        self, tables: Iterable[Records], timescale: Timescale, findings: ImportFindings
    ) -> None:
        self._per_day = float(timescale.periods_in("calendar day"))
        self._days: dict[str | None, dict[str, list[float]]] = defaultdict(
            lambda: defaultdict(list)
        )
        self.last_supplier: dict[str, str | None] = {}
        """By item: who it was last ordered from."""
        lines = (line for records in tables for line in _lines(records, findings))
        for line in sorted(lines, key=lambda line: line.ordered):
            self._days[line.supplier][line.item].append(line.days)
            self.last_supplier[line.item] = line.supplier
        self.of_items: list[LeadTimeEstimate] = []
        self.of_suppliers: list[LeadTimeEstimate] = []
        self.variation: dict[str | None, float] = {}
        """An item's usual deviation as a share of its lead time: by supplier, and under None."""
        if self._days:
            self._estimate()

    def _estimate(self) -> None:
        totals = {
            supplier: [days for sample in items.values() for days in sample]
            for supplier, items in self._days.items()
        }
        all_suppliers = pooling.group_of(totals.values())
        all_items = pooling.group_of([s for items in self._days.values() for s in items.values()])
        for supplier, items in self._days.items():
            overall = pooling.moments(totals[supplier], all_suppliers)
            spread = pooling.relative_variance(items.values(), pooling.ENOUGH_ROWS - 1)
            group = pooling.Group(
                overall.mean,
                all_items.relative_variance if spread is None else spread,
                all_items.weight,
            )
            self.variation[supplier] = group.relative_variance**0.5
            rows = len(totals[supplier])
            lender: Lender = "supplier" if supplier and rows >= pooling.ENOUGH_ROWS else "file"
            if supplier:
                self.of_suppliers.append(self._row(None, supplier, rows, overall, "file"))
            self.of_items += (
                self._row(item, supplier, len(sample), pooling.moments(sample, group), lender)
                for item, sample in items.items()
            )
        self.variation[None] = all_items.relative_variance**0.5
        for estimates in self.of_items, self.of_suppliers:
            estimates.sort(key=lambda each: (-each.rows, each.item or "", each.supplier or ""))

    def _row(
        self,
        item: str | None,
        supplier: str | None,
        rows: int,
        days: pooling.Moments,
        lender: Lender,
    ) -> LeadTimeEstimate:
        mean, std, error = (pooling.rounded(figure * self._per_day) for figure in days)
        return LeadTimeEstimate(
            item=item,
            supplier=supplier,
            lead_time=mean,
            lead_time_std=std,
            lead_time_error=error,
            rows=rows,
            borrowed_from=lender if rows < pooling.ENOUGH_ROWS else None,
        )


def _lines(records: Records, findings: ImportFindings) -> list[_Line]:
    if may_be_a_promise(header := records.headers["received"]):
        detail = (
            f"{quote(header)} is taken as the day of receipt. If it is only the promised day, "
            "the deviations are too small: export the real one."
        )
        findings.warn("receipt_assumed", detail, records.origin)
    lines = list(records.parsed(partial(_line, records)))
    days = defaultdict(list)
    for line in lines:
        days[line.supplier].append(line.days)
    slow = {supplier for supplier, sample in days.items() if median(sample) > _QUICK_DAYS}
    kept = []
    for line in lines:
        if line.days or line.supplier not in slow:
            kept.append(line)
        else:
            reason = "received on the day of its order from a slow supplier, so entered afterwards"
            records.leave_out(line.row, reason)
    if same_day := [records.origin.at_row(line.row) for line in kept if not line.days]:
        detail = (
            "received on the day of the order, and counted so. If such orders were entered "
            "afterwards, their suppliers' lead times are too short: remove them."
        )
        findings.warn("same_day_receipts", detail, *same_day)
    return kept


def _line(records: Records, row: HistoryRow) -> _Line:
    ordered, received = records.day(row, "ordered"), records.day(row, "received")
    if received < ordered:
        raise UnusableRowError("received before it was ordered")
    item = records.name(row, "item")
    supplier = records.name(row, "supplier") if row.cells.get("supplier") else None
    return _Line(ordered, (received - ordered).days, item, supplier, row.number)
