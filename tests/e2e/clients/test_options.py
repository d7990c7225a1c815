"""How both programs read their options and variables."""

import re

import pytest

from harness import CLI, DAEMON, run


@pytest.mark.parametrize("words", [
    "move -k3 -n10 --view -1,2,6",
    "move -k=3 -n=10 --view=-1,2,6",
    "move --robots 3 --nodes=10 --view [-1,2,6] --",
    "move -k 3 -k 3 -n 10 --view (−1,2,6) --scheduler FSYNC",
    "move --strategy-id= -k3 -n10 --view -1,2,6",
    "MOVE -o - -k3 -n10 --view -1,2,6",
    "-k 3 --view -1,2,6 --scheduler fsync move -n 10",
    "--timeout 1m -k3 -n10 --view=-1,2,6 -- move",
])
def test_spellings_of_one_question(server, words):
    plain = server.cli("move", "-k", "3", "-n", "10", "--view", "-1,2,6").stdout
    assert "gather within" in plain
    assert server.cli(*words.split()).stdout == plain


@pytest.mark.parametrize("name", ["move", "--json", "--x=", "-k=3", "=3", "--", "++", "[a,b]"])
def test_a_value_is_taken_as_it_stands(server, tmp_path, name):
    for words in (["-o", name], [f"--output={name}"], [f"-o={name}"]):
        server.cli(*words, "health", cwd=tmp_path)
        assert (tmp_path / name).read_text() == "serving\n"
        (tmp_path / name).unlink()


def test_two_dashes_end_the_options(server):
    assert "cannot open --x=y:" in server.cli("prove", "--", "--x=y", code=2).stderr


@pytest.mark.parametrize("program, words, expected", [
    (CLI, "verfy", "did you mean verify?"),
    (CLI, "help verfy", "did you mean verify?"),
    (CLI, "synth --schedular ssync", "did you mean --scheduler?"),
    (CLI, "--schedular ssync synth", "did you mean --scheduler?"),
    (CLI, "synth --sched=ssync", "did you mean --scheduler?"),
    (CLI, "synth -scheduler ssync", "did you mean --scheduler?"),
    (CLI, "synth -k3 -n9 --scheduler asinc", "did you mean async?"),
    (CLI, "synth -k3 -n9 --start towerfree", "did you mean tower-free?"),
    (CLI, "export -k3 -n9 --format json", "did you mean jsonl?"),
    (CLI, "synth --json=true", "--json takes no value"),
    (CLI, "synth --json=", "--json takes no value"),
    (CLI, "synth -k3 -n", "-n needs a value"),
    (CLI, "-k3 health", '"-k3" is not an option\nFor the options, see ringsynth health --help'),
    (CLI, "--json", "give a command"),
    (CLI, "--generate fish", "man, bash or zsh"),
    (DAEMON, "--memory-bugdet 1GiB", "did you mean --memory-budget?"),
    (DAEMON, "--memory=1GiB", "is not an option"),
    (DAEMON, "--log-level=warn", "did you mean warning?"),
    (DAEMON, "--max-solves 0", '--max-solves: "0" is not a whole number from 1 to 256'),
    (DAEMON, "--allow-insecure=maybe", "not true or false"),
    (DAEMON, "--allow-insecure false", '"false" is not an option'),
    (DAEMON, "--listen", "--listen needs a value"),
])
def test_a_slip_is_named(program, words, expected):
    assert expected in run(program, *words.split(), code=2).stderr


def test_spellings_of_the_servers_settings(start_server):
    server = start_server(
        "--memory-budget=1GiB", "--memory_budget", "64MiB", "--max-message_size=1MiB", "--tokens=",
        "--preload", "k3-n5", "--preload=k3-n6", "--allow-insecure=no", "--log-level", "INFO",
        env={"RINGSYNTH_TOKENS": "overridden", "RINGSYNTH_PRELOAD": "k3-n7",
             "RINGSYNTH_MAX_JOBS": ""})
    assert set(server.arenas()) == {(3, 5), (3, 6)}
    assert server.json("arenas")["memory_budget_bytes"] == 64 << 20
    assert set(start_server(env={"RINGSYNTH_PRELOAD": "k3-n7"}).arenas()) == {(3, 7)}
    assert "--allow-insecure" in run(DAEMON, code=2, env={"RINGSYNTH_ALLOW_INSECURE": "x"}).stderr


