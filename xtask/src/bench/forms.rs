//! Linear forms, and the selections whose sieve they share.

use super::comparison::{Comparison, group};
use super::group::Group;
use super::side::{Output, Side};

/// A Cunningham chain of ten.
const CHAIN: &str = "n,2n+1,4n+3,8n+7,16n+15,32n+31,64n+63,128n+127,256n+255,512n+511";

pub(super) fn speed() -> Group {
    let one = |arguments: &str| Side::primeroll(&format!("{arguments} --threads 1"));
    let twins = one("count 1e10 --tuplet 2").named("our twins").printing(Output::Other("27412679"));
    let mut comparisons = vec![
        Comparison::new("Sophie Germain primes to 1e10", Some(26_569_515), twins)
            .with(one("count 1e10 --forms n,2n+1"), Some(1.4)),
    ];
    let listed = format!("primeroll list --from 0 --take 1 --forms {CHAIN} --threads 1 | tr -d '(' | cut -d, -f1");
    for (title, ours) in [
        ("the first Cunningham chain of ten, by sum", one(&format!("sum 26089808579 --forms {CHAIN}"))),
        ("the first Cunningham chain of ten, by list", Side::new("primeroll", listed, None)),
    ] {
        let peer = Side::primesieve("3e10 --threads=1").printing(Output::Other("1300005926"));
        comparisons.push(Comparison::new(title, Some(26_089_808_579), peer).with(ours, Some(0.1)));
    }
    for (title, ours) in [
        ("primes to 1e10", one("count 1e10 --engine eratosthenes")),
        ("quadruplets to 1e11", one("count 1e11 --tuplet 4")),
        ("the pattern 0,6,12 to 1e10", one("count 1e10 --pattern 0,6,12")),
        ("list the twins to 1e10", one("list 1e10 --tuplet 2").printing(Output::Stream)),
    ] {
        comparisons.push(Comparison::new(title, None, ours.released()).with(ours, Some(1.05)));
    }
    group("forms", comparisons)
}
