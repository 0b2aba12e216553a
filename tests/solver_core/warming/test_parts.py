import subprocess
import sys

PROGRAM = """
import gc
from numba.core.dispatcher import Dispatcher
import solver_core
from api_schemas.validation.reading import read_instance
from api_schemas.sweeps.points import read_sweep
from benchmarks.generators import composed_network, with_cranes
from pdsc.examples import load_examples

def loaded():
    kernels = [item for item in gc.get_objects() if isinstance(item, Dispatcher)]
    return {(k.__name__, str(types)) for k in kernels for types in k.signatures}

def with_options(document, **options):
    return document | {"options": document.get("options", {}) | {"time_limit": 1} | options}

def solve(document):
    checked = read_instance(document)
    solver_core.warm_up(checked.instance)
    before = loaded()
    solver_core.solve(checked)
    assert loaded() == before, loaded() - before
    return {name for name, _ in before}

examples = load_examples()
plain = solve(with_options(examples["prefab-house"], simulate=False))
assert "translate" in plain and not plain & {"run_projects", "shift_left", "breed"}
assert "breed" not in solve(with_options(examples["three-house-types"], time_limit=60))
queue = with_cranes(composed_network(materials=12, activities=40, seed=1), seed=1)
for example in [*examples.values(), queue]:
    solve(with_options(example))
    late = [kind | {"deadline": 1} for kind in example["project_types"]]
    solve(with_options(example | {"project_types": late}))
solver_core.warm_up()
before = loaded()
axis = {"path": "project_types/*/due", "values": [10, 20]}
sweep = read_sweep({"instance": examples["paper-case-1"], "axes": [axis]})
list(solver_core.solve_points(sweep, range(2)))
assert loaded() == before, loaded() - before
"""


def test_a_warm_up_loads_what_its_job_needs_and_no_part_that_it_does_not():
    run = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
