"""How a Lab finds its server, how a private one ends, and the Lab in Jupyter."""

import gc
import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

from guards import certify
from harness import BUILD, DAEMON, ROOT, environment, eventually, run
from ringsynth import Lab, Problem, RingSynthError
from ringsynth import environment as variables

NOTEBOOK = ROOT / "client/examples/notebook/tour.ipynb"
SLOW = Problem(12, 39, "ssync")


@pytest.fixture(autouse=True)
def own_settings(monkeypatch, tmp_path):
    for name in set(os.environ) - set(environment()):
        monkeypatch.delenv(name)
    for name in ("RINGSYNTH_CACHE_DIR", "XDG_RUNTIME_DIR", "IPYTHONDIR", "JUPYTER_DATA_DIR"):
        (tmp_path / name).mkdir()
        monkeypatch.setenv(name, str(tmp_path / name))
    monkeypatch.setenv("PATH", f"{BUILD}/bin:{os.environ['PATH']}")
    monkeypatch.setenv("PYTHONPATH", str(BUILD / "python"))


def daemons():
    """Those that run with this test's cache."""
    found = []
    for process in Path("/proc").glob("[0-9]*"):
        try:
            if os.fsencode(os.environ["RINGSYNTH_CACHE_DIR"]) in (process / "cmdline").read_bytes():
                found.append(int(process.name))
        except OSError:
            pass
    return found


def test_a_private_server_has_the_clis_cache_and_limits(monkeypatch, tmp_path, caplog):
    for name, value in dict(MAX_CLASSES="100", TOKENS="/none", TOKEN="t", LISTN="x").items():
        monkeypatch.setenv("RINGSYNTH_" + name, value)
    with Lab() as lab:
        assert lab.health() and len(daemons()) == 1
        assert not list((tmp_path / "XDG_RUNTIME_DIR").iterdir())
        lab.synthesize(Problem(3, 9))
        with pytest.raises(RingSynthError, match="RESOURCE_EXHAUSTED"):
            lab.synthesize(Problem(6, 30))
    assert not daemons() and "closed" in repr(lab)
    assert len(caplog.messages) == 1 and "RINGSYNTH_LISTN is ignored" in caplog.text
    with Lab(daemon=DAEMON) as lab:
        assert lab.synthesize(Problem(3, 9)).cached


def test_it_outlives_its_thread_and_lasts_while_a_result_needs_it():
    runs = []
    thread = threading.Thread(
        target=lambda: runs.append(Lab().simulate(Problem(3, 10), (1, 2, 4)).run))
    thread.start()
    thread.join()
    gc.collect()
    assert runs.pop().draw().text.startswith("<svg")
    gc.collect()
    assert not daemons()


@pytest.mark.parametrize("how", [signal.SIGKILL, None])
def test_it_ends_with_python_but_not_with_a_fork(how):
    script = ("import os, sys, ringsynth; lab = ringsynth.Lab()\n"
              "if os.fork() == 0: lab._server.stop(); os._exit(0)\n"
              "os.wait(); print(lab.health(), flush=True); sys.stdin.read()")
    with subprocess.Popen([sys.executable, "-c", script], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, text=True) as python:
        assert python.stdout.readline() == "True\n" and daemons()
        if how:
            python.send_signal(how)
    assert python.returncode == (-how if how else 0)
    eventually(lambda: not daemons())


def test_a_server_that_cannot_start_says_why(monkeypatch, tmp_path):
    monkeypatch.setenv("RINGSYNTH_MEMORY_BUDGET", "lots")
    with pytest.raises(RingSynthError, match="INVALID_ARGUMENT.*did not start.*lots"):
        Lab()
    (tmp_path / "broken").write_bytes(b"\0")
    (tmp_path / "broken").chmod(0o755)
    with pytest.raises(RingSynthError, match="UNAVAILABLE.*cannot run .*broken"):
        Lab(daemon=tmp_path / "broken")
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(RingSynthError, match="ringsynthd is not on the PATH"):
        Lab()
    assert not list((tmp_path / "XDG_RUNTIME_DIR").iterdir())


def test_a_named_server_comes_from_the_variables(start_server, monkeypatch, tmp_path):
    (tmp_path / "tokens").write_text("solve secret-of-solve\n")
    (tmp_path / "token").write_bytes("\ufeffsecret-of-solve\r\n".encode())
    server = start_server("--tokens", tmp_path / "tokens")
    monkeypatch.setenv("RINGSYNTH_SERVER", f"http://{server.address}/")
    monkeypatch.setenv("RINGSYNTH_TOKEN", "wrong")
    with Lab() as lab, pytest.raises(RingSynthError, match="UNAUTHENTICATED"):
        lab.arenas()
    monkeypatch.setenv("RINGSYNTH_TOKEN_FILE", str(tmp_path / "token"))
    monkeypatch.setenv("RINGSYNTH_TIMEOUT", "200ms")
    with Lab() as lab:
        with pytest.raises(RingSynthError, match="DEADLINE_EXCEEDED"):
            lab.synthesize(SLOW)
        assert lab.synthesize(Problem(3, 9), timeout=60).classes == 12 and not daemons()
        assert lab.sweep([SLOW]).cells[0].reason == "out of time after 200ms"
        server.stop()
        assert not lab.health()


