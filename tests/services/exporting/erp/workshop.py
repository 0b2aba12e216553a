"""A frame of steel and bolts, needed 12 days after a project is confirmed."""

import pdsc
from services.exporting.workbook import write_workbook
from tests.services.exporting.samples import sheets

MILLS = [{"id": "slow", "lead_time": 35}, {"id": "fast", "lead_time": 8, "extra_cost": 1}]


def workshop(frame=(), steel=(), bolt=(), **fields):
    """Frames and steel are dear, and come to order. Bolts are cheap and slow, so stocked."""
    inputs = [{"material": "STEEL", "quantity": 3}, {"material": "BOLT", "quantity": 120}]
    return pdsc.Instance(
        safety_factor=2,
        project_types=[{"id": "hall", "rate": 0.1, "deadline": 13}],
        materials=[
            {"id": "FRAME", "lead_time": 4, "holding_cost": 90, "inputs": inputs, **dict(frame)},
            {"id": "STEEL", "sources": MILLS, "holding_cost": 20, **dict(steel)},
            {"id": "BOLT", "lead_time": 20, "holding_cost": 0.001, **dict(bolt)},
            {"id": "SOLD", "lead_time": 5, "holding_cost": 1},
        ],
        activities=[{"id": "erect", "duration": 1, "materials": [{"material": "FRAME"}]}],
        options={"simulate": False, "baseline": False},
        **fields,
    )


def written(tables, instance, *arguments):
    """Each sheet's rows as dicts."""
    book = sheets(b"".join(write_workbook(tables(pdsc.solve(instance), instance, *arguments))))
    return {
        name: [dict(zip(head, row, strict=True)) for row in rows]
        for name, (head, *rows) in book.items()
    }


def notes(book):
    return [(row["material"], row["note"]) for row in book["Read me"] if row["material"]]
