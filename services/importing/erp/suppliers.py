"""From the rows that offer a material to its sources, and from prices to costs of one unit."""

from fractions import Fraction

from services.importing.erp.bills import exact, in_stock_units, table_rows_of
from services.importing.findings import CellError
from services.importing.origins import quote
from services.importing.records import Record
from services.importing.tables.fields import FieldWriter
from services.importing.tables.measures import parse_price_unit
from services.importing.tables.quantities import as_number

_TERMS = ("lead_time", "lead_time_std", "order_cost", "min_order_quantity")


def settle_unit_cost(material: Record, writer: FieldWriter) -> None:
    """Turn a price for 1,000, or for another unit, into the cost of one unit of stock."""
    cost, origin = material.get("unit_cost"), material.origin_of("unit_cost")
    if material.get("holding_cost") is not None and writer.is_export(origin):
        material.pop("unit_cost", None)
    elif cost and material.aside.origin_of("price_unit").at_row(None) == origin.at_row(None):
        try:
            units = _priced_units(material.aside, material)
        except CellError as error:
            writer.findings.refuse(material.aside.origin_of("price_unit"), str(error))
            return
        if units != 1:
            material["unit_cost"] = as_number(exact(cost) / units)
            writer.findings.warn("price_converted", "divided by its price unit.", origin)


def settle_sources(material: Record, currency: str, writer: FieldWriter) -> None:
    """`currency` is the one that most prices are in."""
    if not (offers := table_rows_of(material, "sources")):
        return
    for offer in offers:
        try:
            _convert(offer, material, currency)
        except CellError as error:
            writer.findings.refuse(offer.origin, str(error))
    sources = _merged(material["sources"], writer)
    sources = [source for source in sources if "id" in source] or sources[:1]
    sources.sort(key=_priority)
    _price(sources, material, writer)
    if len(sources) == 1 and sources[0].aside.get("is_price_list"):
        _take_terms(material, sources[0], writer)
        return
    material["sources"] = sources
    _tell_breaks_apart(sources)
    if (own := material.pop("lead_time", None)) is not None:
        if all("lead_time" in source for source in sources):
            detail = "not used, since each of the material's sources has its own."
            writer.findings.warn("value_replaced", detail, material.origin_of("lead_time"))
        for source in sources:
            source.setdefault("lead_time", own)


def _priced_units(aside: Record, material: Record) -> Fraction:
    """The units of stock that a price is for."""
    text = aside.get("price_unit", "0")
    if text.strip("0.,") == "":
        return Fraction(1)
    if parsed := parse_price_unit(text):
        return parsed[0] * in_stock_units(parsed[1], material)
    if any(character.isdigit() for character in text):
        raise CellError(f"{quote(text)} is not a price unit, such as 1000 or 100 kg")
    return in_stock_units(text, material)


def _convert(offer: Record, material: Record, currency: str) -> None:
    aside = offer.aside
    if "price" in aside and aside.get("currency", currency).upper() != currency:
        raise CellError(
            f"this price is in {quote(aside['currency'])}, and most are in {quote(currency)}; "
            "convert it"
        )
    units = in_stock_units(aside.get("purchase_unit"), material)
    if "price" in aside:
        net = exact(aside["price"]) * (1 - exact(aside.get("discount", 0)))
        aside["price"] = net / units / _priced_units(aside, material)
    if "min_order_quantity" in offer:
        offer["min_order_quantity"] = as_number(exact(offer["min_order_quantity"]) * units)
    drop_trivial_minimum(offer)


def drop_trivial_minimum(record: Record) -> None:
    """Systems write a minimum of 1 for none. As a lot size, it would put off rare orders."""
    if record.aside.get("is_export") and record.get("min_order_quantity", 2) <= 1:
        del record["min_order_quantity"]


def _merged(offers: list[Record], writer: FieldWriter) -> list[Record]:
    """A later table adds to what an earlier one says of the same supplier."""
    sources: list[Record] = []
    for offer in offers:
        same = [source for source in sources if source.get("id") == offer.get("id")]
        sheet, lot = offer.origin.at_row(None), offer.get("min_order_quantity")
        if offer.aside.get("is_export") and any(s.aside.get("is_export") for s in same):
            sources += [offer] * all(source.get("min_order_quantity") != lot for source in same)
        elif earlier := [source for source in same if source.origin.at_row(None) != sheet]:
            for source in earlier:
                _add_to(source, offer, writer)
        else:
            sources.append(offer)
    return sources


def _add_to(source: Record, offer: Record, writer: FieldWriter) -> None:
    for field, value in offer.items():
        try:
            writer.put(source, field, value, offer.origin_of(field))
        except CellError as error:
            writer.findings.refuse(offer.origin_of(field), str(error))
    if "price" in offer.aside:
        source.aside["price"] = offer.aside["price"]


def _priority(source: Record) -> int:
    text = source.aside.get("priority", "").removesuffix(".0")
    return int(text) if text.isdecimal() and len(text) < 10 else 10**10


def _price(sources: list[Record], material: Record, writer: FieldWriter) -> None:
    """What each costs more than the cheapest."""
    prices = [source.aside["price"] for source in sources if "price" in source.aside]
    if not prices:
        return
    usual = material.get("unit_cost")
    if usual is None and material.get("holding_cost") is None:
        material["unit_cost"] = as_number(Fraction(min(prices)))
    for source in sources:
        if "price" in source.aside or "extra_cost" in source:
            continue
        if usual is None:
            detail = "this supplier has no price, so it cannot be compared; give one"
            writer.findings.refuse(source.origin, detail)
        else:
            prices.append(source.aside.setdefault("price", exact(usual)))
            detail = "this supplier has no price, so the item's unit cost is taken."
            writer.findings.warn("cost_assumed", detail, source.origin)
    for source in sources:
        if extra := source.aside.get("price", min(prices)) - min(prices):
            source.setdefault("extra_cost", as_number(Fraction(extra)))


def _take_terms(material: Record, only: Record, writer: FieldWriter) -> None:
    del material["sources"]
    for field in _TERMS:
        if field in only:
            origin, earlier = only.origin_of(field), material.origin_of(field)
            if material.get(field) not in (None, only[field]):
                if writer.is_export(origin) and not writer.is_export(earlier):
                    continue
                detail = f"replaces the {field.replace('_', ' ')} in {quote(earlier.file)}."
                writer.findings.warn("value_replaced", detail, origin)
            material.put(field, only[field], origin)


def _tell_breaks_apart(sources: list[Record]) -> None:
    """A supplier's prices for larger orders are sources of their own."""
    least: dict[object, float] = {}
    for source in sorted(sources, key=lambda source: source.get("min_order_quantity") or 0):
        lot = source.get("min_order_quantity") or 0
        if least.setdefault(source.get("id"), lot) != lot:
            source.setdefault("name", source["id"])
            source["id"] = f"{source['id']} (from {lot:g})"
