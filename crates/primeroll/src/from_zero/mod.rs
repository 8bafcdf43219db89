//! Work from zero: a result for a range as the difference of two computations that never visit its integers.
//!
//! A method implements [`Formula`] and [`Computation`]. It then has threads, memory limits, progress, saved state,
//! shards and checks.

mod computation;
mod difference;
mod gourdon;
mod record;
mod share;
mod shared_factor;
mod shortcut;
mod summatory;

pub(crate) use computation::ALL_STEPS;
pub(crate) use difference::Difference;
pub(crate) use gourdon::Gourdon;
pub(crate) use shared_factor::SharedFactor;
pub(crate) use shortcut::{Shortcut, Sieving};
pub(crate) use summatory::Summatory;
