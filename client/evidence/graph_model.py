"""What robots observe and may do on graphs that are no rings, for evidence of format 3.

A robot's direction is what its move adds to the number of its node. A place in an observation is
a node, or with short sight a cell; an action names the place that the robot goes to.
"""

from collections import Counter
from dataclasses import dataclass, field
from functools import cache
from math import gcd
from typing import NamedTuple, Optional, Union

from graphs import COMPASS, Cell, Graph, Lattice, read_graph, turned
from ring_model import Action, Model, Robot, State
from strict import integer, parts, require

WALL = "x"
Place = Union[int, Cell]


class View(NamedTuple):
    own: Place
    light: str
    sightings: tuple[tuple[Place, str, int], ...]  # Place, colour or WALL, and count.


@cache
def least_reading(graph: Graph, seen: View, goal: Place) -> tuple[View, Place]:
    """A robot cannot tell its frames apart, so it acts alike in all of them."""
    places = {seen.own, goal, *(place for place, _, _ in seen.sightings)}
    frames: list[dict[Place, Place]]
    if isinstance(seen.own, int):
        frames = [{node: symmetry[node] for node in places if isinstance(node, int)}
                  for symmetry in graph.frames[seen.own]]
    else:
        assert isinstance(graph, Lattice)
        frames = [{cell: turned(turn, cell) for cell in places if isinstance(cell, tuple)}
                  for turn in graph.turns]
    return min(
        (View(to[seen.own], seen.light, tuple(sorted((to[p], c, n) for p, c, n in seen.sightings))),
         to[goal])
        for to in frames
    )


@cache
def patch(in_plane: bool, reach: int) -> dict[Cell, list[Cell]]:
    """Each cell in sight, with those on the straight line between it and the robot."""
    span = range(-reach, reach + 1)
    cells = [(s, e) for s in (span if in_plane else [0]) for e in span if abs(s) + abs(e) <= reach]
    return {(s, e): [(s * i // gcd(s, e), e * i // gcd(s, e)) for i in range(1, gcd(s, e))]
            for s, e in cells}


@dataclass(frozen=True)
class GraphModel(Model):
    graphs: list[Graph] = field(default_factory=list)

    def add_graph(self, name: str) -> None:
        graph = read_graph(name, self.chirality)
        self.graphs.append(graph)
        first = self.graphs[0]
        if isinstance(graph, Lattice) and isinstance(first, Lattice) and self.visibility:
            require(graph.in_plane == first.in_plane, "lines do not go with grids and tori")
            require(self.visibility <= 32, "the visibility is too large")
        else:
            require(graph is first, "several graphs need a visibility, and must be lattices")
            require(isinstance(graph, Lattice) or not (self.visibility or self.chirality),
                    "only a lattice has a visibility or chirality")

    def read_board(self, word: str) -> State:
        number, watched = parts(r"([1-9]\d*)(?:\?(\d+))?", word)
        require(int(number) <= len(self.graphs), "there is no such graph")
        nodes = self.graphs[int(number) - 1].nodes
        require(int(watched or 0) < nodes, "the watched node is off the graph")
        return State(nodes, (), int(number) - 1, int(watched or 0))

    def read_direction(self, state: State, node: int, sign: str) -> int:
        if not sign:
            return 0
        goal = int(parts(r":(\d+)", sign)[0])
        require(goal in self.graphs[state.graph].neighbours[node], "a move follows no edge")
        return goal - node

    def orbit(self, state: State) -> object:
        frames = self.graphs[state.graph].frames
        return state.graph, min(
            (to[anchor], sorted((to[r.node], to[r.node + r.direction], r[1:3], r[4:])
                                for r in state.robots))
            for anchor in ({state.watched_node} if state.watching else set(state.places))
            for to in frames[anchor]
        )

    def in_sight(self, state: State, robot: Robot) -> dict[Place, Optional[int]]:
        """The node on each place that nobody hides, or None for a wall."""
        graph = self.graphs[state.graph]
        if not self.visibility:
            return {node: node for node in range(graph.nodes)}
        assert isinstance(graph, Lattice)
        screens = state.places if self.opaque else []
        return {cell: graph.at(robot.node, cell)
                for cell, between in patch(graph.in_plane, self.visibility).items()
                if not any(graph.at(robot.node, near) in screens for near in between)}

    def goals(self, seen: View) -> list[Place]:
        """Where an algorithm may send the robot. Nobody can hide a wall that is next to it."""
        graph = self.graphs[0]
        if isinstance(seen.own, int):
            return [seen.own, *graph.neighbours[seen.own]]
        assert isinstance(graph, Lattice)
        return [cell for cell in patch(graph.in_plane, 1) if (cell, WALL, 1) not in seen.sightings]

    def going(self, seen: View, goal: Place, light: str) -> Action:
        return Action(*least_reading(self.graphs[0], seen, goal), light)

    def decision(self, state: State, robot: Robot, direction: int, light: str) -> Action:
        nodes = self.in_sight(state, robot)
        own: Place = (0, 0) if self.visibility else robot.node
        counts = Counter((place, other.light) for place, node in nodes.items()
                         for other in state.robots if other.node == node)
        sightings = [(place, colour, self.counted(count, place == own))
                     for (place, colour), count in counts.items()]
        sightings += [(place, WALL, 1) for place, node in nodes.items() if node is None]
        seen = View(own, robot.light, tuple(sorted(sightings)))
        [goal] = (place for place in self.goals(seen) if nodes[place] == robot.node + direction)
        return self.going(seen, goal, light)

    def choices(self, action: Action) -> set[Action]:
        assert isinstance(seen := action.seen, View)
        return {self.going(seen, goal, light)
                for goal in self.goals(seen) for light in self.colours}

    def read_place(self, word: str) -> Place:
        if self.visibility:
            south, east = word.split(",")
            return integer(south), integer(east)
        require(0 <= integer(word) < self.graphs[0].nodes, "a node is off the graph")
        return integer(word)

    def read_action(self, move: str, light: str, words: list[str]) -> Action:
        require((words[0] == "-") == (self.visibility > 0), "the view does not suit the sensor")
        own = (0, 0) if self.visibility else self.read_place(words[0])
        sightings = (parts(r"([-,\d]+)(?:([a-h])(\d+)|x)", word) for word in words[2:])
        seen = View(own, words[1], tuple(sorted(
            (self.read_place(place), colour or WALL, int(count or 1))
            for place, colour, count in sightings)))
        goal = (own if move == "stay" else COMPASS.get(move) if self.visibility
                else self.read_place(move))
        require(goal in self.goals(seen), "the move does not suit the observation")
        assert goal is not None
        return self.going(seen, goal, light)

    def describe(self, state: State) -> str:
        robots = sorted(state.robots)
        lights = "".join(robot.light for robot in robots)
        nodes = ",".join(str(robot.node) for robot in robots)
        lit = f":{lights}" if lights.strip("a") else ""
        return f"@{nodes}{lit} on {self.graphs[state.graph].name}"
