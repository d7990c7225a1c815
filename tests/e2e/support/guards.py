"""Tokens, certificates and limits to start a server with."""

import resource

from harness import run
from ringsynth.v1.ringsynth_pb2 import DESCRIPTOR

ROLES = ["query", "solve", "admin"]
TOKENS = "".join(f"{role} secret-of-{role}\n" for role in ROLES)
METHODS = DESCRIPTOR.services_by_name["RingSynth"].methods_by_name


def bearer(role):
    return [("authorization", f"Bearer secret-of-{role}")]


def certify(folder, name):
    """A self-signed certificate for loopback, which is its own authority."""
    run("openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
        "-nodes", "-days", "2", "-subj", f"/CN={name}", "-addext", "subjectAltName=IP:127.0.0.1",
        "-out", folder / f"{name}.crt", "-keyout", folder / f"{name}.key")
    return folder / f"{name}.crt", folder / f"{name}.key"


def replace(path, text):
    path.with_name("next").write_text(text)
    path.with_name("next").replace(path)


def open_files(soft, hard):
    return lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (soft, hard))
