//! Tables on standard input, and `--column`.

mod common;

use common::{Outcome, answered, assert_fails, feed, primeroll};

fn factor(column: &str, input: impl AsRef<[u8]>) -> Outcome {
    feed(primeroll("factor --column").arg(column), input.as_ref())
}

/// Each has 12 and 1009 in its second column, which is named `value`.
const TABLES: [&str; 12] = [
    "id,value\n1,12\n2,1009\n",
    "\u{feff}id;Value\r\n1;12\r\n2;1009",
    "id\tvalue\tremark\n1\t12\ta, b; c\n2\t1,009\t\n",
    "id  value\n--  -----\n 1     12\n 2   1009\n",
    "\"id\",\"value\"\n\"1\",\"12\"\n\"2\",\"1,009\"\n",
    "id, value ,\n1, 12 ,\n\n,,\n2, 1009 ,\n",
    "The value of 2 primes\n\nid,value\n1,12\n2,1009\n",
    "Report 2003,,\n,,\nid,value,\n1,12,\n2,1009,\n",
    "sep=;\nid;value\n1;12\n2;1009\n",
    "name,value\n\"Smith, \"\"J\"\"\",12\nitem #5,1009 # the last\n",
    "id,value,remark\n1,12,\"two\nlines, 7\"\n2,1009,none\n",
    ",value\n0,12.0\n1,1.009E+03\n",
];

#[test]
fn a_column_is_chosen_by_name_or_place() {
    for table in TABLES {
        let utf16: Vec<u8> = table.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for outcome in [factor("value", table), factor("2", table), factor("value", utf16)] {
            assert_eq!((outcome.status, answered(&outcome)), (0, vec![12, 1009]), "{table:?}: {outcome:?}");
        }
    }
}

#[test]
fn a_table_with_a_header_is_refused_without_a_column() {
    for table in TABLES {
        let outcome = feed(&mut primeroll("factor"), table.as_bytes());
        assert_eq!((outcome.status, outcome.out.as_str()), (1, ""), "{table:?}");
        assert!(outcome.err.contains("--column NAME"), "{table:?}: {outcome:?}");
    }
}

#[test]
fn a_table_with_no_header_loses_no_row() {
    for table in ["1,12\n2,103\n", "1,012\n2,103\n", "1 12\n2 103\n", "a,12\nb,103\n", "1;12;a\n2;103;b\n"] {
        let outcome = factor("2", table);
        assert_eq!((answered(&outcome), outcome.err.as_str()), (vec![12, 103], ""), "{table:?}");
    }
}

#[test]
fn a_name_may_be_any_text() {
    let table = "id,Größe 𝑛,n,N\n1,12,5,7\n";
    let utf16: Vec<u8> = table.encode_utf16().flat_map(u16::to_be_bytes).collect();
    for (name, number) in [("größe 𝑛", 12), ("n", 5), ("N", 7)] {
        assert_eq!(answered(&factor(name, table)), [number]);
        assert_eq!(answered(&factor(name, &utf16)), [number]);
    }
}

#[test]
fn a_bad_row_is_reported_by_line_and_the_rest_is_answered() {
    let long_row = format!("2;{}", "7".repeat(100_000));
    let cases = [
        ("2;", "nothing in column 2"),
        ("2;#N/A", "not a number"),
        ("2;1,234", "ambiguous"),
        ("2;5;6", "more cells than the header's 2"),
        (&long_row, "a row longer than 65536 bytes"),
    ];
    for (row, cause) in cases {
        let outcome = factor("value", format!("id;value\n1;12\n{row}\n3;97\n"));
        assert_eq!((outcome.status, answered(&outcome)), (1, vec![12, 97]), "{cause}");
        assert!(outcome.err.lines().any(|line| line.contains("line 3: ") && line.contains(cause)), "{outcome:?}");
    }
    assert!(factor("2", "1,12\n2,\"5\n3,97\n").err.contains("a quote is not closed, so nothing is read up to line 3"));
}

#[test]
fn a_column_that_cannot_be_found_is_refused_with_its_cause() {
    let cases = [
        ("size", "id,value\n1,12\n", "no column is named \"size\" in \"id,value\""),
        ("size", "1,12\n", "the input has no header"),
        ("n", "n,n\n1,12\n", "several columns are named \"n\""),
        ("3", "id,value\n1,12\n", "nothing in column 3"),
    ];
    for (column, table, cause) in cases {
        let outcome = factor(column, table);
        assert!(outcome.status == 1 && outcome.out.is_empty() && outcome.err.contains(cause), "{outcome:?}");
    }
}

#[test]
fn wrong_uses_of_the_option_are_refused() {
    let cases = [
        ("factor --column 0", "numbered from 1"),
        ("factor --column -1", "numbered from 1"),
        ("factor --column=", "expected a name"),
        ("factor --column 99999999999999999999", "so many columns"),
        ("is-prime --column 2 7", "cannot be used with"),
        ("factor --column 2 --range 1 9", "cannot be used with"),
    ];
    for (arguments, cause) in cases {
        assert_fails(&mut primeroll(arguments), 2, cause);
    }
}
