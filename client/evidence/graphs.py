"""The graphs of evidence of format 3: their neighbours and their symmetries.

It shares no code with the server. A symmetry is the list of where it takes each node.
"""

from functools import cached_property
from typing import Iterator, Optional

from strict import parts, require

MOST_NODES = 1024
MOST_SYMMETRIES = 50_000

Cell = tuple[int, int]  # To the south, and to the east.
Turn = tuple[int, int, int, int]  # A matrix, row by row.
Symmetry = tuple[int, ...]

COMPASS = {"north": (-1, 0), "east": (0, 1), "south": (1, 0), "west": (0, -1)}
ROTATIONS = [(1, 0, 0, 1), (-1, 0, 0, -1), (0, 1, -1, 0), (0, -1, 1, 0)]
MIRRORS = [(1, 0, 0, -1), (-1, 0, 0, 1), (0, 1, 1, 0), (0, -1, -1, 0)]


def turned(turn: Turn, cell: Cell) -> Cell:
    return turn[0] * cell[0] + turn[1] * cell[1], turn[2] * cell[0] + turn[3] * cell[1]


class Graph:
    def __init__(self, name: str, neighbours: list[set[int]]) -> None:
        self.name = name
        self.nodes = len(neighbours)
        self.neighbours = neighbours
        self.distances = [self.distances_from(node) for node in range(self.nodes)]
        require(self.nodes > 1 and len(self.distances[0]) == self.nodes,
                "the graph is empty or disconnected")

    def distances_from(self, source: int) -> dict[int, int]:
        """The nearest first."""
        distances, queue = {source: 0}, [source]
        for node in queue:
            for other in self.neighbours[node] - distances.keys():
                distances[other] = distances[node] + 1
                queue.append(other)
        return distances

    def symmetries(self) -> Iterator[Symmetry]:
        """All permutations that keep every distance, and so every edge."""
        order, far = list(self.distances[0]), self.distances
        begun: list[dict[int, int]] = [{0: image} for image in order]
        while begun:
            images = begun.pop()
            if len(images) == self.nodes:
                yield tuple(images[node] for node in range(self.nodes))
                continue
            node = order[len(images)]
            parent = min(self.neighbours[node] & images.keys())
            begun += (
                images | {node: image}
                for image in self.neighbours[images[parent]]
                if len(self.neighbours[image]) == len(self.neighbours[node])
                and all(far[node][old] == far[image][new] for old, new in images.items())
            )

    @cached_property
    def frames(self) -> list[list[Symmetry]]:
        """For each node, the symmetries that take it to the least node that any does."""
        found: list[Symmetry] = []
        for symmetry in self.symmetries():
            found.append(symmetry)
            require(len(found) <= MOST_SYMMETRIES, "the graph has too many symmetries")
        least = [min(images) for images in zip(*found)]
        return [[each for each in found if each[node] == least[node]] for node in range(self.nodes)]


class Lattice(Graph):
    """A line, a grid or a torus. Its symmetries are only shifts, rotations and mirrors."""

    def __init__(self, name: str, rows: int, columns: int, chirality: bool) -> None:
        self.rows, self.columns = rows, columns
        self.wraps, self.in_plane = name.startswith("torus"), not name.startswith("line")
        require(rows * columns <= MOST_NODES, "the graph has too many nodes")
        require(not self.wraps or min(rows, columns) >= 3, "the torus is too small")
        # Half a rotation reverses a line, so chirality is of no use there.
        self.turns = ROTATIONS + MIRRORS * (not chirality) if self.in_plane else ROTATIONS[:2]
        beside = ([self.at(node, step) for step in COMPASS.values()]
                  for node in range(rows * columns))
        super().__init__(name, [{each for each in some if each is not None} for some in beside])

    def at(self, node: int, cell: Cell) -> Optional[int]:
        """The node that far from another, or None for a wall."""
        row, column = node // self.columns + cell[0], node % self.columns + cell[1]
        if self.wraps or (0 <= row < self.rows and 0 <= column < self.columns):
            return row % self.rows * self.columns + column % self.columns
        return None

    def symmetries(self) -> Iterator[Symmetry]:
        for turn in self.turns:
            if turn[0] == 0 and self.rows != self.columns:
                continue
            cells = [turned(turn, divmod(node, self.columns)) for node in range(self.nodes)]
            for origin in range(self.nodes):
                images = [self.at(origin, cell) for cell in cells]
                if None not in images:
                    yield tuple(image for image in images if image is not None)


def read_graph(name: str, chirality: bool) -> Graph:
    if name.startswith("line:"):
        return Lattice(name, 1, int(parts(r"line:([1-9]\d{0,3})", name)[0]), chirality)
    if not name.startswith("edges:"):
        rows, columns = parts(r"(?:grid|torus):([1-9]\d{0,3})x([1-9]\d{0,3})", name)
        return Lattice(name, int(rows), int(columns), chirality)
    pairs = (parts(r"(0|[1-9]\d{0,2})-([1-9]\d{0,2})", edge) for edge in name[6:].split(","))
    edges = [(int(low), int(high)) for low, high in pairs]
    require(all(low < high for low, high in edges), "an edge must name its lesser node first")
    neighbours: list[set[int]] = [set() for _ in range(1 + max(high for _, high in edges))]
    for low, high in edges:
        neighbours[low].add(high)
        neighbours[high].add(low)
    return Graph(name, neighbours)
