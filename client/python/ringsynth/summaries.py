"""How a Summary shows itself in Jupyter."""

import html
from typing import Optional

from ringsynth.connection import RingSynthError
from ringsynth.display import facts_table, inert, picture_of
from ringsynth.model import Start, Summary
from ringsynth.runs import run_of
from ringsynth.session import Session
from ringsynth.v1.explain_pb2 import SimulateRequest
from ringsynth.wire import configuration, wire_problem

# Jupyter draws unasked, so that has to be quick.
_SECONDS_TO_SHOW = 10

_HEADLINES = {"possible": "An algorithm exists", "some-starts": "Some starts are served",
              "impossible": "No algorithm exists", "no-start": "There is no start",
              "undecided": "Undecided", "holds": "The algorithm holds",
              "fails": "The algorithm fails"}


def page(summary: Summary) -> str:
    return inert(_headline(summary) + _bar(summary) + facts_table(summary) + _run(summary))


def _headline(summary: Summary) -> str:
    if (said := summary.conclusion) is None:
        return ""
    # The bare word "starts" stands for all of them.
    rest = [f"Asked about: {said.starts}." if " " in said.starts else "", said.text,
            f"Not final: {said.limit}." if said.limit else ""]
    return (f"<p><b>{html.escape(_HEADLINES.get(said.verdict, said.verdict))}.</b> "
            f"{html.escape(' '.join(filter(None, rest)))}</p>")


def _bar(summary: Summary) -> str:
    if summary.starts:
        part, whole, what = summary.served_starts, summary.starts, "Starts served"
    elif summary.classes:
        part, whole, what = summary.winning_classes or 0, summary.classes, "Classes won"
    else:
        return ""
    return (f'<p>{what}: {part:,} of {whole:,}</p><div style="max-width: 30em; background: '
            f'#D55E00"><div style="width: {100 * part / whole:.1f}%; height: 0.7em; background: '
            '#0072B2"></div></div>')


def _run(summary: Summary) -> str:
    """A run against the worst adversary, while the lab that gave the summary is open."""
    start = _start(summary)
    if summary._link is None or start is None or not summary:
        return ""
    lab, problem = summary._link[0](), summary._link[1]
    if not isinstance(lab, Session) or lab._connection.closed:
        return ""
    # Not by Lab.simulate, since a look at a result should neither pin nor warn.
    request = SimulateRequest(problem=wire_problem(problem), strategy_id=summary.strategy_id,
                              start=configuration(start))
    try:
        answer = lab._call(lab._stub.Simulate, request, _SECONDS_TO_SHOW, problem)
    except RingSynthError as error:
        return f"<p>No picture: {html.escape(error.message)}</p>"
    which = "the worst start" if summary.worst_start or summary.worst_class else "a served start"
    return f"<p>A run from {which}:</p>{picture_of(run_of(lab, answer.run))}"


def _start(summary: Summary) -> Optional[Start]:
    if summary.worst_start:
        return Start(summary.worst_start, summary.worst_start_lights)
    return summary.worst_class or (summary.served[-1] if summary.served else None)
