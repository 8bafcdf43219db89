//! Today's command beside the last release's, on short jobs that go through the facade.

use super::comparison::{Comparison, group};
use super::group::Group;
use super::side::{Output, Side};

const TARGET: f64 = 1.05;

pub(super) fn speed() -> Group {
    const SIEVE: &str = "--engine eratosthenes";
    let one = |arguments: &str| Side::primeroll(&format!("{arguments} --threads 1"));
    let stream = |arguments: &str| one(arguments).printing(Output::Stream);
    let count = format!("count 1e12 --dist 5e9 {SIEVE}");
    let rows = [
        ("count 5e9 from 1e12", one(&count)),
        ("count 5e9 from 1e12, --state", one(&format!(r#"{count} --state "$d""#)).in_new_directory()),
        ("count 1e10 from 1e12, 2 threads", Side::primeroll(&format!("count 1e12 --dist 1e10 {SIEVE} --threads 2"))),
        ("count to 1e15", one("count 1e15")),
        ("sum 3e9 from 1e12", one(&format!("sum 1e12 --dist 3e9 {SIEVE}"))),
        ("gaps 3e9 from 1e12", stream("gaps 1e12 --dist 3e9")),
        ("twins to 2e10", one("count 2e10 --tuplet 2")),
        ("primes 1 mod 4 to 2e10", one(&format!("count 2e10 --mod 4 --residue 1 {SIEVE}"))),
        ("list to 3e9", stream("list 3e9")),
        ("prime number 3e13", one("nth 3e13")),
        ("factor 1e7 from 1e12", stream("factor --range 1e12 1e12+1e7")),
        ("count 1e7 from 1e20", one("count 1e20 --dist 1e7")),
        ("gaps 1e8 from 2e19", stream("gaps 2e19 --dist 1e8")),
    ];
    let compare = |(work, side): (&str, Side)| Comparison::new(work, None, side.released()).with(side, Some(TARGET));
    group("release", rows.map(compare).into())
}
