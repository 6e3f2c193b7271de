//! What the characters of each numbered font mean in Unicode, and what they look like.

use crate::drafting::Typeface;
use crate::iges::DRAFTING_SYMBOLS;

/// For `a` to `z`. The standard shows the plotting markers only as pictures; these are their likenesses.
const SYMBOLS_1001: &str = "∠⊕⏥⌓○∥⌭↗⌯⌖⌒⊥Ⓜ⌀○Ⓟ℄◎Ⓢ□○△◇⇧⧖Y";
/// For `a` to `~`.
const SYMBOLS_1002: &str = "⧖÷≤≥Δ√×≡≠∫⊃∨∧≈Σ↑↓→←φθγψωλαδμπ‾";

/// The nearest single-line face to the one that the standard names.
pub(super) fn typeface(font: i64) -> Typeface {
    match font {
        // LeRoy, Futura and Simplex Roman.
        2 | 3 | 14 => Typeface::Simplex,
        // News Gothic and Helvetica.
        12 | 18 => Typeface::Duplex,
        // Century Schoolbook.
        17 => Typeface::Roman,
        // Comp 80 and OCR-B.
        6 | 19 => Typeface::FixedPitch,
        _ => Typeface::Plain,
    }
}

pub(super) fn decode(font: i64, text: &str) -> String {
    match font {
        2001 => kanji(text),
        3001 => latin_1(text),
        _ => None,
    }
    .unwrap_or_else(|| text.chars().map(|character| symbol(font, character)).collect())
}

pub(super) fn symbol(font: i64, character: char) -> char {
    let pick = |table: &str, first: char| table.chars().nth(character as usize - first as usize);
    match (font, character) {
        (0, '\0'..='\u{1D}') => pick(SYMBOLS_1002, '\0'),
        (0, '\u{1E}') | (1002, '#') | (1003, '`') => Some('±'),
        (0, '\u{1F}') | (1002, '$') | (1003, '~') => Some('°'),
        (0 | 1001, 'a'..='z') => pick(SYMBOLS_1001, 'a'),
        (1002, 'a'..='~') => pick(SYMBOLS_1002, 'a'),
        (1003, 'a'..='z') => pick(DRAFTING_SYMBOLS, 'a'),
        (1003, '^') => Some('⌒'),
        _ => None,
    }
    .unwrap_or(character)
}

/// Four hexadecimal digits a character, in JIS X 0208. Some writers put the text itself instead.
fn kanji(text: &str) -> Option<String> {
    let byte = |digits: &[u8]| u8::from_str_radix(str::from_utf8(digits).ok()?, 16).ok();
    let euc: Vec<u8> =
        text.as_bytes().chunks(2).map(|digits| Some(byte(digits)? | 0x80)).collect::<Option<_>>()?;
    let decoded = encoding_rs::EUC_JP.decode_without_bom_handling_and_without_replacement(&euc)?;
    text.len().is_multiple_of(4).then(|| decoded.into_owned())
}

/// Pairs: a space and a character of the lower half, or a full stop and one of the upper.
fn latin_1(text: &str) -> Option<String> {
    let character = |pair: &[u8]| match *pair {
        [b' ', code @ 0..0x80] => Some(char::from(code)),
        [b'.', code @ 0..0x80] => Some(char::from(code + 0x80)),
        _ => None,
    };
    text.as_bytes().chunks(2).map(character).collect()
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn symbol_fonts_become_unicode() {
        assert_eq!(decode(1, "n10#$"), "n10#$");
        assert_eq!(decode(1001, "n10 jlm"), "⌀10 ⌖⊥Ⓜ");
        assert_eq!(decode(1002, "45$#1 t~"), "45°±1 φ‾");
        assert_eq!(decode(1003, "45~`1 lxz"), "45°±1 Ⓛ↧⌳");
        assert_eq!(decode(0, "n\u{1E}\u{1F}\u{2}\u{1C}"), "⌀±°≤π");
    }

    #[test]
    fn two_byte_fonts_are_decoded_and_plain_text_in_them_is_kept() {
        // 漢 is row 20, column 33 of JIS X 0208; 字 is row 27, column 90.
        assert_eq!(decode(2001, "34413B7A"), "漢字");
        assert_eq!(decode(2001, "漢字"), "漢字");
        assert_eq!(decode(3001, " d.i j.`   v u"), "déjà vu");
        assert_eq!(decode(3001, "plain"), "plain");
    }
}
