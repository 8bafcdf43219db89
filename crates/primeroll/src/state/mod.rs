//! Jobs that outlive their process: saving, resuming, and merging shards. `docs/long-runs.md` gives the format.

mod batch;
mod checkpoint;
mod directory;
mod exact;
mod merge;
mod record;
mod resume;
mod saver;
mod split;
mod terms_record;

pub use merge::merge;
pub(crate) use resume::resume;
pub(crate) use saver::Saving;
pub(crate) use split::resume_terms;
