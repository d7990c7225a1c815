"""A dict from observations to actions, as a function of a view."""

import re
from numbers import Integral
from typing import Any, Mapping, Union

from ringsynth.decisions import AlgorithmError, said_by, said_on_graph
from ringsynth.graph_views import WALL, GraphView
from ringsynth.model import Gaps
from ringsynth.views import LIGHTS, Fleet, View

_NODE = r"(?:[a-h]+|\d+)"
_IN_A_ROW = re.compile(rf"((?:{_NODE}|\.) )+\[{_NODE}\]( (?:{_NODE}|\.))+")
_ROUND_THE_RING = re.compile(rf"\[{_NODE}\] \d+( \[{_NODE}\] \d+)*")
_GAPS = re.compile(r"-?\d+( -?\d+)*")


class Lookup:
    """It notes which keys it was asked for, since a mistyped one would else just never apply."""

    def __init__(self, actions: Mapping[Any, object], name: str, fleet: Fleet) -> None:
        if hasattr(actions, "__missing__"):
            raise TypeError(f"the default of a {type(actions).__name__} would be ignored; "
                            "give a plain dict, or a function")
        self._name = name
        self._fleet = fleet
        self._entries: dict[Union[str, Gaps], list[tuple[object, object]]] = {}
        for key, action in actions.items():
            try:
                entry = key, self._said(action)
                self._entries.setdefault(self._spelled(key), []).append(entry)
            except ValueError as error:
                raise AlgorithmError(f"{name} has {key!r}: {action!r}; {error}") from None
        self._unused = dict(self._entries)

    def __call__(self, view: Union[View, GraphView]) -> object:
        found = []
        for spelled in self._spellings(view):
            found += self._entries.get(spelled, [])
            self._unused.pop(spelled, None)
        for key, said in found[1:]:
            if said != found[0][1]:
                raise AlgorithmError(f"{self._name} has different actions for {found[0][0]!r} and "
                                     f'{key!r}, which both stand for the view "{view}"', view)
        return found[0][1] if found else None

    def unused_keys(self) -> list[object]:
        return [key for entries in self._unused.values() for key, _ in entries]

    def _said(self, action: object) -> object:
        return said_by(action, self._fleet.colours)

    def _spellings(self, view: Any) -> list[Union[str, Gaps]]:
        return [view.text] if self._fleet.visibility else [view.text, view.gaps]

    def _spelled(self, key: object) -> Union[str, Gaps]:
        """As View.text or View.gaps has it."""
        if isinstance(key, tuple) and key and all(isinstance(gap, Integral) for gap in key):
            return self._gaps([int(gap) for gap in key])
        if not isinstance(key, (str, View)):
            raise ValueError('a key is a tuple of gaps, a View, or a text such as ". [a] b"')
        words = re.findall(r"\[[^][]*\]|\.|[^][\s,;().]+|[][]", str(key).lower())
        plain = " ".join(words)
        if _GAPS.fullmatch(plain):
            return self._gaps([int(word) for word in words])
        if reach := self._fleet.visibility:
            if (not _IN_A_ROW.fullmatch(plain) or len(words) != 2 * reach + 1
                    or words[reach][0] != "["):
                raise ValueError(f"with visibility {reach}, a key spells out {2 * reach + 1} "
                                 "nodes, and the robot's own in the middle is in brackets")
            return " ".join(self._node(word, at == reach) for at, word in enumerate(words))
        if not _ROUND_THE_RING.fullmatch(plain):
            raise ValueError("with the whole ring in sight, a key is gaps, or spells out each "
                             'occupied node and the gap after it, as in "([1], 2, [2], 5)"')
        return "(" + ", ".join(str(int(word)) if at % 2 else self._node(word, at == 0)
                               for at, word in enumerate(words)) + ")"

    def _gaps(self, gaps: list[int]) -> Gaps:
        if self._fleet.visibility:
            raise ValueError('a short-sighted robot sees no gaps; write its nodes, as in ". [a] b"')
        # Those of the robot's own tower are no part of its view.
        apart = [at for at, gap in enumerate(gaps) if gap != -1]
        if not apart or min(gaps) < -1:
            raise ValueError("these are not the gaps of any ring")
        return tuple(gaps[apart[0]:apart[-1] + 1])

    def _node(self, word: str, own: bool) -> str:
        colours = self._fleet.colours
        node = word.strip("[]")
        if node in (".", "0"):
            return "."
        if node.isdigit() and colours > 1:
            raise ValueError("with colours, a node has a letter for each robot")
        if node.isalpha():
            if max(node) > LIGHTS[colours - 1]:
                raise ValueError(f"with colours={colours}, there is no light {max(node)}")
            first = int(own)
            node = str(len(node)) if colours == 1 else node[:first] + "".join(sorted(node[first:]))
        return f"[{node}]" if word[0] == "[" else node


class GraphLookup(Lookup):
    """The same on a graph that is no ring."""

    def _said(self, action: object) -> object:
        return said_on_graph(action, self._fleet.colours)

    def _spellings(self, view: Any) -> list[Union[str, Gaps]]:
        return [self._spelled(view)]

    def _spelled(self, key: object) -> str:
        if not isinstance(key, (str, GraphView)) or "[" not in str(key):
            raise ValueError('on a graph a key is a GraphView, or a text such as "x / . [a] b / ." '
                             'or "[3:a] 0:b"')
        text = str(key).encode().lower().decode()
        if not self._fleet.visibility:
            own, *others = re.sub(r":a\b", "", text).replace(",", " ").split()
            return " ".join([own, *sorted(others)])
        return " ".join(WALL if word in (WALL, "#") else self._node(word, word[0] == "[")
                        for word in re.findall(r"\[[^][]+\]|\.|[^\s,;/.[]+", text))
