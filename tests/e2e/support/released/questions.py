"""What the recorder asks a release. A record holds its own questions, so these may change."""

SCHEDULERS = ("fsync", "ssync", "async")
EXACT = ("", "--objective rounds", "--scheduler ssync")
LIGHTS = "--task explore --visibility 1 --colours 2"
PATROL = "-k 2 -n 5..7 --one-algorithm --task perpetual --visibility 1 --colours 2"

PAPER = """to_tower: (a, -1, c) if a <= c -> forward
twins: (a, a, c) if a < c -> forward
break_tie: (a, b, a) if b < a -> either
near_end: (a, b, c) if a < b < c -> forward
far_end: (a, b, c) if b < a < c -> forward
"""
ROWS = [("-1, 0, 3", 1, "stay stay backward"), ("-1, 1, 2", 2, "stay stay backward"),
        ("0, 0, 2", 2, "forward stay backward"), ("0, 1, 1", 3, "stay stay either")]

# Odd but legal, for three robots.
ODD_RULES = {
    "bom-crlf.rules": ("robots 3\n" + PAPER).replace("\n", "\r\n").encode("utf-8-sig"),
    "cr-capitals.rules": ("robots 3\n" + PAPER).upper().replace("\n", "\r").encode(),
    "utf16.rules": ("robots 3\n" + PAPER).encode("utf-16"),
    "utf32-no-bom.rules": ("robots 3\n" + PAPER).encode("utf-32-be"),
    "windows-1252.rules": ("robots 3\nrègle, « 1 » " + PAPER.replace("-1", "–1")).encode("cp1252"),
    "signs.rules": """robots\u00a03
(a, −1, c) if a ≤ c ∧ ¬(a ≠ a) → forward
(a, a, c) if c ≥ a && a <> c ⇒ forward
(a, b, a) if !(b >= a) || 1 == 2 => either
(a, b, c) if 2 × a < 2 * b < c + c ∨ b < a < c -> forward""".encode(),
    "arithmetic.rules": b"""

  robots 3 # k is the number of robots
never: (_, _, _) if -1 % 3 != 2 or k != 3 or not n > 0 -> stay
(c, -1, n - k + 1 - c) if -c <= -(n - 2 - c) and 2 * c != n - 2 -> backward
opposite: (a, -1, a) -> backward
(d1, d1, d2) if d1 + 1 <= d2 -> forward
(a, b, a) if b < a -> forward
(mod, move, gap) if mod < move < gap or move < mod < gap -> forward
""",
    "directives.rules": ("robots 3\nnodes n >= 5 and n % 2 = 1\nstart (a, -1, c)\n"
                         "start not (0, -1, _) if n > 1000\nrank (a, -1, c) if a <= c -> a + 1, 0\n"
                         + PAPER).encode(),
    "no-rules.rules": b"robots 3",
}
# For three robots on five nodes.
ODD_TABLES = {
    "spreadsheet.csv": ("My table\r\n\r\nMOVES;note;Gaps;Cost\r\n" + "".join(
        f'{moves.upper()};"a;""b""";({gaps});{cost}\r\n;;;\r\n'
        for gaps, cost, moves in reversed(ROWS))).encode("utf-8-sig"),
    "tabs.txt": ("gaps\tmoves\n" + "".join(
        f"[{gaps}]\t{moves}\n" for gaps, _, moves in ROWS)).encode("utf-16"),
    "bars-misstated.csv": ("# a comment\ngaps|cost|moves\n" + "".join(
        f"{gaps}|{cost + 1}|{moves}\n" for gaps, cost, moves in ROWS)).encode(),
    "rotated-incomplete.jsonl":
        b'\n{"moves": ["backward", "stay", "stay"], "x": {"y": [null]}, "gaps": [3, -1, 0]}\n',
}
BAD_FILES = {
    "unnamed-gap.rules": b"robots 3\n(a, b, c) if d < a -> forward\n",
    "ambiguous.rules": b"robots 3\n(a, b, c) -> forward\n",
    "two-moves.csv": b'gaps,moves\n"(0, 0, 2)",forward stay stay\n',
}
FILES = ODD_RULES | ODD_TABLES | BAD_FILES

