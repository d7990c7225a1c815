"""Times `ringsynth verify` and Spin's search on the same ASYNC questions.

Both are mean CPU times. Spin's is its compiled search alone. Ours is the whole command and the
server's work for it, with the start of the client and the check for optimality.
"""

import argparse
import re
import resource
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "e2e"))

import conftest  # noqa: E402, F401 (it finds the build's Python package)
import spin  # noqa: E402
from algorithms import PAPER  # noqa: E402
from harness import Server  # noqa: E402
from verify_scaling import cpu_seconds  # noqa: E402

DEPTH = "-m2000000"
# Each robot steps clockwise when the next node is free.
QUEUE = "visibility 1\nchirality\ntask exclusive-perpetual\n_ [1] . -> forward\n"


def cases(folder: Path) -> dict[str, list[str]]:
    (folder / "queue.rules").write_text(QUEUE)
    queue = [str(folder / "queue.rules"), "--start=tower-free"]
    return {"paper.rules": ["-k", "3", "-n", "150", str(PAPER)],
            "synthesized": ["-k", "5", "-n", "11", "--synthesized-for=ssync"],
            "queue, perpetual": ["-k", "4", "-n", "11", *queue, "--task=perpetual"],
            "queue, exclusive-perpetual": ["-k", "3", "-n", "14", *queue]}


def mean_seconds(server: Server, work: Callable[[], object], repeats: int) -> float:
    def spent() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) + cpu_seconds(server)

    began = spent()
    for _ in range(repeats):
        work()
    return (spent() - began) / repeats


def compare(server: Server, folder: Path, question: list[str], repeats: int) -> str:
    spin.compile_model(server.cli("export", "--format", "promela", *question).stdout, folder, "-O2")
    ours = server.json("verify", *question)
    searches = []
    theirs = mean_seconds(server, lambda: searches.append(spin.search(folder, DEPTH)), repeats)
    verdict, report = searches[0]
    assert verdict == ours["verdict"] == "holds"
    mine = mean_seconds(server, lambda: server.cli("verify", *question), 10 * repeats)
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
            for case, flags in cases(Path(name)).items():
                result = compare(server, Path(name), [*flags, "--scheduler", "async"], repeats)
                print(f"{case}, {' '.join(flags[:4])}: {result}", flush=True)
        finally:
            server.stop()


if __name__ == "__main__":
    main()
