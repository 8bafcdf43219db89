//! The command line of `cargo xtask cross-test`.

use std::path::{self, PathBuf};

use anyhow::{Context, Result, bail};

use super::platform::{PLATFORMS, Platform};
use crate::shell::target_dir;

const USAGE: &str = "\
usage: cargo xtask cross-test [OPTION...] [PLATFORM...] [-- TEST ARGUMENT...]

A PLATFORM is aarch64, i686, windows, wasm32 or bare-metal. With none, all are checked.

  -p, --package NAME  check this package, in place of all; may be repeated
  --target-dir DIR    build there, in place of target/cross";

pub(super) struct Options {
    pub(super) platforms: Vec<&'static Platform>,
    /// Empty for all.
    pub(super) packages: Vec<String>,
    pub(super) target_dir: PathBuf,
    pub(super) test_arguments: Vec<String>,
}

impl Options {
    pub(super) fn parse(arguments: &[&str]) -> Result<Self> {
        let mut options = Self {
            platforms: Vec::new(),
            packages: Vec::new(),
            target_dir: target_dir().join("cross"),
            test_arguments: Vec::new(),
        };
        let mut arguments = arguments.iter().copied();
        while let Some(argument) = arguments.next() {
            match argument {
                "-p" | "--package" => options.packages.push(arguments.next().context("--package takes a name")?.into()),
                "--target-dir" => {
                    options.target_dir = path::absolute(arguments.next().context("--target-dir takes a directory")?)?;
                }
                "--" => options.test_arguments.extend(arguments.by_ref().map(String::from)),
                name => match PLATFORMS.iter().find(|platform| platform.name == name) {
                    Some(platform) => options.platforms.push(platform),
                    None => bail!("there is no platform or option {name}\n{USAGE}"),
                },
            }
        }
        if options.platforms.is_empty() {
            options.platforms.extend(&PLATFORMS);
        }
        Ok(options)
    }
}
