import io
import random
import zipfile

import pytest
from python_calamine import load_workbook

from api_schemas.faults import InvalidInputError
from api_schemas.instance import Activity, Instance, Material, Options, ProjectType, Resource
from api_schemas.validation.reading import read_instance
from pdsc import solve
from pdsc.examples import load_examples
from services.exporting import export_plan
from services.importing.reading import import_files
from services.importing.tables.catalog import TABLES
from services.importing.template import write_template
from tests.known_cases import known_cases, load_case
from tests.services.exporting.samples import shed
from tests.services.importing.saved_files import only_fault, xlsx

AWKWARD = [
    *("007", "7", "1.50", "1,234", "1e3", "TRUE", "2024-01-02", "a", "A", " a", "a ", "A SS", "SS"),
    *("a, A", "a;b", "a FS+2", "A-1", "a[2]", '"a"', 'say "hi"', "it's", "back\\slash", "-", "n/a"),
    *("=1+1", "=A1", "+1", "@x", "{=1}", "http://example.com", "<r>x</r>", "_x0041_", "&amp;"),
    *("Total", "ID", "Value", "all", "*", "(none)", "none", "x\ny", "x\r\ny", "\t", "\x00", " "),
    *("\u00a0", "\u200bz", "Stahlträger", "钢筋", "🧱", "\ufffe", "Name", "Activity", "Material"),
    *("[a] b", "u\u0308", "\u212b", "1", "1.1", "Phantom", "obsolete"),
]


def round_trip(instance):
    return import_files([("plan.xlsx", write_template(instance))])


def random_document(rng):
    def ids(most):
        return rng.sample(AWKWARD, rng.randint(1, most))

    def some(items):
        return rng.sample(items, rng.randint(0, min(len(items), rng.choice([2, 3, 30]))))

    def number():
        return rng.choice([0, 1, 1.234, 1234, 0.1 + 0.2, 1e-9, rng.random() * 1e6, 1 / 3])

    def maybe(**fields):
        return {name: value for name, value in fields.items() if rng.random() < 0.5}

    def one_of(**fields):
        return dict([rng.choice(list(fields.items()))])

    def labels():
        metadata = {rng.choice(AWKWARD): [rng.choice(AWKWARD), number(), None, {"on": True}]}
        return maybe(name=rng.choice([*AWKWARD, ""]), metadata=rng.choice([{}, metadata]))

    def level():
        return maybe(**one_of(service_level=rng.uniform(0.5, 0.999), safety_factor=rng.random()))

    def uses():
        amounts = [0, 1, 2, 0.5, 1.234]
        return [{"resource": r, "amount": rng.choice(amounts)} for r in some(resources)]

    def project_type(identifier):
        tiers = [{"after": after, "penalty": number()} for after in some([1, 5, 9])]
        return (
            {"id": identifier, "rate": 0.01 + number(), **labels()}
            | maybe(
                variance=number(),
                due=rng.randint(0, 9),
                delay_penalty=number(),
                delay_tiers=tiers,
                indirect_cost=number(),
            )
            | maybe(deadline=900)
            | rng.choice([{}, {"due": 3, "on_time_target": 0.9}])
        )

    def material(at):
        inputs = [
            {"material": m} | maybe(quantity=0.001 + rng.random(), transit_time=rng.randint(0, 3))
            for m in some(materials[:at])
        ]
        supply = one_of(lead_time=rng.choice([0, 9, 200]), sources=[*map(source, ids(3))])
        base = {"id": materials[at], **supply, **labels(), **level()}
        return (base | one_of(holding_cost=number(), unit_cost=number())) | maybe(
            inputs=inputs,
            inbound_service_time=2,
            min_service_time=1,
            max_service_time=rng.randint(1, 50),
            lead_time_std=rng.random(),
            stockable=False,
            external_demand={"mean": number(), "std": number()},
            demand_std=number(),
            order_cost=number(),
            min_order_quantity=rng.random() * 1e-12,
            review_period=3,
            stock_multiple=0.5,
            current_base_stock=number(),
        )

    def source(identifier):
        return {"id": identifier, "lead_time": rng.randint(0, 9)} | maybe(
            name=rng.choice(AWKWARD),
            lead_time_std=rng.random(),
            extra_cost=number(),
            order_cost=number(),
            min_order_quantity=rng.choice([0, 1e-12]),
        )

    def activity(at):
        modes = [
            {"duration": d} | maybe(cost=number(), resources=uses(), name=rng.choice(AWKWARD))
            for d in (4, 0, 2)
        ]
        line = {"duration": 5} | maybe(cost=number(), min_duration=3, crash_cost=number())
        links = [
            {"activity": a}
            | maybe(type=rng.choice(["FS", "SS", "FF", "SF"]), lag=rng.randint(-9, 9))
            for a in some(activities[:at])
        ]
        needs = [
            {"material": m} | maybe(quantity=0.5 + number(), project_types=some(types) or None)
            for m in some(materials)
        ]
        return {"id": activities[at], **labels(), **rng.choice([line, {"modes": modes}])} | maybe(
            predecessors=links,
            earliest_start=4,
            deadline=800,
            optimistic_duration=2.5,
            pessimistic_duration=7.25,
            materials=needs,
            resources=uses(),
            project_types=some(types) or None,
        )

    types, materials, activities, resources = ids(6), ids(8), ids(50), ids(30)
    options = maybe(
        time_limit=2.5, gap=rng.random() / 9, baseline=False, simulated_projects=500, seed=7
    )
    options |= maybe(method=rng.choice(["joint", "reliable", "common_schedule"]), simulate=True)
    calendar = maybe(
        workdays=["monday", "saturday"], holidays=["2027-01-02", "2027-12-24"], hours_per_day=7.5
    )
    return {
        **labels(),
        **level(),
        **maybe(currency=rng.choice(AWKWARD), options=options, calendar=calendar),
        "time_unit": rng.choice(["day", "workday", "week", "month", "hour"]),
        "annual_holding_rate": rng.choice([0.25, 1, 1.23456, 2 * rng.random()]),
        "project_types": [project_type(identifier) for identifier in types],
        "materials": [material(at) for at in range(len(materials))],
        "activities": [activity(at) for at in range(len(activities))],
        "resources": [
            {"id": r, "capacity": rng.choice([2, 2.5]), **maybe(name=r)} for r in resources
        ],
    }


