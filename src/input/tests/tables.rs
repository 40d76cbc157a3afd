//! Tables as people save them.

use proptest::prelude::*;

use super::*;
use crate::input::{Axes, Decimal, Role};

const CLEAN: &str = "id,x,people,name\n007,1.5,1200,Café Süd\n060750479.01,-2.25,35,\"Mill, old\"\nc,3,1000000,Ærø\n";

fn csv(text: &str) -> Table {
    table(one_file("a.csv", text))
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_way_of_saving_gives_the_clean_table() {
    let body = CLEAN.split_once('\n').unwrap().1;
    let european = "id;x;people;name\n007;1,5;1.200;Café Süd\n060750479.01;-2,25;35;Mill, old\nc;3;1.000.000;Ærø\n";
    let texts_saved = [
        CLEAN.to_owned(),
        format!("\u{feff}{CLEAN}\u{1a}"),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace('\n', "\r\r\n"),
        CLEAN.replace('\n', ",,\n,,,,,\n\n"),
        CLEAN.trim_end().to_owned(),
        CLEAN.replace(',', ", ").replace(",  old", ", old"),
        CLEAN.replace("007", "=\"007\"").replace("1200", "\"$1,200\"").replace("-2.25", "−2.25").replace("35", "３５"),
        CLEAN.replace("1000000", "\"10,00,000\"").replace("1200", "1.2e3"),
        format!("Homes, by street, 2024\n\n ID ,X,People ,NAME\n{body}"),
        format!("Homes,,,\nSource:,census,,\n{CLEAN}Total,,1001235,\n\nFigures are rounded,,,\n"),
        format!("# made, with, three, commas\nid,x,people,name\n,(m),persons,\n{body}"),
        format!("{}id,x,people,name\nc,3,1000000,Ærø", CLEAN.split("c,3").next().unwrap()),
        european.to_owned(),
        format!("sep=;\n{european}"),
        european.replace(';', "\t").replace("1.200", "1\u{a0}200").replace("1.000.000", "1'000'000"),
        european.replace(';', "|"),
    ];
    let encoded = [
        utf16(&format!("\u{feff}{CLEAN}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{CLEAN}"), u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        format!("\u{feff}{CLEAN}").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        encoding_rs::WINDOWS_1252.encode(CLEAN).0.into_owned(),
    ];
    for bytes in texts_saved.map(String::into_bytes).into_iter().chain(encoded) {
        println!("{}", String::from_utf8_lossy(&bytes));
        let table = table(one_file("a.csv", &bytes));
        assert_eq!(table.ids(table.usual(Role::Id)).unwrap(), ["007", "060750479.01", "c"]);
        assert_eq!(numbers(&table, "x").unwrap(), [1.5, -2.25, 3.0]);
        assert_eq!(numbers(&table, "people").unwrap(), [1200.0, 35.0, 1e6]);
        assert_eq!(texts(&table, "name"), ["Café Süd", "Mill, old", "Ærø"]);
        assert_eq!([0, 1, 2, 3].map(|column| table.is_numeric(column)), [false, true, true, false]);
    }
}

#[test]
fn a_guessed_code_page_is_a_warning_that_a_setting_settles() {
    let guessed = one_file("a.csv", b"name\nCaf\xe9\n").unwrap();
    assert!(guessed.warnings[0].contains("windows-1252") && guessed.warnings[0].contains("`encoding`"));
    for (name, bytes, text) in
        [("ANSI 1250", b"\xe8", "č"), ("CP-1251", b"\xe0", "а"), ("cp850", b"\x9b", "ø"), ("88595", b"\xd0", "а")]
    {
        let options = Options { encoding: Some(name.parse().unwrap()), ..Options::default() };
        assert_eq!(texts(&table(written(&[("a.csv", &[b"name\n", &bytes[..]].concat())], &options)), "name"), [text]);
    }
    assert_eq!("Big-5".parse::<crate::input::Encoding>(), "950".parse());
    assert_refused(one_file("a.csv", b"a\n\xc3\xa9\xc3\xa9 \xe9\n"), &["line 2", "not valid UTF-8", "encoding ="]);
}

#[test]
fn ambiguous_numbers_are_settled_by_the_file_or_refused() {
    let people = |text: &str| numbers(&csv(text), "n");
    assert_eq!(people("n,x\n1.234,5\n7,5\n").unwrap(), [1.234, 7.0]);
    assert_eq!(people("n;x\n1.234;0,5\n").unwrap(), [1234.0]);
    assert_eq!(people("n;x\n1,234;0,5\n").unwrap(), [1.234]);
    assert_eq!(people("n;x\n1.234;0.5\n").unwrap(), [1.234]);
    assert_eq!(people("n,x\n\"1,234\",5\n987,5\n").unwrap(), [1234.0, 987.0]);
    assert_eq!(people("n\n1,5\n2,25\n").unwrap(), [1.5, 2.25]);
    assert_refused(people("n;x\n5;5\n1.234;5\n"), &["a.csv, line 3, column \"n\"", "1.234 or 1234", "decimal ="]);
    assert_refused(people("n,x\n\"1,234\",5\n"), &["decimal ="]);
    assert_refused(people("n;x\n1.5;5\n2,5;5\n"), &["line 3", "decimal comma", "line 2 has \"1.5\""]);
    let comma = Options { decimal: Some(Decimal::Comma), ..Options::default() };
    assert_eq!(numbers(&table(written(&[("a.csv", b"n;x\n1.234;5\n")], &comma)), "n").unwrap(), [1234.0]);
}

#[test]
fn what_is_no_number_is_refused_with_its_place() {
    for bad in
        ["NaN", "inf", "-Infinity", "1e999", "12 m", "1.2.3", "1 23", "5%", ".", "--1", "0x10", "#DIV/0!", "", "NA"]
    {
        let table = csv(&format!("Title\r\n\r\nid,n\r\n\"two\nlines\",1\r\n\r\nb,{bad}\r\n"));
        assert_refused(numbers(&table, "n"), &["a.csv, line 7, column \"n\"", bad]);
    }
    assert_eq!(csv("id,n\na,\nb,NA\nc,2\n").optional_numbers(1).unwrap(), [None, None, Some(2.0)]);
}

#[test]
fn broken_rows_are_refused() {
    assert_refused(one_file("a.csv", "id,x,y\na,1,2\nb,1,5,2\nc,1,2\n"), &["line 3", "4 fields", "`delimiter`"]);
    assert_refused(one_file("a.csv", "id,x\n\"a,1\nb,2\n"), &["line 2", "quotation mark"]);
    assert_refused(one_file("a.csv", "id,x\n\"a,1\n\"b\",2\n"), &["line 2", "quotation mark"]);
    assert_refused(one_file("a.csv", "id,x,y\na,1,2\nb,1"), &["line 3", "ends in the middle"]);
    assert_refused(one_file("a.csv", "<!DOCTYPE html>\n<html></html>"), &["web page"]);
    assert!(one_file("a.csv", "id,x,y\na,1\nb,1,2\n").unwrap().warnings[0].contains("first on line 2"));
}

#[test]
fn wide_matrices_keep_their_numeric_header() {
    for corner in ["", "\"\"", "from"] {
        let table = csv(&format!("Minutes by road\n{corner},1,2,3\n1,0,2.5,\n2,4,,6\n"));
        assert_eq!(&table.names()[1..], ["1", "2", "3"]);
        assert_eq!(format!("{:?}", table.number_block(&[1, 2, 3]).unwrap()), "[0.0, 2.5, NaN, 4.0, NaN, 6.0]");
    }
}

#[test]
fn a_large_column_is_settled_by_its_last_row() {
    let table = csv(&format!("a;n\n{}a;0,5\n", "a;1.250\n".repeat(70_000)));
    assert_eq!(numbers(&table, "n").unwrap().iter().sum::<f64>(), 1250.0 * 70_000.0 + 0.5);
}

#[test]
fn columns_are_found_forgivingly() {
    let table = csv("\"\",Point X,POINT_Y,Long,Lat,n,n\n1,2,3,4,5,6,7\n");
    assert_eq!(table.axes(), Some(Axes { x: 3, y: 4, degrees: true }));
    assert_eq!((table.usual(Role::X), table.column("point y").ok(), table.usual(Role::Id)), (Some(1), Some(2), None));
    assert_refused(table.column("Lnog"), &["a.csv: there is no column \"Lnog\"", "did you mean \"Long\"?"]);
    assert_refused(table.column("n"), &["several columns"]);
    assert_refused(csv("1,2\n3,4\n").column("x"), &["add a first row"]);
    assert_refused(csv("id,n\n7,1\n8,1\n7,1\n").ids(Some(0)), &["line 4", "\"7\" is repeated", "line 2"]);
}

#[test]
fn a_filter_keeps_rows_their_shapes_and_their_numbers() {
    let file: &[(&str, &[u8])] = &[("a.csv", b"use,wkt\nshop,POINT (1 1)\nSchool,POINT Z (2 3 4)\n,\n")];
    let features = written(file, &only("Use", &["school"])).unwrap().into_features().unwrap();
    assert_eq!(features.table.ids(None).unwrap(), ["2"]);
    assert_eq!(features.geometries.unwrap(), [Some(geo::Point::new(2.0, 3.0).into())]);
    assert_refused(written(file, &only("use", &["shcool"])), &["no row", "did you mean \"School\"?"]);
    assert!(written(file, &only("use", &["shop", "farm"])).unwrap().warnings[0].contains("\"farm\""));
}

#[test]
fn a_site_called_total_is_kept() {
    assert_eq!(texts(&csv("name,x\nEsso,10\nShell,11\nBP,9\nTotal,12\n"), "name").len(), 4);
}

#[test]
fn a_workbook_says_which_sheet_it_read() {
    let dataset = sample("study-utm.xlsx", &Options::default()).unwrap();
    assert!(dataset.name == "demand" && dataset.warnings[0].contains("`layer`"));
    assert_refused(sample("study-utm.ods", &layer("site")), &["no layer \"site\"", "did you mean \"sites\"?"]);
    assert_refused(numbers(&table(sample("study-utm.xls", &layer("Sites"))), "name"), &["sheet \"sites\", row 2"]);
}

proptest! {
    #![proptest_config(crate::testing::seeded(256))]

    #[test]
    fn plain_numbers_read_as_the_standard_library_reads_them(text in "-?[0-9]{1,12}(\\.[0-9]{0,12})?(e-?[0-9])?") {
        let files = Files::built_in(Vec::leak(vec![("a.csv", format!("n,x\n{text},1\n").leak().as_bytes())]));
        let read = numbers(&table(read(&files, "a.csv", &Options::default())), "n").unwrap();
        prop_assert_eq!(read, [text.parse::<f64>().unwrap()]);
    }
}
