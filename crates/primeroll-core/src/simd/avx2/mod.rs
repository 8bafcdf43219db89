//! The kernels for AVX2. It has no masks and cannot compress, so shuffles and small tables stand in for both.

mod counts;
mod decode;
mod lanes;
mod sift;
mod walks;

pub(super) use counts::{mask_and_count, running_totals};
pub(super) use decode::decode;
pub(super) use sift::sift;
pub(super) use walks::{gather, gather_on_wheel};
