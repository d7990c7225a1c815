#!/usr/bin/python3
"""Checks a proof by regions from `ringsynth prove RULES --export FOLDER`.

It confirms that the certificate's regions are closed under the scheduler's
steps, that none breaks the claim, and that every step lowers the rank. What is
left is arithmetic. It writes that down from RULES and the certificate, and
confirms that the folder's region-*.smt2 say just that. So if an SMT solver
finds each of them unsatisfiable, the claim holds on every ring of the file.

It shares no code with the server. docs/certificates.md describes the format.
Exit codes: 0 accepted; 1 rejected; 2 bad usage; 3 the solver gave no answer.
"""

import argparse
import itertools
import re
import subprocess
import sys
from pathlib import Path
from typing import Callable, Iterable, Iterator, NamedTuple, Sequence, TypeVar, Union

Item = TypeVar("Item")
Term = Union[int, str, tuple["Term", ...]]
Vector = tuple[int, ...]
Ways = tuple[int, ...]  # For each robot: 1 if it may step forward, plus 2 if backward.
Rank = list[tuple[Vector, int]]

CELLS_IN_PART = 500
SIGNS = {"-->": "->", "=>": "->", "→": "->", "⇒": "->", "≤": "<=", "≥": ">=", "≠": "!=", "<>": "!=",
         "==": "=", "−": "-", "–": "-", "×": "*", "&&": "and", "∧": "and", "||": "or", "|": "or",
         "∨": "or", "!": "not", "¬": "not", "?": "_"}
COMPARISONS = {"<": "<", "<=": "<=", ">": ">", ">=": ">=", "=": "=", "!=": "distinct"}
# How far a robot counts on its own node, and on the others.
COUNTS = {"strong": (99, 99), "weak": (2, 2), "local-strong": (99, 1), "local-weak": (2, 1),
          "none": (1, 1)}


class Rejected(Exception):
    pass


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise Rejected(otherwise)


def fold(sign: str, parts: Iterable[Term]) -> Term:
    terms = tuple(parts)
    neutral: dict[str, Term] = {"and": "true", "or": "false", "+": 0}
    return (sign, *terms) if len(terms) > 1 else terms[0] if terms else neutral[sign]


def equal(left: Sequence[Term], right: Sequence[Term]) -> Term:
    return fold("and", (("=", a, b) for a, b in zip(left, right) if a != b))


def numbered(stem: str, count: int) -> list[Term]:
    return [f"{stem}{i}" for i in range(count)]


def define(name: str, arity: int, body: Term) -> Term:
    return "define-fun", name, tuple((x, "Int") for x in numbered("x", arity)), "Bool", body


def spell(term: Term) -> str:
    if isinstance(term, tuple):
        return f"({' '.join(map(spell, term))})"
    return f"(- {-term})" if isinstance(term, int) and term < 0 else str(term)


