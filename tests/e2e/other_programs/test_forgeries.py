"""No edit makes a checker accept a claim that the server refutes."""

import collections
import functools
import os
import random
import re

import pytest

import certify
import replay
import strict
from algorithms import EXAMPLES
from forging import GRAPH_SWAPS, SWAPS, edited, restated, write_obligations
from strict import NoAnswer, Rejected

EDITS = int(os.environ.get("RINGSYNTH_TEST_EDITS", 1000))
RULES = (EXAMPLES / "three-robots-local-weak.rules").read_text()
# A robot of one start stays where it has to move, so the claim is false.
FALSE_RULES = RULES.replace("start aperiodic\n", "start aperiodic\n(a, b, c) if n = 8 -> stay\n")


@pytest.fixture(autouse=True)
def solver_answers_once(monkeypatch):
    for checker in (certify, replay):
        monkeypatch.setattr(checker, "solve", functools.cache(strict.solve))


def accepted(check, *arguments):
    try:
        return check(*arguments)
    except (Rejected, NoAnswer):
        return None


def unsatisfiable(solver, name, data):
    """As a referee would have it solved: the file itself, and on its output alone."""
    return re.search("(?m)^(s )?unsat", certify.solve(solver, name, data.decode())[1], re.I)


def refuted(server, rules, claim):
    scheduler = re.search(r"Scheduler +(\w+)", claim)[1]
    result = server.cli("verify", rules, "-n3..9", "--scheduler", scheduler, code=None)
    return result.returncode != 0 and "holds" not in result.stdout


@pytest.mark.parametrize("target, rules", [
    ("my.rules", RULES), ("certificate.txt", FALSE_RULES), ("region-*.smt2", FALSE_RULES)],
    ids=["rules", "certificate", "obligations"])
def test_edited_proofs(server, tmp_path, target, rules):
    path = tmp_path / "my.rules"
    path.write_text(RULES)
    server.cli("prove", path, "--scheduler=async", "--export", tmp_path)
    assert not refuted(server, path, certify.check(path, tmp_path, "cvc5"))
    path.write_text(rules)
    write_obligations(tmp_path)
    assert refuted(server, path, certify.check(path, tmp_path)) == (rules != RULES)
    originals = {each: each.read_bytes() for each in sorted(tmp_path.glob(target))}
    if "smt2" in target:  # As a server before version 0.2.0 wrote them, which is read more freely.
        for each, data in originals.items():
            originals[each] = data.replace(b"ALL", b"QF_LIA")
            each.write_bytes(originals[each])
    chance, outcomes = random.Random(target), collections.Counter()
    for _ in range(EDITS // 5):
        victim = chance.choice(list(originals))
        victim.write_bytes(forged := edited(originals[victim], chance))
        if "smt2" in target:
            claim = accepted(certify.check, path, tmp_path)
            outcomes["read"] += bool(claim)
            if not (claim and all(unsatisfiable("cvc5", each.name, each.read_bytes())
                                  for each in originals)):
                claim = None
        else:
            claim = accepted(certify.check, path, tmp_path, "cvc5")
        outcomes[bool(claim)] += 1
        assert not (claim and refuted(server, path, claim)), forged
        victim.write_bytes(originals[victim])
    print(outcomes)
    assert outcomes[False] and (outcomes[True] or outcomes["read"] or "certificate" in target)


def question_in(claim):
    """The options of synth for what the replay has printed."""
    words = ["--scheduler=async"]
    if model := re.search(r"\((.*)\) does the task (\S+)", claim):
        scheduler, *traits = re.sub(r"(\d) colours", r"colours \1", model[1]).split(", ")
        words = [f"--scheduler={scheduler}", f"--task={model[2]}", "--method=search",
                 *("--" + trait.replace(" ", "=") for trait in traits)]
    if on_graphs := re.findall(r"(@\S+) on (\S+)", claim):
        starts, [graph] = (sorted(set(column)) for column in zip(*on_graphs))
        return (*words, *(f"--start={start}" for start in starts), f"--graph={graph}")
    return (*words, *(f"--start={start}" for start in re.findall(r"(?m)^  (\(.*\)\S*)", claim)))


# Each is impossible, and possible after the change.
NEAR_MISSES = {
    "grid": ("--graph=grid:2x4 --start=@0 --task=perpetual --visibility=1",
             "chirality=0", "chirality=1"),
    "listed": ("--graph=complete:3 --start=@0,1 --scheduler=ssync", "=ssync", "=fsync"),
    "exclusive": ("--graph=line:3 --start=@0,2 --exclusive", "exclusive=1", "exclusive=0"),
    "walls": ("--graph=torus:3x3 --start=@0,4 --visibility=2", "torus", "grid"),
    "opaque": ("--start=0,0,0,3 --task=explore --scheduler=ssync --visibility=3 --opaque",
               "opaque=1", "opaque=0"),
}


@pytest.mark.parametrize("question, old, new", NEAR_MISSES.values(), ids=NEAR_MISSES)
def test_evidence_is_not_taken_for_a_neighbouring_claim(server, question, old, new):
    evidence = server.cli("export", *question.split(), "--format=dimacs").stdout
    claim = replay.check(evidence.encode().splitlines(), "picosat")
    words = [word.replace(old, new) for word in question_in(claim)]
    name, _, value = new.partition("=")
    if value in ("0", "1"):
        words = [word for word in words if word != f"--{name}"] + [f"--{name}"] * int(value)
    server.cli("synth", *words)
    with pytest.raises(Rejected):
        replay.check(evidence.replace(old, new, 1).encode().splitlines(), "picosat")


@pytest.mark.parametrize("question", [
    "--scheduler=async --start=1,2", "--start=0,2:ab --task=explore --visibility=1 --colours=2 "
    "--scheduler=ssync", *(question for question, _, _ in NEAR_MISSES.values())],
    ids=["format 1", "format 2", *NEAR_MISSES])
def test_edited_evidence(server, question):
    evidence = server.cli("export", *question.split(), "--format=dimacs").stdout.encode()
    impossible = functools.cache(lambda words: server.cli("synth", *words, code=None).returncode)
    chance, outcomes = random.Random(question), collections.Counter()
    later = evidence.startswith(b"c ringsynth-evidence 3")
    edits = [edited(evidence, chance, SWAPS + GRAPH_SWAPS * later) for _ in range(EDITS // 5)]
    for forged in [evidence, *edits, *restated(evidence) * later]:
        lines = re.findall(rb"[^\n]*\n|[^\n]+", forged)
        claim = accepted(replay.check, lines)
        if claim and unsatisfiable("picosat", "evidence.cnf", forged):
            assert impossible(question_in(claim)) == 1, (claim, forged)
            assert accepted(replay.check, lines, "picosat")
        outcomes[bool(claim)] += 1
    print(outcomes)
    assert outcomes[True] > 1 and outcomes[False]
