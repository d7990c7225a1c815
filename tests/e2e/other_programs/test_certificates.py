"""Proofs by regions, and what ringsynth-certify and cvc5 make of their certificates."""

import re
import runpy
import shutil

import pytest

from harness import BUILD, ROOT, run

CERTIFY = BUILD / "bin/ringsynth-certify"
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


def certify(folder, code=0):
    result = run(CERTIFY, folder / "my.rules", folder, "--solver", "cvc5", code=code)
    return result.stdout + result.stderr


def test_four_robots_are_proved_under_async_and_the_proof_is_certified(server, tmp_path):
    rules = (ROOT / "tests/data/four-robots-176.rules").read_text()
    export(server, tmp_path, rules, "--scheduler=async")
    assert "under async, on every ring and from every start of the file" in certify(tmp_path)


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
    assert ("never collide" if rules is SPREAD else "robots gather") in certify(tmp_path)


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
    """Alters one line of a certificate, and can write the obligations that go with the result."""

    def __init__(self, folder):
        self.folder = folder
        self.checker = runpy.run_path(str(CERTIFY))
        self.lines = (folder / "certificate.txt").read_text().splitlines(keepends=True)

    def variants(self, pattern, replacement):
        for i, line in enumerate(self.lines):
            if (altered := re.sub(pattern, replacement, line, count=1)) != line:
                yield "".join([*self.lines[:i], altered, *self.lines[i + 1:]])

    def objection(self, text, forge):
        (self.folder / "certificate.txt").write_text(text)
        rules = self.folder / "my.rules"
        try:
            if forge:
                file = self.checker["RuleFile"](rules.read_bytes())
                for name, script in self.checker["Certificate"](text, file).obligations():
                    (self.folder / f"{name}.smt2").write_text(script)
            self.checker["check"](rules, self.folder, "cvc5" if forge else None)
        except self.checker["Rejected"] as error:
            return str(error)
        return "accepted"


@pytest.fixture(scope="module")
def proved(server, tmp_path_factory):
    folder = tmp_path_factory.mktemp("proof")
    export(server, folder, DETOUR, "--scheduler=async")
    certify(folder)
    return folder


@pytest.fixture
def forger(proved, tmp_path):
    return Forger(shutil.copytree(proved, tmp_path, dirs_exist_ok=True))


@pytest.mark.parametrize("pattern, replacement, objection", [
    (r"^region .*\n", "", "no region"),
    (r"^(region \d+ \S*)[+-]", r"\1.", "no region"),
    (r"^(region \d+ \S+) .*", r"\1", "rank does not fall"),
    (r"^(region .*) \S+:(\S+)", r"\1 \2", "rank does not fall"),
    (r"^(region .* )(\S+):", lambda match: f"{match[1]}-{match[2].replace(',', ',-')}:",
     "rank does not fall"),
    (r"^step .*\n", "", "lacks the step"),
    (r"^(step .*) \S+/\d+", r"\1", "is not the obligation"),
    (r"^start .*\n", "", "is not the obligation"),
    (r"^(cell .*) \S+", r"\1", "is not the obligation|leaves open"),
    (r"^cell .*\n", "", "numbered from 0|no such cell"),
    ("^scheduler async", "scheduler ssync", "lacks the step|no region"),
    ("^claim gathers", "claim collision-free", "has a tower"),
    ("certificate 1", "certificate 2", "version 1"),
])
def test_every_such_change_is_rejected(forger, pattern, replacement, objection):
    variants = list(forger.variants(pattern, replacement))
    assert variants
    for text in variants:
        assert re.search(objection, forger.objection(text, forge=False))


@pytest.mark.parametrize("pattern, replacement, obligation", [
    (r"^(step .*) \S+/\d+", r"\1", "region-steps"),
    (r"^start .*\n", "", "region-starts"),
])
def test_cvc5_rejects_the_obligations_of_a_smaller_certificate(forger, pattern, replacement,
                                                               obligation):
    variants = list(forger.variants(pattern, replacement))
    for text in variants[0], variants[len(variants) // 2], variants[-1]:
        assert f"{obligation}.smt2 is not met" in forger.objection(text, forge=True)


def test_a_proof_serves_no_other_rules_and_no_other_obligations(forger, tmp_path):
    rules = tmp_path / "my.rules"
    original = rules.read_text()
    for old, new, obligation in [("a < b < c", "a + 1 < b < c", "region-moves"),
                                 ("start tower-free", "start all", None)]:
        rules.write_text(original.replace(old, new))
        assert "is not the obligation" in certify(tmp_path, code=1)
        if obligation:
            assert f"{obligation}.smt2 is not met" in forger.objection("".join(forger.lines), True)
    rules.write_text(original)
    assert forger.objection("".join(forger.lines), forge=True) == "accepted"

    steps = tmp_path / "region-steps.smt2"
    steps.write_text(steps.read_text().replace("(check-sat)", "; \r(assert false)\n(check-sat)"))
    assert "region-steps.smt2 is not the obligation" in certify(tmp_path, code=1)
    steps.unlink()
    assert "region-steps.smt2 is missing" in certify(tmp_path, code=1)


def test_a_solver_that_gives_no_answer_proves_nothing(forger, tmp_path):
    words = [CERTIFY, tmp_path / "my.rules", tmp_path]
    assert "are unsatisfiable, then" in run(*words).stdout
    assert "gave no answer" in run(*words, "--solver", shutil.which("true"), code=3).stderr
    run(*words[:2], tmp_path / "missing", code=2)
