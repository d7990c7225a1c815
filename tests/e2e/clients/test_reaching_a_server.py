"""Addresses, disagreements about TLS, and a private server in odd surroundings."""

import os
import signal
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest

from guards import certify
from harness import CLI, ROOT, run
from ringsynth.v1 import ringsynth_pb2_grpc
from ringsynth.v1.strategy_pb2 import NextMoveResponse, SynthesizeResponse


def health(address, *words, **options):
    return run(CLI, "health", "--server", address, *words, **options)


def test_a_url_names_a_server(server, start_server, tmp_path):
    crt, key = certify(tmp_path, "tls")
    secure = start_server("--tls-cert", crt, "--tls-key", key)
    assert health(f"https://{secure.address}/", "--ca", crt).stdout == "serving\n"
    assert health(f"http://{server.address}").stdout == "serving\n"
    assert "does not use TLS" in health(f"https://{server.address}", code=3).stderr
    assert "write https://" in health(f"http://{server.address}", "--tls", code=2).stderr
    assert "nothing else" in health(f"https://{secure.address}/v1", code=2).stderr


def test_a_disagreement_about_tls_is_named(server, start_server, tmp_path):
    crt, key = certify(tmp_path, "tls")
    secure = start_server("--tls-cert", crt, "--tls-key", key)
    mutual = start_server("--tls-cert", crt, "--tls-key", key, "--tls-client-ca", crt)
    for address, words, cause in (
            (secure.address, [], "the server expects TLS"),
            (server.address, ["--tls"], "the server does not use TLS"),
            (secure.address, ["--tls"], "no trusted authority"),
            (secure.address.replace("127.0.0.1", "localhost"), ["--ca", crt], "another name"),
            (mutual.address, [], "--cert"),
            (mutual.address, ["--ca", crt], "--cert")):
        assert cause in health(address, *words, code=3).stderr
    assert "TLS" not in health(f"unix:{tmp_path}/nobody", code=3).stderr


def test_the_path_of_a_socket_is_taken_as_it_stands(start_server, tmp_path):
    start_server(f"--listen=unix:{tmp_path}/api")
    (tmp_path / "%41?#").symlink_to("api")
    assert health(f"unix:{tmp_path}/%41?#").stdout == "serving\n"


@pytest.mark.parametrize("name", ["%41", "a?b#c d", "é" * 100], ids=["percent", "uri", "long"])
def test_the_private_server_takes_any_temporary_folder(tmp_path, name):
    folder = tmp_path / name
    folder.mkdir()
    os.utime(folder, (0, 0))
    result = run(CLI, "synth", "-k3", "-n5", env={
        "TMPDIR": folder, "XDG_RUNTIME_DIR": "", "RINGSYNTH_CACHE_DIR": tmp_path / "cache"})
    assert result.stderr == ""
    assert folder.stat().st_mtime > 0 and not list(folder.iterdir())


def test_the_private_server_does_not_mind_inherited_signals(tmp_path):
    def deafen():
        for each in (signal.SIGCHLD, signal.SIGTERM):
            signal.signal(each, signal.SIG_IGN)
        signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())

    env = {"RINGSYNTH_CACHE_DIR": tmp_path}
    assert "holds" in run(CLI, "prove", ROOT / "client/examples/rules/paper.rules", env=env,
                          preexec_fn=deafen).stdout
    run(CLI, "arenas", env=env | {"RINGSYNTH_MAX_JOBS": "0"}, preexec_fn=deafen, code=2)


def test_closed_standard_streams_stay_closed(tmp_path):
    def synth(redirections, code):
        return run("sh", "-c", f'"$0" synth -k3 -n5 {redirections}', CLI, cwd=tmp_path, code=code,
                   env={"RINGSYNTH_CACHE_DIR": tmp_path, "RINGSYNTH_LOG_LEVEL": "info"})

    assert "cannot write standard output" in synth(">&-", 3).stderr
    synth("-o a.txt <&- >&- 2>&-", 0)
    assert (tmp_path / "a.txt").read_text().startswith("3 robots")


@pytest.mark.parametrize("command", ["move -k3 --view 1,2,4", "synth -k3 -n9",
                                     "synth -k3 -n8,9", "export -k3 -n9"])
def test_a_server_of_an_earlier_release_is_named_as_such(command):
    class Earlier(ringsynth_pb2_grpc.RingSynthServicer):
        def NextMove(self, request, context):
            return NextMoveResponse(move="MOVE_STAY", strategy_id="k3-n10-fsync-moves-s1")

        def Synthesize(self, request, context):
            yield SynthesizeResponse(summary={"strategy_id": "k3-n9-fsync-moves-s1"})

    mock = grpc.server(ThreadPoolExecutor(2))
    ringsynth_pb2_grpc.add_RingSynthServicer_to_server(Earlier(), mock)
    address = f"127.0.0.1:{mock.add_insecure_port('127.0.0.1:0')}"
    mock.start()
    try:
        assert "upgrade it" in run(CLI, "--server", address, *command.split(), code=3).stderr
    finally:
        mock.stop(0)
