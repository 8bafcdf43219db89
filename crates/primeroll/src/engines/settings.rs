//! How a job is to be done.

use primeroll_wide::Certainty;

use super::engine::Engine;
use crate::options::Resources;

/// The options that do not change a result.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Settings {
    pub(crate) engine: Engine,
    pub(crate) resources: Resources,
    pub(crate) certainty: Certainty,
    /// Whether to do the job twice.
    pub(crate) check: bool,
    /// Whether this is that second run, which must take other means than the first.
    pub(crate) is_second_run: bool,
    /// How often finished work is saved, if it is.
    pub(crate) save_seconds: Option<f64>,
}

impl Settings {
    pub(crate) fn for_second_run(self) -> Self {
        Self { check: false, is_second_run: true, save_seconds: None, ..self }
    }

    /// How many of a job's `integers` on a progress bar go to its first run, and how many to its check.
    pub(crate) fn stages(self, integers: u64) -> (u64, u64) {
        if self.check { (integers / 2, integers - integers / 2) } else { (integers, 0) }
    }
}