def test_the_servers_help_gives_range_and_default():
    assert "--max-solves NUMBER Solves at once. From 1 to 256. Default: 4." in " ".join(
        run(DAEMON, "--help").stdout.split())


def ignored(text):
    return dict(re.findall(r"RINGSYNTH_(\w+) is ignored: .*?(?:mean RINGSYNTH_(\w+)\?)?$", text,
                           re.M))


def test_the_server_warns_of_variables_that_it_ignores(start_server):
    log = start_server(env={
        "RINGSYNTH_TOKEN_FILE": "secret", "RINGSYNTH_MEMORY_BUGDET": "1GiB", "RINGSYNTH_ZEAL": 1,
        "RINGSYNTH_MAX_JOBS": 1, "RINGSYNTH_SERVICE_HOST": "127.0.0.1",
        "RINGSYNTH_PORT": "tcp://127.0.0.1:1", "RINGSYNTH_PORT_1_TCP_PORT": 1}).log()
    assert ignored(log) == {"TOKEN_FILE": "TOKENS", "MEMORY_BUGDET": "MEMORY_BUDGET", "ZEAL": ""}
    assert "secret" not in log


def test_the_client_warns_of_variables_that_it_ignores(server, tmp_path):
    (tmp_path / "token").write_text("secret")
    env = {"RINGSYNTH_TIMEOUT": "5m", "RINGSYNTH_TOKEN_FILE": tmp_path / "token",
           "RINGSYNTH_CACHE_DIR": tmp_path, "RINGSYNTH_SERVR": "a", "RINGSYNTH_MAX_JOBS": 1}
    assert ignored(run(CLI, "arenas", env=env).stderr) == {"SERVR": "SERVER"}
    assert ignored(run(CLI, "health", env=env, code=2).stderr)["SERVR"] == "SERVER"
    assert ignored(server.cli("arenas", env=env | {"RINGSYNTH_TOKENS": "a"}).stderr) == {
        "SERVR": "SERVER", "MAX_JOBS": "", "TOKENS": "TOKEN_FILE"}
    assert server.cli("health", env=env).stderr == ""


@pytest.mark.parametrize("words, ring", [
    ("explain --config -1,4,4", "-k3 -n10"),
    ("explain -n10 --positions 0,2,5", "-k3"),
    ("simulate --config 0,1,1,3", "-k4 -n9"),
    ("simulate -k4 --config 0,1,1,3", "-n9"),
    ("move --occupancy 2,0,1,0,0", "-k3 -n5"),
    ("move -k4 --view 1,2,4", "-n10"),
    ("move --view -1,2,6", "-k3 -n10"),
    ("export --scheduler async --start 1,2,4", "-k3 -n10"),
    ("verify --synthesized --start 1,2,4", "-k3 -n10"),
])
def test_a_tuple_implies_its_ring(server, words, ring):
    assert server.cli(*words.split()).stdout == server.cli(*words.split(), *ring.split()).stdout


@pytest.mark.parametrize("words, expected", [
    ("move --view 1,2,4", "how many share the asker's node"),
    ("explain --positions 0,2,5", "-n 10"),
    ("explain --config -1,-1", "--config: (-1, -1) implies no ring"),
    ("explain --config 1000000000,1000000000", "implies no ring"),
    ("explain -n9 --config 1,2,4", "must sum to 6"),
])
def test_a_ring_is_never_guessed(server, words, expected):
    assert expected in server.cli(*words.split(), code=2).stderr
