//! Reading and writing whole files.

use super::testing::{document, id};
use super::{Code, DirectoryEntry, Document, Global, Param, Unit, kind, params, schema};

const GLOBAL: &str = "1H,,1H;,4HPART,5HP.IGS,1HS,1HW,32,38,6,308,15,,1.,2,2HMM,1,1.,\n15H20260101.120000,0.001,9.,3HAda,,11,0;";

/// A file laid out by hand. Line breaks in `global` and the records start new lines.
fn file(global: &str, records: &[&str]) -> String {
    let (mut directory, mut parameters) = (Vec::new(), Vec::new());
    for (pointer, record) in (1..).step_by(2).zip(records) {
        let kind: String = record.chars().take_while(char::is_ascii_digit).collect();
        directory.push(format!("{kind:>8}{:8}{:48}00000000", parameters.len() + 1, ""));
        directory.push(format!("{kind:>8}{:16}{:8}", "", record.lines().count()));
        parameters.extend(record.lines().map(|line| format!("{line:64}{pointer:8}")));
    }
    let global: Vec<_> = global.lines().map(str::to_owned).collect();
    let counts = format!("S      1G{:7}D{:7}P{:7}", global.len(), directory.len(), parameters.len());
    let sections = [vec!["A test".into()], global, directory, parameters, vec![counts]];
    let numbered = |(letter, lines): (char, Vec<String>)| {
        (1..).zip(lines).map(move |(number, line)| format!("{line:72}{letter}{number:7}\n"))
    };
    "SGDPT".chars().zip(sections).flat_map(numbered).collect()
}

const RECORDS: [&str; 3] =
    ["110,0.,0.,0.,\n2.5D1,-1D1,0.; a comment", "102,1,5;", "100,0.,0.,0.,1.,0.,1.,0.,0,0;"];

fn read(bytes: impl Into<Vec<u8>>) -> Document {
    Document::read(bytes).unwrap()
}

fn content(doc: &Document) -> Vec<(DirectoryEntry, Vec<Param>)> {
    doc.ids().map(|id| (*doc.entry(id), doc.params(id).to_vec())).collect()
}

fn codes(doc: &Document) -> Vec<Code> {
    doc.findings().iter().map(|finding| finding.code).collect()
}

#[test]
fn a_plain_file_is_read_without_findings() {
    let doc = read(file(GLOBAL, &RECORDS));
    assert_eq!(doc.params(id(1)).to_vec(), params![0.0, 0.0, 0.0, 25.0, -10.0, 0.0]);
    assert_eq!((doc.global().unit(), doc.global().text(Global::AUTHOR)), (Unit::Millimetre, "Ada"));
    assert_eq!(
        (doc.start(), doc.line_of(id(3)), doc.parameter_line_of(id(3))),
        (&["A test".to_owned()][..], Some(6), Some(12))
    );
    assert_eq!((codes(&doc), doc.misnumbered()), (vec![], None));
}

#[test]
fn values_do_not_depend_on_where_the_lines_break() {
    let record = "116,-12.5D-1,,1234567.890123,-7,.5,3.E2;";
    let expected =
        vec![(-1.25).into(), Param::Default, 1_234_567.890_123.into(), (-7).into(), 0.5.into(), 300.0.into()];
    for at in 4..record.len() {
        // The first line is filled to its last column, so that a number can run on into the second.
        let (first, second) = record.split_at(at);
        let broken = format!("116,{:>60}\n{second}", &first[4..]);
        assert_eq!(read(file(GLOBAL, &[&broken])).params(id(1)).to_vec(), expected, "{broken}");
    }
}

