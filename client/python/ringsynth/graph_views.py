"""What a robot sees on a graph that is no ring, and all that it may see there."""

import math
import re
from collections import Counter
from itertools import combinations_with_replacement, product
from typing import Any, Hashable, Iterator, Optional, Sequence

from ringsynth.topology import GraphLike, each_of, edges_of, family_of, node_name, nodes_of
from ringsynth.views import COUNTS_TO, LIGHTS, Fleet

Offset = tuple[int, int]
# For each place in sight: its node, with the robot's own as 0, or None for a wall.
# And whether some node is out of sight.
_Surroundings = tuple[tuple[Optional[int], ...], bool]

WALL = "x"
DIRECTIONS = {"north": (-1, 0), "east": (0, 1), "south": (1, 0), "west": (0, -1),
              "up": (-1, 0), "right": (0, 1), "down": (1, 0), "left": (0, -1)}
_MOST_GRAPHS = 10_000
_MOST_NODES = 1_000_000
_MOST_LISTED_NODES = 128
_MOST_VISIBILITY_IN_PLANE = 6


class Board:
    """One graph. Its nodes are numbered as the server does it."""

    def __init__(self, family: str, rows: int, columns: int, name: str) -> None:
        self.family, self.rows, self.columns, self.name = family, rows, columns, name
        self.is_lattice = family in ("line", "grid", "torus")
        self.size = rows * columns
        most = _MOST_NODES if self.is_lattice else _MOST_LISTED_NODES
        if not 2 <= self.size <= most:
            raise ValueError(f"{name[:50]} must have from 2 to {most:,} nodes")
        self.nodes: Sequence[Hashable] = nodes_of(name) if family == "edges" else range(self.size)
        self.names = [] if self.is_lattice else [node_name(name, node) for node in self.nodes]
        self._edges = {frozenset(edge) for edge in edges_of(name) if family == "edges"}

    def name_of(self, number: int) -> str:
        return self.names[number] if self.names else str(number)

    def number(self, node: Any) -> int:
        name = node_name(self.name, node)
        for number, own in enumerate(self.names):
            if own.encode().lower() == name.encode().lower():
                return number
        if self.is_lattice and (found := re.fullmatch(r"(?:(\d+)\.)?(\d+)", name)):
            number = int(found[1] or 0) * self.columns + int(found[2])
            if number < self.size and (not found[1] or int(found[2]) < self.columns):
                return number
        raise IndexError(f"the graph has no node {node!r}")

    def at(self, number: int, offset: Offset) -> Optional[int]:
        row, column = number // self.columns + offset[0], number % self.columns + offset[1]
        if self.family == "torus" or (0 <= row < self.rows and 0 <= column < self.columns):
            return row % self.rows * self.columns + column % self.columns
        return None

    def neighbours(self, number: int) -> list[int]:
        if self.is_lattice:
            around = {self.at(number, offset) for offset in DIRECTIONS.values()}
            return sorted(other for other in around if other is not None)
        return [other for other in range(self.size) if other != number and (
            self.family == "complete" or (self.family == "star" and 0 in (number, other))
            or (self.family == "hypercube" and bin(number ^ other).count("1") == 1)
            or frozenset((self.names[number], self.names[other])) in self._edges)]


def boards_of(graphs: GraphLike) -> list[Board]:
    boards = []
    for name in each_of(graphs):
        family, rest = family_of(name)
        for rows, columns in _shapes(name, family, rest.lower()):
            sizes = f"{rows}x{columns}" if family in ("grid", "torus") else str(columns)
            boards.append(Board(family, rows, 1 << min(columns, 30) if family == "hypercube"
                                else columns, name if family == "edges" else f"{family}:{sizes}"))
            if len(boards) > _MOST_GRAPHS:
                raise ValueError(f"these are more than the limit of {_MOST_GRAPHS:,} graphs")
    return boards


def _shapes(name: str, family: str, rest: str) -> Iterator[tuple[int, int]]:
    def sizes(text: str) -> Iterator[int]:
        for part in text.split(","):
            found = re.fullmatch(r"(\d+)(?:\.\.(\d+))?", part)
            if not found or int(found[1]) > int(found[2] or found[1]):
                raise ValueError(f'{name!r} is no graph such as "line:7" or "grid:3..5x4"')
            yield from range(int(found[1]), int(found[2] or found[1]) + 1)

    if family == "edges":
        yield 1, len(nodes_of(name))
    elif family in ("grid", "torus"):
        for pair in rest.split(",") if rest.count("x") > 1 else [rest]:
            rows, _, columns = pair.partition("x")
            yield from ((row, column) for row in sizes(rows) for column in sizes(columns))
    elif family in ("line", "complete", "star", "hypercube"):
        yield from ((1, size) for size in sizes(rest))
    else:
        raise ValueError(f"{name!r} is no line, grid, torus, complete, star, hypercube or edges; "
                         "for a ring, give nodes")


