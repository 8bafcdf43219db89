//! The result of another task up to each multiple of a step.

use std::ops::RangeInclusive;
use std::sync::Arc;

use primeroll_eratosthenes::Selection;
use primeroll_wide::WideSpan;
use serde::{Deserialize, Serialize};

use super::built_in::BuiltIn;
use super::count::Count;
use super::count_by_residue::CountByResidue;
use super::function_sum::FunctionSum;
use super::sum::Sum;
use crate::encoding::Exact;
use crate::engines::Steps;
use crate::error::{Error, ReductionError, refuse_if};
use crate::from_zero::Shortcut;
use crate::input::{Divisible, Input, Stepped};
use crate::reduction::{Covered, Reduction};

/// The most lines in a table. It is held in memory, and saved whole.
const MAX_LINES: u128 = 1_000_000;

const NAME_SEPARATOR: &str = "-every-";

type OnRow<V> = Arc<dyn Fn(u128, &V) -> Result<(), ReductionError> + Send + Sync>;

/// A task that [`RunningTotals`] can take: each count or sum, and the table of gaps.
///
/// ```
/// use primeroll::tasks::{Cumulative, RunningTotals, Sum};
///
/// fn by_thousands<T: Cumulative>(task: T) -> RunningTotals<T> {
///     RunningTotals::new(task, 1000).unwrap()
/// }
/// assert_eq!(primeroll::Sieve::new().reduce(&by_thousands(Sum), ..=5000)?.rows().len(), 5);
/// # Ok::<(), primeroll::Error>(())
/// ```
pub trait Cumulative: BuiltIn<Input: Divisible, Value: Clone + 'static> + Clone + Send + 'static {}

impl Cumulative for Count {}
impl Cumulative for CountByResidue {}
impl Cumulative for FunctionSum {}
impl Cumulative for Sum {}

/// The result of a count or a sum from the start of the range up to each positive multiple of a step that is in the
/// range, and up to its end.
///
/// Each step takes the cheaper of sieving on and counting from zero. A table of more than a million lines is refused.
///
/// ```
/// use primeroll::{Sieve, tasks::{Count, RunningTotals}};
///
/// let table = Sieve::new().reduce(&RunningTotals::new(Count, 10)?, ..=25)?;
/// assert!(table.rows().map(|(x, count)| (x, count.to_u128().unwrap())).eq([(10, 4), (20, 8), (25, 9)]));
/// # Ok::<(), primeroll::Error>(())
/// ```
#[derive(Clone)]
pub struct RunningTotals<T: Reduction> {
    task: T,
    step: u128,
    on_row: Option<OnRow<T::Value>>,
}

/// The value of [`RunningTotals`], which has an example.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Rows<V> {
    /// One for each step from the first on. The last may be under way.
    rows: Vec<Row<V>>,
    /// How many of them have been passed on as they became known.
    #[serde(skip)]
    told: usize,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Row<V> {
    x: Exact<u128>,
    result: V,
}

impl<V> Rows<V> {
    /// Each X with the result up to it, ascending.
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = (u128, &V)> + ExactSizeIterator {
        self.rows.iter().map(|row| (row.x.0, &row.result))
    }
}

impl<T: Cumulative> RunningTotals<T> {
    /// The totals of `task` at each multiple of `step`.
    ///
    /// # Errors
    /// If `step` is 0.
    pub fn new(task: T, step: u128) -> Result<Self, Error> {
        refuse_if(step == 0, "the step of a running total must be at least 1")?;
        Ok(Self { task, step, on_row: None })
    }

    /// Calls `tell` with each row as soon as it is known, those from saved state too. With a check, that is at the end.
    /// Its error ends the job.
    ///
    /// ```
    /// # use primeroll::{Sieve, tasks::{Count, RunningTotals}};
    /// let totals = RunningTotals::new(Count, 1000)?.on_row(|x, count| Ok(println!("pi({x}) = {count}")));
    /// Sieve::new().reduce(&totals, ..=10_000)?;
    /// # Ok::<(), primeroll::Error>(())
    /// ```
    #[must_use]
    pub fn on_row(self, tell: impl Fn(u128, &T::Value) -> Result<(), ReductionError> + Send + Sync + 'static) -> Self {
        Self { on_row: Some(Arc::new(tell)), ..self }
    }

    /// The lines that the command prints for one row.
    #[doc(hidden)]
    pub fn print_row(&self, x: u128, result: &T::Value) -> String {
        self.task.print(result).lines().map(|line| format!("{x}\t{line}\n")).collect()
    }

    fn steps(&self) -> Steps {
        Steps { len: self.step, width: 0 }
    }

