//! Which of the processes that `srun` or an MPI launcher started this one is.
//!
//! A job inherits the variables of whatever submitted it, so a variable that is set may describe another job.

use super::error::ShardError;
use super::share::Shard;
use super::variables::{has_value, is_set, number};

/// The variables in which a launcher gives each process its rank, and the number of processes.
#[derive(Clone, Copy)]
pub(super) struct Launcher {
    pub(super) rank: &'static str,
    pub(super) size: &'static str,
}

const OPEN_MPI: Launcher = Launcher { rank: "OMPI_COMM_WORLD_RANK", size: "OMPI_COMM_WORLD_SIZE" };
/// Hydra, the launcher of MPICH and Intel MPI.
const PMI: Launcher = Launcher { rank: "PMI_RANK", size: "PMI_SIZE" };
/// `SLURM_NTASKS` would not do: a batch script has it too, yet runs only once.
const SRUN: Launcher = Launcher { rank: "SLURM_PROCID", size: "SLURM_STEP_NUM_TASKS" };

impl Launcher {
    /// This process's share of what all of the launcher's processes do.
    pub(super) fn share(self) -> Result<Shard, ShardError> {
        Shard::new(number(self.rank)?, number(self.size)?)
    }
}

/// The launcher that started this process, if any did.
pub(super) fn launcher() -> Result<Option<Launcher>, ShardError> {
    // An MPI launcher starts its daemons through srun, so its own variables come first.
    if let Some(launcher) = mpi_launcher()? {
        return Ok(Some(launcher));
    }
    Ok(if is_set(SRUN.size) && !is_batch_script() { Some(SRUN) } else { None })
}

fn mpi_launcher() -> Result<Option<Launcher>, ShardError> {
    // Slurm itself started this very process, so any MPI variables are inherited or repeat Slurm's.
    if number("SLURM_TASK_PID") == Ok(std::process::id()) {
        return Ok(None);
    }
    // `srun --mpi=pmi2` copies its task numbers to the PMI variables, where they outlive the step. It also sets
    // PMI_JOBID, while only Hydra sets MPI_LOCALNRANKS.
    let is_pmi_from_srun = is_set(SRUN.size) && is_set("PMI_JOBID") && !is_set("MPI_LOCALNRANKS");
    match (is_set(OPEN_MPI.size), is_set(PMI.size) && !is_pmi_from_srun) {
        (true, true) if number(OPEN_MPI.size)? != number(PMI.size)? => {
            Err(ShardError::Conflict(OPEN_MPI.size, PMI.size))
        }
        (true, true) if number(OPEN_MPI.rank)? != number(PMI.rank)? => {
            Err(ShardError::Conflict(OPEN_MPI.rank, PMI.rank))
        }
        (true, _) => Ok(Some(OPEN_MPI)),
        (false, true) => Ok(Some(PMI)),
        (false, false) => Ok(None),
    }
}

/// Whether this is a batch script's own process, whose step variables are those of the step that ran `sbatch`.
///
/// Slurm makes a batch script task 0, alone on its node. Either of two signs tells it from the first task of a step.
fn is_batch_script() -> bool {
    // srun gives every task SLURM_UMASK, and Slurm takes it away from a batch script.
    let lacks_umask = has_value("ENVIRONMENT", "BATCH") && !is_set("SLURM_UMASK");
    // SLURM_GTIDS lists the tasks on this node.
    let is_missing_its_peers = has_value("SLURM_GTIDS", "0") && every_node_has_several_tasks();
    has_value(SRUN.rank, "0") && (lacks_umask || is_missing_its_peers)
}

/// Reads a list such as `2(x3),1`, which is three nodes with two tasks each and one node with one.
fn every_node_has_several_tasks() -> bool {
    match std::env::var("SLURM_STEP_TASKS_PER_NODE") {
        Ok(list) => list.split(',').all(|tasks| tasks != "1" && !tasks.starts_with("1(")),
        Err(_) => false,
    }
}
