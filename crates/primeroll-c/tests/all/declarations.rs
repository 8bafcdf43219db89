//! The headers agree with the library. This writes C declarations from the Rust types, and compiles them after the
//! headers, where any difference is an error.

// Where the tests are built for another platform, the C compiler may not be there, or not be for it.
#![cfg(all(target_os = "linux", target_arch = "x86_64"))]

use std::collections::BTreeSet;
use std::ffi::c_void;
use std::mem::{MaybeUninit, offset_of};
use std::path::Path;
use std::process::Command;

use primeroll_c::*;

trait InC {
    /// The type as C spells it.
    fn in_c() -> String;
}

macro_rules! spell {
    ($($rust:ty => $c:literal,)*) => {$(
        impl InC for $rust {
            fn in_c() -> String {
                $c.into()
            }
        }
    )*};
}

spell! {
    () => "void",
    c_void => "void",
    bool => "bool",
    i8 => "char",
    i32 => "int",
    u32 => "uint32_t",
    i64 => "int64_t",
    u64 => "uint64_t",
    usize => "size_t",
    f64 => "double",
    Status => "primeroll_status",
    Int128 => "primeroll_int128",
    Options => "primeroll_options",
    Form => "primeroll_form",
    Factors => "primeroll_factors",
    PrimeIterator => "primeroll_iterator",
    PrimesieveIterator => "primesieve_iterator",
}

macro_rules! derive_spelling {
    ($($rust:ty => $c:literal,)*) => {$(
        impl<T: InC> InC for $rust {
            fn in_c() -> String {
                format!($c, T::in_c())
            }
        }
    )*};
}

derive_spelling! {
    *const T => "{} const *",
    &T => "{} const *",
    *mut T => "{} *",
    &mut T => "{} *",
    Box<T> => "{} *",
    Option<T> => "{}",
    MaybeUninit<T> => "{}",
}

macro_rules! spell_functions {
    ($(($($parameter:ident),*))*) => {$(
        impl<R: InC, $($parameter: InC),*> InC for unsafe extern "C" fn($($parameter),*) -> R {
            fn in_c() -> String {
                let parameters: &[String] = &[$($parameter::in_c()),*];
                let list = if parameters.is_empty() { "void".into() } else { parameters.join(", ") };
                format!("__typeof__({} (*)({list}))", R::in_c())
            }
        }
    )*};
}

spell_functions! { () (A) (A, B) (A, B, C) (A, B, C, D) (A, B, C, D, E) (A, B, C, D, E, F) }

fn spelling<T: InC>(_: T) -> String {
    T::in_c()
}

/// Each function's name, and the type of a pointer to it.
macro_rules! functions {
    ($($name:ident($($parameter:tt),*))*) => {
        [$((stringify!($name), spelling($name as unsafe extern "C" fn($($parameter),*) -> _))),*]
    };
}

/// Conditions in C on the size of a struct, and on the place and size of each field.
macro_rules! layout {
    ($rust:ty: $($field:ident)*) => {{
        fn size_of_field<T>(_: fn(&$rust) -> &T) -> usize {
            size_of::<T>()
        }
        let c = <$rust>::in_c();
        let mut conditions = vec![format!("sizeof({c}) == {}", size_of::<$rust>())];
        $(
            let (name, size) = (stringify!($field), size_of_field(|whole| &whole.$field));
            conditions.push(format!("offsetof({c}, {name}) == {}", offset_of!($rust, $field)));
            conditions.push(format!("sizeof((({c} *)0)->{name}) == {size}"));
        )*
        conditions
    }};
}

