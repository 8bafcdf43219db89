//! `cargo xtask slurm-test`: runs the manual's batch script, `srun` and both MPI launchers on a throwaway Slurm.

mod cluster;

use anyhow::{Result, ensure};

use self::cluster::{Cluster, wait_for};
use crate::shell::{build, succeeds};

const PROGRAMS: [&str; 5] = ["slurmctld", "slurmd", "sbatch", "mpirun.openmpi", "mpiexec.hydra"];

const OPEN_MPI: &str = "mpirun.openmpi --allow-run-as-root --oversubscribe --mca btl self --mca oob_tcp_if_include lo";
const HYDRA: &str = "mpiexec.hydra -iface lo";

const JOB: &str = "count 1e6";
const ANSWER: &str = "78498";

/// Long enough for each of four tasks to be caught in mid-run.
const LONG_JOB: &str = "count 2e9 --engine rolling --save-every 0.2";
const LONG_ANSWER: &str = "98222287";

pub(crate) fn run() -> Result<()> {
    for program in PROGRAMS {
        ensure!(
            succeeds(&format!("command -v {program}")),
            "{program} is missing. On Debian: apt-get install slurmctld slurmd slurm-client openmpi-bin mpich"
        );
    }
    build("--package primeroll-cli")?;
    let directory = tempfile::tempdir()?;
    let cluster = Cluster::start(directory.path())?;

    check_lists_of_indices(&cluster)?;
    check_one_index_again(&cluster)?;
    check_launchers(&cluster)?;
    check_inherited_variables(&cluster)?;
    check_requeue(&cluster)
}

fn check_lists_of_indices(cluster: &Cluster) -> Result<()> {
    cluster.run(&format!("sbatch --array=0,4,8,12 \"$SCRIPT\" {JOB} --state even"))?;
    cluster.expect("even", 4, ANSWER, "--array=0,4,8,12")?;

    cluster.run(&format!("sbatch --array=0,1,5 --output=uneven-%a.out \"$SCRIPT\" {JOB} --state uneven"))?;
    cluster.wait_for_jobs()?;
    ensure!(cluster.run("cat uneven-*.out | grep -c 'not evenly spaced'")? == "3", "an uneven array was not refused");
    println!("--array=0,1,5: refused");
    Ok(())
}

fn check_one_index_again(cluster: &Cluster) -> Result<()> {
    cluster.run(&format!("sbatch --array=0-2 \"$SCRIPT\" {JOB} --state again"))?;
    cluster.wait_for_jobs()?;
    cluster.run("rm again/shard-1-of-3.json")?;

    cluster.run(&format!("sbatch --array=1 --output=alone.out \"$SCRIPT\" {JOB}"))?;
    cluster.wait_for_jobs()?;
    ensure!(cluster.run("cat alone.out")?.contains("not the number of shards"), "a lone index was not refused");
    println!("--array=1 with auto: refused");

    cluster.run(&format!("SHARDS=3 sbatch --array=1 --output=again.out \"$SCRIPT\" {JOB} --state again"))?;
    cluster.expect("again", 3, ANSWER, "--array=1 again, with auto/3")?;
    let output = cluster.run("cat again.out")?;
    ensure!(output.contains("shard 1/3, from SLURM_ARRAY_TASK_ID=1"), "the shard was not named in: {output}");
    Ok(())
}

/// Each launcher starts two processes: by itself, in a batch job, and in each task of an array.
fn check_launchers(cluster: &Cluster) -> Result<()> {
    let launchers =
        [("srun", "srun --mpi=none"), ("srun-pmi2", "srun --mpi=pmi2"), ("open-mpi", OPEN_MPI), ("hydra", HYDRA)];
    for (name, launcher) in launchers {
        let launch = format!("{launcher} -n 2 primeroll {JOB} --shard auto --state {name}");
        cluster.run(&format!("{launch} 2>{name}.log"))?;
        cluster.expect(name, 2, ANSWER, name)?;

        cluster.run(&format!("sbatch --ntasks=2 --wrap='{launch}-batch'"))?;
        cluster.expect(&format!("{name}-batch"), 2, ANSWER, &format!("{name} in a batch job"))?;

        cluster.run(&format!("sbatch --ntasks=2 --array=1-2 --wrap='{launch}-array'"))?;
        cluster.expect(&format!("{name}-array"), 4, ANSWER, &format!("{name} in an array"))?;
    }
    Ok(())
}

/// One process of four submits an array, whose tasks inherit that process's rank.
fn check_inherited_variables(cluster: &Cluster) -> Result<()> {
    let launchers = [
        ("in-srun", "srun --overcommit --mpi=none", "SLURM_PROCID"),
        ("in-srun-pmi2", "srun --overcommit --mpi=pmi2", "SLURM_PROCID"),
        ("in-open-mpi", OPEN_MPI, "OMPI_COMM_WORLD_RANK"),
        ("in-hydra", HYDRA, "PMI_RANK"),
    ];
    for (name, launcher, rank) in launchers {
        let submit = format!("sbatch --array=0-2 \"$SCRIPT\" {JOB} --state {name}");
        cluster.run(&format!("{launcher} -n 4 sh -c 'if [ ${rank} = 1 ]; then {submit}; fi'"))?;
        cluster.expect(name, 3, ANSWER, &format!("an array submitted {name}"))?;
    }

    // Without exec, the program is a child of the script.
    let submit = format!("sbatch --array=0-2 --wrap=\"primeroll {JOB} --shard auto --state child; true\"");
    cluster.run(&format!("srun --overcommit -n 4 sh -c 'if [ $SLURM_PROCID = 1 ]; then {submit}; fi'"))?;
    cluster.expect("child", 3, ANSWER, "a script's child, in an array submitted in-srun")
}

fn check_requeue(cluster: &Cluster) -> Result<()> {
    // Indices that start above 0 and go in steps. The task with index 13 is shard 1.
    let job = cluster.run(&format!("sbatch --parsable --array=10-19:3 \"$SCRIPT\" {LONG_JOB} --state requeued"))?;
    let saved = || cluster.run("cat requeued/shard-1-of-4.json 2>/dev/null || true");
    wait_for("shard 1 to save some work", || {
        let saved = saved()?;
        Ok(!saved.is_empty() && !saved.contains(r#""count":"0""#))
    })?;
    cluster.run(&format!("scontrol requeue {job}_13"))?;
    wait_for("the task to be queued again", || Ok(cluster.run(&format!("squeue -h -j {job}_13 -o %T"))? == "PENDING"))?;
    ensure!(!saved()?.contains(r#""next":null"#), "the task finished before it could be requeued");
    let merged = cluster.run("primeroll merge requeued 2>&1 || true")?;
    ensure!(merged.contains("not complete"), "an unfinished job was merged");
    cluster.run(&format!("scontrol update JobId={job}_13 StartTime=now+6"))?;
    cluster.expect("requeued", 4, LONG_ANSWER, "an array with one task requeued")
}
