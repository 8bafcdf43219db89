//! How much memory there is, and how many threads fit in it.

mod budget;
#[cfg(any(target_os = "linux", target_os = "android"))]
mod cgroup;
#[cfg(any(target_os = "linux", target_os = "android"))]
mod procfs;
mod system;

pub use budget::check_free_memory;
pub(crate) use budget::{MemoryBudget, MemoryNeeds};
pub(crate) use system::FreeMemory;
