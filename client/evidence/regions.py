"""Reads a certificate, and checks all that it claims but for the arithmetic."""

import itertools
from typing import Iterable, Iterator, NamedTuple

from strict import Rejected, integer, parts, require
from terms import Term, Vector, fold, read

Ways = tuple[int, ...]  # For each robot: 1 if it may step forward, plus 2 if backward.
Rank = list[tuple[Vector, int]]


def dot(left: Vector, right: Vector) -> int:
    return sum(a * b for a, b in zip(left, right))


class Fact(NamedTuple):
    """form . gaps <= value, or with a modulus, form . gaps % modulus = value; or the contrary."""
    form: Vector
    modulus: int
    value: int
    positive: bool

    def before(self, shift: Vector, reading: int) -> "Fact":
        """What it asks of gaps that are then shifted and read."""
        places = read(range(len(shift)), reading)
        form = tuple(factor for _, factor in sorted(zip(places, self.form)))
        value = self.value - dot(form, shift)
        if self.modulus == 2:
            return Fact(form, 2, 0, self.positive == (value % 2 == 0))
        if self.modulus:
            return Fact(form, self.modulus, value % self.modulus, self.positive)
        if form > (0,) * len(form):
            return Fact(form, 0, value, self.positive)
        return Fact(tuple(-factor for factor in form), 0, -value - 1, not self.positive)

    def implies(self, other: "Fact") -> bool:
        if (self.form, self.modulus) != (other.form, other.modulus):
            return False
        if self.value == other.value:
            return self.positive == other.positive
        if self.modulus:
            return self.positive and not other.positive
        return self.positive == other.positive == (self.value < other.value)

    def term(self) -> Term:
        total = fold("+", (f"g{i}" if factor == 1 else ("*", factor, f"g{i}")
                           for i, factor in enumerate(self.form) if factor))
        atom = ("=", ("mod", total, self.modulus), self.value) if self.modulus else (
            "<=", total, self.value)
        return atom if self.positive else ("not", atom)


