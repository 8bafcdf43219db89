//! Jobs that outlive their process: saving, resuming, and merging shards. `docs/long-runs.md` gives the format.

mod directory;
mod files;
mod merge;
mod record;
mod resume;
mod saved;

pub(crate) use merge::SavedJob;
pub(crate) use record::ReportRecord;
pub(crate) use resume::resume;
