//! Shards, and how each scheduler assigns them. `cargo xtask slurm-test` does the same on a real Slurm.

mod common;

use std::process::Command;

use common::{assert_fails, feed, primeroll, printed};

const SRUN: &str = "SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=2";
const OPEN_MPI: &str = "OMPI_COMM_WORLD_RANK=2 OMPI_COMM_WORLD_SIZE=5";
const HYDRA: &str = "PMI_RANK=3 PMI_SIZE=4 MPI_LOCALNRANKS=4";
/// What Slurm sets for a batch script.
const BATCH: &str = "ENVIRONMENT=BATCH SLURM_PROCID=0 SLURM_GTIDS=0";

/// The variables of task `id` of a Slurm array.
fn array(id: u32, [min, max, step, count]: [u32; 4]) -> String {
    format!(
        "SLURM_ARRAY_TASK_ID={id} SLURM_ARRAY_TASK_MIN={min} SLURM_ARRAY_TASK_MAX={max} SLURM_ARRAY_TASK_STEP={step} \
         SLURM_ARRAY_TASK_COUNT={count}"
    )
}

/// The program with `arguments`, among `variables`, of which later ones replace earlier ones.
fn scheduled(arguments: &str, variables: &str) -> Command {
    let mut command = primeroll(arguments);
    command.envs(variables.split_whitespace().map(|pair| pair.split_once('=').unwrap()));
    command
}

#[track_caller]
fn assert_shard(option: &str, variables: &str, shard: &str) {
    let outcome = feed(&mut scheduled(&format!("count 100 --json --shard {option}"), variables), b"");
    assert_eq!(outcome.out, printed(&mut primeroll(&format!("count 100 --json --shard {shard}"))), "{outcome:?}");
    assert!(outcome.status == 0 && outcome.err.starts_with(&format!("note: shard {shard}, from ")), "{outcome:?}");
}

#[track_caller]
fn assert_refused(option: &str, variables: &str, cause: &str) {
    assert_fails(&mut scheduled(&format!("count 100 --shard {option}"), variables), 2, cause);
}

#[test]
fn shards_of_lists_join_into_the_whole() {
    for (command, shards) in
        [("list 1e5", 7), ("list 500 --tuplet 3 --reverse", 40), ("factor --range 0 3", 9), ("factor --range 0 999", 3)]
    {
        let joined: String =
            (0..shards).map(|index| printed(&mut primeroll(&format!("{command} --shard {index}/{shards}")))).collect();
        assert_eq!(joined, printed(&mut primeroll(command)), "{command}");
    }
}

#[test]
fn auto_is_the_place_in_a_slurm_array() {
    assert_shard("auto", &array(3, [0, 15, 1, 16]), "3/16");
    assert_shard("auto", &format!("{} SLURM_PROCID=0 SLURM_NTASKS=8", array(16, [10, 19, 3, 4])), "2/4");
    assert_shard("auto", &array(0, [0, 0, 1, 1]), "0/1");
    assert_shard("auto", &array(8, [0, 12, 1, 4]), "2/4"); // --array=0,4,8,12
    assert_shard("auto", &array(7, [3, 7, 4, 2]), "1/2"); // --array=3-7:4
}

#[test]
fn auto_refuses_an_array_that_does_not_show_the_whole_job() {
    assert_refused("auto", &array(5, [5, 5, 1, 1]), "auto/16");
    assert_refused("auto", &array(1, [0, 5, 1, 3]), "not evenly spaced"); // --array=0,1,5
    assert_refused("auto", &array(1, [0, 6, 1, 4]), "not evenly spaced"); // --array=0,1,4,6
    assert_refused("auto", &array(7, [3, 7, 1, 2]), "not evenly spaced"); // --array=3,7
    assert_refused("auto", &array(0, [0, 0, 1, 0]), "not evenly spaced");
    assert_refused("auto", "SGE_TASK_ID=3", "SGE_TASK_ID gives an array index");
    assert_refused("auto", &format!("PBS_ARRAY_INDEX=3 {OPEN_MPI}"), "PBS_ARRAY_INDEX gives an array index");
}

