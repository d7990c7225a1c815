"""What the command line does to the files that it is told to write."""

import json
import os
import resource
import shutil
import signal
import subprocess

import pytest

from harness import CLI, ROOT, environment, eventually, run

TABLE = ["export", "-k3", "-n5"]
RUN = ["simulate", "--config=1,2,4"]
SLOW = ["export", "-k12", "-n39", "--scheduler=ssync"]
WRITERS = pytest.mark.parametrize("writer", [[*TABLE, "-o"], [*RUN, "--picture"]],
                                  ids=["output", "picture"])


def start_slow_export(server, path, **options):
    client = subprocess.Popen([CLI, *SLOW, "--server", server.address, "-o", path],
                              env=environment(), **options)
    eventually(lambda: list(path.parent.glob("*.part")))
    return client


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_leaves_the_old_file_and_no_draft(server, tmp_path, how):
    path = tmp_path / "big.jsonl"
    path.write_text("precious")
    client = start_slow_export(server, path, preexec_fn=lambda: signal.signal(how, signal.SIG_DFL))
    client.send_signal(how)
    assert client.wait(60) == -how
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "precious")


def test_an_ignored_hangup_stays_ignored(server, tmp_path):
    client = start_slow_export(server, tmp_path / "big.jsonl",
                               preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN))
    client.send_signal(signal.SIGHUP)
    client.send_signal(signal.SIGTERM)
    assert client.wait(60) == -signal.SIGTERM


@WRITERS
def test_a_limit_on_file_size_is_an_error_and_leaves_nothing(server, tmp_path, writer):
    assert "File too large" in server.cli(
        *writer, tmp_path / "a.txt", code=3,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10))).stderr
    assert not list(tmp_path.iterdir())


@pytest.fixture
def whole(server, tmp_path_factory, writer):
    path = tmp_path_factory.mktemp("whole") / ("long" * 62 + ".txt")
    server.cli(*writer, path)
    assert len(path.read_text()) > 100
    return path.read_text()


@WRITERS
def test_links_stay_and_their_target_is_written(server, tmp_path, writer, whole):
    link, target = tmp_path / "link.txt", tmp_path / "sub/target"
    target.parent.mkdir()
    link.symlink_to("sub/hop")
    (tmp_path / "sub/hop").symlink_to("target")
    server.cli(*writer, link)
    assert link.is_symlink() and target.read_text() == whole
    target.write_text("old")
    target.chmod(0o640)
    server.cli(*writer, link)
    assert link.is_symlink() and target.read_text() == whole
    assert target.stat().st_mode & 0o777 == 0o640


@WRITERS
def test_a_link_to_an_open_file_adds_to_it(server, tmp_path, writer, whole):
    link, log = tmp_path / "link.txt", tmp_path / "log"
    for target, fd in (("/dev/stderr", 2), ("/dev/fd/5", 5)):
        link.symlink_to(target)
        run("sh", "-c", f'{{ echo before >&{fd}; "$@"; echo after >&{fd}; }} {fd}>log', "sh",
            CLI, "--server", server.address, *writer, link, cwd=tmp_path)
        assert log.read_text() == f"before\n{whole}after\n"
        link.unlink()


@WRITERS
def test_a_pipe_gets_the_whole_result(server, tmp_path, writer, whole):
    pipe = tmp_path / "pipe.txt"
    os.mkfifo(pipe)
    with subprocess.Popen(["timeout", "60", "cat", pipe], stdout=subprocess.PIPE,
                          text=True) as reader:
        server.cli(*writer, pipe, timeout=60)
        assert reader.stdout.read() == whole
    assert pipe.is_fifo()


@WRITERS
def test_what_cannot_be_written_is_refused_and_kept(server, tmp_path, writer):
    (tmp_path / "kept.txt").write_text("precious")
    (tmp_path / "kept.txt").chmod(0o444)
    (tmp_path / "loop.txt").symlink_to("loop.txt")
    (tmp_path / "folder.txt").mkdir()
    for name, cause in (("kept.txt", "Permission denied"), ("loop.txt", "symbolic links"),
                        ("folder.txt", "Is a directory"), ("none/a.txt", "No such file")):
        assert cause in server.cli(*writer, tmp_path / name, code=2).stderr
    assert (tmp_path / "kept.txt").read_text() == "precious"
    assert len(list(tmp_path.iterdir())) == 3


def test_a_result_does_not_replace_its_input(server, tmp_path):
    original = ROOT / "client/examples/rules/paper.rules"
    shutil.copy(original, tmp_path / "a.rules")
    assert "which this command reads" in server.cli(
        "verify", "-k3", "-n9", "a.rules", "-o", "./a.rules", cwd=tmp_path, code=2).stderr
    assert (tmp_path / "a.rules").read_text() == original.read_text()


@pytest.mark.parametrize("extension, name", [
    ("csv", "csv"), ("CSV", "csv"), ("h", "c"), ("pml", "promela"), ("pg", "pgsolver"),
    ("dot", "dot"), ("xta", "tiga"), ("json", "jsonl"), ("other", "jsonl")])
def test_the_extension_picks_the_format_of_an_export(server, tmp_path, extension, name):
    path = tmp_path / f"t.{extension}"
    assert server.cli(*TABLE, "-o", path).stderr == ""
    assert path.read_text() == server.cli(*TABLE, "--format", name).stdout
    server.cli(*TABLE, "-o", path, "--format=jsonl")
    assert path.read_text() == server.cli(*TABLE, "--json").stdout


@pytest.mark.parametrize("command", [RUN, ["explain", "--config=1,2,4"]], ids=lambda c: c[0])
def test_the_extension_picks_a_picture_or_json(server, tmp_path, command):
    text = server.cli(*command, "--picture", tmp_path / "wanted.svg").stdout
    assert server.cli(*command, "-o", tmp_path / "a.svg").stdout == text
    assert (tmp_path / "a.svg").read_text() == (tmp_path / "wanted.svg").read_text()
    server.cli(*command, "-o", tmp_path / "a.txt")
    assert (tmp_path / "a.txt").read_text() == text
    for words in (["a.json"], ["b.svg", "--json"]):
        server.cli(*command, "-o", *words, cwd=tmp_path)
        assert json.loads((tmp_path / words[0]).read_text()) == server.json(*command)


def test_an_extension_that_the_command_cannot_write_gets_a_warning(server, tmp_path):
    assert "health has no .csv format" in server.cli("health", "-o", tmp_path / "a.csv").stderr
    assert (tmp_path / "a.csv").read_text() == "serving\n"
