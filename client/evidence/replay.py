#!/usr/bin/python3
"""Checks the reason for every clause in a file from `ringsynth export --format dimacs`.

It confirms that each clause is true of any algorithm that does the task from
the file's starts. So if a SAT solver finds the clauses unsatisfiable, there is
no such algorithm. With --solver it has them solved, from a copy that it writes.

docs/theory/async.md describes format 1, and docs/theory/synthesis.md formats 2 and 3.
The checks share no code with the server.
Exit codes: 0 accepted; 1 rejected; 2 bad usage; 3 the solver gave no answer.
"""

import argparse
import sys
from collections import Counter
from functools import partial
from pathlib import Path
from typing import Callable, Iterable, Optional, Union

# The modules lie beside this file in the source tree, and there once it is installed.
sys.path.append(str(Path(__file__).resolve().parents[1] / "share/ringsynth/checkers"))
sys.dont_write_bytecode = True

import async_clauses  # noqa: E402
import general_clauses  # noqa: E402
from strict import NoAnswer, Rejected, integer, plain_lines, require, solve  # noqa: E402

Checker = Union[async_clauses.Checker, general_clauses.Checker]
FORMATS: dict[str, Callable[[list[str]], Checker]] = {
    "c ringsynth-evidence 1": async_clauses.Checker.of,
    "c ringsynth-evidence 2": partial(general_clauses.Checker, 2),
    "c ringsynth-evidence 3": partial(general_clauses.Checker, 3),
}
# The exit codes and answers of the SAT competition.
SATISFIABLE, UNSATISFIABLE = (10, ["s SATISFIABLE"]), (20, ["s UNSATISFIABLE"])


class Reader:
    def __init__(self, lines: Iterable[bytes]) -> None:
        self.lines = plain_lines(lines)
        self.number = 0
        self.reasons: Counter[str] = Counter()
        self.dimacs: list[str] = []  # The numbers that were checked, written anew.

    def words(self) -> list[str]:
        """The next line; empty at the end."""
        self.number += 1
        line = next(self.lines, None)
        require(line is None or line[:1].strip(), "the line is blank or indented")
        return (line or "").split()

    def read(self) -> Checker:
        first = " ".join(self.words())
        require(first in FORMATS, "not evidence of version 1, 2 or 3")
        checker = FORMATS[first](self.words())
        while (words := self.words())[:1] == ["c"]:
            checker.declare(words[1], words[2:])
        require(words[:-1] == ["p", "cnf", str(checker.variables)],
                "the p line is missing or wrong")
        checker.end_declarations()
        clauses = integer(words[-1])
        require(clauses > 0, "there are no clauses")
        self.dimacs.append(f"p cnf {checker.variables} {clauses}\n")
        for _ in range(clauses):
            reason, literals = self.words(), list(map(integer, self.words()))
            require(reason[:1] == ["c"], "a clause or its reason is missing")
            require(literals[-1:] == [0] and 0 not in literals[:-1], "a clause must end at its 0")
            require(max(abs(each) for each in literals) <= checker.variables,
                    "there is no such variable")
            checker.check_clause(reason[1], reason[2:], set(literals[:-1]))
            self.reasons[reason[1]] += 1
            self.dimacs.append(" ".join(map(str, literals)) + "\n")
        require(not self.words(), "there are more clauses than the p line says")
        return checker


def check(lines: Iterable[bytes], solver: Optional[str] = None) -> str:
    reader = Reader(lines)
    try:
        checker = reader.read()
    except (Rejected, ValueError, IndexError) as error:
        reason = error if isinstance(error, Rejected) else "the line is malformed"
        raise Rejected(f"line {reader.number}: {reason}") from error
    premise = "If the file is unsatisfiable,"
    if solver is not None:
        code, output = solve(solver, "evidence.cnf", "".join(reader.dimacs))
        answer = code, [line for line in output.splitlines() if line.startswith("s ")]
        require(answer != SATISFIABLE, f"{solver} finds the clauses satisfiable")
        if answer != UNSATISFIABLE:
            raise NoAnswer(f"{solver} gave no answer, and exit code {code}")
        premise = f"{solver} finds the clauses unsatisfiable, so"
    counts = ", ".join(f"{count} {reason}" for reason, count in sorted(reader.reasons.items()))
    return f"Every clause holds: {counts}.\n{premise} {checker.report()}"


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("file", type=argparse.FileType("rb"), help="or - for stdin")
    parser.add_argument("--solver", metavar="PROGRAM", help="a SAT solver, such as picosat")
    arguments = parser.parse_args()
    if arguments.solver == "":
        parser.error("--solver needs the name of a program")
    try:
        print(check(getattr(arguments.file, "buffer", arguments.file), arguments.solver))
    except (Rejected, NoAnswer) as error:
        print(error, file=sys.stderr)
        return 1 if isinstance(error, Rejected) else 3
    except OSError as error:
        parser.error(str(error))
    return 0


if __name__ == "__main__":
    sys.exit(main())
