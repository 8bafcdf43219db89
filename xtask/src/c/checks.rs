//! The checks of the installed library. They need Linux.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::install::{Installation, SONAME, copy_folder};
use super::programs::{Program, WARNINGS, copy_programs, quietly, users_shell};
use super::todays_crate;
use crate::conda;
use crate::shell::{root, succeeds};

/// The release whose behaviour `primesieve.h` follows.
const PRIMESIEVE: &str = "primesieve=12.15";

/// The functions that the C headers in `folder` take from the library. Only their declarations start a line.
pub(super) fn declared(folder: &Path) -> Result<BTreeSet<String>> {
    let mut names = BTreeSet::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            names.extend(declared(&path)?);
        } else if path.extension().is_some_and(|ending| ending == "h") {
            names.extend(fs::read_to_string(path)?.lines().filter_map(declared_name).map(String::from));
        }
    }
    Ok(names)
}

fn declared_name(line: &str) -> Option<&str> {
    let is_inline_or_type = line.starts_with("static") || line.starts_with("typedef");
    if is_inline_or_type || !line.starts_with(char::is_alphabetic) {
        return None;
    }
    line.split_once('(')?.0.rsplit([' ', '*']).next()
}

/// The symbols that `nm` lists with these arguments, in the folder of the libraries.
pub(super) fn defined(installation: &Installation, arguments: &str) -> Result<BTreeSet<String>> {
    let script = format!("nm --defined-only --format=posix {arguments}");
    let listing = quietly(&mut users_shell(installation, &installation.libraries(), &script))?;
    Ok(listing.lines().filter_map(|line| Some(line.split_once(' ')?.0.to_owned())).collect())
}

pub(super) fn exports(installation: &Installation, _: &Path) -> Result<()> {
    let declared = declared(&installation.prefix.join("include"))?;
    ensure!(declared.iter().all(|name| name.starts_with("primeroll_")), "a name is not ours: {declared:?}");
    for library in ["--dynamic libprimeroll.so", "--extern-only libprimeroll.a"] {
        let defined = defined(installation, library)?;
        let odd: Vec<&String> = defined.symmetric_difference(&declared).collect();
        ensure!(odd.is_empty(), "`nm {library}` and the headers differ in {odd:?}");
    }
    let run = |script| quietly(&mut users_shell(installation, &installation.libraries(), script));
    let section = run("LC_ALL=C readelf --dynamic libprimeroll.so")?;
    ensure!(section.contains(&format!("soname: [{SONAME}]")), "the soname is not {SONAME}:\n{section}");
    println!("both libraries export the {} functions of the headers, and nothing else", declared.len());
    Ok(())
}

pub(super) fn programs(installation: &Installation, outside: &Path) -> Result<()> {
    for program in copy_programs(&todays_crate(), outside)? {
        program.build_and_run(installation, &program.shared_flags())?;
        let flags = format!("-static $(pkg-config --static --cflags --libs {})", program.package());
        program.build_and_run(installation, &flags)?;
        println!("{}: passes, shared and static", program.name());
    }
    let flags = "$(pkg-config --cflags primeroll primeroll-primesieve)";
    let script = format!("c++ -std=c++17 {WARNINGS} {flags} -fsyntax-only -include primeroll.hpp -x c++ primesieve.c");
    quietly(&mut users_shell(installation, outside, &script))?;
    println!("all headers compile together as C++");
    Ok(())
}