# Solved once by the release, and from then on read from its files. With a won start of each.
STORED = {
    "-k 4 -n 9": "0,1,1,3",
    "-k 6 -n 14 --objective rounds": "0,1,2,2,1,2",
    "-k 6 -n 13 --scheduler ssync": "0,1,2,1,0,3",
    "-k 3 -n 10 --scheduler async": "1,3,3",
    "-k 4 -n 7 --scheduler async": "0,1,1,1",
    "-k 4 -n 9 --scheduler async": "1,1,1,2",
    "-k 4 -n 13 --scheduler async": "0,0,0,9",
    "-k 5 -n 8 --scheduler async --start gatherable": "0,0,1,1,1",
    "-k 3 -n 7 --scheduler async --start all": "0,2,2",
    "-k 4 -n 11 --scheduler async --start tower-free": "0,0,0,7",
    "-k 4 -n 8 --scheduler async --start gatherable-tower-free": "0,0,1,3",
    "-k 4 -n 9 --scheduler async --start 1,1,1,2 --start -1,0,1,5": "1,1,1,2",
    "-k 4 -n 11 --scheduler async --start 1,2,1,3 --minimize": "1,2,1,3",
    "-k 5 -n 9 --scheduler async --start rigid,tower-free": "0,0,0,1,3",
    "-k 3 -n 8 --start tower-free --method search": "0,1,4",
    "-k 3 -n 7 --scheduler ssync --multiplicity local-weak --start rigid,tower-free": "0,1,3",
    "-k 2 -n 8 --multiplicity none --crashes 1": "1,5",
    f"-k 3 -n 6 {LIGHTS} --start 0,0,3:aab": "0,0,3:aab",
    f"{PATROL} --start 0,3:ab": "0,3:ab",
}
IMPOSSIBLE = "-k 4 -n 7 --scheduler async --start 0,0,0,3"
NO_EXPLORATION = f"-k 2 -n 6 {LIGHTS} --start 0,4:ab"
CERTIFIED = "three-robots-local-weak.rules"

# A better ASYNC search may find other moves. It must decide the classes alike.
DECIDED = ["gaps", "symmetry", "gatherable", "outlook", "ssync_cost"]
SEARCHED = ["strategy_id", "worst_cost", "worst_start", "total_cost", "optimal_starts", "optimal",
            "cost", "moves", "not_asked"]


def plain(*commands):
    return [{"command": command} for command in commands]


def as_json(*commands, free=()):
    """`free` names the fields whose values may change."""
    return [{"command": command + " --json", "free": free} for command in commands]


def table(command, columns=None):
    """Without `columns`, all that the release writes."""
    return [{"command": command, "columns": columns}]


def runs(problem, start):
    long = "perpetual" in problem or "301" in problem
    return as_json(f"explain {problem} --config {start}", *(
        f"simulate {problem} --config {start} {adversary}{' --max-steps 30' if long else ''}"
        for adversary in ("--adversary worst", "--seed 1", "--adversary random --seed 77")))


def stored(problem, strategy_id):
    pinned = f"{problem} --strategy-id {strategy_id}"
    view = ("--observation '. [a] b'" if "--colours" in problem else
            "--observation '([1], 1, [1], 5)'" if "--crashes" in problem else
            "--observation '([1], 0, [1], 1, [1], 3)'" if "local-weak" in problem else
            f"--view {STORED[problem]}")
    return (as_json(f"synth {pinned}", f"move {pinned} {view}", f"verify {pinned} --synthesized")
            + table(f"export {pinned}") + table(f"export {pinned} --format csv")
            + runs(pinned, STORED[problem]))


def strategies():
    for model in EXACT:
        for robots, nodes in [(1, 4), (2, 8), (3, 9), (4, 12), (5, 17), (8, 11)]:
            problem = f"-k {robots} -n {nodes} {model}".strip()
            yield from as_json(f"synth {problem}", free=["cached"]) + table(f"export {problem}")
        yield from table(f"export -k 4 -n 10 --format csv {model}")
        yield from as_json(f"synth -k 4 -n 9 --start 0,0,0,5 --start -1,0,-1,7 {model}",
                           free=["cached"])


