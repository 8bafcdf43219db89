#!/bin/sh
# Runs one shard of a primeroll job in each task of an array. For example:
#
#   sbatch array.sbatch count 2^64-1 --split terms --state run
#   primeroll merge run
#
# To run only some shards again, give the number of shards in the whole job:
#
#   SHARDS=16 sbatch --array=5,9 array.sbatch count 2^64-1 --split terms --state run
#
#SBATCH --array=0-15
#SBATCH --cpus-per-task=1
#SBATCH --requeue
#SBATCH --open-mode=append

# With exec, Slurm's SIGTERM reaches primeroll itself, which then saves before it stops.
exec primeroll "$@" --shard "auto${SHARDS:+/$SHARDS}" --threads "${SLURM_CPUS_PER_TASK:-1}"
