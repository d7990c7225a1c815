"""What a robot on a ring sees, and all that it may see there."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations
from typing import Iterator, Sequence

from ringsynth.model import Gaps

LIGHTS = "abcdefgh"
MOST_ROBOTS = 64
_ALL = MOST_ROBOTS + 1
# How far a robot counts each colour: on its own node, and on the others.
COUNTS_TO = {"strong": (_ALL, _ALL), "weak": (2, 2), "local-strong": (_ALL, 1),
             "local-weak": (2, 1), "none": (1, 1)}

# The offset and the sorted lights of each occupied node in sight, by ascending offset.
Sightings = tuple[tuple[int, str], ...]


@dataclass(frozen=True)
class Fleet:
    """All that decides what the robots may see, but for the ring."""

    robots: int
    multiplicity: str
    visibility: int
    chirality: bool
    colours: int
    opaque: bool = False


class View:
    """What one robot observes, read in one direction. An algorithm's function is given one.

    An offset counts nodes from the robot's own: 1 is the next one forward, and -1 the one behind.
    `light` is the robot's own light.
    """

    __slots__ = ("_fleet", "_nodes", "_light", "_sightings")

    def __init__(self, fleet: Fleet, nodes: int, light: str, sightings: Sightings) -> None:
        self._fleet = fleet
        self._nodes = 0 if fleet.visibility else nodes
        self._light = light
        self._sightings = sightings

    @property
    def light(self) -> str:
        return self._light

    @property
    def k(self) -> int:
        """The number of robots, as in a rule's guard."""
        return self._fleet.robots

    @property
    def n(self) -> int:
        """The number of nodes. A short-sighted robot does not know it."""
        if self._fleet.visibility:
            raise ValueError(f"with visibility {self._fleet.visibility} a robot knows neither n "
                             "nor the gaps; use count(offset) and lights(offset)")
        return self._nodes

    @property
    def gaps(self) -> Gaps:
        """The empty nodes from one robot to the next, once round the ring, as in a rule's pattern.

        A robot's own tower is left out. Another tower has gaps of -1, but only if the robots count
        exactly and have no lights. Otherwise a gap runs from one occupied node to the next.
        """
        exact = self._fleet.multiplicity == "strong" and self._fleet.colours == 1
        gaps, last = [], 0
        for offset, lights in self._sightings[1:]:
            gaps.append(offset - last - 1)
            if exact and len(lights) > 1:
                gaps += [-1] * (len(lights) - 1)
            last = offset
        return (*gaps, self.n - last - 1)

    @property
    def occupied(self) -> tuple[int, ...]:
        """The offsets of the occupied nodes in sight, ascending. 0 is among them."""
        return tuple(offset for offset, _ in self._sightings)

    def lights(self, offset: int) -> str:
        """A letter for each robot that it counts there, itself included, in alphabetical order."""
        if self._nodes:
            offset %= self._nodes
        elif abs(offset) > self._fleet.visibility:
            raise IndexError(f"offset {offset} is beyond the visibility of "
                             f"{self._fleet.visibility}")
        for at, lights in self._sightings:
            if at == offset:
                return lights
        return ""

    def count(self, offset: int) -> int:
        """The robots on that node, itself included, as far as its sensor counts."""
        return len(self.lights(offset))

    @property
    def mirrored(self) -> "View":
        """The other reading: what the robot sees if it faces the other way."""
        nodes, seen = self._nodes, self._sightings
        own, others = (seen[:1], seen[:0:-1]) if nodes else ((), seen[::-1])
        return View(self._fleet, nodes, self._light,
                    own + tuple([(nodes - offset, lights) for offset, lights in others]))

    @property
    def disoriented(self) -> bool:
        """Both readings agree and there is no chirality, so the adversary directs any move."""
        return not self._fleet.chirality and self._sightings == self.mirrored._sightings

    @property
    def text(self) -> str:
        """As in a table: "([1], 2, [2], 5)", or for a short-sighted robot ". [a] b"."""
        if reach := self._fleet.visibility:
            return " ".join(self._node(offset, self.lights(offset)) if offset
                            else f"[{self._node(0, self.lights(0))}]"
                            for offset in range(-reach, reach + 1))
        ends = [offset for offset, _ in self._sightings[1:]] + [self._nodes]
        return "(" + ", ".join([f"[{self._node(offset, lights)}], {end - offset - 1}"
                                for (offset, lights), end in zip(self._sightings, ends)]) + ")"

    def _node(self, offset: int, lights: str) -> str:
        if not lights:
            return "."
        if self._fleet.colours == 1:
            return str(len(lights))
        return lights if offset else self._light + lights.replace(self._light, "", 1)

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"<View {self.text}>"

    def __eq__(self, other: object) -> bool:
        # Such a test would never pass, and its rule would be lost without a word.
        if isinstance(other, (str, tuple, list)):
            raise TypeError("compare view.gaps or view.text, not the view itself")
        return isinstance(other, View) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[int, str, Sightings]:
        return self._nodes, self._light, self._sightings