class GraphView:
    """What one robot observes on a graph, in one of its frames. A function is given one.

    With a visibility, a place is "north", "east", "south" or "west", or an offset (south, east);
    on a line also a number of nodes to the east. With the whole graph in sight, a place is a node.
    """

    __slots__ = ("_sight", "_own", "_light", "_seen")

    def __init__(self, sight: "Sight", own: int, light: str, seen: tuple[str, ...]) -> None:
        # `seen` has the sorted lights or WALL for each of the sight's places; `own` is an index.
        self._sight, self._own, self._light, self._seen = sight, own, light, seen

    @property
    def light(self) -> str:
        return self._light

    @property
    def k(self) -> int:
        return self._sight.fleet.robots

    @property
    def occupied(self) -> tuple[Any, ...]:
        """The places in sight that hold a robot, its own among them."""
        return tuple(place for place, lights in zip(self._sight.places, self._seen)
                     if lights not in ("", WALL))

    def lights(self, place: Any) -> str:
        """A letter for each robot that it counts there, itself included, in alphabetical order."""
        return self._seen[self._sight.index(place)].replace(WALL, "")

    def count(self, place: Any) -> int:
        return len(self.lights(place))

    def wall(self, place: Any) -> bool:
        """Whether the place is beyond the end of the line or the grid."""
        if not self._sight.fleet.visibility and place in DIRECTIONS and self._board.is_lattice:
            return self._board.at(self._own, DIRECTIONS[place]) is None
        return self._seen[self._sight.index(place)] == WALL

    @property
    def node(self) -> Hashable:
        """Its own. It cannot tell this from any node that a symmetry takes it to."""
        return self._board.nodes[self._own]

    @property
    def neighbours(self) -> tuple[Hashable, ...]:
        return tuple(self._board.nodes[each] for each in self._board.neighbours(self._own))

    def to(self, node: Hashable) -> str:
        """The move to a neighbour."""
        return f"to {self._board.name_of(self._board.number(node))}"

    @property
    def text(self) -> str:
        """As in a table: "x / . [a] b / .", or with the whole graph in sight "[3:a] 0:b"."""
        coloured = self._sight.fleet.colours > 1
        others = list(self._seen)
        others[self._own] = others[self._own].replace(self._light, "", 1)
        if not self._sight.fleet.visibility:
            own, *rest = (self._board.name_of(at) + f":{light}" * coloured for at, light in [
                (self._own, self._light),
                *((at, light) for at, lights in enumerate(others) for light in lights)])
            return " ".join([f"[{own}]", *rest])
        others[self._own] = self._light + others[self._own]
        rows: dict[int, list[str]] = {}
        for at, (place, lights) in enumerate(zip(self._sight.places, others)):
            word = lights if coloured or lights in ("", WALL) else str(len(lights))
            rows.setdefault(place[0], []).append(f"[{word}]" if at == self._own else word or ".")
        return " / ".join(map(" ".join, rows.values()))

    @property
    def _board(self) -> Board:
        if self._sight.fleet.visibility:
            raise ValueError("a short-sighted robot knows no nodes; use places such as \"north\"")
        return self._sight.boards[0]

    def _check_move(self, move: str) -> None:
        if move.startswith("to "):
            if self._board.number(move[3:]) not in self._board.neighbours(self._own):
                raise ValueError("that node is no neighbour")
        elif move in DIRECTIONS and not self._sight.boards[0].is_lattice:
            raise ValueError("this graph has no directions; return view.to(node)")
        elif move in DIRECTIONS and self.wall(move):
            raise ValueError("that leads into a wall")

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"<GraphView {self.text}>"

    def __eq__(self, other: object) -> bool:
        if isinstance(other, str):
            raise TypeError("compare view.text, not the view itself")
        return isinstance(other, GraphView) and self.text == other.text

    def __hash__(self) -> int:
        return hash(self.text)


