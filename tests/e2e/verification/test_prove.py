"""Prove and Generalize, and what verify makes of the same directives."""

import contextlib
import itertools
import os
import resource
import shutil
import signal
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from harness import CLI, DAEMON, ROOT, eventually, refusal, run
from ringsynth.v1 import proof_pb2, verify_pb2

EXAMPLES = ROOT / "client/examples/rules"
PAPER = (EXAMPLES / "paper.rules").read_text()
BASIC = ["well-formed", "stays", "not-stuck", "closed"]


def paper_with(lines):
    return PAPER.replace("robots 3\n", f"robots 3\n{lines}\n")


def results(report):
    return {each["name"]: each["result"] for each in report["obligations"]}


def cvc5(script):
    return run("cvc5", script).stdout.strip()


def hard_request():
    """Rules that keep Z3 busy: they are well formed only as 12 pigeons overfill 11 holes."""
    names = [f"g{i}" for i in range(12)]
    apart = " and ".join(f"{a} % 11 != {b} % 11" for a, b in itertools.combinations(names, 2))
    text = f"robots 12\nnodes n > 1000\n({', '.join(names)}) if {apart} -> either\n"
    return proof_pb2.ProveRequest(file=verify_pb2.AlgorithmFile(content=text.encode()))


def solvers_of(server):
    found = []
    for children in Path(f"/proc/{server.process.pid}/task").glob("*/children"):
        try:
            found += map(int, children.read_text().split())
        except OSError:  # The thread has ended.
            pass
    return found