def ring_views(fleet: Fleet, nodes: int) -> Iterator[View]:
    """Each view that some configuration gives some robot, once, and in both its readings."""
    if not fleet.opaque:
        return _clear_views(fleet, nodes)
    return iter(dict.fromkeys(map(_nearest_only, _clear_views(fleet, nodes))))


def _nearest_only(view: View) -> View:
    own = view.occupied.index(0)
    return View(view._fleet, 0, view.light, view._sightings[max(own - 1, 0):own + 2])


def _clear_views(fleet: Fleet, nodes: int) -> Iterator[View]:
    reach = fleet.visibility
    own_most, most = COUNTS_TO[fleet.multiplicity]
    some_unseen = _leaves_unseen(fleet, nodes)
    others: Sequence[int] = (
        [offset for offset in range(-reach, reach + 1) if offset] if some_unseen
        else range(1, nodes))

    def crowds(count: int, left: int, up_to: int, slack: bool) -> Iterator[tuple[str, ...]]:
        """Who stands on `count` nodes. `slack`: the robots left over have somewhere to hide."""
        if count == 0:
            if slack or left == 0:
                yield ()
            return
        takes_the_rest = count == 1 and not slack and up_to > left
        for size in range(left if takes_the_rest else 1, left - count + 2):
            for crowd, full in _crowds_of(size, fleet.colours, up_to):
                for rest in crowds(count - 1, left - size, most, slack or full):
                    yield crowd, *rest

    def in_sight(seen: Sightings) -> Sightings:
        if some_unseen or not reach:
            return tuple(sorted(seen)) if reach else seen
        # Sight wraps round a small ring. From afar, its own node is counted as any other is.
        ring = dict(seen)
        afar = ring | {0: "".join(light * min(ring[0].count(light), most) for light in LIGHTS)}
        return tuple((offset, afar[offset % nodes] if offset else ring[0])
                     for offset in range(-reach, reach + 1) if offset % nodes in ring)

    for further in range(min(fleet.robots, len(others) + 1)):
        for occupants in crowds(further + 1, fleet.robots, own_most, some_unseen):
            own_lights = sorted(set(occupants[0]))
            # combinations() copies its input, which for a lone robot may be 10^9 nodes.
            for offsets in combinations(others if further else (), further):
                seen = in_sight(tuple(zip((0, *offsets), occupants)))
                for light in own_lights:
                    yield View(fleet, nodes, light, seen)


def count_ring_views(fleet: Fleet, nodes: int) -> int:
    """How many ring_views() gives, unless robots are opaque. It is quick however many they are."""
    k, colours = fleet.robots, fleet.colours
    own_most, most = COUNTS_TO[fleet.multiplicity]
    some_unseen = _leaves_unseen(fleet, nodes)
    others = 2 * fleet.visibility if some_unseen else nodes - 1

    def times(a: list[int], b: list[int]) -> list[int]:
        return [sum(a[i] * b[total - i] for i in range(total + 1)) for total in range(k + 1)]

    def by_robots_counted(own_most: int, most: int) -> list[int]:
        ways = [int(1 <= robots <= own_most) for robots in range(k + 1)]
        for up_to, places in ((own_most, colours - 1), (most, others * colours)):
            power = [int(robots <= up_to) for robots in range(k + 1)]
            while places:
                ways = times(ways, power) if places % 2 else ways
                power, places = times(power, power), places // 2
        return ways

    # Fewer than k robots in plain sight, with no count at its limit, leave the rest no place.
    impossible = 0 if some_unseen else sum(by_robots_counted(own_most - 1, most - 1)[:k])
    return colours * (sum(by_robots_counted(own_most, most)) - impossible)


def _leaves_unseen(fleet: Fleet, nodes: int) -> bool:
    return 0 < 2 * fleet.visibility < nodes - 1


@lru_cache(maxsize=1024)
def _crowds_of(size: int, colours: int, up_to: int) -> tuple[tuple[str, bool], ...]:
    """The lights of `size` counted robots on a node, and whether some count is at its limit."""
    if colours == 0:
        return () if size else (("", False),)
    return tuple((rest + LIGHTS[colours - 1] * last, full or last == up_to)
                 for last in range(min(size, up_to) + 1)
                 for rest, full in _crowds_of(size - last, colours - 1, up_to))
