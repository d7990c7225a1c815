"""The HTTP port has the tokens, TLS, log and metrics of the gRPC port."""

import json
import re
import signal
import ssl

import pytest

from guards import METHODS, ROLES, TOKENS, bearer, certify, replace
from harness import DAEMON, Server, eventually, run
from over_http import LISTEN, MOVE, SERVICE, Port, grpc_ending


@pytest.fixture(scope="module")
def guarded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("guarded")
    (folder / "tokens").write_text(TOKENS)
    server = Server(folder / "log", *LISTEN, "--tokens", folder / "tokens", "--log-level=debug")
    yield server, Port.of(server).url
    server.stop()
    assert "secret" not in server.log()


@pytest.mark.parametrize("method", list(METHODS))
def test_every_rpc_checks_the_token_and_the_role(guarded, method):
    server, url = guarded
    for token in (None, "secret-of-nobody", "secret-of-admin\xff"):
        assert Port(url, token).stream(method, {})[1]["code"] == "unauthenticated"
        response = Port(url, token).post(method, "not even JSON")
        assert (response.status, response.headers["WWW-Authenticate"]) == (401, "Bearer")
    for role in ROLES:
        expected = grpc_ending(server, method, bearer(role))
        port = Port(url, f"secret-of-{role}")
        assert (port.stream(method, {})[1] or {"code": "ok"}) == expected
        assert (port.post(method, "{}").status == 403) == (expected["code"] == "permission_denied")


def test_files_need_no_token(guarded):
    for path in ("/", "/examples/index.json", "/examples/paper.rules"):
        assert Port(guarded[1]).request("GET", path).status == 200


def test_sighup_reloads_the_tokens_for_open_connections_too(start_server, tmp_path):
    (tmp_path / "tokens").write_text("query old")
    server = start_server(*LISTEN, "--tokens", tmp_path / "tokens")
    connection = Port.of(server).connect()

    def status(token):
        connection.request("POST", SERVICE + "ListArenas", headers={
            "Content-Type": "application/json", "Authorization": f"bearer {token}"})
        response = connection.getresponse()
        response.read()
        return response.status

    assert (status("old"), status("new")) == (200, 401)
    (tmp_path / "tokens").write_text("query new")
    server.process.send_signal(signal.SIGHUP)
    eventually(lambda: status("new") == 200)
    assert status("old") == 401


def test_each_call_is_logged_and_counted_once_with_its_real_peer(start_server, tmp_path):
    (tmp_path / "tokens").write_text("query word name=lab")
    server = start_server(*LISTEN, "--tokens", tmp_path / "tokens", "--log-format=json",
                          "--log-level=debug")
    connection = Port.of(server).connect()
    for token, message in (("word", MOVE), ("word", {"no": 1}), ("other", MOVE)):
        connection.request("POST", SERVICE + "NextMove", json.dumps(message), {
            "Content-Type": "application/json", "Authorization": f"Bearer {token}",
            "Ringsynth-Peer": "claimed", "X-Forwarded-For": "claimed"})
        connection.getresponse().read()
    peer = f"ipv4:127.0.0.1:{connection.sock.getsockname()[1]}"
    calls = [line for line in map(json.loads, server.log().splitlines()) if "method" in line]
    assert [(call["peer"], call["code"], call.get("token_name"), call.get("problem"))
            for call in calls] == [(peer, "OK", "lab", "k3-n10-fsync-moves"),
                                   (peer, "INVALID_ARGUMENT", "lab", None),
                                   (peer, "UNAUTHENTICATED", None, None)]
    for code in ("OK", "INVALID_ARGUMENT", "UNAUTHENTICATED"):
        assert server.metric(f'ringsynth_calls_total{{code="{code}",method="NextMove"}}') == 1
    server.channel.unary_unary(SERVICE + "ListArenas")(
        b"", metadata=[("authorization", "Bearer word"), ("ringsynth-peer", "claimed")])
    assert "ListArenas from ipv4:" in server.log() and "claimed" not in server.log()


def test_ipv6(start_server):
    server = start_server("--http-listen=[::1]:0")
    assert Port.of(server).unary("NextMove", {})[0] == 400
    assert re.search(r"NextMove from ipv6:\[::1\]:\d+", server.log())


def admitted(url, trusted, own=None, newest=ssl.TLSVersion.MAXIMUM_SUPPORTED):
    context = ssl.create_default_context(cafile=trusted)
    context.maximum_version = newest
    context.set_ciphers("DEFAULT:@SECLEVEL=0")  # Or it would refuse its own weak key.
    if own:
        context.load_cert_chain(*own)
    try:
        return Port(url, tls=context).stream("NextMove", MOVE)[0][0]["cost"] == "5"
    except OSError:
        return False


