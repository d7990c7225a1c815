"""What a user's function answers, and what a robot then does."""

from functools import lru_cache
from numbers import Integral
from typing import Any, Callable, NamedTuple, Optional, Union

from ringsynth.graph_views import DIRECTIONS, GraphView
from ringsynth.model import Move
from ringsynth.views import LIGHTS, View

_ON_RINGS = (Move.STAY, Move.FORWARD, Move.BACKWARD, Move.EITHER)
_WORDS = {"left": Move.BACKWARD, "right": Move.FORWARD, **{move.value: move for move in _ON_RINGS}}
_STEPS = {-1: Move.BACKWARD, 0: Move.STAY, 1: Move.FORWARD}
_MIRRORED: dict[Optional[Move], Move] = {Move.FORWARD: Move.BACKWARD, Move.BACKWARD: Move.FORWARD}


class AlgorithmError(ValueError):
    """A function or a dict gives no clear action. `view` is where, if one view is to blame."""

    def __init__(self, message: str, view: Union[View, GraphView, None] = None) -> None:
        super().__init__(message)
        self.view = view


class Said(NamedTuple):
    """An answer for one reading. What it leaves open is None."""

    move: Optional[Move]
    light: Optional[str]


_NOTHING = Said(None, None)


def said_by(answer: object, colours: int) -> Said:
    """Any spelling of an action. For anything else, a ValueError says what is wrong."""
    if answer is None:
        return _NOTHING
    if isinstance(answer, str):
        return _said_in_words(answer, colours)
    if isinstance(answer, (tuple, list)) and len(answer) == 2:
        return Said(_move(answer[0]), _light(answer[1], colours))
    # An Action, an Answer or a table's rule, so that a function can defer to a strategy.
    if isinstance(move := getattr(answer, "move", None), Move):
        return Said(_move(move), _light(getattr(answer, "light", None) or None, colours))
    return Said(_move(answer), None)


@lru_cache(maxsize=256)
def _said_in_words(text: str, colours: int) -> Said:
    words = text.replace(",", " ").split()
    if len(words) == 2:
        return Said(_move(words[0]), _light(words[1], colours))
    if len(text) == 1 and text.isalpha():
        return Said(Move.STAY, _light(text, colours))
    return Said(_move(text), None)


def _move(move: object) -> Optional[Move]:
    if move is None or (isinstance(move, Move) and move in _ON_RINGS):
        return move
    if isinstance(move, str) and move.lower() in _WORDS:
        return _WORDS[move.lower()]
    # True is more likely a forgotten `if` than a step.
    if isinstance(move, Integral) and not isinstance(move, bool) and int(move) in _STEPS:
        return _STEPS[int(move)]
    raise ValueError('an action is "forward", "backward", "either", "stay", a Move or None, '
                     'or a pair with a light, such as ("forward", "b")')


def said_on_graph(answer: Any, colours: int) -> Optional[tuple[str, Optional[str]]]:
    """The same on a graph that is no ring: a move as a table has it, and a light."""
    if answer is None:
        return None
    move, light = answer, None
    if hasattr(answer, "ways"):
        move, light = answer.ways[0].text if answer.ways else answer.move, answer.light or None
    elif isinstance(answer, (tuple, list)) and len(answer) == 2:
        move, light = answer
    elif isinstance(answer, str) and (words := answer.replace(",", " ").split()):
        if len(words[-1]) == 1 and words[:-1] != ["to"]:
            light = words.pop()
        move = " ".join(words) or "stay"
    move = move.value if isinstance(move, Move) else move
    if isinstance(move, str) and move.lower() in ("stay", *DIRECTIONS):
        return move.lower(), _light(light, colours)
    if isinstance(move, str) and move.startswith("to "):
        return move, _light(light, colours)
    raise ValueError('on a graph an action is "north", "east", "south", "west", "stay", '
                     'view.to(node) or None, or a pair with a light, such as ("north", "b")')


def _light(light: object, colours: int) -> Optional[str]:
    if light is None:
        return None
    if isinstance(light, str) and light.lower() in tuple(LIGHTS[:colours]):
        return light.lower()
    raise ValueError(f"with colours={colours}, a light is {' or '.join(LIGHTS[:colours])}")


class Decider:
    """Asks a function about the readings of a view, and makes one action of its answers."""

    def __init__(self, function: Callable[[Any], object], name: str, colours: int) -> None:
        self._function = function
        self._name = name
        self._colours = colours

    def one_way(self, view: View) -> tuple[Move, str]:
        """For a view with one reading: by chirality, or because it is symmetric."""
        move, light = self._ask(view)
        if move not in (None, Move.STAY) and view.disoriented:
            move = Move.EITHER
        return move or Move.STAY, light or view.light

    def both_ways(self, view: View, mirrored: View) -> tuple[Move, str]:
        """The move goes with `view`. As with rules, a reading that gets no answer has no say."""
        ours, theirs = self._ask(view), self._ask(mirrored)
        moves = {move for move in (ours.move, _MIRRORED.get(theirs.move, theirs.move)) if move}
        lights = {said.light or view.light for said in (ours, theirs) if said != _NOTHING}
        if len(moves) > 1 or len(lights) > 1:
            raise AlgorithmError(
                f"{self._name} says {_told(ours)} for {_shown(view)}, but {_told(theirs)} for "
                f"{_shown(mirrored)}, which is the same view read the other way. Without "
                "chirality the two must agree: answer None for one of them, or the same light "
                "and the opposite direction. If it is written for chirality, say "
                "Algorithm(..., chirality=True)", view)
        return next(iter(moves), Move.STAY), next(iter(lights), view.light)

    def on_graph(self, view: GraphView) -> Optional[tuple[str, Optional[str]]]:
        """The server sees to it that the answers in all frames agree."""
        answer = self._answer(view)
        try:
            if said := said_on_graph(answer, self._colours):
                view._check_move(said[0])
            return said
        except (ValueError, IndexError) as error:
            raise AlgorithmError(f"{self._name} gives {answer!r} for {_shown(view)}; {error}",
                                 view) from None

    def _answer(self, view: Union[View, GraphView]) -> object:
        try:
            return self._function(view)
        except AlgorithmError:
            raise
        except Exception as error:
            raise AlgorithmError(
                f"{self._name} raised {type(error).__name__} for {_shown(view)}: {error}. It is "
                "asked about every view, towers included, whether or not a run reaches it",
                view) from error

    def _ask(self, view: View) -> Said:
        answer = self._answer(view)
        try:
            said = said_by(answer, self._colours)
        except ValueError as error:
            raise AlgorithmError(f"{self._name} gives {answer!r} for {_shown(view)}; {error}",
                                 view) from None
        if said.move is Move.EITHER and not view.disoriented:
            raise AlgorithmError(f"{self._name} says either for {_shown(view)}, where the robot "
                                 "is not disoriented; say forward or backward", view)
        return said


def _told(said: Said) -> str:
    return (said.move or Move.STAY).value + (f" with light {said.light}" if said.light else "")


def _shown(view: Union[View, GraphView]) -> str:
    if isinstance(view, GraphView) or view._fleet.visibility:
        return f'the view "{view}"'
    return f'the view "{view}" (gaps {view.gaps}, n = {view.n})'
