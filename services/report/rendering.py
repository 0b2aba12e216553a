"""Fills the templates. Every value is escaped unless it is a chart."""

import re

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from api_schemas.plan.labels import label_of
from services.exporting import REPORT_POLICY
from services.report import places, wording
from services.report.content import verdict


def _with_code(message: str) -> Markup:
    """Messages put field names in backticks."""
    return Markup(re.sub(r"`([a-z_.]+)`", r"<code>\1</code>", str(escape(message))))


_templates = Environment(
    loader=PackageLoader("services.report"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_templates.globals.update(policy=REPORT_POLICY, verdict=verdict, label_of=label_of)
_templates.filters.update(
    label=wording.label,
    number=wording.number,
    share=wording.share,
    share_margin=wording.share_margin,
    money=lambda cost, units: units.money(cost),
    faults_in_words=places.faults_in_words,
    in_words=places.places_in_words,
    percent=wording.percent,
    counted=wording.count,
    with_code=_with_code,
)


def render(template: str, **values: object) -> bytes:
    """A template filled with `values`, in UTF-8. A missing value is an error."""
    return _templates.get_template(template).render(values).encode(errors="replace")
