"""Reads a rule file into terms. It rejects any line that the server might read otherwise."""

import re
from typing import Callable, Iterator, NamedTuple

from strict import Rejected, integer, require
from terms import Term, Vector, define, equal, fold, numbered, read

SIGNS = {"-->": "->", "=>": "->", "→": "->", "⇒": "->", "≤": "<=", "≥": ">=", "≠": "!=", "<>": "!=",
         "==": "=", "−": "-", "–": "-", "×": "*", "&&": "and", "∧": "and", "||": "or", "|": "or",
         "∨": "or", "!": "not", "¬": "not", "?": "_"}
COMPARISONS = {"<": "<", "<=": "<=", ">": ">", ">=": ">=", "=": "=", "!=": "distinct"}
# How far a robot counts on its own node, and on the others.
COUNTS = {"strong": (99, 99), "weak": (2, 2), "local-strong": (99, 1), "local-weak": (2, 1),
          "none": (1, 1)}
# What a line of the model may say.
SETTINGS = {"task": "gather|explore|perpetual|exclusive-perpetual",
            "scheduler": "fsync|ssync|async|sequential|round-robin",
            "multiplicity": "|".join(COUNTS),
            "start": "((all|gatherable|rigid|aperiodic|tower-free)[,-]?)+"}
NAME = "(?!(?:_|and|or|not|if)$)[a-z_][a-z0-9_]*"
MOST_ROBOTS = 64


def number(word: str) -> int:
    return integer(word.lstrip("0") or "0")


class Line:
    """Takes a line's tokens apart. Constants are worked out, and gap i is called xi."""

    def __init__(self, text: str, robots: int) -> None:
        words: list[str] = re.findall(
            r"\d+|\w+|--?>|=>|[<>=!]=|<>|&&|\|\||[^ \t]", text, re.ASCII)
        self.words = [word.lower() if word.isascii() else word for word in words]
        self.words = [SIGNS.get(word, word) for word in self.words]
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
            require(sign != "%" or (isinstance(right, int) and right > 0), "a bad modulus")
            require(sign != "*" or int in (type(left), type(right)), "a product of two names")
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
        return number(word) if word.isdigit() else self.names[word]

    def node(self) -> set[int]:
        """The counts that it allows."""
        counts = set(range(1, 100))
        if not self.take("["):
            return counts
        allowed = counts if self.take("_") else set()
        while not self.take("]"):
            negated, word = self.take("not"), self.words.pop(0)
            least = len(word) if set(word) == {"a"} else number(word)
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
            if len(item) == 1 and re.fullmatch(NAME, item[0]) and item[0] not in self.names:
                self.names[item[0]], items[i] = f"x{i}", ["_"]
        asked: list[Term] = []
        for i, item in enumerate(items):
            if item != ["_"]:
                self.words[:0] = [*item, ","]
                asked.append(("=", f"x{i}", self.sum()))
                self.expect(",")
        return nodes, fold("and", asked + ([self.condition()] if self.take("if") else []))


