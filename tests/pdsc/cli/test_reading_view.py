import json
from pathlib import Path

import pytest

import pdsc

FILES = {
    "items.csv": "Item,LT (weeks),Holding cost,Shelf\nDOOR,1,2,a\nHINGE,2,1,b\nKEY,,,c",
    "bom.csv": "Parent,Component,Menge\nDOOR,HINGE,3",
    "tasks.csv": "ID,Duration,Materials\nfit,2,DOOR",
}


@pytest.fixture
def files(cli):
    for name, text in FILES.items():
        Path(name).write_text(text)
    return list(FILES)


def words(text):
    return " ".join(text.split())


def test_a_refused_import_shows_its_reading_and_saves_a_mapping_that_answers_it(cli, files, where):
    refused = cli("import", *files, "--save-mapping", "mapping.json", *where)
    assert refused.exit_code == 2
    assert "C Menge -> Quantity? 3" in words(refused.stderr)
    saved = Path("mapping.json")
    saved.write_text(saved.read_text().replace('"Menge": "?"', '"Menge": "quantity"'))

    answered = cli("import", *files, saved, *where)
    assert json.loads(answered.stdout)["materials"][0]["inputs"][0]["quantity"] == 3
    assert "B LT (weeks) -> Lead time weeks 1 = 7 days" in words(answered.stderr)
    assert "Not read: Shelf 1 row (4): left out" in words(answered.stderr)


def test_a_mapping_is_never_overwritten(cli, files):
    Path("mapping.json").write_text("mine")
    assert cli("import", *files, "--save-mapping", "mapping.json").exit_code == 2
    assert Path("mapping.json").read_text() == "mine"


def test_python_takes_a_mapping_and_gives_the_readings(files):
    with pytest.raises(pdsc.InvalidInputError) as refused:
        pdsc.import_files(files)
    assert refused.value.readings[1].columns[2].candidates == ["quantity"]
    mapping = {"mapping": [{"columns": {"Menge": "quantity"}}]}
    door, _ = pdsc.import_files(files, mapping=mapping).instance.materials
    assert door.inputs[0].quantity == 3


def test_a_solve_tells_its_reading_and_each_warning_once(cli, where):
    Path("materials.csv").write_text("SKU,Lead time,Holding cost\nSTUD,20,1")
    told = cli("solve", "materials.csv", *where).output
    assert "materials.csv: 1 row of Materials: SKU as ID, Lead time [days]" in told
    assert told.count("No activity needs") == 1
