//! `cargo xtask bench`: every engine beside every installed peer, on the same work.
//!
//! The rows and their targets are in [`speed`], [`from_zero`], [`wide`], [`python`], [`latency`] and [`memory`].

mod comparison;
mod format;
mod from_zero;
mod group;
mod latency;
mod machine;
mod memory;
mod options;
mod page;
mod peers;
mod plots;
mod powers;
mod python;
mod runner;
mod selection;
mod side;
mod speed;
mod table;
mod wide;

use std::num::NonZeroUsize;
use std::time::Instant;

use anyhow::{Result, ensure};

use self::group::Group;
use self::machine::Level;
use self::options::Options;
use self::page::Recorded;
use self::peers::{Peer, Peers};
use self::runner::Runner;
use self::selection::{Selected, select, title};
use self::table::Row;
use crate::measure::build_programs;

/// In the order that they run. `peak-memory` reuses the runs of `levels`, so it comes later.
fn groups(levels: &[Level]) -> Vec<Group> {
    vec![
        from_zero::speed(levels),
        from_zero::memory(),
        from_zero::shards(),
        from_zero::choice(),
        wide::speed(),
        python::speed(),
        python::memory(),
        speed::counting(),
        speed::listing(),
        speed::levels(levels),
        speed::selections(),
        speed::engines(),
        speed::first_prime(levels),
        latency::pauses(levels),
        latency::others(),
        memory::resident(levels),
        memory::atkin_heap(levels),
        memory::rolling_heap(),
        speed::factoring(),
        speed::jobs(),
        speed::sweep(),
    ]
}

pub(crate) fn run(arguments: &[&str]) -> Result<()> {
    let options = Options::parse(arguments)?;
    if options.redraw {
        return plots::draw_all();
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

    let cpu = machine::cpu()?;
    println!("on {cpu}");
    let mut runner = Runner::new(Peers::find(), options.rounds);
    if options.write {
        let version = page::primesieve_version()?;
        let is_installed = runner.peers.version(Peer::Primesieve) == Some(&version);
        ensure!(is_installed, "docs/benchmarks.md has ratios to {version}, which is not installed");
    }

    let mut missed = 0;
    for selected in &selection {
        let rows = run_group(selected, &mut runner)?;
        missed += rows.iter().filter(|row| row.is_missed()).count();
        if options.write {
            record(selected, rows, &cpu, &options)?;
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
fn run_group(selected: &Selected<'_>, runner: &mut Runner) -> Result<Vec<Row>> {
    let Group { name, columns, .. } = selected.group;
    println!("\n{name}");
    columns.print_heads();
    let began = Instant::now();
    let mut rows = Vec::new();
    for measurement in &selected.measurements {
        for row in measurement.measure(runner)? {
            columns.print(&row);
            rows.push(row);
        }
    }
    println!("{name} took {:.0} s", began.elapsed().as_secs_f64());
    Ok(rows)
}

/// A whole group replaces all that was recorded for it, and a part only its own rows.
fn record(selected: &Selected<'_>, rows: Vec<Row>, cpu: &str, options: &Options) -> Result<()> {
    let group = selected.group;
    let rounds = if group.has_rounds { options.rounds.map(NonZeroUsize::get) } else { None };
    let caption = page::caption(cpu, rounds);
    let is_whole = selected.measurements.len() == group.measurements.len() && options.level.is_none();
    let mut recorded = if is_whole { Recorded::default() } else { Recorded::read(group.name)? };
    for row in rows {
        recorded.insert(&caption, row.cells, group.columns);
    }
    recorded.write(group.name, group.columns)?;
    plots::draw_all()
}
