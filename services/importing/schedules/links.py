"""Links between activities, including those that the file draws on summary tasks."""

from collections import defaultdict
from datetime import datetime
from fractions import Fraction
from functools import cache

from api_schemas.limits import MAX_LINKS
from services.importing.findings import ImportFindings
from services.importing.origins import refusal
from services.importing.schedules.model import FileTask, Relation, Span
from services.importing.schedules.network import ActivityNetwork, Edge
from services.importing.schedules.working_time import OTHER_CLOCK, WorkingTime


def members_of(tasks: dict[int, FileTask], network: ActivityNetwork) -> dict[int, list[int]]:
    """The activities under each summary task, at any depth. An activity is its own only member."""
    members = defaultdict(list)
    for key in network:
        above: int | None = key
        seen = set()
        while above in tasks and above not in seen:
            seen.add(above)
            members[above].append(key)
            above = tasks[above].parent
    return dict(members)


class Linker:
    """Turns links between tasks, summaries included, into edges between activities."""

    def __init__(
        self,
        tasks: dict[int, FileTask],
        network: ActivityNetwork,
        time: WorkingTime,
        findings: ImportFindings,
    ) -> None:
        self._tasks, self._network, self._time, self._findings = tasks, network, time, findings
        self._members = members_of(tasks, network)
        self._ends = cache(self._find_ends)
        self._room = MAX_LINKS

    def add_links(self) -> None:
        """Add every task's links to the network, and warn of those moved or left out."""
        for task in self._tasks.values():
            for relation in task.relations:
                self._add(task, relation)
            if task.external_relations:
                self._warn("link_dropped", "links from other projects are left out.", task)
        for node in self._network.values():
            node.edges = list(dict.fromkeys(node.edges))

    def _add(self, task: FileTask, relation: Relation) -> None:
        before, after = (self._members.get(key, []) for key in (relation.predecessor, task.key))
        if not before or not after:
            self._warn("link_dropped", "links to or from tasks that are left out go too.", task)
            return
        if not set(before).isdisjoint(after):
            self._warn("link_dropped", "a link between a task and its summary is left out.", task)
            return
        predecessor = self._tasks[relation.predecessor]
        lag = self._lag(task, predecessor, relation)
        tails = self._ends(predecessor.key, relation.type[0], True)
        heads = self._ends(task.key, relation.type[1], False)
        self._room -= len(tails) * len(heads)
        if self._room < 0:
            detail = f"too large: its summary tasks' links come to more than {MAX_LINKS:,}"
            raise refusal(self._time.file, detail)
        for head in heads:
            self._network[head].edges += (Edge(key, relation.type, lag) for key in tails)
        if "summary" in (task.role, predecessor.role):
            detail = "links to or from a summary task now join the activities under it."
            self._warn("summary_link_moved", detail, task)

    def _find_ends(self, key: int, end: str, is_predecessor: bool) -> list[int]:
        """The activities that stand for the start or the finish of a task."""
        members = self._members[key]
        if len(members) == 1:
            return members
        if (end == "F") == is_predecessor:
            # After all of them, or before all of them. Those that others cover need no link.
            inside = set(members)
            covered = {
                relation.predecessor if is_predecessor else member
                for member in members
                for relation in self._tasks[member].relations
                if _is_plain(relation) and relation.predecessor in inside
            }
            return [member for member in members if member not in covered] or members
        # "Whichever starts first" is not a link; the one that does so in the file stands in.
        detail = (
            "a link from this summary's start is tied to its first activity in the file, "
            "and a link to its finish to its last."
        )
        self._warn("summary_link_narrowed", detail, self._tasks[key])
        if is_predecessor:
            return [min(members, key=lambda m: self._date(self._tasks[m].start))]
        return [max(reversed(members), key=lambda m: self._date(self._tasks[m].finish))]

    def _date(self, moment: datetime | None) -> datetime:
        return moment or self._time.start

    def _lag(self, task: FileTask, predecessor: FileTask, relation: Relation) -> Fraction:
        lag = relation.lag
        if lag.percent:
            self._warn("lag_converted", "lags in percent are now fixed times.", task)
            whole = predecessor.duration or Span()
            lag = Span(minutes=whole.minutes * lag.percent / 100, elapsed=lag.elapsed)
        if lag.minutes and (lag.elapsed or not self._time.is_main(relation.calendar)):
            self._warn("lag_converted", f"lags {OTHER_CLOCK}", task)
        since = predecessor.finish if relation.type[0] == "F" else predecessor.start
        return self._time.length(lag, relation.calendar, since, is_wait=True)

    def _warn(self, code: str, detail: str, task: FileTask) -> None:
        self._findings.warn(code, detail, self._time.origin_of(task))


def _is_plain(relation: Relation) -> bool:
    return relation.type == "FS" and min(relation.lag.minutes, relation.lag.percent) >= 0
