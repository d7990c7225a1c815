"""Times `ringsynth verify` and Spin's search on the same ASYNC question.

Spin's time is its compiled search alone. Ours is the whole command against a running server,
with the start of the client and the check for optimality.
"""

import argparse
import re
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "e2e"))

import conftest  # noqa: E402, F401 (it finds the build's Python package)
import spin  # noqa: E402
from algorithms import PAPER  # noqa: E402
from harness import Server  # noqa: E402

CASES = {"paper.rules": ["-k", "3", "-n", "150", str(PAPER)],
         "synthesized": ["-k", "5", "-n", "11", "--synthesized-for=ssync"]}


def median_seconds(work: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return statistics.median(times)


def compare(server: Server, folder: Path, question: list[str], repeats: int) -> str:
    spin.compile_model(server.cli("export", "--format", "promela", *question).stdout, folder, "-O2")
    verdict, report = spin.search(folder)
    ours = server.json("verify", *question)
    assert verdict == ours["verdict"] == "holds"
    theirs = median_seconds(lambda: spin.search(folder), repeats)
    mine = median_seconds(lambda: server.cli("verify", *question), repeats)
    stored = re.findall(r"(\S+) states, stored", report)[0]
    return (f"Spin {theirs:.2f} s ({stored} states), ringsynth {mine:.3f} s "
            f"({ours['states']} states), ratio {theirs / mine:.0f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=5)
    repeats = parser.parse_args().repeats
    with tempfile.TemporaryDirectory() as name:
        server = Server(Path(name) / "log")
        try:
            for case, flags in CASES.items():
                result = compare(server, Path(name), [*flags, "--scheduler", "async"], repeats)
                print(f"{case}, {' '.join(flags[:4])}: {result}", flush=True)
        finally:
            server.stop()


if __name__ == "__main__":
    main()
