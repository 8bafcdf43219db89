//! The powers of ten that ranges start from and span.

pub(super) const E9: u64 = 10_u64.pow(9);
pub(super) const E10: u64 = 10_u64.pow(10);
pub(super) const E12: u64 = 10_u64.pow(12);
pub(super) const E14: u64 = 10_u64.pow(14);
pub(super) const E15: u64 = 10_u64.pow(15);
pub(super) const E18: u64 = 10_u64.pow(18);
