//! Kills, signals, and shards that a scheduler assigns.

mod common;

use std::path::Path;
use std::process::Child;
use std::time::Duration;

use common::{assert_fails, primeroll, printed};
use tempfile::tempdir;

fn saved(directory: &Path) -> String {
    std::fs::read_to_string(directory.join("shard-0-of-1.json")).unwrap_or_default()
}

/// Starts a job, and returns once it has saved something new, or has ended.
fn start_and_await_save(arguments: &str, directory: &Path) -> Child {
    let before = saved(directory);
    let mut child = primeroll(arguments).arg("--state").arg(directory).spawn().unwrap();
    while saved(directory) == before && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(1));
    }
    child
}

#[test]
fn fifty_kills_end_in_the_clean_answer() {
    let (directory, mut random) = (tempdir().unwrap(), 1_u64);
    let engines = ["rolling", "incremental-atkin"];
    for kill in 0..50 {
        let arguments = format!("sum 1e10 --save-every 0.01 --engine {} --threads {}", engines[kill % 2], 1 + kill % 3);
        // Half of the kills come at any moment from the start, and half after more work was saved.
        let mut child = match kill % 4 {
            0 | 1 => primeroll(&arguments).arg("--state").arg(directory.path()).spawn().unwrap(),
            _ => start_and_await_save(&arguments, directory.path()),
        };
        random = random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        std::thread::sleep(Duration::from_micros((random >> 33) % 30_000));
        child.kill().unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(!output.status.success() && output.stderr.is_empty(), "kill {kill}: {output:?}");
    }
    assert!(!saved(directory.path()).contains(r#""sum":"0""#));
    assert_eq!(printed(primeroll("sum 1e10 --state").arg(directory.path())), "2220822432581729238\n");
}

#[test]
#[cfg(unix)]
fn a_signal_saves_the_finished_work() {
    for signal in ["INT", "TERM"] {
        let directory = tempdir().unwrap();
        let child = start_and_await_save("count 1e15 --save-every 1000", directory.path());
        assert_fails(primeroll("count 1e15 --state").arg(directory.path()), 1, "another process");
        // The first batch takes a small part of this.
        std::thread::sleep(Duration::from_millis(2500));
        assert!(saved(directory.path()).contains(r#""next":"0""#));

        std::process::Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(output.status.code() == Some(1) && output.stdout.is_empty(), "{output:?}");
        assert!(String::from_utf8(output.stderr).unwrap().contains("run the same command"));
        assert!(!saved(directory.path()).contains(r#""next":"0""#));
        assert_fails(primeroll("merge").arg(directory.path()), 1, "shard 0 of 1 is unfinished");
    }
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
fn the_shard_is_read_from_each_scheduler() {
    let array = |[id, min, max, step, count]: [u32; 5]| {
        format!(
            "SLURM_ARRAY_TASK_ID={id} SLURM_ARRAY_TASK_MIN={min} SLURM_ARRAY_TASK_MAX={max} SLURM_ARRAY_TASK_STEP={step} SLURM_ARRAY_TASK_COUNT={count}"
        )
    };
    let (srun, mpi) = ("SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=2", "OMPI_COMM_WORLD_RANK=2 OMPI_COMM_WORLD_SIZE=5");
    let cases = [
        (array([3, 0, 15, 1, 16]), Ok((3, 16))),
        (array([16, 10, 19, 3, 4]) + " SLURM_PROCID=0 SLURM_NTASKS=8", Ok((2, 4))),
        (array([2, 1, 3, 1, 3]) + " " + srun, Ok((3, 6))),
        (srun.into(), Ok((1, 2))),
        (format!("{srun} {mpi}"), Ok((2, 5))),
        (array([1, 0, 5, 1, 3]), Err("not evenly spaced")),
        ("SLURM_ARRAY_TASK_ID=1".into(), Err("SLURM_ARRAY_TASK_MIN")),
        ("SLURM_PROCID=0 SLURM_NTASKS=4".into(), Err("not a task of")),
    ];
    for (variables, expected) in cases {
        let mut command = primeroll("count 100 --shard auto --json");
        command.envs(variables.split(' ').filter_map(|pair| pair.split_once('=')));
        match expected {
            Ok((index, count)) => {
                assert!(printed(&mut command).contains(&format!(r#""shard":{index},"shards":{count}"#)), "{variables}")
            }
            Err(cause) => assert_fails(&mut command, 2, cause),
        }
    }
}
