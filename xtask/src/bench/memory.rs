//! The bytes that the rolling sieve holds, by a counting allocator.

use anyhow::Result;

use super::page::Page;
use super::{Choice, short, verdict};
use crate::charts::counted;

/// Each start, and its limit in bytes: 16 for each sieving prime and 4 MB, or 1 MB for the fixed size.
const ROWS: [(&str, u64, u64); 4] = [
    ("rolling", 10_u64.pow(12), 16 * 78_498 + 4_000_000),
    ("rolling", 10_u64.pow(15), 16 * 1_951_957 + 4_000_000),
    ("rolling", 10_u64.pow(18), 16 * 50_847_534 + 4_000_000),
    ("rolling-fixed", 1 << 63, 1_000_000),
];

pub(super) fn run(choice: &Choice<'_>, page: &mut Page) -> Result<()> {
    for (engine, start, limit) in ROWS {
        if choice.wants(&format!("memory: {engine} from {}", short(start)), start < 10_u64.pow(18)) {
            let megabytes = counted(engine, start)?.1 / 1e6;
            let limit = (limit / 100_000) as f64 / 10.0;
            page.record(
                "memory",
                vec![vec![engine.into(), short(start), format!("{megabytes:.2}"), verdict(megabytes, Some(limit))]],
            )?;
        }
    }
    Ok(())
}
