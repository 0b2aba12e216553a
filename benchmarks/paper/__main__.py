"""Runs the paper's studies, prints their tables, and renews docs/paper.md and its plots."""

import argparse
import re
from pathlib import Path
from statistics import fmean

from matplotlib.figure import Figure

from benchmarks.paper import studies

DOCS = Path(__file__).parents[2] / "docs"
VARIANCES = (1, 4, 9)
PENALTIES = (10, 20, 40, 100)
GENERATED = re.compile(r"(?<=<!-- tables -->\n).*(?=<!-- end of tables -->)", re.DOTALL)


def main() -> None:
    argparse.ArgumentParser(prog="python -m benchmarks.paper", description=__doc__).parse_args()
    plot(
        "paper-crashing.png",
        {
            case: {f"variance {v}": studies.savings_with_crashing(case, v) for v in VARIANCES}
            for case in (1, 2)
        },
    )
    plot(
        "paper-fixed-durations.png",
        {
            case: {f"penalty {p}": studies.savings_with_fixed_durations(case, p) for p in PENALTIES}
            for case in (1, 2)
        },
    )
    text = tables()
    page = DOCS / "paper.md"
    page.write_text(GENERATED.sub(text, page.read_text(encoding="utf-8")), encoding="utf-8")
    print(f"{text}\nWrote {page} and its plots.")


def plot(name: str, cases: dict[int, dict[str, studies.Curve]]) -> None:
    figure = Figure(figsize=(9, 3.6), layout="constrained")
    panels = figure.subplots(1, len(cases), sharey=True)
    for panel, (case, curves) in zip(panels, cases.items(), strict=True):
        for (label, curve), marker in zip(curves.items(), "os^D", strict=False):
            panel.plot(list(curve), list(curve.values()), marker=marker, markersize=3, label=label)
        panel.set(title=f"Branch {case}", xlabel="Due date, periods")
        panel.grid(alpha=0.3)
        panel.spines[["top", "right"]].set_visible(False)
    panels[0].set_ylabel("Saving over sequential planning, %")
    panels[-1].legend(frameon=False)
    figure.savefig(DOCS / "images" / name, dpi=120, metadata={"Software": None})


def tables() -> str:
    return "\n".join(
        table(number, dearer, cheaper, published)
        for number, dearer, cheaper, published in [
            (4, "common_schedule", "joint", studies.PUBLISHED_TABLE_4),
            (5, "sequential", "common_schedule", studies.PUBLISHED_TABLE_5),
        ]
    )


def table(number: int, dearer: str, cheaper: str, published: list[list[float]]) -> str:
    ours = studies.excess_percent(dearer, cheaper)
    pairs = [list(zip(*rows, strict=True)) for rows in zip(ours, published, strict=True)]
    grid = [
        ["Due dates; lead times →", *map(listed, studies.LEAD_TIMES)],
        ["---", *["---:"] * len(studies.LEAD_TIMES)],
        *(
            [listed(dues), *(f"{cell:z.1f} ({theirs:.1f})" for cell, theirs in row)]
            for dues, row in zip(studies.DUE_DATES, pairs, strict=True)
        ),
    ]
    cells = [pair for row in pairs for pair in row]
    errors = [abs(cell - theirs) for cell, theirs in cells]
    means = [fmean(side) for side in zip(*cells, strict=True)]
    return (
        f"### Table {number}: `{dearer}` over `{cheaper}`\n\n"
        + "".join(f"| {' | '.join(row)} |\n" for row in grid)
        + f"\nThe mean is {means[0]:.1f} ({means[1]:.1f}). A cell differs from the published one "
        f"by {fmean(errors):.1f} points on average, and by {max(errors):.1f} at most.\n"
    )


def listed(numbers: tuple[int, ...]) -> str:
    return ", ".join(map(str, numbers))


if __name__ == "__main__":
    main()