def test_tls_comes_from_the_variables(start_server, monkeypatch, tmp_path):
    (crt, key), own = certify(tmp_path, "server"), certify(tmp_path, "client")
    server = start_server("--tls-cert", crt, "--tls-key", key, "--tls-client-ca", own[0])
    with Lab(f"https://{server.address}") as lab:
        assert not lab.health()
    for name, path in zip(("CA", "CERT", "KEY"), (crt, *own)):
        monkeypatch.setenv("RINGSYNTH_" + name, str(path))
    for address in (server.address, f"https://{server.address}"):
        with Lab(address) as lab:
            assert lab.health()


@pytest.mark.parametrize("text, seconds",
                         [("", None), ("1.5", 1.5), ("1h30m", 5400), ("5ms", .005)])
def test_durations(monkeypatch, text, seconds):
    monkeypatch.setenv("RINGSYNTH_TIMEOUT", text)
    assert variables.timeout() == seconds


@pytest.mark.parametrize("name, value, words", [
    ("TIMEOUT", "soon", "not a duration"), ("CA", os.devnull, "empty"),
    ("CERT", __file__, "both"), ("TOKEN_FILE", "/none", "cannot read"), ("CA", __file__, "https")])
def test_a_bad_variable_is_named(server, monkeypatch, name, value, words):
    monkeypatch.setenv("RINGSYNTH_" + name, value)
    with pytest.raises(ValueError, match=words):
        Lab(f"http://{server.address}")


@contextmanager
def interrupted_once(condition):
    def interrupt():
        eventually(condition)
        time.sleep(0.1)  # A call with no stream is safe to interrupt only once gRPC waits.
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    thread = threading.Thread(target=interrupt)
    thread.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            yield
    finally:
        thread.join()
        signal.signal(signal.SIGINT, previous)


@pytest.mark.parametrize("call, solves", [
    (lambda lab: lab.synthesize(SLOW), 1), (lambda lab: lab.export(SLOW), 1),
    (lambda lab: lab.table(SLOW), 1),
    (lambda lab: lab.play(Problem(6, 29, "async", method="search")), 1),
    (lambda lab: lab.sweep((Problem(12, n, "ssync") for n in range(37, 41)), jobs=2), 2)],
    ids=["synthesize", "export", "table", "play", "sweep"])
def test_an_interrupt_cancels_the_work(call, solves):
    with Lab() as lab:
        with interrupted_once(lambda: len(lab.arenas().arenas) == solves):
            call(lab)
        # A solve that went on would end up in the list.
        eventually(lambda: not lab.arenas().arenas)


def test_an_interrupt_while_the_call_is_being_made_cancels_it_too(monkeypatch):
    with Lab() as lab:
        begin = lab._stub.Synthesize

        def begin_and_be_interrupted(request, **options):
            stream = begin(request, **options)
            eventually(lambda: lab.arenas().arenas)
            signal.raise_signal(signal.SIGINT)
            return stream

        monkeypatch.setattr(lab._stub, "Synthesize", begin_and_be_interrupted)
        previous = signal.signal(signal.SIGINT, signal.default_int_handler)
        try:
            # The traceback keeps the stream alive, as a notebook's does.
            with pytest.raises(KeyboardInterrupt) as interrupt:
                lab.synthesize(SLOW)
            assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
        finally:
            signal.signal(signal.SIGINT, previous)
        eventually(lambda: interrupt and not lab.arenas().arenas)


def test_the_notebook_runs_and_its_cells_can_be_interrupted(tmp_path):
    notebook = nbformat.read(NOTEBOOK, 4)
    nbformat.validate(notebook)
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in notebook.cells)
    # Jupyter sends its interrupt to the kernel's whole process group, as this does.
    notebook.cells += [nbformat.v4.new_code_cell(
        "import os, signal; assert os.getpgrp() == os.getpid()\n"
        "lab.synthesize(Problem(12, 39, 'ssync'), progress=lambda _: os.killpg(0, signal.SIGINT))",
        metadata={"tags": ["raises-exception"]}), nbformat.v4.new_code_cell(
        "import time\n"
        "while any(each.problem.robots == 12 for each in lab.arenas().arenas): time.sleep(.01)")]
    NotebookClient(notebook, timeout=120, resources={"metadata": {"path": tmp_path}}).execute()

    *outputs, interrupt = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert interrupt.ename == "KeyboardInterrupt"
    assert not [output for output in outputs if output.get("name") == "stderr"]
    shown = [output.data for output in outputs if "data" in output]
    assert sum("image/svg+xml" in data for data in shown) == 3
    pages = "".join(data.get("text/html", "") for data in shown)
    for part in (">fails<", ">holds<", "<img", "<caption>task explore", 'class="dataframe"',
                 "A run from the worst start", 'alt="The graph of classes"'):
        assert part in pages
    assert "tikzpicture" in (tmp_path / "counterexample.tex").read_text()
    assert "tabular" in (tmp_path / "grid.tex").read_text()
    eventually(lambda: not daemons())


def test_a_client_that_a_fork_inherits_raises_and_spares_its_parent(server):
    script = """
import os, sys
from ringsynth import Lab, Problem, RingSynthError
with Lab(sys.argv[1]) as lab:
    assert lab.health()
    if os.fork() == 0:
        try:
            lab.synthesize(Problem(3, 9))
        except RingSynthError as error:
            print(error, flush=True)
        os._exit(0)
    os.wait()
    assert lab.synthesize(Problem(3, 9))
"""
    assert "forked process" in run(sys.executable, "-c", script, server.address,
                                   env={"PYTHONPATH": BUILD / "python"}).stdout
