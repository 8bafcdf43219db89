//! What people paste from record lists, spreadsheets and other programs, and from this one.

mod common;

use common::{Outcome, answered, assert_fails, feed, primeroll, printed};
use primeroll_testkit::cases;

fn factor(options: &str, input: &str) -> Outcome {
    feed(&mut primeroll(&format!("factor {options}")), input.as_bytes())
}

/// The lines of standard error, but for the note of a heading.
fn messages(outcome: &Outcome) -> Vec<&str> {
    outcome.err.lines().filter(|line| !line.starts_with("note: skipped the heading")).collect()
}

fn assert_reads(options: &str, input: &str, numbers: &[u64]) {
    let outcome = factor(options, input);
    assert!(
        outcome.status == 0 && answered(&outcome) == numbers && messages(&outcome).is_empty(),
        "{input:?}: {outcome:?}"
    );
}

fn assert_refuses(options: &str, input: &str, cause: &str) {
    let outcome = factor(options, input);
    assert!(outcome.status == 1 && outcome.err.contains(cause), "{input:?}: {outcome:?}");
}

#[test]
fn every_text_of_the_table_is_read_or_refused() {
    for case in cases::typed() {
        for command in ["is-prime", "factor"] {
            let outcome = feed(&mut primeroll(&format!("{command} {}", case.options)), &case.bytes);
            let context = format!("{}: {outcome:?}", case.description);
            match &case.numbers {
                Some(numbers) => assert_eq!((outcome.status, &answered(&outcome)), (0, numbers), "{context}"),
                None => assert_eq!((outcome.status, outcome.out.as_str()), (1, ""), "{context}"),
            }
            match case.note {
                Some(word) => assert_eq!(outcome.err.matches(word).count(), 1, "{context}"),
                None => assert!(messages(&outcome).is_empty(), "{context}"),
            }
        }
    }
}

#[test]
fn forms_of_record_lists_are_arguments_too() {
    let answers = printed(&mut primeroll("is-prime 7#+1 6!-1 (10^5-1)/9 M13"));
    assert_eq!(answers, "211: prime\n719: prime\n11111: not prime\n8191: prime\n");
    assert_eq!(printed(&mut primeroll("list 5# --dist 3!+1")), "31\n37\n");
    for argument in ["1e30!", "1e30#", "99999999999!!", "M136279841", "(9!)!"] {
        for command in ["is-prime", "count", "next"] {
            assert_fails(primeroll(command).arg(argument), 2, "too large");
        }
    }
}

#[test]
fn a_float_earns_one_note_wherever_it_comes() {
    let floats = [
        "1.23457e11",
        "1.23E+11",
        "1E+09",
        "1e+18",
        "9007199254740992.0",
        "5.7646075230342349e+16",
        "2.305843009213693952e+18",
    ];
    for float in floats {
        let outcomes = [
            factor("", &format!("{float}\n{float}\n")),
            factor("--column 2", &format!("a,{float}\nb,{float}\n")),
            factor(&format!("{float} {float}"), ""),
        ];
        for outcome in outcomes {
            let counts = (outcome.status, answered(&outcome).len(), outcome.err.matches("rounded").count());
            assert_eq!(counts, (0, 2, 1), "{float}: {outcome:?}");
        }
    }
    for exact in ["1e+10", "1.8e19", "1.009E+03", "1000003.0", "2.305843009213693951e18", "1.23457e11+1", "0x1e5"] {
        assert_eq!(factor("", exact).err, "", "{exact}");
    }
}

#[test]
fn a_mersenne_name_is_a_number_unless_it_labels_a_column() {
    assert_reads("", "Exponents to check\nM(5), \"M7\"\nM11 / 23\n12\n", &[31, 127, 89, 12]);
    assert_reads("", "M31 and others\n12\n", &[12]);
    assert_reads("--column 1", "M13,prime\n97,prime\n", &[8191, 97]);
    assert_reads("--column 2", "name,value\na,M3\nb,M5\nc,97\n", &[7, 31, 97]);
    assert_reads("--column 2", "a,M3\nb,M5\n", &[7, 31]);
    assert_reads("--column 1", "M3\nM5\n97\n", &[7, 31, 97]);
    assert_reads("--column 2", "n value\n1 M3\n2 97\n", &[7, 97]);
    assert_reads("--column 2", "F4,65537\nM13,8191\n", &[65537, 8191]);
    assert_reads("--column 1", "M2\n12\n", &[12]);
    assert_reads("", "M1\n12\n", &[12]);
    for table in ["M1,M2\n5,12\n", "M1 M2 M3\n5 12 7\n", "name,M2\na,12\n"] {
        assert_reads("--column 2", table, &[12]);
        assert_reads("--column M2", table, &[12]);
        assert_refuses("", table, "header");
    }
    assert_refuses("", "M521\n12\n", "too large");
}

