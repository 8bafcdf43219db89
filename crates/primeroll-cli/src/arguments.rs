//! The commands and their help.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::input::Column;
use crate::number::{Number, parse as number, parse_word};
use crate::options::{
    FunctionOption, JobOptions, Proof, RangeArguments, Resources, SelectionOptions, ShardChoice, SieveOptions,
    StepOption, shard,
};

/// Count, list and factor primes, anywhere from 0 to 2^128-1.
#[derive(Debug, Parser)]
#[command(
    name = "primeroll",
    version,
    propagate_version = true,
    mut_subcommands = |command| command.display_name("primeroll"),
    max_term_width = 100,
    after_help = "\
Numbers are exact, and may be written as 1e10, 2.5e9, 2^64-1, 1e18+1e9, 1_000_000 or 0xFF.
A range is STOP, START STOP or START --dist D, with both ends included.

Examples:
  primeroll count 1e10
  primeroll list --from 1e18 --take 5
  primeroll factor 2^64-1"
)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Count the primes in a range
    #[command(after_help = "\
Examples:
  primeroll count 1e9
  primeroll count 1e13 --check
  primeroll count 1e30 --dist 1e5
  primeroll count 1e9 --tuplet 2
  primeroll count 1e12 --every 1e11
  primeroll count 1e10 --mod 1000 --residue 1
  primeroll count 1e12 --mod 10
  primeroll count 1e18 --smooth 7")]
    Count {
        #[command(flatten)]
        job: JobOptions,
        #[command(flatten)]
        every: StepOption,
    },

    /// Print the primes in a range, or the values of a function, one on each line
    #[command(after_help = "\
Examples:
  primeroll list 100
  primeroll list --from 1e18 --take 5
  primeroll list 2^64-1 --reverse --take 3
  primeroll list 1000 --pattern 0,2,6,8
  primeroll list 1 10 --of totient")]
    List(List),

    /// Add up the primes in a range, or the values of a function
    #[command(after_help = "\
Examples:
  primeroll sum 2e6
  primeroll sum 1e18 --dist 1e6 --json
  primeroll sum 50 --mod 10 --residue 7
  primeroll sum 1e6 --of moebius")]
    Sum {
        #[command(flatten)]
        job: JobOptions,
        #[command(flatten)]
        of: FunctionOption,
        #[command(flatten)]
        every: StepOption,
    },

    /// Print each gap between primes that is longer than all before it, and the prime at its lower end
    #[command(
        after_help = "Examples:\n  primeroll gaps 1e6\n  primeroll gaps 1e12 --dist 1e8\n  primeroll gaps 1e6 --tuplet 2\n  primeroll gaps 1e6 --all"
    )]
    Gaps {
        /// Print every length of gap instead, with how many have it and the prime that starts the first
        #[arg(long)]
        all: bool,
        #[command(flatten)]
        job: JobOptions,
    },

    /// Print the Nth prime, counting 2 as the first
    #[command(after_help = "Examples:\n  primeroll nth 1e6\n  primeroll nth 1000 --after 1e18")]
    Nth {
        /// Which prime
        #[arg(value_parser = number, allow_negative_numbers = true)]
        n: Number,
        /// Count only the primes above X
        #[arg(long, value_name = "X", default_value = "0", value_parser = number, allow_negative_numbers = true)]
        after: Number,
        #[command(flatten)]
        sieve: SieveOptions,
        /// Compute it again, with other parameters or another sieve, and fail unless the results agree
        #[arg(long)]
        check: bool,
    },

    /// Print the smallest prime above X
    #[command(after_help = "Examples:\n  primeroll next 1e18")]
    Next {
        /// Any number; it is never the answer itself
        #[arg(value_parser = number, allow_negative_numbers = true)]
        x: Number,
        #[command(flatten)]
        proof: Proof,
    },

    /// Print the largest prime below X
    #[command(after_help = "Examples:\n  primeroll prev 2^64-1")]
    Prev {
        /// Any number; it is never the answer itself
        #[arg(value_parser = number, allow_negative_numbers = true)]
        x: Number,
        #[command(flatten)]
        proof: Proof,
    },

    /// Say whether each number is prime
    #[command(after_help = "\
Examples:
  primeroll is-prime 97 2^61-1
  primeroll is-prime < numbers.txt
  primeroll is-prime --column value < table.csv")]
    IsPrime(Numbers),

    /// Print the prime factors of each number
    #[command(after_help = "\
Examples:
  primeroll factor 360 2^64-1
  primeroll factor --exponents --range 1e12 1e12+10
  primeroll factor < numbers.txt")]
    Factor(Factor),

    /// Print the result of a whole job from the state that its shards saved
    #[command(after_help = "\
