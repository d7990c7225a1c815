#!/usr/bin/python3
"""Checks a proof by regions from `ringsynth prove RULES --export FOLDER`.

It confirms that the certificate's regions are closed under the scheduler's
steps, that none breaks the claim, and that every step lowers the rank. What is
left is arithmetic, which it writes down itself from RULES and the certificate.
With --solver it has that solved. Without, it confirms that the folder's
region-*.smt2 say just that, and you have them solved.

It shares no code with the server. docs/theory/certificates.md describes the format.
Exit codes: 0 accepted; 1 rejected; 2 bad usage; 3 the solver gave no answer.
"""

import argparse
import re
import sys
from pathlib import Path
from typing import Optional

# The modules lie beside this file in the source tree, and there once it is installed.
sys.path.append(str(Path(__file__).resolve().parents[1] / "share/ringsynth/checkers"))
sys.dont_write_bytecode = True

from obligations import Obligations  # noqa: E402
from regions import Certificate  # noqa: E402
from rule_file import SETTINGS, RuleFile  # noqa: E402
from strict import NoAnswer, Rejected, plain_lines, require, solve  # noqa: E402

# Each run of these schedulers is also a run of the key.
COVERS = {"fsync": {"fsync"}, "ssync": {"fsync", "ssync", "sequential", "round-robin"},
          "async": {"fsync", "ssync", "sequential", "round-robin", "async"}}
SEAL = rb"; ringsynth-export [0-9a-f]{16}\n\Z"


def lines_of(path: Path) -> list[str]:
    with path.open("rb") as file:
        try:
            return list(plain_lines(file))
        except Rejected as error:
            raise Rejected(f"in {path.name}, {error}") from error


def tokens(lines: list[str]) -> list[str]:
    text = " ".join(line for line in lines if not line.startswith(";"))
    return text.replace("(", " ( ").replace(")", " ) ").split()


def check_copy(path: Path, script: str) -> None:
    require(path.is_file(), f"{path.name} is missing")
    if re.sub(SEAL, b"", path.read_bytes()) == script.encode():
        return
    # Servers before version 0.2.0 name another logic, and add layout and lines of comment.
    earlier = script.replace("(set-logic ALL)", "(set-logic QF_LIA)").splitlines()
    require(tokens(lines_of(path)) == tokens(earlier),
            f"{path.name} is not the obligation of these rules and this certificate")


def is_satisfiable(solver: str, name: str, script: str) -> bool:
    answer = solve(solver, f"{name}.smt2", script)
    if answer not in [(0, "sat\n"), (0, "unsat\n")]:
        raise NoAnswer(f"{solver} gave no answer on {name}, and exit code {answer[0]}")
    return answer == (0, "sat\n")


def check_claim(file: RuleFile, certificate: Certificate, scheduler: Optional[str],
                collision_free: bool) -> None:
    """The file says what is to be proved, unless the user does."""
    wanted = scheduler or file.settings.get("scheduler", "fsync")
    require(wanted in COVERS[certificate.scheduler],
            f"the claim is about {wanted}, but the certificate is for {certificate.scheduler};"
            f" give --scheduler {certificate.scheduler} if that is enough")
    task = file.settings["task"]
    if certificate.claim == "gathers":
        require(not collision_free, "the certificate is about gathering, not about collisions")
        require(task == "gather", f"the certificate is about gathering, but the task is {task}")
    else:
        require(collision_free or task != "gather",
                f"the task is {task}, but the certificate shows only that no robots collide;"
                " give --collision-free if that is enough")


def claim_of(file: RuleFile, certificate: Certificate) -> list[str]:
    def text(words: str) -> str:
        return re.sub(r"(?<=\() | (?=[,)])|(?<=[(,] -) ", "", words)

    starts = [f"the set {file.settings['start']}"
              + ", less the periodic and edge-edge ones" * file.in_paper]
    starts += ["as limited by: start " + text(line) for line in file.said.get("start line", [])]
    deed = "gather" if certificate.claim == "gathers" else "never collide or swap places"
    return [f"the robots {deed}:",
            f"  Robots     {file.robots}, with multiplicity {file.settings['multiplicity']}",
            f"  Scheduler  {certificate.scheduler}",
            "  Rings      every n from 3"
            + "".join(f" with {text(line)}" for line in file.said.get("nodes", [])),
            "  Starts     " + "\n             ".join(starts),
            *[f"That does not show that they do the task {file.settings['task']}."]
            * (certificate.claim != "gathers")]


def check(rules: Path, folder: Path, solver: Optional[str] = None, scheduler: Optional[str] = None,
          collision_free: bool = False) -> str:
    file = RuleFile(rules.read_bytes())
    certificate = Certificate(lines_of(folder / "certificate.txt"), file.robots)
    check_claim(file, certificate, scheduler, collision_free)
    certificate.check_regions()
    obligations = Obligations(file, certificate)
    scripts = obligations.scripts()
    if solver is None:
        for name, script in scripts.items():
            check_copy(folder / f"{name}.smt2", script)
        premise = f"If {', '.join(name + '.smt2' for name in scripts)} are unsatisfiable, then"
    else:
        for name, script in scripts.items():
            require(not is_satisfiable(solver, name, script), f"{solver} finds {name} not met")
        require(is_satisfiable(solver, "some-start", obligations.some_start()),
                f"{solver} finds that the rules claim no start on any ring")
        premise = f"{solver} finds all {len(scripts)} obligations unsatisfiable, so"
    return "\n".join([f"The {len(certificate.regions)} regions cover every step.", premise,
                      *claim_of(file, certificate)])


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("rules", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--solver", metavar="PROGRAM", help="an SMT solver, such as cvc5")
    parser.add_argument("--scheduler", choices=SETTINGS["scheduler"].split("|"),
                        help="claim this one, in place of the one that RULES state")
    parser.add_argument("--collision-free", action="store_true",
                        help="claim only that no robots collide, in place of the task of RULES")
    arguments = parser.parse_args()
    if arguments.solver == "":
        parser.error("--solver needs the name of a program")
    try:
        print(check(**vars(arguments)))
    except Rejected as error:
        print(f"rejected: {error}", file=sys.stderr)
        return 1
    except NoAnswer as error:
        print(error, file=sys.stderr)
        return 3
    except OSError as error:
        parser.error(str(error))
    return 0


if __name__ == "__main__":
    sys.exit(main())
