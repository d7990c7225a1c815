#!/usr/bin/env bash
# One part of a sweep for each task of a job array. See docs/how-to/sweeps.md.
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
# Each core gets a server of its own, and an equal share of the task's memory.
mebibytes=${SLURM_MEM_PER_NODE:+$((SLURM_MEM_PER_NODE / cores))}
mebibytes=${mebibytes:-${SLURM_MEM_PER_CPU:-0}}
if ((mebibytes > 0)) && [[ -z ${RINGSYNTH_MEMORY_BUDGET:-} ]]; then
  export RINGSYNTH_MEMORY_BUDGET=$((mebibytes * 3 / 4))MiB
  [[ -n ${RINGSYNTH_SYNTHESIS_MEMORY:-}${RINGSYNTH_ASYNC_MEMORY:-} ]] ||
    export RINGSYNTH_SYNTHESIS_MEMORY=$((mebibytes / 2))MiB
fi
unset RINGSYNTH_SERVER
exec ringsynth synth "$@" --jobs "$cores" --part "$((SLURM_ARRAY_TASK_ID - first + 1))/$parts"