class Sight:
    """All that the robots of a fleet may see on some graphs."""

    def __init__(self, fleet: Fleet, graphs: GraphLike) -> None:
        self.fleet, self.boards = fleet, boards_of(graphs)
        reach, first = fleet.visibility, self.boards[0]
        self._in_plane = first.family != "line"
        if not reach and len(self.boards) > 1:
            raise ValueError("without a visibility, a function or a dict takes one graph in a call")
        if reach and any(not board.is_lattice or (board.family != "line") != self._in_plane
                         for board in self.boards):
            raise ValueError("with a visibility, the graphs must all be lines, or all be grids and "
                             'tori, named as in "grid:3x4"')
        if self._in_plane and reach > _MOST_VISIBILITY_IN_PLANE:
            raise ValueError(f"visibility is {reach}; on grids and tori it must be from 1 to "
                             f"{_MOST_VISIBILITY_IN_PLANE}")
        span = range(-reach, reach + 1)
        self.places: Sequence[Any] = first.nodes if not reach else [
            (south, east) for south in (span if self._in_plane else [0]) for east in span
            if abs(south) + abs(east) <= reach]
        self._indices = {place: at for at, place in enumerate(self.places)} if reach else {}
        self._surroundings = sorted(set(self._all_surroundings()), key=repr) if reach else []

    def index(self, place: Any) -> int:
        if not self.fleet.visibility:
            return self.boards[0].number(place)
        offset = DIRECTIONS.get(place, place)
        if isinstance(offset, int) and not self._in_plane:
            offset = 0, offset
        if offset not in self._indices:
            raise IndexError(f"{place!r} is no place within the visibility of "
                             f"{self.fleet.visibility}")
        return self._indices[offset]

    def cost(self) -> int:
        """No fewer than the views; on a large graph, each counts for more."""
        others, colours, size = self.fleet.robots - 1, self.fleet.colours, self.boards[0].size
        if not self.fleet.visibility:
            return (size * colours * math.comb(size * colours + others - 1, others)
                    * math.ceil(size / _MOST_LISTED_NODES))
        return sum(colours * math.comb(len(set(nodes) - {None}) * colours + others, others)
                   for nodes, _ in self._surroundings)

    def views(self) -> Iterator[GraphView]:
        """Each once, and in all its frames."""
        size = self.boards[0].size
        frames = ((len(self.places) // 2, nodes, hides) for nodes, hides in self._surroundings)
        if not self.fleet.visibility:
            frames = ((own, tuple((at - own) % size for at in range(size)), False)
                      for own in range(size))
        known = set()
        for own, nodes, hides in frames:
            for light, seen in self._crowds(own, nodes, hides):
                if (own, light, seen) not in known:
                    known.add((own, light, seen))
                    yield GraphView(self, own, light, seen)

    def _crowds(self, own: int, nodes: tuple[Optional[int], ...],
                hides: bool) -> Iterator[tuple[str, tuple[str, ...]]]:
        fleet, lights = self.fleet, LIGHTS[:self.fleet.colours]
        own_most, most = COUNTS_TO[fleet.multiplicity]
        places: dict[Optional[int], list[int]] = {}
        for at, node in enumerate(nodes):
            places.setdefault(node, []).append(at)
        robots = [(node, light) for node in places if node is not None for light in lights]
        bare = [WALL if node is None else "" for node in nodes]
        for light, count in product(lights, range(0 if hides else fleet.robots - 1, fleet.robots)):
            for others in combinations_with_replacement(robots, count):
                seen = list(bare)
                for (node, colour), many in sorted(Counter([(0, light), *others]).items()):
                    for at in places[node]:
                        seen[at] += colour * min(many, own_most if at == own else most)
                yield light, self._unhidden(seen) if fleet.opaque else tuple(seen)

    def _unhidden(self, seen: list[str]) -> tuple[str, ...]:
        def hidden(south: int, east: int) -> bool:
            steps = math.gcd(south, east)
            return any(seen[self._indices[south // steps * step, east // steps * step]]
                       not in ("", WALL) for step in range(1, steps))
        return tuple("" if what and hidden(*place) else what
                     for place, what in zip(self.places, seen))

    def _all_surroundings(self) -> Iterator[_Surroundings]:
        reach, turns = self.fleet.visibility, [list(self.places)]
        for _ in range(3):
            turns.append([(east, -south) for south, east in turns[-1]])
        if not self._in_plane:
            turns = turns[::2]
        elif not self.fleet.chirality:
            turns += [[(south, -east) for south, east in turn] for turn in turns]
        # A robot cannot tell larger boards apart.
        side = 2 * reach + 2
        for family, rows, columns in {(each.family, min(each.rows, side), min(each.columns, side))
                                      for each in self.boards}:
            board = Board(family, rows, columns, family)
            for own, turn in product(range(1 if family == "torus" else board.size), turns):
                numbers = {own: 0}
                nodes = tuple(None if (node := board.at(own, offset)) is None
                              else numbers.setdefault(node, len(numbers)) for offset in turn)
                yield nodes, len(numbers) < board.size