#[test]
fn auto_is_the_rank_that_the_innermost_launcher_gave() {
    assert_shard("auto", SRUN, "1/2");
    assert_shard("auto", OPEN_MPI, "2/5");
    assert_shard("auto", "PMI_RANK=3 PMI_SIZE=4", "3/4");
    assert_shard("auto", &format!("{SRUN} {OPEN_MPI}"), "2/5");
    assert_shard("auto", &format!("{SRUN} {HYDRA}"), "3/4");
    // The launcher's daemons were started by srun --mpi=pmi2.
    let daemon = format!("{SRUN} PMI_RANK=1 PMI_SIZE=2 PMI_JOBID=7.0");
    assert_shard("auto", &format!("{daemon} {OPEN_MPI}"), "2/5");
    assert_shard("auto", &format!("{daemon} {HYDRA}"), "3/4");
}

#[test]
fn the_processes_of_an_array_task_split_its_share() {
    assert_shard("auto", &format!("{} {SRUN}", array(2, [1, 3, 1, 3])), "3/6");
    assert_shard("auto", &format!("{} {HYDRA}", array(1, [0, 2, 1, 3])), "7/12");
    assert_shard("auto/3", &format!("{} {HYDRA}", array(1, [1, 1, 1, 1])), "7/12");
    assert_shard("auto/3", &format!("LSB_JOBINDEX=3 {OPEN_MPI}"), "12/15");
}

#[test]
fn a_batch_script_ignores_the_step_that_submitted_it() {
    let task = format!("{} {BATCH} SLURM_STEP_NUM_TASKS=4", array(1, [0, 2, 1, 3]));
    assert_shard("auto", &format!("{task} SLURM_STEP_TASKS_PER_NODE=4"), "1/3");
    assert_shard("auto", &format!("{task} SLURM_STEP_TASKS_PER_NODE=1(x4)"), "1/3");
    assert_shard("auto", &format!("{task} SLURM_STEP_TASKS_PER_NODE=2(x2) SLURM_UMASK=0022"), "1/3");
    assert_shard("auto", &format!("{task} PMI_RANK=2 PMI_SIZE=4 PMI_JOBID=7.0"), "1/3");
    assert_shard("auto/8", &task, "1/8");
    assert_refused("auto", &format!("{BATCH} SLURM_STEP_NUM_TASKS=4"), "not a task of");

    // The first task of a step of its own.
    assert_shard("auto", &format!("{task} SLURM_UMASK=0022 SLURM_STEP_TASKS_PER_NODE=1(x4)"), "4/12");
    assert_shard("auto", &format!("{task} SLURM_UMASK=0022 SLURM_STEP_TASKS_PER_NODE=4 SLURM_GTIDS=0,1,2,3"), "4/12");
}

#[test]
#[cfg(unix)]
fn a_process_that_slurm_started_ignores_the_mpi_rank_that_submitted_it() {
    let mut command = Command::new("sh");
    let variables = format!("{} {OPEN_MPI} SLURM_TASK_PID=$$", array(1, [0, 2, 1, 3]));
    command.env_clear().arg("-c").arg(format!("export {variables}; exec \"$0\" count 100 --shard auto"));
    let output = command.arg(common::PROGRAM).output().unwrap();
    assert!(output.status.success() && output.stderr.starts_with(b"note: shard 1/3,"), "{output:?}");
}

