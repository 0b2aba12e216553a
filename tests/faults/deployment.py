"""What the fault drills need of a running service, whether of processes or of containers."""

from abc import ABC, abstractmethod

WORKERS = ("worker-1", "worker-2")
PARTS = ("redis", "api", *WORKERS)
SOLVE_SLOT_TITLE = "pdsc worker: solves"


class Deployment(ABC):
    """Redis, the API and two workers, each named as in PARTS."""

    url: str

    @abstractmethod
    def start(self, *parts):
        """Start those of the parts that are not running, without waiting for them."""

    @abstractmethod
    def stop(self, part):
        """Stop a part in good order, and return its exit status."""

    @abstractmethod
    def kill(self, *parts):
        """SIGKILL every process of the parts, and leave them down."""

    @abstractmethod
    def crash(self, *parts):
        """SIGKILL the parts, and have whatever looks after them start them again."""

    @abstractmethod
    def kill_solve_slot(self, worker):
        """SIGKILL only the child process in which a worker solves."""

    @abstractmethod
    def cut_off(self, part):
        """A context in which the part runs on, but nothing passes between it and Redis."""

    @abstractmethod
    def frozen(self, part):
        """A context in which the part keeps its connections open, but does nothing."""

    @abstractmethod
    def log(self, part):
        """All that the part has printed, across restarts."""

    def worker_that_took(self, job_id):
        """The worker whose log names the job; only one may, so ask during the first attempt."""
        takers = [worker for worker in WORKERS if job_id in self.log(worker)]
        return takers[0] if len(takers) == 1 else None

    def times_ready(self):
        """How often a worker has finished starting."""
        return sum(self.log(worker).count("Ready to solve") for worker in WORKERS)
