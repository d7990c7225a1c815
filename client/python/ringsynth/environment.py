"""The CLI's variables and addresses. An empty variable counts as unset."""

import os
import re
from pathlib import Path
from typing import Optional
from urllib.parse import urlsplit

from ringsynth.connection import Tls

CLIENT_VARIABLES = {f"RINGSYNTH_{name}"
                    for name in ("SERVER", "TIMEOUT", "TOKEN_FILE", "TOKEN", "CA", "CERT", "KEY")}

_SECONDS = {"ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1, "m": 60, "h": 3600}
_NUMBER = r"(?:\d+\.?\d*|\.\d+)"
_PART = rf"({_NUMBER})([num]?s|m|h)"


def server() -> Optional[str]:
    return os.environ.get("RINGSYNTH_SERVER") or None


def timeout() -> Optional[float]:
    text = os.environ.get("RINGSYNTH_TIMEOUT")
    if not text or text == "inf":
        return None
    if re.fullmatch(_NUMBER, text):
        return float(text)
    if not re.fullmatch(f"(?:{_PART})+", text):
        raise ValueError(f"RINGSYNTH_TIMEOUT: {text!r} is not a duration such as 250ms, 30s or 5m")
    return sum(float(number) * _SECONDS[unit] for number, unit in re.findall(_PART, text))


def token() -> Optional[str]:
    saved = _file("RINGSYNTH_TOKEN_FILE")
    text = saved.decode(errors="replace") if saved else os.environ.get("RINGSYNTH_TOKEN", "")
    return text.removeprefix("\ufeff").strip() or None


def tls() -> Optional[Tls]:
    ca, certificate, key = map(_file, ("RINGSYNTH_CA", "RINGSYNTH_CERT", "RINGSYNTH_KEY"))
    if (certificate is None) != (key is None):
        raise ValueError("set both RINGSYNTH_CERT and RINGSYNTH_KEY")
    return Tls(ca, certificate, key) if ca or certificate else None


def target(address: str, credentials: Optional[Tls]) -> tuple[str, Optional[Tls]]:
    """The address in gRPC's terms. One that starts with https:// turns TLS on."""
    if not re.match("https?://", address, re.IGNORECASE):
        return address, credentials
    url = urlsplit(address)
    if not url.hostname or url.path not in ("", "/") or re.search("[?#@]", address):
        raise ValueError("a server's URL has a host and a port, and nothing else")
    if url.scheme == "https":
        return url.netloc + ("" if url.port else ":443"), credentials or Tls()
    if credentials is not None:
        raise ValueError("an http:// address does not go with TLS; write https://")
    return url.netloc + ("" if url.port else ":80"), None


def _file(variable: str) -> Optional[bytes]:
    path = os.environ.get(variable)
    if not path:
        return None
    try:
        content = Path(path).read_bytes()
    except OSError as error:
        raise ValueError(f"{variable}: cannot read {path!r}: {error.strerror}") from None
    if not content:  # Or an empty list of authorities would quietly mean plain text.
        raise ValueError(f"{variable}: the file is empty")
    return content
