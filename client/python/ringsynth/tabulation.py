"""A function or a dict, written out as a table by observation for each ring or graph."""

import csv
import io
from typing import Any, Callable, Iterator, Mapping, Sequence, Union

from ringsynth.decisions import AlgorithmError, Decider
from ringsynth.graph_views import Sight
from ringsynth.lookups import GraphLookup, Lookup
from ringsynth.model import Move
from ringsynth.notices import warn
from ringsynth.values import brief
from ringsynth.views import Fleet, count_ring_views, ring_views

Decide = Union[Callable[[Any], object], Mapping[Any, object]]
_Row = tuple[str, str, str]

# Over all rings of one call. Each reading of a view counts.
MOST_VIEWS = 1_000_000


def check_size(fleet: Fleet, rings: Sequence[int]) -> None:
    views = 0
    for nodes in rings:
        views += count_ring_views(fleet, nodes)
        if views > MOST_VIEWS:
            where = f"{nodes:,}" if nodes == rings[0] else f"{rings[0]:,} to {nodes:,}"
            raise ValueError(
                f"{fleet.robots} robots on {where} nodes have {views:,} views, and the limit for "
                f"a function or a dict is {MOST_VIEWS:,} in one call; a rule file has no such "
                "limit")


def tables(decide: Decide, name: str, fleet: Fleet, rings: Sequence[int], model: str,
           start_lines: Sequence[str]) -> list[str]:
    """All at once, so that a fault on the last ring shows before any work on the first."""
    check_size(fleet, rings)
    if isinstance(decide, Mapping):
        decide = Lookup(decide, name, fleet)
    decider = Decider(decide, name, fleet.colours)
    texts, acts = [], False
    for nodes in rings:
        rows = list(_acting_rows(decider, fleet, nodes))
        acts = acts or bool(rows)
        # The server takes no table without a row.
        idle = next(ring_views(fleet, nodes))
        texts.append(_csv(rows or [(idle.text, "stay", "")], model, start_lines))
    where = f"{rings[0]}" if len(rings) == 1 else f"{rings[0]} to {rings[-1]}"
    _check_use(decide, name, fleet, f"and n = {where}", acts)
    return texts


def check_graph_size(sight: Sight) -> None:
    if (views := sight.cost()) > MOST_VIEWS:
        raise ValueError(f"{sight.fleet.robots} robots have up to {views:,} views here, and the "
                         f"limit for a function or a dict is {MOST_VIEWS:,} in one call")


def graph_table(decide: Decide, name: str, sight: Sight, model: str,
                start_lines: Sequence[str]) -> str:
    """It keeps the rows that say stay, since another frame of their view may say otherwise."""
    check_graph_size(sight)
    if isinstance(decide, Mapping):
        decide = GraphLookup(decide, name, sight.fleet)
    decider = Decider(decide, name, sight.fleet.colours)
    rows = [(view.text, said[0], "" if said[1] in (None, view.light) else str(said[1]))
            for view in sight.views() if (said := decider.on_graph(view))]
    _check_use(decide, name, sight.fleet, "on these graphs",
               acts=any(row[1:] != ("stay", "") for row in rows))
    families = {board.family for board in sight.boards}
    graph = (families.pop() if sight.fleet.visibility and len(families) == 1
             else " ".join(board.name.replace(";", ",") for board in sight.boards))
    return _csv(rows or [(next(sight.views()).text, "stay", "")], f"graph {graph}; {model}",
                start_lines)


def _check_use(decide: Decide, name: str, fleet: Fleet, where: str, acts: bool) -> None:
    if isinstance(decide, Lookup) and (unused := decide.unused_keys()):
        message = (f"{name} has keys that no robot sees in this model with k = {fleet.robots} "
                   f"{where}: {brief(tuple(unused))[1:-1].rstrip(',')}")
        if not acts:
            raise AlgorithmError(f"{message}; no other key makes a robot act")
        warn([message])
    elif not acts:
        warn([f"{name} never moves a robot or changes a light"])


def _acting_rows(decider: Decider, fleet: Fleet, nodes: int) -> Iterator[_Row]:
    """A robot is idle where a table has no row."""
    for view in ring_views(fleet, nodes):
        mirrored = view if fleet.chirality else view.mirrored
        if mirrored._sightings < view._sightings:
            continue
        move, light = (decider.one_way(view) if mirrored._sightings == view._sightings
                       else decider.both_ways(view, mirrored))
        if move is not Move.STAY or light != view.light:
            yield view.text, move.value, "" if light == view.light else light


def _csv(rows: list[_Row], model: str, start_lines: Sequence[str]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["view", "move", "light", "model", "made_for"])
    # A row has a limit on its length, so each start gets one; a view may stand twice.
    for at, line in enumerate(start_lines or [""]):
        writer.writerow([*rows[at % len(rows)], "" if at else model, line])
    writer.writerows(rows[len(start_lines) or 1:])
    return text.getvalue()
