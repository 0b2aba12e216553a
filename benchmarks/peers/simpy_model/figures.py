"""From the ledger's sums to a `simulation`."""

from collections import Counter
from functools import partial
from itertools import accumulate

from benchmarks.peers.simpy_model.ledger import Ledger
from benchmarks.peers.simpy_model.projects import Network
from benchmarks.peers.simpy_model.supply import PERIODS_A_YEAR, StockPoint


def report(
    instance: dict, ledger: Ledger, networks: list[Network], points: dict[str, StockPoint]
) -> dict:
    """The figures in the shape of a `simulation`, each with its error as `<name>_error`."""
    total = ledger.close()
    averages = partial(_averages, instance, networks, points)
    errors = ledger.errors(total, averages)
    rows: dict[tuple[str, str], dict] = {}
    for (section, row, name), value in averages(total).items():
        figure = {name: value, f"{name}_error": errors[section, row, name]}
        rows.setdefault((section, row), {}).update(figure)
    for network in networks:
        rows["project_types", network.kind["id"]] |= _finishes(total, network.kind["id"])
    cost = rows["cost", ""]
    year = PERIODS_A_YEAR[instance.get("time_unit", "day")]
    return {
        "projects": total["projects"] if networks else total["periods"],
        "cost": cost | {"annual_total": cost["total"] * year, "error": cost["total_error"]},
    } | {
        section: [{"id": row["id"]} | rows[section, row["id"]] for row in instance.get(section, [])]
        for section in ("project_types", "materials", "activities")
    }


def _averages(
    instance: dict, networks: list[Network], points: dict[str, StockPoint], sums: Counter
) -> dict[tuple[str, str, str], float]:
    def share(part, whole, if_none=0.0):
        return sums[part] / sums[whole] if sums[whole] else if_none

    figures = {}
    cost = dict.fromkeys(("holding", "direct", "indirect", "penalty"), 0.0)
    cost |= {kind: share(kind, "periods") for kind in ("ordering", "purchasing")}
    for name, point in points.items():
        stock = point.base_stock + share(("held", name), "periods")
        cost["holding"] += point.holding_cost * stock
        figures["materials", name, "mean_stock"] = stock
        figures["materials", name, "fill_rate"] = share(("filled", name), ("orders", name), 1.0)
        figures["materials", name, "delay_share"] = share(("began", name), "late")
    for network in networks:
        name, rate = network.kind["id"], network.kind["rate"]
        late, finish, delay, penalty = (
            share((what, name), ("projects", name))
            for what in ("late", "finish", "delay", "penalty")
        )
        figures["project_types", name, "on_time"] = 1 - late
        figures["project_types", name, "mean_finish"] = finish
        figures["project_types", name, "mean_delay"] = delay
        cost["direct"] += rate * sum(task.cost for task in network.order)
        cost["indirect"] += rate * network.kind.get("indirect_cost", 0) * finish
        cost["penalty"] += rate * penalty
    for activity in instance.get("activities", []):
        name = activity["id"]
        figures["activities", name, "criticality"] = share(("critical", name), "projects")
    cost["total"] = sum(cost.values())
    return figures | {("cost", "", kind): value for kind, value in cost.items()}


def _finishes(sums: Counter, kind: str) -> dict:
    counts = dict(sorted((key[2], n) for key, n in sums.items() if key[:2] == ("finished", kind)))
    reached = list(zip(counts, accumulate(counts.values()), strict=True))
    projects = sums["projects", kind]
    return {"finish_counts": counts} | {
        f"finish_p{percent}": next((at for at, n in reached if 100 * n >= percent * projects), None)
        for percent in (50, 80, 95)
    }