def fresh_async():
    for ring in ("-k 2 -n 6", "-k 3 -n 9", "-k 4 -n 5", "-k 4 -n 7", "-k 4 -n 8", "-k 4 -n 9",
                 "-k 4 -n 11", "-k 5 -n 7"):
        yield from as_json(f"synth {ring} --scheduler async", free=["cached", *SEARCHED])
        yield from table(f"export {ring} --scheduler async", DECIDED)
    yield from as_json(f"synth {IMPOSSIBLE}", "synth -k 3 -n 9 --scheduler async --start all",
                       "synth -k 4 -n 7 --scheduler async --start 0,1,1,1",
                       "synth -k 4 -n 11 --scheduler async --start tower-free",
                       free=["cached", "winning_classes", *SEARCHED])
    yield from plain(f"export {IMPOSSIBLE} --format dimacs")


def moves():
    for model in EXACT:
        yield from as_json(*(f"move {question} {model}" for question in (
            "-k 3 -n 9 --view 1,2,3", "-k 3 -n 9 --view 3,2,1", "-k 3 -n 9 --view 2,2,2",
            "-k 3 -n 10 --view 3,1,3", "-k 3 -n 10 --view 4,4", "-k 3 -n 10 --view 2,-1,6",
            "-k 3 -n 10 --view 9", "-k 4 -n 9 --view 0,1,3,1",
            "-k 3 -n 9 --view -1,3,4", "-k 3 -n 10 --occupancy 1,0,1,0,0,1,0,0,0,0",
            "-k 5 -n 1000000000 --view 1,20,300,4000,999995674")))
    yield from as_json("move --robots=3 --nodes=9 --scheduler=SSYNC '--view=(1, 2, 3)'",
                       "move -k3 -n10 --view '[2 −1 6]' --timeout 5m",
                       "move -k 3 -n 9 --view 1,2,3 --strategy-id k3-n9-fsync-moves-s1")


def explanations():
    for model in EXACT:
        for ring, start in [("-k 3 -n 10", "-1,4,4"), ("-k 3 -n 9", "2,2,2"),
                            ("-k 4 -n 9", "0,1,3,1"), ("-k 4 -n 10", "0,2,2,2"),
                            ("-k 4 -n 5", "0,0,0,1"), ("-k 5 -n 12", "0,1,2,1,3")]:
            yield from runs(f"{ring} {model}".strip(), start)
    yield from as_json("explain -k 3 -n 10 --positions 5,0,2 --max-decisions 1",
                       "simulate -k 3 -n 30 --positions 0,9,20 --max-steps 2")


def verdicts():
    for scheduler in SCHEDULERS:
        yield from as_json(*(f"verify {question} --scheduler {scheduler}" for question in (
            "-k 3 -n 4..9 paper.rules", "-k 3 -n 5..8 paper-literal.rules",
            "-k 3 -n 8 stale-view.rules", "-k 3 -n 9 paper.rules --start all",
            "-k 3 -n 10 paper.rules --start tower-free", "-k 3 -n 40 three-robots.rules",
            "-k 3 -n 9 paper.rules --start gatherable-tower-free",
            "-k 3 -n 1002 paper-late-fault.rules --start -1,500,500",
            "-k 2 -n 9 two-robots.rules --start 1,6", "-k 5 -n 9 five-robots.rules",
            "-k 5 -n 8 five-robots-ssync.rules", "-k 4 -n 11 four-robots-fsync.rules",
            "-k 4 -n 9 four-robots-ssync.rules", "-k 6 -n 9 six-robots-fsync.rules",
            "-k 6 -n 9 six-robots-ssync.rules")))
        yield from as_json(f"verify -k 3 -n 8 paper.rules --max-states 3 --scheduler {scheduler}",
                           free=["starts", "states"])
    yield from as_json(*(f"verify -k 5 -n 10 --synthesized {model}" for model in EXACT),
                       "verify -k 4 -n 9 --synthesized --synthesized-for ssync --scheduler async",
                       "verify -k 2 -n 3..6 two-robots.rules",
                       "verify -k 3 -n 9 paper.rules --objective rounds")


