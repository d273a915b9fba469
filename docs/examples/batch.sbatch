#!/bin/sh
# One shard of a batch per task of a Slurm job array:
#   sbatch --array=1-8 --cpus-per-task=4 batch.sbatch FILES-OR-FOLDERS -o FOLDER [OPTIONS]
# The arguments go to simresub batch. Submit the same array again to finish what is left.
#SBATCH --job-name=simresub
#SBATCH --output=simresub-%A-%a.log
#SBATCH --signal=B:TERM@60
set -eu

: "${SLURM_ARRAY_TASK_ID:?submit this with sbatch --array=1-N}"
if [ "$SLURM_ARRAY_TASK_MIN" -ne 1 ] || [ "$SLURM_ARRAY_TASK_MAX" -ne "$SLURM_ARRAY_TASK_COUNT" ]; then
  echo "batch.sbatch: the array must be 1-N, without gaps" >&2
  exit 2
fi
# Where Slurm does not confine a job to what it asked for, these keep it there. The memory budget
# leaves a fifth for errors in the estimates, and 0 megabytes means all of the node's.
cores=${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}
megabytes=${SLURM_MEM_PER_NODE:-$((${SLURM_MEM_PER_CPU:-0} * cores))}
if [ "$megabytes" -gt 0 ]; then
  set -- --memory "$((megabytes * 1024 * 4 / 5))K" "$@"
fi
exec "${SIMRESUB:-simresub}" batch --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT" \
  --cores "$cores" "$@"
