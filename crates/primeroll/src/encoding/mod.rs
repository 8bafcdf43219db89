//! Any serde value as JSON, from which it comes back bit for bit. `docs/long-runs.md` gives the format.
//!
//! The usual formats will not do. JSON loses floats and long integers, CBOR and its kin lose `Some(None)`, and those
//! that lose nothing cannot read an untagged enum.

mod decode;
mod encode;
mod exact;
mod json;

pub(crate) use decode::decode;
pub(crate) use encode::encode;
pub(crate) use exact::Exact;
pub(crate) use json::Json;

#[cfg(test)]
mod tests;
