//! Which rows each table of the page shows, and how.

use super::row::Row;

/// A table of the page.
pub(super) struct View {
    /// The table follows the line `<!-- NAME -->`.
    pub(super) name: &'static str,
    shows: fn(&Row) -> bool,
    pub(super) layout: Layout,
}

#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub(super) corner: &'static str,
    pub(super) line: fn(&Row) -> String,
    pub(super) column: fn(&Row) -> String,
    pub(super) cell: fn(&Row) -> String,
    pub(super) has_ratios: bool,
}

/// A line for each work, and a column for each SIMD level. A loss stands only among the losses.
const RATIOS: Layout = Layout {
    corner: "Work",
    line: work_and_program,
    column: |row| row.level.clone(),
    cell: |row| if is_lost(row) { "[lost](#rows-that-we-lose)".into() } else { row.ratio.clone() },
    has_ratios: true,
};

const LOSSES: Layout = Layout { cell: |row| row.ratio.clone(), ..RATIOS };

const BY_PROGRAM: Layout = Layout { corner: "Sum", line: program, column: |row| row.work.clone(), ..RATIOS };

/// A grid reads best whole, so its losses stand in it, in bold.
const BY_HEIGHT: Layout = Layout {
    corner: "From",
    line: |row| format!("{}, {}", row.work.split(' ').next().unwrap_or_default(), row.level),
    column: |row| row.work.split_once(" from ").map_or("0", |(_, start)| start).into(),
    cell: |row| if is_lost(row) { format!("**{}**", row.ratio) } else { row.ratio.clone() },
    has_ratios: true,
};

const WORST_CALLS: Layout = Layout {
    corner: "Iterator",
    line: program,
    column: |row| row.work.trim_start_matches("worst call ").into(),
    cell: |row| row.program.time.clone(),
    has_ratios: false,
};

pub(super) const VIEWS: [View; 19] = [
    View { name: "from-zero", shows: |row| row.group == "from-zero" && is_race(row), layout: RATIOS },
    View { name: "classes", shows: |row| row.group == "classes" && row.work.ends_with("to 1e15"), layout: RATIOS },
    View { name: "summatory", shows: |row| row.group == "summatory" && row.work.contains("over pi"), layout: RATIOS },
    View { name: "levels", shows: |row| row.group == "levels", layout: BY_HEIGHT },
    View { name: "sieve", shows: is_of_sieve, layout: RATIOS },
    View { name: "selections", shows: |row| row.group == "selections", layout: RATIOS },
    View {
        name: "forms",
        shows: |row| row.group == "forms" && row.against.name != "primeroll" && !row.work.ends_with("by sum"),
        layout: RATIOS,
    },
    View { name: "worst-calls", shows: is_worst_call, layout: WORST_CALLS },
    View { name: "numbers", shows: |row| row.group == "numbers", layout: RATIOS },
    View { name: "factoring", shows: |row| row.group == "factoring", layout: RATIOS },
    View { name: "function-sums", shows: is_function_sum, layout: BY_PROGRAM },
    View {
        name: "functions",
        shows: |row| row.group == "functions" && row.work.ends_with("1e7 from 1e12") && is_race(row),
        layout: RATIOS,
    },
    View { name: "tables", shows: |row| row.group == "tables" && row.program.name != "saved", layout: RATIOS },
    View { name: "wide", shows: |row| row.group == "wide" && is_race(row), layout: RATIOS },
    View { name: "python", shows: |row| row.group == "python" && is_race(row), layout: RATIOS },
    View { name: "c", shows: |row| row.group == "c", layout: RATIOS },
    View { name: "engines", shows: |row| row.group == "engines" && row.work.ends_with("from 1e12"), layout: RATIOS },
    View { name: "jobs", shows: |row| row.group == "jobs", layout: RATIOS },
    View { name: "losses", shows: |row| is_lost(row) && row.group != "levels", layout: LOSSES },
];

/// The page is kept short, so the rows that have these words stand only in the results, unless we lose them.
const OMITTED: [(&str, &[&str]); 10] = [
    ("from-zero", &["1e13", "1e15", "1e17", "number 1e12"]),
    ("classes", &["mod 7", "mod 30", "1 mod 101"]),
    ("summatory", &["1e15", "1e17"]),
    ("numbers", &["below", "56 bits", "32 bits"]),
    ("function-sums", &["1e14", "liouville", "big-omega", "divisor-count", "smallest"]),
    ("functions", &["totient"]),
    ("wide", &["1e24", "probable primes, 1e7", "twins", "100 bits", "40-bit"]),
    ("python", &["add up", "one 64-bit", "import", "prime_pi", "map_reduce"]),
    ("c", &["1e15", "Rust's"]),
    ("engines", &["textbook"]),
];

impl View {
    pub(super) fn has(&self, row: &Row) -> bool {
        let text = format!("{}, {}", row.work, row.program.name);
        let mut omitted = OMITTED.iter().filter(|(name, _)| *name == self.name).flat_map(|(_, words)| *words);
        (self.shows)(row) && !omitted.any(|word| text.contains(word))
    }
}

/// Whether the row sets the methods that users get by default against another project.
pub(super) fn is_race(row: &Row) -> bool {
    let is_aside = ["engines", "latency", "release", "function-sums", "summatory"].contains(&row.group.as_str())
        || row.program.name.starts_with("incremental");
    !is_aside && !is_of_peer(row) && !row.against.version.is_empty() && row.against.name != "primeroll"
}

fn is_of_peer(row: &Row) -> bool {
    ["primal", "primesieve"].contains(&row.program.name.as_str())
}

fn is_lost(row: &Row) -> bool {
    is_race(row) && row.ratio.parse().is_ok_and(|ratio: f64| ratio > 1.0)
}

fn is_of_sieve(row: &Row) -> bool {
    let is_wanted = match row.group.as_str() {
        "first-prime" => true,
        "listing" => row.work.starts_with("iterate down") || row.work.starts_with("list"),
        _ => false,
    };
    is_wanted && row.program.name == "primeroll"
}

fn is_function_sum(row: &Row) -> bool {
    row.group == "function-sums" && row.level == row.machine.level
}

fn is_worst_call(row: &Row) -> bool {
    let is_wanted = ["0", "1e12", "1e18"].iter().any(|start| row.work == format!("worst call from {start}"));
    is_wanted && row.level == row.machine.level
}

fn program(row: &Row) -> String {
    if is_of_peer(row) { row.program.label() } else { row.program.name.clone() }
}

fn work_and_program(row: &Row) -> String {
    if row.program.name == "primeroll" { row.work.clone() } else { format!("{}, {}", row.work, program(row)) }
}
