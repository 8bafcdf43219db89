//! What is to be computed, over which integers.

use primeroll_eratosthenes::Selection;
use primeroll_wide::{Certainty, WideSpan};

use crate::from_zero::{ALL_STEPS, Shortcut};
use crate::options::Order;
use crate::reduction::Reduction;
use crate::shard::Shard;

/// This starts the saved name of a user's reduction, so that no task of a later release can have the same.
pub(crate) const USER_PREFIX: &str = "user:";

/// What the shards of a job divide between them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sharing {
    Range,
    /// With `check`, those of two computations, which the merge compares.
    Terms {
        check: bool,
    },
}

/// Everything that a result depends on, but for the shard.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Job {
    /// See [`saved_name`].
    pub(crate) name: String,
    pub(crate) span: Option<WideSpan>,
    pub(crate) selection: Selection,
    /// A bound, if smooth numbers take the place of the primes.
    pub(crate) smooth: Option<u128>,
    pub(crate) sharing: Sharing,
    /// It is `Proved` unless the job is wide.
    pub(crate) certainty: Certainty,
}

/// What stands for `reduction` in reports and saved state.
pub(crate) fn saved_name<R: Reduction>(reduction: &R) -> String {
    if R::IS_BUILT_IN { reduction.name() } else { format!("{USER_PREFIX}{}", reduction.name()) }
}

impl Job {
    /// `reduction` over all primes of `span`, with proofs.
    pub(crate) fn new(reduction: &impl Reduction, span: Option<WideSpan>) -> Self {
        let (name, selection) = (saved_name(reduction), Selection::default());
        Self { name, span, selection, smooth: None, sharing: Sharing::Range, certainty: Certainty::Proved }
    }

    /// The job with that `certainty`, where it makes a difference.
    pub(crate) fn with_certainty(self, certainty: Certainty) -> Self {
        if self.is_wide() { Self { certainty, ..self } } else { self }
    }

    /// The way to do it without visiting its integers, if `reduction` has one.
    pub(crate) fn shortcut<R: Reduction>(&self, reduction: &R) -> Option<Shortcut<R::Value>> {
        reduction.shortcut(&self.selection).filter(|_| self.smooth.is_none())
    }

    /// Whether its range, or a member of a match in it, passes `u64`.
    pub(crate) fn is_wide(&self) -> bool {
        let has_wide_side = |starts: WideSpan| starts.split_for(&self.selection).1.is_some();
        self.span
            .is_some_and(|span| span.to_narrow().is_none() || span.starts(&self.selection).is_some_and(has_wide_side))
    }

    /// Where the matches of one of its shards can start.
    pub(crate) fn starts(&self, shard: Shard) -> Option<WideSpan> {
        shard_starts(self.span?, &self.selection, shard, Order::Ascending)
    }
}

/// The steps of a computation that belong to `shard`.
pub(crate) fn shard_steps(shard: Shard) -> WideSpan {
    shard.part(ALL_STEPS, Order::Ascending).expect("there are more steps than shards")
}

/// Where the matches in `span` that belong to `shard` can start.
pub(crate) fn shard_starts(span: WideSpan, selection: &Selection, shard: Shard, order: Order) -> Option<WideSpan> {
    shard.part(span.starts(selection)?, order)
}
