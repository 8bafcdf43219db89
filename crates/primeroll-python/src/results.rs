//! The result of a built-in task as Python's value. A call and the merge of its shards both come here.

use primeroll::tasks::{
    BuiltIn, Count, CountByResidue, FunctionSum, GapCounts, GapTable, Gaps, RecordGaps, ResidueCounts, Rows,
    RunningTotals, Sum,
};
use primeroll::{Report, Total};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::IntoPyDict;

use crate::integer::total_to_int;

/// Converts a report, if it is of one task.
type Converter = for<'py> fn(Python<'py>, &Report) -> Option<PyResult<Bound<'py, PyAny>>>;

/// Every built-in task.
const CONVERTERS: &[Converter] = &[
    convert_if::<Count>,
    convert_if::<CountByResidue>,
    convert_if::<FunctionSum>,
    convert_if::<GapTable>,
    convert_if::<Gaps>,
    convert_if::<RunningTotals<Count>>,
    convert_if::<RunningTotals<CountByResidue>>,
    convert_if::<RunningTotals<FunctionSum>>,
    convert_if::<RunningTotals<Sum>>,
    convert_if::<Sum>,
];

pub(crate) fn to_result<'py>(py: Python<'py>, report: &Report) -> PyResult<Bound<'py, PyAny>> {
    CONVERTERS.iter().find_map(|convert| convert(py, report)).unwrap_or_else(|| {
        Err(PyValueError::new_err("this job's task has no call in Python. Use the command: primeroll merge"))
    })
}

fn convert_if<'py, T: BuiltIn<Value: ToObject>>(
    py: Python<'py>,
    report: &Report,
) -> Option<PyResult<Bound<'py, PyAny>>> {
    Some(report.value(&report.task::<T>()?)?.to_object(py))
}

/// The value of a task.
trait ToObject {
    fn to_object<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>>;
}

impl ToObject for Total {
    fn to_object<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        total_to_int(py, *self)
    }
}

impl ToObject for ResidueCounts {
    fn to_object<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        Ok(self.iter().into_py_dict(py)?.into_any())
    }
}

impl ToObject for RecordGaps {
    fn to_object<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.records().iter().map(|gap| (gap.length, gap.after)).collect::<Vec<_>>().into_bound_py_any(py)
    }
}

impl ToObject for GapCounts {
    fn to_object<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.rows().collect::<Vec<_>>().into_bound_py_any(py)
    }
}

impl<V: ToObject> ToObject for Rows<V> {
    fn to_object<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let rows = self.rows().map(|(x, result)| Ok((x, result.to_object(py)?)));
        rows.collect::<PyResult<Vec<_>>>()?.into_bound_py_any(py)
    }
}