def files():
    yield from as_json(*(f"verify -k 3 -n 7..8 {name}" for name in ODD_RULES),
                       *(f"verify -k 3 -n 5 {name}" for name in ODD_TABLES),
                       "verify -k 4 -n 9 exported.jsonl", "verify -k 4 -n 9 exported.csv",
                       "verify -k 4 -n 11 --scheduler async exported-async.csv",
                       *(f"verify by-view.{kind} --start 0,0,3:aab"
                         for kind in ("csv", "jsonl", "rules")))


def proofs():
    yield from as_json(
        "prove paper.rules", "prove two-robots.rules", f"prove {CERTIFIED} --scheduler async",
        "generalize -k 2")
    # Which example Z3 picks is its own affair.
    yield from as_json("prove paper-literal.rules", free=["nodes", "gaps", "counterexample"])


def table_free():
    for problem, start in [("-k 5 -n 100 --scheduler async", "0,3,24,31,37"),
                           ("-k 6 -n 53 --scheduler async", "19,2,11,2,11,2"),
                           ("-k 4 -n 301 --scheduler async --start tower-free", "9,20,9,259"),
                           ("-k 4 -n 11 --scheduler async --method table-free", "0,0,0,7"),
                           ("-k 5 -n 11 --scheduler ssync --method table-free", "0,1,1,2,2"),
                           ("-k 4 -n 10 --method table-free", "1,2,1,2")]:
        yield from as_json(f"synth {problem}", f"move {problem} --view {start}")
        yield from runs(problem, start)
    for problem in ("-k 5 -n 11", "-k 4 -n 11 --start tower-free"):
        problem += " --scheduler async --method table-free"
        yield from table(f"export {problem}") + table(f"export {problem} --format csv")
        yield from as_json(f"verify {problem} --synthesized")
    yield from as_json("synth -k 5 -n 100 --method table-free --start 0,3,24,31,37",
                       "verify -k 5 -n 9..10 --synthesized --method table-free --start rigid")


def other_models():
    problems = [f"{LIGHTS} --start 0,0,3:aab", NO_EXPLORATION, f"{PATROL} --any-start",
                "-k 2 -n 8 --multiplicity none --crashes 1", "-k 3 -n 7 --scheduler sequential",
                "-k 3 -n 7 --scheduler round-robin --chirality", "-k 3 -n 7 --any-start",
                "-k 4 -n 7 --task explore --multiplicity weak --scheduler ssync --start tower-free",
                "-k 3 -n 7 --method search"]
    yield from as_json(*(f"synth {problem}" for problem in problems),
                       free=["cached", "rules", "served", "worst_start_lights", *SEARCHED])
    # Which engine answers for a named set is the server's affair. What it finds is not.
    for problem in ("-k 3 -n 8 --start tower-free", "-k 3 -n 9 --start rigid --scheduler ssync",
                    "-k 3 -n 9 --start tower-free"):
        yield from as_json(f"synth {problem}", free=[
            "cached", "rules", "served", "method", "classes", "winning_classes", "lost", *SEARCHED])
        yield from plain(f"export {problem} --format dimacs")
    yield from plain(*(f"export {problems[0]} --format {name}"
                       for name in ("c", "rules", "promela")))
    yield from as_json(
        "verify -n 4..8 explore-lights.rules", "verify -n 7..9 explore-weak.rules",
        "verify -n 8 gather-crash.rules", "verify -n 6 patrol-pair.rules --scheduler ssync",
        "verify -n 10 patrol-exclusive.rules", "verify -n 9 paper.rules --start claimed,rigid",
        "verify -k 3 -n 9 paper.rules --scheduler async --start 1,2,3",
        "verify -k 3 -n 9 --synthesized --start rigid",
        "verify -k 3 -n 9 --synthesized-for async --start all")


