import pytest

from services.importing.decoding import decode
from services.importing.findings import ImportFindings


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("£\t¥\t€\tSlab 120 m²\tWalls – level 1", "cp1252"),
        ("£\t¥\tFill 40 m³ at 5 °C", "cp1252"),
        ("Dämmung 80 m², ½ brick", "cp1252"),
        ("€ – Płyta żelbetowa, młot", "cp1250"),
        ("€ – Стальная балка и плита", "cp1251"),
    ],
)
def test_signs_and_units_do_not_mislead_the_guess(text, encoding):
    assert decode("a.xer", text.encode(encoding), ImportFindings()) == text
