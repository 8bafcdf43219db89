//! Standard input as people save and type it.

mod common;

use std::io::{BufRead, BufReader, Write};

use common::{Outcome, answered, feed, primeroll, printed};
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
    let outcome = factor(b"4\r\nnumber\r\n\r\n\x1b[31m 5 -3 \xff9\r\n\"6\r\n7 #N/A");
    assert_eq!((outcome.status, outcome.out.as_str()), (1, "4: 2 2\n5: 5\n7: 7\n"));
    let expected = [
        r#"line 2: "number": not a number"#,
        r#"line 4: "\u{1b}[31m""#,
        r#"line 4: "-3": negative"#,
        "line 4: \"\u{fffd}9\"",
        "line 5: ",
        "line 6: \"#N/A\"",
        "6 of",
    ];
    assert_eq!(outcome.err.lines().count(), expected.len(), "{}", outcome.err);
    for (line, part) in outcome.err.lines().zip(expected) {
        assert!(line.contains(part), "{line}");
    }
}

#[test]
fn every_file_of_the_table_is_read_or_refused() {
    for case in cases::inputs() {
        for command in ["is-prime", "factor"] {
            let outcome = feed(&mut primeroll(&format!("{command} {}", case.options)), &case.bytes);
            let context = format!("{}: {outcome:?}", case.description);
            match &case.numbers {
                Some(numbers) => assert_eq!((outcome.status, &answered(&outcome)), (0, numbers), "{context}"),
                None => {
                    assert_eq!((outcome.status, outcome.out.as_str()), (1, ""), "{context}");
                    assert!(outcome.err.contains("--column"), "{context}");
                }
            }
        }
    }
}

#[test]
fn lists_are_read_whole() {
    let cases: [(&str, &[u64]); 11] = [
        ("[101,103,107]", &[101, 103, 107]),
        ("[[2, 3], [5, 7]]", &[2, 3, 5, 7]),
        ("[(3, 5), (5, 7)]", &[3, 5, 5, 7]),
        ("[\"2\", \"3\"]", &[2, 3]),
        ("[ 2  3\n  5]", &[2, 3, 5]),
        ("[]", &[]),
        ("(7,)", &[7]),
        ("((2+3)*5, (1+1))", &[25, 2]),
        ("97,101,1009", &[97, 101, 1009]),
        ("7\x00101\x00", &[7, 101]),
        ("2\x003\x005\x00\n", &[2, 3, 5]),
    ];
    for (text, numbers) in cases {
        let outcome = factor(text);
        assert_eq!((answered(&outcome).as_slice(), outcome.err.as_str()), (numbers, ""), "{text:?}");
    }
}

#[test]
fn a_list_may_be_one_line_of_any_length() {
    let numbers: Vec<u64> = (100..40_000).collect();
    let words: Vec<String> = numbers.iter().map(u64::to_string).collect();
    let outcome = factor(words.join(","));
    assert!(outcome.status == 0 && answered(&outcome) == numbers, "{}", outcome.err);
}

#[test]
fn our_own_tuplets_are_read_back() {
    let tuplets = printed(&mut primeroll("list 2000 --tuplet 3"));
    let members: Vec<u64> = tuplets.split(|c: char| !c.is_ascii_digit()).filter_map(|n| n.parse().ok()).collect();
    assert_eq!(answered(&factor(&tuplets)), members);
    let last_members: Vec<u64> = members.chunks(3).map(|tuplet| tuplet[2]).collect();
    assert_eq!(answered(&feed(&mut primeroll("factor --column 3"), tuplets.as_bytes())), last_members);
}

#[test]
fn a_heading_is_skipped_with_a_note() {
    let outcome = factor("Candidates, March 2003\n\nvalue\n-----\n12\nx\n");
    assert_eq!(answered(&outcome), [12]);
    let messages: Vec<&str> = outcome.err.lines().collect();
    assert_eq!(messages[0], "note: skipped the heading on lines 1 to 4, which starts \"Candidates, March 2003\"");
    assert_eq!(messages[1], "error: line 6: \"x\": not a number");
}

#[test]
fn words_that_no_numbers_follow_are_no_heading() {
    let outcome = factor("a 4\nb\n");
    assert_eq!((outcome.status, answered(&outcome)), (1, vec![4]));
    assert!(outcome.err.contains("line 1: \"a\"") && outcome.err.contains("line 2: \"b\""), "{}", outcome.err);
}

#[test]
fn a_first_column_that_counts_the_rows_earns_a_note() {
    let outcome = factor("1 12\n2 97\n3 15\n4 8\n");
    assert_eq!((outcome.status, answered(&outcome)), (0, vec![1, 12, 2, 97, 3, 15, 4, 8]));
    assert_eq!(
        outcome.err,
        "note: the first column counts 1, 2, 3, and is answered too; --column 2 reads only the second\n"
    );
    for text in ["1\n2\n3\n4\n", "1 12\n2 97\n5 15\n"] {
        assert_eq!(factor(text).err, "", "{text:?}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn memory_does_not_grow_with_the_input() {
    use std::process::Stdio;

    let cases = [("", "7,"), ("", "["), ("", "word "), ("", "7\n"), ("", "#"), ("--column 2", "\"7,")];
    for (options, piece) in cases {
        let mut command = primeroll(&format!("is-prime {options}"));
        let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let mut peak_kib_after = |bytes: usize| -> u64 {
            stdin.write_all(piece.repeat(bytes / piece.len()).as_bytes()).unwrap();
            let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
            let line = status.lines().find(|line| line.starts_with("VmHWM:")).unwrap();
            line.split_whitespace().nth(1).unwrap().parse().unwrap()
        };
        let early = peak_kib_after(1 << 19);
        let late = peak_kib_after(3 << 20);
        assert!(late < early + 1024, "{piece:?}: from {early} to {late} KiB");
        drop(stdin);
        child.wait().unwrap();
    }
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
