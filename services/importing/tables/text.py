"""Text in cells, and the quotation marks that let any text at all stand in one."""

import json
import re
import unicodedata
from collections.abc import Iterator

from services.importing.findings import CellError
from services.importing.tables.rows import TOTAL_LABELS, shown
from services.importing.tables.sheet import Raw, Unusable, trim

EMPTY_LIST = "(none)"
NOTHING = frozenset({"-", "--", "–", "—", "n/a", "na", "n.a.", "none", "null"})
QUOTED = r'(?<!\\)"(?:[^"\\]|\\.)*+"'

_PLAIN_ID = re.compile(r"\w(?:[\w./-]*\w)?")


def as_text(raw: Raw) -> str:
    """A cell as text, so that the id 7 is not `7.0`. Raises CellError if it is unusable."""
    if isinstance(raw, Unusable):
        raise CellError(f"{raw.shown!r} {raw.why}")
    return shown(raw)


def unquoted(text: str) -> str:
    """The content of a JSON string; any other text as it is."""
    if text.startswith('"') and re.fullmatch(QUOTED, text):
        try:
            inner: str = json.loads(text)
            inner.encode()
        except ValueError:
            return text
        return inner
    return text


def for_cell(text: str) -> str:
    """Quoted where the reader would otherwise trim it, unquote it or skip its row."""
    survives = text and text.isprintable() and trim(text) == text and unquoted(text) == text
    # XlsxWriter takes <r> for its own XML, and the reader splits `[CODE] Name`.
    survives = survives and not text.startswith(("<r>", "["))
    return text if survives and text.casefold() not in TOTAL_LABELS else in_quotes(text)


def for_list(text: str) -> str:
    """An id as an entry of a list: quoted unless it is a plain word."""
    is_plain = _PLAIN_ID.fullmatch(text) and text.casefold() not in NOTHING and trim(text) == text
    return text if is_plain else in_quotes(text)


def in_quotes(value: object) -> str:
    """As JSON that a cell keeps: letters as they are, whatever cannot be seen escaped."""
    text = json.dumps(value, ensure_ascii=False)
    if not unicodedata.is_normalized("NFC", text):
        return json.dumps(value)
    return "".join(c if c.isprintable() else json.dumps(c)[1:-1] for c in text)


def split_list(text: str) -> Iterator[str]:
    """Between semicolons or lines where there are any, since a comma may then be a decimal one."""
    bare = re.sub(QUOTED, "", text)
    separators = ";\n" if ";" in bare else ",\n"
    for item in re.findall(rf"(?:{QUOTED}|\[[\d.,% ]*\]|[^{separators}])+", text):
        if item.strip():
            yield item.strip()
