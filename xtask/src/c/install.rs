//! Puts the libraries, the headers and the pkg-config files under a prefix.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::todays_crate;
use crate::shell::{binaries, build, run_aloud, shell, text_of};

const IS_APPLE: bool = cfg!(target_vendor = "apple");

/// The name that programs load the shared library by, which the crate's `build.rs` gives it.
pub(super) const SONAME: &str = if IS_APPLE { "libprimeroll.1.dylib" } else { "libprimeroll.so.1" };

/// What the static library needs, beyond what any C program is linked with.
const SYSTEM_LIBRARIES: &str =
    if IS_APPLE { "-framework CoreFoundation -framework IOKit -lobjc -liconv" } else { "-lpthread -ldl -lrt -lm" };

/// Cargo's archive holds all of Rust's standard library as global symbols, which would clash with those of any other
/// library in Rust. This links what the interface needs into one object, and makes the rest local.
const SEAL_ARCHIVE: &str = r#"
    nm --dynamic --defined-only --format=posix "$SHARED" | cut -d ' ' -f 1 >names
    ld -r --gc-sections --force-group-allocation $(sed 's/^/--undefined=/' names) "$ARCHIVE" -o primeroll.o
    objcopy --keep-global-symbols=names --remove-section=.llvmbc --remove-section=.llvmcmd --strip-debug primeroll.o
    ar crsD libprimeroll.a primeroll.o"#;

pub(crate) struct Installation {
    pub(super) prefix: PathBuf,
}

impl Installation {
    /// Builds the libraries for release, and installs them.
    pub(crate) fn build(prefix: &Path) -> Result<Self> {
        ensure!(cfg!(unix), "install-c needs a Unix. Elsewhere, take `cargo build --release --package primeroll-c`");
        build("--locked --package primeroll-c")?;
        Self::copy(&binaries(), prefix)
    }

    /// Installs the libraries that Cargo has left in `built`.
    pub(super) fn copy(built: &Path, prefix: &Path) -> Result<Self> {
        let ending = std::env::consts::DLL_EXTENSION;
        let [shared, archive] = [ending, "a"].map(|ending| {
            let path = built.join(format!("libprimeroll_c.{ending}"));
            path.canonicalize().with_context(|| format!("cannot open {}", path.display()))
        });
        let (shared, mut archive) = (shared?, archive?);
        let work = tempfile::tempdir()?;
        if !IS_APPLE {
            run_aloud(shell(SEAL_ARCHIVE).env("SHARED", &shared).env("ARCHIVE", archive).current_dir(&work))?;
            archive = work.path().join("libprimeroll.a");
        }

        let this = Self { prefix: std::path::absolute(prefix)? };
        let (libraries, packages) = (this.libraries(), this.pkg_config_path());
        fs::create_dir_all(&packages).with_context(|| format!("cannot make {}", packages.display()))?;
        replace(&shared, &libraries.join(SONAME))?;
        run_aloud(Command::new("ln").args(["-sf", SONAME]).arg(libraries.join(format!("libprimeroll.{ending}"))))?;
        replace(&archive, &libraries.join("libprimeroll.a"))?;
        copy_folder(&todays_crate().join("include"), &this.prefix.join("include"))?;
        write_packages(&packages)?;
        Ok(this)
    }

    pub(super) fn libraries(&self) -> PathBuf {
        self.prefix.join("lib")
    }

    pub(crate) fn pkg_config_path(&self) -> PathBuf {
        self.libraries().join("pkgconfig")
    }
}

/// Copies to a new file, since writing over a library would crash the programs that are running it.
fn replace(from: &Path, to: &Path) -> Result<()> {
    let partial = to.with_extension("partial");
    fs::copy(from, &partial)
        .and_then(|_| fs::rename(partial, to))
        .with_context(|| format!("cannot write {}", to.display()))
}

pub(super) fn copy_folder(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to).with_context(|| format!("cannot make {}", to.display()))?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        let copy = if entry.file_type()?.is_dir() { copy_folder } else { replace };
        copy(&entry.path(), &to.join(entry.file_name()))?;
    }
    Ok(())
}

/// Their paths are relative, so the prefix can be packed or moved.
fn write_packages(folder: &Path) -> Result<()> {
    let version = text_of(&mut shell("cargo pkgid primeroll-c | sed 's/.*[#@]//'"))?;
    let packages = [
        ("primeroll", "Primes, factors and arithmetic functions", ""),
        ("primeroll-primesieve", "The C interface of libprimesieve, on primeroll", "/primeroll-primesieve"),
    ];
    for (name, description, headers) in packages {
        let text = format!(
            "prefix=${{pcfiledir}}/../..\nlibdir=${{prefix}}/lib\nincludedir=${{prefix}}/include\n\n\
             Name: {name}\nDescription: {description}\nVersion: {version}\nCflags: -I${{includedir}}{headers}\n\
             Libs: -L${{libdir}} -lprimeroll\nLibs.private: {SYSTEM_LIBRARIES}\n"
        );
        fs::write(folder.join(format!("{name}.pc")), text)?;
    }
    Ok(())
}
