"""Turns the public data sets into the cases that the benchmark reads.

python -m benchmarks.convert DIR --willems "MSOM-06-038-R2 Data Set in Excel.xls" --psplib j30/*.sm
"""

import argparse
import json
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from graphlib import TopologicalSorter
from pathlib import Path
from statistics import NormalDist

import psplib
from python_calamine import CalamineError, CalamineWorkbook

from benchmarks.generators import Document, feeding_a_project

Case = tuple[str, str, Document]  # its folder, its name, the instance

HOLDING_RATE = 0.35  # not in the data; it gives the totals of Humair and Willems (2011)
# For each chain that feeds a generated project, the number of activities; then that of types.
ACTIVITIES = {4: 30, 9: 30, 10: 30, 12: 60, 13: 60, 15: 60, 17: 120, 19: 120, 21: 120, 23: 120}
ACTIVITIES |= {25: 300, 30: 300, 33: 300, 35: 500, 37: 1000}
TYPES = {4: 3, 9: 3, 12: 5, 15: 5, 19: 10, 21: 10}


def willems_cases(workbook: Path) -> Iterator[Case]:
    """Each chain of Willems's workbook, whose sheet NN_SD has its stages and NN_LL its arcs."""
    book = CalamineWorkbook.from_path(workbook)

    def rows(sheet: str) -> list[Document]:
        headers, *lines = book.get_sheet_by_name(sheet).to_python()
        return [dict(zip(headers, cells, strict=True)) for cells in lines if any(cells)]

    numbers = [name[:2] for name in book.sheet_names if re.fullmatch(r"\d\d_SD", name)]
    if not numbers:
        raise ValueError("it has no sheet with a name like 01_SD")
    for number in numbers:
        name, chain = f"chain-{number}", willems_chain(rows(f"{number}_SD"), rows(f"{number}_LL"))
        yield "willems", name, chain
        seed = int(number)
        if size := ACTIVITIES.get(seed):
            name += f"-activities-{size}"
            yield "composed", name, feeding_a_project(chain, activities=size, seed=seed)
        if types := TYPES.get(seed):
            several = feeding_a_project(chain, activities=size, types=types, seed=seed)
            yield "composed-types", f"{name}-types-{types}", several


def willems_chain(stages: list[Document], arcs: list[Document]) -> Document:
    """A stage's value is its own cost and that of its inputs.

    Only the stages that face demand have a service level. Another's safety factor is the one that
    pools their bounds, as in Graves and Willems (2000).
    """
    by_name = {stage["Stage Name"]: stage for stage in stages}
    inputs: dict[str, list[str]] = {name: [] for name in by_name}
    for arc in arcs:
        inputs[arc["destinationStage"]].append(arc["sourceStage"])
    order = list(TopologicalSorter(inputs).static_order())
    materials = {name: {"id": name, "lead_time": row["stageTime"]} for name, row in by_name.items()}
    for name in order:
        stage, material = by_name[name], materials[name]
        parts = sum(materials[part]["unit_cost"] for part in inputs[name])
        material["unit_cost"] = stage["stageCost"] + parts
        material["inputs"] = [{"material": part} for part in inputs[name]]
        if deviation := stage.get("stdDev stageTime"):
            material["lead_time_std"] = deviation
        if stage["avgDemand"] != "":
            material["external_demand"] = {"mean": stage["avgDemand"], "std": stage["stdDevDemand"]}
            material["max_service_time"] = stage["maxServiceTime"]
    units: dict[str, Counter[str]] = defaultdict(Counter)  # of a stage, in each one that is sold
    for name in reversed(order):
        if "external_demand" in materials[name]:
            units[name][name] += 1
        for part in inputs[name]:
            units[part] += units[name]
        spreads = {sold: n * by_name[sold]["stdDevDemand"] for sold, n in units[name].items()}
        levels = {sold: NormalDist().inv_cdf(by_name[sold]["serviceLevel"]) for sold in spreads}
        if pooled := math.hypot(*spreads.values()):
            bound = math.hypot(*(levels[sold] * spread for sold, spread in spreads.items()))
            materials[name]["safety_factor"] = bound / pooled
        elif levels:
            materials[name]["safety_factor"] = max(levels.values())
    return {"annual_holding_rate": HOLDING_RATE, "materials": list(materials.values())}


def psplib_cases(file: Path) -> Iterator[Case]:
    """A single-mode project, as an instance whose cost is its makespan."""
    project = psplib.parse(file, instance_format="psplib")
    if any(job.num_modes > 1 for job in project.activities):
        raise ValueError("it has several modes; give the single-mode files, *.sm")
    activities = [
        {
            "id": str(number),
            "duration": job.modes[0].duration,
            "predecessors": [],
            "resources": [
                {"resource": f"R{resource}", "amount": amount}
                for resource, amount in enumerate(job.modes[0].demands, start=1)
                if amount
            ],
        }
        for number, job in enumerate(project.activities, start=1)
    ]
    for job, activity in zip(project.activities, activities, strict=True):
        for successor in job.successors:
            activities[successor]["predecessors"].append({"activity": activity["id"]})
    instance = {
        "project_types": [{"id": "project", "rate": 1, "indirect_cost": 1}],
        "resources": [
            {"id": f"R{number}", "capacity": resource.capacity}
            for number, resource in enumerate(project.resources, start=1)
        ],
        "activities": activities,
    }
    yield "psplib-120" if file.stem.startswith("j120") else "psplib", file.stem, instance


def main(arguments: list[str] | None = None) -> None:
    """Writes DIR/cases/FOLDER/NAME.json for each case in the files given."""
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks.convert",
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("data", type=Path, metavar="DIR", help="the benchmark's --data")
    files = {"type": Path, "default": [], "metavar": "FILE"}
    parser.add_argument("--willems", nargs=1, help="the workbook of all 38 chains", **files)
    parser.add_argument("--psplib", nargs="+", help="single-mode projects, *.sm", **files)
    options = parser.parse_args(arguments)
    if not (options.willems or options.psplib):
        parser.error("give --willems, --psplib or both")
    written: Counter[Path] = Counter()
    for read, paths in [(willems_cases, options.willems), (psplib_cases, options.psplib)]:
        for path in paths:
            try:
                cases = list(read(path))
            except KeyError as error:
                parser.error(f"{path} lacks the column or stage {error}")
            except (CalamineError, OSError, ValueError) as error:
                parser.error(f"cannot read {path}: {error}")
            for folder, name, instance in cases:
                target = options.data / "cases" / folder / f"{name}.json"
                target.parent.mkdir(parents=True, exist_ok=True)
                target.write_text(json.dumps(instance | {"name": name}))
                written[target.parent] += 1
    for folder, count in written.items():
        print(f"{count} in {folder}")


if __name__ == "__main__":
    main()
