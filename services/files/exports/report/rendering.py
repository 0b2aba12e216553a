"""Fills the templates. Every value is escaped unless it is a chart."""

from jinja2 import Environment, PackageLoader, StrictUndefined

from services.files.exports import REPORT_POLICY
from services.files.exports.report import wording

_templates = Environment(
    loader=PackageLoader("services.files.exports.report"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_templates.globals.update(policy=REPORT_POLICY)
_templates.filters.update(
    label=wording.label,
    number=wording.number,
    signed=wording.signed,
    percent=wording.percent,
    counted=wording.count,
)


def render(template: str, **values: object) -> bytes:
    return _templates.get_template(template).render(values).encode(errors="replace")
