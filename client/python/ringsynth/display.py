"""How results show themselves: as pictures that the server draws, and in Jupyter."""

import base64
import html
import io
from typing import Any, Literal, Optional

from ringsynth.connection import RingSynthError
from ringsynth.files import File, copy_pieces
from ringsynth.session import Session
from ringsynth.v1.files_pb2 import DrawRequest
from ringsynth.values import Tied, Value, Verdict, brief


class Linked(Tied):
    """A result that makes further calls, with the message that it keeps."""

    _link: Optional[tuple[Session, Any]] = None

    def _live(self) -> bool:
        return self._link is not None and not self._link[0]._connection.closed

    def _origin(self) -> tuple[Session, Any]:
        if self._link is None or not self._live():
            raise RingSynthError("FAILED_PRECONDITION", (
                f"this {type(self).__name__} needs the Lab that gave it, which is "
                + ("closed" if self._link else "not part of a copy")))
        return self._link

    def _drawn(self, format: str, **options: Any) -> File:
        session, subject = self._origin()
        return drawn(session, subject, format, **options)


def drawn(session: Session, subject: Any, format: str, **options: Any) -> File:
    def read(request: Any, **call: Any) -> File:
        text = io.StringIO(newline="")
        copy_pieces(session._stub.Draw, request, call, text)
        return File(format, text.getvalue())

    request = DrawRequest(format=format, **options)
    request.MergeFrom(subject)
    file: File = session._call(read, request)
    return file


class Pictured(Linked):
    def draw(self, format: Literal["svg", "tikz", "html", "text"] = "svg", *, scenes: str = "",
             layout: Literal["auto", "rings", "space-time"] = "auto", columns: int = 0,
             width: str = "", title: bool = True, captions: bool = True,
             legend: bool = True) -> File:
        """With the CLI's options, as in scenes="0,loop..last" and width="8.5cm"."""
        return self._drawn(format, scenes=scenes, layout=layout, columns=columns, width=width,
                           no_title=not title, no_captions=not captions, no_legend=not legend)

    def _repr_svg_(self) -> Optional[str]:
        return self.draw().text if self._live() else None


class Report(Value):
    """In Jupyter, a table of its facts and the pictures of its runs."""

    def _repr_html_(self) -> str:
        return inert(facts_table(self))


class Judged(Report):
    """`if report:` would be true of a failure too, so it is an error."""

    def __bool__(self) -> bool:
        raise TypeError(f"a {type(self).__name__} has three verdicts; test .holds or .verdict")

    @property
    def holds(self) -> bool:
        """False if it fails, and if that is undecided."""
        return vars(self)["verdict"] is Verdict.HOLDS


def inert(markup: str) -> str:
    """Or Jupyter would typeset whatever a user's text has between two dollar signs."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{markup}</div>'


def facts_table(result: Value) -> str:
    """With the pictures of its runs below it."""
    rows, pictures = [], []
    for name, value in result._facts():
        if isinstance(value, Pictured) and value._live():
            pictures.append(picture_of(value))
            continue
        if isinstance(value, tuple) and isinstance(value[0], (str, Value)):
            lines = value[:20] + (("...",) if len(value) > 20 else ())
        else:
            lines = (value,)
        text = "\n".join(brief(line) if isinstance(line, tuple) else str(line) for line in lines)
        rows.append(f'<tr><th style="vertical-align: top">{name.replace("_", " ")}</th>'
                    f'<td style="text-align: left; white-space: pre-wrap">{html.escape(text)}'
                    "</td></tr>")
    return f"<table>{''.join(rows)}</table>{''.join(pictures)}"


def picture_of(subject: Pictured) -> str:
    """If there is none, the facts are still worth showing."""
    try:
        return image(subject.draw().text, repr(subject))
    except RingSynthError as error:
        return f"<p>No picture: {html.escape(error.message)}</p>"


def image(svg: str, description: str) -> str:
    """As an image it can run nothing."""
    return (f'<img alt="{html.escape(description)}" style="max-width: 100%" '
            f'src="data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}">')
