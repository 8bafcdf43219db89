//! Times and shares, as people say them.

use std::time::Duration;

use primeroll::Progress;

const UNITS: [(&str, f64); 5] =
    [("year", 31_557_600.0), ("day", 86_400.0), ("hour", 3600.0), ("minute", 60.0), ("second", 1.0)];

/// Such as `3 hours`, in the largest unit of which there are at least two.
pub(super) fn in_words(time: Duration) -> String {
    if time == Duration::MAX {
        return "hundreds of billions of years or more".into();
    }
    let seconds = time.as_secs_f64();
    let (name, size) = UNITS.into_iter().find(|&(_, size)| seconds >= 2.0 * size).unwrap_or(UNITS[4]);
    let count = (seconds / size).round();
    // More than two digits would claim what no estimate knows.
    let scale = 10_f64.powf((count.log10().floor() - 1.0).max(0.0));
    format!("{} {name}{}", (count / scale).round() * scale, if count == 1.0 { "" } else { "s" })
}

/// How much of a job is done, from 0 to 1.
pub(super) fn share(progress: Progress) -> f64 {
    progress.done as f64 / progress.total.max(1) as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_has_one_unit_and_two_digits() {
        let cases = [(0, "0 seconds"), (1, "1 second"), (90, "90 seconds"), (4000, "67 minutes"), (200_000, "2 days")];
        for (seconds, words) in cases.into_iter().chain([(1234 * 31_557_600, "1200 years")]) {
            assert_eq!(in_words(Duration::from_secs(seconds)), words);
        }
    }
}
