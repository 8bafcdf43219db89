//! The tables of gaps and of running totals, and a user's own reduction, each beside the plainer job.

use super::comparison::{Comparison, group};
use super::group::Group;
use super::powers::E10;
use super::side::{Output, Side};

pub(super) fn speed() -> Group {
    let one = |arguments: &str| Side::primeroll(&format!("{arguments} --threads 1")).printing(Output::Own);
    let separate = "for step in $(seq 1 10); do primeroll count ${step}e13 --threads 1; done";
    let separate = Side::new("ten counts", separate.into(), None).printing(Output::Own);
    let count = |way| Side::library("own-count", way, 0, E10);
    let comparisons = vec![
        Comparison::new("every gap to 1e10", None, one("gaps 1e10").named("the records"))
            .with(one("gaps 1e10 --all"), Some(1.3)),
        Comparison::new("twins to 1e10, every 1e7", None, one("count 1e10 --tuplet 2").named("no step"))
            .with(one("count 1e10 --tuplet 2 --every 1e7"), Some(1.1)),
        Comparison::new("count to 1e14, every 1e13", None, separate).with(one("count 1e14 --every 1e13"), Some(1.05)),
        Comparison::new("a user's count to 1e10", None, count("loop"))
            .with(count("reduction"), Some(1.1))
            .with(count("saved"), None)
            .against_previous(1.03),
    ];
    group("tables", comparisons)
}
