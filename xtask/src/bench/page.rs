//! The recorded tables, whose only store is the manual.
//!
//! A group's table follows a line `<!-- NAME -->` and a caption that says how it was measured.

use std::fs;
use std::ops::Range;
use std::path::PathBuf;

use anyhow::{Context, Result};

use super::table::Columns;
use crate::shell::root;

const PAGE: &str = "docs/benchmarks.md";

/// The page shows the sweep as a chart, so its figures are kept beside that.
const SWEEP_PAGE: &str = "docs/charts/sweep.md";

const CAPTION_START: &str = "Measured on ";

#[derive(Debug, Default)]
pub(super) struct Recorded {
    /// Empty if nothing is recorded.
    pub(super) caption: String,
    pub(super) rows: Vec<Vec<String>>,
}

pub(super) fn caption(cpu: &str, rounds: Option<usize>) -> String {
    match rounds {
        None => format!("{CAPTION_START}{cpu}."),
        Some(1) => format!("{CAPTION_START}{cpu}, in one round."),
        Some(rounds) => format!("{CAPTION_START}{cpu}, in {rounds} rounds."),
    }
}

/// The version of primesieve that the page's ratios are to, such as `primesieve 11.0`.
pub(super) fn primesieve_version() -> Result<String> {
    let text = fs::read_to_string(root().join(PAGE))?;
    let version = text.lines().find_map(|line| line.strip_prefix("| Peers | ")?.split(',').next());
    Ok(version.with_context(|| format!("{PAGE} does not name the peers"))?.into())
}

impl Recorded {
    pub(super) fn read(group: &str) -> Result<Self> {
        Self::parse(&fs::read_to_string(path(group))?, group)
    }

    pub(super) fn write(&self, group: &str, columns: &Columns) -> Result<()> {
        let text = self.put_in(&fs::read_to_string(path(group))?, group, columns)?;
        Ok(fs::write(path(group), text)?)
    }

    /// Replaces the row that has the same names, or adds one.
    pub(super) fn insert(&mut self, cells: Vec<String>, columns: &Columns) {
        let names = &cells[..columns.names.len()];
        match self.rows.iter().position(|row| row.starts_with(names)) {
            Some(index) => self.rows[index] = cells,
            None => self.rows.push(cells),
        }
    }

    fn parse(page: &str, group: &str) -> Result<Self> {
        let lines: Vec<&str> = page.lines().collect();
        let block = &lines[block(&lines, group)?];
        let caption = block.iter().find(|line| line.starts_with(CAPTION_START)).copied().unwrap_or_default();
        // The first two lines of a table are its heads and the rule beneath them.
        let rows = block.iter().filter(|line| line.starts_with('|')).skip(2);
        Ok(Self { caption: caption.into(), rows: rows.map(|line| split_cells(line)).collect() })
    }

    fn put_in(&self, page: &str, group: &str, columns: &Columns) -> Result<String> {
        let heads = columns.heads();
        let rule = vec!["---".to_owned(); heads.len()];
        let mut table = format!("{}\n", self.caption);
        for cells in [&heads, &rule].into_iter().chain(&self.rows) {
            table += &format!("\n| {} |", cells.join(" | "));
        }

        let mut lines: Vec<&str> = page.lines().collect();
        let block = block(&lines, group)?;
        lines.splice(block, [table.as_str(), ""]);
        Ok(format!("{}\n", lines.join("\n").trim_end()))
    }
}

fn path(group: &str) -> PathBuf {
    root().join(if group == "sweep" { SWEEP_PAGE } else { PAGE })
}

/// Where a group's caption and table lie, with the blank lines after them.
fn block(lines: &[&str], group: &str) -> Result<Range<usize>> {
    let marker = format!("<!-- {group} -->");
    let position = lines.iter().position(|line| *line == marker);
    let start = 1 + position.with_context(|| format!("{} has no line {marker}", path(group).display()))?;
    let belongs = |line: &str| line.is_empty() || line.starts_with('|') || line.starts_with(CAPTION_START);
    Ok(start..start + lines[start..].iter().take_while(|line| belongs(line)).count())
}

fn split_cells(line: &str) -> Vec<String> {
    line.trim_matches('|').split('|').map(|cell| cell.trim().to_owned()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_row_changes_only_its_own_line() {
        let columns = Columns { names: &["work"], figures: &["MB"] };
        let table = "Measured on a CPU.\n\n| work | MB |\n| --- | --- |\n| low | 1 |\n| lower |  |\n";
        let page = format!("<!-- one -->\n{table}\nText.\n\n<!-- two -->\n{table}");
        let mut recorded = Recorded::parse(&page, "one").unwrap();
        recorded.insert(vec!["low".into(), "2".into()], &columns);
        assert_eq!(recorded.put_in(&page, "one", &columns).unwrap(), page.replacen("| low | 1 |", "| low | 2 |", 1));
    }
}