Examples:
  primeroll count 1e9 --shard 0/2 --state run
  primeroll count 1e9 --shard 1/2 --state run
  primeroll merge run")]
    Merge {
        /// The directory that the shards were given as --state
        #[arg(value_name = "DIR")]
        directory: PathBuf,
        /// Print the job and its result as JSON
        #[arg(long)]
        json: bool,
    },

    /// Print the SIMD level, the cache sizes and the thread count in use
    #[command(after_help = "PRIMEROLL_SIMD=portable, avx2 or avx512 caps the level.\n\nExamples:\n  primeroll info")]
    Info,

    /// Print a completion script for a shell
    #[command(after_help = "Examples:\n  primeroll completions bash > primeroll.bash")]
    Completions {
        /// Which shell
        shell: clap_complete::Shell,
    },

    /// Print the manual page
    #[command(after_help = "Examples:\n  primeroll man > primeroll.1")]
    Man,
}

#[derive(Debug, Args)]
#[command(mut_arg("first", |first| first.required(false).required_unless_present("from")))]
pub(crate) struct List {
    #[command(flatten)]
    pub(crate) range: RangeArguments,
    /// Start at N and go on to 2^64, or to 2^128 from above that, or downwards with --reverse
    #[arg(long, value_name = "N", value_parser = number, allow_negative_numbers = true)]
    #[arg(conflicts_with_all = ["first", "dist", "shard"])]
    pub(crate) from: Option<Number>,
    /// Stop after N results
    #[arg(long, value_name = "N", value_parser = parse_word, allow_negative_numbers = true, conflicts_with = "shard")]
    pub(crate) take: Option<u64>,
    /// Print the largest first
    #[arg(long)]
    pub(crate) reverse: bool,
    /// How to write each prime; u64le and u128le are 8 and 16 bytes, least significant first
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: Format,
    /// Write each result as a line of JSON, with its integers as strings
    #[arg(long, conflicts_with = "format")]
    pub(crate) json: bool,
    /// Print only share I of N, from 0; auto asks Slurm or MPI, and auto/N takes I from an array index
    #[arg(long, value_name = "I/N|auto[/N]", value_parser = shard)]
    pub(crate) shard: Option<ShardChoice>,
    #[command(flatten)]
    pub(crate) sieve: SieveOptions,
    #[command(flatten)]
    pub(crate) selection: SelectionOptions,
    #[command(flatten)]
    pub(crate) of: FunctionOption,
}

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
pub(crate) enum Format {
    #[default]
    Text,
    U64le,
    U128le,
}

/// The numbers to answer for.
#[derive(Debug, Args)]
pub(crate) struct Numbers {
    /// The numbers. With none, they are read from standard input
    // These are parsed one by one, so that a bad one does not cost the answers to the others.
    #[arg(value_name = "N", allow_negative_numbers = true)]
    pub(crate) arguments: Vec<OsString>,
    /// Read standard input as a table, and take the column with this name or place, from 1
    #[arg(long, value_name = "NAME|N", allow_negative_numbers = true, conflicts_with = "arguments")]
    pub(crate) column: Option<Column>,
    #[command(flatten)]
    pub(crate) proof: Proof,
}

#[derive(Debug, Args)]
#[command(disable_help_flag = true, mut_arg("progress", |progress| progress.requires("range")))]
pub(crate) struct Factor {
    #[command(flatten)]
    pub(crate) numbers: Numbers,
    /// Factor every integer from START to STOP, which is far faster than one by one
    #[arg(long, num_args = 2, action = clap::ArgAction::Set, value_names = ["START", "STOP"])]
    #[arg(value_parser = number, allow_negative_numbers = true, conflicts_with_all = ["arguments", "column"])]
    pub(crate) range: Option<Vec<Number>>,
    /// Write repeated factors as powers, such as 2^3
    #[arg(long)]
    pub(crate) exponents: bool,
    /// The same as --exponents, as in GNU factor. With no number, range or column, print help
    #[arg(short = 'h', overrides_with = "short_h")]
    pub(crate) short_h: bool,
    /// Print only share I of N of the range, from 0; auto asks Slurm or MPI, and auto/N takes I from an array index
    #[arg(long, value_name = "I/N|auto[/N]", value_parser = shard, requires = "range")]
    #[arg(conflicts_with_all = ["arguments", "column"])]
    pub(crate) shard: Option<ShardChoice>,
    #[command(flatten)]
    pub(crate) resources: Resources,
    /// Print help
    #[arg(long, action = clap::ArgAction::Help)]
    help: Option<bool>,
}
