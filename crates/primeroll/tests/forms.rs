//! Linear forms in every kind of job, against brute force.

#![cfg(feature = "serde")]

use std::ops::ControlFlow;
use std::time::Duration;

use primeroll::wide::is_prime;
use primeroll::{Engine, Order, Selection, Shard, Sieve, Task, merge};
use primeroll_testkit::forms::{forms_and_ranges, matches};
use primeroll_testkit::seeded;
use proptest::prelude::*;
use tempfile::tempdir;

fn listed(sieve: &Sieve, range: std::ops::RangeInclusive<u128>, order: Order) -> Vec<u128> {
    let mut all = Vec::new();
    let pack = |starts: &[u128], parcel: &mut Vec<u128>| parcel.extend(starts);
    let deliver = |parcel: &mut Vec<u128>| {
        all.append(parcel);
        ControlFlow::<()>::Continue(())
    };
    sieve.stream_wide(range, order, pack, deliver).unwrap();
    all
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn every_engine_agrees((forms, range) in forms_and_ranges(&[], 20_000), threads in 1..4_usize) {
        // An engine that filters passes over all the values of one form.
        prop_assume!(forms.iter().any(|(slope, _)| (1..1000).contains(&slope.abs())));
        let expected = matches(&forms, range.clone(), is_prime);
        let words = *range.start() as u64..=*range.end() as u64;
        for engine in [Engine::Auto, Engine::Rolling, Engine::Atkin, Engine::IncrementalAtkin, Engine::IncrementalEratosthenes] {
            let sieve = Sieve::new().select(Selection::forms(&forms).unwrap()).engine(engine).threads(threads);
            prop_assert_eq!(&listed(&sieve, range.clone(), Order::Ascending), &expected);
            prop_assert!(listed(&sieve, range.clone(), Order::Descending).iter().rev().eq(&expected));
            prop_assert_eq!(sieve.check(true).count(words.clone()).unwrap(), expected.len() as u64);
        }
    }

    #[test]
    fn saved_shards_merge_at_any_height((forms, range) in forms_and_ranges(&[1 << 40, 1 << 64], 4000), shards in 1..5_u32) {
        let expected = matches(&forms, range.clone(), is_prime);
        let sieve = Sieve::new().select(Selection::forms(&forms).unwrap()).memory_limit(8 << 20).threads(2);
        prop_assert!(listed(&sieve, range.clone(), Order::Descending).iter().rev().eq(&expected));
        if let Ok(last) = u64::try_from(*range.end()) {
            let mut out = vec![0; expected.len()];
            prop_assert_eq!(sieve.fill(*range.start() as u64..=last, &mut out).unwrap(), expected.len() as u64);
            prop_assert!(out.into_iter().map(u128::from).eq(expected.iter().copied()));
        }
        for (task, total) in [(Task::Count, Some(expected.len() as u128)), (Task::Sum, Some(expected.iter().sum())), (Task::Gaps, None)] {
            let directory = tempdir().unwrap();
            for index in 0..shards {
                let shard = sieve.clone().shard(Shard::new(index, shards).unwrap()).check(true);
                shard.state(directory.path(), Duration::from_secs(60)).run_wide(task, range.clone()).unwrap();
            }
            let merged = merge(directory.path()).unwrap();
            prop_assert_eq!(&merged, &sieve.run_wide(task, range.clone()).unwrap());
            if let Some(total) = total {
                prop_assert_eq!(merged.to_string(), format!("{total}\n"));
            }
        }
    }
}

#[test]
fn forms_are_saved_in_format_three() {
    let directory = tempdir().unwrap();
    let saving = |forms| Sieve::new().select(Selection::forms(forms).unwrap()).state(directory.path(), Duration::ZERO);
    // The second run reads the state, whose one match is at 0.
    for _ in 0..2 {
        assert_eq!(saving(&[(2, 3), (-1, 7)]).count(..=0).unwrap(), 1);
    }
    let text = std::fs::read_to_string(directory.path().join("shard-0-of-1.json")).unwrap();
    assert!(text.starts_with(r#"{"version":3,"#) && text.contains(r#""selection":{"forms":[["2","3"],["-1","7"]]}"#));
    assert!(saving(&[(1, 0)]).count(..=0).unwrap_err().to_string().contains("of the forms 2n+3,-n+7"));
}