class Cell:
    def __init__(self, moves: Ways, facts: list[Fact]) -> None:
        self.moves, self.facts = moves, facts
        ends = [gap + 1 for gap in range(len(moves)) if not self.at_most(gap, -1)]
        require(len(moves) in ends, "a cell's last gap is -1")
        self.towers = list(map(range, [0, *ends], ends))  # The robots on each occupied node.
        require(all(len({moves[robot] for robot in tower}) == 1 for tower in self.towers),
                "the robots of a tower decide alike")

    def implies(self, fact: Fact) -> bool:
        return any(own.form == fact.form and own.implies(fact) for own in self.facts)

    def at_most(self, gap: int, bound: int) -> bool:
        unit = tuple(int(i == gap) for i in range(len(self.moves)))
        yes = self.implies(Fact(unit, 0, bound, True))
        require(yes or self.implies(Fact(unit, 0, bound, False)),
                f"a cell leaves open whether gap {gap} is at most {bound}")
        return yes

    def term(self) -> Term:
        return fold("and", map(Fact.term, self.facts))

    def steps(self, ways: Ways, scheduler: str) -> Iterator[tuple[list[int], Ways, bool]]:
        """How far each robot goes, the moves that stay pending, and whether two swap places."""
        k = len(ways)
        options = [[way for way, bit in ((-1, 2), (1, 1)) if own & bit] for own in ways]
        if scheduler == "async":
            for tower in self.towers:
                for robot, way in ((robot, way) for robot in tower for way in options[robot]):
                    # The robot that leaves takes the number at that end of its tower.
                    end, left = tower[-1 if way > 0 else 0], list(ways)
                    left[robot], left[end] = ways[end], 0
                    yield [way * (i == end) for i in range(k)], tuple(left), False
            return
        idle = [0] * (scheduler == "ssync")
        for picks in itertools.product(*(itertools.combinations_with_replacement(
                sorted(options[tower[0]] + idle or [0]), len(tower)) for tower in self.towers)):
            goes, swaps = [list(part) for part in picks], False
            for tower, here, there in zip(self.towers, goes, goes[1:] + goes[:1]):
                # Two robots that swap places leave what they would by staying.
                while 1 in here and -1 in there and self.at_most(tower[-1], 0):
                    here[here.index(1)] = there[there.index(-1)] = 0
                    swaps = True
            if any(map(any, picks)):
                yield [way for part in goes for way in sorted(part)], (0,) * k, swaps

    def entered(self, left: Ways, reading: int) -> Ways:
        """What the robots may do on arriving: the moves that are left, and this cell's."""
        old = [left[(reading // 2 + (-i if reading % 2 else i)) % len(left)]
               for i in range(len(left))]
        turned = [(0, 2, 1, 3)[way] for way in old] if reading % 2 else old
        return tuple(way for tower in self.towers
                     for way in sorted(turned[robot] | self.moves[robot] for robot in tower))


def falls(before: Rank, after: Rank, shift: Vector, reading: int) -> bool:
    for (weights, constant), (next_weights, next_constant) in zip(before, after):
        if read(weights, reading) != next_weights:
            return False
        if change := dot(weights, shift) + next_constant - constant:
            return change < 0
    return False


class Certificate:
    def __init__(self, lines: list[str], robots: int) -> None:
        self.robots = robots
        self.cells: list[Cell] = []
        self.starts: list[int] = []
        self.steps: list[dict[Vector, list[tuple[int, int]]]] = []
        self.regions: dict[tuple[int, Ways], Rank] = {}
        require(lines[:1] == ["ringsynth-certificate 1"], "this is no certificate of version 1")
        self.scheduler, self.claim = parts(
            "scheduler (fsync|ssync|async)\nclaim (gathers|collision-free)", "\n".join(lines[1:3]))
        for number, line in enumerate(lines[3:], 4):
            try:
                if line and not line.startswith(";"):
                    self.add(*line.split(" "))
            except (Rejected, LookupError, ValueError, TypeError) as error:
                reason = error if isinstance(error, Rejected) else "it is malformed"
                raise Rejected(f"line {number} of the certificate: {reason}") from error
        require(self.starts, "the certificate has no start")

    def each_robot(self, values: Iterable[int]) -> Vector:
        vector = tuple(values)
        require(len(vector) == self.robots, "it is for another number of robots")
        return vector

    def vector(self, word: str) -> Vector:
        return self.each_robot(map(integer, word.split(",")))

    def fact(self, word: str) -> Fact:
        form, modulus, sign, value = parts(r"([-,\d]+)(?:%(\d+))?(<=|>|!?=)(-?\d+)", word)
        require(0 <= int(value) < int(modulus) and sign in ("=", "!=") if modulus
                else sign in ("<=", ">"), f"{word} is no fact")
        return Fact(self.vector(form), int(modulus or 0), int(value), sign in ("<=", "="))

    def add(self, kind: str, number: str, *words: str) -> None:
        cell = integer(number)
        require(cell == len(self.cells) if kind == "cell" else 0 <= cell < len(self.cells),
                "cells are numbered from 0, and come first")
        if kind == "start":
            require(not words, "a start is one cell")
            self.starts.append(cell)
        elif kind == "step":
            targets = [(integer(to), integer(how))
                       for to, how in (word.split("/") for word in words[1:])]
            require(all(0 <= to < len(self.cells) and 0 <= how < 2 * self.robots
                        for to, how in targets), "there is no such cell or reading")
            self.steps[cell][self.vector(words[0])] = targets
        elif kind == "cell":
            moves = self.each_robot(map(".+-*".index, words[0]))
            self.cells.append(Cell(moves, list(map(self.fact, words[1:]))))
            self.steps.append({})
        else:
            require(kind == "region", f"no line begins with {kind}")
            self.regions[cell, self.each_robot(map(".+-*".index, words[0]))] = [
                (self.vector(weights) if weights else (0,) * self.robots, integer(constant))
                for weights, _, constant in (word.rpartition(":") for word in words[1:])]

    def check_regions(self) -> None:
        for number in self.starts:
            require((number, self.cells[number].moves) in self.regions,
                    f"the start cell {number} has no region")
        gathers = self.claim == "gathers"
        for (number, ways), rank in self.regions.items():
            cell = self.cells[number]
            name = f"region {number} {''.join('.+-*'[way] for way in ways)}"
            require(any(cell.moves) or len(cell.towers) == 1 or not gathers, f"{name} is stuck")
            require(gathers or len(cell.towers) == len(ways), f"{name} has a tower")
            for goes, left, swaps in cell.steps(ways, self.scheduler):
                require(gathers or not swaps, f"in {name}, two robots swap places")
                shift = tuple(far - near for near, far in zip(goes, goes[1:] + goes[:1]))
                require(shift in self.steps[number], f"{name} lacks the step {shift}")
                for to, reading in self.steps[number][shift]:
                    target = to, self.cells[to].entered(left, reading)
                    require(target in self.regions, f"a step from {name} leads to no region")
                    require(not gathers or falls(rank, self.regions[target], shift, reading),
                            f"the rank does not fall from {name} to cell {to}")
