//! Prints rows, and keeps the tables and the chart of `docs/benchmarks.md`.
//!
//! The page is the only store. A table follows a line `<!-- NAME -->`, and a new row replaces the one with the same
//! names in its first cells.

use anyhow::{Context, Result};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::shell::root;

const PAGE: &str = "docs/benchmarks.md";
const CHART: &str = "docs/charts/primesieve.svg";

/// How many cells name a row, and the heads of the columns.
fn columns(table: &str) -> (usize, &'static [&'static str]) {
    match table {
        "latency" => (2, &["engine", "from", "first prime", "median", "99%", "99.99%", "worst", "ratio", "target"]),
        "memory" => (2, &["engine", "from", "MB", "target"]),
        _ => (3, &["work", "program", "against", "time", "MB", "its time", "its MB", "ratio", "target"]),
    }
}

fn line(cells: &[impl AsRef<str>]) -> String {
    cells.iter().fold("|".into(), |line, cell| format!("{line} {} |", cell.as_ref()))
}

pub(super) struct Page {
    /// The page's lines, if it is being rewritten.
    lines: Option<Vec<String>>,
    table: &'static str,
    pub(super) recorded: usize,
}

impl Page {
    pub(super) fn open(write: bool) -> Result<Self> {
        let text = write.then(|| std::fs::read_to_string(root().join(PAGE))).transpose()?;
        Ok(Self { lines: text.map(|text| text.lines().map(Into::into).collect()), table: "", recorded: 0 })
    }

    pub(super) fn record(&mut self, table: &'static str, rows: Vec<Vec<String>>) -> Result<()> {
        let (key_len, heads) = columns(table);
        let print = |cells: Vec<&str>| {
            let width = |column| [32, 24, 24][..key_len].get(column).copied().unwrap_or(11);
            println!(
                "{}",
                cells
                    .iter()
                    .enumerate()
                    .map(|(column, cell)| format!("{cell:0$} ", width(column)))
                    .collect::<String>()
                    .trim_end()
            );
        };
        if std::mem::replace(&mut self.table, table) != table {
            println!("\n{table}");
            print(heads.to_vec());
        }
        rows.iter().for_each(|row| print(row.iter().map(String::as_str).collect()));
        self.recorded += rows.len();

        let Some(lines) = &mut self.lines else { return Ok(()) };
        for row in rows {
            let mut place = table_lines(lines, table)?;
            if place.is_empty() {
                lines.splice(place.clone(), [line(heads), line(&vec!["---"; heads.len()])]);
                place.end += 2;
            }
            let old = place.clone().find(|&index| lines[index].starts_with(&line(&row[..key_len])));
            lines.splice(old.map_or(place.end..place.end, |index| index..index + 1), [line(&row)]);
        }
        std::fs::write(root().join(PAGE), lines.join("\n") + "\n")?;
        draw(lines)
    }
}

fn table_lines(lines: &[String], table: &str) -> Result<std::ops::Range<usize>> {
    let marker = format!("<!-- {table} -->");
    let start =
        1 + lines.iter().position(|line| *line == marker).with_context(|| format!("{PAGE} has no line {marker}"))?;
    Ok(start..start + lines[start..].iter().take_while(|line| line.starts_with('|')).count())
}

/// A bar for each one-thread row of primeroll against primesieve.
fn draw(lines: &[String]) -> Result<()> {
    let mut bars = Vec::new();
    for table in ["counting", "listing", "selections"] {
        for row in &lines[table_lines(lines, table)?] {
            if let [_, work, "primeroll", "primesieve", .., ratio, _, _] =
                row.split('|').map(str::trim).collect::<Vec<_>>()[..]
            {
                bars.extend(ratio.parse::<f64>().ok().filter(|_| !work.contains("threads")).map(|ratio| (work, ratio)));
            }
        }
    }
    let (left, scale, top, pitch) = (230, 440.0, 56, 24);
    let (path, bottom) = (root().join(CHART), top + pitch * bars.len() as i32);
    let area = SVGBackend::new(&path, (760, bottom as u32 + 12)).into_drawing_area();
    let font = |size, side| TextStyle::from(("sans-serif", size)).pos(Pos::new(side, VPos::Center));
    area.fill(&WHITE)?;
    let peer = lines.iter().find_map(|line| line.strip_prefix("| Peers | ")?.split(',').next());
    let title = format!("primeroll's time on one thread, as a share of {}'s", peer.context("the peers are not named")?);
    area.draw_text(&title, &font(19, HPos::Center), (380, 18))?;
    for (y, (work, ratio)) in (top..).step_by(pitch as usize).zip(bars) {
        let right = left + (scale * ratio) as i32;
        area.draw(&Rectangle::new([(left, y + 3), (right, y + pitch - 3)], RGBColor(31, 119, 180).filled()))?;
        area.draw_text(work, &font(16, HPos::Right), (left - 8, y + pitch / 2))?;
        area.draw_text(&ratio.to_string(), &font(16, HPos::Left), (right + 6, y + pitch / 2))?;
    }
    let even = left + scale as i32;
    area.draw(&PathElement::new([(even, top - 4), (even, bottom)], RGBColor(200, 60, 50).stroke_width(2)))?;
    area.draw_text("primesieve = 1", &font(15, HPos::Center), (even, top - 14))?;
    Ok(area.present()?)
}
