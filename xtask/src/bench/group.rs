//! A group is one table of results, and the measurements that fill it.

use anyhow::Result;

use super::runner::Runner;
use super::table::{Columns, Row};

pub(super) struct Group {
    pub(super) name: &'static str,
    pub(super) columns: &'static Columns,
    /// Whether `--rounds` bears on it.
    pub(super) has_rounds: bool,
    pub(super) measurements: Vec<Box<dyn Measurement>>,
}

impl Group {
    pub(super) fn new<M: Measurement + 'static>(name: &'static str, columns: &'static Columns, all: Vec<M>) -> Self {
        let measurements = all.into_iter().map(|one| Box::new(one) as Box<dyn Measurement>).collect();
        Self { name, columns, has_rounds: false, measurements }
    }
}

/// The least that can be run alone.
pub(super) trait Measurement {
    fn title(&self) -> String;

    /// Whether it runs when nothing is named.
    fn is_quick(&self) -> bool {
        false
    }

    fn measure(&self, runner: &mut Runner) -> Result<Vec<Row>>;
}
