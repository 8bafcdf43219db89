//! The result of a built-in task as Python's value. A call and the merge of its shards both come here.

use primeroll::tasks::{Count, FunctionSum, Sum};
use primeroll::{Function, Report};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::integer::total_to_int;

pub(crate) fn to_result<'py>(py: Python<'py>, report: &Report) -> PyResult<Bound<'py, PyAny>> {
    let function_sum = || Function::ALL.iter().find_map(|&function| report.value(&FunctionSum(function)));
    if let Some(total) = report.value(&Count).or_else(|| report.value(&Sum)).or_else(function_sum) {
        return total_to_int(py, total);
    }
    match report.wide_gaps() {
        Some(gaps) => gaps.iter().map(|gap| (gap.length, gap.after)).collect::<Vec<_>>().into_bound_py_any(py),
        None => Err(PyValueError::new_err("this job's task has no call in Python. Use the command: primeroll merge")),
    }
}
