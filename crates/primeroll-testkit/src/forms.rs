//! Linear forms: the commands of `cases/forms.tsv`, and random forms with their matches by brute force.

use std::ops::RangeInclusive;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

/// The `(a, b)` of each `a * n + b`.
pub type Forms = Vec<(i128, i128)>;

/// The arguments of each command, and the line that it prints.
///
/// # Panics
/// If the table is malformed.
pub fn commands() -> impl Iterator<Item = (&'static str, &'static str)> {
    include_str!("../cases/forms.tsv").lines().filter(|line| !line.starts_with('#')).skip(1).map(|line| {
        let mut cells = line.split('\t');
        cells.next().zip(cells.next()).expect("a row has a command and its output")
    })
}

/// A few forms, and a range less than `width` wide, near which some of them pass 0 or one of `heights`.
///
/// They may fall, repeat, be constant, have a common factor, or have a sieving prime in their slope. The range starts
/// near 0 or one of `heights`, and the first form is not constant.
pub fn forms_and_ranges(heights: &[i128], width: u128) -> impl Strategy<Value = (Forms, RangeInclusive<u128>)> + use<> {
    let heights = select([&[0; 3], heights].concat());
    let slope = prop_oneof![6 => 1..=6_i128, 2 => select(vec![30, 210, 313, 2 * 331, 1 << 20, 30_030 * 1009])];
    let form = (slope, 0..20_u8, heights.clone(), 0..width, -12..=12_i128);
    (vec(form, 1..5), heights, 0..20_u128, 0..width).prop_map(|(seeds, height, nudge, len)| {
        let first = (height as u128).saturating_sub(len / 2) + nudge.saturating_sub(10);
        let mut forms = Forms::new();
        for (slope, kind, height, place, nudge) in seeds {
            // Rising forms pass their height early in the range, and falling ones late.
            let (early, late) = (first + place % (len / 4 + 1), first + len - place % (len / 4 + 1));
            forms.push(match (kind, forms.first()) {
                (0, Some(&repeated)) => repeated,
                (1, Some(_)) => (0, if nudge > 0 { 13 } else { height + 13 + nudge }),
                (2..8, _) => (-slope, height + slope * late as i128 + 2 * nudge + 1),
                (8..13, _) => (slope, height - slope * early as i128 + 2 * nudge + 1),
                (13..15, _) => (slope, nudge),
                _ => (slope, 2 * nudge + 1),
            });
        }
        (forms, first..=first + len)
    })
}

/// Each `n` of `range` at which all `forms` are prime. Every member must fit `i128`.
pub fn matches(forms: &[(i128, i128)], range: RangeInclusive<u128>, is_prime: impl Fn(u128) -> bool) -> Vec<u128> {
    range.filter(|&n| forms.iter().all(|(a, b)| u128::try_from(a * n as i128 + b).is_ok_and(&is_prime))).collect()
}
