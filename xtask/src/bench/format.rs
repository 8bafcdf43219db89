//! Numbers as the tables show them.

/// A duration with three significant digits.
pub(super) fn duration(seconds: f64) -> String {
    for (scale, unit) in [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")] {
        if seconds >= scale {
            return format!("{} {unit}", significant(seconds / scale, 3));
        }
    }
    format!("{} ns", significant(seconds * 1e9, 3))
}

/// Seconds with four significant digits, and no unit.
pub(super) fn seconds(value: f64) -> String {
    significant(value, 4)
}

pub(super) fn ratio(value: f64) -> String {
    significant(value, if value < 1.0 { 2 } else { 3 })
}

fn significant(value: f64, digits: i32) -> String {
    let magnitude = value.log10().floor().clamp(-9.0, 9.0) as i32;
    let decimals = (digits - 1 - magnitude).max(0) as usize;
    format!("{value:.decimals$}")
}

/// One or two digits times a power of ten as `2e12` or `1.8e19`, and any other number in full.
pub(super) fn short(n: u64) -> String {
    let exponent = n.checked_ilog10().unwrap_or(0);
    let power = 10_u64.pow(exponent);
    if n >= 100 && n.is_multiple_of(power / 10) {
        format!("{}e{exponent}", (n / (power / 10)) as f64 / 10.0)
    } else {
        n.to_string()
    }
}

/// A range in words, such as `1e10 from 1e12`.
pub(super) fn extent(start: u64, width: u64) -> String {
    if start == 0 {
        format!("to {}", short(width))
    } else if start == u64::MAX - width {
        format!("the last {}", short(width))
    } else {
        format!("{} from {}", short(width), short(start))
    }
}

pub(super) fn megabytes(value: f64) -> String {
    if value < 1.0 { format!("{value:.2}") } else { format!("{value:.1}") }
}
