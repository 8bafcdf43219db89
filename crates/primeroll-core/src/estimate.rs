//! What a computation from zero is expected to take.

/// The time and memory of one computation. Times are rough nanoseconds of one core, and sizes are upper bounds.
#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    /// The time of all the work.
    pub nanoseconds: f64,
    /// The time that each further piece adds.
    pub piece_nanoseconds: f64,
    /// The bytes of the tables that all pieces share.
    pub shared_bytes: u64,
    /// The bytes that a piece takes while it runs.
    pub piece_bytes: u64,
}

impl Estimate {
    /// The bytes that it takes on one thread.
    pub fn one_thread_bytes(self) -> u64 {
        self.shared_bytes + self.piece_bytes
    }
}
