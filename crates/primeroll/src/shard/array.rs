//! Which task of a job array this process belongs to.

use super::error::ShardError;
use super::share::Shard;
use super::variables::{has_value, is_set, number};

pub(super) const SLURM_INDEX: &str = "SLURM_ARRAY_TASK_ID";
pub(super) const SLURM_COUNT: &str = "SLURM_ARRAY_TASK_COUNT";
pub(super) const SLURM_MIN: &str = "SLURM_ARRAY_TASK_MIN";
pub(super) const SLURM_MAX: &str = "SLURM_ARRAY_TASK_MAX";
const SLURM_STEP: &str = "SLURM_ARRAY_TASK_STEP";

/// How one scheduler tells a task its index.
struct Scheduler {
    variable: &'static str,
    /// The lowest index that it allows, which stands for shard 0.
    lowest: u32,
    /// What the variable holds in a job that is not an array, if it can be set there.
    outside_array: Option<&'static str>,
}

const SCHEDULERS: [Scheduler; 7] = [
    Scheduler { variable: SLURM_INDEX, lowest: 0, outside_array: None },
    Scheduler { variable: "PBS_ARRAY_INDEX", lowest: 0, outside_array: Some("") }, // PBS Professional and OpenPBS
    Scheduler { variable: "PBS_ARRAYID", lowest: 0, outside_array: Some("") },     // Torque
    Scheduler { variable: "LSB_JOBINDEX", lowest: 1, outside_array: Some("0") },   // LSF
    Scheduler { variable: "SGE_TASK_ID", lowest: 1, outside_array: Some("undefined") }, // Grid Engine
    Scheduler { variable: "JOB_COMPLETION_INDEX", lowest: 0, outside_array: None }, // Kubernetes
    Scheduler { variable: "AWS_BATCH_JOB_ARRAY_INDEX", lowest: 0, outside_array: None },
];

/// An array index that is set in the environment.
#[derive(Clone, Copy)]
pub(super) struct ArrayIndex {
    pub(super) variable: &'static str,
    /// As the scheduler gives it.
    pub(super) value: u32,
    /// Counted from 0.
    pub(super) shard: u32,
}

/// Every array index that is set, Slurm's first.
pub(super) fn indices() -> Result<Vec<ArrayIndex>, ShardError> {
    let mut indices = Vec::new();
    for Scheduler { variable, lowest, outside_array } in SCHEDULERS {
        if !is_set(variable) || outside_array.is_some_and(|value| has_value(variable, value)) {
            continue;
        }
        let value = number(variable)?;
        let shard = value.checked_sub(lowest).ok_or(ShardError::Variable(variable))?;
        indices.push(ArrayIndex { variable, value, shard });
    }
    Ok(indices)
}

/// The place of `index` among the indices of its Slurm array, which must be the whole job.
pub(super) fn slurm_place(index: u32) -> Result<Shard, ShardError> {
    let min = number(SLURM_MIN)?;
    let max = number(SLURM_MAX)?;
    let count = number(SLURM_COUNT)?;
    let mut step = number(SLURM_STEP)?.max(1);
    if index < min {
        return Err(ShardError::Conflict(SLURM_INDEX, SLURM_MIN));
    }
    if index > max {
        return Err(ShardError::Conflict(SLURM_INDEX, SLURM_MAX));
    }
    // A lone index such as 5 is one task of a larger job, submitted again.
    if count == 1 && index != 0 {
        return Err(ShardError::UnknownCount(SLURM_INDEX));
    }
    // Slurm gives a list such as 0,4,8,12 a step of 1. A list of two shows no pattern, as any two are evenly spaced.
    if step == 1 && count > 2 {
        step = ((max - min) / (count - 1)).max(1);
    }
    let ends_at_max = count.checked_sub(1).and_then(|steps| steps.checked_mul(step)) == Some(max - min);
    if !ends_at_max || !(index - min).is_multiple_of(step) {
        return Err(ShardError::UnevenArray);
    }
    Shard::new((index - min) / step, count)
}
