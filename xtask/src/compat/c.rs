//! Runs a release's C and C++ programs, with its headers and with today's, against today's library.

use anyhow::Result;

use crate::c::{CRATE, Installation, check_released};
use crate::release::Release;

pub(super) fn check(release: &Release) -> Result<()> {
    let released = release.source()?.join(CRATE);
    if !released.exists() {
        println!("it had no C library");
        return Ok(());
    }
    let prefix = tempfile::tempdir()?;
    check_released(&Installation::build(prefix.path())?, &released)?;
    println!("the released C and C++ programs pass, with their own headers and with today's");
    Ok(())
}
