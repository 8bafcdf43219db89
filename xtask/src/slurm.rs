//! `cargo xtask slurm-test`: runs the manual's batch script on a one-machine Slurm that listens only on loopback.

use std::fs;
use std::net::TcpListener;
use std::path::Path;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Result, bail, ensure};

use crate::shell::{build, root, shell, succeeds, text_of};

/// Long enough for each of the four tasks to be caught in mid-run.
const JOB: &str = "count 2e11 --save-every 0.2";
const ANSWER: &str = "8007105059";

pub(crate) fn run() -> Result<()> {
    if !succeeds("command -v slurmctld && command -v slurmd && command -v sbatch && command -v mpirun") {
        bail!("Slurm or Open MPI is missing. On Debian: apt-get install slurmctld slurmd slurm-client openmpi-bin");
    }
    build("--package primeroll-cli")?;
    let directory = tempfile::tempdir()?;
    let cluster = Cluster::start(directory.path())?;

    // Indices that start above 0 and go in steps. The task with index 13 is shard 1.
    let job = cluster.run(&format!("sbatch --parsable --array=10-19:3 \"$SCRIPT\" {JOB} --state array"))?;
    let saved = || fs::read_to_string(directory.path().join("array/shard-1-of-4.json")).unwrap_or_default();
    wait_for("shard 1 to save some work", || Ok(!saved().is_empty() && !saved().contains(r#""count":"0""#)))?;
    cluster.run(&format!("scontrol requeue {job}_13"))?;
    wait_for("the task to be queued again", || Ok(cluster.run(&format!("squeue -h -j {job}_13 -o %T"))? == "PENDING"))?;
    ensure!(!saved().contains(r#""next":null"#), "the task finished before it could be requeued");
    ensure!(
        cluster.run("primeroll merge array 2>&1 || true")?.contains("not complete"),
        "an unfinished job was merged"
    );
    cluster.run(&format!("scontrol update JobId={job}_13 StartTime=now+6"))?;
    cluster.expect("array", ANSWER, "a job array with one task requeued")?;

    let job =
        cluster.run("sbatch --parsable --array=0,1,5 --output=uneven-%a.out \"$SCRIPT\" count 1e6 --state uneven")?;
    wait_for("the uneven array to end", || Ok(cluster.run(&format!("squeue -h -j {job}"))?.is_empty()))?;
    ensure!(cluster.run("cat uneven-*.out | grep -c 'not evenly spaced'")? == "3", "an uneven array was not refused");
    println!("an array with uneven indices: refused");

    cluster.run("srun --ntasks=2 --mpi=none primeroll count 1e10 --threads 1 --shard auto --state srun")?;
    cluster.expect("srun", "455052511", "srun with two tasks")?;
    let local = "--allow-run-as-root --oversubscribe --mca btl self --mca oob_tcp_if_include lo";
    cluster.run(&format!("mpirun {local} -n 2 primeroll {JOB} --threads 1 --shard auto --state mpi"))?;
    cluster.expect("mpi", ANSWER, "mpirun -n 2")
}

fn wait_for(what: &str, mut is_done: impl FnMut() -> Result<bool>) -> Result<()> {
    let began = Instant::now();
    while !is_done()? {
        ensure!(began.elapsed() < Duration::from_secs(240), "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(200));
    }
    Ok(())
}

/// The two daemons, which stop when this is dropped.
struct Cluster<'a> {
    directory: &'a Path,
    daemons: Vec<Child>,
}

impl<'a> Cluster<'a> {
    fn start(directory: &'a Path) -> Result<Self> {
        let listeners = [TcpListener::bind("127.0.0.1:0")?, TcpListener::bind("127.0.0.1:0")?];
        let (controller_port, node_port) = (listeners[0].local_addr()?.port(), listeners[1].local_addr()?.port());
        drop(listeners);
        let (host, user, path) =
            (text_of(&mut shell("uname -n | cut -d. -f1"))?, text_of(&mut shell("id -un"))?, directory.display());
        let configuration = format!(
            "ClusterName=test
            SlurmctldHost={host}(127.0.0.1)
            SlurmctldPort={controller_port}
            SlurmdPort={node_port}
            SlurmUser={user}
            SlurmdUser={user}
            AuthType=auth/none
            CredType=cred/none
            AuthInfo=cred_expire=5
            ProctrackType=proctrack/linuxproc
            TaskPlugin=task/none
            CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
            SelectType=select/cons_tres
            SelectTypeParameters=CR_CPU
            SlurmdParameters=config_overrides
            SchedulerParameters=sched_interval=2,batch_sched_delay=0
            MailProg=/bin/true
            StateSaveLocation={path}/controller
            SlurmdSpoolDir={path}/node
            SlurmctldPidFile={path}/controller.pid
            SlurmdPidFile={path}/node.pid
            NodeName={host} NodeAddr=127.0.0.1 CPUs=2
            PartitionName=all Nodes=ALL Default=YES State=UP\n"
        );
        fs::write(directory.join("slurm.conf"), configuration)?;

        let mut cluster = Self { directory, daemons: Vec::new() };
        cluster.run("mkdir controller node")?;
        for daemon in ["slurmctld", "slurmd"] {
            let child =
                cluster.command(&format!("exec {daemon} -D >{daemon}.log 2>&1")).stdout(Stdio::null()).spawn()?;
            cluster.daemons.push(child);
        }
        wait_for("the node to come up", || {
            if cluster.daemons.iter_mut().any(|daemon| !matches!(daemon.try_wait(), Ok(None))) {
                bail!("a daemon has stopped:\n{}", cluster.run("tail slurmctld.log slurmd.log")?);
            }
            Ok(cluster.run("sinfo -h -o %t 2>/dev/null || true")? == "idle")
        })?;
        Ok(cluster)
    }

    fn command(&self, script: &str) -> std::process::Command {
        let mut command = shell(script);
        command
            .current_dir(self.directory)
            .env("SLURM_CONF", self.directory.join("slurm.conf"))
            .env("SCRIPT", root().join("docs/array.sbatch"));
        command
    }

    fn run(&self, script: &str) -> Result<String> {
        text_of(&mut self.command(script))
    }

    /// Waits for all jobs, then checks the merge of `state`.
    fn expect(&self, state: &str, answer: &str, what: &str) -> Result<()> {
        wait_for("the jobs to end", || Ok(self.run("squeue -h")?.is_empty()))?;
        let merged = self.run(&format!("primeroll merge {state}"))?;
        ensure!(merged == answer, "{what} gave {merged}, not {answer}");
        println!("{what}: {merged}");
        Ok(())
    }
}

impl Drop for Cluster<'_> {
    fn drop(&mut self) {
        _ = self.run("timeout 10 scancel --partition=all 2>/dev/null || true");
        for daemon in &mut self.daemons {
            // SIGTERM, so that each takes its helpers with it.
            _ = succeeds(&format!("kill {}", daemon.id()));
            _ = daemon.wait();
        }
    }
}