def has_ended(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().split()[2] == "Z"
    except OSError:
        return True


@pytest.mark.parametrize("scheduler", ["fsync", "ssync", "async"])
def test_the_papers_algorithm_is_optimal_and_cvc5_agrees(server, tmp_path, scheduler):
    report = server.json("prove", EXAMPLES / "paper.rules", "--scheduler", scheduler,
                         "--export", tmp_path / "out")
    assert (report["verdict"], report["optimal"]) == ("holds", True)
    assert (report["nodes_condition"], report["counterexample"]) == ("", None)
    names = BASIC + ["pending"] * (scheduler == "async") + ["optimal"]
    assert results(report) == dict.fromkeys(names, "proved")
    answers = {path.stem: cvc5(path) for path in (tmp_path / "out").iterdir()}
    assert answers == dict.fromkeys(names, "unsat")


def test_the_literal_paragraph_is_refuted(server, tmp_path):
    report = server.json("prove", EXAMPLES / "paper-literal.rules", "--export", tmp_path,
                         "--picture", tmp_path / "run.svg", code=1)
    assert (report["verdict"], report["optimal"]) == ("fails", None)
    assert (report["counterexample"]["nodes"], report["counterexample"]["ending"]) == (
        4, "deadlock")
    assert cvc5(tmp_path / "not-stuck.smt2") == "sat"
    assert "<svg" in (tmp_path / "run.svg").read_text()


def test_a_folder_holds_one_proof(server, tmp_path):
    server.cli("prove", EXAMPLES / "paper.rules", "--scheduler=async", "--export", tmp_path)
    before = {path: path.read_text() for path in tmp_path.iterdir()}
    server.cli("prove", "-", "--export", tmp_path, input="robots 3\nnodes n < 3", code=2)
    assert before == {path: path.read_text() for path in tmp_path.iterdir()}
    report = server.json("prove", EXAMPLES / "paper-literal.rules", "--export", tmp_path, code=1)
    assert {path.name for path in tmp_path.iterdir()} == {
        f"{name}.smt2" for name in results(report)} < {path.name for path in before}


def test_an_export_loses_no_file_of_the_users(server, tmp_path):
    out = tmp_path / "out"
    server.cli("prove", EXAMPLES / "paper.rules", "--export", out)
    exported = (out / "optimal.smt2").read_text()
    (out / "stays.smt2").unlink()
    (out / "stays.smt2").symlink_to(tmp_path / "linked")
    mine = {"notes.txt": "notes", "copy.smt2": exported, "rank.smt2": "(my own)",
            "optimal.smt2": exported.replace("(check-sat)", "(check-sat) ; edited"),
            "not-stuck.smt2": "in the way", "not-stuck.smt2.~1~": "older", "stays.smt2": "linked"}
    for name, text in mine.items():
        (out / name).write_text(text)

    result = server.cli("prove", EXAMPLES / "paper-literal.rules", "--export", out, code=1)
    backups = {"optimal.smt2": ".~1~", "not-stuck.smt2": ".~2~", "stays.smt2": ".~1~"}
    for name, text in mine.items():
        assert (out / (name + backups.get(name, ""))).read_text() == text
    assert result.stderr.count("it is kept as") == len(backups)
    assert not (out / "optimal.smt2").exists() and not (out / "closed.smt2").exists()
    assert cvc5(out / "not-stuck.smt2") == "sat"


@pytest.mark.parametrize("lines, left_out", [
    ("", None), ("nodes n > 4", "rings"), ("start (-1, a, b)", "starts"),
    ("nodes n > 4\nstart not (0, 0, c)", "rings and starts")])
def test_a_verdict_says_what_it_covers(server, lines, left_out):
    words = ["prove", "-", "-k3", "--scheduler=ssync"]
    text = server.cli(*words, input=paper_with(lines), code=None).stdout
    assert text.startswith(f"3 robots on every ring{' with n > 4' * ('nodes' in lines)}, ssync: ")
    assert f"all other {left_out}; nothing" in text if left_out else "Left out" not in text
    starts = [line for line in lines.splitlines() if line.startswith("start")]
    assert server.json(*words, input=paper_with(lines), code=None)["start_lines"] == starts
    assert all(line in text for line in starts)


def test_a_fault_on_the_largest_ring_is_shown(server):
    rules = "robots 3\n(a, b, c) if a <= c and b <= a and n < 1000000000 -> forward"
    text = server.cli("prove", "-", input=rules, code=1).stdout
    assert "fsync: fails" in text and "on n = 1000000000" in text and "Deadlock" in text


def test_a_search_that_was_cut_is_not_said_to_have_found_nothing(start_server):
    rules = (EXAMPLES / "stale-view.rules").read_text() + "start not (-1, 400000000, 500000000)"
    report = start_server("--job-memory=128MiB").json(
        "prove", "-", "--scheduler=ssync", input=rules, code=3)
    assert "the search for a run that fails was cut" in report["undecided_reason"]
    assert "no regions were found: no rank falls round (0, 2, 3)" in report["undecided_reason"]


def test_a_fault_beyond_a_thousand_nodes_is_found(server):
    late = EXAMPLES / "paper-late-fault.rules"
    report = server.json("prove", late, code=1)
    assert report["counterexample"]["nodes"] == 1002
    assert server.json("verify", late, "-k3", "-n", "1000..1001")["verdict"] == "holds"
    assert server.json("verify", late, "-k3", "-n", 1002, code=1)["verdict"] == "fails"


def test_a_rank_line_spares_the_search_for_regions(server):
    detour = paper_with("(2, 3, 2) -> either\n(2, 2, 3) -> stay")
    weak = server.cli("prove", "-", "--first-try", input=detour).stdout
    assert "lowers the rank: not in (2, 2, 3) on n = 10" in weak and "region-steps" in weak
    ranked = server.cli("prove", "-", input=detour + "rank (2, 2, 3) -> 1").stdout
    assert "no: (2, 2, 3) takes 7 moves; the least is 6" in ranked and "region" not in ranked


def test_labels_and_names_stay_out_of_the_scripts(server, tmp_path):
    text = "robots 3\n|) (assert false) ;: (ite, start, g0) if ite <= g0 -> stay\n"
    server.cli("prove", "-", "--export", tmp_path, input=text, code=1)
    assert "assert false" not in (tmp_path / "not-stuck.smt2").read_text()
    assert cvc5(tmp_path / "not-stuck.smt2") == "sat"


@pytest.mark.parametrize("name, scheduler, optimal", [
    ("three-robots", "async", True),
    ("four-robots-fsync", "fsync", None),
    ("four-robots-ssync", "ssync", None),
    ("five-robots", "async", True),
    ("five-robots-ssync", "ssync", True),
    ("six-robots-fsync", "fsync", True),
    ("six-robots-ssync", "ssync", True),
])
def test_the_examples_are_proved(server, name, scheduler, optimal):
    words = [EXAMPLES / f"{name}.rules", "--scheduler", scheduler]
    report = server.json("prove", *words)
    assert (report["verdict"], report["optimal"]) == ("holds", optimal)
    robots = report["robots"]
    starts = ["-n", "3..12"] if robots == 6 else ["-n", "3..21", "--start", "gatherable"]
    finite = server.json("verify", *words, "-k", robots, *starts)
    assert (finite["verdict"], finite["optimal"]) == ("holds", True)


def test_cvc5_follows_a_proof_by_rank(server, tmp_path):
    server.cli("prove", EXAMPLES / "four-robots-fsync.rules", "--export", tmp_path)
    answers = {path.stem: cvc5(path) for path in tmp_path.iterdir()}
    assert answers == dict.fromkeys(BASIC + ["rank"], "unsat") | {"optimal": "sat"}


@pytest.mark.parametrize("robots, scheduler, most_rules", [
    (3, "fsync", 1), (4, "ssync", 2), (5, "async", 6)])
def test_learned_rules_are_short_and_proved(server, robots, scheduler, most_rules):
    learned = server.json("generalize", "-k", robots, "--scheduler", scheduler)
    assert learned["verdict"] == "holds"
    assert 1 <= learned["rule_count"] == learned["rules"].count("->") <= most_rules
    assert (learned["starts_left_out"] > 0) == ("start not" in learned["rules"]) == (robots == 4)
    beyond = server.json("verify", "-", "-k", robots, "-n", learned["last_checked_nodes"] + 2,
                         "--scheduler", scheduler, input=learned["rules"])
    assert (beyond["verdict"], beyond["optimal"]) == ("holds", True)


@pytest.mark.parametrize("scheduler", ["ssync", "async"])
def test_no_rules_gather_two_robots_that_may_act_alone(server, scheduler):
    learned = server.json("generalize", "-k2", "--scheduler", scheduler, code=1)
    assert (learned["verdict"], learned["rule_count"]) == ("fails", 0)
    assert f"No algorithm gathers 2 robots under {scheduler.upper()}" in learned["rules"]
    server.cli("prove", "-", input=learned["rules"], code=2)
    for nodes in (3, 4, 5, 6, 30, 31):
        summary = server.json("synth", "-k2", "-n", nodes, "--scheduler", scheduler)
        assert summary["winning_classes"] == 1


def test_learned_rules_say_which_starts_they_leave_out(server):
    result = server.cli("generalize", "-k2")
    assert "FSYNC:\n# proved for every n, but only from some starts." in result.stdout
    assert "leave out some starts; up to n = 60, 225 classes" in result.stderr
    learned = server.json("generalize", "-k2")
    assert learned["nodes_condition"] == "" and learned["start_lines"] == [
        line for line in result.stdout.splitlines() if line.startswith("start")] != []


def test_rules_that_are_not_proved_claim_only_the_rings_checked(server):
    learned = server.cli("generalize", "-k4", "--scheduler", "async", code=3)
    assert "verified up to n = 6, not proved" in learned.stderr
    assert "NOT proved" in learned.stdout
    report = server.json("verify", "-", "-k4", "-n", "3..9", "--scheduler", "async",
                         input=learned.stdout)
    assert (report["verdict"], report["last_nodes"], report["skipped_rings"]) == ("holds", 6, 3)


def test_installed_programs_find_each_other(tmp_path):
    for program in (CLI, DAEMON, DAEMON.with_name("ringsynth-z3")):
        shutil.copy(program, tmp_path)
    private = {"RINGSYNTH_CACHE_DIR": tmp_path / "cache"}
    rules = run(tmp_path / "ringsynth", "generalize", "-k3", env=private).stdout
    proof = run(tmp_path / "ringsynth", "prove", "-", input=rules, env=private).stdout
    assert proof.startswith("3 robots on every ring, fsync: holds\n")


def test_verify_keeps_to_the_files_rings_and_starts(server):
    literal = (EXAMPLES / "paper-literal.rules").read_text()
    odd = literal + "nodes n % 2 = 1"
    report = server.json("verify", "-", "-k3", "-n", "4..10", input=odd)
    assert [ring["last_nodes"] for ring in report["rings"]] == [5, 7, 9]
    assert report["skipped_rings"] == 4
    assert "nodes line" in server.cli("verify", "-", "-k3", "-n8", input=odd, code=2).stderr
    server.cli("verify", "-", "-k3", "-n8", "--start", "gatherable", input=odd, code=1)

    towers = literal + "start (-1, a, b) if a != b"
    report = server.json("verify", "-", "-k3", "-n8", input=towers)
    assert (report["starts"], report["starts_from_file"]) == (4, True)


@pytest.mark.parametrize("words, text, code, cause", [
    (["prove"], "", 2, "give a FILE"),
    (["prove", "-"], "robots 3\nstart (a, b)", 2, "stdin:2:7: a class has 3 gaps"),
    (["prove", "-"], "robots 13", 3, "the limit for a proof is 12"),
    (["prove", "-", "--scheduler", "sync"], PAPER, 2, "--scheduler"),
    (["prove", "-", "--export", EXAMPLES / "paper.rules"], PAPER, 2, "--export"),
    (["prove", "-", "-k4"], PAPER, 2, "the rules are for 3 robots, but robots (k) is 4"),
    (["prove", "-", "-k0"], PAPER, 2, "robots (-k)"),
    (["generalize"], "", 2, "give the robots"),
    (["generalize", "-k9"], "", 3, "the limit for learning rules is 8"),
])
def test_refusals_name_their_cause(server, words, text, code, cause):
    assert cause in server.cli(*words, input=text, code=code).stderr


def test_empty_requests_are_bad_input(server):
    assert refusal(server.stub.Prove, proof_pb2.ProveRequest())[0] == "INVALID_ARGUMENT"
    assert refusal(server.stub.Generalize, proof_pb2.GeneralizeRequest())[0] == "INVALID_ARGUMENT"


def test_a_deadline_gives_undecided(server):
    *_, last = server.stub.Prove(hard_request(), timeout=3)
    assert last.report.verdict == verify_pb2.VERDICT_UNDECIDED
    assert last.report.undecided_reason.endswith("well-formed is open: the deadline came first")


def test_calls_without_a_deadline_end_and_free_their_slot(start_server):
    server = start_server("--proof-time=1s", "--max-jobs=1", "--metrics-listen=127.0.0.1:0")
    rules = hard_request().file.content.decode()
    proof = server.json("prove", "-", input=rules, code=3, timeout=60)
    assert "limit of 1s for a call without a deadline" in proof["undecided_reason"]
    assert "--proof-time" in server.cli("generalize", "-k8", code=3, timeout=60).stderr
    assert server.metric("ringsynth_running_jobs") == 0 and not solvers_of(server)
    # The caller's own deadline counts instead.
    proof = server.json("prove", "-", "--timeout=2s", input=rules, code=3)
    assert proof["undecided_reason"].endswith("the deadline came first")


def test_ignored_signals_do_not_reach_the_proof(start_server, tmp_path):
    def ignore_children():
        signal.signal(signal.SIGCHLD, signal.SIG_IGN)

    start_server(preexec_fn=ignore_children).cli("prove", EXAMPLES / "paper.rules")
    run(CLI, "prove", EXAMPLES / "paper.rules", preexec_fn=ignore_children,
        env={"RINGSYNTH_CACHE_DIR": tmp_path})


def test_the_solver_ends_with_its_call_and_with_its_server(start_server):
    server = start_server()
    call = server.stub.Prove(hard_request())
    eventually(lambda: solvers_of(server))
    call.cancel()
    eventually(lambda: not solvers_of(server))

    call = server.stub.Prove(hard_request())
    solver, = eventually(lambda: solvers_of(server))
    server.process.kill()
    server.stop(signal.SIGKILL)
    eventually(lambda: has_ended(solver))


def test_a_solver_that_dies_leaves_the_server_up(start_server):
    server = start_server()
    resource.prlimit(server.process.pid, resource.RLIMIT_CPU, (1000, 1000))

    def crash_solvers():
        for solver in solvers_of(server):
            with contextlib.suppress(ProcessLookupError):
                os.kill(solver, signal.SIGSEGV)

    with ThreadPoolExecutor() as pool:
        answer = pool.submit(list, server.stub.Prove(hard_request(), timeout=60))
        eventually(lambda: crash_solvers() or answer.done())
    reason = answer.result()[-1].report.undecided_reason
    assert "Z3 gave no answer (signal 11)" in reason and "1000 s (ulimit -t)" in reason
    assert server.json("prove", EXAMPLES / "paper.rules")["verdict"] == "holds"