#[test]
fn a_list_may_be_wrapped_in_the_name_of_its_type() {
    let lists = [
        "c(101,103,107)",
        "c(101, (100 + 3), 107)",
        "List(101, 103, 107)",
        "vec![101, 103, 107]",
        "Int64[101, 103, 107]",
        "Vecsmall([101, 103, 107])",
        "frozenset({101, 103, 107})",
        "[np.uint64(101), np.uint64(103), np.uint64(107)]",
        "Index([101, 103, 107], dtype='int64')",
        "array([101, 103,\n       107],\n      dtype=uint64)",
        "array([[101], [103],\n       [107]], shape=(3, 1), dtype=uint64)",
        ">>> primes(100, 108)\narray([101, 103, 107], dtype=uint64)",
        "array([], dtype=uint64)\narray([101], dtype=uint64)\n103 107",
    ];
    for list in lists {
        assert_reads("", list, &[101, 103, 107]);
    }
    assert_reads("", "c(2)\n1,000\n", &[2, 1000]);
    assert_reads("", "list\n12\n", &[12]);
    assert_refuses("", "array([2, 3, ..., 97], dtype=uint64)", "left out");
    for call in ["gcd(12, 18)", "sqrt(49)", "C(10, 3)", "Prime[5]", "c(a=2)", "2 * int(3)", "dtype=5"] {
        assert_refuses("", call, "not a number");
    }
}

#[test]
fn our_own_answers_are_read_back() {
    for command in ["factor", "factor --exponents", "is-prime"] {
        let answers = printed(&mut primeroll(&format!("{command} 0 1 12 97 1024")));
        assert_reads("--column 1", &answers, &[0, 1, 12, 97, 1024]);
        assert_refuses("", &answers, "--column");
    }
}

#[test]
fn bars_part_cells() {
    let tables = [
        "a|b|c\n|12|\n2|1,009|x\n",
        " a | b\n---+------\n 1 |   12\n 2 | 1009\n",
        "| a | b |\n|---|---|\n| 1 | 12 |\n| 2 | 1009 |\n",
        "+---+------+\n| a | b    |\n+---+------+\n| 1 |   12 |\n| 2 | 1009 |\n+---+------+\n",
    ];
    for table in tables {
        assert_reads("--column b", table, &[12, 1009]);
        assert_reads("--column 2", table, &[12, 1009]);
        assert_refuses("", table, "header");
    }
    assert_reads("--column 2", "1|1,009\n2|12\n", &[1009, 12]);
}

#[test]
fn a_bar_inside_a_cell_parts_nothing() {
    assert_reads("--column 2", "1,12,a|b\n", &[12]);
    assert_reads("--column 2", "1 12 a|b\n", &[12]);
    assert_reads("--column p", "p |p-q|\n97 8\n", &[97]);
}

#[test]
fn a_date_is_no_arithmetic() {
    for date in ["2020/1/2", "30/3/10", "12/31/2024", "2024-01-31"] {
        assert_refuses("", date, "a date");
        assert_refuses("--column 2", &format!("1,{date}"), "a date");
    }
    assert_reads("", "1001/7/11 2020 / 1 / 2 2000-10-1 12 /4", &[13, 1010, 1989, 3]);
}

#[test]
fn offsets_earn_one_note() {
    let outcome = factor("", "5#+71+0,2\n5#*6 + 11 + 0, 2\n");
    assert_eq!((answered(&outcome), outcome.err.matches("offsets").count()), (vec![101, 2, 191, 2], 1));
    assert_reads("", "7e+0, 100 + 10, 5 + 0\n", &[7, 110, 5]);
}

#[test]
fn rows_may_be_counted_from_the_largest_number() {
    let outcome = feed(&mut primeroll("is-prime"), b"2^128-1 4\n0 6\n1 8\n");
    assert_eq!((outcome.status, outcome.out.lines().count(), outcome.err.as_str()), (0, 6, ""));
}
