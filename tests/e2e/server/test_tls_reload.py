"""New TLS files are checked before they replace the old ones."""

import ssl
import sys

import pytest

from guards import certify, replace
from harness import BUILD, UNPACKED, eventually, run

EXPIRY = "ringsynth_certificate_expiry_timestamp_seconds"


def expiry_of(certificate):
    printed = run("openssl", "x509", "-noout", "-enddate", "-in", certificate).stdout
    return ssl.cert_time_to_seconds(printed.strip().removeprefix("notAfter="))


def reissued(certificate, key, days):
    return run("openssl", "x509", "-in", certificate, "-signkey", key, "-days", days).stdout


def test_bad_files_keep_the_old_and_good_ones_are_then_taken(start_server, tmp_path):
    for folder in ("live", "kept"):
        (tmp_path / folder).mkdir()
    trusted, own_key = certify(tmp_path / "kept", "server")
    robot, robot_key = certify(tmp_path / "kept", "robot")
    crt, key, ca = (tmp_path / "live" / name for name in ("crt", "key", "ca"))
    good = {crt: trusted.read_text(), key: own_key.read_text(), ca: robot.read_text()}
    for path, text in good.items():
        path.write_text(text)
    server = start_server("--tls-cert", crt, "--tls-key", key, "--tls-client-ca", ca,
                          "--metrics-listen=127.0.0.1:0")
    assert "TLS: on, until 2" in server.log() and "client certificates" in server.log()

    for path, text, reason in (
            (crt, "", "no PEM certificate"),
            (crt, good[crt] + good[ca][:200], "cut short"),
            (crt, reissued(trusted, own_key, -1), "expired at"),
            (crt, good[crt].replace("CERTIFICATE", "TRUSTED CERTIFICATE"), "writes the plain"),
            (key, robot_key.read_text(), "does not fit the certificate"),
            (ca, "junk", "--tls-client-ca")):
        replace(path, text)
        eventually(lambda: reason in server.log())
        server.cli("arenas", "--ca", trusted, "--cert", robot, "--key", robot_key)
        server.cli("health", "--ca", trusted, code=3)
        assert server.metric(EXPIRY) == expiry_of(trusted)
        replace(path, good[path])
    assert server.log().count("keeping the old TLS files") == 6

    successor, successor_key = certify(tmp_path / "kept", "successor")
    replace(ca, successor.read_text())
    replace(crt, reissued(trusted, own_key, 30))
    eventually(lambda: server.metric(EXPIRY) == expiry_of(crt) > expiry_of(trusted))
    server.cli("arenas", "--ca", crt, "--cert", successor, "--key", successor_key)
    server.cli("health", "--ca", crt, "--cert", robot, "--key", robot_key, code=3)
    eventually(lambda: "reloaded the TLS files" in server.log())
    run(UNPACKED / "bin/promtool", "check", "metrics", input=server.metrics_text())


@pytest.mark.parametrize("trusted", ["server", "other"])
def test_python_trusts_the_systems_authorities(start_server, tmp_path, trusted):
    crt, key = certify(tmp_path, "server")
    certify(tmp_path, "other")
    server = start_server("--tls-cert", crt, "--tls-key", key)
    ask = (f"from ringsynth import *; client = Client('{server.address}', tls=Tls(), retry_for=0);"
           "client.next_move(Problem(3, 10), [1, 2, 4])")
    run(sys.executable, "-c", ask, code=0 if trusted == "server" else 1,
        env={"PYTHONPATH": BUILD / "python", "SSL_CERT_FILE": tmp_path / f"{trusted}.crt",
             "GRPC_DEFAULT_SSL_ROOTS_FILE_PATH": ""})
