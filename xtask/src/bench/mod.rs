//! `cargo xtask bench`: every engine beside every installed peer, on the same work.
//!
//! The rows and their targets are in [`speed`], [`latency`] and [`memory`].

mod comparison;
mod format;
mod group;
mod latency;
mod machine;
mod memory;
mod options;
mod page;
mod peers;
mod plots;
mod powers;
mod runner;
mod selection;
mod side;
mod speed;
mod table;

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
use crate::measure::build_programs;

/// In the order that they run. `peak-memory` reuses the runs of `levels`, so it comes later.
fn groups(levels: &[Level]) -> Vec<Group> {
    vec![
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
    // Whatever would stop the results from being written should do so before they are measured.
    let mut tables = Vec::new();
    for selected in &selection {
        tables.push(if options.write { Some(table_to_update(selected, &cpu, &options)?) } else { None });
    }
    if options.write {
        let version = page::primesieve_version()?;
        let is_installed = runner.peers.version(Peer::Primesieve) == Some(&version);
        ensure!(is_installed, "docs/benchmarks.md has ratios to {version}, which is not installed");
    }

    let mut missed = 0;
    for (selected, table) in selection.iter().zip(tables) {
        missed += run_group(selected, table, &mut runner)?;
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

/// The recorded table that the new rows go into. All rows of a table are measured as its caption says.
fn table_to_update(selected: &Selected<'_>, cpu: &str, options: &Options) -> Result<Recorded> {
    let group = selected.group;
    let rounds = if group.has_rounds { options.rounds.map(NonZeroUsize::get) } else { None };
    let caption = page::caption(cpu, rounds);
    let recorded = Recorded::read(group.name)?;
    if recorded.caption == caption {
        return Ok(recorded);
    }
    let is_whole = selected.measurements.len() == group.measurements.len() && options.level.is_none();
    ensure!(
        is_whole || recorded.rows.is_empty(),
        "the table {} says {:?}, but this run's caption is {caption:?}. Run the whole group to replace it",
        group.name,
        recorded.caption
    );
    Ok(Recorded { caption, rows: Vec::new() })
}

/// Prints the rows, writes them to `table` if there is one, and returns how many missed their targets.
fn run_group(selected: &Selected<'_>, table: Option<Recorded>, runner: &mut Runner) -> Result<usize> {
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

    let missed = rows.iter().filter(|row| row.is_missed()).count();
    if let Some(mut table) = table {
        for row in rows {
            table.insert(row.cells, columns);
        }
        table.write(name, columns)?;
        plots::draw_all()?;
    }
    Ok(missed)
}
