"""What the checkers share: how they reject, read text, and run a solver."""

import re
import subprocess
import tempfile
from pathlib import Path
from typing import Iterable, Iterator


class Rejected(Exception):
    pass


class NoAnswer(Exception):
    pass


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise Rejected(otherwise)


def parts(pattern: str, word: str) -> tuple[str, ...]:
    match = re.fullmatch(pattern, word, re.ASCII)
    if match is None:
        raise Rejected(f"cannot read {word!r}")
    return match.groups("")


def integer(word: str) -> int:
    """In its one plain spelling, which every program reads alike."""
    return int(parts(r"(0|-?[1-9]\d{0,29})", word)[0])


def plain_lines(lines: Iterable[bytes]) -> Iterator[str]:
    """Programs disagree on what other bytes mean, such as where they end a comment."""
    for line in lines:
        require(re.fullmatch(rb"[ -~]*(\r?\n)?", line), "a byte is not printable ASCII")
        yield line.decode().rstrip("\r\n")


def solve(solver: str, name: str, text: str) -> tuple[int, str]:
    """The exit code and the output of a solver, on a private file that holds just this text."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_text(text, "ascii")
        answer = subprocess.run([solver, path], stdin=subprocess.DEVNULL, capture_output=True)
    return answer.returncode, answer.stdout.decode("ascii", "replace")
