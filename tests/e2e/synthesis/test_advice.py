"""Whatever a message suggests can be followed, and works."""

import collections
import os
import random
import re
import signal
import subprocess

import pytest

from algorithms import EXAMPLES
from harness import CLI, SLOW, environment, eventually, run
from ringsynth import Client, Lab, Problem, RingSynthError, Rules, Start
from seeded_questions import draw
from three_ways import Question, ask_python, command_line


def said(call):
    """The words and the advice of an answer, or of a refusal."""
    try:
        conclusion = call().conclusion
        return conclusion.text, conclusion.advice
    except RingSynthError as error:
        return error.message, error.advice


def follow(server, advice, words, cwd):
    """As docs/developers/clients.md says. `words` are the question's; each option is one word."""
    left_out = {*advice.options, "--json", "--format"} if advice.command else {*advice.options}
    if advice.command not in ("", "simulate"):
        left_out |= {"--config", "--view", "--max-steps"}
    kept = [word for word in words[1:] if word.split("=")[0] not in left_out
            and word[:2] not in left_out]
    result = server.cli(advice.command or words[0], *([] if advice.alone else kept),
                        *advice.options, code=None, cwd=cwd)
    assert result.returncode in (0, 1) and result.stdout, (advice, words, result.stderr)
    return result


def test_the_advice_on_seeded_questions_is_in_their_words_and_works(server, tmp_path):
    chance, followed = random.Random(1), collections.Counter()
    kinds = ["exact", "async", "general", "file", "table-free"] * 16
    questions = [draw(kind, chance) for kind in kinds] + [
        Question(Start((1, 1, 1, 1)), {"starts": "all"}),
        Question(Start((1, 3), "aa"), {"task": "perpetual", "visibility": 1, "colours": 2})]
    with Lab(server.address) as lab:
        for question in questions:
            for command in question.commands:
                text, advice = said(lambda: ask_python(lab, question, command))
                named = {word for each in advice for word in (each.command, *each.options) if word}
                assert set(re.findall(r"--method|--any-start|--format|(?<=ringsynth )\w+", text)
                           ) <= named <= set(re.findall(r"[\w,-]*\w", text)), text
                for each in advice:
                    result = follow(server, each, command_line(question, command), tmp_path)
                    assert not each.command or "shows a run" not in text or result.returncode == 1
                    followed[each.command or each.options[0]] += 1
    assert {"explain", "export", "verify", "simulate", "--method", "--any-start"} <= set(followed)


def test_the_advice_of_refusals_works(start_server, tmp_path):
    server = start_server("--max-classes=2000")
    lone = Start((1, 2, 3, 4, 5, 6, 7, 264))
    even = tmp_path / "even.rules"
    even.write_text("robots 3\nnodes n % 2 == 0\nr: (a, b, c) -> stay\n")
    with Lab(server.address) as lab:
        uploaded = lab.upload(Rules.read(EXAMPLES / "paper.rules"), 9).strategy_id
        cases = {
            "export -k2 -n9 --format=rules": lambda: lab.export(Problem(2, 9), "rules"),
            "export -k4 -n301 --method=table-free --format=csv":
                lambda: lab.export(Problem(4, 301, method="table-free"), "csv"),
            "synth -k8 -n300 --scheduler=async --start=all":
                lambda: ask_python(lab, Question(lone, {"scheduler": "async", "starts": "all"}),
                                   "synth"),
            f"move --view=1,2,3 {even}": lambda: lab.move(Rules.read(even), Start((1, 2, 3))),
            f"verify -n7 {even}": lambda: lab.verify(Rules.read(even), 7),
        }
        for words, call in cases.items():
            text, advice = said(call)
            assert len(advice) == 1 and " ".join(advice[0].options) in text, text
            follow(server, advice[0], words.split(), tmp_path)
        with pytest.raises(RingSynthError) as refused:
            lab.export(Problem(8, 300, "async", starts="all"), "dimacs")
        assert refused.value.reason == "limit" and not refused.value.advice
        [cell] = lab.sweep([Problem(8, 300, "async", method="search")]).cells
        assert cell.conclusion.advice[0].options == ("--method", "table-free")
    with Client(server.address) as client:
        def ask():
            return client.next_move(Problem(3, 10), [1, 2, 4], strategy_id=uploaded)
        [advice] = said(ask)[1]
        follow(server, advice, "move --view=1,2,4".split(), tmp_path)
        assert ask().conclusion.verdict == "holds"


def private(tmp_path, command, code=0, **env):
    result = run(CLI, *command.split(), code=code, env={"RINGSYNTH_CACHE_DIR": tmp_path} | env)
    return result.stdout + result.stderr


def test_the_advice_on_a_search_that_memory_cuts_leads_to_its_end(tmp_path):
    search = "synth -k5 -n30 --scheduler async"
    [flag] = re.findall(r"\((--\S+memory)\)",
                        private(tmp_path, search, 3, RINGSYNTH_SYNTHESIS_MEMORY="1MiB"))
    [variable] = re.findall(r"RINGSYNTH_\w+", private(tmp_path, f"{search} {flag} 4GiB", 2))
    refusal = private(tmp_path, search, 3, **{variable: "4GiB"})
    assert flag in refusal and "--memory-budget" in refusal
    private(tmp_path, search, **{variable: "4GiB"}, RINGSYNTH_MEMORY_BUDGET="5GiB")


def test_other_advice_works(server):
    run_of_ten = ("simulate -n1000 --scheduler async "
                  "--positions 6,45,119,299,389,443,489,696,877,921")
    more = re.search(r"give (--max-steps \d+)", server.cli(*run_of_ten.split()).stdout)[1]
    assert server.json(*run_of_ten.split(), *more.split())["run"]["ending"] == "gathered"
    assert "--colours?" in server.cli("synth", "-k2", "-n6", "--lights", "2", code=2).stderr
    assert "least" not in server.cli("synth", "-k3", "-n7", "--task=explore", "--minimize",
                                     code=2).stderr
    assert "-r1" in server.cli("export", "-k4", "-n1001", "--scheduler=async", "--format=c",
                               "--start=tower-free", "--method=table-free").stdout


def test_a_killed_private_server_is_named(tmp_path):
    words = f"synth -k{SLOW.robots} -n{SLOW.nodes} --scheduler ssync".split()
    with subprocess.Popen([CLI, *words], stderr=subprocess.PIPE, text=True, env=environment(
            RINGSYNTH_CACHE_DIR=tmp_path, RINGSYNTH_LOG_LEVEL="info")) as client:
        eventually(lambda: "solving" in client.stderr.readline())
        os.kill(int(run("pgrep", "-P", client.pid).stdout), signal.SIGKILL)
        assert "the private server was killed" in client.stderr.read()