/// The ways in which files really come.
fn variants(clean: &str) -> Vec<(&'static str, Vec<u8>)> {
    let by_line =
        |change: &dyn Fn(&str) -> String| clean.lines().map(|line| change(line) + "\n").collect::<String>();
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let is_text = |line: &str| matches!(&line[72..73], "S" | "P");
    let texts = [
        ("byte-order mark", format!("\u{feff}{clean}")),
        ("CR LF", clean.replace('\n', "\r\n")),
        ("CR", clean.replace('\n', "\r")),
        ("CR CR LF", clean.replace('\n', "\r\r\n")),
        ("no line ends", clean.replace('\n', "")),
        ("no last line end", clean.trim_end().into()),
        ("blank lines", format!("\n\n{}", clean.replace('\n', "\n\n"))),
        ("mail header", format!("From: Ada\nSubject: part D      1\n\n{clean}")),
        ("no-break spaces", clean.replace(' ', "\u{a0}")),
        ("Ctrl-Z", format!("{clean}\x1a")),
        ("padding", format!("{clean}{}", "\0".repeat(300))),
        ("blanks after the records", by_line(&|line| format!("{line}  "))),
        (
            "lost padding",
            by_line(&|line| if is_text(line) { line.replacen("        ", " ", 1) } else { line.into() }),
        ),
        (
            "lower case",
            by_line(&|line| line[..72].replace("D1", "d1").replace("2H", "2h") + &line[72..].to_lowercase()),
        ),
        ("no Terminate record", clean[..clean.len() - 81].into()),
    ];
    let wide = [
        ("UTF-16LE", utf16(&format!("\u{feff}{clean}"), u16::to_le_bytes)),
        ("UTF-16BE", utf16(&format!("\u{feff}{clean}"), u16::to_be_bytes)),
        ("UTF-16 with no mark", utf16(clean, u16::to_le_bytes)),
    ];
    texts.into_iter().map(|(name, text)| (name, text.into_bytes())).chain(wide).collect()
}

#[test]
fn every_variant_reads_and_saves_like_the_clean_file() {
    let text = file(GLOBAL, &RECORDS);
    let clean = read(text.as_str());
    for (name, bytes) in variants(&text) {
        let mut doc = read(bytes.clone());
        assert_eq!(
            (content(&doc), doc.global(), doc.start()),
            (content(&clean), clean.global(), clean.start()),
            "{name}"
        );
        assert_eq!(doc.to_bytes(), bytes, "{name}");
        doc.set_param(id(1), 40, 1.5.into());
        doc.add(DirectoryEntry::new(116, 0), params![1.0, 2.0, 3.0]);
        assert_eq!(content(&read(doc.to_bytes())), content(&doc), "{name}");
    }
}

#[test]
fn names_are_read_in_their_encoding_and_keep_it() {
    use encoding_rs::{GBK, SHIFT_JIS, UTF_8, WINDOWS_1251, WINDOWS_1252};
    for (encoding, name) in [
        (UTF_8, "零件 é"),
        (WINDOWS_1252, "Gehäuse für Lüfter"),
        (SHIFT_JIS, "表面のボルト"),
        (GBK, "减速器零件图"),
        (WINDOWS_1251, "Корпус редуктора"),
    ] {
        let bytes = encoding.encode(name).0;
        // Each `~` stands for a byte of the name or, with one `~` for all, a line is 80 characters.
        for (count, columns) in [(bytes.len(), bytes.len()), (name.chars().count(), name.chars().count())] {
            let marks = "~".repeat(columns);
            let text = file(GLOBAL, &[&format!("308,0,{count}H{marks},1,3;"), "116,1.,2.,3.;"])
                .replace(&marks, name);
            let mut doc = read(encoding.encode(&text).0);
            assert_eq!(doc.params(id(1)).to_vec(), params![0, name, 1, 3], "{}", encoding.name());
            doc.set_param(id(1), 1, 2.into());
            assert!(
                doc.to_bytes().windows(bytes.len()).any(|window| *window == *bytes),
                "{}",
                encoding.name()
            );
            assert_eq!(read(doc.normalized().to_bytes()).name(id(1)).as_deref(), Some(name));
        }
    }
}

#[test]
fn delimiters_may_be_defaulted_or_chosen() {
    for (opening, field, record) in
        [(",,", ",", ";"), ("1H//1H!/", "/", "!"), ("1H///", "/", ";"), (",1H#,", ",", "#")]
    {
        let spell = |text: &str| text.replace(',', field).replace(';', record);
        let doc =
            read(file(&format!("{opening}{}", spell(&GLOBAL[8..])), &[&spell("110,1.,2.,3.,4.,5.,6.;")]));
        let global = doc.global();
        assert_eq!(
            (global.text(3), global.scale(), global.unit(), global.version()),
            ("PART", 1.0, Unit::Millimetre, 11)
        );
        assert_eq!(doc.params(id(1)).vec3(4).to_array(), [4.0, 5.0, 6.0]);
    }
}

