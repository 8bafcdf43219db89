//! Exact quotients by floating-point division.

pub(crate) use primeroll_core::internal::{Dividend, MAX_DIVISOR, MAX_QUOTIENT};
