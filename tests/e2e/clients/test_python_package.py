"""The Python package installs in each usual way, offline, and works away from the checkout."""

import shutil
import sys

import pytest

from harness import ROOT, run

PACKAGE = ROOT / "client/python"
PIP_OPTIONS = ["--no-index", "--no-build-isolation", "--no-deps", "--no-cache-dir"]
ASK = """
import sys, ringsynth
from ringsynth import Lab
from ringsynth.v1 import verify_pb2
print(ringsynth.Client(sys.argv[1]).next_move(ringsynth.Problem(3, 10), [1, 2, 4]).move.value)
print(ringsynth.__file__)
"""


def built(kind, folder):
    run(sys.executable, "-c", f"import setuptools.build_meta as b; b.build_{kind}('../dist')",
        cwd=folder, env={"PATH": ""})
    shutil.rmtree(folder)
    return list(folder.parent.glob("dist/*"))


def git_url(folder):
    repository = folder.parents[1]
    for command in (["init"], ["add", "."], ["commit", "-m", "The package"]):
        run("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", *command,
            cwd=repository)
    return [f"git+{repository.as_uri()}#subdirectory=client/python"]


WAYS = {"wheel": lambda folder: built("wheel", folder),
        "sdist": lambda folder: built("sdist", folder),
        "editable": lambda folder: ["-e", folder],
        "copy": lambda folder: [folder],
        "git": git_url}


@pytest.mark.parametrize("way", WAYS)
def test_it_installs_and_answers_a_move(server, tmp_path, way):
    folder = tmp_path / "source/client/python"
    shutil.copytree(PACKAGE, folder, symlinks=True,
                    ignore=shutil.ignore_patterns("build", "*.egg-info"))
    run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", tmp_path / "venv")
    python = tmp_path / "venv/bin/python"
    (tmp_path / "venv/bin/git").symlink_to(shutil.which("git"))
    # With no protoc on the PATH.
    run(python, "-m", "pip", "install", *PIP_OPTIONS, *WAYS[way](folder),
        env={"PATH": f"{tmp_path}/venv/bin"})
    if way != "editable":
        shutil.rmtree(tmp_path / "source")
    move, origin = run(python, "-I", "-c", ASK, server.address, cwd=tmp_path).stdout.splitlines()
    assert move == "forward"
    assert origin.startswith(str(folder if way == "editable" else tmp_path / "venv"))


def test_its_copy_of_the_api_is_current(tmp_path):
    run("protoc", "-I", ROOT / "proto", "--include_imports", "-o", tmp_path / "api",
        *sorted(ROOT.glob("proto/ringsynth/v1/*.proto")))
    current = (tmp_path / "api").read_bytes() == (
        PACKAGE / "ringsynth/v1/api.binpb").read_bytes()
    assert current, "run: deploy/build.sh update_python_api"
