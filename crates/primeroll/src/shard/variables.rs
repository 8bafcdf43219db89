//! Reading a scheduler's environment variables.

use std::env;

use super::error::ShardError;

pub(super) fn is_set(name: &str) -> bool {
    env::var_os(name).is_some()
}

pub(super) fn has_value(name: &str, value: &str) -> bool {
    env::var_os(name).is_some_and(|found| found == value)
}

pub(super) fn number(name: &'static str) -> Result<u32, ShardError> {
    let text = env::var(name).map_err(|_| ShardError::Variable(name))?;
    text.parse().map_err(|_| ShardError::Variable(name))
}