/// Each C or C++ example is a whole program, and its comments that start with `prints` say what it must print.
pub(super) fn manual(installation: &Installation, outside: &Path) -> Result<()> {
    for page in [root().join("docs/c.md"), todays_crate().join("README.md")] {
        let text = fs::read_to_string(&page)?;
        let blocks = text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'));
        let examples: Vec<(&str, &str)> = blocks.filter(|(language, _)| ["c", "cpp"].contains(language)).collect();
        ensure!(!examples.is_empty(), "{} has no example", page.display());
        for (language, code) in examples {
            let name = if code.contains("<primesieve.h>") { "primesieve_example" } else { "example" };
            let program = Program { source: outside.join(format!("{name}.{language}")) };
            let shown = code.lines().filter_map(|line| Some(format!("{}\n", line.split_once("// prints ")?.1)));
            fs::write(&program.source, code)?;
            fs::write(program.source.with_extension("txt"), shown.collect::<String>())?;
            program.build_and_run(installation, &program.shared_flags())?;
        }
    }
    println!("the manual's examples print what they show");
    Ok(())
}

pub(super) fn cmake(installation: &Installation, outside: &Path) -> Result<()> {
    let cmake = if succeeds("cmake --version") { "cmake".into() } else { conda::prefix_of("cmake")?.join("bin/cmake") };
    let programs = copy_programs(&todays_crate(), outside)?;
    let script = r#""$CMAKE" -S . -B build; "$CMAKE" --build build"#;
    quietly(users_shell(installation, outside, script).env("CMAKE", cmake))?;
    for program in programs {
        // CMake records where the shared library lies.
        for linking in ["shared", "static"] {
            program.run_as(installation, &format!("unset LD_LIBRARY_PATH; build/{}-{linking}", program.name()))?;
        }
    }
    println!("the programs pass as CMake builds them, shared and static");
    Ok(())
}

pub(super) fn valgrind(installation: &Installation, outside: &Path) -> Result<()> {
    ensure!(succeeds("valgrind --version"), "valgrind is missing. On Debian: apt-get install valgrind");
    // Rust's handle of the main thread is never freed, and is reached by an inner pointer, which counts as `possible`.
    let valgrind = "valgrind --quiet --error-exitcode=1 --fair-sched=yes --leak-check=full \
                    --show-leak-kinds=definite,indirect --errors-for-leak-kinds=definite,indirect";
    for program in copy_programs(&todays_crate(), outside)? {
        // Valgrind can watch the heap only if the C library is shared.
        let archive = format!("-Wl,-Bstatic {} -Wl,-Bdynamic -ldl -lrt -lm", program.shared_flags());
        for flags in [program.shared_flags(), archive] {
            program.build(installation, &flags)?;
            program.run_as(installation, &format!("{valgrind} ./{}", program.name()))?;
        }
        println!("{}: passes under valgrind, shared and static", program.name());
    }
    Ok(())
}

/// The programs for `primesieve.h` must pass with the real library too, and one program must be able to hold both.
pub(super) fn beside_primesieve(installation: &Installation, outside: &Path) -> Result<()> {
    let prefix = conda::prefix_of(PRIMESIEVE)?;
    let prefix = prefix.to_str().context("the target directory's name is not UTF-8")?;
    let real = format!("-I '{prefix}/include' '{prefix}/lib/libprimesieve.so' '-Wl,-rpath,{prefix}/lib'");
    for program in copy_programs(&todays_crate(), outside)?.iter().filter(|program| program.is_for_primesieve()) {
        // Its header is not clean under our warnings.
        program.build_and_run(installation, &format!("-w {real}"))?;
        println!("{}: passes with {PRIMESIEVE} too", program.name());
    }

    copy_folder(&todays_crate().join("tests/both"), outside)?;
    let ours = "cc -O1 -c walker.c -DWALKER=ours $(pkg-config --cflags primeroll-primesieve) -o ours.o";
    let theirs = format!("cc -O1 -c walker.c -DWALKER=theirs -I '{prefix}/include' -o theirs.o");
    quietly(&mut users_shell(installation, outside, &format!("{ours}; {theirs}")))?;
    let both = Program { source: outside.join("both.c") };
    both.build_and_run(installation, &format!("ours.o theirs.o {} {real}", both.shared_flags()))?;
    println!("one program holds both libraries, and their seeded walks agree");
    Ok(())
}
