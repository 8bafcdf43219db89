//! A group is the measurements of one kind of work.

use anyhow::Result;

use super::row::Outcome;
use super::runner::Runner;

pub(super) struct Group {
    pub(super) name: &'static str,
    pub(super) measurements: Vec<Box<dyn Measurement>>,
}

impl Group {
    pub(super) fn new<M: Measurement + 'static>(name: &'static str, all: Vec<M>) -> Self {
        let measurements = all.into_iter().map(|one| Box::new(one) as Box<dyn Measurement>).collect();
        Self { name, measurements }
    }
}

/// The least that can be run alone.
pub(super) trait Measurement {
    fn title(&self) -> String;

    /// Whether it runs when nothing is named.
    fn is_quick(&self) -> bool {
        false
    }

    fn measure(&self, runner: &mut Runner) -> Result<Vec<Outcome>>;
}