    /// The result so far in the step that holds `x`, which is not below any that `table` has. The steps between have
    /// added nothing.
    fn reach<'a>(&self, table: &'a mut Rows<T::Value>, x: u128) -> Result<&'a mut T::Value, ReductionError> {
        let (steps, rows) = (self.steps(), &mut table.rows);
        if rows.is_empty() {
            rows.push(Row { x: Exact(x), result: self.task.empty() });
        }
        let number = steps.number(rows[rows.len() - 1].x.0);
        if steps.number(x).saturating_sub(number) > MAX_LINES {
            return Err("the rows of a running total lie too far apart".into());
        }
        for number in number..steps.number(x) {
            let result = rows[rows.len() - 1].result.clone();
            rows.push(Row { x: Exact(x.min((number + 1).saturating_mul(self.step))), result });
        }
        // A step that the range cuts short ends where that does.
        let last = rows.len() - 1;
        rows[last].x.0 = rows[last].x.0.min(x);
        Ok(&mut rows[last].result)
    }
}

impl<T: Cumulative> Reduction for RunningTotals<T> {
    type Input = Stepped<T::Input>;
    type Value = Rows<T::Value>;

    const IS_BUILT_IN: bool = true;

    fn name(&self) -> String {
        format!("{}{NAME_SEPARATOR}{}", self.task.name(), self.step)
    }

    fn input(&self) -> Self::Input {
        Stepped { input: self.task.input(), step: self.step }
    }

    fn empty(&self) -> Self::Value {
        Rows { rows: Vec::new(), told: 0 }
    }

    fn add(
        &self,
        table: &mut Self::Value,
        (x, batch): <Self::Input as Input>::Batch<'_>,
    ) -> Result<(), ReductionError> {
        self.task.add(self.reach(table, x)?, batch)
    }

    fn merge(&self, lower: &mut Self::Value, upper: Self::Value) -> Result<(), ReductionError> {
        let below = lower.rows.last().map_or_else(|| self.task.empty(), |row| row.result.clone());
        for Row { x, result } in upper.rows {
            let mut total = below.clone();
            self.task.merge(&mut total, result)?;
            *self.reach(lower, x.0)? = total;
        }
        Ok(())
    }

    fn is_possible(&self, table: &Self::Value, done: RangeInclusive<u128>) -> bool {
        let steps = self.steps();
        let follow = |pair: &[Row<T::Value>]| steps.number(pair[0].x.0) == steps.number(pair[1].x.0) - 1;
        table.rows.windows(2).all(follow)
            && table.rows.iter().all(|row| self.task.is_possible(&row.result, done.clone()))
    }

    fn shortcut(&self, selection: &Selection) -> Option<Shortcut<Self::Value>> {
        let steps = Steps { width: selection.width(), ..self.steps() };
        let row = move |last, result| Rows { rows: vec![Row { x: Exact(steps.end(last)), result }], told: 0 };
        Some(self.task.shortcut(selection)?.by_steps(steps, row))
    }

    fn check_range(&self, span: WideSpan) -> Result<(), Error> {
        self.task.check_range(span)?;
        let rows = self.steps().number(span.last) - self.steps().number(span.first) + 1;
        let lines = self.task.print(&self.task.empty()).lines().count().max(1) as u128;
        refuse_if(rows.saturating_mul(lines) > MAX_LINES, "a table has at most 1000000 lines. Take a longer step")
    }

    fn cover(&self, table: &mut Self::Value, covered: Covered) -> Result<(), ReductionError> {
        let x_of = |n| self.steps().end(n).min(covered.stop);
        if table.rows.is_empty() {
            self.reach(table, x_of(covered.span.first))?;
        } else if self.steps().number(table.rows[0].x.0) > self.steps().number(covered.span.first) {
            let later = std::mem::replace(table, self.empty());
            self.reach(table, x_of(covered.span.first))?;
            self.merge(table, later)?;
        }
        self.reach(table, x_of(covered.span.last))?;
        let Some(tell) = self.on_row.as_ref().filter(|_| covered.is_certain) else { return Ok(()) };
        while let Some(row) = table.rows.get(table.told).filter(|row| row.x.0 <= covered.span.last || covered.is_all) {
            tell(row.x.0, &row.result)?;
            table.told += 1;
        }
        Ok(())
    }
}

impl<T: Cumulative> BuiltIn for RunningTotals<T> {
    fn named(name: &str) -> Option<Self> {
        let (task, step) = name.rsplit_once(NAME_SEPARATOR)?;
        Self::new(T::named(task)?, step.parse().ok()?).ok()
    }

    fn print(&self, table: &Self::Value) -> String {
        table.rows().map(|(x, result)| self.print_row(x, result)).collect()
    }
}

impl<T: Reduction + std::fmt::Debug> std::fmt::Debug for RunningTotals<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("RunningTotals").field("task", &self.task).field("step", &self.step).finish_non_exhaustive()
    }
}
