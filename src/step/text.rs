//! The strings of ISO 10303-21, which spell every other character with printable ASCII.

use std::fmt::Write;

use encoding_rs::{Encoding, WINDOWS_1252};

/// `text` as a string with its quotes.
pub(super) fn quoted(text: &str) -> String {
    let mut out = String::from("'");
    // How many digits each character of the open run of escaped ones has; 0 outside one.
    let mut open = 0;
    for c in text.chars() {
        let digits = match u32::from(c) {
            0x20..0x7f => 0,
            0x1_0000.. => 8,
            _ => 4,
        };
        if digits != open && open > 0 {
            out.push_str("\\X0\\");
        }
        if digits != open && digits > 0 {
            _ = write!(out, "\\X{}\\", digits / 2);
        }
        open = digits;
        match c {
            _ if digits > 0 => _ = write!(out, "{:0digits$X}", u32::from(c)),
            '\'' | '\\' => out.extend([c, c]),
            _ => out.push(c),
        }
    }
    out + if open > 0 { "\\X0\\'" } else { "'" }
}

/// What the bytes between a string's quotes say. A backslash that starts no escape stands for itself.
pub(super) fn unquoted(bytes: &[u8]) -> String {
    // A line may end anywhere in a string, and the end is no part of it.
    let bytes: Vec<u8> = bytes.iter().copied().filter(|byte| !b"\r\n".contains(byte)).collect();
    // Bytes beyond ASCII are UTF-8 since the third edition, and were the writer's own code page before.
    let text = String::from_utf8(bytes).unwrap_or_else(|error| {
        let mut detector = chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
        detector.feed(error.as_bytes(), true);
        let encoding = detector.guess(None, chardetng::Utf8Detection::Deny);
        encoding.decode_without_bom_handling(error.as_bytes()).0.into_owned()
    });
    let (mut out, mut rest, mut page) = (String::new(), text.as_str(), WINDOWS_1252);
    while let Some(c) = rest.chars().next() {
        let after = if c == '\\' { escape(rest, &mut page, &mut out) } else { None };
        rest = after.unwrap_or_else(|| {
            out.push(c);
            let is_doubled = matches!(rest.as_bytes(), [b'\'', b'\'', ..] | [b'\\', b'\\', ..]);
            &rest[c.len_utf8() + usize::from(is_doubled)..]
        });
    }
    out
}

/// Appends what the escape at the start of `text` stands for, and gives the text after it.
fn escape<'a>(text: &'a str, page: &mut &'static Encoding, out: &mut String) -> Option<&'a str> {
    let code = |digits: &[u8]| {
        digits.iter().try_fold(0, |code, &digit| Some(code << 4 | char::from(digit).to_digit(16)?))
    };
    let length = match *text.as_bytes() {
        [_, b'S', b'\\', low @ 0x20..0x7f, ref rest @ ..] => {
            out.push_str(&page.decode_without_bom_handling(&[low + 0x80]).0);
            4 + usize::from(low == b'\'' && rest.first() == Some(&b'\''))
        }
        [_, b'P', letter @ b'A'..=b'I', b'\\', ..] => {
            *page = Encoding::for_label(format!("iso-8859-{}", letter - b'A' + 1).as_bytes())?;
            4
        }
        [_, b'X', b'\\', high, low, ..] => {
            out.push(char::from_u32(code(&[high, low])?)?);
            5
        }
        [_, b'X', width @ (b'2' | b'4'), b'\\', ref rest @ ..] => {
            let digits = &rest[..rest.iter().take_while(|byte| byte.is_ascii_hexdigit()).count()];
            rest[digits.len()..].strip_prefix(b"\\X0\\")?;
            let codes = digits.chunks(usize::from(width - b'0') * 2).filter_map(code);
            if width == b'2' {
                out.push_str(&String::from_utf16_lossy(&codes.map(|code| code as u16).collect::<Vec<_>>()));
            } else {
                out.extend(codes.map(|code| char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)));
            }
            8 + digits.len()
        }
        _ => return None,
    };
    Some(&text[length..])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_escape_is_read() {
        for (spelled, text) in [
            (r"it''s a\\b", r"it's a\b"),
            (r"\S\Drger", "Ärger"),
            (r"\PE\\S\*\S\U\S\b", "Њет"),
            (r"\X\A7 1", "§ 1"),
            (r"\X2\03B103B2\X0\!", "αβ!"),
            (r"\X2\D83DDE00\X0\\X4\0001F600\X0\", "😀😀"),
            (r"C:\parts\X2\bolt", r"C:\parts\X2\bolt"),
            ("bro\r\nken é", "broken é"),
        ] {
            assert_eq!(unquoted(spelled.as_bytes()), text);
        }
    }

    #[test]
    fn any_text_is_written_in_ascii_and_read_back() {
        assert_eq!(quoted("α'\n"), r"'\X2\03B1\X0\''\X2\000A\X0\'");
        for text in ["", "');#1=X('", r"\X2\0041\X0\", "零件😀é\\"] {
            let spelled = quoted(text);
            assert!(spelled.bytes().all(|byte| (0x20..0x7f).contains(&byte)));
            assert_eq!(unquoted(&spelled.as_bytes()[1..spelled.len() - 1]), text);
        }
    }
}
