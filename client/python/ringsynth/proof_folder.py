"""The folder of `ringsynth prove --export`. Each of the two replaces what the other wrote."""

import contextlib
import itertools
import os
import re
from pathlib import Path
from typing import Mapping, Sequence

from ringsynth.connection import RingSynthError
from ringsynth.digest import digest
from ringsynth.files import PathLike, replacing

CERTIFICATE = "certificate"
_MOST_BYTES = 256 << 20


class ProofFolder:
    """Holds the obligations and any certificate of one proof, beside whatever else is there."""

    def __init__(self, path: PathLike) -> None:
        """Fails now, and not after the proof."""
        self._path = Path(path)
        self._path.mkdir(parents=True, exist_ok=True)
        if not os.access(path, os.R_OK | os.W_OK | os.X_OK):
            raise PermissionError(f"cannot write in {os.fspath(path)!r}")

    def replace(self, names: Sequence[str], texts: Mapping[str, str]) -> list[str]:
        """Removes only files that are as an export left them, and says which it set aside."""
        for name in names:
            # The server's word must not become a path of its choosing.
            if name not in texts or not re.fullmatch("[a-z-]+", name):
                raise RingSynthError("DATA_LOSS", f"the server sent no usable script for {name!r}")
        with contextlib.ExitStack() as stack:
            self._take_turn(stack)
            # All before the first write, so that no interruption mixes two proofs.
            notes = [_clear(file, names) for file in sorted(self._path.iterdir())
                     if file.suffix == ".smt2" or file.name == _file_name(CERTIFICATE)]
            for name in names:
                with replacing(self._path / _file_name(name)) as file:
                    file.write(texts[name] + _seal(name, texts[name].encode()))
        return [note for note in notes if note]

    def _take_turn(self, stack: contextlib.ExitStack) -> None:
        """Where the system has such locks."""
        with contextlib.suppress(ImportError, OSError):
            import fcntl
            lock = os.open(self._path, os.O_RDONLY)
            stack.callback(os.close, lock)
            fcntl.flock(lock, fcntl.LOCK_EX)


def _file_name(name: str) -> str:
    return name + (".txt" if name == CERTIFICATE else ".smt2")


def _seal(name: str, text: bytes) -> str:
    """The last line of an exported file. An edit or another name breaks it."""
    return f"; ringsynth-export {digest(os.fsencode(name) + text)}\n"


def _clear(file: Path, names: Sequence[str]) -> str:
    text = b""
    if file.is_file() and not file.is_symlink() and file.stat().st_size <= _MOST_BYTES:
        with contextlib.suppress(OSError):
            text = file.read_bytes()
    if text.endswith(_seal(file.stem, text[:-len(_seal("", b""))]).encode()):
        file.unlink()
        return ""
    if file.stem not in names and not text.startswith(
            (b"ringsynth-certificate ", os.fsencode(f"; Obligation {file.stem},"))):
        return ""
    backups = (file.with_name(f"{file.name}.~{number}~") for number in itertools.count(1))
    backup = next(path for path in backups if not os.path.lexists(path))
    file.rename(backup)
    return f"{file} is no part of this proof; it is kept as {backup.name}"
