//! The recorded tables, whose only store is the manual.
//!
//! A group's rows follow a line `<!-- NAME -->`. Those that were measured alike share a table, whose caption says how.

use std::fs;
use std::ops::Range;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use super::table::Columns;
use crate::shell::root;

const PAGE: &str = "docs/benchmarks.md";

/// The page shows the sweep as a chart, so its figures are kept beside that.
const SWEEP_PAGE: &str = "docs/charts/sweep.md";

const CAPTION_START: &str = "Measured on ";

/// A group's rows.
#[derive(Debug, Default)]
pub(super) struct Recorded {
    pub(super) tables: Vec<Table>,
}

#[derive(Debug)]
pub(super) struct Table {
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

    /// Puts a row under `caption`, in place of any that has the same names.
    pub(super) fn insert(&mut self, caption: &str, cells: Vec<String>, columns: &Columns) {
        let names = &cells[..columns.names.len()];
        for table in self.tables.iter_mut().filter(|table| table.caption != caption) {
            table.rows.retain(|row| !row.starts_with(names));
        }
        self.tables.retain(|table| !table.rows.is_empty());

        let Some(table) = self.tables.iter_mut().find(|table| table.caption == caption) else {
            self.tables.push(Table { caption: caption.into(), rows: vec![cells] });
            return;
        };
        match table.rows.iter().position(|row| row.starts_with(names)) {
            Some(index) => table.rows[index] = cells,
            None => table.rows.push(cells),
        }
    }

    fn parse(page: &str, group: &str) -> Result<Self> {
        let lines: Vec<&str> = page.lines().collect();
        let block = &lines[block(&lines, group)?];
        let mut tables = Vec::new();
        for lines in block.chunk_by(|_, next| !next.starts_with(CAPTION_START)) {
            // The first two lines of a table are its heads and the rule beneath them.
            let rows = lines.iter().filter(|line| line.starts_with('|')).skip(2);
            let rows: Vec<_> = rows.map(|line| split_cells(line)).collect();
            if !rows.is_empty() {
                ensure!(lines[0].starts_with(CAPTION_START), "a table of {group} has no caption");
                tables.push(Table { caption: lines[0].into(), rows });
            }
        }
        Ok(Self { tables })
    }

    fn put_in(&self, page: &str, group: &str, columns: &Columns) -> Result<String> {
        let heads = columns.heads();
        let rule = vec!["---".to_owned(); heads.len()];
        let mut tables = Vec::new();
        for table in &self.tables {
            let mut text = format!("{}\n\n", table.caption);
            for cells in [&heads, &rule].into_iter().chain(&table.rows) {
                text += &format!("| {} |\n", cells.join(" | "));
            }
            tables.push(text);
        }
        let tables = tables.join("\n");

        let mut lines: Vec<&str> = page.lines().collect();
        let block = block(&lines, group)?;
        lines.splice(block, [tables.as_str()]);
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

    const COLUMNS: Columns = Columns { names: &["work"], figures: &["MB"] };

    fn table(cpu: &str, rows: &str) -> String {
        format!("Measured on {cpu}.\n\n| work | MB |\n| --- | --- |\n{rows}\n")
    }

    fn page(tables: &[String]) -> String {
        format!("<!-- one -->\n{}\nText.\n\n<!-- two -->\n{}", tables.join("\n"), table("A", "| low | 1 |"))
    }

    fn with_row(page: &str, cpu: &str, cells: [&str; 2]) -> String {
        let mut recorded = Recorded::parse(page, "one").unwrap();
        recorded.insert(&caption(cpu, None), cells.map(String::from).into(), &COLUMNS);
        recorded.put_in(page, "one", &COLUMNS).unwrap()
    }

    #[test]
    fn a_new_row_changes_only_its_own_line() {
        let before = page(&[table("A", "| low | 1 |\n| lower |  |")]);
        assert_eq!(with_row(&before, "A", ["low", "2"]), page(&[table("A", "| low | 2 |\n| lower |  |")]));
    }

    #[test]
    fn a_row_from_another_cpu_moves_under_its_own_caption() {
        let before = page(&[table("A", "| low | 1 |\n| high | 5 |")]);
        let mixed = with_row(&before, "B", ["low", "2"]);
        assert_eq!(mixed, page(&[table("A", "| high | 5 |"), table("B", "| low | 2 |")]));
        assert_eq!(with_row(&mixed, "B", ["high", "6"]), page(&[table("B", "| low | 2 |\n| high | 6 |")]));
    }
}
