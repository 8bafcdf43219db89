//! Giving up in the midst of a long loop.

pub(crate) use primeroll_core::internal::Stop;