def seeded_runs():
    yield from as_json(*(f"simulate {run} {adversary}" for run in (
        "paper.rules --config 1,2,4 --scheduler async", "stale-view.rules --config 0,1,4",
        "explore-lights.rules --config 0,0,4:aab", "gather-crash.rules -n 8 --positions 0,4",
        "explore-weak.rules --config 0,0,1,4", "patrol-pair.rules --config 0,4:ab --max-steps 20",
        "paper.rules --config 1,2,4 --scheduler round-robin")
        for adversary in ("", "--seed 1", "--seed 77")))


def sweeps():
    yield from as_json("synth -k 3..4 -n 7..9 --scheduler fsync,ssync", free=["seconds", "cached"])
    yield from as_json(
        "synth -k 3..4 -n 3..6 --task explore --multiplicity weak --start tower-free",
        "synth -k 2..3 -n 7..9 --start rigid,tower-free", "synth -k 3 -n 8..9 --scheduler async",
        "synth --start 1,2,3 --start 2,2,2 --start 0,0,0,5 --jobs 1",
        "synth -k 3 -n 10..13 --part 2/3", "synth -k 7 -n 20..21 --cached-only",
        "synth -k 2..3 -n 6 --crashes 2 --multiplicity none",
        free=["seconds", "cached", "strategy_id"])
    yield from table("synth -k 3 -n 8,9 --format csv")
    yield from plain(*(f"synth -k 3 -n 8,9 --format {name}"
                       for name in ("text", "markdown", "latex", "html")))


def other_commands():
    yield from plain(*(f"export -k 3 -n 5 --format {name}"
                       for name in ("c", "pgsolver", "dot", "tiga")),
                     "export -k 3 -n 5 --format promela paper.rules",
                     "health", "synth -k 3 -n 9", "verify -k 3 -n 8 paper-literal.rules")
    yield from as_json("health", "arenas --evict -k 7 -n 77")


def refusals():
    return plain(
        "frobnicate", "synth", "synth -k 3", "synth -k 0 -n 9", "synth -k 3 -n -9",
        "synth -k three -n 9", "synth -k 3 -n 99999999999", "synth -k 3 -n 9 --frobnicate",
        "synth -k 3 -n 9 --scheduler sometimes", "synth -k 3 -n 9 --timeout soon",
        "synth -k 3 -n 9 --scheduler ssync --objective rounds", "synth -k 3 -n 9 --start 1,1,1",
        "synth -k 30 -n 1000", "move -k 3 -n 9", "move -k 3 -n 9 --view 1,2,4",
        "move -k 3 -n 9 --occupancy 0,1,1,1,0,0,0,0,0",
        "move -k 3 -n 9 --view 1,2,3 --strategy-id k3-n9-ssync-moves-s1",
        "move -k 3 -n 9 --scheduler async --view 1,2,3 "
        "--strategy-id k3-n9-async-moves-t0000000000000000",
        f"move {IMPOSSIBLE} --view 0,0,0,3", "explain -k 3 -n 9 --config 1,2",
        "simulate -k 3 -n 9 --config 1,2,3 --adversary kind", "export -k 3 -n 5 --format pdf",
        "verify -k 3 -n 8", "verify -k 3 -n 8 missing.rules",
        "verify -k 4 -n 8 paper.rules", "verify -k 3 -n 9..8 paper.rules",
        *(f"verify -k 3 -n 5 {name}" for name in BAD_FILES), "prove", "prove exported.csv",
        "prove unnamed-gap.rules", "generalize", "generalize -k 0", f"export {NO_EXPLORATION}",
        "synth -k 3 -n 9 --minimize", "synth -k 3 -n 7 --task explore --method table-free",
        "synth -k 5 -n 4 --scheduler async --start tower-free", "synth -k 3 -n 6..9 --part 4/3",
        "synth -k 3 -n 6..9 --one-algorithm", "synth -k 13 -n 20 --task explore",
        "export -k 3 -n 7 --scheduler async --format dot", "export -k 3 -n 7 --format rules")


# For a server that starts with nothing.
TOPICS = [strategies, fresh_async, moves, explanations, verdicts, files, proofs, table_free,
          other_models, seeded_runs, sweeps, other_commands, refusals]
