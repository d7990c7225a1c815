"""Writes the arithmetic that a certificate leaves to an SMT solver."""

from typing import Iterable, Iterator

from regions import Cell, Certificate
from rule_file import COUNTS, RuleFile
from terms import Term, Vector, define, equal, fold, numbered, read, spell

CELLS_IN_PART = 500


class Obligations:
    def __init__(self, file: RuleFile, certificate: Certificate) -> None:
        self.file = file
        self.cells, self.starts = certificate.cells, certificate.starts
        self.steps = certificate.steps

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

    def script(self, name: str, commands: Iterable[Term]) -> str:
        g = numbered("g", self.file.robots)
        given: list[Term] = [
            ("set-logic", "ALL"), *(("declare-const", each, "Int") for each in ["n", *g]),
            ("assert", (">=", "n", 3)), *(("assert", (">=", gap, -1)) for gap in g),
            ("assert", ("=", ("+", *g, len(g)), "n")),
            *(("assert", rings) for rings in self.file.rings)]
        return f"; Obligation {name}, of a certificate.\n" + "".join(
            spell(command) + "\n" for command in [*given, *commands, ("check-sat",)])

    def some_start(self) -> str:
        """Satisfiable unless the claim is about nothing."""
        g = numbered("g", self.file.robots)
        asked: list[Term] = [("assert", ("start", *g))]
        if self.file.in_paper and len(g) > 1:  # There, the gathered class is always a start.
            asked.append(("assert", ("not", ("gathered", *g))))
        return self.script("some-start", [*self.file.start(), *asked])

    def scripts(self) -> dict[str, str]:
        """By name. Each must be unsatisfiable."""
        commands = {"region-starts": self.start_obligation()}
        for part, first in enumerate(range(0, len(self.cells), CELLS_IN_PART)):
            numbers = range(first, min(first + CELLS_IN_PART, len(self.cells)))
            letters = "".join(chr(ord("a") + part // 26 ** i % 26) for i in (2, 1, 0)).lstrip("a")
            suffix = letters and "-" + letters
            commands["region-moves" + suffix] = self.move_obligation(numbers)
            commands["region-steps" + suffix] = self.step_obligation(numbers)
        return {name: self.script(name, each) for name, each in commands.items()}
