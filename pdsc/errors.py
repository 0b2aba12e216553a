"""What the client raises."""

from api_schemas.faults import InvalidInputError
from api_schemas.jobs.job import Job
from api_schemas.jobs.problem import Problem


class ServiceError(Exception):
    """The service refused a request or could not be reached, or a job gave no result.

    `problem` has the details, and `job` is the job if one ended that way.
    """

    def __init__(self, problem: Problem, job: Job | None = None) -> None:
        Exception.__init__(self, problem, job)
        self.problem = problem
        self.job = job

    def __str__(self) -> str:
        faults = (f"{fault.pointer or '/'}: {fault.detail}" for fault in self.problem.errors)
        return "\n".join([f"{self.problem.title}: {self.problem.detail}", *faults])


class _RefusedInputError(ServiceError, InvalidInputError):
    """Lets one `except InvalidInputError` serve for local and remote work alike."""

    def __init__(self, problem: Problem, job: Job | None = None) -> None:
        super().__init__(problem, job)
        self.errors = problem.errors
        self.readings = problem.readings


def error_for(problem: Problem, job: Job | None = None) -> ServiceError:
    """The exception for a problem: also an `InvalidInputError` if it lists faults."""
    return _RefusedInputError(problem, job) if problem.errors else ServiceError(problem, job)


def problem_of(slug: str, status: int, detail: str) -> Problem:
    """For what goes wrong on this side of the wire."""
    title = slug.replace("-", " ").capitalize()
    return Problem(type=f"urn:pdsc:problem:{slug}", title=title, status=status, detail=detail)
