"""The simulation's rules as a plain SimPy model: the tests' judge and the benchmark's peer.

It shares no code with pdsc and takes another road: events in a queue, one order at a time. It
reads the clean form of an instance and a plan, as dicts, and checks neither.

Where the rules leave a choice, it makes these:

- One project's orders on a material in one period are filled in the order of the activities,
  and then of the materials made from it. Its own outside demand comes after all of those.
- An activity takes the units of a resource that the plan has left idle longest. A handover that
  runs against a link, which takes a negative lag, raises `graphlib.CycleError`.
- For `delay_share`, a chain follows the first link that holds an activity back. It begins at a
  material only where no link does, and that is the material which the activity itself needs. pdsc
  follows a delay on into that material's inputs, so the tests do not compare this figure.
"""

from benchmarks.peers.simpy_model.company import simulate

__all__ = ["simulate"]