#[test]
fn a_date_that_outgrows_its_count_costs_one_warning() {
    let doc = read(file(&GLOBAL.replace("15H20260101.120000", "13H1000128.172915"), &RECORDS));
    assert_eq!(
        (doc.global().unit(), doc.global().resolution(), codes(&doc)),
        (Unit::Millimetre, 0.001, vec![Code::StringCount])
    );
    assert_eq!(doc.normalized().global().text(Global::DATE), "20000128.172915");
}

#[test]
fn decimal_commas_in_the_header_leave_the_unit_alone() {
    let doc = read(file(&GLOBAL.replace(",1.,", ",0,5,").replace("0.001,9.", "0,001,9,5"), &RECORDS));
    let global = doc.global();
    assert_eq!(
        (global.scale(), global.unit(), global.resolution(), global.version()),
        (0.5, Unit::Millimetre, 0.001, 11)
    );
    assert_eq!(codes(&doc), [Code::DecimalComma]);
}

#[test]
fn a_lost_or_doubled_header_field_leaves_the_unit_alone() {
    for fields in ["1HS,", "1HS,1HS,1HW,"] {
        let doc = read(file(&GLOBAL.replace("1HS,1HW,", fields), &RECORDS));
        assert_eq!(
            (doc.global().unit(), doc.global().resolution(), codes(&doc)),
            (Unit::Millimetre, 0.001, vec![Code::GlobalField])
        );
    }
}

#[test]
fn wrong_counts_and_a_cut_off_end_cost_only_what_is_lost() {
    let text = file(GLOBAL, &RECORDS);
    let doc = read(
        text.replace("     102       3", "     102      77").replace("D      6P      4", "D      6P      9"),
    );
    assert_eq!(
        (content(&doc), codes(&doc)),
        (content(&read(text.as_str())), vec![Code::ParameterPointer, Code::TerminateCount])
    );
    let doc = read(&text[..text.find("100,0.").unwrap() + 9]);
    assert_eq!(
        (doc.params(id(3)).to_vec(), codes(&doc)),
        (params![1, 5], vec![Code::CutOff, Code::NoParameters, Code::NoTerminate])
    );
}

#[test]
fn other_files_are_named() {
    for (bytes, what) in [
        (&b""[..], "is empty"),
        (b"ISO-10303-21;\nHEADER;", "STEP"),
        (b"\n<!DOCTYPE html><html>", "web page"),
        (b"B\0\0\0\x4b\x10\x20", "binary form of IGES"),
    ] {
        assert!(Document::read(bytes).unwrap_err().to_string().contains(what), "{what}");
    }
}

#[test]
fn the_compressed_form_is_read_and_saved_as_it_came() {
    let fixed = file(GLOBAL, &RECORDS);
    let data = "D1@1_110@3_0@4_1@5_0@6_0@7_0@8_0@9_00010000@12_0@13_2@14_1@15_0\n@16_@17_@18_EDGE@19_0;\n\
        110,0.,0.,0.,1.,0.,0.;\nD3@13_3;\n110,1.,0.,0.,1.,1.,0.;\nD5@1_406@9_0@14_2@15_15@18_;\n406,1,60Hab\nD9;cd;\n";
    let text = format!("{:72}C      1\n{}{data}{}", "", &fixed[..3 * 81], &fixed[fixed.len() - 81..]);
    let doc = read(text.as_str());
    let looks = |pointer| {
        let entry = doc.entry(id(pointer));
        (entry.kind, entry.form, entry.colour, entry.status.subordinate, entry.label.to_string())
    };
    assert_eq!(
        [1, 3, 5].map(looks),
        [(110, 0, 2, 1, "EDGE".into()), (110, 0, 3, 1, "EDGE".into()), (406, 15, 3, 0, String::new())]
    );
    assert_eq!(
        (doc.params(id(3)).real(5), &*doc.params(id(5)).text(2)),
        (1.0, &*format!("{:55}D9;cd", "ab"))
    );
    assert_eq!((codes(&doc), doc.to_bytes()), (vec![Code::CompressedForm], text.into_bytes()));
    let normalized = read(doc.normalized().to_bytes());
    assert_eq!((content(&normalized), codes(&normalized)), (content(&doc), vec![]));
}

