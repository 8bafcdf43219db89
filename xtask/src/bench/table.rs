//! Rows of results, and how the terminal shows them.

pub(super) struct Columns {
    /// The heads of the first cells, which tell a row from the others of its table.
    pub(super) names: &'static [&'static str],
    pub(super) figures: &'static [&'static str],
}

impl Columns {
    pub(super) fn heads(&self) -> Vec<String> {
        self.names.iter().chain(self.figures).map(|head| head.to_string()).collect()
    }

    pub(super) fn print_heads(&self) {
        self.print_line(&self.heads(), "target");
    }

    pub(super) fn print(&self, row: &Row) {
        let verdict = match row.target {
            Some(target) if row.is_missed() => format!("{target} MISSED"),
            Some(target) => target.to_string(),
            None => String::new(),
        };
        self.print_line(&row.cells, &verdict);
    }

    fn print_line(&self, cells: &[String], last: &str) {
        let mut line = String::new();
        for (column, cell) in cells.iter().enumerate() {
            let width = if column < self.names.len() { 34 } else { 11 };
            line += &format!("{cell:width$} ");
        }
        line += last;
        println!("{}", line.trim_end());
    }
}

pub(super) struct Row {
    pub(super) cells: Vec<String>,
    /// The figure in the last cell. There is none if it needs a peer that is missing.
    pub(super) result: Option<f64>,
    /// The most that the result should be. Only the terminal shows it.
    pub(super) target: Option<f64>,
}

impl Row {
    pub(super) fn is_missed(&self) -> bool {
        matches!((self.result, self.target), (Some(result), Some(target)) if result > target)
    }
}
