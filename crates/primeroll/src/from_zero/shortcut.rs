//! What ties a task to a method from zero.

use primeroll_wide::WideSpan;

use super::computation::Formula;
use super::difference::Difference;
use crate::encoding::Json;
use crate::engines::Steps;

/// Makes a task's value of a finished difference.
type Conversion<V> = Box<dyn Fn(&Difference) -> V + Send + Sync>;

/// A way to a task's value `V` that does not visit the integers.
pub struct Shortcut<V> {
    formula: Box<dyn Formula>,
    conversion: Conversion<V>,
    /// About how long one core takes for a range without it.
    pub(crate) sieving_nanoseconds: Box<dyn Fn(WideSpan) -> f64 + Send + Sync>,
    /// If the result is wanted at the end of each of these, a difference does only one.
    pub(crate) steps: Option<Steps>,
    pub(crate) sieving: Sieving,
}

/// Which ranges may be sieved instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sieving {
    /// Those of up to 2^64 integers. Longer ones would take millennia.
    Short,
    /// All, as few of the integers may be candidates.
    Any,
    /// None, whatever the engine, as the shortcut takes no time.
    Never,
}

impl<V> Shortcut<V> {
    /// The `conversion` gets the values of a difference, which are modulo 2^128.
    pub(crate) fn new(
        formula: impl Formula + 'static,
        conversion: impl Fn(&[u128]) -> V + Send + Sync + 'static,
        sieving_nanoseconds: impl Fn(WideSpan) -> f64 + Send + Sync + 'static,
    ) -> Self {
        Self {
            formula: Box::new(formula),
            conversion: Box::new(move |difference| conversion(&difference.values())),
            steps: None,
            sieving_nanoseconds: Box::new(sieving_nanoseconds),
            sieving: Sieving::Short,
        }
    }

    pub(crate) fn with_sieving(self, sieving: Sieving) -> Self {
        Self { sieving, ..self }
    }

    /// The shortcut for a task that goes in `steps`. Its `row` is made of a step's last start and its value.
    pub(crate) fn by_steps<W>(self, steps: Steps, row: impl Fn(u128, V) -> W + Send + Sync + 'static) -> Shortcut<W>
    where
        V: 'static,
    {
        let Self { formula, conversion, sieving_nanoseconds, sieving, .. } = self;
        let conversion = Box::new(move |difference: &Difference| row(difference.span().last, conversion(difference)));
        Shortcut { formula, conversion, sieving_nanoseconds, sieving, steps: Some(steps) }
    }

    /// Those of `starts` that one difference may do.
    pub(crate) fn reach(&self, starts: WideSpan) -> WideSpan {
        self.steps.map_or(starts, |steps| steps.first_of(starts))
    }

    /// These `steps` of the fastest difference for `span`, or why it ends too high for one.
    pub(crate) fn best(&self, span: WideSpan, steps: WideSpan) -> Result<Difference, &'static str> {
        Difference::best(&*self.formula, span, steps)
    }

    /// The saved `steps` of a difference for `span`, or why `json` is not that.
    pub(crate) fn load(&self, json: &Json, span: WideSpan, steps: WideSpan) -> Result<Difference, String> {
        Difference::decode(json, &*self.formula, span, steps)
    }

    /// The result of a difference all of whose steps are done.
    pub(crate) fn value(&self, difference: &Difference) -> V {
        (self.conversion)(difference)
    }
}

impl<V> std::fmt::Debug for Shortcut<V> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Shortcut").field("formula", &self.formula).finish_non_exhaustive()
    }
}
