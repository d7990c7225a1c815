"""Records a release. From tests/e2e/support, with the release built in CHECKOUT/build:

    RINGSYNTH_BUILD=CHECKOUT/build PYTHONPATH=CHECKOUT/build/python \\
        /usr/bin/python3 -m released.record CHECKOUT ../../data/released/VERSION
"""

import json
import re
import shlex
import shutil
import sys
import tempfile
from pathlib import Path

from browser import Page
from harness import CLI, DAEMON, Server, run
from over_http import Port
from released import interfaces, questions, web
from released.answers import ANY, WORDS, ask, rows_of

PROSE = {"stdout", "stderr", "undecided_reason", "claim", "title", "message",
         "outcome", "text"}
BY_VIEW = f"{questions.LIGHTS} --start 0,0,3:aab"


def loosened(value, free, name=""):
    if name in free:
        return ANY
    if isinstance(value, dict):
        return {key: loosened(each, free, key) for key, each in value.items()}
    if isinstance(value, list):
        return [loosened(each, free) for each in value]
    # A cell's reason is prose, and that of a class that is left out is one word.
    return WORDS if value and (name in PROSE or (name == "reason" and " " in value)) else value


def record(server, folder, topic, asked):
    with open(folder / "answers" / f"{topic}.jsonl", "w") as output:
        for question in asked:
            free = question.pop("free", ())
            if question.get("columns", ()) is None:
                table = server.cli(*shlex.split(question["command"])).stdout
                question["columns"] = list(rows_of(table)[0])
            answer = loosened(ask(CLI, server.address, folder / "files", question), free)
            print(json.dumps(question | {"answer": answer}, separators=(",", ":")), file=output)


def record_files(server, checkout, files):
    shutil.copytree(checkout / "client/examples/rules", files)
    for name, content in questions.FILES.items():
        (files / name).write_bytes(content)
    for name, options in {"exported.jsonl": "-k 4 -n 9", "exported.csv": "-k 4 -n 9 --format csv",
                          "exported-async.csv": "-k 4 -n 11 --scheduler async --format csv",
                          "evidence.cnf": questions.IMPOSSIBLE + " --format dimacs",
                          "evidence-2.cnf": questions.NO_EXPLORATION + " --format dimacs",
                          "by-view.csv": BY_VIEW, "by-view.jsonl": BY_VIEW,
                          "by-view.rules": BY_VIEW}.items():
        server.cli("export", *options.split(), "-o", files / name)
    server.cli("prove", files / questions.CERTIFIED, "--scheduler=async", "--export",
               files / "certificate")


def record_stored(folder, scratch):
    writer = Server(scratch / "log", "--cache-dir", scratch / "cache")
    ids = {problem: writer.json("synth", *problem.split())["strategy_id"]
           for problem in questions.STORED}
    for problem in (questions.IMPOSSIBLE, questions.NO_EXPLORATION):
        writer.cli("synth", *problem.split(), code=1)
    writer.stop()
    shutil.copytree(scratch / "cache", folder / "cache", ignore=shutil.ignore_patterns("*.lock"))

    reader = Server(scratch / "log", "--cache-dir", scratch / "cache")
    record(reader, folder, "stored", [
        *questions.as_json("arenas", free=["memory_used_bytes", "memory_budget_bytes"]),
        *(question for pair in ids.items() for question in questions.stored(*pair)),
        *questions.as_json(
            f"synth {questions.IMPOSSIBLE}", f"synth {questions.NO_EXPLORATION}",
            # The pin alone chooses the search.
            "synth -k 3 -n 8 --start tower-free --strategy-id "
            + ids["-k 3 -n 8 --start tower-free --method search"],
            "arenas --evict -k 4 -n 9", f"arenas --evict {BY_VIEW}")])
    reader.stop()


def record_web(folder, scratch):
    server = Server(scratch / "log", "--http-listen=127.0.0.1:0")
    port = Port.of(server)
    page = Page(port.url, scratch, phone=False)
    try:
        with open(folder / "http.jsonl", "w") as output:
            for method, request, free in web.calls(folder / "files"):
                answer = loosened(web.call(port, method, request), free)
                print(json.dumps({"method": method, "request": request, "answer": answer},
                                 separators=(",", ":")), file=output)
        searched = server.json("synth", "-k3", "-n8", "--start=tower-free", "--method=search")
        shown = {link: web.follow(page, link)
                 for link in web.links(folder / "files", searched["strategy_id"])}
        (folder / "links.json").write_text(json.dumps(shown, indent=1) + "\n")
    finally:
        page.driver.quit()
        server.stop()


def options_of(*program):
    return sorted(set(re.findall(r"(?<![\w-])--[a-z][a-z-]+", run(*program, "--help").stdout)))


def main(checkout, folder):
    (folder / "answers").mkdir(parents=True)
    shutil.copytree(checkout / "proto/ringsynth", folder / "proto/ringsynth")
    commands = re.findall(r"^  (?!ringsynth)([a-z]+) ", run(CLI, "--help").stdout, re.M)
    for name, value in {
        "python.json": interfaces.python_package(),
        "options.json": {"ringsynthd": options_of(DAEMON)}
        | {f"ringsynth {command}": options_of(CLI, command) for command in commands}
    }.items():
        (folder / name).write_text(json.dumps(value, indent=1) + "\n")
    with tempfile.TemporaryDirectory() as scratch:
        server = Server(Path(scratch) / "log")
        try:
            record_files(server, checkout, folder / "files")
            for topic in questions.TOPICS:
                record(server, folder, topic.__name__, topic())
        finally:
            server.stop()
        record_stored(folder, Path(scratch))
        record_web(folder, Path(scratch))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*(Path(argument).resolve() for argument in sys.argv[1:]))
