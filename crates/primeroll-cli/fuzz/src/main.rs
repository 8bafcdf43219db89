//! Fuzzes the command's reader and number parser. The `run` script builds and starts it.

#![no_main]

#[path = "../../src/input/mod.rs"]
#[allow(unused_imports, reason = "the command uses more of it")]
mod input;
#[path = "../../src/number.rs"]
mod number;

use input::{Column, Event};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let columns = [None, Some(Column::Index(0)), Some(Column::Index(1)), Some(Column::Name("value".into()))];
    let column = columns[bytes.len() % columns.len()].as_ref();

    check_messages(bytes, column);
    check_lists(bytes);
    if let Ok(text) = str::from_utf8(bytes) {
        check_parser(text);
        check_encodings(text, column);
    }
});

/// What the user is told: each number, and each message.
fn read(bytes: &[u8], column: Option<&Column>) -> Vec<Result<u128, String>> {
    let mut told = Vec::new();
    let outcome = input::read(bytes, column, false, |event| {
        told.push(match event {
            Event::Number(n) => Ok(n),
            Event::Bad(entry) => Err(entry.to_string()),
            Event::Note(note) => Err(note),
        });
    });
    if let Err(error) = outcome {
        assert!(told.is_empty(), "a refused input gets no answer");
        told.push(Err(error.to_string()));
    }
    told
}

/// A message is one short line, and passes no control character on to the terminal.
fn check_messages(bytes: &[u8], column: Option<&Column>) {
    for message in read(bytes, column).into_iter().filter_map(Result::err) {
        assert!(message.len() < 1000 && !message.contains(char::is_control), "{message:?}");
    }
}

/// Numbers that are written as a list are read back, all and in order.
fn check_lists(bytes: &[u8]) {
    const LAYOUTS: [[&str; 3]; 8] = [
        ["", "\n", ""],
        ["", " ", "\r\n"],
        ["", ", ", "\n"],
        ["[", ",", "]"],
        ["{", ", ", "}\n"],
        ["[\n  ", ",\n  ", "\n]\n"],
        ["# list\n\"", "\";\"", "\" # end"],
        ["", "\0", "\0"],
    ];
    let Some((&choice, bytes)) = bytes.split_first() else { return };
    let [opening, separator, closing] = LAYOUTS[usize::from(choice) % LAYOUTS.len()];
    let number_of = |chunk: &[u8; 16]| u128::from_le_bytes(*chunk) >> (chunk[0] % 128);
    let numbers: Vec<u128> = bytes.as_chunks().0.iter().map(number_of).collect();
    let words: Vec<String> = numbers.iter().map(u128::to_string).collect();
    let text = format!("{opening}{}{closing}", words.join(separator));
    let expected: Vec<Result<u128, String>> = numbers.into_iter().map(Ok).collect();
    assert_eq!(read(text.as_bytes(), None), expected, "{text:?}");
}

/// A number keeps its value inside an expression, and agrees with floating point where that can read it.
fn check_parser(text: &str) {
    let Ok(n) = number::parse(text) else { return };
    match number::parse(&format!("({text}) * 2 - {n}")) {
        Ok(again) => assert_eq!(again, n, "{text:?}"),
        Err(error) => assert!(matches!(error, number::NumberError::TooLong | number::NumberError::TooDeep), "{text:?}"),
    }
    if let Ok(float) = text.parse::<f64>() {
        assert_eq!(n as f64, float, "{text:?}");
    }
}

/// UTF-16 is read as UTF-8 is, but for NUL, which ends lines only in UTF-8.
fn check_encodings(text: &str, column: Option<&Column>) {
    if text.contains('\0') {
        return;
    }
    let marked = format!("\u{feff}{text}");
    let utf16: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(read(&utf16, column), read(marked.as_bytes(), column), "{text:?}");
}
