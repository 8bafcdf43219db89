//! Running any reduction or stream: by which method, on which threads, and from where it has come to.

mod checkpoint;
mod job;
mod method;
mod refusals;
mod run;
mod sweep;

pub(crate) use job::{Job, Sharing, shard_starts};
pub(crate) use method::difference;
pub(crate) use refusals::{check_has_result, check_job, check_listing, check_members, check_reach};
pub(crate) use run::Run;
pub(crate) use sweep::Sweep;
#[cfg(feature = "serde")]
pub(crate) use {
    checkpoint::Checkpoint,
    job::{USER_PREFIX, saved_name, shard_steps},
    run::{Keeper, Unsaved, confirm, value_of},
};
