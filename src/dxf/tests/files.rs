//! Files as people have them.

use super::*;
use crate::dxf::{GroupWriter, read, sniff};
use crate::iges::Unit;

const WORDS: &str = "LINE 5=2F 8=Wände 10=1.5 20=0 11=2.5E1 21=-10 1001=SHOP 1000=steel TEXT 1=Größe";

#[track_caller]
fn assert_same_drawing(bytes: Vec<u8>) {
    assert!(sniff(&bytes));
    let doc = read(bytes).unwrap();
    let line = of_kind(&doc, 110)[0];
    assert_eq!([1, 4, 5].map(|index| doc.params(line).real(index)), [1.5, 25.0, -10.0]);
    assert_eq!(doc.source(line).unwrap().fact("Layer").unwrap(), "Wände");
    assert_eq!(doc.params(of_kind(&doc, 212)[0]).text(13), "Größe");
}

#[test]
fn line_ends_marks_and_padding_change_nothing() {
    let clean = source("", "", WORDS);
    let variants = [
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        clean.replace('\n', "\r\r\n"),
        clean.replace('\n', "  \n"),
        format!("\u{feff}{clean}"),
        format!("From: shop@example.com\nSubject: part\n\n\n{clean}"),
        format!("{}\u{1a}\0\0\0", clean.trim_end()),
        format!("{clean}-- \nsent from the shop\n"),
        clean.replace("LINE", "line").replace("SECTION", "section").replace("ENTITIES", "entities"),
        clean.replace("2.5E1", "2.5d1"),
        clean.replace("1.5", "1,5"),
    ];
    variants.into_iter().for_each(|text| assert_same_drawing(text.into()));
    assert_same_drawing(format!("\u{feff}{clean}").encode_utf16().flat_map(u16::to_le_bytes).collect());
    assert_same_drawing(clean.encode_utf16().flat_map(u16::to_be_bytes).collect());
    assert_same_drawing(encoding_rs::WINDOWS_1252.encode(&clean).0.into());
    assert_same_drawing(clean.replace('ä', r"\U+00E4").into());
}

#[test]
fn the_code_page_is_declared_or_guessed_aloud() {
    let file = |header: &str| {
        let text = spelled(&format!(
            "SECTION 2=HEADER {header} ENDSEC SECTION 2=ENTITIES TEXT 1=Сборочный·чертёж ENDSEC EOF"
        ));
        read(encoding_rs::WINDOWS_1251.encode(&text).0).unwrap()
    };
    let (declared, guessed) = (file("9=$DWGCODEPAGE 3=ANSI_1251"), file(""));
    let resaved = file("9=$ACADVER 1=AC1024 9=$DWGCODEPAGE 3=ANSI_1252");
    assert!(!codes(&declared).contains(&Code::DxfCodePage) && codes(&guessed).contains(&Code::DxfCodePage));
    for doc in [declared, guessed, resaved] {
        assert_eq!(texts(&drawn(&doc))[0].text, "Сборочный чертёж");
    }
}

#[test]
fn units_are_read_or_said_to_be_missing() {
    let file = |header: &str| read(spelled(&format!("SECTION 2=HEADER {header} ENDSEC EOF"))).unwrap();
    let (inches, yards, none) = (file("9=$INSUNITS 70=1"), file("9=$INSUNITS 70=10"), file(""));
    assert_eq!((inches.global().unit(), codes(&inches)), (Unit::Inch, vec![]));
    assert_near(drawn(&yards).mm_per_unit, 914.4);
    assert_eq!((none.global().unit(), codes(&none)), (Unit::Millimetre, vec![Code::DxfNoUnits]));
}

#[test]
fn the_date_is_the_drawings_own() {
    // Julian day 2451545 is 1 January 2000.
    let doc = read(spelled("SECTION 2=HEADER 9=$TDUPDATE 40=2451545.75 ENDSEC EOF")).unwrap();
    assert_eq!(doc.global().text(crate::iges::Global::DATE), "20000101.180000");
}

#[test]
fn the_source_record_is_kept_with_its_extended_data() {
    let doc = entities(WORDS);
    let source = doc.source(of_kind(&doc, 110)[0]).unwrap();
    assert_eq!((source.kind.as_str(), source.fact("Handle")), ("LINE", Some("2F")));
    let groups: Vec<_> = source.values.iter().map(|group| (group.code, group.text.as_str())).collect();
    assert!(groups.ends_with(&[(Some(1001), "SHOP"), (Some(1000), "steel")]));
}

#[test]
fn a_fault_names_its_line_and_costs_one_entity() {
    for bad in ["abc", "NaN", "1e308", "1\nstray"] {
        let text = source("", "", "POINT 10=1 POINT 10=BAD 20=0 POINT 10=3").replace("BAD", bad);
        let line = text.lines().position(|line| bad.ends_with(line) && line.len() > 2).unwrap() + 1;
        let doc = read(text).unwrap();
        assert_eq!((codes(&doc), doc.findings()[0].line), (vec![Code::DxfDamaged], Some(line)), "{bad}");
        assert_extent(&doc, [1.0, 0.0, 0.0], [3.0, 0.0, 0.0]);
    }
}

#[test]
fn a_fault_in_binary_names_its_byte() {
    let mut out = GroupWriter::new(true);
    let at = out.begin_section("ENTITIES").text(0, "POINT").len();
    out.real(10, f64::NAN).text(0, "POINT").point(10, DVec3::ONE).end_section().text(0, "EOF");
    let doc = read(out.take()).unwrap();
    assert!(doc.findings().iter().any(|finding| finding.message.ends_with(&format!("(byte {at})"))));
    assert_extent(&doc, [1.0; 3], [1.0; 3]);
}

#[test]
fn a_cut_file_keeps_what_it_has() {
    let doc = read(spelled("SECTION 2=ENTITIES POINT 10=1 20=1 LINE 10=0 20=0 11=5")).unwrap();
    assert!(codes(&doc).contains(&Code::DxfTruncated));
    assert_extent(&doc, [1.0, 1.0, 0.0], [1.0, 1.0, 0.0]);
}

#[test]
fn unknown_entities_are_counted() {
    let doc = entities("3DSOLID 70=1 POINT 3DSOLID 70=1");
    assert_eq!(doc.findings()[0].message, "2 3DSOLID entities are not drawn: the type is not supported");
}

#[test]
fn autocad_1_is_read() {
    let doc = read(b"EXTENTS,1\r\n0,9,0,9\r\nLINE,1\r\n1.0,2.0,3.0,4.0\r\n\x1a").unwrap();
    assert_extent(&doc, [1.0, 2.0, 0.0], [3.0, 4.0, 0.0]);
}

#[test]
fn mutated_samples_never_panic() {
    let mut random = fastrand::Rng::with_seed(7);
    let sample = include_str!("../../../samples/flange.dxf");
    let values =
        ["0", "-1", "1e29", "-1e29", "1e-300", "32767", "2147483647", "", "INSERT", "ENDBLK", "\\S{^"];
    for _ in 0..12 {
        let mut lines: Vec<&str> = sample.lines().collect();
        for _ in 0..200 {
            let at = random.usize(..lines.len() / 2) * 2 + 1;
            lines[at] =
                if lines[at - 1].trim() == "0" { lines[at] } else { values[random.usize(..values.len())] };
        }
        assert!(read(lines.join("\n")).is_ok());
    }
}
