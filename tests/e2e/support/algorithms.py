"""Example rule files, and seeded changes to rules and tables."""

import json
import re

from harness import ROOT

EXAMPLES = ROOT / "client/examples/rules"
PAPER = EXAMPLES / "paper.rules"


def paper_with(*rules):
    """The paper's algorithm, with rules that come before its own."""
    return PAPER.read_text().replace("robots 3\n", "\n".join(["robots 3", *rules, ""]))


def exported_rows(server, *problem):
    return [json.loads(line) for line in server.cli("export", *problem).stdout.splitlines()]


def as_jsonl(rows):
    return "".join(json.dumps(row) + "\n" for row in rows)


def view_of(gaps, robot):
    view = gaps[robot:] + gaps[:robot]
    apart = [i for i, gap in enumerate(view) if gap != -1]
    return view[apart[0]:apart[-1] + 1]


def with_one_view_changed(row, random):
    """The row, with another move for one robot and for all that share its view."""
    gaps, moves = row["gaps"], list(row["moves"])
    chosen = random.randrange(len(gaps))
    view = view_of(gaps, chosen)
    legal = {"stay", "either"} if view == view[::-1] else {"stay", "forward", "backward"}
    move = random.choice(sorted(legal - {moves[chosen]}))
    for robot in range(len(gaps)):
        if view_of(gaps, robot) == view:
            moves[robot] = move
        elif view_of(gaps, robot) == view[::-1]:
            moves[robot] = {"forward": "backward", "backward": "forward"}.get(move, move)
    return row | {"moves": moves}


def random_rule(random, nodes):
    """For three robots: about one view, or about all that pass some arithmetic."""
    move = random.choice(["stay", "forward", "backward"])
    first = random.randint(0, nodes - 3)
    if random.random() < 0.6:
        second = random.randint(-1, nodes - 3 - first)
        return f"({first}, {second}, {nodes - 3 - first - second}) -> {move}"
    guard = random.choice(["(b - c) % 3 = {}", "2 * a + {} = n - c", "not (b != {} or a > k)",
                           "-b >= {} - 1 and c % 2 = 0"]).format(random.randrange(3))
    return random.choice([f"(a, b, c) if a < c and {guard} -> {move}",
                          f"({first}, c) if c >= {first} -> {move}"])


def mutated_rules(random, nodes):
    text = paper_with(*(random_rule(random, nodes) for _ in range(random.randint(1, 2))))
    if random.random() < 0.2:
        sign = random.choice(list(re.finditer(r"<=?", text)))
        text = text[:sign.start()] + random.choice(["<", "<=", ">"]) + text[sign.end():]
    return text
