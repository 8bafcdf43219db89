//! Dates, which would otherwise pass for arithmetic.

/// Whether `text` is a date such as `2024-01-31`, `2024/1/2` or `30/3/10`.
pub(super) fn is_date(text: &str) -> bool {
    let is_field =
        |field: &str, most: u8| field.len() <= 2 && field.parse().is_ok_and(|value: u8| (1..=most).contains(&value));
    let is_year = |field: &str| field.len() == 4 && field.parse().is_ok_and(|year: u16| (1900..2100).contains(&year));
    let Some(separator) = text.chars().find(|&c| c == '-' || c == '/') else { return false };
    let [first, second, third] = text.split(separator).collect::<Vec<_>>()[..] else { return false };

    if separator == '-' {
        // Only the padded form, as `2000-10-1` may well be a difference.
        return text.len() == "yyyy-mm-dd".len() && is_year(first) && is_field(second, 12) && is_field(third, 31);
    }
    let is_short_year = third.len() == 2 && third.bytes().all(|byte| byte.is_ascii_digit());
    let starts_with_day = is_field(first, 31) && is_field(second, 12);
    let starts_with_month = is_field(first, 12) && is_field(second, 31);
    (is_year(first) && is_field(second, 12) && is_field(third, 31))
        || ((starts_with_day || starts_with_month) && (is_year(third) || is_short_year))
}
