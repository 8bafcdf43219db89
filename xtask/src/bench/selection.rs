//! Which measurements the command line picks.

use anyhow::{Result, ensure};

use super::group::{Group, Measurement};
use super::options::Options;

/// The chosen part of a group.
pub(super) struct Selected<'a> {
    pub(super) group: &'a Group,
    pub(super) measurements: Vec<&'a dyn Measurement>,
}

pub(super) fn title(group: &Group, measurement: &dyn Measurement) -> String {
    format!("{}: {}", group.name, measurement.title())
}

pub(super) fn select<'a>(groups: &'a [Group], options: &Options) -> Result<Vec<Selected<'a>>> {
    let mut unused: Vec<&String> = options.names.iter().collect();
    let mut selection = Vec::new();
    for group in groups {
        let mut measurements = Vec::new();
        for measurement in group.measurements.iter().map(Box::as_ref) {
            let is_named = |name: &String| {
                let is_group = groups.iter().any(|group| group.name == name);
                if is_group { group.name == name } else { title(group, measurement).contains(name) }
            };
            let is_wanted = if options.names.is_empty() {
                options.full || measurement.is_quick()
            } else {
                options.names.iter().any(is_named)
            };
            if is_wanted {
                measurements.push(measurement);
                unused.retain(|name| !is_named(name));
            }
        }
        if !measurements.is_empty() {
            selection.push(Selected { group, measurements });
        }
    }
    ensure!(unused.is_empty(), "no row matches {unused:?}. `cargo xtask bench --full --list` prints them all");
    Ok(selection)
}
