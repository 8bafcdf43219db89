//! Jobs that outlive their process: saving, resuming, and merging shards. `docs/long-runs.md` gives the format.

mod checkpoint;
mod directory;
mod merge;
mod record;
mod resume;

pub use merge::merge;
pub(crate) use resume::{Saving, resume};
