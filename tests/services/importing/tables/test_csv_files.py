import pytest

from tests.services.importing.saved_files import csv, instance_of, only_fault, warnings_of

CLEAN = "ID,Name,Lead time,Holding cost\n007,Stahlträger,5,1.5\nb,Tür,3,1200\n"


def materials(text, encoding="utf-8"):
    return "materials.csv", text.encode(encoding)


@pytest.mark.parametrize(
    "encoding",
    ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850", "mac_roman"],
)
def test_any_usual_encoding_reads_alike(encoding):
    assert instance_of(materials(CLEAN, encoding)) == instance_of(materials(CLEAN))


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Béton armé", "cp1252"),
        ("Ø20 m²", "cp1252"),
        ("Płyta żelbetowa", "cp1250"),
        ("Стальная балка", "cp1251"),
        ("鉄骨 コンクリート", "cp932"),
    ],
)
def test_a_code_page_is_recognised_and_the_guess_is_told(name, encoding):
    file = materials(f"ID,Name,Lead time,Holding cost\na,{name},1,1", encoding)
    assert instance_of(file).materials[0].name == name
    assert "save it as UTF-8" in warnings_of(file)["encoding_guessed"]


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "|"),
        CLEAN.replace(",", " , "),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",,\n"),
        CLEAN.replace("\n", "\n\n,,,\n"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Materials, spring, all plants\nExported; by; the; ERP\n\n" + CLEAN,
        CLEAN.replace("007", '="007"'),
        CLEAN.replace("1200", '"1,200.00" '),
        CLEAN.replace("ID,Name,Lead time,Holding cost", "id,NAME,lead_time,HoldingCost"),
        CLEAN.replace("ID,Name,Lead time", "SKU,Item,Lead time (days)"),
        CLEAN.replace("ID,Name,Lead time", "Part No.,Description,LT in days"),
        CLEAN.replace("\nb,", "\nID,Name,Lead time,Holding cost\nb,"),
        CLEAN.replace("ü", "u\u0308").replace("Lead time", "Lead\xa0time"),
        CLEAN.replace("ID,", "No.,"),
        CLEAN + "Total,,8,1201.5\n",
        "Plant,Holding cost,Lead time,Name,Item\nA,1.5,5,Stahlträger,007\nA,1200,3,Tür,b",
    ],
)
def test_a_table_as_people_save_it_reads_like_the_clean_one(text):
    assert instance_of(materials(text)) == instance_of(materials(CLEAN))


def test_a_table_is_known_by_its_headers_when_the_name_says_nothing():
    assert instance_of(("export.csv", CLEAN.encode())) == instance_of(materials(CLEAN))


def test_units_may_stand_in_a_row_under_the_header():
    file = csv("materials", "ID,Lead time,Holding cost\n,[weeks],EUR/week\na,2,7")
    (material,) = instance_of(file).materials
    assert (material.lead_time, material.holding_cost) == (14, 1)


@pytest.mark.parametrize(("stray", "words"), [(b"\xe9", "stray"), (b"\0", "control character")])
def test_a_stray_byte_is_refused_with_its_line(stray, words):
    fault = only_fault(("materials.csv", CLEAN.encode().replace(b"\nb,", b"\nb" + stray + b",")))
    assert words in fault.detail
    assert "line 3" in fault.detail


def test_an_extra_column_is_told():
    warning = warnings_of(csv("materials", "ID,Lead time,Holding cost,Shelf\na,1,1,9"))
    assert "'Shelf'" in warning["column_ignored"]


@pytest.mark.parametrize(
    ("text", "row", "words"),
    [
        ("SKU,Part number,Lead time,Holding cost\na,b,1,1", 1, "could both be ID"),
        ("ID,Lead time,Holding cost\na,1,1\nb,2,1,5", 3, "more cells than the header"),
        ("ID,Lead time,Holding cost,\na,1,1,\nb,2,1,5,", 3, "more cells than the header"),
        ('ID,Lead time,Holding cost\na,1,1\n"b,2,1\nc,1,1', 3, "quotation mark"),
        ("ID,Lead time,Holding cost\na,1,1\n\na,1,1", 4, "is in row 2 too"),
        ("ID,Lead time,Holding cost\na,1,1\n,1,1", 3, "give the row an ID"),
        ("a,1,1\nb,2,2", None, "no header"),
    ],
)
def test_what_is_ambiguous_is_refused_with_its_row(text, row, words):
    fault = only_fault(materials(text))
    assert fault.place.row == row
    assert words in fault.detail


@pytest.mark.parametrize(
    "text",
    [
        "Setting,Value\nTime unit,Weeks\nService level,97.5%",
        "My settings\n\ntime_unit;wk;a note\nservice level (%);97,5",
        "Time unit,Service level\nweek,0.975",
        "Value,Setting\nweek,Time unit\n97.5%,Service level",
        "week,Time unit\n97.5%,Service level",
        "No.,Parameter,Meaning,Value,Unit\n1,Time unit,period,week,\n2,Service level,z,97.5,%",
    ],
)
def test_settings_stand_in_rows_or_in_columns(text):
    instance = instance_of(csv("settings", text), materials(CLEAN))
    assert (instance.time_unit, instance.service_level) == ("week", 0.975)


@pytest.mark.parametrize("text", ["Time unit,workdays\nAuthor,Sam", "workday,Time unit"])
def test_the_value_workday_is_not_taken_for_the_setting_workdays(text):
    assert instance_of(csv("settings", text), materials(CLEAN)).time_unit == "workday"


def test_a_mistyped_setting_is_refused_and_a_note_is_told():
    fault = only_fault(csv("settings", "Servce level,99%"), materials(CLEAN))
    assert "did you mean Service level?" in fault.detail
    assert "looks like" in only_fault(csv("settings", "Zeit,week"), materials(CLEAN)).detail
    assert "'Author'" in warnings_of(csv("settings", "Author,Sam"), materials(CLEAN))["row_ignored"]


def test_ids_that_a_data_frame_wrote_with_a_point_are_whole():
    instance = instance_of(csv("tasks", "ID,Duration,Predecessors\n1.0,2.0,\n2.0,3.0,1.0"))
    assert [activity.id for activity in instance.activities] == ["1", "2"]


def test_a_table_may_stand_under_another():
    text = "ID,Duration,Resources\na,2,crane\n\n\nResource,Capacity\ncrane,3"
    instance = instance_of(csv("plan", text))
    assert (len(instance.activities), instance.resources[0].capacity) == (1, 3)
