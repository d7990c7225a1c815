"""Real servers and the real CLI, for the end-to-end tests."""

import json
import os
import re
import select
import signal
import subprocess
import time
import urllib.request
from pathlib import Path

import grpc

from ringsynth.v1 import model_pb2, ringsynth_pb2_grpc

ROOT = Path(__file__).resolve().parents[3]
BUILD = Path(os.environ.get("RINGSYNTH_BUILD", ROOT / "build")).resolve()
CLI = BUILD / "bin/ringsynth"
DAEMON = BUILD / "bin/ringsynthd"
# Packages that would start a service are unpacked there by deploy/setup.sh, not installed.
UNPACKED = ROOT / "build/unpacked/usr"
CHANNEL_OPTIONS = [("grpc.enable_http_proxy", 0), ("grpc.use_local_subchannel_pool", 1)]
CHROMIUM_FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
                  "--disable-background-networking", "--disable-component-update", "--disable-sync",
                  *(["--no-sandbox"] if os.geteuid() == 0 else [])]

# gRPC 1.51 now and then hangs in its own handler of fork(), before there is a child.
os.environ["GRPC_ENABLE_FORK_SUPPORT"] = "0"


def environment(**extra):
    """This process's variables, without the developer's own ringsynth settings."""
    inherited = {k: v for k, v in os.environ.items() if not k.startswith("RINGSYNTH_")}
    return inherited | {name: str(value) for name, value in extra.items()}


def run(*command, code=0, env=None, **options):
    """Runs a program to its end, and checks its exit code unless `code` is None."""
    options.setdefault("timeout", 300)
    result = subprocess.run([str(word) for word in command], capture_output=True, text=True,
                            env=environment(**(env or {})), **options)
    assert code in (None, result.returncode), f"{command}\n{result.stdout}\n{result.stderr}"
    return result


def problem(robots, nodes, scheduler="fsync", objective="moves"):
    return model_pb2.Problem(robots=robots, nodes=nodes,
                             scheduler="SCHEDULER_" + scheduler.upper(),
                             objective="OBJECTIVE_" + objective.upper())


def eventually(condition, seconds=60):
    """Polls until `condition` gives something true, and returns that."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.01)
    return value


def refusal(call, *arguments, **options):
    """The code's name and the message of a call that must fail."""
    try:
        result = call(*arguments, **options)
        if hasattr(result, "__next__"):
            list(result)
    except grpc.RpcError as error:
        return error.code().name, error.details()
    raise AssertionError("the call succeeded")


def read_tsv(name):
    header, *lines = (ROOT / "tests/data" / name).read_text().splitlines()
    return [dict(zip(header.split("\t"), line.split("\t"))) for line in lines]


class Server:
    """A ringsynthd on a free loopback port."""

    def __init__(self, log_path, *flags, env=None, **options):
        self.log_path = log_path
        with open(log_path, "w") as log:
            self.process = subprocess.Popen(
                [DAEMON, "--listen=127.0.0.1:0", "--ready-fd=1", "--shutdown-grace=0.1",
                 *map(str, flags)],
                stdout=subprocess.PIPE, stderr=log, text=True,
                env=environment(**(env or {})), **options)
        if not select.select([self.process.stdout], [], [], 120)[0]:
            self.process.kill()
        self.address = self.process.stdout.readline().strip()
        assert self.address, self.log()
        self.channel = grpc.insecure_channel(self.address, CHANNEL_OPTIONS)
        self.stub = ringsynth_pb2_grpc.RingSynthStub(self.channel)

    def cli(self, *arguments, **options):
        return run(CLI, "--server", self.address, *arguments, **options)

    def json(self, *arguments, **options):
        return json.loads(self.cli(*arguments, "--json", **options).stdout)

    def arenas(self):
        """Each arena's listing, by (k, n)."""
        return {(arena["problem"]["robots"], arena["problem"]["nodes"]): arena
                for arena in self.json("arenas")["arenas"]}

    def log(self):
        return self.log_path.read_text()

    def metrics_text(self):
        url = re.search(r"metrics at (http://(127\.0\.0\.1|\[::1\]):\d+/metrics)", self.log())[1]
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        return direct.open(url, timeout=30).read().decode()

    def metric(self, series):
        return float(re.search(f"^{re.escape(series)} (.*)$", self.metrics_text(), re.M)[1])

    def memory(self, field="VmRSS"):
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return 1024 * int(re.search(field + r":\s*(\d+)", status)[1])

    def stop(self, how=signal.SIGTERM):
        """Fails if the server crashed, or a sanitizer objected."""
        if self.process.returncode is not None:
            return
        self.channel.close()
        self.process.send_signal(how)
        code = self.process.wait(60)
        self.process.stdout.close()
        assert code == (-how if how == signal.SIGKILL else 0), f"exit {code}\n{self.log()}"


# It takes many seconds, so a test can stop it in time. The view is one that needs it.
SLOW = problem(12, 39, "ssync")
SLOW_VIEW = model_pb2.View(gaps=[0, 0, 0, 0, 0, 2, 0, 0, 0, 0, 0, 25])
