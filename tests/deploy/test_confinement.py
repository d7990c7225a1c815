"""Real full and read-only disks, and a container's limits, in a private mount namespace."""

import json

import pytest

from harness import CLI, run


def confined(setup, *arguments, **env):
    result = run("unshare", "--mount", "sh", "-ec", setup + '; exec "$@" --json', "sh", CLI,
                 *arguments, env=env)
    return json.loads(result.stdout), result.stderr


@pytest.mark.parametrize("options, reason", [("size=8k", "No space left"), ("ro", "Read-only")])
def test_a_bad_disk_costs_only_persistence(tmp_path, options, reason):
    summary, log = confined(f"mount -t tmpfs -o {options} none {tmp_path}",
                            "synth", "-k4", "-n201", RINGSYNTH_CACHE_DIR=tmp_path)
    assert summary["worst_cost"] == 400
    assert "is not stored" in log and reason in log


def test_defaults_respect_the_control_group(tmp_path):
    limits = ("mount -t tmpfs none /sys/fs/cgroup; cd /sys/fs/cgroup; "
              "echo 536870912 > memory.max; echo 50000 100000 > cpu.max")
    cache, log = confined(limits, "arenas", RINGSYNTH_CACHE_DIR=tmp_path,
                          RINGSYNTH_LOG_LEVEL="info")
    assert cache["memory_budget_bytes"] == 256 << 20
    assert "1 solver thread" in log
