"""Sweeps, and one that every way of running them must agree on."""

import csv
import io

from harness import CLI, run

# It has every mark but "undecided", and each of the three engines.
MIXED = [["-k", "2..4", "-n", "3..6", "--scheduler", "ssync,async",
          "--multiplicity", "strong,none"],
         ["-k", "3", "-n", "5..7", "--task", "gather,explore", "--scheduler", "fsync,ssync",
          "--multiplicity", "weak", "--start", "rigid,tower-free"],
         ["--start", "0,0,0,3", "--start", "0,1,2", "--scheduler", "ssync,async",
          "--multiplicity", "strong,weak"]]


def sweep(cache, *options, env=None, **others):
    """With private servers."""
    return run(CLI, "synth", *options, env={"RINGSYNTH_CACHE_DIR": cache} | (env or {}), **others)


def records(text):
    return list(csv.DictReader(io.StringIO(text)))
