"""Proofs by regions, and what ringsynth-certify and cvc5 make of their certificates."""

import re
import shutil

import pytest

from certify import check
from forging import write_obligations
from harness import BUILD, ROOT, run
from strict import Rejected

CERTIFY = BUILD / "bin/ringsynth-certify"
CVC5 = ("--solver", "cvc5")
EXAMPLES = ROOT / "client/examples/rules"
PAPER = (EXAMPLES / "paper.rules").read_text()
LOCAL_WEAK = (EXAMPLES / "three-robots-local-weak.rules").read_text()
SPREAD = (EXAMPLES / "spread-out.rules").read_text()
# The middle robot of (2, 2, 3) leaves the Weber node, and towers are no starts.
DETOUR = PAPER.replace("robots 3\n", "robots 3\nstart tower-free\n"
                       "(2, 3, 2) -> either\n(2, 2, 3) -> stay\n")


def unranked(name):
    return re.sub("(?m)^rank .*", "", (EXAMPLES / f"{name}.rules").read_text())


def export(server, folder, rules, *words):
    path = folder / "my.rules"
    path.write_text(rules)
    report = server.json("prove", path, *words, "--export", folder)
    assert report["verdict"] == "holds" and report["certificate"]["regions"] > 0


def certify(folder, *options, code=0):
    result = run(CERTIFY, folder / "my.rules", folder, *options, code=code)
    return result.stdout + result.stderr


def test_four_robots_are_proved_under_async_and_the_proof_is_certified(server, tmp_path):
    rules = (ROOT / "tests/data/four-robots-176.rules").read_text()
    export(server, tmp_path, rules, "--scheduler=async")
    assert "the robots gather:" in certify(tmp_path, *CVC5)


@pytest.mark.parametrize("rules, words", [
    (unranked("four-robots-fsync"), ["--scheduler=fsync"]),
    (unranked("four-robots-ssync"), ["--scheduler=ssync"]),
    (unranked("two-robots"), ["--scheduler=fsync"]),
    (LOCAL_WEAK, ["--scheduler=async"]),
    (LOCAL_WEAK.replace("local-weak", "local-strong").replace("aperiodic", "rigid, tower-free"),
     ["--scheduler=ssync"]),
    ("robots 3\nmultiplicity weak\nstart not (a, a, a)\nnodes n ≥ 2 × k ∧ ¬ n % 7 = 1\n"
     "([!2], a, [2+], b) if -b <= -a -> forward\n"
     "far: (c, b, a) if (a <= c and (b <= a or b < -1)) -> backward", ["--scheduler=async"]),
    (SPREAD, ["--scheduler=async", "--collision-free"]),
    (SPREAD, ["--scheduler=ssync", "--collision-free"]),
], ids=["fsync", "ssync", "swaps", "local-weak", "local-strong", "weak", "apart", "apart-ssync"])
def test_other_proofs_are_certified(server, tmp_path, rules, words):
    export(server, tmp_path, rules, *words)
    assert ("never collide" if rules is SPREAD else "robots gather") in certify(tmp_path, *CVC5)
    for script in tmp_path.glob("*.smt2"):
        run("cvc5", "--strict-parsing", "--parse-only", script)
    # Byte for byte what the checker writes, but for the seal.
    exported = {path: path.read_text() for path in tmp_path.glob("region-*.smt2")}
    write_obligations(tmp_path)
    for path, text in exported.items():
        assert text[:text.rindex("; ringsynth-export")] == path.read_text()


@pytest.mark.parametrize("scheduler, kind", [
    ("fsync", "swap"), ("async", "collision")])
def test_a_collision_on_a_large_ring_is_shown(server, scheduler, kind):
    rules = SPREAD + "(0, b, c) if b = 60 and c = 60 -> forward"
    report = server.json("prove", "-", "--collision-free", "--scheduler", scheduler, input=rules,
                         code=1)
    assert report["collision_free"] and report["counterexample"]["nodes"] == 123
    assert report["counterexample"]["violation"]["kind"] == kind


def test_other_models_are_refused(server):
    assert "--collision-free" in server.cli("prove", "-", input=SPREAD, code=2).stderr
    lights = PAPER.replace("robots 3", "robots 3\nchirality").replace("either", "forward")
    assert "no chirality" in server.cli("prove", "-", input=lights, code=2).stderr
    nobody = LOCAL_WEAK + "start (a, a, a)"
    assert "nothing to prove" in server.cli("prove", "-", input=nobody, code=2).stderr