def read(gaps: Sequence[Item], reading: int) -> tuple[Item, ...]:
    """The gaps from robot reading // 2 on: forward if `reading` is even, else backward."""
    rotated = (*gaps[reading // 2:], *gaps[:reading // 2])
    return rotated[::-1] if reading % 2 else rotated


# The rule file.

class Line:
    """Takes a line's tokens apart. Constants are worked out, and gap i is called xi."""

    def __init__(self, text: str, robots: int) -> None:
        words = re.findall(r"\d+|\w+|--?>|=>|[<>=!]=|<>|&&|\|\||\S", text.lower())
        self.words = [SIGNS.get(word, word) for word in words]
        self.names: dict[str, Term] = {"n": "n", "k": robots}

    def take(self, *among: str) -> str:
        return self.words.pop(0) if self.words and self.words[0] in among else ""

    def expect(self, word: str) -> None:
        require(self.take(word), f"expected {word}")

    def junction(self, sign: str, part: Callable[[], Term]) -> Term:
        parts = [part()]
        while self.take(sign):
            parts.append(part())
        return fold(sign, (inner for one in parts for inner in
                           (one[1:] if isinstance(one, tuple) and one[0] == sign else [one])))

    def condition(self) -> Term:
        return self.junction("or", lambda: self.junction("and", self.comparison))

    def comparison(self) -> Term:
        if self.take("not"):
            return "not", self.comparison()
        left = self.sum()
        chain: list[Term] = []
        while sign := self.take(*COMPARISONS):
            chain.append((COMPARISONS[sign], left, left := self.sum()))
        return fold("and", chain or [left])

    def arithmetic(self, signs: str, part: Callable[[], Term]) -> Term:
        left = part()
        while sign := self.take(*signs):
            right = part()
            if isinstance(left, int) and isinstance(right, int):
                left = left % right if sign == "%" else {
                    "+": left + right, "-": left - right, "*": left * right}[sign]
            else:
                left = "mod" if sign == "%" else sign, left, right
        return left

    def sum(self) -> Term:
        return self.arithmetic("+-", lambda: self.arithmetic("*%", self.factor))

    def factor(self) -> Term:
        word = self.words.pop(0)
        if word == "-":
            inner = self.factor()
            return -inner if isinstance(inner, int) else ("-", inner)
        if word == "(":
            inner = self.condition()
            self.expect(")")
            return inner
        return int(word) if word.isdigit() else self.names[word]

    def node(self) -> set[int]:
        """The counts that it allows."""
        counts = set(range(1, 100))
        if not self.take("["):
            return counts
        allowed = counts if self.take("_") else set()
        while not self.take("]"):
            negated, word = self.take("not"), self.words.pop(0)
            least = len(word) if set(word) == {"a"} else int(word)
            named = set(range(least, 100)) if self.take("+") else {least}
            allowed |= counts - named if negated else named
            self.take("or")
        self.take(",")
        return allowed

    def shape(self) -> tuple[list[set[int]], Term]:
        """The node before each gap of a pattern, and what it and its guard ask of the gaps."""
        self.expect("(")
        nodes: list[set[int]] = []
        items: list[list[str]] = []
        while not items or self.words.pop(0) == ",":
            nodes.append(self.node())
            item: list[str] = []
            items.append(item)
            while self.words[0] not in (",", ")") or item.count("(") > item.count(")"):
                item.append(self.words.pop(0))
        for i, item in enumerate(items):
            if len(item) == 1 and item[0].isidentifier() and item[0] not in {*self.names, "_"}:
                self.names[item[0]], items[i] = f"x{i}", ["_"]
        asked: list[Term] = []
        for i, item in enumerate(items):
            if item != ["_"]:
                self.words[:0] = [*item, ","]
                asked.append(("=", f"x{i}", self.sum()))
                self.expect(",")
        return nodes, fold("and", asked + ([self.condition()] if self.take("if") else []))


# "start 0,1,4", and the same in brackets. Its robots have no lights.
BARE_START = r"(?i)^(\s*start\s+(?:not\s+)?)\(?([-\d][-\d,\s]*)\)?(?::\s*a+)?\s*$"


class Rule(NamedTuple):
    nodes: list[set[int]]
    by_nodes: bool  # Its gaps run from one occupied node to the next, with no -1.
    condition: Term
    move: str


class RuleFile:
    def __init__(self, data: bytes) -> None:
        self.robots = 0
        self.settings = {"task": "gather", "multiplicity": "strong", "start": "all"}
        self.rings: list[Term] = []
        self.starts: dict[str, list[Term]] = {"included": [], "excluded": []}
        self.rules: list[Rule] = []
        wide = data[:2] in (b"\xff\xfe", b"\xfe\xff")
        lines = re.split("\r\n?|\n", data.decode("utf-16" if wide else "utf-8-sig", "replace"))
        for number, text in enumerate(lines, 1):
            try:
                text = re.sub(BARE_START, r"\1(\2)", text.partition("#")[0])
                self.add(Line(text.split(":")[-1], self.robots))
            except (Rejected, LookupError, ValueError, ArithmeticError) as error:
                raise Rejected(f"cannot read line {number} of the rules, or its model") from error

    def add(self, line: Line) -> None:
        word = line.take("robots", "nodes", "rank", "scheduler", *self.settings)
        if word == "robots":
            self.robots = int(line.words.pop(0))
        elif word == "nodes":
            self.rings.append(line.condition())
        elif word == "start" and line.words[0] in ("(", "not"):
            self.starts["excluded" if line.take("not") else "included"].append(line.shape()[1])
        elif word:
            self.settings[word], line.words = "".join(line.words), []
        elif line.words:
            by_nodes = "[" in line.words or self.settings["multiplicity"] != "strong"
            nodes, condition = line.shape()
            line.expect("->")
            move = line.take("stay", "forward", "backward", "either")
            require(move, "expected a move")
            self.rules.append(Rule(nodes, by_nodes, condition, move))
        require(not line.words, "expected the end of the line")

    def forward(self, counts: Vector) -> Term:
        """Whether a robot may step forward that counts so many on each node, from its own."""
        def matches(number: int, rule: Rule, seen: Vector, gaps: list[Term]) -> Term:
            if not rule.by_nodes:
                gaps = gaps[:1] + [each for count, gap in zip(seen[1:], gaps[1:])
                                   for each in [*[-1] * (count - 1), gap]]
            fits = len(gaps) == len(rule.nodes) and all(map(set.__contains__, rule.nodes, seen))
            return (f"rule{number}", *gaps) if fits else "false"

        def first_match(says: list[tuple[Term, Term]]) -> tuple[Term, Term]:
            if len(says) < 2:
                return says[0] if says else ("false", "false")
            early, late = first_match(says[:len(says) // 2]), first_match(says[len(says) // 2:])
            return ("or", early[0], late[0]), ("or", early[1], ("and", ("not", early[0]), late[1]))

        x = numbered("x", len(counts))
        says: list[tuple[Term, Term]] = []
        for number, rule in enumerate(self.rules, 1):
            ahead = matches(number, rule, counts, x)
            behind = matches(number, rule, counts[:1] + counts[:0:-1], x[::-1])
            either: Term = ("or", ahead, behind)
            if (ahead, behind) != ("false", "false"):
                ways = {"forward": ahead, "backward": behind, "either": either}
                says.append((either, ways.get(rule.move, "false")))
        return first_match(says)[1]

    def start(self) -> Iterator[Term]:
        """Defines `start` on k gaps."""
        k, x = self.robots, numbered("x", self.robots)
        yield define("gathered", k, fold("or", (("=", gap, ("-", "n", 1)) for gap in x)))
        yield define("periodic", k, fold("or", (
            equal(x, read(x, 2 * period)) for period in range(1, k) if k % period == 0)))
        yield define("mirrored", k, fold("or", (equal(x, read(x, 2 * i + 1)) for i in range(k))))
        edge_edge = [("and", equal(read(x, 2 * i), read(x, 2 * i + 3)),
                      *(("=", ("mod", x[gap], 2), 0) for gap in (i, i + k // 2)))
                     for i in range(0 if k % 2 else k // 2)]
        yield define("lost_by_symmetry", k, fold("or", [("periodic", *x), *edge_edge]))

        name = self.settings["start"]
        require(re.fullmatch("((all|gatherable|rigid|aperiodic|tower-free)[,-]?)+", name),
                f"no set of starts is named {name}")
        in_paper = (self.settings["task"], self.settings["multiplicity"]) == ("gather", "strong")
        asked: list[Term] = []
        if "rigid" in name:
            asked += [("not", ("periodic", *x)), ("not", ("mirrored", *x))]
        elif "aperiodic" in name and "gatherable" not in name:
            asked.append(("not", ("periodic", *x)))
        if "tower-free" in name:
            asked += [(">=", gap, 0) for gap in x]
        if in_paper:
            asked.append(("not", ("lost_by_symmetry", *x)))
        for kind, lines in self.starts.items():
            if lines:
                yield define(kind, k, fold("or", lines))
                some = fold("or", ((kind, *read(x, reading)) for reading in range(2 * k)))
                asked.append(some if kind == "included" else ("not", some))
        whole = fold("and", asked)
        yield define("start", k, ("or", ("gathered", *x), whole) if in_paper else whole)


# The certificate.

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
        for parts in itertools.product(*(itertools.combinations_with_replacement(
                sorted(options[tower[0]] + idle or [0]), len(tower)) for tower in self.towers)):
            goes, swaps = [list(part) for part in parts], False
            for tower, here, there in zip(self.towers, goes, goes[1:] + goes[:1]):
                # Two robots that swap places leave what they would by staying.
                while 1 in here and -1 in there and self.at_most(tower[-1], 0):
                    here[here.index(1)] = there[there.index(-1)] = 0
                    swaps = True
            if any(map(any, parts)):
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
    def __init__(self, text: str, file: RuleFile) -> None:
        self.file = file
        self.cells: list[Cell] = []
        self.starts: list[int] = []
        self.steps: list[dict[Vector, list[tuple[int, int]]]] = []
        self.regions: dict[tuple[int, Ways], Rank] = {}
        head = re.match("ringsynth-certificate 1\nscheduler (fsync|ssync|async)\n"
                        "claim (gathers|collision-free)\n", text)
        if head is None:
            raise Rejected("this is no certificate of version 1")
        self.scheduler, self.claim = head.groups()
        for number, line in enumerate(text.split("\n")[3:], 4):
            try:
                if line and not line.startswith(";"):
                    self.add(*line.split())
            except (Rejected, LookupError, ValueError, TypeError) as error:
                reason = error if isinstance(error, Rejected) else "it is malformed"
                raise Rejected(f"line {number} of the certificate: {reason}") from error

    def each_robot(self, values: Iterable[int]) -> Vector:
        vector = tuple(values)
        require(len(vector) == self.file.robots, "it is for another number of robots")
        return vector

    def vector(self, word: str) -> Vector:
        return self.each_robot(map(int, word.split(",")))

    def fact(self, word: str) -> Fact:
        form, modulus, sign, value = re.findall(r"^(.+?)(?:%(\d+))?(<=|>|!?=)(-?\d+)$", word)[0]
        require(0 <= int(value) < int(modulus) and sign in ("=", "!=") if modulus
                else sign in ("<=", ">"), f"{word} is no fact")
        return Fact(self.vector(form), int(modulus or 0), int(value), sign in ("<=", "="))

    def add(self, kind: str, number: str, *words: str) -> None:
        cell = int(number)
        require(cell == len(self.cells) if kind == "cell" else 0 <= cell < len(self.cells),
                "cells are numbered from 0, and come first")
        if kind == "start":
            self.starts.append(cell)
        elif kind == "step":
            targets = [(int(to), int(how)) for to, how in (word.split("/") for word in words[1:])]
            require(all(0 <= to < len(self.cells) and 0 <= how < 2 * self.file.robots
                        for to, how in targets), "there is no such cell or reading")
            self.steps[cell][self.vector(words[0])] = targets
        elif kind == "cell":
            moves = self.each_robot(map(".+-*".index, words[0]))
            self.cells.append(Cell(moves, list(map(self.fact, words[1:]))))
            self.steps.append({})
        else:
            require(kind == "region", f"no line begins with {kind}")
            self.regions[cell, self.each_robot(map(".+-*".index, words[0]))] = [
                (self.vector(weights) if weights else (0,) * self.file.robots, int(constant))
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

    def start_obligation(self) -> Iterator[Term]:
        yield from self.file.start()
        g = numbered("g", self.file.robots)
        no_less: list[Term] = []
        for reading in range(2 * len(g)):
            ordered: Term = "true"
            for a, b in reversed([pair for pair in zip(g, read(g, reading)) if pair[0] != pair[1]]):
                ordered = "and", ("<=", a, b), ("or", ("<", a, b), ordered)
            no_less.append(ordered)
        yield "assert", fold("and", no_less)
        for number in self.starts:
            yield "assert", ("not", self.cells[number].term())
        yield "assert", ("or", "false", "false", ("start", *g))

    def move_obligation(self, numbers: range) -> Iterator[Term]:
        for number, rule in enumerate(self.file.rules, 1):
            yield define(f"rule{number}", len(rule.nodes), rule.condition)
        own_limit, limit = COUNTS[self.file.settings["multiplicity"]]
        defined: set[str] = set()
        cases: list[Term] = []
        for cell in (self.cells[number] for number in numbers):
            said: list[Term] = []
            for i, own in enumerate(cell.towers):
                others = cell.towers[i + 1:] + cell.towers[:i]
                ahead = [tower[-1] for tower in [own, *others]]
                sights = []
                for bit, towers, gaps in ((1, others, ahead), (2, others[::-1], ahead[::-1])):
                    counts = min(len(own), own_limit), *(min(len(one), limit) for one in towers)
                    sights.append((counts, [f"g{gap}" for gap in gaps]))
                    view = "_".join(map(str, ["forward", *counts]))
                    name = "_".join(map(str, [view, "at", *gaps]))
                    if view not in defined:
                        yield define(view, len(counts), self.file.forward(counts))
                    if name not in defined:
                        yield "declare-const", name, "Bool"
                        yield "assert", ("=", name, (view, *sights[-1][1]))
                    defined |= {view, name}
                    said.append(name if cell.moves[own[0]] & bit else ("not", name))
                # Only a disoriented robot may be left to go either way.
                if cell.moves[own[0]] == 3:
                    (counts, view_ahead), (counts_behind, view_behind) = sights
                    same = counts == counts_behind
                    said.append(equal(view_ahead, view_behind) if same else "false")
            cases.append(("and", cell.term(), ("not", fold("and", said))))
        yield "assert", ("or", "false", "false", *cases)

    def step_obligation(self, numbers: range) -> Iterator[Term]:
        def escapes(cell: Cell, shift: Vector, targets: list[tuple[int, int]]) -> Term:
            landings = ([fact.before(shift, reading) for fact in self.cells[to].facts]
                        for to, reading in targets)
            return "not", fold("or", (
                fold("and", (fact.term() for fact in facts if not cell.implies(fact)))
                for facts in landings))

        yield "assert", ("or", "false", "false", *(
            ("and", self.cells[number].term(), fold("or", (
                escapes(self.cells[number], *step) for step in self.steps[number].items())))
            for number in numbers))

    def obligations(self) -> Iterator[tuple[str, str]]:
        """The name and the script of each."""
        g = numbered("g", self.file.robots)
        given: list[Term] = [
                 ("set-logic", "QF_LIA"), *(("declare-const", name, "Int") for name in ["n", *g]),
                 ("assert", (">=", "n", 3)), *(("assert", (">=", gap, -1)) for gap in g),
                 ("assert", ("=", ("+", *g, len(g)), "n")),
                 *(("assert", rings) for rings in self.file.rings)]

        def script(commands: Iterable[Term]) -> str:
            return "\n".join(map(spell, [*given, *commands, ("check-sat",)]))

        yield "region-starts", script(self.start_obligation())
        for part, first in enumerate(range(0, len(self.cells), CELLS_IN_PART)):
            numbers = range(first, min(first + CELLS_IN_PART, len(self.cells)))
            letters = "".join(chr(ord("a") + part // 26 ** i % 26) for i in (2, 1, 0)).lstrip("a")
            suffix = letters and "-" + letters
            yield "region-moves" + suffix, script(self.move_obligation(numbers))
            yield "region-steps" + suffix, script(self.step_obligation(numbers))


def tokens(script: str) -> list[str]:
    """A comment ends at the first sign that some solver might take for a line's end."""
    return re.sub(";[ -~]*", "", script).replace("(", " ( ").replace(")", " ) ").split()


def check(rules: Path, folder: Path, solver: str | None) -> int:
    text = (folder / "certificate.txt").read_text("ascii", "replace")
    certificate = Certificate(text, RuleFile(rules.read_bytes()))
    certificate.check_regions()
    paths = []
    for name, script in certificate.obligations():
        paths.append(path := folder / f"{name}.smt2")
        require(path.exists(), f"{path.name} is missing")
        require(tokens(path.read_text("ascii", "replace")) == tokens(script),
                f"{path.name} is not the obligation of these rules and this certificate")
    for path in paths if solver else []:
        answer = subprocess.run([str(solver), path.resolve()], capture_output=True, text=True)
        require(answer.stdout != "sat\n", f"{solver} finds that {path.name} is not met")
        if answer.stdout != "unsat\n":
            print(f"{solver} gave no answer on {path.name}", file=sys.stderr)
            return 3
    print(f"The {len(certificate.regions)} regions cover every step.")
    print(f"{solver} finds all {len(paths)} obligations unsatisfiable, so" if solver else
          f"If {', '.join(path.name for path in paths)} are unsatisfiable, then")
    print(f"under {certificate.scheduler}, on every ring and from every start of the file, the",
          "robots", "gather." if certificate.claim == "gathers" else "never collide or swap.")
    return 0


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("rules", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--solver", metavar="PROGRAM", help="also run it on each, as in cvc5")
    arguments = parser.parse_args()
    try:
        return check(arguments.rules, arguments.folder, arguments.solver)
    except Rejected as error:
        print(f"rejected: {error}", file=sys.stderr)
        return 1
    except OSError as error:
        parser.error(str(error))


if __name__ == "__main__":
    sys.exit(main())
