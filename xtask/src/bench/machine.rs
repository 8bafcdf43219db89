//! The CPU that the benchmark runs on, and its SIMD levels.

use anyhow::{Context, Result};

use crate::shell::{shell, text_of};

/// A SIMD level to measure.
#[derive(Clone, Debug)]
pub(super) struct Level {
    /// As `PRIMEROLL_SIMD` spells it.
    pub(super) name: String,
    pub(super) is_best: bool,
}

/// The most that a ratio should be, at each level. NEON counts as AVX2.
#[derive(Clone, Copy)]
pub(super) struct LevelTargets {
    pub(super) avx512: f64,
    pub(super) avx2: f64,
    pub(super) portable: Option<f64>,
}

impl Level {
    pub(super) fn target(&self, targets: LevelTargets) -> Option<f64> {
        match self.name.as_str() {
            "avx512" => Some(targets.avx512),
            "portable" => targets.portable,
            _ => Some(targets.avx2),
        }
    }
}

/// The machine's own level, then AVX2 if that is AVX-512, then the portable one.
pub(super) fn levels() -> Result<Vec<Level>> {
    let info = text_of(shell("primeroll info").env_remove("PRIMEROLL_SIMD"))?;
    let best = field(&info, "SIMD level")?;
    let names = match best {
        "avx512" => vec![best, "avx2", "portable"],
        "portable" => vec![best],
        _ => vec![best, "portable"],
    };
    Ok(names.into_iter().map(|name| Level { name: name.into(), is_best: name == best }).collect())
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Machine {
    pub(super) cpu: String,
    pub(super) caches: String,
    /// The SIMD level of a program that no row caps.
    pub(super) level: String,
}

impl Machine {
    pub(super) fn detect() -> Result<Self> {
        let info = text_of(&mut shell("primeroll info"))?;
        let caches = format!("{} L1d, {} L2", field(&info, "L1 data cache")?, field(&info, "L2 cache")?);
        Ok(Self { cpu: model()?, caches, level: field(&info, "SIMD level")?.into() })
    }
}

fn model() -> Result<String> {
    if cfg!(target_os = "macos") {
        return text_of(&mut shell("sysctl -n machdep.cpu.brand_string"));
    }
    let info = text_of(shell("lscpu").env("LC_ALL", "C"))?;
    let name = field(&info, "Model name")?;
    // A virtual machine may give one name to several generations of CPU.
    match (field(&info, "CPU family"), field(&info, "Model")) {
        (Ok(family), Ok(model)) => Ok(match generation(field(&info, "Vendor ID")?, family, model) {
            Some(generation) => format!("{name} ({generation})"),
            None => format!("{name} (family {family}, model {model})"),
        }),
        _ => Ok(name.into()),
    }
}

/// The names of the CPUs that have been measured.
fn generation(vendor: &str, family: &str, model: &str) -> Option<&'static str> {
    match (vendor, family, model) {
        ("AuthenticAMD", "23", "1") => Some("Zen 1"),
        ("AuthenticAMD", "23", "49") => Some("Zen 2"),
        ("AuthenticAMD", "25", "1") => Some("Zen 3"),
        ("AuthenticAMD", "25", "17") => Some("Zen 4"),
        ("AuthenticAMD", "26", "2") => Some("Zen 5"),
        ("GenuineIntel", "6", "207") => Some("Emerald Rapids"),
        _ => None,
    }
}

/// The value on the line `name: value`.
fn field<'a>(text: &'a str, name: &str) -> Result<&'a str> {
    let value = text.lines().find_map(|line| line.trim_start().strip_prefix(name)?.strip_prefix(':'));
    Ok(value.with_context(|| format!("there is no {name:?} in:\n{text}"))?.trim())
}
