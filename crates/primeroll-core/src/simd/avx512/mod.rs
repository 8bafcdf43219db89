//! The kernels that rest on AVX-512's masks, permutations, gathers and compress instructions.
//!
//! They compress by merging, as the form that zeroes waits for the register's last value on AMD CPUs.

mod counts;
mod decode;
mod probe;
mod sift;
mod transpose;
mod walks;

pub(super) use counts::{mask_and_count, running_totals};
pub(super) use decode::decode;
pub(super) use probe::{probe_list, probe_walks};
pub(super) use sift::sift;
pub(super) use transpose::transpose;
pub(super) use walks::{gather, gather_on_wheel};
