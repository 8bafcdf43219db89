//! The platforms, as data: what links and runs their programs on an x86-64 Linux machine.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum System {
    Linux,
    Windows,
    Wasi,
    /// Only built, since tests need `std`.
    BareMetal,
}

pub(super) struct Platform {
    pub(super) name: &'static str,
    pub(super) triple: &'static str,
    pub(super) system: System,
    pub(super) linker: Option<&'static str>,
    /// The program that runs a test, then its arguments, in which `{root}` is the workspace.
    pub(super) runner: &'static [&'static str],
    /// Whether a test can start another program of the platform, as those of the command line do.
    pub(super) starts_programs: bool,
    pub(super) debian_packages: &'static str,
}

impl Platform {
    /// What must be installed, apart from Rust.
    pub(super) fn programs(&self) -> impl Iterator<Item = &'static str> {
        self.linker.into_iter().chain(self.runner.first().copied())
    }
}

pub(super) const WINDOWS_COMPILER: &str = "x86_64-w64-mingw32-gcc";

pub(super) static PLATFORMS: [Platform; 5] = [
    Platform {
        name: "bare-metal",
        triple: "thumbv7em-none-eabihf",
        system: System::BareMetal,
        linker: None,
        runner: &[],
        starts_programs: false,
        debian_packages: "",
    },
    Platform {
        name: "i686",
        triple: "i686-unknown-linux-gnu",
        system: System::Linux,
        linker: Some("i686-linux-gnu-gcc"),
        runner: &[],
        starts_programs: true,
        debian_packages: "gcc-i686-linux-gnu libc6-dev-i386-cross",
    },
    Platform {
        name: "windows",
        triple: "x86_64-pc-windows-gnu",
        system: System::Windows,
        linker: Some(WINDOWS_COMPILER),
        runner: &["wine"],
        starts_programs: true,
        debian_packages: "gcc-mingw-w64-x86-64 wine64 wine",
    },
    Platform {
        name: "wasm32",
        triple: "wasm32-wasip1",
        system: System::Wasi,
        linker: None,
        runner: &["node", "--no-warnings", "{root}/xtask/runners/wasi.mjs"],
        starts_programs: false,
        debian_packages: "nodejs wasi-libc",
    },
    Platform {
        name: "aarch64",
        triple: "aarch64-unknown-linux-gnu",
        system: System::Linux,
        linker: Some("aarch64-linux-gnu-gcc"),
        runner: &["qemu-aarch64"],
        starts_programs: false,
        debian_packages: "gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user",
    },
];
