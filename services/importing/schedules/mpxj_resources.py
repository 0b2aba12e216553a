"""From MPXJ's resources and assignments to the plain data of `model`."""

from typing import Any

import jpype

from services.importing.schedules.mpxj_values import name_of, text_of


class ResourceFacts:
    """Copies a project's assignments, and gathers the resources that they name."""

    def __init__(self, project: Any, kind: str) -> None:
        self._project = project
        # GanttProject has no limits to set: it shows a person as overloaded above 100%.
        self._usual_limit = 1.0 if kind == "gan" else None
        self.resources: dict[int, dict[str, Any]] = {}

    def assignments(self, task: Any) -> list[dict[str, Any]]:
        """Those of crews, machines and materials. A cost resource is only money."""
        found = []
        for assignment in task.getResourceAssignments():
            resource = assignment.getResource()
            if resource is None or name_of(resource.getType()) == "COST":
                continue
            key = int(resource.getUniqueID())
            if key not in self.resources:
                self.resources[key] = self._resource(resource)
            if self.resources[key]["is_material"]:
                amount = self._quantity(assignment)
                if amount and not self.resources[key]["price"]:
                    self.resources[key]["price"] = float(assignment.getCost() or 0) / amount
            else:
                amount = self._share(assignment, task)
            found.append({"resource": key, "amount": amount})
        return found

    def _resource(self, resource: Any) -> dict[str, Any]:
        name, rate = text_of(resource.getName()), resource.getStandardRate()
        # A material's price is stored as a rate for one hour.
        to_hours = jpype.JClass("org.mpxj.common.RateHelper").convertToHours
        return {
            "id": text_of(resource.getResourceID()) or name or str(resource.getUniqueID()),
            "name": name,
            "is_material": name_of(resource.getType()) == "MATERIAL",
            "limit": self._limit(resource),
            "price": float(to_hours(self._project.getProjectProperties(), rate)) if rate else 0,
        }

    def _limit(self, resource: Any) -> float | None:
        start, finish = self._project.getEarliestStartDate(), self._project.getLatestFinishDate()
        limits = []
        for entry in resource.getAvailability():
            since, until = entry.getRange().getStart(), entry.getRange().getEnd()
            is_over = start and until and until.isBefore(start)
            is_to_come = finish and since and since.isAfter(finish)
            if entry.getUnits() and not (is_over or is_to_come):
                limits.append(float(entry.getUnits()) / 100)
        return min(limits, default=self._usual_limit)

    def _quantity(self, assignment: Any) -> float:
        """Both programs store a material's total as hours of work."""
        return self._hours(assignment.getWork()) or float(assignment.getUnits() or 0) / 100

    def _share(self, assignment: Any, task: Any) -> float:
        """Primavera's units are those still to come, so none once the work is done."""
        if assignment.getUnits():
            return float(assignment.getUnits()) / 100
        length = self._hours(task.getDuration())
        return self._hours(assignment.getWork()) / length if length else 0

    def _hours(self, duration: Any) -> float:
        if duration is None:
            return 0
        hours = jpype.JClass("org.mpxj.TimeUnit").HOURS
        properties = self._project.getProjectProperties()
        return float(duration.convertUnits(hours, properties).getDuration())