fn functions() -> Vec<(&'static str, String)> {
    functions! {
        primeroll_error_message() primeroll_version() primeroll_int128_text(_, _, _)
        primeroll_options_new() primeroll_options_free(_) primeroll_set_threads(_, _) primeroll_set_memory_limit(_, _)
        primeroll_set_state(_, _, _) primeroll_set_progress(_, _, _) primeroll_set_cancelled(_, _)
        primeroll_select_tuplets(_, _) primeroll_select_pattern(_, _, _) primeroll_select_progression(_, _, _)
        primeroll_select_forms(_, _, _)
        primeroll_is_prime(_) primeroll_next_prime(_, _) primeroll_prev_prime(_, _) primeroll_factor(_, _)
        primeroll_count(_, _, _, _) primeroll_sum(_, _, _, _) primeroll_nth(_, _, _, _) primeroll_fill(_, _, _, _, _, _)
        primeroll_value(_, _, _) primeroll_fill_values(_, _, _, _, _, _) primeroll_sum_values(_, _, _, _, _)
        primeroll_iterator_open(_, _, _, _) primeroll_iterator_close(_) primeroll_iterator_seek(_, _)
        primeroll_iterator_read(_, _, _, _) primeroll_iterator_load(_, _)
        primeroll_primesieve_init(_) primeroll_primesieve_release(_) primeroll_primesieve_jump(_, _, _, _)
        primeroll_primesieve_load(_, _) primeroll_primesieve_array(_, _, _, _) primeroll_primesieve_first(_, _, _)
        primeroll_primesieve_free(_) primeroll_primesieve_nth(_, _) primeroll_primesieve_count(_, _, _)
        primeroll_primesieve_print(_, _, _) primeroll_primesieve_threads() primeroll_primesieve_set_threads(_)
        primeroll_primesieve_sieve_size() primeroll_primesieve_set_sieve_size(_)
    }
    .into()
}

fn conditions() -> Vec<String> {
    let statuses = [
        ("OK", Status::Ok),
        ("INVALID", Status::Invalid),
        ("NO_PRIME", Status::NoPrime),
        ("OVERFLOW", Status::Overflow),
        ("MEMORY", Status::Memory),
        ("CANCELLED", Status::Cancelled),
        ("STATE", Status::State),
        ("INTERNAL", Status::Internal),
    ];
    let has_type = |(name, pointer)| format!("__builtin_types_compatible_p(__typeof__(&{name}), {pointer})");
    [
        functions().into_iter().map(has_type).collect(),
        statuses.map(|(name, status)| format!("PRIMEROLL_{name} == {}", status as i32)).into(),
        layout!(Int128: low high),
        layout!(Form: a b),
        layout!(Factors: primes exponents count),
        layout!(PrimeIterator: cursor end begin state),
        layout!(PrimesieveIterator: i size start stop_hint primes memory is_error),
    ]
    .concat()
}

/// The compiler's complaints, unless all `conditions` hold.
fn compile(conditions: &[String]) -> Result<(), String> {
    let assertions = conditions.iter().map(|condition| format!("_Static_assert({condition}, {condition:?});\n"));
    let source = tempfile::Builder::new().suffix(".c").tempfile().unwrap();
    let text = format!("#include <primeroll.h>\n#include <primesieve.h>\n{}", assertions.collect::<String>());
    std::fs::write(&source, text).unwrap();
    let mut command = Command::new("cc");
    command.args(["-std=c11", "-fsyntax-only", "-Werror", "-I.", "-Iprimeroll-primesieve"]).arg(source.path());
    let output = command.current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("include")).output().unwrap();
    if output.status.success() { Ok(()) } else { Err(String::from_utf8_lossy(&output.stderr).into()) }
}

#[test]
fn the_headers_have_the_librarys_types() {
    compile(&conditions()).unwrap_or_else(|complaints| panic!("{complaints}"));
}

#[test]
fn a_wrong_type_is_noticed() {
    let wrong: Vec<String> = conditions().iter().map(|condition| condition.replace("uint32_t", "uint64_t")).collect();
    assert!(compile(&wrong).unwrap_err().contains("primeroll_select_tuplets"));
}

#[test]
fn every_exported_function_is_compared() {
    let library = std::env::current_exe().unwrap().with_file_name("libprimeroll_c.so");
    let output = Command::new("nm").args(["--dynamic", "--defined-only", "--format=posix"]).arg(library).output();
    let listing = String::from_utf8(output.unwrap().stdout).unwrap();
    let exported: BTreeSet<&str> = listing.lines().filter_map(|line| line.split(' ').next()).collect();
    assert_eq!(exported, functions().into_iter().map(|(name, _)| name).collect());
}
