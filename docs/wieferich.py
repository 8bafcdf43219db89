#!/usr/bin/env python3
# fmt: off
#SBATCH --array=0-15
#SBATCH --requeue
# fmt: on
"""Wieferich primes: `sbatch wieferich.py STOP DIRECTORY`, and then the same with python3 to merge."""

import operator
import os
import signal
import sys

import numpy as np
from numpy.typing import NDArray

import primeroll

SHARDS = 16


def wieferich(primes: NDArray[np.uint64]) -> list[int]:
    return [p for p in primes.tolist() if pow(2, p - 1, p * p) == 1]


stop, directory = int(sys.argv[1]), sys.argv[2]
if "SLURM_ARRAY_TASK_ID" in os.environ:
    # Slurm ends a task with SIGTERM. As an exception, that lets the job save first.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    shard = (int(os.environ["SLURM_ARRAY_TASK_ID"]), SHARDS)
    primeroll.map_reduce(wieferich, operator.add, stop, name="wieferich", state=directory, shard=shard, threads=1)
else:
    print(primeroll.merge(directory, operator.add))
