//! The argument `dtype`.

use primeroll::Total;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use crate::errors::does_not_fit;
use crate::interpreter::{call, import};
use crate::keywords::{Group, Keywords};

/// The type of an array's elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dtype {
    Bool,
    Int8,
    Int16,
    Int32,
    Int64,
    Uint8,
    Uint16,
    Uint32,
    Uint64,
    Object,
}

/// Each type, with its name in NumPy, its size in bytes and its largest value. An object is a pointer and an `int`, which
/// is made from a number of the facade's.
const TYPES: [(Dtype, &str, u8, i128); 10] = [
    (Dtype::Bool, "bool", 1, 1),
    (Dtype::Int8, "int8", 1, i8::MAX as i128),
    (Dtype::Int16, "int16", 2, i16::MAX as i128),
    (Dtype::Int32, "int32", 4, i32::MAX as i128),
    (Dtype::Int64, "int64", 8, i64::MAX as i128),
    (Dtype::Uint8, "uint8", 1, u8::MAX as i128),
    (Dtype::Uint16, "uint16", 2, u16::MAX as i128),
    (Dtype::Uint32, "uint32", 4, u32::MAX as i128),
    (Dtype::Uint64, "uint64", 8, u64::MAX as i128),
    (Dtype::Object, "object", 96, i128::MAX),
];

impl Group for Option<Dtype> {
    fn take(keywords: &mut Keywords<'_>) -> PyResult<Self> {
        let Some(dtype) = keywords.take("dtype")? else { return Ok(None) };
        let name: String = call(&import(dtype.py(), "primeroll._arrays", "name_of_dtype")?, (dtype,))?.extract()?;
        match TYPES.iter().find(|(_, known, ..)| *known == name) {
            Some(&(dtype, ..)) => Ok(Some(dtype)),
            None => {
                Err(PyTypeError::new_err(format!("dtype must be a native integer type, or object, and not {name}")))
            }
        }
    }
}

impl Dtype {
    pub(crate) fn name(self) -> &'static str {
        TYPES[self as usize].1
    }

    /// About how much memory it takes to make one element.
    pub(crate) fn bytes(self) -> u128 {
        TYPES[self as usize].2.into()
    }

    /// Fails unless it holds `number`.
    pub(crate) fn check_holds(self, number: Total) -> PyResult<()> {
        let largest = TYPES[self as usize].3;
        let least = if matches!(self, Self::Int8 | Self::Int16 | Self::Int32 | Self::Int64) { -largest - 1 } else { 0 };
        let holds = self == Self::Object || number.to_i128().is_some_and(|number| (least..=largest).contains(&number));
        if holds { Ok(()) } else { Err(does_not_fit(number)) }
    }
}
