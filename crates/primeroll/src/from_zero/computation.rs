//! What a method from zero must provide.

use std::fmt::Debug;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use primeroll_core::internal::Estimate;
use primeroll_wide::WideSpan;

use crate::encoding::Json;
use crate::error::Error;

/// A computation is measured in steps of about equal cost. These are all of them.
pub(crate) const ALL_STEPS: WideSpan = WideSpan { first: 0, last: (1 << 40) - 1 };

/// A place in the work: how far each kind of it has come. All start at 0, and only rise.
pub(crate) type Cut = Vec<u64>;

/// The result of the work between two cuts, modulo 2^128. The default is that of no work.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tally {
    /// For all the work, these are the answer.
    pub(crate) values: Vec<u128>,
    /// What later pieces need of this one, and what this one needs of earlier ones.
    pub(crate) carries: Vec<[u128; 2]>,
}

/// Does the work from one cut to another, or gives `None` once it is stopped.
pub(crate) type PieceRunner = Box<dyn Fn(&Cut, &Cut) -> Option<Tally> + Sync>;

/// A method, and what is asked of it.
pub(crate) trait Formula: Debug + Send + Sync {
    /// The fastest computation up to `x`, which is the same on every machine. Or else why there is none.
    fn choose(&self, x: u128) -> Result<Arc<dyn Computation>, &'static str>;

    /// The computation up to `x` that had these [`parameters`](Computation::parameters), or why there is none.
    fn load(&self, x: u128, parameters: &Json) -> Result<Arc<dyn Computation>, String>;
}

/// The work up to one x, with its parameters. They move work about, and leave the result as it is.
pub(crate) trait Computation: Debug + Send + Sync {
    fn x(&self) -> u128;

    /// The parameters as they are saved: an object.
    fn parameters(&self) -> Json;

    fn estimate(&self) -> Estimate;

    /// One for the same x that needs less memory and more time, if there is any.
    fn smaller(&self) -> Option<Arc<dyn Computation>>;

    /// One for the same x and of about the same cost, whose terms all differ.
    fn other(&self) -> Arc<dyn Computation>;

    /// The cut after all the work.
    fn end(&self) -> Cut;

    /// Whether the work can be cut at a place that precedes its end.
    fn is_legal(&self, cut: &Cut) -> bool;

    /// What gives the cut after so many steps. It is the same on every machine.
    fn schedule(&self) -> Box<dyn Fn(u64) -> Cut + Sync>;

    /// Builds the tables that all pieces share. `None` if `stop` is set meanwhile.
    fn prepare(&self, stop: Option<Arc<AtomicBool>>) -> Option<PieceRunner>;

    /// Joins the result of the work that comes next. This is associative.
    fn combine(&self, lower: Tally, upper: Tally) -> Tally;

    /// Fails if the `values` of all the work are not what is known of them in advance.
    fn verify(&self, _values: &[u128]) -> Result<(), Error> {
        Ok(())
    }
}
