//! `cargo xtask compat`: what was written for the last release, or by it, still works.

mod api;
mod release;
mod state;

use anyhow::{Result, bail};

use self::release::Release;

pub(crate) fn run(parts: &[&str]) -> Result<()> {
    match parts {
        [] => {
            let release = Release::unpack()?;
            state::check(&release)?;
            api::check(&release)
        }
        ["api"] => api::check(&Release::unpack()?),
        ["state"] => state::check(&Release::unpack()?),
        _ => bail!("usage: cargo xtask compat [api | state]"),
    }
}
