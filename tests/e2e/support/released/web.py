"""What the recorder asks over HTTP and of the explorer, and how the answers are read."""

import base64
import json
import urllib.parse

ASYNC = {"robots": 3, "nodes": 9, "scheduler": "SCHEDULER_ASYNC"}
PLAIN = {"robots": 3, "nodes": 9}
LARGE = {"robots": 5, "nodes": 100, "scheduler": "SCHEDULER_ASYNC"}
LIGHTS = {"robots": 3, "nodes": 6, "task": "TASK_EXPLORE", "visibility": 1, "colours": 2,
          "starts": {"list": [{"gaps": [0, 0, 3], "lights": "aab"}]}}
IMPOSSIBLE = {"robots": 4, "nodes": 7, "scheduler": "SCHEDULER_ASYNC",
              "starts": {"list": [{"gaps": [0, 0, 0, 3]}]}}
RANDOM = {"adversary": "ADVERSARY_RANDOM", "seed": "7"}


def calls(files):
    """Each is a method, its request, and the names of the fields whose values may change."""
    def file(name):
        return {"name": name, "content": base64.b64encode((files / name).read_bytes()).decode()}

    for problem, gaps in ((PLAIN, [1, 2, 3]), (PLAIN, [2, 2, 2]), (ASYNC, [0, 3, 3]),
                          (LARGE, [0, 3, 24, 31, 37])):
        asked, place = {"problem": problem}, {"gaps": gaps}
        yield "Synthesize", asked | {"starts": [place]}, ["cached"]
        yield "NextMove", asked | {"view": place}, []
        yield "Explain", asked | {"configuration": place}, []
        yield "Simulate", asked | {"start": place, "maxSteps": 12} | RANDOM, []
        yield "Play", asked | {"start": place, "moreSteps": 3} | RANDOM, []
    yield "BatchNextMove", {"problem": PLAIN, "views": [{"gaps": [1, 2, 3]}, {"gaps": [8]}]}, []
    yield "StreamNextMove", {"problem": PLAIN, "view": {"occupancy": [1, 1, 0, 1] + [0] * 5}}, []
    yield "NextMove", {"problem": LIGHTS, "view": {"observation": {"text": "a [b] ."}}}, [
        "strategyId", "move", "light"]
    yield "ExportStrategy", {"problem": {"robots": 3, "nodes": 6}}, []
    yield "ExportArena", {"problem": {"robots": 3, "nodes": 5}}, []
    yield "ExportEvidence", {"problem": IMPOSSIBLE}, []
    yield "ExportFile", {"problem": PLAIN, "format": "csv"}, []
    yield "ExportFile", {"problem": PLAIN | {"starts": {"kind": "KIND_ALL"}},
                         "format": "dimacs"}, []
    yield "GraphClasses", {"problem": {"robots": 3, "nodes": 7}}, []
    for name, nodes in (("paper.rules", 8), ("explore-lights.rules", 6)):
        ring = {"problem": {"nodes": nodes}}
        yield "Verify", ring | {"algorithm": {"file": file(name)}}, []
        yield "ExportPromela", ring | {"algorithm": {"file": file(name)}}, []
        yield "Play", ring | {"file": file(name), "moreSteps": 4}, []
    for problem in (PLAIN, ASYNC, IMPOSSIBLE, PLAIN | {"crashes": 3},
                    PLAIN | {"starts": {"list": [{"gaps": [2, 2, 2]}]}}):
        yield "SweepCell", {"problem": problem}, ["seconds", "cached"]
    yield "Draw", {"grid": {"cells": [{"problem": PLAIN, "answer": "ANSWER_POSSIBLE"}]}}, []
    yield "Draw", {"run": {"nodes": 5, "scheduler": "SCHEDULER_FSYNC", "start": [0, 0],
                           "ending": "ENDING_GATHERED"}}, []
    yield "EvictArena", {"problem": PLAIN}, []
    yield "NextMove", {"problem": PLAIN, "view": {"gaps": [1, 1, 1]}}, []
    yield "NextMove", {"problem": PLAIN, "view": {"gaps": [1, 2, 3]}, "strategyId": "other"}, []
    yield "NextMove", {"problem": IMPOSSIBLE, "view": {"gaps": [0, 0, 0, 3]}}, []
    yield "Synthesize", {"problem": {"robots": 30, "nodes": 1000}}, []
    yield "Explain", {"problem": {"robot": 3}}, []


def call(port, method, request):
    """The status and the messages, but for progress. Pieces of a file count as one."""
    response = port.post(method, json.dumps(request))
    lines = [line for line in map(json.loads, response.read().splitlines())
             if "progress" not in line.get("result", {})]
    text = "".join(line.get("result", {}).get("text", "") for line in lines)
    return {"status": response.status, "lines": [{"text": text}, lines[-1]] if text else lines}


def links(files, searched_id):
    def rules(name):
        return {"source": "rules", "rules": (files / name).read_text()}

    three = {"robots": 3, "nodes": 9}
    return [urllib.parse.urlencode(fields | {"v": 1}) for fields in (
        {"robots": 4, "nodes": 9, "scheduler": "async", "on": "0.1.3.6", "steps": "0f-1-0f",
         "step": 2},
        three | {"on": "0.2.5", "steps": "0.1.2", "step": 1, "strategy": "k3-n9-fsync-moves-s1"},
        three | {"on": "0.2.5", "scheduler": "ssync", "starts": "placed", "method": "search"},
        # The page chose the search for named starts, and its links pin that strategy.
        {"robots": 3, "nodes": 8, "on": "0.1.3", "starts": "tower-free", "strategy": searched_id},
        three | {"on": "0.2.5", "tab": "synthesis", "summary": "yes"},
        {"robots": 4, "nodes": 273, "scheduler": "async", "starts": "tower-free", "on": "0.1.2.4"},
        {"robots": 3, "nodes": 6, "task": "explore", "visibility": 1, "colours": 2,
         "starts": "placed", "on": "0.1.2", "lights": "aab"},
        {"nodes": 9, "on": "0.4", "steps": "1x-0", "step": 2} | rules("gather-crash.rules"),
        {"nodes": 8, "on": "0.1.3", "tab": "rules", "check": "verify", "verify-nodes": "6..7"}
        | rules("paper.rules"))]


def follow(page, link):
    page.visit(f"{page.url}#{link}")
    page.settle()
    assert page.complaints() == []
    return {"positions": page.positions(), "position": page.text("#position"),
            "tab": page.text("[role=tab][aria-selected=true]"),
            "results": page.texts("#summary .badge, #report .badge"),
            "errors": page.text("#link-notice, #stage-error").strip()}
