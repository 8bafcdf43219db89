//! `info`, `completions`, `man` and help: what the program says of itself.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;
use primeroll::system::{cache_sizes, default_threads};

use crate::arguments::Arguments;
use crate::failure::Failure;

pub(super) fn print_help(command: &str) -> Result<(), Failure> {
    let mut program = Arguments::command();
    program.build();
    let command = program.find_subcommand_mut(command).expect("the caller names one of the commands");
    command.print_help().map_err(Failure::Write)
}

pub(super) fn info(simd_level: &str) -> String {
    let (l1_bytes, l2_bytes) = cache_sizes();
    format!(
        "version: {}\nSIMD level: {}\nL1 data cache: {} KiB\nL2 cache: {} KiB\nthreads: {}\n",
        env!("CARGO_PKG_VERSION"),
        simd_level,
        l1_bytes >> 10,
        l2_bytes >> 10,
        default_threads(),
    )
}

pub(super) fn completions(shell: Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "primeroll", &mut script);
    script
}

/// One page, with each command's help as a section.
pub(super) fn manual(out: &mut impl Write) -> io::Result<()> {
    // With the page's indent, this fits 80 columns.
    let mut program = Arguments::command().disable_help_subcommand(true).term_width(72);
    program.build();
    let page = Man::new(program.clone());
    for section in [Man::render_title, Man::render_name_section, Man::render_synopsis_section] {
        section(&page, out)?;
    }
    let mut section = |title: &str, help: String| {
        // Unfilled text keeps the help's columns. `\&` stops a line from being read as a request.
        let lines = help.lines().map(|line| format!("\\&{}\n", line.replace('\\', "\\e").replace('-', "\\-")));
        write!(out, ".SH \"{}\"\n.nf\n{}.fi\n", title.to_uppercase(), lines.collect::<String>())
    };
    section("description", program.render_help().to_string())?;
    for command in program.get_subcommands() {
        section(command.get_name(), command.clone().render_long_help().to_string())?;
    }
    section("exit status", "0  success, or a closed pipe\n2  wrong usage\n1  any other failure".into())?;
    out.flush()
}
