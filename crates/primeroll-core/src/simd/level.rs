//! Which vector instructions are in use.

use alloc::boxed::Box;
use alloc::string::String;

use once_cell::race::OnceBox;

/// The environment variable that caps the level.
const CAP_VARIABLE: &str = "PRIMEROLL_SIMD";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Portable,
    Neon,
    Avx2,
    Avx512,
}

impl Level {
    /// Every level, lowest first.
    pub(super) const ALL: [Self; 4] = [Self::Portable, Self::Neon, Self::Avx2, Self::Avx512];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Neon => "neon",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        }
    }

    /// Whether the CPU has every feature that this level's kernels enable.
    pub(super) fn is_supported(self) -> bool {
        match self {
            Self::Portable => true,
            Self::Neon => cfg!(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => super::cpuid::Features::get().avx2,
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => super::cpuid::Features::get().avx512,
            #[cfg(not(target_arch = "x86_64"))]
            Self::Avx2 | Self::Avx512 => false,
        }
    }

    fn has_fast_gathers(self) -> bool {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => super::cpuid::Features::get().fast_gathers,
            _ => false,
        }
    }
}

/// A level of vector instructions. Holding one proves that the CPU supports it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Simd {
    level: Level,
    /// Whether to use the kernels that gather. Only AVX-512 has some, and they pay only on some CPUs.
    gathers: bool,
}

/// `PRIMEROLL_SIMD` names no level.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{CAP_VARIABLE} is {0:?}, but it must be {names}", names = level_names())]
pub struct UnknownSimdLevel(String);

/// The names of all levels, as `a, b or c`.
fn level_names() -> String {
    let [others @ .., last] = Level::ALL.map(Level::name);
    others.join(", ") + " or " + last
}

/// The value of `PRIMEROLL_SIMD`. Without `std` there is no environment to hold one.
fn cap_name() -> String {
    #[cfg(feature = "std")]
    return std::env::var_os(CAP_VARIABLE).unwrap_or_default().to_string_lossy().trim().into();
    #[cfg(not(feature = "std"))]
    return String::new();
}

impl Simd {
    const PORTABLE: Self = Self { level: Level::Portable, gathers: false };

    /// Every level that this CPU supports, lowest first. One that can gather comes twice, and last as it is faster.
    pub fn supported() -> impl Iterator<Item = Self> {
        Level::ALL.into_iter().filter(|level| level.is_supported()).flat_map(|level| {
            let slower = (level == Level::Avx512).then(|| Self { level, gathers: !level.has_fast_gathers() });
            slower.into_iter().chain([Self { level, gathers: level.has_fast_gathers() }])
        })
    }

    /// The highest supported level that `PRIMEROLL_SIMD` allows.
    pub fn from_environment() -> Result<Self, UnknownSimdLevel> {
        Self::capped(cap_name())
    }

    /// The highest supported level that is not above the one called `name`. An empty name sets no cap.
    pub(super) fn capped(name: String) -> Result<Self, UnknownSimdLevel> {
        let cap = Level::ALL.into_iter().find(|level| level.name().eq_ignore_ascii_case(&name));
        if cap.is_none() && !name.is_empty() {
            return Err(UnknownSimdLevel(name));
        }
        let is_allowed = |simd: &Self| cap.is_none_or(|cap| simd.level <= cap);
        Ok(Self::supported().filter(is_allowed).last().unwrap_or(Self::PORTABLE))
    }

    /// The level to use, chosen once. A cap that cannot be read counts as the lowest.
    #[inline]
    pub fn best() -> Self {
        static BEST: OnceBox<Simd> = OnceBox::new();
        *BEST.get_or_init(|| Box::new(Self::from_environment().unwrap_or(Self::PORTABLE)))
    }

    /// The level's name, as `PRIMEROLL_SIMD` spells it.
    pub fn name(self) -> &'static str {
        self.level.name()
    }

    /// Whether the CPU has AVX2, and [`run`](Self::run) enables it.
    #[inline]
    pub fn has_avx2(self) -> bool {
        self.level >= Level::Avx2
    }

    /// Whether counting a word's set bits is cheap inside [`run`](Self::run). Only plain x86 has no instruction for it.
    #[inline]
    pub fn has_popcount(self) -> bool {
        let is_x86 = cfg!(any(target_arch = "x86", target_arch = "x86_64"));
        self.level != Level::Portable || !is_x86 || cfg!(target_feature = "popcnt")
    }

    /// Whether `float::mul_add` is one instruction inside [`run`](Self::run).
    #[inline]
    pub fn has_fused_multiply(self) -> bool {
        cfg!(feature = "std")
            && (self.level > Level::Portable || cfg!(any(target_arch = "aarch64", target_feature = "fma")))
    }

    /// How many bytes a vector has. The portable level counts on the 16 that nearly every CPU has.
    #[inline]
    pub fn vector_bytes(self) -> usize {
        match self.level {
            Level::Portable | Level::Neon => 16,
            Level::Avx2 => 32,
            Level::Avx512 => 64,
        }
    }

    /// Whether to use the kernels that gather.
    #[inline]
    pub fn gathers(self) -> bool {
        self.gathers
    }

    #[inline]
    pub(super) fn level(self) -> Level {
        self.level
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
        #[target_feature(
            enable = "avx512f,avx512bw,avx512dq,avx512vl,avx512vbmi,avx512vbmi2,avx512vpopcntdq,bmi1,bmi2,popcnt"
        )]
        fn with_avx512<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }

        match self.level {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: a `Simd` is only made from a level whose `is_supported` found these features.
            Level::Avx512 => unsafe { with_avx512(kernel) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: a `Simd` is only made from a level whose `is_supported` found these features.
            Level::Avx2 => unsafe { with_avx2(kernel) },
            _ => kernel(),
        }
    }
}
