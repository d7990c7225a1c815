"""What can be checked of the deployment files without a cluster, Docker or a running systemd."""

import json
import os
import re

import pytest
import yaml
from kubernetes.client import models

from harness import BUILD, DAEMON, ROOT, run

DEPLOY = ROOT / "deploy"
MANIFESTS = [document for path in sorted(DEPLOY.glob("kubernetes/*.yaml"))
             for document in yaml.safe_load_all(path.read_text())]


def check_shape(value, kind):
    """Against the API's own field names and types."""
    if item := re.fullmatch(r"list\[(.*)\]", kind):
        assert isinstance(value, list)
        for each in value:
            check_shape(each, item[1])
    elif model := getattr(models, kind, None):
        types = {name: model.openapi_types[field] for field, name in model.attribute_map.items()}
        for name, each in value.items():
            # Debian's models are older than Kubernetes 1.24, and so lack these two.
            if (kind, name) not in [("V1Probe", "grpc"), ("V1JobSpec", "backoffLimitPerIndex")]:
                check_shape(each, types[name])
    else:
        assert kind == "object" or kind.startswith(type(value).__name__)


def container_of(kind):
    [manifest] = [each for each in MANIFESTS if each["kind"] == kind]
    return manifest["spec"]["template"]["spec"]["containers"][0]


@pytest.mark.parametrize("manifest", MANIFESTS, ids=lambda manifest: manifest["kind"])
def test_kubernetes_fields(manifest):
    check_shape(manifest, "V1" + manifest["kind"])
    with pytest.raises(KeyError):
        check_shape(manifest | {"spec": {"replicaz": 2}}, "V1" + manifest["kind"])


def test_the_server_accepts_the_deployments_flags():
    # It gets as far as the secret, which is not mounted here.
    error = run(DAEMON, "--listen=127.0.0.1:0", *container_of("Deployment")["args"], code=2).stderr
    assert "/etc/ringsynth/tls.crt" in json.loads(error)["message"]


def test_the_jobs_command_fills_the_cache(tmp_path):
    run(*container_of("Job")["command"], env={
        "PATH": f"{BUILD}/bin:{os.environ['PATH']}", "JOB_COMPLETION_INDEX": 3,
        "RINGSYNTH_CACHE_DIR": tmp_path})
    assert (tmp_path / "k6-n10-fsync-moves-s1.arena").exists()


@pytest.mark.parametrize("kind", ["Deployment", "Job"])
def test_the_documented_build_makes_the_image_of_the_manifests(kind):
    image = container_of(kind)["image"]
    assert image == "ringsynth:" + run(DAEMON, "--version").stdout.split()[1]
    for page in ("docs/how-to/deploying.md", "Dockerfile"):
        assert f" -t {image} " in (ROOT / page).read_text()


def test_compose_file():
    config = run("/usr/bin/docker-compose", "-f", DEPLOY / "compose.yaml", "config").stdout
    assert set(yaml.safe_load(config)["services"]) == {"haproxy", "replica1", "replica2"}


def test_systemd_unit(tmp_path):
    unit = tmp_path / "ringsynthd.service"
    unit.write_text((DEPLOY / "systemd" / unit.name).read_text().replace(
        "ExecStart=ringsynthd", f"ExecStart={DAEMON}"))
    page = (ROOT / "docs/how-to/deploying.md").read_text()
    [drop_in] = re.findall("```ini\n(.*?)```", page, re.S)
    unit.write_text(unit.read_text() + drop_in)
    assert unit.name not in run("systemd-analyze", "verify", unit).stderr


def test_the_unit_spares_the_provers_and_has_the_folder_of_the_socket():
    lines = (DEPLOY / "systemd/ringsynthd.service").read_text().splitlines()
    assert "KillMode=mixed" in lines
    [folder] = set(re.findall(r"unix:/run/(\w+)/", run(DAEMON, "--help").stdout))
    assert f"RuntimeDirectory={folder}" in lines
