//! Words that are no heading: the names of Mersenne numbers, and those that languages wrap around a list.

/// The most bytes in a wrapper's name, with its modules.
pub(super) const MAX_WRAPPER_LEN: usize = 40;

/// The types of lists and integers, without case or digits. Any other name may be a function, as in `gcd(4, 6)`, whose
/// arguments are not what was asked about.
const WRAPPERS: [&str; 25] = [
    "array",
    "arraybuffer",
    "arrayof",
    "arrayseq",
    "bigint",
    "deque",
    "frozenset",
    "hashset",
    "index",
    "int",
    "list",
    "listbuffer",
    "listof",
    "mpz",
    "ndarray",
    "set",
    "setof",
    "sortedset",
    "tensor",
    "treeset",
    "tuple",
    "uint",
    "vec",
    "vecsmall",
    "vector",
];

/// What NumPy and its like print after the list, inside the wrapper.
pub(super) const ATTRIBUTES: [&str; 2] = ["dtype=", "shape="];

pub(super) fn is_in_wrapper_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '.' | '_' | '!')
}

/// The rest of `text` from its bracket, if it begins as `array(`, `np.uint64(`, `vec![` and `Int64[` do.
pub(super) fn strip_wrapper(text: &str) -> Option<&str> {
    let (path, rest) = text.split_at(text.find(|c| !is_in_wrapper_name(c))?);
    if path.len() > MAX_WRAPPER_LEN || !path.starts_with(char::is_alphabetic) || !rest.starts_with(['(', '[', '{']) {
        return None;
    }
    let name = path.rsplit('.').next()?.trim_end_matches(|c: char| c == '!' || c.is_ascii_digit());
    // `C(10, 3)` is a binomial coefficient, and `c1(5)` no list of R's.
    let is_wrapper =
        if name.len() == 1 { path == "c" } else { WRAPPERS.iter().any(|known| known.eq_ignore_ascii_case(name)) };
    is_wrapper.then_some(rest)
}

/// Whether `text` begins as `M13` or `M(13)` does, after any brackets or quotes, and has no other letter than `M`.
///
/// `M0` and `M1` are far more likely to be labels.
pub(super) fn is_mersenne(text: &str) -> bool {
    let Some(rest) = text.trim_start_matches(|c: char| !c.is_alphanumeric()).strip_prefix('M') else { return false };
    let exponent = rest.strip_prefix('(').unwrap_or(rest);
    let digits = exponent.split(|c: char| !c.is_ascii_digit()).next();
    !matches!(digits, Some("" | "0" | "1")) && !rest.contains(|c: char| c.is_alphabetic() && c != 'M')
}
