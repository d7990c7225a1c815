"""One verdict from those on single rings, as the server forms it for a rule file."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING, Optional, Sequence

from ringsynth.values import Verdict

if TYPE_CHECKING:
    from ringsynth.verification import LeftOut, Verification


def joined(rings: Sequence["Verification"]) -> "Verification":
    """The rings ascend, and only the last may be undecided."""
    first, last = rings[0], rings[-1]
    culprit = next((ring for ring in rings if not ring.holds), None)
    whole = _costs(rings) if culprit is None else culprit
    conclusion = whole.conclusion
    if conclusion and last.conclusion:
        conclusion = replace(conclusion, final=last.conclusion.final, limit=last.conclusion.limit)
    return replace(
        whole, problem=first.problem, last_nodes=last.last_nodes, rings=tuple(rings),
        strategy_id=first.strategy_id if len({ring.strategy_id for ring in rings}) == 1 else "",
        start_kind=first.start_kind, left_out=() if last.undecided_reason else _left_out(rings),
        starts=sum(ring.starts for ring in rings), states=sum(ring.states for ring in rings),
        failing_starts=sum(ring.failing_starts for ring in rings),
        failing_unclaimed_starts=sum(ring.failing_unclaimed_starts for ring in rings),
        undecided_reason=last.undecided_reason, conclusion=conclusion)


def out_of_time(before: "Verification", nodes: int) -> "Verification":
    """The report on a ring that the deadline left no time for, given that on another."""
    reason = "the deadline came first"
    return replace(
        before, verdict=Verdict.UNDECIDED, problem=replace(before.problem, nodes=nodes),
        last_nodes=nodes, strategy_id="", left_out=(), starts=0, states=0, worst_moves=None,
        worst_rounds=None, worst_start=(), worst_start_lights="", optimal=None,
        largest_excess=None, counterexample=None, undecided_reason=reason, failing_starts=0,
        failing_unclaimed_starts=0, conclusion=before.conclusion and replace(
            before.conclusion, verdict="undecided", final=False, limit=reason, reason="limit"))


def _costs(rings: Sequence["Verification"]) -> "Verification":
    def cost(ring: "Verification") -> float:
        worst = ring.worst_rounds if ring.problem.objective == "rounds" else ring.worst_moves
        return math.inf if worst is None else worst

    def excess(ring: "Verification") -> float:
        if (found := ring.largest_excess) is None:
            return 0
        return math.inf if found.cost is None else found.cost - found.expected_cost

    optimal = {ring.optimal for ring in rings}
    return replace(max(rings, key=cost), largest_excess=max(rings, key=excess).largest_excess,
                   worst_moves=_most([ring.worst_moves for ring in rings]),
                   worst_rounds=_most([ring.worst_rounds for ring in rings]),
                   optimal=False if False in optimal else None if None in optimal else True)


def _most(costs: list[Optional[int]]) -> Optional[int]:
    return None if None in costs else max(cost or 0 for cost in costs)


def _left_out(rings: Sequence["Verification"]) -> tuple["LeftOut", ...]:
    parts = [part for ring in rings for part in ring.left_out]
    sums = []
    for part in {part.reason: part for part in parts}.values():
        counts = [each.classes for each in parts if each.reason is part.reason]
        total = None if None in counts else sum(count or 0 for count in counts)
        sums.append(replace(part, classes=total))
    return tuple(sorted(sums, key=lambda part: list(type(part.reason)).index(part.reason)))
