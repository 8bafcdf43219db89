//! One row of results, as the data file keeps it and the terminal shows it.

use anyhow::{Result, bail};

use super::format;
use super::machine::Machine;

pub(super) const HEADS: [&str; 19] = [
    "group",
    "work",
    "program",
    "version",
    "level",
    "against",
    "its version",
    "ratio",
    "time",
    "MB",
    "its time",
    "its MB",
    "rounds",
    "seconds of each round",
    "its seconds of each round",
    "other calls",
    "cpu",
    "caches",
    "best level",
];

/// A figure that does not apply is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Row {
    pub(super) group: String,
    pub(super) work: String,
    pub(super) program: Figures,
    /// The SIMD level that our programs ran at.
    pub(super) level: String,
    pub(super) against: Figures,
    pub(super) ratio: String,
    pub(super) rounds: String,
    /// Where the time is the worst call's: the first call's, and the quantiles.
    pub(super) other_calls: String,
    pub(super) machine: Machine,
}

/// What one program of a row took.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Figures {
    pub(super) name: String,
    /// What our own work is set against has none, unless it is a peer.
    pub(super) version: String,
    pub(super) time: String,
    pub(super) megabytes: String,
    pub(super) seconds_of_each_round: String,
}

impl Figures {
    pub(super) fn named(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    pub(super) fn with_time(self, seconds: Option<f64>) -> Self {
        Self { time: seconds.map(format::duration).unwrap_or_default(), ..self }
    }

    pub(super) fn with_memory(self, megabytes: Option<f64>) -> Self {
        Self { megabytes: megabytes.map(format::megabytes).unwrap_or_default(), ..self }
    }

    /// The name, with the version if there is one.
    pub(super) fn label(&self) -> String {
        format!("{} {}", self.name, self.version).trim_end().into()
    }
}

impl Row {
    /// The row of a single run.
    pub(super) fn new(work: String, program: Figures, against: Figures) -> Self {
        Self { work, program, against, rounds: "1".into(), ..Self::default() }
    }

    /// Whether the two measure the same thing, on whatever machine and versions.
    pub(super) fn measures_same(&self, other: &Self) -> bool {
        fn key(row: &Row) -> [&String; 5] {
            [&row.group, &row.work, &row.program.name, &row.level, &row.against.name]
        }
        key(self) == key(other)
    }

    /// In the order of [`HEADS`].
    fn cells(&mut self) -> [&mut String; HEADS.len()] {
        [
            &mut self.group,
            &mut self.work,
            &mut self.program.name,
            &mut self.program.version,
            &mut self.level,
            &mut self.against.name,
            &mut self.against.version,
            &mut self.ratio,
            &mut self.program.time,
            &mut self.program.megabytes,
            &mut self.against.time,
            &mut self.against.megabytes,
            &mut self.rounds,
            &mut self.program.seconds_of_each_round,
            &mut self.against.seconds_of_each_round,
            &mut self.other_calls,
            &mut self.machine.cpu,
            &mut self.machine.caches,
            &mut self.machine.level,
        ]
    }

    pub(super) fn parse(line: &str) -> Result<Self> {
        let texts: Vec<&str> = line.split('\t').collect();
        if texts.len() != HEADS.len() {
            bail!("{line:?} has {} cells, not {}", texts.len(), HEADS.len());
        }
        let mut row = Self::default();
        for (cell, text) in row.cells().into_iter().zip(texts) {
            *cell = text.into();
        }
        Ok(row)
    }

    pub(super) fn into_line(mut self) -> String {
        self.cells().map(std::mem::take).join("\t")
    }
}

/// A row that has just been measured.
pub(super) struct Outcome {
    pub(super) row: Row,
    /// The figure that the target is for. There is none if it needs a peer that is missing.
    pub(super) result: Option<f64>,
    /// The most that the result should be. Only the terminal shows it.
    pub(super) target: Option<f64>,
}

impl Outcome {
    /// An outcome whose result is the row's ratio.
    pub(super) fn of_ratio(row: Row, ratio: Option<f64>, target: Option<f64>) -> Self {
        Self { row: Row { ratio: ratio.map(format::ratio).unwrap_or_default(), ..row }, result: ratio, target }
    }

    pub(super) fn is_missed(&self) -> bool {
        matches!((self.result, self.target), (Some(result), Some(target)) if result > target)
    }

    pub(super) fn print_heads() {
        print_line(["work", "program", "against"], ["level", "time", "MB", "its time", "its MB", "ratio", "target"]);
    }

    pub(super) fn print(&self) {
        let verdict = match self.target {
            Some(target) if self.is_missed() => format!("{target} MISSED"),
            Some(target) => target.to_string(),
            None => String::new(),
        };
        let Row { work, program, level, against, ratio, other_calls, .. } = &self.row;
        print_line(
            [work, &program.name, &against.label()],
            [level, &program.time, &program.megabytes, &against.time, &against.megabytes, ratio, &verdict],
        );
        if !other_calls.is_empty() {
            println!("    {other_calls}");
        }
    }
}

fn print_line([work, program, against]: [&str; 3], figures: [&str; 7]) {
    let figures = figures.map(|cell| format!("{cell:8}")).join(" ");
    println!("{work:42} {program:24} {against:24} {}", figures.trim_end());
}
