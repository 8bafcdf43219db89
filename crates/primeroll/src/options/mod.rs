//! The plain values that a caller sets, and that the lower parts take.

mod order;
mod progress;
mod resources;
mod split;

pub use order::Order;
pub(crate) use progress::Observer;
pub use progress::Progress;
pub(crate) use resources::Resources;
pub use split::Split;
