"""What all results have in common."""

from dataclasses import MISSING, fields
from enum import Enum
from typing import Any, Optional, TypeVar

_MOST_SHOWN = 6
_MOST_SHOWN_NUMBERS = 24
_LONGEST_SHOWN_TEXT = 300

T = TypeVar("T", bound="Tied")


class Word(str, Enum):
    """An enum that equals the CLI's word for it: Verdict.HOLDS == "holds"."""

    def __str__(self) -> str:
        return str.__str__(self)

    def __repr__(self) -> str:
        return f"{type(self).__name__}.{self.name}"


class Symmetry(Word):
    RIGID = "rigid"
    NODE_NODE = "node-node"
    NODE_EDGE = "node-edge"
    EDGE_EDGE = "edge-edge"
    PERIODIC = "periodic"


class Verdict(Word):
    HOLDS = "holds"
    FAILS = "fails"
    UNDECIDED = "undecided"

    def __bool__(self) -> bool:
        raise TypeError("a verdict has three values; compare it, as in `is Verdict.HOLDS`")


class Value:
    """A frozen dataclass whose repr leaves out what is empty, or is as its default."""

    def __repr__(self) -> str:
        facts = ", ".join(f"{name}={brief(value)}" for name, value in self._facts())
        return f"{type(self).__name__}({facts})"

    def _facts(self) -> list[tuple[str, Any]]:
        pairs = ((each, getattr(self, each.name)) for each in fields(self) if each.repr)
        return [(each.name, value) for each, value in pairs
                if (value not in (None, "", ()) if each.default is MISSING
                    else value != each.default)]


class Tied(Value):
    """Keeps its lab, and what further calls need. A copy or a pickle keeps only its fields."""

    _link: Optional[tuple[Any, Any]] = None

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_link"}

    def _linked(self: T, lab: Any, subject: Any) -> T:
        object.__setattr__(self, "_link", (lab, subject))
        return self


def brief(value: object) -> str:
    """The repr, but of a long tuple or text only the beginning."""
    if isinstance(value, str) and len(value) > _LONGEST_SHOWN_TEXT:
        return f"{value[:_LONGEST_SHOWN_TEXT]!r}... ({len(value):,} characters)"
    if isinstance(value, tuple) and value:
        most = _MOST_SHOWN_NUMBERS if isinstance(value[0], int) else _MOST_SHOWN
        if len(value) > most:
            return f"({', '.join(map(repr, value[:most // 2]))}, ... {len(value):,} in all)"
    return repr(value)
