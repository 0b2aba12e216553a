"""The tables of materials and of what goes into them."""

from dataclasses import replace

from services.importing.tables.columns import STATUS_COLUMNS, Column, Holds, TableSchema, aside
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
    Holds.REFERENCE,
    "The material that is made.",
    "parent id, parent item, parent sku, parent part, parent material, parent part number, "
    "parent code, parent item code, parent item number, parent product, assembly, assembly id, "
    "assembly number, assembly code, finished good, finished product, finished item, "
    "parent name, used in, output, to | "
    + f"{_ITEM_CODES}, {_ITEM_WORDS}".replace("component, ", ""),
    refers_to="materials",
)
QUANTITY = Column(
    "quantity",
    Holds.NUMBER,
    "Units for each one made, or for each project. Default 1.",
    "qty per, qty per assembly, qty per parent, qty required, required qty, component qty, "
    "comp qty, line qty | usage, units",
)
_TRANSIT_TIME = Column(
    "transit_time", Holds.SUPPLY_TIME, "From the input to the parent.", "transit, shipping time"
)

MEASURE = aside(
    "quantity_unit",
    Holds.TEXT,
    "component unit, component uom, qty uom, line uom, bom uom "
    "| unit, uom, um, unit of measure, unit of measure code",
)
SCRAP = aside(
    "scrap", Holds.SHARE, "scrap rate, scrap factor, component scrap, waste, wastage, waste factor"
)
_LINE_COLUMNS = (
    MEASURE,
    SCRAP,
    aside("yield", Holds.SHARE, "component yield"),
    aside(
        "base_quantity",
        Holds.NUMBER,
        "bom base qty, parent qty, output qty, qty produced, batch qty, header qty, per series",
    ),
)
_LEAD_TIME = Column(
    "lead_time",
    Holds.SUPPLY_TIME,
    "Time to buy or make it once its inputs are there, such as 10 or 3 wks. "
    "Required, unless it has Sources.",
    "lt, lead, supplier lead time, vendor lead time, purchase lead time, delivery lead time, "
    "planned delivery time, planned deliv time, processing time | delivery time "
    "| purchasing lead time, procurement lead time, replenishment lead time",
)
_LEAD_TIME_STD = Column(
    "lead_time_std",
    Holds.SUPPLY_TIME,
    "Standard deviation of the lead time.",
    "lt std, lead time standard deviation",
)
_ORDER_COST = Column(
    "order_cost", Holds.NUMBER, "Cost of placing an order.", "ordering cost, setup cost"
)
_MIN_ORDER = Column(
    "min_order_quantity", Holds.NUMBER, "Smallest lot.", "moq, min order, min lot size"
)
_PRICE_UNIT = aside(
    "price_unit", Holds.TEXT, "per, price qty, price basis, price base qty, pricing unit, price uom"
)
_SUPPLIER_HEADERS = (
    "supplier id, supplier code, supplier number, vendor id, vendor code, vendor number "
    "| supplier, vendor, supplier name, vendor name"
)
_PRICE = aside("price", Holds.NUMBER, "supplier price, vendor price, purchase price, net price")
_PURCHASE_UNIT = aside("purchase_unit", Holds.TEXT, "purchase uom, order unit, purchasing unit")
_OFFER_COLUMNS = (
    aside("priority", Holds.TEXT, "supplier rank, vendor rank"),
    aside("currency", Holds.TEXT, "currency code"),
)
_VALIDITY = (
    aside("valid_from", Holds.TEXT, "effective from, effective date, start date, starting date"),
    aside("valid_to", Holds.TEXT, "valid until, valid upto, effective to, end date, expiry date"),
)

# A bill of materials is often one sheet that also says where each item is used.
USE_COLUMNS = (
    replace(_PARENT, synonyms=_PARENT.synonyms.partition(", to |")[0], in_template=False),
    Column("activity", Holds.REFERENCE, "", ACTIVITY_HEADERS, "activities", in_template=False),
    replace(QUANTITY, synonyms=QUANTITY.synonyms.partition("|")[0], in_template=False),
    replace(_TRANSIT_TIME, in_template=False),
    aside("level", Holds.TEXT, "bom level, lvl, explosion level, indent level, outline level"),
    aside("total_quantity", Holds.NUMBER, "extended qty, ext qty, cumulative qty, exploded qty"),
    *_LINE_COLUMNS,
)

_MATERIAL_IDS = f"{_ITEM_CODES} | {_ITEM_WORDS}, code | component number, component code"