def test_a_later_export_leaves_no_certificate_behind(server, forger, tmp_path):
    server.cli("prove", EXAMPLES / "paper.rules", "--export", tmp_path)
    assert not list(tmp_path.glob("region*")) + list(tmp_path.glob("certificate*"))


class Forger:
    """Alters one line of a certificate."""

    def __init__(self, folder):
        self.folder = folder
        self.lines = (folder / "certificate.txt").read_text().splitlines(keepends=True)

    def variants(self, pattern, replacement):
        for i, line in enumerate(self.lines):
            if (altered := re.sub(pattern, replacement, line, count=1)) != line:
                yield "".join([*self.lines[:i], altered, *self.lines[i + 1:]])

    def objection(self, text, solver=None):
        (self.folder / "certificate.txt").write_text(text)
        try:
            check(self.folder / "my.rules", self.folder, solver)
        except Rejected as error:
            return str(error)
        return "accepted"


@pytest.fixture(scope="module")
def proved(server, tmp_path_factory):
    folder = tmp_path_factory.mktemp("proof")
    export(server, folder, DETOUR, "--scheduler=async")
    certify(folder, *CVC5)
    return folder


@pytest.fixture
def forger(proved, tmp_path):
    return Forger(shutil.copytree(proved, tmp_path, dirs_exist_ok=True))


@pytest.mark.parametrize("pattern, replacement, objection", [
    (r"^region .*\n", "", "no region"),
    (r"^(region \d+ \S*)[+-]", r"\1.", "no region"),
    (r"^(region \d+ \S+) .*", r"\1", "rank does not fall"),
    (r"^(region .*) \S+:(\S+)", r"\1 \2", "rank does not fall"),
    (r"^(region .* )(\S+):",
     lambda match: match[1] + ",".join(str(-int(each)) for each in match[2].split(",")) + ":",
     "rank does not fall"),
    (r"^step .*\n", "", "lacks the step"),
    (r"^(step .*) \S+/\d+", r"\1", "is not the obligation"),
    (r"^start .*\n", "", "is not the obligation|no start"),
    (r"^(cell .*) \S+", r"\1", "is not the obligation|leaves open"),
    (r"^cell .*\n", "", "numbered from 0|no such cell"),
    ("^scheduler async", "scheduler ssync", "lacks the step|no region"),
    ("^claim gathers", "claim collision-free", "give --collision-free"),
    ("certificate 1", "certificate 2", "version 1"),
])
def test_every_such_change_is_rejected(forger, pattern, replacement, objection):
    variants = list(forger.variants(pattern, replacement))
    assert variants
    for text in variants:
        assert re.search(objection, forger.objection(text))


