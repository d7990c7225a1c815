"""Values to messages and back."""

from dataclasses import fields, is_dataclass
from enum import Enum
from functools import lru_cache, partial
from numbers import Integral
from typing import (Any, Callable, Hashable, Literal, Optional, Sequence, TypeVar, Union,
                    get_args, get_origin, get_type_hints)

from ringsynth.connection import RingSynthError, word
from ringsynth.model import (Conclusion, Coverage, Lost, Problem, Row, RuleCounts, Start, Starts,
                             Summary)
from ringsynth.topology import GraphLike, each_of, named, node_name
from ringsynth.v1.model_pb2 import Configuration, Problem as WireProblem, StartSet

T = TypeVar("T")
Reader = Callable[[Any], Any]

# Those that the first release lacks.
_LATER_FIELDS = ("method", "task", "multiplicity", "visibility", "chirality", "colours", "crashes",
                 "any_start", "last_nodes", "opaque", "exclusive")


def constant(prefix: str, word: str) -> str:
    return f"{prefix}_{word}".upper().replace("-", "_")


def problem_part(name: str, value: Any) -> Any:
    """A message with this one field."""
    if name == "graph":
        return WireProblem(graphs=each_of(value))
    return WireProblem(**{name: constant(name, value) if isinstance(value, str) else value})


def wire_problem(problem: Problem) -> Any:
    """It sets no field that has its default, since an older server may not know the field."""
    message = WireProblem(robots=problem.robots, nodes=problem.nodes,
                          scheduler=constant("scheduler", problem.scheduler),
                          objective=constant("objective", problem.objective),
                          starts=start_set(problem.starts, problem.graph),
                          graphs=each_of(problem.graph))
    for name in _LATER_FIELDS:
        if (value := getattr(problem, name)) != getattr(Problem, name):
            message.MergeFrom(problem_part(name, value))
    return message


def configuration(start: Union[Sequence[int], Start], graph: Optional[GraphLike] = None) -> Any:
    if isinstance(start, Start):
        return Configuration(gaps=start.gaps, lights=start.lights, graph=start.graph,
                             nodes=[node_name(_graph_for(start, graph), node)
                                    for node in start.nodes])
    if isinstance(start, str):
        raise TypeError("a start is gaps or a Start, such as Start(nodes=((0, 0), (0, 2))), "
                        f"not the text {start!r}")
    return Configuration(gaps=start)


def _graph_for(start: Start, graph: Optional[GraphLike]) -> Optional[GraphLike]:
    own = (name for name in each_of(graph) if name == start.graph)
    return next(own, start.graph) if start.graph else graph


def start_set(starts: Union[str, Sequence[Union[Sequence[int], Start]]],
              graph: Optional[GraphLike] = None) -> Any:
    """None for no starts."""
    if starts is None or (isinstance(starts, (str, tuple)) and not starts):
        return None
    if isinstance(starts, str):
        return StartSet(kind=constant("kind", starts))
    listed: list[Any] = [starts] if isinstance(starts, Start) else list(starts)
    if not listed:
        raise ValueError("starts is empty; leave it out to get the default starts")
    one_start = isinstance(listed[0], Integral)
    return StartSet(list=[configuration(start, graph)
                          for start in ([listed] if one_start else listed)])


def optional(message: Any, field: str) -> Optional[int]:
    return int(getattr(message, field)) if message.HasField(field) else None


def decode(kind: type[T], message: Any, **given: Any) -> T:
    """A dataclass whose fields, but those given, are the message's of the same names.

    Their types say how to read them: Optional is None if unset, and an enum is its word.
    """
    readers = _readers(kind, message.DESCRIPTOR, frozenset(given))  # type: ignore[arg-type]
    return kind(**{name: read(message) for name, read in readers}, **given)


def conclusion_of(message: Any) -> Optional[Conclusion]:
    return decode(Conclusion, message.conclusion) if message.HasField("conclusion") else None


def problem_of(message: Any) -> Problem:
    unset = {name: getattr(Problem, name) for name in ("scheduler", "objective", *_LATER_FIELDS)
             if not getattr(message, name)}
    return decode(Problem, message, starts=_starts_of(message.starts),
                  nodes=0 if message.graphs else message.nodes,
                  graph=named(message.graphs or None), **unset)


def summary_of(message: Any) -> Summary:
    coverage = message.coverage
    costless = dict.fromkeys([] if message.classes else ["optimal", "optimal_starts"])
    return decode(
        Summary, message, blame=tuple(tuple(start.gaps) for start in coverage.blame if start.gaps),
        undecided_reason=coverage.undecided_reason, impossible=coverage.impossible,
        starts=coverage.starts, served_starts=coverage.served_starts,
        served=tuple(decode(Start, start) for start in coverage.served),
        blamed=tuple(decode(Start, start) for start in coverage.blame),
        lost=decode(Lost, message.lost) if message.classes else None,
        coverage=decode(Coverage, coverage, **costless) if message.HasField("coverage") else None,
        rules=decode(RuleCounts, message.rules) if message.HasField("rules") else None,
        reported=tuple(decode(Row, row) for row in message.starts),
        **dict.fromkeys([] if message.classes else ["classes", "winning_classes"]))


def _starts_of(message: Any) -> Starts:
    if message.kind:
        kind: Starts = _words(message.DESCRIPTOR.fields_by_name["kind"], str)(message.kind)
        return kind
    return tuple(decode(Start, start) if start.lights or start.nodes else tuple(start.gaps)
                 for start in message.list)


@lru_cache(maxsize=None)
def _readers(kind: Any, descriptor: Any, given: frozenset[str]) -> list[tuple[str, Reader]]:
    hints = get_type_hints(kind)
    return [(each.name, _field_reader(hints[each.name], descriptor.fields_by_name[each.name]))
            for each in fields(kind) if each.name not in given]


def _field_reader(hint: Any, field: Any) -> Reader:
    name = field.name
    if get_origin(hint) is tuple:
        item = _value_reader(get_args(hint)[0], field)
        return lambda message: tuple(map(item, getattr(message, name)))
    if get_origin(hint) is not Union:
        whole = _value_reader(hint, field)
        return lambda message: whole(getattr(message, name))
    read = _value_reader(get_args(hint)[0], field)
    if field.enum_type:
        return lambda message: read(number) if (number := getattr(message, name)) else None
    if field.message_type or field.containing_oneof:
        return lambda message: read(getattr(message, name)) if message.HasField(name) else None
    return lambda message: read(getattr(message, name))


def _value_reader(hint: Any, field: Any) -> Reader:
    if hint is str and field.enum_type:
        return partial(word, field)
    if hint is Hashable:
        return str
    if hint is Problem:
        return problem_of
    if is_dataclass(hint):
        return partial(decode, hint)
    if get_origin(hint) is Literal:
        return _words(field, str)
    return _words(field, hint) if issubclass(hint, Enum) else lambda value: value


def _words(field: Any, kind: Callable[[str], Any]) -> Reader:
    words = {value.number: kind(word(field, value.number)) for value in field.enum_type.values
             if value.number}

    def read(number: int) -> Any:
        if number not in words:
            raise RingSynthError("UNIMPLEMENTED", f"the server sent {field.name} {number}, which "
                                                  "this version of the package does not know")
        return words[number]

    return read