/// The numbers, from 1, of the lines that differ.
fn changed_lines(old: &str, new: &Document) -> Vec<usize> {
    let new = String::from_utf8(new.to_bytes()).unwrap();
    (1..)
        .zip(old.lines().zip(new.lines()))
        .filter(|(_, (old, new))| old != new)
        .map(|(number, _)| number)
        .collect()
}

#[test]
fn an_edit_changes_only_its_own_lines() {
    let text = file(GLOBAL, &RECORDS);
    let mut doc = read(text.as_str());
    doc.set_param(id(1), 5, (0.1 + 0.2).into());
    assert_eq!(changed_lines(&text, &doc), [11]);
    assert!(doc.raw_lines(id(1))[3].starts_with("2.5D1,0.30000000000000004,0.; a comment"));
    doc.set_entry(id(5), DirectoryEntry { colour: 4, ..*doc.entry(id(5)) });
    let mut global = doc.global().clone();
    global.set(Global::AUTHOR, "Grace");
    doc.set_global(global);
    assert_eq!(changed_lines(&text, &doc), [3, 9, 11]);
}

#[test]
fn removing_an_entity_renumbers_the_pointers_after_it() {
    let mut doc = read(file(GLOBAL, &RECORDS));
    doc.remove(id(1));
    let saved = read(doc.to_bytes());
    assert_eq!((saved.len(), saved.params(id(1)).to_vec(), codes(&saved)), (2, params![1, 3], vec![]));

    // An unknown entity may hold pointers, so the numbers have to stay.
    doc.add(DirectoryEntry::new(7000, 0), params![5]);
    let saved = read(doc.to_bytes());
    assert_eq!((saved.entry(id(1)).kind, saved.params(id(3)).to_vec()), (0, params![1, 5]));
}

#[test]
fn reals_and_long_strings_survive_a_save() {
    let values = params![1e308, -5e-324, 1.0 / 3.0, 1e21, "é,;".repeat(70), Param::Default, -7];
    let mut doc = Document::new(Global::default());
    doc.add(DirectoryEntry::new(7000, 0), values.clone());
    assert_eq!(read(doc.to_bytes()).params(id(1)).to_vec(), values);
}

#[test]
fn every_layout_survives_any_counts() {
    for entity_type in kind::TYPES {
        for form in entity_type.forms.iter().map(|form| *form.numbers.start()) {
            for value in ["", "1", "2", "-1", "999999999999999999", "1.E308"] {
                let record = format!("form={form}: {},{};", entity_type.number, [value; 30].join(","));
                let doc = document(&[&record]);
                let fields = schema::fields(&doc, id(1));
                assert!(fields.len() >= doc.params(id(1)).len(), "{record}");
                assert!((1..).zip(&fields).all(|(index, field)| field.index == index), "{record}");
                assert!(doc.normalized().len() <= 1);
            }
        }
    }
}

#[test]
fn an_associativity_is_labelled_by_its_definition() {
    let doc = document(&[
        "form=5001: 302,2,1,2,1,1,2,1,2,1,2;",
        "form=5001 structure=-1: 402,1,2,5,5,2HR1,7,4HD1-6;",
        "110;",
        "116;",
    ]);
    let labels: Vec<_> = schema::fields(&doc, id(3)).iter().map(schema::Field::label).collect();
    assert_eq!(labels[..3], ["Class 1 entries", "Class 2 entries", "Class 1 entry 1 pointer 1"]);
    assert_eq!(labels[6], "Class 2 entry 2 value 2");
    assert_eq!(
        schema::children(&doc, id(3)).iter().map(|child| child.target).collect::<Vec<_>>(),
        [id(5), id(5), id(7)]
    );
}