#[test]
fn a_given_count_takes_the_index_from_each_scheduler() {
    assert_shard("auto/16", &array(5, [5, 5, 1, 1]), "5/16");
    assert_shard("auto/16", &array(9, [2, 11, 1, 3]), "9/16");
    for name in ["PBS_ARRAY_INDEX", "PBS_ARRAYID", "JOB_COMPLETION_INDEX", "AWS_BATCH_JOB_ARRAY_INDEX"] {
        assert_shard("auto/16", &format!("{name}=0"), "0/16");
        assert_refused("auto/16", &format!("{name}=16"), "no shard 16 of 16");
    }
    for name in ["LSB_JOBINDEX", "SGE_TASK_ID"] {
        assert_shard("auto/16", &format!("{name}=1"), "0/16");
        assert_shard("auto/16", &format!("{name}=16"), "15/16");
    }
    assert_shard("auto/5", OPEN_MPI, "2/5");
}

#[test]
fn a_job_that_is_no_array_has_no_index() {
    for variables in ["LSB_JOBINDEX=0", "SGE_TASK_ID=undefined", "PBS_ARRAYID=", "SLURM_PROCID=0 SLURM_NTASKS=4"] {
        assert_refused("auto", variables, "not a task of");
        assert_refused("auto/4", variables, "not a task of");
        assert_shard("auto", &format!("{variables} {OPEN_MPI}"), "2/5");
    }
}

#[test]
fn variables_that_disagree_are_refused() {
    let task = array(3, [0, 15, 1, 16]);
    assert_refused("auto", &format!("{task} PBS_ARRAYID=4"), "SLURM_ARRAY_TASK_ID and PBS_ARRAYID disagree");
    assert_refused("auto/16", &format!("{task} SGE_TASK_ID=3"), "SLURM_ARRAY_TASK_ID and SGE_TASK_ID disagree");
    assert_refused("auto", &array(16, [0, 15, 1, 16]), "SLURM_ARRAY_TASK_ID and SLURM_ARRAY_TASK_MAX disagree");
    assert_refused("auto", &array(0, [1, 4, 1, 4]), "SLURM_ARRAY_TASK_ID and SLURM_ARRAY_TASK_MIN disagree");
    assert_refused("auto", &format!("{OPEN_MPI} {HYDRA}"), "OMPI_COMM_WORLD_SIZE and PMI_SIZE disagree");
    assert_refused("auto", &format!("{OPEN_MPI} PMI_RANK=0 PMI_SIZE=5"), "OMPI_COMM_WORLD_RANK and PMI_RANK disagree");
    assert_refused("auto/4", OPEN_MPI, "OMPI_COMM_WORLD_SIZE disagrees");

    assert_shard("auto", &format!("{task} SGE_TASK_ID=3"), "3/16");
    assert_shard("auto/16", &format!("{task} PBS_ARRAY_INDEX=3"), "3/16");
    assert_shard("auto", &format!("{OPEN_MPI} PMI_RANK=2 PMI_SIZE=5"), "2/5");
}

#[test]
fn bad_values_are_refused_by_name() {
    assert_refused("auto", "SLURM_ARRAY_TASK_ID=1", "SLURM_ARRAY_TASK_MIN");
    assert_refused("auto", "PMI_SIZE=4", "PMI_RANK");
    assert_refused("auto/4", "JOB_COMPLETION_INDEX=-1", "JOB_COMPLETION_INDEX");
    assert_refused("auto/4", "SGE_TASK_ID=0", "SGE_TASK_ID");
    assert_refused("auto/0", "PBS_ARRAYID=0", "no shard 0 of 0");
    assert_refused("auto/2^32", "PBS_ARRAYID=0", "at most 2^32-1 shards");
    assert_refused("auto/4e9", &format!("PBS_ARRAYID=0 {SRUN}"), "SLURM_STEP_NUM_TASKS");
}

#[test]
fn every_command_names_its_shard_and_the_variables() {
    for command in ["sum 99", "gaps 99", "list 99", "factor --range 0 99"] {
        let outcome = feed(&mut scheduled(&format!("{command} --shard auto/2"), &format!("SGE_TASK_ID=2 {SRUN}")), b"");
        assert_eq!(outcome.err, "note: shard 3/4, from SGE_TASK_ID=2 SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=2\n");
        assert_eq!(outcome.out, printed(&mut primeroll(&format!("{command} --shard 3/4"))));
    }
}
