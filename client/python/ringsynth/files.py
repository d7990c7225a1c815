"""Text that the server wrote, and how it is saved."""

import os
import secrets
import shutil
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Iterator, Optional, TextIO, Union

from ringsynth.connection import events
from ringsynth.model import Conclusion
from ringsynth.values import Value

PathLike = Union[str, "os.PathLike[str]"]


@dataclass(frozen=True, repr=False)
class File(Value):
    """A picture, a grid or an export, byte for byte as the CLI writes it. str() is its text."""

    format: str
    text: str
    # If a limit cut the search for the strategy: how far that came.
    not_final: str = ""
    # These two are of an export.
    strategy_id: str = field(default="", compare=False, repr=False)
    conclusion: Optional[Conclusion] = field(default=None, compare=False, repr=False)

    def __str__(self) -> str:
        return self.text

    def save(self, path: PathLike) -> None:
        """Whole or not at all."""
        with replacing(path) as file:
            file.write(self.text)

    def _repr_svg_(self) -> Optional[str]:
        return self.text if self.format == "svg" else None

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(self.text if self.format == "text" else repr(self))


def copy_pieces(method: Any, request: Any, options: dict[str, Any], file: TextIO) -> Any:
    """Writes the text of each piece, and returns the first piece."""
    first = None
    with events(method, request, options) as stream:
        for piece in stream:
            file.write(piece.text)
            first = piece if first is None else first
    return first


@contextmanager
def replacing(path: PathLike) -> Iterator[TextIO]:
    """A file keeps its content until the block ends well, and a link stays a link.

    A device or a pipe is written as it is.
    """
    if os.path.exists(path) and not os.path.isfile(path):
        with open(path, "w", encoding="utf-8", newline="") as special:
            yield special
        return
    target = Path(os.path.realpath(path))
    # A rename would ask only the folder.
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(f"cannot write {os.fspath(path)!r}")
    draft = target.with_name(f"{target.name[:50]}.{secrets.token_hex(4)}.part")
    try:
        with open(draft, "x", encoding="utf-8", newline="") as file:
            if target.exists():
                shutil.copymode(target, draft)
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
