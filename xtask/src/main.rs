//! The workspace's chores, one module for each.

#![forbid(unsafe_code)]

mod bench;
mod c;
mod charts;
mod compat;
mod conda;
mod cross;
mod measure;
mod package;
mod release;
mod shell;
mod slurm;

const USAGE: &str = "\
usage: cargo xtask bench [OPTION...] [NAME...]           compare the engines and the installed peers
       cargo xtask c-test [--from DIR] [PART...]         install the C library, and test it from outside
       cargo xtask charts                                redraw the charts of docs/paper.md
       cargo xtask compat [VERSION...] [PART...]         check the API, state, commands, Python and C against each release
       cargo xtask cross-test [OPTION...] [PLATFORM...]  run the tests as built for other platforms
       cargo xtask install-c --prefix DIR                install the C library, its headers and pkg-config files
       cargo xtask package-test [PART...]                pack, install and depend on all that is released, as users do
       cargo xtask slurm-test                            run a job array on a throwaway Slurm, and under mpirun";

fn main() -> anyhow::Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["bench", ref options @ ..] => bench::run(options),
        ["c-test", ref options @ ..] => c::test(options),
        ["charts"] => charts::run(),
        ["compat", ref parts @ ..] => compat::run(parts),
        ["cross-test", ref options @ ..] => cross::run(options),
        ["install-c", ref options @ ..] => c::install(options),
        ["package-test", ref parts @ ..] => package::run(parts),
        ["slurm-test"] => slurm::run(),
        _ => anyhow::bail!("{USAGE}"),
    }
}
