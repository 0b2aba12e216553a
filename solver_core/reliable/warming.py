"""Loading the kernels that only the method `reliable` uses."""

from solver_core.model.compiling import CompiledInstance
from solver_core.model.solution import Solution
from solver_core.reliable.editing import Draft, Guess, Taker
from solver_core.reliable.pricing import solution_of
from solver_core.reliable.setting import Setting
from solver_core.reliable.supply_moves import promised_later
from solver_core.simulation.policy import policy_of
from solver_core.simulation.world import World


def warm_up_search(compiled: CompiledInstance, solution: Solution) -> None:
    """Make one move from the solution of any small instance that has a material."""
    policy, editor = policy_of(compiled, solution), Setting(World(compiled), 1).editor
    promised_later(Draft(editor, policy), 1, material=0, taker=Taker.NEAREST, guess=Guess())
    solution_of(compiled, policy)
