//! `cargo xtask bench`: every engine beside every installed peer, on the same work.

mod cases;
pub(crate) mod latency;
mod measure;
mod memory;
mod page;
mod peers;

use anyhow::{Result, bail, ensure};

use self::page::Page;
use self::peers::Peers;

/// Which rows to run.
struct Choice<'a> {
    full: bool,
    filters: Vec<&'a str>,
}

impl Choice<'_> {
    /// A filter reaches the rows of the full run too.
    fn wants(&self, title: &str, is_quick: bool) -> bool {
        if self.filters.is_empty() {
            self.full || is_quick
        } else {
            self.filters.iter().any(|filter| title.contains(filter))
        }
    }
}

pub(crate) fn build_programs() -> Result<()> {
    crate::shell::build("--package primeroll-cli --package primeroll-benches --bins --example counted")
}

pub(crate) fn run(options: &[&str]) -> Result<()> {
    let (flags, filters): (Vec<&str>, _) = options.iter().partition(|option| option.starts_with("--"));
    if let Some(unknown) = flags.iter().find(|flag| !["--full", "--write"].contains(flag)) {
        bail!("there is no option {unknown}\n{}", crate::USAGE);
    }
    let choice = Choice { full: flags.contains(&"--full"), filters };
    build_programs()?;
    let peers = Peers::find();
    let mut page = Page::open(flags.contains(&"--write"))?;

    for case in
        cases::all().iter().filter(|case| choice.wants(&format!("{}: {}", case.table, case.work), case.is_quick))
    {
        page.record(case.table, measure::compare(case, &peers)?)?;
    }
    latency::run(&choice, &peers, &mut page)?;
    memory::run(&choice, &mut page)?;
    ensure!(page.recorded > 0, "no row matches the filter");
    Ok(())
}

/// A duration with three significant digits.
fn duration(seconds: f64) -> String {
    let (scale, unit) = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")]
        .into_iter()
        .find(|(scale, _)| seconds >= *scale)
        .unwrap_or((1e-9, "ns"));
    format!("{} {unit}", significant(seconds / scale, 3))
}

fn significant(value: f64, digits: i32) -> String {
    format!("{value:.*}", (digits - 1 - value.log10().floor().clamp(-9.0, 9.0) as i32).max(0) as usize)
}

/// The target and whether `value` keeps to it, for a table's last cell.
fn verdict(value: f64, limit: Option<f64>) -> String {
    limit.map_or_else(String::new, |limit| format!("{limit}{}", if value <= limit { "" } else { " **missed**" }))
}

/// A power of ten as `1e12`, and any other number in full.
fn short(n: u64) -> String {
    if n >= 100 && 10_u64.pow(n.ilog10()) == n { format!("1e{}", n.ilog10()) } else { n.to_string() }
}
