//! Writes the tables of the manual's page from the results.

use std::fs;

use anyhow::{Context, Result};

use super::results::Results;
use super::row::Row;
use super::views::{Layout, VIEWS};
use crate::shell::root;

const PAGE: &str = "docs/benchmarks.md";

const CAPTION_START: &str = "On ";

pub(super) fn write(results: &Results) -> Result<()> {
    let path = root().join(PAGE);
    Ok(fs::write(&path, with_tables(&fs::read_to_string(&path)?, results)?)?)
}

/// The values in the order of their first appearance.
pub(super) fn distinct<T: PartialEq>(values: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut distinct = Vec::new();
    for value in values {
        if !distinct.contains(&value) {
            distinct.push(value);
        }
    }
    distinct
}

fn with_tables(page: &str, results: &Results) -> Result<String> {
    let mut lines: Vec<String> = page.lines().map(String::from).collect();
    for view in &VIEWS {
        let marker = format!("<!-- {} -->", view.name);
        let position = lines.iter().position(|line| *line == marker);
        let start = 1 + position.with_context(|| format!("{PAGE} has no line {marker}"))?;
        let is_written = |line: &str| line.is_empty() || line.starts_with('|') || line.starts_with(CAPTION_START);
        let end = start + lines[start..].iter().take_while(|line| is_written(line)).count();
        let rows: Vec<&Row> = results.rows.iter().filter(|row| view.has(row)).collect();
        lines.splice(start..end, [tables(&rows, view.layout)]);
    }
    Ok(format!("{}\n", lines.join("\n").trim_end()))
}

/// A table for each CPU.
fn tables(rows: &[&Row], layout: Layout) -> String {
    let mut tables = Vec::new();
    for cpu in distinct(rows.iter().map(|row| &row.machine.cpu)) {
        let rows: Vec<&Row> = rows.iter().copied().filter(|row| row.machine.cpu == *cpu).collect();
        tables.push(table(cpu, &rows, layout));
    }
    tables.join("\n")
}

/// The caption names the peer if the rows share one, and a column does if they do not.
fn table(cpu: &str, rows: &[&Row], layout: Layout) -> String {
    let peers = distinct(rows.iter().filter(|_| layout.has_ratios).map(|row| row.against.label()));
    let caption = match &peers[..] {
        [peer] => format!("{CAPTION_START}{cpu}, over {peer}:"),
        _ => format!("{CAPTION_START}{cpu}:"),
    };
    let has_peer_column = peers.len() > 1;
    let names_of = |row: &Row| [(layout.line)(row)].into_iter().chain(has_peer_column.then(|| row.against.label()));
    let columns = distinct(rows.iter().map(|row| (layout.column)(row)));

    let mut heads = vec![layout.corner.to_owned()];
    heads.extend(has_peer_column.then(|| "Over".to_owned()));
    heads.extend(columns.iter().cloned());
    let mut text = format!("{caption}\n\n| {} |\n{}|\n", heads.join(" | "), "|---".repeat(heads.len()));
    for names in distinct(rows.iter().map(|row| names_of(row).collect::<Vec<_>>())) {
        let mut cells = names.clone();
        for column in &columns {
            let is_here = |row: &&&Row| names_of(row).eq(names.iter().cloned()) && (layout.column)(row) == *column;
            let figures: Vec<String> = rows.iter().filter(is_here).map(|row| (layout.cell)(row)).collect();
            cells.push(figures.join(", "));
        }
        text += &format!("| {} |\n", cells.join(" | "));
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bench::row::Figures;

    fn row(work: &str, version: &str, cpu: &str, ratio: &str) -> Row {
        let peer = Figures { version: version.into(), ..Figures::named("peer") };
        let mut row = Row::new(work.into(), Figures::named("primeroll"), peer);
        (row.level, row.machine.cpu, row.ratio) = ("avx2".into(), cpu.into(), ratio.into());
        row
    }

    #[test]
    fn the_page_shows_the_results_and_is_short() {
        let page = fs::read_to_string(root().join(PAGE)).unwrap();
        let rewritten = with_tables(&page, &Results::read().unwrap()).unwrap();
        assert!(rewritten.lines().eq(page.lines()), "run `cargo xtask bench --redraw`");
        assert!(page.split_whitespace().count() <= 2000);
    }

    #[test]
    fn each_ratio_keeps_its_cpu_and_its_peers_version() {
        let rows = [row("low", "1", "A", "0.5"), row("high", "2", "A", "1.5"), row("wide", "1", "B", "0.7")];
        let expected = "On A:\n\n| Work | Over | avx2 |\n|---|---|---|\n\
            | low | peer 1 | 0.5 |\n| high | peer 2 | [lost](#rows-that-we-lose) |\n\n\
            On B, over peer 1:\n\n| Work | avx2 |\n|---|---|\n| wide | 0.7 |\n";
        assert_eq!(tables(&rows.each_ref(), VIEWS[0].layout), expected);
    }
}
