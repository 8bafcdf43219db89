//! A one-machine Slurm whose daemons listen only on loopback.

use std::fs;
use std::net::TcpListener;
use std::path::Path;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Result, bail, ensure};

use crate::shell::{root, shell, succeeds, text_of};

pub(super) fn wait_for(what: &str, mut is_done: impl FnMut() -> Result<bool>) -> Result<()> {
    let began = Instant::now();
    while !is_done()? {
        ensure!(began.elapsed() < Duration::from_secs(240), "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(200));
    }
    Ok(())
}

/// The two daemons, which stop when this is dropped.
pub(super) struct Cluster<'a> {
    directory: &'a Path,
    daemons: Vec<Child>,
}

impl<'a> Cluster<'a> {
    pub(super) fn start(directory: &'a Path) -> Result<Self> {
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

    pub(super) fn run(&self, script: &str) -> Result<String> {
        text_of(&mut self.command(script))
    }

    pub(super) fn wait_for_jobs(&self) -> Result<()> {
        wait_for("the jobs to end", || Ok(self.run("squeue -h")?.is_empty()))
    }

    /// Waits for all jobs, then checks that `state` holds that many shards, and that they merge to `answer`.
    pub(super) fn expect(&self, state: &str, shards: u32, answer: &str, what: &str) -> Result<()> {
        self.wait_for_jobs()?;
        let merged = self.run(&format!("primeroll merge {state}"))?;
        ensure!(merged == answer, "{what} gave {merged}, not {answer}");
        // Processes that each took the whole job would give the right answer too.
        let is_split = self.directory.join(format!("{state}/shard-0-of-{shards}.json")).exists();
        ensure!(is_split, "{what} did not make {shards} shards");
        println!("{what}: {merged}, from {shards} shards");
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
