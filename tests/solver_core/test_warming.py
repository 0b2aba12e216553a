import subprocess
import sys

PROGRAM = """
import gc
from numba.core.dispatcher import Dispatcher
import solver_core
from api_schemas.validation.reading import read_instance
from api_schemas.sweeps.points import read_sweep
from pdsc.examples import load_examples

def loaded():
    kernels = [item for item in gc.get_objects() if isinstance(item, Dispatcher)]
    return {(k.__name__, str(types)) for k in kernels for types in k.signatures}

solver_core.warm_up()
before = loaded()
for example in load_examples().values():
    solver_core.solve(read_instance(example | {"options": {"time_limit": 2}}))
    late = [kind | {"deadline": 1} for kind in example["project_types"]]
    solver_core.solve(read_instance(example | {"project_types": late}))
axis = {"path": "project_types/*/due", "values": [10, 20]}
sweep = read_sweep({"instance": load_examples()["paper-case-1"], "axes": [axis]})
list(solver_core.solve_points(sweep, range(2)))
print(len(before) > 0, sorted(loaded() - before))
"""


def test_no_solve_has_to_wait_for_a_kernel_after_the_warm_up():
    run = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, text=True)
    assert run.stdout.strip() == "True []", run.stderr
