//! The command line of `cargo xtask bench`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};

const USAGE: &str = "\
usage: cargo xtask bench [OPTION...] [NAME...]

A NAME is a group, or else any part of a row's title. With none, a few quick rows run.

  --full               run every row
  --rounds N           run each timed comparison N times, in place of 5 to 11
  --level LEVEL        of the rows that run at each SIMD level, run only this level's
  --primesieve PREFIX  race the primesieve that is installed in PREFIX, in place of conda-forge's
  --primecount PREFIX  race the primecount that is installed in PREFIX, in place of conda-forge's
  --write              put the results in benches/results.tsv, and redraw
  --list               print the titles of the chosen rows, and measure nothing
  --redraw             write the tables and charts of docs/benchmarks.md from the results, and measure nothing";

#[derive(Debug, Default)]
pub(super) struct Options {
    pub(super) names: Vec<String>,
    pub(super) full: bool,
    pub(super) rounds: Option<NonZeroUsize>,
    pub(super) level: Option<String>,
    pub(super) primesieve: Option<PathBuf>,
    pub(super) primecount: Option<PathBuf>,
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
                "--primesieve" => options.primesieve = Some(prefix(argument, arguments.next())?),
                "--primecount" => options.primecount = Some(prefix(argument, arguments.next())?),
                _ if argument.starts_with('-') => bail!("there is no option {argument}\n{USAGE}"),
                name => options.names.push(name.into()),
            }
        }
        Ok(options)
    }
}

fn prefix(option: &str, value: Option<&str>) -> Result<PathBuf> {
    let value = value.with_context(|| format!("{option} takes a folder that holds bin, include and lib"))?;
    std::fs::canonicalize(value).with_context(|| format!("cannot open {value}, which {option} names"))
}
