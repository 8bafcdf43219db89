//! Answers at many integers at once, against those for each alone.

use primeroll::{Error, Function, Points, Query, Selection, Sieve, Total, wide};

const QUERIES: [Query; 6] = [
    Query::Value(Function::DivisorSum),
    Query::IsPrime,
    Query::NextPrime,
    Query::PrevPrime,
    Query::PrimeCount,
    Query::Mertens,
];

const LIMIT: usize = 200_000;

/// The answer at each integer below the limit. There is no prime below the first three.
fn table(query: Query) -> Vec<i64> {
    let mut total = 0;
    let answer = |n: u64| match query {
        Query::Value(function) => function.at(n.into()).to_i128().unwrap() as i64,
        Query::IsPrime => primeroll::is_prime(n).into(),
        Query::NextPrime => primeroll::next_prime(n).unwrap() as i64,
        Query::PrevPrime => primeroll::prev_prime(n).unwrap_or(0) as i64,
        _ => {
            let moebius = || primeroll::factor(n).map_or(0, |integer| integer.moebius().into());
            total += if query == Query::Mertens { moebius() } else { i64::from(primeroll::is_prime(n)) };
            total
        }
    };
    (0..LIMIT as u64).map(answer).collect()
}

#[test]
fn points_of_any_density_and_order_have_their_own_answers() {
    let clustered: Vec<u64> = (3..9000).step_by(2).chain([50_000, 50_000, 120_011]).chain(190_000..199_000).collect();
    let scrambled = |len: u64, span: u64| (0..len).map(|index| 3 + index * 7919 % span).collect::<Vec<_>>();
    for query in QUERIES {
        let table = table(query);
        for sieve in [Sieve::new().threads(1), Sieve::new().threads(3)] {
            for points in [clustered.clone(), scrambled(20_000, 9001), scrambled(300, 190_001), Vec::new()] {
                let mut out = vec![0_i64; points.len()];
                sieve.fill_at(query, Points::Narrow(&points), &mut out).unwrap();
                assert!(points.iter().map(|&n| table[n as usize]).eq(out), "{query:?}");
            }
            for step in [1, 2, 30, 9973] {
                let expected: Vec<i64> = table[3..].iter().copied().step_by(step).collect();
                let mut out = vec![0; expected.len()];
                sieve.fill_at(query, Points::Steps { first: 3, step: step as u128 }, &mut out).unwrap();
                assert!(out == expected, "{query:?} by {step}");
            }
        }
    }
}

#[test]
fn answers_reach_the_last_integer() {
    let (first, mut out) = (u128::MAX - 499, [Total::default(); 500]);
    let points = Points::Steps { first, step: 1 };
    Sieve::new().fill_at(Query::PrevPrime, points, &mut out).unwrap();
    assert!((first..=u128::MAX).zip(out).step_by(20).all(|(n, answer)| answer.to_u128() == wide::prev_prime(n)));
    assert!(matches!(Sieve::new().fill_at(Query::NextPrime, points, &mut out), Err(Error::Unsupported { .. })));
    assert!(matches!(Sieve::new().fill_at(Query::PrevPrime, points, &mut [0_u64]), Err(Error::Overflow { .. })));
}

#[test]
fn what_has_no_meaning_is_refused() {
    let is_refused = |sieve: Sieve, points| {
        matches!(sieve.fill_at(Query::IsPrime, points, &mut [0_u8; 2]), Err(Error::Unsupported { .. }))
    };
    assert!(is_refused(Sieve::new(), Points::Narrow(&[1])));
    assert!(is_refused(Sieve::new(), Points::Steps { first: u128::MAX, step: 1 }));
    assert!(is_refused(Sieve::new().check(true), Points::Narrow(&[1, 2])));
    assert!(is_refused(Sieve::new().select(Selection::tuplets(2).unwrap()), Points::Narrow(&[1, 2])));
}
