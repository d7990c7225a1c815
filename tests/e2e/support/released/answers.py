"""What a command printed, in a form that a later release must still match."""

import csv
import hashlib
import json
import shlex

from harness import run

# In a record, these stand for any value, and for any words at all.
ANY = "<any>"
WORDS = "<words>"


def differences(released, now, path=""):
    """Objects may gain fields. Everything else must be equal, and of the same type."""
    if released == ANY or (released == WORDS and isinstance(now, str) and now):
        return
    if isinstance(released, dict) and isinstance(now, dict):
        for name, value in released.items():
            if name in now:
                yield from differences(value, now[name], f"{path}/{name}")
            else:
                yield f"{path}/{name} is gone"
    elif isinstance(released, list) and isinstance(now, list) and len(released) == len(now):
        for index, pair in enumerate(zip(released, now)):
            yield from differences(*pair, f"{path}/{index}")
    elif type(released) is not type(now) or released != now:
        yield f"{path} was {released!r:.200} and is {now!r:.200}"


def rows_of(table):
    lines = table.splitlines()
    return list(map(json.loads, lines) if table.startswith("{") else csv.DictReader(lines))


def digest(value):
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()


def ask(cli, address, folder, question):
    """Runs a question's command in `folder`, and reads its output as the question says."""
    words = shlex.split(question["command"])
    result = run(cli, words[0], "--server", address, *words[1:], cwd=folder, code=None)
    answer = {"code": result.returncode}
    if not result.stdout:
        return answer | {"stdout": "", "stderr": result.stderr}
    if "columns" in question:
        rows = rows_of(result.stdout)
        answer["rows"] = len(rows)
        answer["sha256"] = digest([[row.get(name, "gone") for name in question["columns"]]
                                   for row in rows])
    elif "--json" in words:
        answer["json"] = json.loads(result.stdout)
        if words[0] == "generalize":  # The comments of the learned file are prose.
            answer["json"]["rules"] = [line for line in answer["json"]["rules"].splitlines()
                                       if not line.startswith("#")]
    else:
        answer["stdout"] = result.stdout
    return answer