def test_tls_and_its_reload(start_server, tmp_path):
    old, new = certify(tmp_path, "old"), certify(tmp_path, "new")
    crt, key = tmp_path / "crt", tmp_path / "key"
    for live, first in zip((crt, key), old):
        replace(live, first.read_text())
    server = start_server(*LISTEN, "--tls-cert", crt, "--tls-key", key)
    url = Port.of(server).url
    assert url.startswith("https://") and admitted(url, old[0]) and not admitted(url, new[0])
    with pytest.raises(OSError):
        Port(url).request("GET", "/")
    earlier = Port(url, tls=ssl.create_default_context(cafile=old[0])).connect()
    earlier.connect()

    replace(key, new[1].read_text())
    eventually(lambda: "does not fit the certificate" in server.log())
    assert admitted(url, old[0])
    replace(crt, new[0].read_text())
    eventually(lambda: admitted(url, new[0]))
    assert not admitted(url, old[0])
    earlier.request("GET", "/")
    assert earlier.getresponse().status == 200

    for version, code in (("-tls1_2", 0), ("-tls1_1", 1)):
        run("openssl", "s_client", "-connect", "%s:%d" % Port(url).address, version,
            "-cipher", "DEFAULT:@SECLEVEL=0", input="", code=code)


def issue(folder, name, authority, *extensions, days=2, kind="ec"):
    crt, key = folder / f"{name}.crt", folder / f"{name}.key"
    (folder / "extensions").write_text("\n".join(("basicConstraints=CA:FALSE", *extensions)))
    asked = run("openssl", "req", "-new", "-newkey", kind,
                *["-pkeyopt", "ec_paramgen_curve:P-256"] * (kind == "ec"),
                "-nodes", "-subj", f"/CN={name}", "-keyout", key).stdout
    run("openssl", "x509", "-req", "-CA", authority[0], "-CAkey", authority[1], "-days", days,
        "-extfile", folder / "extensions", "-out", crt, input=asked)
    return crt, key


def test_client_certificates_and_their_reload(start_server, tmp_path):
    (crt, key), lab, other = (certify(tmp_path, name) for name in ("server", "lab", "other"))
    ca = tmp_path / "ca"
    replace(ca, lab[0].read_text())
    server = start_server(*LISTEN, "--tls-cert", crt, "--tls-key", key, "--tls-client-ca", ca)
    url = Port.of(server).url
    robot, stranger = issue(tmp_path, "robot", lab), issue(tmp_path, "stranger", other)
    for own, expected in (
            (robot, True), (lab, True), (None, False), (stranger, False), (other, False),
            (issue(tmp_path, "expired", lab, days=-1), False),
            (issue(tmp_path, "weak", lab, kind="rsa:1024"), False),
            (issue(tmp_path, "rsa", lab, kind="rsa:2048"), True),
            (issue(tmp_path, "web", lab, "extendedKeyUsage=serverAuth"), False)):
        for newest in (ssl.TLSVersion.TLSv1_2, ssl.TLSVersion.TLSv1_3):
            assert admitted(url, crt, own, newest) == expected, own
    assert "handshake with ipv4:127.0.0.1" in server.log()
    replace(ca, other[0].read_text())
    eventually(lambda: admitted(url, crt, stranger))
    assert not admitted(url, crt, robot)


def test_beyond_loopback_needs_tls_and_authentication_or_the_flag(tmp_path):
    crt, key = certify(tmp_path, "a")
    (tmp_path / "tokens").write_text(TOKENS)
    tls, tokens = ["--tls-cert", crt, "--tls-key", key], ["--tokens", tmp_path / "tokens"]
    # The preload fails after the guard and before any port is opened.
    wide = [DAEMON, "--listen=127.0.0.1:0", "--http-listen=0.0.0.0:0", "--preload=k4-n9",
            "--memory-budget=0"]
    for flags in ([], tls, tokens):
        assert "--http-listen 0.0.0.0:0 is beyond loopback" in run(*wide, *flags, code=2).stderr
    for flags in (["--allow-insecure"], tls + tokens, tls + ["--tls-client-ca", crt]):
        assert "--preload k4-n9" in run(*wide, *flags, code=3).stderr
    assert "--http-listen: give HOST:PORT" in run(
        DAEMON, "--listen=127.0.0.1:0", "--http-listen=unix:a", code=2).stderr
