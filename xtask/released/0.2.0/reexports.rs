//! The names that 0.2.0 added among those that a crate takes from another. cargo-semver-checks does not follow these.

pub mod facade {
    pub use primeroll::{combinatorial, wide};
}

pub mod wide {
    pub use primeroll::wide::{Selection, SelectionError};
}
