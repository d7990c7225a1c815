"""Terms of SMT-LIB, and the readings of a tuple of gaps."""

from typing import Iterable, Sequence, TypeVar, Union

Item = TypeVar("Item")
Term = Union[int, str, tuple["Term", ...]]
Vector = tuple[int, ...]


def fold(sign: str, parts: Iterable[Term]) -> Term:
    terms = tuple(parts)
    neutral: dict[str, Term] = {"and": "true", "or": "false", "+": 0}
    return (sign, *terms) if len(terms) > 1 else terms[0] if terms else neutral[sign]


def equal(left: Sequence[Term], right: Sequence[Term]) -> Term:
    return fold("and", (("=", a, b) for a, b in zip(left, right) if a != b))


def numbered(stem: str, count: int) -> list[Term]:
    return [f"{stem}{i}" for i in range(count)]


def define(name: str, arity: int, body: Term) -> Term:
    return "define-fun", name, tuple((x, "Int") for x in numbered("x", arity)), "Bool", body


def spell(term: Term) -> str:
    if isinstance(term, tuple):
        return f"({' '.join(map(spell, term))})"
    return f"(- {-term})" if isinstance(term, int) and term < 0 else str(term)


def read(gaps: Sequence[Item], reading: int) -> tuple[Item, ...]:
    """The gaps from robot reading // 2 on: forward if `reading` is even, else backward."""
    rotated = (*gaps[reading // 2:], *gaps[:reading // 2])
    return rotated[::-1] if reading % 2 else rotated