@pytest.mark.parametrize(
    "seed", [*range(8), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(8, 40))]
)
def test_an_instance_comes_back_from_its_workbook_unchanged(seed):
    instance = read_instance(random_document(random.Random(seed))).instance
    assert round_trip(instance).instance.model_dump() == instance.model_dump()


@pytest.mark.parametrize("seed", [40, 41])
def test_a_plans_workbook_gives_back_its_instance(seed):
    instance = read_instance(random_document(random.Random(seed))).instance
    result = import_files([("plan.xlsx", export_plan(solve(shed()), instance, "xlsx"))])
    assert result.instance.model_dump() == instance.model_dump()
    assert "sheet_ignored" not in [warning.code for warning in result.warnings]


def test_a_workbook_of_results_alone_gets_one_fault():
    results = xlsx({"Summary": [["figure", "value"]], "Materials": [["id", "cost"], ["a", 1]]})
    assert "has results" in only_fault(results).detail


@pytest.mark.parametrize("name", load_examples())
def test_an_example_comes_back_with_no_warning_of_the_import(name):
    checked = read_instance(load_examples()[name])
    result = round_trip(checked.instance)
    assert result.instance.model_dump() == checked.instance.model_dump()
    assert [w.code for w in result.warnings] == [w.code for w in checked.warnings]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("folder", "name", "expected"),
    known_cases(
        *("paper", "paper-types", "textbook", "small", "small-extended"),
        *("psplib", "willems", "composed", "composed-types"),
    ),
)
def test_a_known_case_comes_back_unchanged(folder, name, expected):
    instance = read_instance(load_case(folder, name)).instance
    assert round_trip(instance).instance.model_dump() == instance.model_dump()


@pytest.mark.parametrize(
    ("model", "field"),
    [
        (Instance, ""),
        (Options, ""),
        (ProjectType, "project_types"),
        (Material, "materials"),
        (Activity, "activities"),
        (Resource, "resources"),
    ],
)
def test_every_field_has_a_column_or_a_table(model, field):
    covered = set()
    for table in TABLES:
        if (table.owner.refers_to if table.owner else "") == field:
            covered.add(table.field)
        if table.field == field and not table.owner:
            covered |= {step for column in table.columns for step in column.field.split("/")}
    assert set(model.model_fields) <= covered


def test_no_text_becomes_a_formula_or_a_link():
    materials = [{"id": text, "lead_time": 1, "holding_cost": 1} for text in AWKWARD]
    workbook = write_template(read_instance({"materials": materials}).instance)
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        sheets = b"".join(archive.read(n) for n in archive.namelist() if "worksheets/sheet" in n)
    assert b"<f>" not in sheets
    assert b"<f " not in sheets
    assert b"hyperlink" not in sheets


def test_the_empty_template_has_every_table_and_explains_every_column():
    workbook = load_workbook(io.BytesIO(write_template(None)))
    assert workbook.sheet_names == [*(table.title for table in TABLES), "Guide"]
    guide = workbook.get_sheet_by_name("Guide").to_python()
    assert ["", "Crash cost", "Extra cost for each period saved."] in guide
    assert all(note for _, _, note in guide)


def test_metadata_too_long_for_a_cell_is_refused_and_not_cut():
    material = {"id": "a", "lead_time": 1, "holding_cost": 1, "metadata": {"x": "y" * 40_000}}
    with pytest.raises(InvalidInputError, match="Row 2 of Materials"):
        write_template(read_instance({"materials": [material]}).instance)
