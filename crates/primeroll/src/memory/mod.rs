//! How much memory there is, and how many threads fit in it.

mod budget;
mod system;

pub(crate) use budget::{MemoryBudget, MemoryNeeds};
pub(crate) use system::free_memory;
