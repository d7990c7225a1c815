"""Sweeps as job arrays, on a real Slurm."""

import os

import pytest

from grids import MIXED, records, sweep
from harness import BUILD, ROOT, eventually, run
from slurm import cluster

SCRIPT = ROOT / "deploy/slurm/sweep.sbatch"


@pytest.fixture(scope="module")
def slurm():
    with cluster() as running:
        yield running


@pytest.fixture
def submit(slurm, tmp_path):
    return lambda array, *options: slurm(
        "sbatch", "--parsable", f"--array={array}", SCRIPT, *options, cwd=tmp_path,
        env={"RINGSYNTH_CACHE_DIR": tmp_path / "shared"})


def test_an_array_gives_the_grid_of_a_local_sweep(slurm, submit, tmp_path):
    jobs = [submit("0-1", *options) for options in MIXED]
    slurm.wait()
    for job, options in zip(jobs, MIXED):
        assert slurm.states(job) == {0: "COMPLETED", 1: "COMPLETED"}
        collected = sweep(tmp_path / "shared", *options, "--format=csv", "--cached-only")
        assert collected.stdout == sweep(tmp_path / "local", *options, "--format=csv").stdout


def test_what_a_killed_task_left_is_undecided_until_it_runs_again(slurm, submit, tmp_path):
    # The first task has the first cell and the third, which takes seconds.
    options = ["-k12", "-n", "13,14,29", "--scheduler=ssync", "--format=csv"]
    shared = tmp_path / "shared"
    job = submit("1-2", *options)
    log = tmp_path / f"ringsynth-sweep-{job}-1.log"
    eventually(lambda: log.exists() and "[1/2]" in log.read_text())
    slurm("scancel", "--batch", "--signal=KILL", f"{job}_1")
    slurm.wait()
    assert slurm.states(job)[1] != "COMPLETED" == slurm.states(job)[2]

    stored = sorted(shared.glob("*.arena"))
    left = records(sweep(shared, *options, "--cached-only", code=3).stdout)
    assert [cell["answer"] for cell in left] == ["some-starts", "some-starts", "undecided"]
    assert left[2]["reason"].startswith("not in the cache")
    assert sorted(shared.glob("*.arena")) == stored

    job = submit("1-2", *options)
    slurm.wait()
    assert "(cached)" in (tmp_path / f"ringsynth-sweep-{job}-1.log").read_text()
    whole = records(sweep(shared, *options, "--cached-only").stdout)
    assert whole[:2] == left[:2] and whole[2]["answer"] == "some-starts"


def test_an_array_with_gaps_is_refused(slurm, submit, tmp_path):
    job = submit("1,3", "-k3", "-n5..9")
    slurm.wait()
    assert slurm.states(job) == {1: "FAILED", 3: "FAILED"}
    assert "has gaps" in (tmp_path / f"ringsynth-sweep-{job}-3.log").read_text()


@pytest.mark.parametrize("allocation", [{"SLURM_MEM_PER_CPU": 1024},
                                        {"SLURM_MEM_PER_NODE": 4096, "SLURM_CPUS_PER_TASK": 4}])
def test_budgets_follow_the_allocation(tmp_path, allocation):
    array = {f"SLURM_ARRAY_TASK_{name}": 1 for name in ("ID", "MIN", "MAX", "COUNT")}
    result = run("bash", SCRIPT, "-k6", "-n1000", "--scheduler=async", "--method=search", code=3,
                 env=allocation | array | {"RINGSYNTH_CACHE_DIR": tmp_path,
                                           "RINGSYNTH_LOG_LEVEL": "info",
                                           "PATH": f"{BUILD}/bin:{os.environ['PATH']}"})
    assert "budget of 768 MiB" in result.stderr and "limit of 512 MiB" in result.stdout
