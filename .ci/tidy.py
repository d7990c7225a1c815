"""Runs clang-tidy on the sources named on stdin, through the units that compile them.

A unity build compiles several sources as one unit; checking that unit parses the
heavy headers once instead of once a file.
"""

import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def units_for(build: Path, sources: set[Path]) -> list[Path]:
    unit_of: dict[Path, Path] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        unit = Path(entry["file"])
        if unit.parent.name == "Unity":
            for part in re.findall(r'#include "(.*)"', unit.read_text()):
                unit_of[Path(part)] = unit
    return sorted({unit_of.get(source, source) for source in sources})


def is_clean(build: Path, unit: Path) -> bool:
    command = ["clang-tidy-22", "--quiet", "-p", str(build),
               "--extra-arg=-Wno-unknown-warning-option", str(unit)]
    if unit.parent.name == "Unity":
        command.append("--checks=-bugprone-suspicious-include")
    result = subprocess.run(command, capture_output=True, text=True)
    if result.returncode != 0:
        print(result.stdout + result.stderr, flush=True)
    return result.returncode == 0


def main() -> int:
    build = Path(sys.argv[1])
    units = units_for(build, {Path(line).resolve() for line in sys.stdin.read().splitlines()})
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return 0 if all(list(pool.map(lambda unit: is_clean(build, unit), units))) else 1


if __name__ == "__main__":
    sys.exit(main())
