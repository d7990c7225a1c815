"""Arenas on disk: restarts, damage, bad disks and kills."""

import fcntl
import os
import random
import resource
import subprocess
import time

import pytest

from fleet import SUPPORT
from grids import records, sweep
from harness import CLI, DAEMON, environment, problem, run
from ringsynth.v1.strategy_pb2 import SynthesizeRequest

KILLS = int(os.environ.get("RINGSYNTH_TEST_KILLS", 20))


def synth(server):
    summary = server.json("synth", "-k4", "-n31")
    assert (summary["worst_cost"], summary["total_cost"]) == (60, 16660)
    return summary["cached"]


def test_replicas_share_a_folder(start_server, tmp_path):
    first, second = (start_server("--cache-dir", tmp_path / "new/cache") for _ in range(2))
    assert not synth(first)
    assert second.arenas()[4, 31]["state"] == "stored"
    assert synth(second)
    assert first.cli("export", "-k4", "-n31").stdout == second.cli("export", "-k4", "-n31").stdout
    assert second.json("arenas", "--evict", "-k4", "-n31")["evicted"]
    assert not list(tmp_path.glob("new/cache/*.arena"))


@pytest.mark.parametrize("damage", [lambda data: data[:len(data) // 2], lambda data: b"",
                                    lambda data: data[:200] + b"\xff" + data[201:]])
def test_a_damaged_file_is_set_aside_and_solved_again(start_server, tmp_path, damage):
    synth(start_server("--cache-dir", tmp_path))
    [file] = tmp_path.glob("*.arena")
    good = file.read_bytes()
    file.write_bytes(damage(good))
    server = start_server("--cache-dir", tmp_path)
    assert not synth(server)
    assert f"setting aside damaged {file}" in server.log()
    assert file.read_bytes() == good
    assert file.with_suffix(".arena-damaged").read_bytes() == damage(good)


def test_a_write_that_fails_halfway_costs_only_persistence(start_server, tmp_path):
    # The table of (4, 201) takes 40 KiB. To the server this is a disk that fills up.
    server = start_server(
        "--cache-dir", tmp_path / "cache",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (8192, 8192)))
    assert server.json("synth", "-k4", "-n201")["worst_cost"] == 400
    assert "is not stored" in server.log()
    assert os.listdir(tmp_path / "cache") == []
    assert server.json("synth", "-k4", "-n201")["cached"]


def test_a_folder_that_cannot_be_written_costs_only_persistence(start_server):
    # Not even root can make a folder there.
    server = start_server("--cache-dir", "/proc/self/cache")
    assert not synth(server)
    assert "is not stored" in server.log()


def test_the_memory_budget_evicts(start_server):
    server = start_server("--memory-budget=2MiB", "--threads=1")
    for nodes in range(3001, 4001, 10):
        list(server.stub.Synthesize(SynthesizeRequest(problem=problem(2, nodes))))
    assert (2, 3991) in server.arenas() and (2, 3001) not in server.arenas()
    assert 0 < server.json("arenas")["memory_used_bytes"] <= 2 << 20


def test_the_disk_budget_evicts(start_server, tmp_path):
    server = start_server("--cache-dir", tmp_path, "--disk-budget=50KiB")
    for nodes in range(41, 121, 2):
        list(server.stub.Synthesize(SynthesizeRequest(problem=problem(4, nodes))))
    assert 0 < sum(file.stat().st_size for file in tmp_path.glob("*.arena")) <= 50 << 10
    assert list(tmp_path.glob("k4-n119-*")) and not list(tmp_path.glob("k4-n41-*"))


def test_preloaded_arenas_are_pinned_before_the_server_is_ready(start_server):
    server = start_server("--preload=k4-n5..7-ssync", "--preload", "K6-N30-fsync-rounds")
    assert {key: (arena["state"], arena["pinned"]) for key, arena in server.arenas().items()
            } == {key: ("ready", True) for key in [(4, 5), (4, 6), (4, 7), (6, 30)]}
    assert "pinned" in server.cli("arenas", "--evict", "-k4", "-n5", "--scheduler=ssync",
                                  code=3).stderr