@pytest.mark.parametrize("pattern, replacement, obligation", [
    (r"^(step .*) \S+/\d+", r"\1", "region-steps"),
    (r"^start .*\n", "", "region-starts"),
])
def test_cvc5_rejects_the_obligations_of_a_smaller_certificate(forger, pattern, replacement,
                                                               obligation):
    variants = list(forger.variants(pattern, replacement))
    for text in variants[0], variants[len(variants) // 2], variants[-1]:
        assert f"{obligation} not met" in forger.objection(text, "cvc5")


def test_a_proof_serves_no_other_rules_and_no_other_obligations(forger, tmp_path):
    rules = tmp_path / "my.rules"
    original = rules.read_text()
    for old, new, obligation in [("a < b < c", "a + 1 < b < c", "region-moves"),
                                 ("start tower-free", "start all", None)]:
        rules.write_text(original.replace(old, new))
        assert "is not the obligation" in certify(tmp_path, code=1)
        if obligation:
            assert f"{obligation} not met" in forger.objection("".join(forger.lines), "cvc5")
    rules.write_text(original)
    assert forger.objection("".join(forger.lines), "cvc5") == "accepted"

    steps = tmp_path / "region-steps.smt2"
    steps.write_text(steps.read_text().replace("(check-sat)", "; \r(assert false)\n(check-sat)"))
    assert "region-steps.smt2, a byte is not printable" in certify(tmp_path, code=1)
    steps.unlink()
    assert "region-steps.smt2 is missing" in certify(tmp_path, code=1)


def test_a_solver_that_gives_no_answer_proves_nothing(forger, tmp_path):
    words = [CERTIFY, tmp_path / "my.rules", tmp_path]
    assert "are unsatisfiable, then" in run(*words).stdout
    assert "gave no answer" in run(*words, "--solver", shutil.which("true"), code=3).stderr
    run(*words[:2], tmp_path / "missing", code=2)


@pytest.mark.parametrize("script", ["echo unsat; exit 1", "echo unsat; echo '(error x)'",
                                    "echo unsat"])
def test_a_solver_is_not_taken_at_one_word(forger, tmp_path, script):
    solver = tmp_path / "solver"
    solver.write_text(f"#!/bin/sh\n{script}\n")
    solver.chmod(0o755)
    # The last one would also call unsatisfiable that there is a start.
    certify(tmp_path, "--solver", solver, code=1 if script == "echo unsat" else 3)
    certify(tmp_path, "--solver", "", code=2)


def test_a_comment_hides_nothing_from_the_solver(forger, tmp_path):
    (tmp_path / "my.rules").write_text((EXAMPLES / "paper-late-fault.rules").read_text())
    (tmp_path / "certificate.txt").write_text("".join(forger.lines[:3]))
    assert "no start" in certify(tmp_path, *CVC5, code=1)
    (tmp_path / "certificate.txt").write_text("".join(forger.lines))
    write_obligations(tmp_path)
    for logic in ("ALL", "QF_LIA"):
        starts = tmp_path / "region-starts.smt2"
        starts.write_text(starts.read_text().replace("ALL", logic).replace(
            "(start g0 g1 g2)", ";\t(start g0 g1 g2)\n"))
        assert "region-starts.smt2" in certify(tmp_path, code=1)
        assert "not met" in certify(tmp_path, *CVC5, code=1)


def test_typeset_spaces_are_spaces(server, tmp_path):
    export(server, tmp_path, LOCAL_WEAK.replace("apart:", "\xa0apart\xa0:\u2009"))
    certify(tmp_path, *CVC5)


def test_the_whole_claim_is_stated(server, tmp_path):
    export(server, tmp_path, LOCAL_WEAK + "nodes n = 4\nstart (-1, 0, 2)", "--scheduler=ssync")
    assert certify(tmp_path, *CVC5).splitlines()[2:] == [
        "the robots gather:",
        "  Robots     3, with multiplicity local-weak",
        "  Scheduler  ssync",
        "  Rings      every n from 3 with n = 4",
        "  Starts     the set aperiodic",
        "             as limited by: start (-1, 0, 2)"]


def test_the_files_own_model_is_the_claim(server, tmp_path):
    rules = unranked("two-robots").replace("robots 2", "robots 2\nscheduler async")
    export(server, tmp_path, rules, "--scheduler=fsync")
    assert "the claim is about async" in certify(tmp_path, *CVC5, code=1)
    assert "Scheduler  fsync" in certify(tmp_path, *CVC5, "--scheduler=fsync")
    certify(tmp_path, "--scheduler=fsync", "--collision-free", code=1)


@pytest.mark.parametrize("line", [
    "x: nodes n < 3", "nodes n < 3", "robots 3", "multiplicity weak", "start all", "start (a, b)",
    "start not (_, _, _)",
    "start ([2], a, b, c)", "a: b: (a, b, c) -> stay", "(a, b, c) if a % 0 = 1 -> stay",
    "(a, b, c) if a * b < 0 -> stay", "(\u0663, -1, c) if \u212a < 0 -> stay", "# \0", "x:"])
def test_what_the_server_refuses_is_not_certified(server, forger, tmp_path, line):
    (tmp_path / "my.rules").write_text(f"{DETOUR}\n{line}\n")
    server.cli("prove", tmp_path / "my.rules", code=2)
    certify(tmp_path, *CVC5, code=1)


def test_the_first_try_shows_only_on_request(server):
    words = ["prove", "-", "--scheduler=async"]
    assert "broken" not in server.cli(*words, input=DETOUR).stdout
    assert "broken" in server.cli(*words, "--first-try", input=DETOUR).stdout
