"""Completion in real shells, and the man pages, as they are installed."""

import os
import pty
import re
import select
import subprocess

import pytest

from harness import BUILD, CLI, DAEMON, environment, run


def install(folder, prefix):
    for part in ("client/cli", "server/daemon"):
        run("cmake", "--install", BUILD / part, "--prefix", prefix, env={"DESTDIR": folder})
    return folder / prefix.lstrip("/") / "share"


@pytest.fixture(scope="module")
def share(tmp_path_factory):
    return install(tmp_path_factory.mktemp("installed"), "/usr")


@pytest.fixture(scope="module", params=["bash", "zsh"])
def complete(request, share, tmp_path_factory):
    """Types a line and a tab into the shell, and gives the line that results."""
    home = tmp_path_factory.mktemp("home")
    (home / "mine.rules").touch()
    (home / "mirror").mkdir()
    command, setup = {
        "bash": (["bash", "--norc", "-i"],
                 f"for f in {share}/bash-completion/completions/*; do . $f; done"),
        "zsh": (["zsh", "-f", "-i"],
                f"fpath+=({share}/zsh/vendor-completions); autoload compinit; compinit -u -D; "
                "bindkey -e")}[request.param]
    screen, terminal = pty.openpty()
    shell = subprocess.Popen(["setsid", "--ctty", *command], cwd=home, stdin=terminal,
                             stdout=terminal, stderr=terminal,
                             env=environment(HOME=home, TERM="xterm"))
    os.close(terminal)

    def answer(keys):
        os.write(screen, keys.encode())
        shown = b""
        while not (found := re.search(rb"<<([^%]*?)>>", shown)):
            assert select.select([screen], [], [], 60)[0], shown
            shown += os.read(screen, 4096)
        return found[1].decode()

    answer(setup + "; show() { printf '<<%s>>' \"$*\"; }; show\n")
    yield lambda line: answer(f"{line}\t\x01show \n")
    shell.kill()
    shell.wait()
    os.close(screen)


@pytest.mark.parametrize("typed, added", [
    ("ringsynth ver", "ify"),
    ("ringsynth help gen", "eralize"),
    ("ringsynth --server host:1 -k 3 sim", "ulate"),
    ("ringsynth --scheduler ss", "ync"),
    ("ringsynth synth --obj", "ective"),
    ("ringsynth synth --vie", ""),
    ("ringsynth -k 3 move --vie", "w"),
    ("ringsynth synth --scheduler as", "ync"),
    ("ringsynth synth --scheduler=as", "ync"),
    ("ringsynth verify --start all --start tow", "er-free"),
    ("ringsynth export --format pro", "mela"),
    ("ringsynth verify -k 3 min", "e.rules"),
    ("ringsynth synth min", ""),
    ("ringsynth synth -n min", ""),
    ("ringsynth synth -o min", "e.rules"),
    ("ringsynth prove --export mi", "rror"),
    ("ringsynthd --memory-b", "udget"),
    ("ringsynthd --log-level w", "arning"),
    ("ringsynthd --tokens min", "e.rules"),
])
def test_a_tab_completes(complete, typed, added):
    assert complete(typed).rstrip("=/") == typed + added


def test_zsh_looks_where_completion_is_installed(tmp_path):
    folders = run("zsh", "-f", "-c", "print -l $fpath").stdout.split()
    for prefix in ("/usr", "/usr/local"):
        script, = install(tmp_path, prefix).glob("zsh/*/_ringsynth")
        assert f"/{script.parent.relative_to(tmp_path)}" in folders


@pytest.mark.parametrize("program", [CLI, DAEMON], ids=lambda path: path.name)
def test_the_man_page_has_all_of_the_help(share, program):
    page = run("man", "--warnings=w", "-M", share / "man", program.name,
               env={"MANWIDTH": 200, "LC_ALL": "C.UTF-8"})
    assert page.stderr == ""
    overview = run(program, "--help").stdout
    commands = re.findall(r"^  (\w+) +[A-Z]", overview, re.M)
    helps = overview + "".join(run(program, "help", name).stdout for name in commands)
    lines = re.findall(r"^  ((?:-\w, )?--[\w-]+|ringsynth.*)", helps, re.M)
    assert len(lines) > 30
    for line in lines:
        assert line in page.stdout
    assert "RINGSYNTH_TOKEN" in page.stdout
