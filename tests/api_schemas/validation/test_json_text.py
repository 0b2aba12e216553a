import codecs

import pytest

from api_schemas.limits import MAX_BODY_BYTES, MAX_JSON_CONTAINERS
from api_schemas.validation import json_text
from api_schemas.validation.reading import parse_json
from tests.api_schemas.documents import faults_of, only_fault

TEXT = '{"name": "Größe: 5 €",\r\n "n": [1, 2.5]}'


@pytest.fixture(autouse=True, params=["as a short text", "as a long one"])
def _either_parser(request, monkeypatch):
    if request.param == "as a long one":
        monkeypatch.setattr(json_text, "LONG_TEXT", 0)


@pytest.mark.parametrize(
    "body",
    [
        *(TEXT.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32")),
        TEXT.encode("utf-16-be"),
        codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
        codecs.BOM_UTF8 * 2 + TEXT.encode(),
        TEXT.encode() + b"\r\n\x1a",
        TEXT.replace("e:", r"e\u003a").encode(),
    ],
)
def test_every_way_of_saving_unicode_reads_the_same(body):
    assert parse_json(body) == {"name": "Größe: 5 €", "n": [1, 2.5]}


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (b"", "empty"),
        (b" \n", "empty"),
        (b'{\n"name": "Gr\xf6\xdfe"}', "Line 2 has the byte 0xF6"),
        (b'{"a": 1,\n "b": }', "line 2, column 7"),
        (b'{"a": [1, 2', "ends too soon"),
        (b'{"a": 1 // one\n}', "no comments"),
        (b"{'a': 1}", "double quotes"),
        (b"[" * 300 + b"]" * 300, "nested too deeply"),
        (b"[" * 100_000 + b"]" * 100_000, "nested too deeply"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_broken_json_is_refused_with_its_place_and_cure(body, words):
    assert words in only_fault(body, parse_json)[1]


def test_nan_and_infinity_are_named_by_pointer():
    faults = faults_of(b'{"a/b": [1, NaN], "c": -Infinity, "d": 1e999}', parse_json)
    assert [pointer for pointer, _ in faults] == ["/a~1b/1", "/c", "/d"]


def test_a_repeated_key_is_refused_rather_than_half_lost():
    body = b'{"materials": [{"id": "a:b", "lead_time": 1, "lead_time": 9}]}'
    assert only_fault(body, parse_json)[0] == "/materials/0/lead_time"


def test_a_body_past_a_limit_is_refused_unparsed():
    assert "64 MiB" in only_fault(b"x" * (MAX_BODY_BYTES + 1), parse_json)[1]
    assert "objects and lists" in only_fault(b"{" * (MAX_JSON_CONTAINERS + 1), parse_json)[1]
