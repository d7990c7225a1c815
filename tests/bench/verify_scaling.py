"""How `ringsynth verify` scales with the rules of a file, and with the cores of a machine.

Exits with 1 if a ratio misses its target.
"""

import argparse
import os
import statistics
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "e2e"))

import conftest  # noqa: E402, F401 (it finds the build's Python package)
from algorithms import PAPER  # noqa: E402
from harness import ROOT, Server  # noqa: E402

MANY_RULES = ROOT / "tests/data/four-robots-176.rules"


def cpu_seconds(server):
    user, system = Path(f"/proc/{server.process.pid}/stat").read_text().split()[13:15]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def states_a_second(server, file, repeats):
    """By the server's CPU time, once it has solved the game that tells it the least costs."""
    question = ["verify", "-k4", "-n121", "--scheduler=async", "--start=tower-free", file]
    server.json(*question, code=None)
    began = cpu_seconds(server)
    states = sum(server.json(*question, code=None)["states"] for _ in range(repeats))
    return states / (cpu_seconds(server) - began)


def rules(folder, repeats):
    one_rule = folder / "one.rules"
    one_rule.write_text("robots 4\n(a, b, c, d) if a < d -> forward\n")
    server = Server(folder / "log")
    try:
        one, many = (states_a_second(server, file, repeats) for file in (one_rule, MANY_RULES))
    finally:
        server.stop()
    print(f"states a second: one rule {one:,.0f}, 176 rules {many:,.0f}, "
          f"ratio {one / many:.2f} (target: 3 at most)")
    return one / many <= 3


def time_a_range(folder, cores, repeats):
    """The median seconds and the report, from a server that is held to these cores."""
    server = Server(folder / "log", preexec_fn=lambda: os.sched_setaffinity(0, cores))
    try:
        times = []
        for _ in range(repeats + 1):
            began = time.perf_counter()
            report = server.cli("verify", "-k3", "-n4..250", "--scheduler=async", PAPER, "--json")
            times.append(time.perf_counter() - began)
        return statistics.median(times[1:]), report.stdout
    finally:
        server.stop()


def cores(folder, repeats):
    usable = sorted(os.sched_getaffinity(0))
    assert len(usable) >= 2, "this needs two cores"
    (one, report), (two, same) = (time_a_range(folder, usable[:n], repeats) for n in (1, 2))
    assert report == same, "the reports differ"
    print(f"a range of rings: one core {one:.2f} s, two cores {two:.2f} s, the same report, "
          f"ratio {one / two:.2f} (target: 1.7 at least)")
    return one / two >= 1.7


def main():
    parts = {"rules": rules, "cores": cores}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts)
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        met = [part(Path(name), options.repeats) for word, part in parts.items()
               if options.only in (None, word)]
    sys.exit(0 if all(met) else 1)


if __name__ == "__main__":
    main()
