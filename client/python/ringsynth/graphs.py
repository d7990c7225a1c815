"""Where an algorithm takes each class. play.proto documents each field."""

import html
from collections import Counter
from dataclasses import dataclass, field, replace
from itertools import accumulate
from typing import TYPE_CHECKING, Literal, Optional, Sequence, Union

from ringsynth import graphviz
from ringsynth.display import image, inert
from ringsynth.files import File
from ringsynth.frames import frame
from ringsynth.model import Conclusion, Problem, Start
from ringsynth.values import Symmetry, Value, Verdict

if TYPE_CHECKING:
    from networkx import DiGraph

    from ringsynth.frames import DataFrame

# Jupyter draws unasked, so that has to be quick, and the notebook to stay small.
_MOST_SHOWN = 3_000
_MOST_SHOWN_EDGES = 15_000
_SECONDS_TO_SHOW = 30


@dataclass(frozen=True, repr=False)
class GraphClass(Value):
    name: Start
    positions: tuple[int, ...]
    symmetry: Optional[Symmetry]
    # None if the class is no start.
    verdict: Optional[Verdict]
    worst_moves: Optional[int]
    # Indices into ClassGraph.classes.
    successors: tuple[int, ...]


@dataclass(frozen=True, repr=False)
class ClassGraph(Value):
    """Where an algorithm takes each class. It draws itself with Graphviz, and needs no lab."""

    problem: Problem
    strategy_id: str
    classes: tuple[GraphClass, ...]
    conclusion: Optional[Conclusion] = field(default=None, compare=False, repr=False)

    def to_frame(self) -> "DataFrame":
        """A row for each class."""
        return frame(GraphClass, self.classes)

    def to_networkx(self) -> "DiGraph":
        """A node for each class, under its name and with its other fields as attributes."""
        try:
            import networkx
        except ImportError as error:
            raise ImportError("to_networkx() needs networkx: pip install networkx") from error
        graph = networkx.DiGraph(strategy_id=self.strategy_id)
        for each in self.classes:
            graph.add_node(each.name, positions=each.positions, symmetry=each.symmetry,
                           verdict=each.verdict, worst_moves=each.worst_moves)
        graph.add_edges_from((each.name, self.classes[index].name)
                             for each in self.classes for index in each.successors)
        return graph

    def reachable_from(self, start: Union[Sequence[int], Start]) -> "ClassGraph":
        """The part that the arrows lead to from one class, written in any rotation or mirror.

        On a graph that is no ring, give the `name` of one of the classes.
        """
        reached = {self._index(start if isinstance(start, Start) else Start(tuple(start)))}
        unexplored = list(reached)
        while unexplored:
            further = set(self.classes[unexplored.pop()].successors) - reached
            reached |= further
            unexplored += further
        places = {old: new for new, old in enumerate(sorted(reached))}
        return replace(self, conclusion=None, classes=tuple(
            replace(self.classes[old],
                    successors=tuple(places[to] for to in self.classes[old].successors))
            for old in places))

    def draw(self, format: Literal["svg", "dot"] = "svg", *, names: Optional[bool] = None,
             timeout: Optional[float] = None) -> File:
        """The picture, at any size; "dot" is its source, and needs no Graphviz.

        With `names`, each class is a box with its name and its worst cost. Without, it is a dot
        with a tooltip. By default there are names up to 150 classes and 600 arrows. A class is
        blue if the algorithm holds from it, orange if it fails, and otherwise grey.
        If Graphviz is missing, fails or passes the timeout, that is an OSError.
        """
        if format not in ("svg", "dot"):
            raise ValueError(f'a class graph is drawn as "svg" or "dot", not as {format!r}')
        text = graphviz.source(self.classes,
                               graphviz.has_names(self.classes) if names is None else names)
        return File(format, text if format == "dot" else graphviz.svg(text, timeout))

    def _index(self, start: Start) -> int:
        gaps = sorted(start.gaps)
        if self.problem.graph:
            wanted = _robots(start)
            for at, each in enumerate(self.classes):
                if _robots(each.name) == wanted:
                    return at
            raise KeyError(f"{start} is the name of none of the classes")
        if len(start.lights) in (0, len(gaps)):
            readings = _readings(start, self.problem.chirality)
            for at, each in enumerate(self.classes):
                if sorted(each.name.gaps) == gaps and _readings(each.name, True)[0] in readings:
                    return at
        raise KeyError(f"{start} is no class of this graph")

    def _repr_html_(self) -> str:
        edges = sum(len(each.successors) for each in self.classes)
        verdicts = Counter(each.verdict for each in self.classes)
        words = (f"Classes: {len(self.classes):,}. Arrows: {edges:,}. The algorithm holds from "
                 f"{verdicts[Verdict.HOLDS]:,} (blue), and fails from "
                 f"{verdicts[Verdict.FAILS]:,} (orange).")
        picture = ""
        if len(self.classes) > _MOST_SHOWN or edges > _MOST_SHOWN_EDGES:
            words += " That is too many to read; draw() draws them all the same."
        else:
            try:
                picture = image(self.draw(timeout=_SECONDS_TO_SHOW).text, "The graph of classes")
            except OSError as error:
                words += f' No picture: {error}. draw("dot") gives its source.'
        if not graphviz.has_names(self.classes):
            words += f" For a closer look, try reachable_from({self._notable()})."
        if not picture:
            words += " to_networkx() and to_frame() have the whole graph."
        return inert(f"<p>{html.escape(words)}</p>{picture}")

    def _notable(self) -> object:
        """A failing class that leads somewhere, or else the dearest."""
        name = max(self.classes, key=lambda each: (
            each.verdict is Verdict.FAILS and bool(each.successors), each.worst_moves or 0)).name
        return name if name.lights or name.nodes else name.gaps


def _robots(start: Start) -> list[tuple[str, str]]:
    return sorted(zip(map(str, start.nodes), start.lights or "a" * len(start.nodes)))


def _readings(start: Start, chirality: bool) -> list[list[tuple[int, str]]]:
    """The nodes and lights of all robots as each sees them, the first robot's forward first."""
    *positions, nodes = accumulate((gap + 1 for gap in start.gaps), initial=0)
    lights = start.lights or "a" * len(positions)
    return [sorted((way * (node - origin) % max(nodes, 1), light)
                   for node, light in zip(positions, lights))
            for way in ((1,) if chirality else (1, -1)) for origin in positions]
