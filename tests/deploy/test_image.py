"""From a git URL and a bare Debian 12 to an image, a package and an installed tree."""

import json
import os
import shutil
import subprocess

import pytest

from harness import CLI, ROOT, eventually, run

MAIN_JOB = """
cd /
ringsynth synth -k 4 -n 9 --json | grep '"worst_cost":16'
ringsynth move -k 3 -n 10 --view 1,2,4 | grep -x forward
ringsynth verify -k 3 -n 8 $PREFIX/share/ringsynth/examples/rules/paper.rules
ringsynth prove $PREFIX/share/ringsynth/examples/rules/paper.rules
"""
LINK_A_CONTROLLER = """
cp -r $PREFIX/share/ringsynth/examples/controllers /tmp/source
cmake -G Ninja -S /tmp/source -B /tmp/own -DCMAKE_PREFIX_PATH=$PREFIX
cmake --build /tmp/own
ringsynthd --listen unix:/tmp/api &
trap "kill $!" EXIT
echo 1 2 4 | /tmp/own/controller unix:/tmp/api 3 10 fsync | grep -x 'forward 5'
"""


class Buildah:
    def __init__(self, folder):
        self.command = ["buildah", "--storage-driver=vfs", "--root", str(folder / "storage"),
                        "--runroot", str(folder / "run")]

    def __call__(self, *arguments, **options):
        return run(*self.command, *arguments, timeout=3600, **options).stdout.strip()

    def shell(self, container, script, prefix="/usr"):
        return self("run", "--isolation=chroot", "--env", f"PREFIX={prefix}", container,
                    "sh", "-ec", f"PATH={prefix}/bin:$PATH\n{script}")


@pytest.fixture(scope="module")
def buildah(tmp_path_factory):
    """Has the images `builder` and `ringsynth`: the Dockerfile's two stages."""
    folder = tmp_path_factory.mktemp("image")
    tool = Buildah(folder)
    mirror = os.environ.get("RINGSYNTH_TEST_MIRROR") or run(
        "apt-get", "indextargets", "--format", "$(REPO_URI)", "Codename: bookworm"
    ).stdout.split()[0]
    base = tool("from", "scratch")
    run("debootstrap", "--variant=minbase", "bookworm", tool("mount", base), mirror, timeout=3600)
    tool("commit", "--rm", base, "bare-debian")

    run("git", "clone", ROOT.as_uri(), folder / "clone")
    build = ["bud", "--isolation=chroot", "--pull-never", "--layers", "--format=docker",
             "--build-arg", "BASE=localhost/bare-debian"]
    tool(*build, "--target=build", "-t", "builder", folder / "clone")
    tool(*build, "-t", "ringsynth", folder / "clone")
    yield tool
    shutil.rmtree(folder)


def test_the_image_serves_as_a_plain_user(buildah, tmp_path):
    image = json.loads(buildah("inspect", "--type=image", "ringsynth"))["Docker"]["config"]
    container = buildah("from", "--pull-never", "ringsynth")
    assert buildah.shell(container, "id -u") == "10001"
    buildah.shell(container, MAIN_JOB)
    start = [*buildah.command, "run", "--isolation=chroot", container, *image["Entrypoint"]]
    assert "--allow-insecure" in run(*start, code=2).stderr

    log = tmp_path / "log"
    # The container shares this machine's network and process ids.
    wrapped = start[:-1] + ["sh", "-c", 'echo $$ >&2; exec "$@"', "sh", start[-1]]
    with subprocess.Popen([*wrapped, "--listen=127.0.0.1:0"], stderr=log.open("w")) as server:
        try:
            eventually(lambda: "listening on" in log.read_text())
            address = log.read_text().split("listening on ")[1].split()[0]
            answer = run(CLI, "move", "-k4", "-n11", "--view=0,0,0,7", "--server", address)
            assert "within 18 moves" in answer.stdout
            buildah.shell(container, "ls /var/cache/ringsynth/k4-n11-*.arena")
            buildah.shell(container, " ".join(image["Healthcheck"]["Test"][1:]))
        finally:
            run("kill", log.read_text().split()[0], code=None)
    assert server.returncode == 0


@pytest.mark.parametrize("install, prefix", [
    ("dpkg -i build/ringsynth_*.deb", "/usr"),
    ("deploy/quickstart.sh | grep -x forward; cmake --install build --prefix /opt/rs", "/opt/rs"),
], ids=["deb", "cmake-install"])
def test_an_installed_copy_needs_no_checkout(buildah, install, prefix):
    container = buildah("from", "--pull-never", "builder")
    buildah.shell(container, f"cd /src; {install}; cd /; rm -r /src/*{MAIN_JOB}{LINK_A_CONTROLLER}",
                  prefix)
