"""The tables of materials and of what goes into them."""

from dataclasses import replace

from services.importing.tables.columns import Column, Kind, TableSchema
from services.importing.tables.settings_table import METADATA

_ITEM_CODES = (
    "sku, material id, material number, material code, item id, item number, item code, "
    "part id, part number, pn, article number, product id, product code, stock code"
)
_ITEM_WORDS = "item, material, part, component, article, product"
ITEM_HEADERS = f"{_ITEM_CODES} | {_ITEM_WORDS}, material name, item name"
ACTIVITY_CODES = "activity id, activity code, activity number, task id, task code, task number"
ACTIVITY_HEADERS = f"{ACTIVITY_CODES} | task, activity name, task name, used in activity"

_PARENT = Column(
    "parent",
    Kind.REFERENCE,
    "The material that is made.",
    "parent id, parent item, parent sku, parent part, parent material, parent part number, "
    "assembly, used in, output, to | " + f"{_ITEM_CODES}, {_ITEM_WORDS}".replace("component, ", ""),
    refers_to="materials",
)
QUANTITY = Column(
    "quantity",
    Kind.NUMBER,
    "Units for each one made, or for each project. Default 1.",
    "qty, qty per, quantity per, qty per assembly, qty required, quantity required | usage, units",
)
_TRANSIT_TIME = Column(
    "transit_time", Kind.SUPPLY_TIME, "From the input to the parent.", "transit, shipping time"
)

# A bill of materials is often one sheet that also says where each item is used.
USE_COLUMNS = (
    replace(_PARENT, synonyms=_PARENT.synonyms.partition(", to |")[0], in_template=False),
    Column("activity", Kind.REFERENCE, "", ACTIVITY_HEADERS, "activities", in_template=False),
    replace(QUANTITY, synonyms=QUANTITY.synonyms.partition("|")[0], in_template=False),
    replace(_TRANSIT_TIME, in_template=False),
    Column("level", Kind.TEXT, "", "bom level, lvl", in_template=False),
)

MATERIALS = TableSchema(
    "Materials",
    "One row for each bought or made item.",
    "items, parts, skus, item master, bom, bill of materials, stock, products",
    "materials",
    (
        Column("id", Kind.TEXT, "Required, and unique.", f"{_ITEM_CODES} | {_ITEM_WORDS}, code"),
        Column(
            "name",
            Kind.TEXT,
            "Other tables may use it in place of the ID.",
            "description, material name, item name, part name, item description, "
            f"material description, part description | {_ITEM_WORDS}",
        ),
        Column(
            "lead_time",
            Kind.SUPPLY_TIME,
            "Required. Time to buy or make it once its inputs are there, such as 10 or 3 wks.",
            "lt, lead, supplier lead time, purchase lead time, planned delivery time, "
            "processing time | delivery time",
        ),
        Column(
            "holding_cost",
            Kind.PER_PERIOD,
            "Per unit and period. Give this or the unit cost.",
            "carrying cost, unit holding cost, storage cost",
        ),
        Column(
            "unit_cost",
            Kind.NUMBER,
            "Full value of a unit. Needs the annual holding rate in Settings.",
            "unit price, standard cost, std cost, cost per unit, unit value | price, cost, value",
        ),
        Column("inbound_service_time", Kind.SUPPLY_TIME, "What an outside supplier quotes."),
        Column("min_service_time", Kind.SUPPLY_TIME, "Least time it may be promised in."),
        Column("max_service_time", Kind.SUPPLY_TIME, "Most time it may be promised in."),
        Column(
            "lead_time_std",
            Kind.SUPPLY_TIME,
            "Standard deviation of the lead time.",
            "lt std, lead time standard deviation",
        ),
        Column("stockable", Kind.FLAG, "No, if it is only made to order.", "stocked, can stock"),
        Column(
            "external_demand/mean",
            Kind.PER_PERIOD,
            "Demand from outside the projects, such as spares, per period.",
            "external demand, spares demand",
        ),
        Column("external_demand/std", Kind.SPREAD, "Its standard deviation."),
        Column("demand_std", Kind.SPREAD, "Replaces the deviation pooled from all demand."),
        Column("service_level", Kind.SHARE, "Replaces the one in Settings."),
        Column("safety_factor", Kind.NUMBER, "Replaces the one in Settings."),
        Column("order_cost", Kind.NUMBER, "Cost of placing an order.", "ordering cost, setup cost"),
        Column("min_order_quantity", Kind.NUMBER, "Smallest lot.", "moq, min order, min lot size"),
        Column("review_period", Kind.WORK_TIME, "Fixed time between orders.", "order interval"),
        METADATA,
        Column("inputs", Kind.AMOUNT_LIST, "", "| made from", "materials", in_template=False),
        *USE_COLUMNS,
    ),
    telling=("lead_time", "holding_cost", "unit_cost"),
)

INPUTS = TableSchema(
    "Inputs",
    "The bill of materials: one row for each material that goes into another.",
    "bom, bill of materials, components, structure",
    "inputs",
    (
        _PARENT,
        Column(
            "component",
            Kind.REFERENCE,
            "What goes into it.",
            "input, input id, input material, component id, component item, "
            "component part number, child, child id, child item, child part, from "
            f"| {_ITEM_CODES}, {_ITEM_WORDS}",
            refers_to="materials",
            stored_as="material",
        ),
        QUANTITY,
        _TRANSIT_TIME,
    ),
    required=("parent", "component"),
    telling=("parent",),
)

SUPPLY_TABLES = (MATERIALS, INPUTS)
