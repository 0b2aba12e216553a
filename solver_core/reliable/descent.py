"""One round of the search: each move in turn, kept if it lowers the merit."""

from solver_core.reliable.editing import Draft, Editor
from solver_core.reliable.neighbourhood import Move
from solver_core.reliable.promises import Prices
from solver_core.reliable.sample import Sample, Trial
from solver_core.simulation.policy import Policy

LEAST_GAIN = 1e-6
DOUBT = 0.6
"""A move must still gain if its effect on the misses is worse by so many errors."""


class Descent:
    """A plan that gets better on one sample. It is whole whenever the clock interrupts it."""

    def __init__(self, editor: Editor, sample: Sample, trial: Trial, prices: Prices) -> None:
        self._sample, self._prices, self.trial = sample, prices, trial
        self.draft = Draft(editor, trial.policy)
        self._tried = {fingerprint(trial.policy)}

    def run(self, moves: list[Move]) -> None:
        """Try each move, and go on in its direction with longer strides for as long as it pays."""
        for make, size in moves:
            stride = size
            while self._gains(make(self.draft, stride)) and size:
                stride *= 2

    def _gains(self, policy: Policy | None) -> bool:
        if policy is None or (mark := fingerprint(policy)) in self._tried:
            return False
        self._tried.add(mark)
        if (trial := self._sample.beside(policy, self.trial, self._prices)) is None:
            return False
        # Without this doubt, a plan learns the sample's few rushes of projects by heart.
        change, merit = trial.score.missed - self.trial.score.missed, self._prices.merit
        doubted = trial.score.missed + DOUBT * self._sample.noise(change) * (change != 0)
        if merit(trial.score._replace(missed=doubted)) >= merit(self.trial.score) * (
            1 - LEAST_GAIN
        ):
            return False
        self.trial, self.draft = trial, Draft(self.draft.editor, policy)
        return True


def fingerprint(policy: Policy) -> int:
    """The same for the same decisions."""
    return hash(b"".join(part.tobytes() for part in policy[:-1]))
