"""Warnings, shown at the user's own line."""

import inspect
import warnings
from typing import Iterable


class RingSynthWarning(UserWarning):
    """A strategy is not final, or a file fails, is not verified, or may not say what was meant.

    A result keeps the server's in `warnings`, `not_final` or `partial_strategy`. synthesize() does
    not warn; it sets `undecided_reason`.
    """


def warn(messages: Iterable[str]) -> None:
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for message in messages:
        warnings.warn(message, RingSynthWarning, level)
