"""The explorer and its calls behind the nginx block of docs/how-to/deploying.md."""

import base64
import contextlib
import json
import re
import socket
import subprocess
import time

import pytest

from browser import Page
from harness import ROOT, SLOW, UNPACKED, eventually
from over_http import ENVELOPED, LISTEN, SERVICE, Port, envelopes, rest_of_stream
from ringsynth.v1.strategy_pb2 import SynthesizeRequest
from slurm import free_ports

[BLOCK] = re.findall(r"```nginx\n(.*?)```", (ROOT / "docs/how-to/deploying.md").read_text(), re.S)
READ_TIMEOUT = 3


@pytest.fixture
def behind_nginx(start_server, tmp_path):
    server = start_server(*LISTEN, "--max-solves=1")
    [port], inner = free_ports(1), Port.of(server).url
    block = BLOCK.replace("http://127.0.0.1:8080/", inner)
    # Two ways to get it wrong.
    wrong = (f"location /bare {{ proxy_pass {inner}; }}"
             "location /renamed/ { proxy_pass %s; proxy_set_header Host other.example; }" % inner)
    folders = "".join(f"{kind}_temp_path {tmp_path};"
                      for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    (tmp_path / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {tmp_path}/pid; events {{}}"
        f"http {{ access_log off; {folders} proxy_read_timeout {int(1000 * READ_TIMEOUT)}ms;"
        f"server {{ listen 127.0.0.1:{port}; {block} {wrong} }} }}")
    with subprocess.Popen([UNPACKED / "sbin/nginx", "-e", "stderr", "-c", tmp_path / "nginx.conf"]
                          ) as nginx:
        try:
            def listens():
                with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", port)):
                    return True

            eventually(listens)
            yield server, f"http://127.0.0.1:{port}"
        finally:
            nginx.terminate()


def test_the_explorer_outlasts_the_read_timeout(behind_nginx, tmp_path):
    server, url = behind_nginx
    page = Page(f"{url}/ringsynth", tmp_path, phone=False)
    try:
        # Its search waits in the queue for as long as another solve takes the one place.
        other = server.stub.Synthesize(SynthesizeRequest(problem=SLOW))
        eventually(lambda: server.metric("ringsynth_running_solves") == 1)
        page.visit(f"{page.url}#robots=4&nodes=9&scheduler=async&v=1")
        eventually(lambda: server.metric("ringsynth_queued_solves") == 1)
        time.sleep(1.5 * READ_TIMEOUT)
        assert server.metric("ringsynth_queued_solves") == 1
        other.cancel()
        page.settle()
        assert len(page.positions()) == 4 and page.complaints() == []

        page.visit(f"{url}/bare")
        assert "end in a slash" in page.text("#not-loaded")
    finally:
        page.driver.quit()


def test_a_file_of_two_megabytes_passes(behind_nginx):
    server, url = behind_nginx
    table = server.cli("export", "-k4", "-n101").stdout
    assert len(table) > 2e6
    request = {"problem": {"nodes": 101},
               "algorithm": {"file": {"content": base64.b64encode(table.encode()).decode()}}}
    response = Port(url).request("POST", "/ringsynth" + SERVICE + "Verify", envelopes(request),
                                 {"Content-Type": ENVELOPED})
    messages, error = rest_of_stream(response)
    assert error is None and messages[-1]["summary"]["verdict"] == "VERDICT_HOLDS"
    assert "Host" in json.load(Port(url).request("GET", "/renamed/"))["message"]
