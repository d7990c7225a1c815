#!/usr/bin/python3
"""Extends the grids of docs/results/atlas.md, checks their impossibilities, and rewrites them.

The page's own commands say what the grids are. The cache folder keeps the answers, and in
atlas.json how much work each cell has had and whose evidence was confirmed. So a second run with
more work goes on from the first. ringsynth, ringsynth-replay and picosat must be on the PATH.
"""

import argparse
import json
import os
import re
import resource
import shlex
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PAGE = Path(__file__).resolve().parents[2] / "docs/results/atlas.md"
GRID = re.compile(r"(```sh\nringsynth synth ([^`]*)```\n\n<!-- grid -->\n).*?(<!-- end -->)", re.S)
AXES = ("task", "multiplicity", "visibility", "colours", "crashes", "scheduler")


def cpu_seconds():
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def cell_options(grid, cell):
    """The grid's options, with this cell's value in place of each list."""
    nodes = "..".join(map(str, sorted({cell["nodes"], cell["last_nodes"]})))
    values = {"-k": cell["robots"], "-n": nodes} | {f"--{axis}": cell[axis] for axis in AXES}
    if "graph" in cell:
        grid = [word for before, word in zip(["", *grid], grid) if "--graph" not in (before, word)]
        grid += [f"--graph={graph}" for graph in cell["graph"].split()]
    return [str(values.get(before, word)) for before, word in zip(["", *grid], grid)]


class Atlas:
    def __init__(self, cache, deadline, gibibytes):
        self.env = os.environ | {
            "RINGSYNTH_CACHE_DIR": str(cache), "RINGSYNTH_SERVER": "",
            "RINGSYNTH_MEMORY_BUDGET": f"{2 * gibibytes}GiB",
            "RINGSYNTH_SYNTHESIS_MEMORY": f"{gibibytes}GiB",
            "RINGSYNTH_JOB_MEMORY": f"{gibibytes}GiB"}
        self.deadline = deadline
        self.ledger_path = cache / "atlas.json"
        self.ledger = json.loads(self.ledger_path.read_text()) if self.ledger_path.exists() else {}

    def time_left(self):
        return max(self.deadline - time.monotonic(), 0)

    def entry(self, options):
        return self.ledger.get(shlex.join(options), {})

    def note(self, options, **facts):
        print(shlex.join(options), facts, flush=True)
        self.ledger[shlex.join(options)] = self.entry(options) | facts
        draft = self.ledger_path.with_suffix(".part")
        draft.write_text(json.dumps(self.ledger, indent=1))
        draft.replace(self.ledger_path)

    def ringsynth(self, *words, work=None):
        limit = {"RINGSYNTH_SYNTHESIS_WORK": str(work)} if work else {}
        result = subprocess.run(["ringsynth", *words], env=self.env | limit, text=True,
                                capture_output=True)
        if result.returncode not in (0, 3):
            sys.exit(f"ringsynth {shlex.join(words)}\n{result.stderr}")
        return result

    def cells(self, grid):
        found = json.loads(self.ringsynth("synth", *grid, "--cached-only", "--json").stdout)
        return [(cell_options(grid, cell), cell) for cell in found["cells"]]

    def solve(self, options, work):
        """Returns the answer."""
        began = cpu_seconds()
        [cell] = json.loads(self.ringsynth(
            "synth", *options, "--format=json", f"--timeout={self.time_left():.3f}",
            work=work).stdout)["cells"]
        # The end of the run is no budget that the cell has had.
        if not (cell["reason"] or "").startswith("out of time"):
            self.note(options, work=work, seconds=round(cpu_seconds() - began, 2),
                      answer=cell["answer"], reason=cell["reason"])
        return cell["answer"]

    def confirm(self, options, seconds):
        """Stops everything if the evidence is wrong, and notes it if checking takes too long."""
        with tempfile.NamedTemporaryFile(suffix=".cnf") as file:
            seconds = min(seconds, self.time_left())
            # The time alone bounds the export.
            confirmed = self.ringsynth("export", *options, "-o", file.name,
                                       f"--timeout={seconds:.3f}", work=10 ** 15).returncode == 0
            for checker, success in (("picosat", 20), ("ringsynth-replay", 0)) * confirmed:
                try:
                    result = subprocess.run([checker, file.name], timeout=seconds, text=True,
                                            capture_output=True)
                except subprocess.TimeoutExpired:
                    confirmed = False
                    break
                if result.returncode != success:
                    sys.exit(f"{checker} rejects the evidence for {shlex.join(options)}")
        self.note(options, confirmed=confirmed, check_seconds=seconds)

    def extend(self, grids, work, check_seconds):
        todo = [pair for grid in grids for pair in self.cells(grid)]
        for options, cell in sorted(todo, key=lambda pair: pair[1]["robots"] * pair[1]["nodes"]):
            answer, entry = cell["answer"], self.entry(options)
            if answer == "undecided" and entry.get("work", 0) < work and self.time_left():
                answer = self.solve(options, work)
            if (answer == "impossible" and not entry.get("confirmed") and self.time_left()
                    and entry.get("check_seconds", 0) < check_seconds):
                self.confirm(options, check_seconds)

    def chart(self, grid):
        """The grid's tables, and a line on its checks."""
        text = self.ringsynth("synth", *grid, "--cached-only", "--format=markdown").stdout
        tables = re.sub(r"\?\d+", "?", text[text.index("\n|") + 1:text.index("\n- `")])
        cells = self.cells(grid)
        varied = [axis for axis in AXES if len({cell[axis] for _, cell in cells}) > 1]
        place = "graph" if "graph" in cells[0][1] else "nodes"

        def places(some):
            return ", ".join(
                "(" + ", ".join(str(cell[key]) for key in (*varied, "robots", place)) + ")"
                for _, cell in some)

        refuted = [(self.entry(options), cell) for options, cell in cells
                   if cell["answer"] == "impossible"]
        if not refuted:
            return tables + "\n"
        unchecked = [pair for pair in refuted if not pair[0].get("confirmed")]
        return (f"{tables}\nEvidence confirmed for {len(refuted) - len(unchecked)} of "
                f"{len(refuted)} `no`{'; not checked: ' * bool(unchecked)}{places(unchecked)}.\n")


def options_in(match):
    return match[2].replace("\\\n", " ").split()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cache", type=Path, help="the cache folder")
    parser.add_argument("--work", type=float, default=1e8, help="for each undecided cell")
    parser.add_argument("--gibibytes", type=int, default=4, help="of memory for each cell")
    parser.add_argument("--check-seconds", type=float, default=60,
                        help="for each step of checking one impossibility")
    parser.add_argument("--minutes", type=float, default=600, help="for the whole run")
    parser.add_argument("--only", default="", help="a regular expression for the commands")
    parser.add_argument("--page", type=Path, default=PAGE)
    asked = parser.parse_args()
    asked.cache.mkdir(parents=True, exist_ok=True)
    atlas = Atlas(asked.cache, time.monotonic() + 60 * asked.minutes, asked.gibibytes)
    grids = map(options_in, GRID.finditer(asked.page.read_text()))
    atlas.extend([grid for grid in grids if re.search(asked.only, " ".join(grid))],
                 int(asked.work), asked.check_seconds)
    asked.page.write_text(GRID.sub(
        lambda match: match[1] + atlas.chart(options_in(match)) + match[3], asked.page.read_text()))


if __name__ == "__main__":
    main()
