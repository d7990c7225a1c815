"""A verdict says which question it answers."""
import json

from algorithms import PAPER, as_jsonl, exported_rows


def left_out(report):
    return {entry["reason"]: entry["classes"] for entry in report["left_out"]}


def test_k_as_a_name_keeps_its_meaning_and_gets_a_warning(server):
    text = "robots 3\n(i, j, k) if i <= k and j <= i -> forward"
    for command in (["verify", "-n", "4..30"], ["prove"], ["simulate", "--config", "0,1,8"]):
        assert "2:8: k is the number of robots" in server.cli(
            *command, "-", input=text, code=1).stderr
    renamed = server.json("verify", "-n", "4..30", "-", input=text.replace("k", "c"))
    assert renamed["optimal"] and renamed["warnings"] == []


def test_the_gathered_class_alone_is_no_question(server):
    for text, cause in [("robots 3\nstart (a, b, c) if a + b + c = n", "start lines"),
                        ("robots 2", "no algorithm gathers from any other")]:
        result = server.cli("verify", "-n", "4..9", "--scheduler", "async", "-", input=text, code=2)
        assert "the only start is the gathered class" in result.stderr and cause in result.stderr


def test_every_class_is_a_start_or_left_out_for_a_reason(server):
    classes = server.json("synth", "-k", 3, "-n", 9)["classes"]
    for start, reasons in [("gatherable", {"lost": 1}), ("all", {}), ("tower-free", {"tower": 5}),
                           ("aperiodic", {"periodic": 1}), ("0,1,5", {"not-listed": 11}),
                           ("rigid,tower-free", {"tower": 5, "periodic": 1, "symmetric": 3})]:
        report = server.json("verify", "-n", 9, "--start", start, PAPER, code=None)
        assert left_out(report) == reasons
        assert report["starts"] + sum(reasons.values()) == classes
    text = server.cli("verify", "-n", 9, PAPER).stdout
    assert "3 robots on 9 nodes, fsync: holds" in text
    assert "1 class that no algorithm gathers from" in text


def test_a_table_is_told_how_to_check_its_own_claim(server):
    for made_for, checked_under in [("async", "async"), ("ssync", "fsync")]:
        rows = exported_rows(server, "-k", 4, "-n", 5 if made_for == "ssync" else 9,
                             "--scheduler", made_for)
        if made_for == checked_under:
            del rows[0]["made_for"]
        table = as_jsonl(rows)
        command = ["verify", "-n", 5 if made_for == "ssync" else 9, "--scheduler", checked_under,
                   "-"]
        text = server.cli(*command, input=table, code=1).stdout
        assert "all of them: the algorithm marks them as lost" in text
        assert "--start claimed" in text
        assert left_out(server.json(*command, "--start", "claimed", input=table))["not-claimed"] > 0


def test_rings_outside_the_nodes_line_are_named(server):
    text = "robots 3\nnodes n % 2 = 1\n(a, b, c) if n % 2 = 1 and a <= c and b <= a -> forward"
    command = ["verify", "-n", "11..14", "-", "--start"]
    assert "nodes line leaves out n = 12, 14" in server.cli(
        *command, "tower-free", input=text, code=1).stdout
    assert server.json(*command, "claimed,tower-free", input=text)["skipped_rings"] == 2


def test_a_ring_without_starts_is_skipped(server):
    command = ["verify", "-n", "3..12", "--start", "gatherable-tower-free", PAPER]
    assert "1 ring with none of these starts" in server.cli(*command).stdout
    report = server.json(*command)
    assert (report["empty_rings"], len(report["rings"])) == (1, 9)


def test_a_partial_strategy_is_said_to_be(start_server):
    server = start_server("--synthesis-work=50000")
    command = ["verify", "--synthesized", "-k", 4, "-n", 9, "--scheduler", "async"]
    text = server.cli(*command, code=3).stdout
    assert "Not final" in text and "that the strategy leaves undecided" in text
    assert server.json(*command, code=3)["partial_strategy"]


def test_a_table_may_be_one_json_array(server):
    rows = exported_rows(server, "-k", 4, "-n", 9)
    lines = server.json("verify", "-n", 9, "-", input=as_jsonl(rows))
    for indent in (None, 2):
        assert server.json("verify", "-n", 9, "-", input=json.dumps(rows, indent=indent)) == lines


def test_a_range_gives_one_report_on_any_number_of_threads(start_server):
    text = "robots 3\n(a, b, c) if a <= c and b <= a and n % 7 != 0 -> forward"
    one, four = (start_server(f"--threads={threads}").json(
        "verify", "-n", "4..60", "--scheduler", "async", "-", input=text, code=1)
        for threads in (1, 4))
    assert one == four and len(one["rings"]) == 57
