"""One question through the CLI, Python and HTTP, with the answers in a common form."""

import base64
import dataclasses
import json
import warnings

from algorithms import EXAMPLES
from fleet import positions_of
from ringsynth import Problem, RingSynthError, Rules, Start

COMMANDS = ("synth", "move", "explain", "simulate", "export")


@dataclasses.dataclass(frozen=True)
class Question:
    """`options` are fields of Problem. Commands about one configuration get `place`."""

    place: Start
    options: dict
    file: str = ""

    @property
    def ring(self):
        return len(self.place.gaps), sum(self.place.gaps) + len(self.place.gaps)

    @property
    def commands(self):
        return COMMANDS[1:] if self.file else COMMANDS


@dataclasses.dataclass(frozen=True)
class Outcome:
    """A refusal has only its message."""

    refusal: str = ""
    strategy_id: str = ""
    verdict: str = ""
    final: bool = False
    engine: str = ""
    reason: str = ""


def word(name):
    return name.split("_", 1)[1].lower().replace("_", "-") if name else ""


def outcome(strategy_id, conclusion, as_word=lambda name: name or ""):
    return Outcome("", strategy_id, as_word(conclusion["verdict"]), conclusion.get("final", False),
                   as_word(conclusion.get("engine")), as_word(conclusion.get("reason")))


def spelt(start):
    return ",".join(map(str, start.gaps)) + (f":{start.lights}" if start.lights else "")


def command_line(question, command):
    words = [command, f"-k{question.ring[0]}", f"-n{question.ring[1]}"]
    for name, value in question.options.items():
        if name == "starts":
            words += [f"--start={each}" for each in
                      ([value] if isinstance(value, str) else map(spelt, value))]
        else:
            words.append(f"--{name}={value}")
    words += [EXAMPLES / question.file] * bool(question.file)
    words += {"synth": ["--json"], "export": ["--format=c"],
              "simulate": [f"--config={spelt(question.place)}", "--max-steps=5", "--json"]
              }.get(command, [f"--config={spelt(question.place)}", "--json"])
    return list(map(str, words))


def by_cli(server, question, command):
    """An export is only a file, an exit code and messages. So it tells its id and finality."""
    result = server.cli(*command_line(question, command), code=None)
    if not result.stdout:
        assert result.returncode in (1, 2, 3), result
        return Outcome(refusal=result.stderr.splitlines()[-1].removeprefix("ringsynth: "))
    if command == "export":
        return Outcome(strategy_id=id_in_header(result.stdout),
                       final="Not final" not in result.stderr)
    answer = json.loads(result.stdout)
    return outcome(answer["strategy_id"], answer["conclusion"])


def id_in_header(text):
    return text.split('#define RINGSYNTH_STRATEGY_ID "')[1].split('"')[0]


def ask_python(lab, question, command):
    if question.file:
        algorithm = Rules.read(EXAMPLES / question.file).under(**question.options)
    else:
        algorithm = Problem(*question.ring, **question.options)
    calls = {"synth": lambda: lab.synthesize(algorithm),
             "move": lambda: lab.move(algorithm, question.place),
             "explain": lambda: lab.explain(algorithm, question.place),
             "simulate": lambda: lab.simulate(algorithm, question.place, max_steps=5),
             "export": lambda: lab.export(algorithm, "c", nodes=question.ring[1])}
    with warnings.catch_warnings(action="ignore"):
        return calls[command]()


def by_python(lab, question, command):
    try:
        answer = ask_python(lab, question, command)
    except RingSynthError as error:
        return Outcome(refusal=error.message)
    return outcome(answer.strategy_id, vars(answer.conclusion))


def by_http(port, question, command):
    def enum(kind, value):
        return f"{kind}_{value}".upper().replace("-", "_")

    problem = dict(zip(("robots", "nodes"), question.ring))
    for name, value in question.options.items():
        if name == "starts":
            problem[name] = ({"kind": enum("kind", value)} if isinstance(value, str)
                             else {"list": list(map(vars, value))})
        else:
            problem[name] = enum(name, value) if isinstance(value, str) else value
    request = {"problem": problem}
    if question.file:
        content = (EXAMPLES / question.file).read_bytes()
        request["file"] = {"name": str(EXAMPLES / question.file),
                           "content": base64.b64encode(content).decode()}
    place = {"positions": positions_of(question.place.gaps), "lights": question.place.lights}
    if command == "synth":
        messages, error = port.stream("Synthesize", request)
        answer = error or messages[-1]["summary"]
    elif command == "export":
        messages, error = port.stream("ExportFile", request | {"format": "c"})
        answer = error or messages[0]
    else:
        method, more = {"move": ("NextMove", {"view": {"configuration": place}}),
                        "explain": ("Explain", {"configuration": place}),
                        "simulate": ("Simulate", {"start": place, "maxSteps": 5})}[command]
        _, answer = port.unary(method, request | more)
    if "code" in answer:
        return Outcome(refusal=answer["message"])
    return outcome(answer.get("strategyId", ""), answer["conclusion"], word)
