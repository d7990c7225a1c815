#!/usr/bin/env bash
# One part of a sweep for each task of a job array. See docs/sweeps.md.
# Usage: RINGSYNTH_CACHE_DIR=SHARED sbatch --array=1-N sweep.sbatch OPTIONS-OF-SYNTH
#SBATCH --job-name=ringsynth-sweep
#SBATCH --output=ringsynth-sweep-%A-%a.log
#SBATCH --mem-per-cpu=1G
set -euo pipefail

refuse() {
  echo "sweep.sbatch: $1" >&2
  exit 2
}
[[ -n ${RINGSYNTH_CACHE_DIR:-} ]] || refuse "set RINGSYNTH_CACHE_DIR to a folder that all nodes share"
[[ -n ${SLURM_ARRAY_TASK_ID:-} ]] || refuse "submit it as an array, as in sbatch --array=1-8"
first=${SLURM_ARRAY_TASK_MIN:?} last=${SLURM_ARRAY_TASK_MAX:?} parts=${SLURM_ARRAY_TASK_COUNT:?}
((last - first + 1 == parts)) ||
  refuse "the array has gaps; submit a whole range, and the cache spares what is done"

# Slurm may not confine a task to the cores that it asked for.
cores=${SLURM_CPUS_PER_TASK:-1}
export RINGSYNTH_THREADS=$cores
unset RINGSYNTH_SERVER
exec ringsynth synth "$@" --jobs "$cores" --part "$((SLURM_ARRAY_TASK_ID - first + 1))/$parts"
