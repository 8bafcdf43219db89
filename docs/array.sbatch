#!/bin/sh
# Runs one shard of a primeroll job in each task of an array. For example:
#
#   sbatch array.sbatch count 1e15 --state run
#   primeroll merge run
#
#SBATCH --array=0-15
#SBATCH --cpus-per-task=1
#SBATCH --requeue
#SBATCH --open-mode=append

# With exec, Slurm's SIGTERM reaches primeroll itself, which then saves before it stops.
exec primeroll "$@" --shard auto --threads "${SLURM_CPUS_PER_TASK:-1}"
