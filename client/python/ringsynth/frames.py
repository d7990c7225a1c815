"""Records as pandas frames. Only this file needs pandas, and only when it is called."""

from dataclasses import fields
from enum import Enum
from typing import TYPE_CHECKING, Any, Iterable, Optional, Sequence, get_type_hints

if TYPE_CHECKING:
    from pandas import DataFrame as DataFrame

# Otherwise one None would make floats of a column, and round its large numbers.
_TYPES: dict[object, str] = {int: "int64", Optional[int]: "Int64", Optional[bool]: "boolean"}


def frame(kind: Any, records: Sequence[Any], *, without: Iterable[str] = ()) -> "DataFrame":
    """A row for each record, and a column for each field of their dataclass."""
    try:
        import pandas
    except ImportError as error:
        raise ImportError("to_frame() needs pandas: pip install pandas") from error
    hints = get_type_hints(kind)
    return pandas.DataFrame({
        each.name: pandas.Series([_plain(getattr(record, each.name)) for record in records],
                                 dtype=_TYPES.get(hints[each.name], None if records else object))
        for each in fields(kind) if each.name not in (*without, "conclusion")})


def problem_frame(kind: Any, records: Sequence[Any], *, without: Iterable[str] = ()) -> "DataFrame":
    """The same, with the fields of each record's problem first."""
    problems = frame(get_type_hints(kind)["problem"], [record.problem for record in records])
    own = frame(kind, records, without=["problem", *without])
    return problems.drop(columns=[name for name in own if name in problems]).join(own)


def _plain(value: Any) -> Any:
    if isinstance(value, Enum):
        return value.value
    if isinstance(value, tuple) and value and isinstance(value[0], Enum):
        return tuple(item.value for item in value)
    return value
