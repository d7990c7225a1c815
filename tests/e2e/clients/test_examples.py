"""The example algorithms for other models, and their changes in docs/reference/examples.md."""

import os
import re

import pytest

from algorithms import EXAMPLES
from harness import BUILD, ROOT, run

PAGE = (ROOT / "docs/reference/examples.md").read_text()
LISTED = re.findall(r"^\| `(.*\.rules)` \| `(.*)` \| (\d+) \| `(.*)` \| .* \| from (\d+) \|$",
                    PAGE, re.M)
LAST_RING = int(re.search(r"verified up to (\d+) nodes", PAGE)[1])
VERDICTS = {
    "collision.svg": "Robots r0 and r1 are both on node 1, which the task forbids.",
    "crash.svg": "The robots stay apart, on 2 nodes.",
    "unvisited.svg": "Node 4 is never visited.",
    "abandoned.svg": "Node 1 is never visited again.",
}


def test_the_page_lists_every_example_that_states_a_task():
    stating = {path.name for path in EXAMPLES.glob("*.rules")
               if re.search("^task ", path.read_text(), re.M)
               and not re.search("^graph ", path.read_text(), re.M)}
    # That one shows a proof of freedom from collisions, and does not do its task.
    assert {name for name, *_ in LISTED} == stating - {"spread-out.rules"}
    assert len({task for _, task, *_ in LISTED}) == 4


@pytest.mark.parametrize("name, task, robots, scheduler, first", LISTED)
def test_an_example_holds_as_listed_and_needs_each_rule(server, tmp_path, name, task, robots,
                                                        scheduler, first):
    report = server.json("verify", "-n", f"3..{LAST_RING}", EXAMPLES / name)
    problem = report["problem"]
    assert (problem["task"].replace("_", "-"), problem["robots"], problem["scheduler"]) == (
        task, int(robots), scheduler)
    assert [ring["last_nodes"] for ring in report["rings"] if int(ring["starts"]) > 0] == list(
        range(int(first), LAST_RING + 1))
    assert (report["verdict"], report["unfired_rules"], report["warnings"]) == ("holds", [], [])

    text = (EXAMPLES / name).read_text()
    rules = re.findall(r"^\w+: .*->.*$", text, re.M)
    assert rules
    for rule in rules:
        (tmp_path / name).write_text(text.replace(rule, ""))
        server.cli("verify", "-n", "10..11", tmp_path / name, code=1)


def test_the_pair_must_act_in_step(server):
    server.cli("verify", "-n", 6, "--scheduler", "ssync", EXAMPLES / "patrol-pair.rules", code=1)


@pytest.mark.parametrize("picture", VERDICTS)
def test_a_changed_rule_fails_as_its_picture_shows(server, tmp_path, picture):
    [script] = [block for block in re.findall("^```sh\n(.*?)^```", PAGE, re.M | re.S)
                if f"--picture {picture}" in block]
    original = EXAMPLES / re.search(r"(\S+) > changed\.rules", script)[1]
    (tmp_path / original.name).symlink_to(original)
    printed = run("bash", "-ec", script, cwd=tmp_path, code=1, env={
        "PATH": f"{BUILD}/bin:{os.environ['PATH']}", "RINGSYNTH_SERVER": server.address}).stdout
    assert printed.endswith(VERDICTS[picture] + "\n")
    changed = (tmp_path / "changed.rules").read_text().splitlines()
    assert len(set(original.read_text().splitlines()) - set(changed)) == 1
    assert (tmp_path / picture).read_text() == (ROOT / "docs" / picture).read_text()
