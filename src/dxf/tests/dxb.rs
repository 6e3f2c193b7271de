use std::f64::consts::PI;

use super::*;
use crate::dxf::dxb::HEADER;

/// DXB from records such as `3 n0 n0 n5`, whose items have the letters of table 11-20; `s` is a string.
fn dxb(records: &str, floats: bool) -> Vec<u8> {
    let mut bytes = [HEADER, &[135, floats.into(), 0]].concat();
    for item in records.split_whitespace() {
        let number = || item[1..].parse::<f64>().unwrap();
        match item.as_bytes()[0] {
            b's' => bytes.extend(item[1..].bytes().chain([0])),
            b'f' => bytes.extend(number().to_le_bytes()),
            b'n' | b'a' | b'u' if floats => bytes.extend(number().to_le_bytes()),
            b'n' | b'w' => bytes.extend((number() as i16).to_le_bytes()),
            b'a' => bytes.extend(((number() * 1e6) as i32).to_le_bytes()),
            b'u' => bytes.extend(((number() * 65536.0) as i32).to_le_bytes()),
            _ => bytes.push(item.parse().unwrap()),
        }
    }
    bytes
}

fn read(records: &str, floats: bool) -> Document {
    crate::dxf::read(dxb(records, floats)).unwrap()
}

#[test]
fn every_record_is_read_in_both_number_modes() {
    let cases = [
        ("132 n9 n9 1 n0 n0 n1 n3 n4 n1", 5.0, 0.0),
        ("1 n0 n0 n3 n4 130 n3 n10 1 n0 n0 n0 n1", 12.0, 0.0),
        ("1 n0 n0 n0 n1 n0 n0 137 n1 n3 n4", 6.0, 0.0),
        ("2 n1 n1 3 n5 n5 n2", 4.0 * PI, 0.0),
        ("8 n0 n0 n2 a90 a270", 2.0 * PI, 0.0),
        ("9 n0 n0 n0 n1 n4 n0 n4 n1 131 n6 n0 n6 n1", 0.0, 6.0),
        ("11 n0 n0 n4 n0 n0 n3 n0 n3", 0.0, 6.0),
        ("22 n0 n0 n0 n2 n0 n0 n2 n0 n3 n0 n0 n3", 0.0, 6.0),
        ("19 w1 20 n0 n0 133 u1 20 n2 n0 17", PI + 2.0, 0.0),
        ("19 w0 134 n2 n2 20 n0 n0 20 n5 n0 134 n2 n0 20 n9 n0 17", 9.0, 14.0),
    ];
    for ((records, length, area), floats) in cases.into_iter().flat_map(|case| [(case, false), (case, true)])
    {
        let doc = read(&format!("{records} 0"), floats);
        assert_eq!(codes(&doc), [Code::DxfNoUnits], "{records}");
        let found = length_and_area(&drawn(&doc));
        assert_near(found.0, length);
        assert_near(found.1, area);
    }
}

#[test]
fn the_scale_factor_applies_to_integers_alone() {
    for (floats, x) in [(false, 1.0), (true, 4.0)] {
        let doc = read("128 f0.25 129 sHOLES 136 w1 2 n4 n0 0", floats);
        assert_extent(&doc, [x, 0.0, 0.0], [x, 0.0, 0.0]);
        let point = of_kind(&doc, 116)[0];
        assert_eq!((doc.entry(point).colour, doc.source(point).unwrap().fact("Layer")), (2, Some("HOLES")));
    }
}

#[test]
fn a_bad_record_names_its_byte() {
    for (records, code) in [("2 n1 n1 77", Code::DxfDamaged), ("2 n1 n1 3 n1", Code::DxfTruncated)] {
        let doc = read(records, false);
        let finding = doc.findings().iter().find(|finding| finding.code == code).unwrap();
        assert!(finding.message.ends_with("(byte 27)"), "{}", finding.message);
        assert_eq!(of_kind(&doc, 116).len(), 1);
    }
}
