//! An exact integer that holds any count or sum.

use std::fmt;

use primeroll_wide::Sum;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// An integer from -2^127 to below 2^256. It prints in decimal, and serde writes it as that string.
///
/// ```
/// use primeroll::{Sieve, tasks::Sum};
///
/// let sum = Sieve::new().reduce(&Sum, u128::MAX - 200..)?;
/// assert_eq!(sum.to_string(), "680564733841876926926749214863536422580");
/// assert_eq!(sum.to_u128(), None);
/// # Ok::<(), primeroll::Error>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Total(Size);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Size {
    Small(i128),
    /// It is above all of those.
    Large(Sum),
}

impl Default for Size {
    fn default() -> Self {
        Self::Small(0)
    }
}

impl Total {
    /// The value, if it is not negative and fits.
    #[inline]
    pub fn to_u128(self) -> Option<u128> {
        self.to_sum()?.to_u128()
    }

    /// The value, if it fits.
    #[inline]
    pub fn to_i128(self) -> Option<i128> {
        match self.0 {
            Size::Small(value) => Some(value),
            Size::Large(_) => None,
        }
    }

    /// The value, if it is not negative.
    #[inline]
    pub(crate) fn to_sum(self) -> Option<Sum> {
        match self.0 {
            Size::Small(value) => u128::try_from(value).ok().map(Sum::from),
            Size::Large(sum) => Some(sum),
        }
    }

    /// Adds `term`. The sums that have negative terms stay small, and any other that does is out of range.
    pub(crate) fn add(&mut self, term: impl Into<Self>) -> Result<(), &'static str> {
        let term = term.into();
        let small = || self.to_i128()?.checked_add(term.to_i128()?).map(Self::from);
        let large = || self.to_sum()?.checked_add(term.to_sum()?).map(Self::from);
        *self = small().or_else(large).ok_or("a total is out of range")?;
        Ok(())
    }
}

impl From<i128> for Total {
    #[inline]
    fn from(value: i128) -> Self {
        Self(Size::Small(value))
    }
}

impl From<u128> for Total {
    #[inline]
    fn from(value: u128) -> Self {
        Sum::from(value).into()
    }
}

impl From<Sum> for Total {
    #[inline]
    fn from(sum: Sum) -> Self {
        Self(sum.to_u128().and_then(|value| value.try_into().ok()).map_or(Size::Large(sum), Size::Small))
    }
}

impl fmt::Display for Total {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Size::Small(value) => value.fmt(f),
            Size::Large(sum) => sum.fmt(f),
        }
    }
}

impl fmt::Debug for Total {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Serialize for Total {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Total {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        text.parse::<i128>().map(Self::from).or_else(|_| text.parse::<Sum>().map(Self::from)).map_err(D::Error::custom)
    }
}
