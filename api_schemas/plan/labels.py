"""What planners read in place of a field's name: the same in the terminal, the page and reports."""

LABELS = {
    "annual_holding_rate": "Holding rate",
    "crashed_by": "Crashed by",
    "criticality": "Sets the finish",
    "current_base_stock": "Base stock today",
    "delay_share": "Share of late projects",
    "due": "Due date",
    "external_demand": "Outside demand",
    "finish_p50": "Promise at 50%",
    "finish_p80": "Promise at 80%",
    "finish_p95": "Promise at 95%",
    "inbound_service_time": "Supplier’s quoted time",
    "lead_time_std": "Lead time deviation",
    "demand_std": "Demand deviation",
    "max_service_time": "Longest planned lead time",
    "min_service_time": "Shortest planned lead time",
    "min_duration": "Shortest duration",
    "min_order_quantity": "Minimum order",
    "on_time": "Share on time",
    "on_time_target": "On-time target",
    "order_at": "Order",
    "needed_at": "Needed",
    "service_time": "Planned lead time",
    "std": "Deviation",
}
"""By field name, for the fields whose name does not read well as it is."""


def label_of(field: str) -> str:
    """The label of a field of an instance, a plan or a simulation, such as "Due date"."""
    return LABELS.get(field) or field.replace("_", " ").capitalize()


def phrase_of(field: str) -> str:
    """The label as it stands inside a sentence."""
    label = label_of(field)
    return label[:1].lower() + label[1:]
