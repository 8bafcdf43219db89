//! Runs several programs in turn on the same work, checks their answers, and takes the median of the paired ratios.

use std::ops::RangeInclusive;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use super::format;
use super::group::{Group, Measurement};
use super::row::{Figures, Outcome, Row};
use super::runner::{Run, Runner};
use super::side::{Output, Side};

/// Unless their number is given, rounds go on for this long, within these limits.
const TIME: Duration = Duration::from_secs(6);
const ROUNDS: RangeInclusive<usize> = 5..=11;

pub(super) fn group(name: &'static str, comparisons: Vec<Comparison>) -> Group {
    Group::new(name, comparisons)
}

pub(super) struct Comparison {
    work: String,
    /// If this is not known, all sides must agree.
    answer: Option<u64>,
    is_quick: bool,
    sides: Vec<Side>,
    ratios: Vec<Ratio>,
}

/// One side's time over another's, by their indices.
struct Ratio {
    side: usize,
    against: usize,
    target: Option<f64>,
}

impl Comparison {
    pub(super) fn new(work: impl Into<String>, answer: Option<u64>, baseline: Side) -> Self {
        Self { work: work.into(), answer, is_quick: false, sides: vec![baseline], ratios: Vec::new() }
    }

    /// Adds a side, compared with the baseline.
    pub(super) fn with(mut self, side: Side, target: Option<f64>) -> Self {
        self.ratios.push(Ratio { side: self.sides.len(), against: 0, target });
        self.sides.push(side);
        self
    }

    /// Also compares the last side with the one before it.
    pub(super) fn against_previous(mut self, target: f64) -> Self {
        let side = self.sides.len() - 1;
        self.ratios.push(Ratio { side, against: side - 1, target: Some(target) });
        self
    }

    pub(super) fn quick(self, is_quick: bool) -> Self {
        Self { is_quick, ..self }
    }

    fn check_streams(&self, runner: &mut Runner) -> Result<()> {
        let mut digests = Vec::new();
        for side in &self.sides {
            if side.output == Output::Stream && runner.can_run(side)? {
                digests.push(runner.digest(side)?);
            }
        }
        ensure!(digests.iter().all(|digest| *digest == digests[0]), "the outputs of {:?} differ", self.work);
        Ok(())
    }

    /// The runs of each side. A missing peer has none.
    fn run_rounds(&self, runner: &mut Runner) -> Result<Vec<Vec<Run>>> {
        let rounds = match runner.rounds {
            Some(rounds) => rounds.get()..=rounds.get(),
            None => ROUNDS,
        };
        let mut answer = self.answer.map(|answer| answer.to_string());
        let mut runs: Vec<Vec<Run>> = vec![Vec::new(); self.sides.len()];
        let began = Instant::now();
        for round in 1..=*rounds.end() {
            for (side, runs) in self.sides.iter().zip(&mut runs) {
                if !runner.can_run(side)? {
                    continue;
                }
                let run = runner.run(side)?;
                let expected = match side.output {
                    Output::Answer => answer.get_or_insert_with(|| run.answer.clone()),
                    Output::Other(expected) => expected,
                    Output::Own => &runs.first().unwrap_or(&run).answer,
                    Output::Stream => "",
                };
                ensure!(
                    run.answer == expected,
                    "{} gave {} for {:?}, not {expected}",
                    side.name,
                    run.answer,
                    self.work
                );
                runs.push(run);
            }
            if round >= *rounds.start() && began.elapsed() >= TIME {
                break;
            }
        }
        Ok(runs)
    }

    fn outcome(&self, ratio: &Ratio, runs: &[Vec<Run>], runner: &mut Runner) -> Result<Outcome> {
        let [program, against] =
            [ratio.side, ratio.against].map(|index| figures(&self.sides[index], &runs[index], runner));
        let row = Row {
            level: self.sides[ratio.side].level.clone().unwrap_or_default(),
            rounds: runs[ratio.side].len().to_string(),
            ..Row::new(self.work.clone(), program?, against?)
        };
        let pairs = runs[ratio.side].iter().zip(&runs[ratio.against]);
        Ok(Outcome::of_ratio(row, median(pairs.map(|(run, other)| run.seconds / other.seconds)), ratio.target))
    }
}

fn figures(side: &Side, runs: &[Run], runner: &mut Runner) -> Result<Figures> {
    let each_round: Vec<String> = runs.iter().map(|run| format::seconds(run.seconds)).collect();
    let figures = Figures { seconds_of_each_round: each_round.join(" "), ..runner.figures(&side.name, side.needs)? };
    let peak = runs.iter().filter_map(|run| run.megabytes).reduce(f64::max);
    Ok(figures.with_time(median(runs.iter().map(|run| run.seconds))).with_memory(peak))
}

impl Measurement for Comparison {
    fn title(&self) -> String {
        self.work.clone()
    }

    fn is_quick(&self) -> bool {
        self.is_quick
    }

    fn measure(&self, runner: &mut Runner) -> Result<Vec<Outcome>> {
        // Finding a peer may build it, which must not count as the time of a round.
        for side in &self.sides {
            runner.can_run(side)?;
        }
        self.check_streams(runner)?;
        let runs = self.run_rounds(runner)?;
        self.ratios.iter().map(|ratio| self.outcome(ratio, &runs, runner)).collect()
    }
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.collect();
    if values.is_empty() {
        return None;
    }
    values.sort_by(f64::total_cmp);
    Some(f64::midpoint(values[(values.len() - 1) / 2], values[values.len() / 2]))
}
