//! Which vector instructions are in use.

use std::sync::LazyLock;

/// The environment variable that caps the level.
const CAP_VARIABLE: &str = "PRIMEROLL_SIMD";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Portable,
    Avx2,
    Avx512,
}

const LEVELS: [Level; 3] = [Level::Portable, Level::Avx2, Level::Avx512];

impl Level {
    fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        }
    }

    /// Whether the CPU has every feature that this level's kernels enable.
    fn is_supported(self) -> bool {
        #[cfg(target_arch = "x86_64")]
        macro_rules! has {
            ($($feature:tt),*) => { $(is_x86_feature_detected!($feature))&&* };
        }
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => has!("avx2", "fma", "bmi1", "bmi2", "popcnt"),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => {
                Self::Avx2.is_supported()
                    && has!("avx512f", "avx512bw", "avx512dq", "avx512vl", "avx512vbmi2", "avx512vpopcntdq")
            }
            _ => self == Self::Portable,
        }
    }
}

/// A level of vector instructions. Holding one proves that the CPU supports it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Simd(Level);

/// `PRIMEROLL_SIMD` names no level.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{CAP_VARIABLE} is {0:?}, but it must be portable, avx2 or avx512")]
pub struct UnknownSimdLevel(String);

impl Simd {
    /// Every level that this CPU supports, lowest first.
    pub fn supported() -> impl Iterator<Item = Self> {
        LEVELS.into_iter().filter(|level| level.is_supported()).map(Self)
    }

    /// The highest supported level that `PRIMEROLL_SIMD` allows.
    pub fn from_environment() -> Result<Self, UnknownSimdLevel> {
        let name = std::env::var_os(CAP_VARIABLE).unwrap_or_default();
        let cap = match name.to_string_lossy().trim() {
            "" => Level::Avx512,
            name => LEVELS
                .into_iter()
                .find(|level| level.name().eq_ignore_ascii_case(name))
                .ok_or_else(|| UnknownSimdLevel(name.into()))?,
        };
        Ok(Self::supported().filter(|simd| simd.0 <= cap).last().unwrap_or(Self(Level::Portable)))
    }

    /// The level to use, chosen once. A cap that cannot be read counts as the lowest.
    #[inline]
    pub fn best() -> Self {
        static BEST: LazyLock<Simd> = LazyLock::new(|| Simd::from_environment().unwrap_or(Simd(Level::Portable)));
        *BEST
    }

    /// The level's name, as `PRIMEROLL_SIMD` spells it.
    pub fn name(self) -> &'static str {
        self.0.name()
    }

    /// Whether `f64::mul_add` is one instruction inside [`run`](Self::run).
    #[inline]
    pub fn has_fused_multiply(self) -> bool {
        self.0 > Level::Portable || cfg!(any(target_arch = "aarch64", target_feature = "fma"))
    }

    #[inline]
    pub(super) fn level(self) -> Level {
        self.0
    }

    /// Calls `kernel`, compiled for this level. Mark it, and what it calls, `#[inline(always)]`.
    #[inline]
    pub fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        #[cfg(target_arch = "x86_64")]
        #[target_feature(enable = "avx2,fma,bmi1,bmi2,popcnt")]
        fn with_avx2<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }

        #[cfg(target_arch = "x86_64")]
        #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,avx512vbmi2,avx512vpopcntdq,bmi1,bmi2,popcnt")]
        fn with_avx512<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }

        match self.0 {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: a `Simd` is only made from a level whose `is_supported` found these features.
            Level::Avx512 => unsafe { with_avx512(kernel) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: as above.
            Level::Avx2 => unsafe { with_avx2(kernel) },
            _ => kernel(),
        }
    }
}
