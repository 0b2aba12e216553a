"""A plan's workbook: its results, and its instance to be edited and imported again."""

from api_schemas.faults import InvalidInputError, Notice
from api_schemas.instance import Instance
from api_schemas.plan.plan import Plan
from services.exporting.plan_tables import plan_tables
from services.exporting.workbook import write_workbook
from services.importing.tables.writing import table_rows
from services.importing.template import add_template_sheets, check_cells


def write_plan_workbook(plan: Plan, instance: Instance) -> bytes:
    """If the instance does not fit in cells, the results still come, with a warning."""
    rows = table_rows(instance)
    try:
        check_cells(rows)
    except InvalidInputError as error:
        detail = f"This workbook cannot be imported again. {error.errors[0].detail}"
        warnings = [*plan.warnings, Notice(code="instance_left_out", detail=detail, pointers=[])]
        warned = plan.model_copy(update={"warnings": warnings})
        return b"".join(write_workbook(plan_tables(warned, instance)))
    tables = plan_tables(plan, instance)
    return b"".join(write_workbook(tables, lambda book: add_template_sheets(book, rows)))
