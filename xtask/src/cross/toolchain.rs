//! Finds a Rust that can build for a platform, and sets up its Cargo.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use super::platform::{Platform, System};
use crate::shell::{root, shell, text_of};

/// Debian's Rust is named in full, so that another can stay first on the path.
const DEBIAN_CARGO: &str = "/usr/bin/cargo";
const DEBIAN_RUSTC: &str = "/usr/bin/rustc";
const DEBIAN_STD_SOURCE: &str = "/usr/lib/rustlib/src/rust/library";
const DEBIAN_WASI_LIBC: &str = "/usr/lib/wasm32-wasi";

/// Cargo builds the standard library as it does any dependency. That holds the 128-bit arithmetic which a platform
/// lacks, and unless it is built as a released one is, the tests take many times as long.
const STD_SETTINGS: [&str; 3] = ["opt-level=2", "debug-assertions=false", "overflow-checks=false"];

pub(super) enum Toolchain {
    /// The everyday one, which has the platform's standard library, as after `rustup target add`.
    Everyday,
    /// Debian's, which builds the standard library from its source.
    Debian {
        /// The search path, with the everyday toolchain's `rust-lld` added: Debian's comes with all of LLVM.
        path: OsString,
    },
}

impl Toolchain {
    pub(super) fn find(platform: &Platform) -> Result<Self> {
        let triple = platform.triple;
        if rustc_path(&format!("target-libdir --target {triple}"))?.is_dir() {
            return Ok(Self::Everyday);
        }
        ensure!(
            [DEBIAN_CARGO, DEBIAN_RUSTC, DEBIAN_STD_SOURCE].iter().all(|path| Path::new(path).exists()),
            "there is no standard library for it. Run `rustup target add {triple}`, \
             or on Debian: apt-get install rustc-web cargo-web rust-web-src"
        );
        if platform.system == System::Wasi {
            ensure!(Path::new(DEBIAN_WASI_LIBC).is_dir(), "its C library is missing: apt-get install wasi-libc");
        }
        let mut directories: Vec<PathBuf> = env::split_paths(&env::var_os("PATH").unwrap_or_default()).collect();
        directories.push(rustc_path("target-libdir")?.with_file_name("bin"));
        Ok(Self::Debian { path: env::join_paths(directories)? })
    }

    /// `cargo VERB` for the platform, with its linker, runner and flags.
    pub(super) fn cargo(&self, verb: &str, platform: &Platform) -> Command {
        let mut command = match self {
            Self::Everyday => Command::new("cargo"),
            Self::Debian { path } => {
                let mut command = Command::new(DEBIAN_CARGO);
                command.env("RUSTC", DEBIAN_RUSTC).env("RUSTC_BOOTSTRAP", "1").env("PATH", path);
                command.arg(match platform.system {
                    System::Linux | System::Windows => "-Zbuild-std=std",
                    System::Wasi => "-Zbuild-std=std,panic_abort",
                    System::BareMetal => "-Zbuild-std=core,alloc",
                });
                command
            }
        };
        command.current_dir(root()).args([verb, "--locked", "--target", platform.triple]);
        // These must follow the verb too: Cargo drops every `--config` before it once there is one after it.
        if matches!(self, Self::Debian { .. }) {
            for setting in STD_SETTINGS {
                command.arg("--config").arg(format!("profile.dev.package.'*'.{setting}"));
            }
        }

        // These would take the place of the platform's flags.
        command.env_remove("RUSTFLAGS").env_remove("CARGO_ENCODED_RUSTFLAGS");
        let mut configure = |key: &str, value: String| {
            command.arg("--config").arg(format!("target.{}.{key}={value}", platform.triple));
        };
        configure("rustflags", format!("{:?}", self.flags(platform)));
        if let Some(linker) = platform.linker {
            configure("linker", format!("{linker:?}"));
        }
        if !platform.runner.is_empty() {
            let root = root().to_string_lossy();
            let words: Vec<String> = platform.runner.iter().map(|word| word.replace("{root}", &root)).collect();
            configure("runner", format!("{words:?}"));
        }
        command
    }

    fn flags(&self, platform: &Platform) -> Vec<String> {
        match (platform.system, self) {
            // A static program runs without its platform's loader and libraries.
            (System::Linux, _) => vec!["-Ctarget-feature=+crt-static".into()],
            (System::Wasi, Self::Debian { .. }) => vec![
                "-Clink-self-contained=no".into(),
                // Debian's C library lacks the thread functions that `std` names. The runner has them.
                "-Clink-arg=--import-undefined".into(),
                format!("-Lnative={DEBIAN_WASI_LIBC}"),
                format!("-Clink-arg={DEBIAN_WASI_LIBC}/crt1-command.o"),
            ],
            _ => Vec::new(),
        }
    }
}

/// A directory that the everyday `rustc` prints.
fn rustc_path(request: &str) -> Result<PathBuf> {
    Ok(text_of(&mut shell(&format!("rustc --print {request}")))?.into())
}
