//! The data file, which is the one store of measured figures.

use std::fs;

use anyhow::{Context, Result, ensure};

use super::row::{HEADS, Row};
use crate::shell::root;

const FILE: &str = "benches/results.tsv";

pub(super) struct Results {
    pub(super) rows: Vec<Row>,
}

impl Results {
    pub(super) fn read() -> Result<Self> {
        Self::parse(&fs::read_to_string(root().join(FILE))?).with_context(|| format!("cannot read {FILE}"))
    }

    pub(super) fn write(&self) -> Result<()> {
        Ok(fs::write(root().join(FILE), self.text())?)
    }

    pub(super) fn of_group<'a>(&'a self, group: &'a str) -> impl Iterator<Item = &'a Row> {
        self.rows.iter().filter(move |row| row.group == group)
    }

    /// Puts `row` in place of its last measurement, or else at the end of its group.
    pub(super) fn insert(&mut self, row: Row) {
        if let Some(old) = self.rows.iter_mut().find(|old| old.measures_same(&row)) {
            *old = row;
            return;
        }
        let last_of_group = self.rows.iter().rposition(|old| old.group == row.group);
        self.rows.insert(last_of_group.map_or(self.rows.len(), |index| index + 1), row);
    }

    /// Puts `rows` in place of all the rows of `group`.
    pub(super) fn replace_group(&mut self, group: &str, rows: Vec<Row>) {
        let place = self.rows.iter().position(|old| old.group == group).unwrap_or(self.rows.len());
        self.rows.retain(|old| old.group != group);
        self.rows.splice(place..place, rows);
    }

    fn parse(text: &str) -> Result<Self> {
        let mut lines = text.lines();
        ensure!(lines.next() == Some(&HEADS.join("\t")), "its first line should be {HEADS:?}");
        Ok(Self { rows: lines.map(Row::parse).collect::<Result<_>>()? })
    }

    fn text(&self) -> String {
        let lines = self.rows.iter().cloned().map(Row::into_line);
        std::iter::once(HEADS.join("\t")).chain(lines).map(|line| line + "\n").collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(group: &str, work: &str, cpu: &str) -> Row {
        let mut row = Row { group: group.into(), work: work.into(), ..Row::default() };
        row.machine.cpu = cpu.into();
        row
    }

    #[test]
    fn the_file_is_written_as_it_was_read() {
        let text = fs::read_to_string(root().join(FILE)).unwrap();
        assert!(Results::parse(&text).unwrap().text().lines().eq(text.lines()));
        assert!(Results::parse(&format!("{text}too\tshort\n")).is_err());
    }

    #[test]
    fn a_row_replaces_only_its_own_last_measurement() {
        let mut results =
            Results { rows: vec![row("one", "low", "A"), row("one", "high", "A"), row("two", "low", "A")] };
        results.insert(row("one", "low", "B"));
        results.insert(row("one", "new", "B"));
        let expected =
            [row("one", "low", "B"), row("one", "high", "A"), row("one", "new", "B"), row("two", "low", "A")];
        assert_eq!(results.rows, expected);

        results.replace_group("one", vec![row("one", "only", "C")]);
        assert_eq!(results.rows, [row("one", "only", "C"), row("two", "low", "A")]);
    }
}
