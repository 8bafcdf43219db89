//! The command line of `cargo xtask bench`.

use std::num::NonZeroUsize;

use anyhow::{Context, Result, bail};

const USAGE: &str = "\
usage: cargo xtask bench [OPTION...] [NAME...]

A NAME is a group, or any part of a row's title. With none, a few quick rows run.

  --full         run every row
  --rounds N     run each timed comparison N times, in place of 5 to 11
  --level LEVEL  of the rows that run at each SIMD level, run only this level's
  --write        put the results in docs/benchmarks.md and its charts
  --list         print the titles of the chosen rows, and measure nothing
  --redraw       draw the charts from the recorded tables, and measure nothing";

#[derive(Debug, Default)]
pub(super) struct Options {
    pub(super) names: Vec<String>,
    pub(super) full: bool,
    pub(super) rounds: Option<NonZeroUsize>,
    pub(super) level: Option<String>,
    pub(super) write: bool,
    pub(super) list: bool,
    pub(super) redraw: bool,
}

impl Options {
    pub(super) fn parse(arguments: &[&str]) -> Result<Self> {
        let mut options = Self::default();
        let mut arguments = arguments.iter().copied();
        while let Some(argument) = arguments.next() {
            match argument {
                "--full" => options.full = true,
                "--write" => options.write = true,
                "--list" => options.list = true,
                "--redraw" => options.redraw = true,
                "--rounds" => {
                    let rounds = arguments.next().and_then(|text| text.parse().ok());
                    options.rounds = Some(rounds.context("--rounds takes a whole number from 1")?);
                }
                "--level" => options.level = Some(arguments.next().context("--level takes a level's name")?.into()),
                _ if argument.starts_with('-') => bail!("there is no option {argument}\n{USAGE}"),
                name => options.names.push(name.into()),
            }
        }
        Ok(options)
    }
}
