//! `cargo xtask bench`: every engine beside every installed peer, on the same work.
//!
//! The rows and their targets are in [`speed`], [`from_zero`], [`classes`], [`forms`], [`numbers`], [`wide`],
//! [`python`], [`c`], [`latency`], [`memory`], [`release`] and [`headline`]. They are kept by [`results`], from which [`page`]
//! and [`plots`] write the manual.

mod c;
mod classes;
mod comparison;
mod format;
mod forms;
mod from_zero;
mod functions;
mod group;
mod headline;
mod latency;
mod machine;
mod memory;
mod numbers;
mod options;
mod page;
mod peers;
mod plots;
mod powers;
mod python;
mod release;
mod results;
mod row;
mod runner;
mod selection;
mod side;
mod speed;
mod summatory;
mod tables;
mod views;
mod wide;

use std::time::Instant;

use anyhow::{Result, ensure};

use self::group::Group;
use self::machine::{Level, Machine};
use self::options::Options;
use self::peers::Peers;
use self::results::Results;
use self::row::{Outcome, Row};
use self::runner::Runner;
use self::selection::{Selected, select, title};
use crate::measure::build_programs;
use crate::shell::{shell, text_of};

/// Prints the commit, with a `+` if the crates have changed since.
const COMMIT: &str = "git rev-parse --short HEAD | tr -d '\\n'; git diff --quiet HEAD -- crates || echo +";

/// What all the rows of a run share.
struct Setting {
    machine: Machine,
    commit: String,
}

impl Setting {
    /// Fills in what a measurement leaves empty.
    fn complete(&self, row: &mut Row) {
        row.machine = self.machine.clone();
        if row.level.is_empty() {
            row.level = self.machine.level.clone();
        }
        if row.program.version.is_empty() {
            row.program.version = self.commit.clone();
        }
    }
}

/// In the order that they run. `peak-memory` reuses the runs of `levels`, so it comes later.
fn groups(levels: &[Level]) -> Vec<Group> {
    vec![
        headline::speed(),
        release::speed(),
        from_zero::speed(levels),
        from_zero::memory(),
        from_zero::shards(),
        from_zero::choice(),
        classes::all(),
        forms::speed(),
        numbers::speed(),
        wide::speed(),
        summatory::all(levels),
        python::speed(),
        python::memory(),
        c::speed(),
        speed::counting(),
        speed::listing(),
        speed::levels(levels),
        speed::heights(levels),
        speed::limits(),
        speed::selections(),
        speed::engines(),
        speed::first_prime(levels),
        latency::pauses(levels),
        latency::others(),
        memory::resident(levels),
        memory::atkin_heap(levels),
        memory::rolling_heap(),
        speed::factoring(),
        functions::sums(levels),
        functions::races(),
        functions::choice(),
        functions::memory(),
        tables::speed(),
        speed::jobs(),
        speed::sweep(),
    ]
}

pub(crate) fn run(arguments: &[&str]) -> Result<()> {
    let options = Options::parse(arguments)?;
    if options.redraw {
        return redraw(&Results::read()?);
    }
    build_programs()?;
    let groups = groups(&chosen_levels(&options)?);
    let selection = select(&groups, &options)?;
    if options.list {
        for Selected { group, measurements } in selection {
            for measurement in measurements {
                println!("{}", title(group, measurement));
            }
        }
        return Ok(());
    }

    let setting = Setting { machine: Machine::detect()?, commit: text_of(&mut shell(COMMIT))? };
    println!("{} on {}, with {}", setting.commit, setting.machine.cpu, setting.machine.caches);
    let mut runner = Runner::new(Peers::new(&options), options.rounds);
    let mut missed = 0;
    for selected in &selection {
        let outcomes = run_group(selected, &setting, &mut runner)?;
        missed += outcomes.iter().filter(|outcome| outcome.is_missed()).count();
        if options.write {
            record(selected, outcomes.into_iter().map(|outcome| outcome.row).collect(), &options)?;
        }
    }
    println!("\ntargets missed: {missed}");
    Ok(())
}

fn chosen_levels(options: &Options) -> Result<Vec<Level>> {
    let mut levels = machine::levels()?;
    if let Some(name) = &options.level {
        let names: Vec<String> = levels.iter().map(|level| level.name.clone()).collect();
        ensure!(names.contains(name), "this machine's levels are {}, not {name}", names.join(", "));
        levels.retain(|level| level.name == *name);
    }
    Ok(levels)
}

/// Prints each row as it is measured.
fn run_group(selected: &Selected<'_>, setting: &Setting, runner: &mut Runner) -> Result<Vec<Outcome>> {
    let name = selected.group.name;
    println!("\n{name}");
    Outcome::print_heads();
    let began = Instant::now();
    let mut outcomes = Vec::new();
    for measurement in &selected.measurements {
        for mut outcome in measurement.measure(runner)? {
            outcome.row.group = name.into();
            setting.complete(&mut outcome.row);
            outcome.print();
            outcomes.push(outcome);
        }
    }
    println!("{name} took {:.0} s", began.elapsed().as_secs_f64());
    Ok(outcomes)
}

/// A whole group replaces all that was recorded for it, and a part only its own rows.
fn record(selected: &Selected<'_>, rows: Vec<Row>, options: &Options) -> Result<()> {
    let mut results = Results::read()?;
    if selected.measurements.len() == selected.group.measurements.len() && options.level.is_none() {
        results.replace_group(selected.group.name, rows);
    } else {
        rows.into_iter().for_each(|row| results.insert(row));
    }
    results.write()?;
    redraw(&results)
}

fn redraw(results: &Results) -> Result<()> {
    page::write(results)?;
    plots::draw_all(results)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A row whose work was renamed would never be replaced.
    #[test]
    fn every_recorded_row_can_be_measured_again() {
        let groups = groups(&[Level { name: "portable".into(), is_best: true }]);
        for row in Results::read().unwrap().rows {
            let mut of_group =
                groups.iter().filter(|group| group.name == row.group).flat_map(|group| &group.measurements);
            assert!(of_group.any(|measurement| measurement.title().starts_with(&row.work)), "{row:?}");
        }
    }
}