MATERIALS = TableSchema(
    "Materials",
    "One row for each bought or made item.",
    "items, parts, skus, item master, bom, bill of materials, stock, products",
    "materials",
    (
        Column("id", Holds.TEXT, "Required, and unique.", _MATERIAL_IDS),
        Column(
            "name",
            Holds.TEXT,
            "Other tables may use it in place of the ID.",
            "description, material name, item name, part name, item description, "
            f"material description, part description | {_ITEM_WORDS}",
        ),
        _LEAD_TIME,
        Column(
            "holding_cost",
            Holds.PER_PERIOD,
            "Per unit and period. Give this or the unit cost.",
            "carrying cost, unit holding cost, storage cost",
        ),
        Column(
            "unit_cost",
            Holds.NUMBER,
            "Full value of a unit. Needs the annual holding rate in Settings.",
            "unit price, standard cost, std cost, cost per unit, unit value | price, cost, value "
            "| standard price | moving average price, moving price, average cost "
            "| purchase price, net price",
        ),
        Column("inbound_service_time", Holds.SUPPLY_TIME, "What an outside supplier quotes."),
        Column("min_service_time", Holds.SUPPLY_TIME, "Least time it may be promised in."),
        Column("max_service_time", Holds.SUPPLY_TIME, "Most time it may be promised in."),
        _LEAD_TIME_STD,
        Column("stockable", Holds.FLAG, "No, if it is only made to order.", "stocked, can stock"),
        Column(
            "external_demand/mean",
            Holds.PER_PERIOD,
            "Demand from outside the projects, such as spares, per period.",
            "external demand, spares demand",
        ),
        Column("external_demand/std", Holds.SPREAD, "Its standard deviation."),
        Column("demand_std", Holds.SPREAD, "Replaces the deviation pooled from all demand."),
        Column("service_level", Holds.SHARE, "Replaces the one in Settings."),
        Column("safety_factor", Holds.NUMBER, "Replaces the one in Settings."),
        _ORDER_COST,
        _MIN_ORDER,
        Column("review_period", Holds.WORK_TIME, "Fixed time between orders.", "order interval"),
        Column(
            "stock_multiple",
            Holds.NUMBER,
            "The method reliable keeps its base stock a multiple of this.",
        ),
        Column(
            "current_base_stock",
            Holds.NUMBER,
            "The order-up-to level in force today, to compare the plan with.",
            "order up to level, current order up to level",
        ),
        METADATA,
        Column("inputs", Holds.AMOUNT_LIST, "", "| made from", "materials", in_template=False),
        aside(
            "stock_unit",
            Holds.TEXT,
            "stock uom, base unit, base uom, base unit of measure, inventory unit, bun "
            "| unit, uom, um, unit of measure",
        ),
        *USE_COLUMNS,
        _PRICE_UNIT,
        aside("supplier", Holds.TEXT, _SUPPLIER_HEADERS),
        replace(_PRICE, field="supplier_price"),
        _PURCHASE_UNIT,
        *_OFFER_COLUMNS,
        aside(
            "procurement",
            Holds.TEXT,
            "make or buy, make buy, procurement type, special procurement, supply type "
            "| item type, type",
        ),
        aside("phantom", Holds.FLAG, "is phantom, phantom item"),
        aside("reorder_point", Holds.NUMBER, "reorder level, rop, min stock, min stock level"),
        aside("reorder_quantity", Holds.NUMBER),
        aside("max_stock", Holds.NUMBER, "max stock level, max inventory"),
        aside("location", Holds.TEXT, "warehouse"),
        *STATUS_COLUMNS,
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
            Holds.REFERENCE,
            "What goes into it.",
            "input, input id, input material, component id, component item, "
            "raw material, component name, "
            "component number, component code, component item code, component material, "
            "component part number, child, child id, child code, child item, child part, from "
            f"| {_ITEM_CODES}, {_ITEM_WORDS}",
            refers_to="materials",
            stored_as="material",
        ),
        QUANTITY,
        _TRANSIT_TIME,
        *_LINE_COLUMNS,
        aside("stock_quantity", Holds.NUMBER, "qty in stock unit, qty in base unit"),
        aside("conversion_factor", Holds.NUMBER, "uom conversion, unit conversion"),
        aside("base_unit", Holds.TEXT, "parent unit, parent uom, base uom"),
        aside("process_loss", Holds.SHARE, "assembly scrap"),
        aside("bill", Holds.TEXT, "bom id, bom number, alternative bom, alternative, bom version"),
        aside("bill_sequence", Holds.NUMBER),
        aside("is_default", Holds.FLAG, "default bom"),
        aside("bill_type", Holds.TEXT, "bom type"),
        aside("making_time", Holds.SUPPLY_TIME, "manufacturing lead time, production lead time"),
        aside("condition", Holds.TEXT, "apply on variants"),
        *STATUS_COLUMNS,
        *_VALIDITY,
    ),
    required=("parent", "component"),
    telling=("parent",),
)

SOURCES = TableSchema(
    "Sources",
    "A material's suppliers or ways to ship, one a row, in place of its lead time.",
    "suppliers, vendors, item suppliers, price list",
    "sources",
    (
        Column("material", Holds.REFERENCE, "Its ID or name.", ITEM_HEADERS, "materials"),
        Column(
            "source",
            Holds.TEXT,
            "Required. The supplier's name or code.",
            f"source id, {_SUPPLIER_HEADERS}",
            stored_as="id",
        ),
        Column("name", Holds.TEXT, "Shown in reports.", "source name | supplier name, vendor name"),
        replace(_LEAD_TIME, note="Required. Time to get it from here."),
        replace(_LEAD_TIME_STD, note="Default: the material's."),
        Column(
            "extra_cost", Holds.NUMBER, "What a unit costs more from here.", "premium, surcharge"
        ),
        replace(_ORDER_COST, note="Default: the material's."),
        replace(_MIN_ORDER, note="Default: the material's."),
        replace(_PRICE, synonyms=f"{_PRICE.synonyms}, unit price | unit cost, cost"),
        replace(_PURCHASE_UNIT, synonyms=f"{_PURCHASE_UNIT.synonyms} | unit, uom"),
        aside("discount", Holds.SHARE),
        *_OFFER_COLUMNS,
        _PRICE_UNIT,
        *STATUS_COLUMNS,
        *_VALIDITY,
    ),
    required=("material", "source"),
    telling=("extra_cost",),
    replaces=("lead_time",),
    has_common_name=True,
)

SUPPLY_TABLES = (MATERIALS, INPUTS, SOURCES)
