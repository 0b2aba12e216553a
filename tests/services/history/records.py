"""Files of history, made up."""

from datetime import date, timedelta

FIRST = date(2025, 1, 6)


def table(header, rows, name="history.csv"):
    return name, "\n".join([header, *(",".join(map(str, row)) for row in rows)]).encode()


def purchases(*samples):
    """Each sample is an item, a supplier and the days that its orders took, a day apart."""
    lines = [(item, supplier, days) for item, supplier, sample in samples for days in sample]
    rows = [
        (item, supplier, FIRST + timedelta(n), FIRST + timedelta(n + days))
        for n, (item, supplier, days) in enumerate(lines)
    ]
    return table("Item,Supplier,Order date,Receipt date", rows, "purchases.csv")


def left_out(estimates):
    return {each.reason: each.rows for each in estimates.readings[0].left_out}


def codes(estimates):
    return [warning.code for warning in estimates.warnings]
