//! Standard input as people save and type it.

mod common;

use std::io::{BufRead, BufReader, Write};

use common::{Outcome, feed, primeroll};
use primeroll_testkit::cases;

fn factor(input: impl AsRef<[u8]>) -> Outcome {
    feed(&mut primeroll("factor"), input.as_ref())
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn saved_files_give_the_clean_result() {
    let texts = [
        "12\n97\n1000\n",
        "\u{feff}12\r\n97\r\n1000",
        "12\r97\r1000\r",
        "\n\n 12 \n\t\n\u{a0}97\u{a0}\n\u{feff}1000\u{200b}\n\u{1a}",
        "\"12\"\n'97'\n“1,000”\n\"\"\n",
        "\"12\",\"97\",\" 1000 \"\n",
        "12,\"97\",1e3,,\n,,\n",
        "12, 97, 1,000",
        "12;97\t+1000",
        "2^2 * 3 100 - 3 (2 + 8) ^3",
    ];
    let clean = Outcome { status: 0, out: "12: 2 2 3\n97: 97\n1000: 2 2 2 5 5 5\n".into(), err: String::new() };
    for text in texts {
        for bytes in [text.as_bytes().to_vec(), utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)] {
            assert_eq!(factor(&bytes), clean, "{text:?} as {bytes:?}");
        }
    }
    assert_eq!(factor(b"12\xa0\n\xa097\n1000"), clean);
}

#[test]
fn every_spelling_of_the_table_is_read_or_refused_with_its_cause() {
    for (typed, meaning) in cases::numbers() {
        let Outcome { status, out, err } = feed(&mut primeroll("is-prime"), typed.as_bytes());
        match meaning {
            Ok(n) => {
                assert!(status == 0 && out.starts_with(&format!("{n}: ")) && out.lines().count() == 1, "{typed}: {err}")
            }
            Err(cause) => assert!(status == 1 && out.is_empty() && err.contains(cause), "{typed}: {err}"),
        }
    }
}

#[test]
fn ambiguous_forms_are_refused_as_such() {
    for text in ["101,103", "1,234,567", "1.000", "1 000 000", "12\u{a0}345", "1\u{202f}234\u{202f}567", "1 234 000"] {
        let outcome = factor(text);
        assert!(outcome.status == 1 && outcome.err.contains("ambiguous"), "{text}: {outcome:?}");
    }
    assert_eq!(factor("\"101,103\" 101 103").out, "101103: 3 67 503\n101: 101\n103: 103\n");
}

#[test]
fn bad_entries_are_reported_by_line_and_the_rest_is_answered() {
    let outcome = factor(b"number\r\n4\r\n\r\n\x1b[31m 5 -3 \xff9\r\n\"6\r\n7");
    assert_eq!((outcome.status, outcome.out.as_str()), (1, "4: 2 2\n5: 5\n7: 7\n"));
    let expected = [
        r#"line 1: "number": not a number"#,
        r#"line 4: "\u{1b}[31m""#,
        r#"line 4: "-3": negative"#,
        "line 4: \"\u{fffd}9\"",
        "line 5: ",
        "5 of",
    ];
    assert!(
        outcome.err.lines().zip(expected).filter(|(line, part)| line.contains(part)).count() == 6,
        "{}",
        outcome.err
    );
}

#[test]
fn an_overlong_entry_is_refused_once_and_whole() {
    for entry in [
        "7".repeat(3_000_000),
        "1 + ".repeat(50_000) + "1",
        format!("\"{}\"", "1 ".repeat(2000)),
        "1".repeat(1001) + " + 5",
    ] {
        let outcome = factor(format!("2 {entry}\n3"));
        assert_eq!(
            (outcome.status, outcome.out.as_str(), outcome.err.lines().count()),
            (1, "2: 2\n3: 3\n", 2),
            "{}",
            &entry[..9]
        );
        assert!(outcome.err.contains("longer than 1000") && outcome.err.len() < 300);
    }
}

#[test]
fn answers_appear_as_lines_are_typed() {
    let mut child = primeroll("is-prime").spawn().unwrap();
    let (mut typing, mut answers) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for (line, answer) in [("7\n", "7: prime"), ("8\r", "8: not prime")] {
        typing.write_all(line.as_bytes()).unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), answer);
    }
    drop(typing);
    assert!(child.wait().unwrap().success());
}
