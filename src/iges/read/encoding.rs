//! Text that is not ASCII. IGES has no way to declare an encoding, so it is found from the bytes.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::records::{Records, Section};
use crate::iges::{Code, Finding};

/// How much text is enough to judge by.
const SAMPLE: usize = 1 << 16;

/// The text as UTF-8 if it is UTF-16, with or without a byte-order mark.
pub(crate) fn from_utf16(bytes: &[u8]) -> Option<Vec<u8>> {
    let opening = &bytes[..bytes.len().min(512)];
    let zeros = |from: usize| opening.iter().skip(from).step_by(2).filter(|&&byte| byte == 0).count();
    let mostly =
        |zeros: usize, others: usize| opening.len() >= 16 && zeros * 4 > opening.len() && others * 16 < zeros;
    let encoding = match Encoding::for_bom(bytes) {
        Some((encoding, _)) => Some(encoding).filter(|&encoding| encoding != UTF_8)?,
        None if mostly(zeros(1), zeros(0)) => UTF_16LE,
        None if mostly(zeros(0), zeros(1)) => UTF_16BE,
        None => return None,
    };
    Some(encoding.decode_with_bom_removal(bytes).0.into_owned().into_bytes())
}

/// The text with plain blanks, if it was copied from a web page or mail that made them no-break spaces.
pub(super) fn with_plain_blanks(bytes: &[u8]) -> Option<Vec<u8>> {
    let opening = String::from_utf8_lossy(&bytes[..bytes.len().min(1024)]);
    let has_one_in_tag = |line: &str| {
        let tag = line.trim_end().trim_end_matches(|c: char| c.is_ascii_digit());
        let before = tag.trim_end_matches([' ', '\u{a0}']);
        before.ends_with(['S', 'G']) && tag[before.len()..].contains('\u{a0}')
    };
    opening
        .lines()
        .any(has_one_in_tag)
        .then(|| String::from_utf8_lossy(bytes).replace('\u{a0}', " ").into_bytes())
}

pub(super) fn detect(records: &Records, findings: &mut Vec<Finding>) -> &'static Encoding {
    if records.bytes().is_ascii() {
        return UTF_8;
    }
    let (mut sample, mut line) = (Vec::new(), None);
    for section in Section::ALL {
        for index in 0..records.count(section) {
            // A character may be split between two records, so only their data is joined.
            let data = if section == Section::Parameter {
                records.parameter(index).0
            } else {
                records.body(section, index)
            };
            let continues = sample.last().is_some_and(|byte: &u8| !byte.is_ascii());
            if continues || (sample.len() < SAMPLE && !data.is_ascii()) {
                line = line.or(records.line(section, index));
                sample.extend_from_slice(data);
            }
        }
    }
    if line.is_none() {
        return UTF_8;
    }
    let encoding = if std::str::from_utf8(&sample).is_ok() { UTF_8 } else { guess(&sample) };
    let message = format!("the file has text that is not ASCII; it is read as {}", encoding.name());
    findings.push(Finding { line, ..Finding::new(Code::NonAscii, message) });
    encoding
}

fn guess(sample: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    // A Latin `H` before each string would count against every other script.
    let mut text = sample.to_vec();
    for at in 1..text.len() {
        if text[at] == b'H' && text[at - 1].is_ascii_digit() {
            text[at] = b' ';
        }
    }
    detector.feed(&text, true);
    detector.guess(None, Utf8Detection::Deny)
}