def test_kills_leave_no_wrong_answer_and_no_growing_litter(start_server, tmp_path):
    # Small arenas make storing a large part of the time, and one larger solve the rest.
    preload = "--preload=k4-n5..60,k2-n20001"
    truth = start_server("--cache-dir", tmp_path / "clean", preload)
    clean = {file.name: file.read_bytes() for file in tmp_path.glob("clean/*.arena")}
    folder = tmp_path / "killed"
    seeded = random.Random(1)
    while_storing = 0
    for turn in range(KILLS):
        for file in sorted(folder.glob("*.arena")):
            if seeded.random() < 0.7:
                file.unlink()
        with subprocess.Popen([DAEMON, "--listen=127.0.0.1:0", "--cache-dir", folder, preload],
                              stderr=subprocess.PIPE, env=environment()) as victim:
            for _ in range(seeded.randrange(1, 40)):
                victim.stderr.readline()
            time.sleep(seeded.random() / 200)
            # A write is too brief to hit by chance, so every other kill waits for one.
            give_up = time.monotonic() + turn % 2 * 0.3
            while time.monotonic() < give_up and not any(folder.glob("ringsynth.draft-*")):
                pass
            victim.kill()
        names = set(os.listdir(folder))
        drafts = {name for name in names if name.startswith("ringsynth.draft-")}
        assert names - set(clean) == drafts and len(drafts) <= 2
        assert all((folder / name).read_bytes() == clean[name] for name in names & set(clean))
        while_storing += bool(drafts)
    print(f"{KILLS} kills, {while_storing} of them in the middle of a write")
    assert while_storing > 0

    survivor = start_server("--cache-dir", folder, preload)
    assert set(os.listdir(folder)) == set(clean)
    assert "damaged" not in survivor.log()
    for nodes in (9, 31):
        flags = ["export", "-k4", "-n", nodes]
        assert survivor.cli(*flags).stdout == truth.cli(*flags).stdout


def test_parts_of_a_sweep_lose_no_cell_while_an_earlier_release_holds_its_lock(tmp_path):
    grid = ["synth", "-k2", "-n3..98", "--jobs=1"]
    with open(tmp_path / "ringsynth.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        tasks = [subprocess.Popen([CLI, *grid, f"--part={part}/8"], stdout=subprocess.DEVNULL,
                                  env=environment(RINGSYNTH_CACHE_DIR=tmp_path))
                 for part in range(1, 9)]
        assert [task.wait() for task in tasks] == [0] * 8
    assert len(records(sweep(tmp_path, *grid[1:], "--cached-only", "--format=csv").stdout)) == 96


def test_a_disk_without_locks_serves_as_any_other(start_server, tmp_path):
    run("cc", "-shared", "-fPIC", SUPPORT / "no_locks.c", "-o", tmp_path / "no_locks.so")
    env = {"LD_PRELOAD": tmp_path / "no_locks.so", "RINGSYNTH_CACHE_DIR": tmp_path / "cache"}
    grid = ["-k3", "-n5..9", "--format=csv"]
    run(CLI, "synth", *grid, "--part=1/1", env=env)
    assert len(records(sweep(tmp_path / "cache", *grid, "--cached-only").stdout)) == 5
    start_server(f"--listen=unix:{tmp_path}/s", env=env).cli("synth", "-k3", "-n5")


def test_a_part_whose_cells_would_be_lost_says_so(start_server, tmp_path):
    part = ["synth", "-k4", "-n9,201", "--part=1/1", "--format=csv"]
    refused = run(CLI, *part, env={"RINGSYNTH_CACHE_DIR": "/proc/self/cache"}, code=3)
    assert "would be lost" in refused.stderr and not refused.stdout
    full = start_server(
        "--cache-dir", tmp_path / "cache",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (8192, 8192)))
    small, large = records(full.cli(*part, code=3).stdout)
    assert small["answer"] == "possible" and "not stored" in large["reason"]
    tight = run(CLI, "synth", "-k3", "-n5..30", "--part=1/1", "--jobs=1", code=3,
                env={"RINGSYNTH_CACHE_DIR": tmp_path / "tight", "RINGSYNTH_DISK_BUDGET": "1KiB"})
    assert "RINGSYNTH_DISK_BUDGET" in tight.stdout


def test_a_foreign_file_stays_and_a_huge_one_is_a_miss(start_server, tmp_path):
    notes, huge = tmp_path / "ringsynth.draft-notes.txt", tmp_path / "k4-n31-fsync-moves-s1.arena"
    notes.write_text("mine")
    with open(huge, "wb") as sparse:
        sparse.truncate(1 << 40)
    assert not synth(start_server("--cache-dir", tmp_path))
    assert notes.read_text() == "mine"