# "start 0,1,4", and the same in brackets. Its robots have no lights.
BARE_START = r"(?ai)^(\s*start\s+(?:not\s+)?)\(?([-\d][-\d,\s]*)\)?(?::\s*a+)?\s*$"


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
        # The words of the lines that state the claim, by their first.
        self.said: dict[str, list[str]] = {}
        wide = data[:2] in (b"\xff\xfe", b"\xfe\xff")
        text = data.decode("utf-16" if wide else "utf-8-sig", "replace")
        require("\0" not in text, "the rules are not text in UTF-8 or UTF-16")
        text = re.sub("[\xa0\u2009\u200b\u202f]", " ", text)
        for index, line in enumerate(re.split("\r\n?|\n", text), 1):
            try:
                line = re.sub(BARE_START, r"\1(\2)", line.partition("#")[0])
                label, colon, line = line.rpartition(":")
                label = label.strip(" \t")
                require(not colon or (0 < len(label) <= 80 and label.isprintable()
                                      and ":" not in label), "a bad label")
                self.add(Line(line, self.robots), labelled=bool(colon))
            except (Rejected, LookupError, ValueError, RecursionError) as error:
                raise Rejected(f"cannot read line {index} of the rules, or its model") from error
        require(self.robots, "the rules have no robots line")

    @property
    def in_paper(self) -> bool:
        return (self.settings["task"], self.settings["multiplicity"]) == ("gather", "strong")

    def add(self, line: Line, labelled: bool) -> None:
        word = "" if labelled else line.take("robots", "nodes", "rank", *SETTINGS)
        if word == "start" and line.words[0] in ("(", "not"):
            word = "start line"
        if word:
            require(word not in self.said or word in ("start line", "rank"), "it is given twice")
            of_model = word in ("robots", "task", "scheduler", "multiplicity")
            begun = self.rules or self.said.keys() & {"nodes", "start", "start line", "rank"}
            require(not begun if of_model else self.robots, "it is out of place")
            self.said.setdefault(word, []).append(" ".join(line.words))
        if word == "robots":
            self.robots = number(line.words.pop(0))
            require(0 < self.robots <= MOST_ROBOTS, "there is no such fleet")
        elif word == "nodes":
            self.rings.append(line.condition())
        elif word == "start line":
            require("[" not in line.words, "a start has only gaps")
            lines = self.starts["excluded" if line.take("not") else "included"]
            gaps, condition = line.shape()
            require(len(gaps) == self.robots, "a start has a gap for each robot")
            lines.append(condition)
        elif word in SETTINGS:
            self.settings[word], line.words = "".join(line.words), []
            require(re.fullmatch(SETTINGS[word], self.settings[word]), "there is no such name")
        elif word == "rank":  # It only helps the server to find a proof.
            line.words = []
        elif line.words or labelled:
            self.add_rule(line)
        require(not line.words, "expected the end of the line")

    def add_rule(self, line: Line) -> None:
        require(self.robots, "the robots line comes first")
        by_nodes = "[" in line.words or self.settings["multiplicity"] != "strong"
        nodes, condition = line.shape()
        line.expect("->")
        move = line.take("stay", "forward", "backward", "either")
        require(move, "expected a move")
        self.rules.append(Rule(nodes, by_nodes, condition, move))

    def forward(self, counts: Vector) -> Term:
        """Whether a robot may step forward that counts so many on each node, from its own."""
        def matches(index: int, rule: Rule, seen: Vector, gaps: list[Term]) -> Term:
            if not rule.by_nodes:
                gaps = gaps[:1] + [each for count, gap in zip(seen[1:], gaps[1:])
                                   for each in [*[-1] * (count - 1), gap]]
            fits = len(gaps) == len(rule.nodes) and all(map(set.__contains__, rule.nodes, seen))
            return (f"rule{index}", *gaps) if fits else "false"

        def first_match(says: list[tuple[Term, Term]]) -> tuple[Term, Term]:
            if len(says) < 2:
                return says[0] if says else ("false", "false")
            early, late = first_match(says[:len(says) // 2]), first_match(says[len(says) // 2:])
            return ("or", early[0], late[0]), ("or", early[1], ("and", ("not", early[0]), late[1]))

        x = numbered("x", len(counts))
        says: list[tuple[Term, Term]] = []
        for index, rule in enumerate(self.rules, 1):
            ahead = matches(index, rule, counts, x)
            behind = matches(index, rule, counts[:1] + counts[:0:-1], x[::-1])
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
        asked: list[Term] = []
        if "rigid" in name:
            asked += [("not", ("periodic", *x)), ("not", ("mirrored", *x))]
        elif "aperiodic" in name and "gatherable" not in name:
            asked.append(("not", ("periodic", *x)))
        if "tower-free" in name:
            asked += [(">=", gap, 0) for gap in x]
        if self.in_paper:
            asked.append(("not", ("lost_by_symmetry", *x)))
        for kind, lines in self.starts.items():
            if lines:
                yield define(kind, k, fold("or", lines))
                some = fold("or", ((kind, *read(x, reading)) for reading in range(2 * k)))
                asked.append(some if kind == "included" else ("not", some))
        whole = fold("and", asked)
        yield define("start", k, ("or", ("gathered", *x), whole) if self.in_paper else whole)
