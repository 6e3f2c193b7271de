//! The usual spellings of numbers, read eight digits at a time.
//!
//! Most of a large file is numbers. General parsers do not know Fortran's `D`, and do not tell 1 from 1.0.

/// The most digits that are sure to fit 64 bits, with and without a sign.
const WHOLE_DIGITS: usize = 18;
const REAL_DIGITS: usize = 19;
/// The highest power of ten that an `f64` holds exactly, and of five that a `u64` holds.
const EXACT_TENS: usize = 22;
const EXACT_FIVES: usize = 27;

const TENS: [u64; 9] = powers(10);
const FIVES: [u64; EXACT_FIVES + 1] = powers(5);
const REAL_TENS: [f64; EXACT_TENS + 1] = {
    let (mut all, mut n) = ([1.0; _], 1);
    while n <= EXACT_TENS {
        (all[n], n) = (all[n - 1] * 10.0, n + 1);
    }
    all
};

const fn powers<const N: usize>(base: u64) -> [u64; N] {
    let (mut all, mut n) = ([1; N], 1);
    while n < N {
        (all[n], n) = (all[n - 1] * base, n + 1);
    }
    all
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Number {
    Whole(i64),
    /// Finite, and the nearest to what is spelled.
    Real(f64),
}

/// The number that starts at `start`, and where it ends; none if it is spelled in any unusual way.
#[inline(always)]
pub(super) fn number_at(text: &[u8], start: usize) -> Option<(Number, usize)> {
    let byte = |at: usize| text.get(at).copied().unwrap_or(0);
    let is_negative = byte(start) == b'-';
    let first = start + usize::from(is_negative);
    let (whole, point) = digits(text, first, 0);
    if byte(point) != b'.' {
        let value = if is_negative { (whole as i64).wrapping_neg() } else { whole as i64 };
        return (1..=WHOLE_DIGITS).contains(&(point - first)).then_some((Number::Whole(value), point));
    }
    let (mantissa, mut end) = digits(text, point + 1, whole);
    let (count, mut exponent) = (end - first - 1, (point + 1) as i64 - end as i64);
    if count == 0 {
        return None;
    }
    if matches!(byte(end), b'E' | b'D' | b'e' | b'd') {
        let (sign, first) = (byte(end + 1), end + 1 + usize::from(matches!(byte(end + 1), b'+' | b'-')));
        let stated;
        (stated, end) = digits(text, first, 0);
        if !(1..=4).contains(&(end - first)) {
            return None;
        }
        exponent += if sign == b'-' { -(stated as i64) } else { stated as i64 };
    }
    let quick = if count <= REAL_DIGITS { nearest(mantissa, exponent) } else { None };
    let size = quick.or_else(|| by_long_arithmetic(&text[first..end]))?;
    Some((Number::Real(f64::from_bits(size.to_bits() | u64::from(is_negative) << 63)), end))
}

/// Appends the digits from `at` on to `value`, which wraps if they are too many, and tells where they end.
#[inline(always)]
fn digits(text: &[u8], mut at: usize, mut value: u64) -> (u64, usize) {
    const EACH: u64 = u64::from_le_bytes([1; 8]);
    loop {
        let word = word_at(text, at) ^ (EACH * u64::from(b'0'));
        // A byte's top bit is set if it is above 9. A carry spoils only the bytes after such a one.
        let others = (word | word.wrapping_add(EACH * 0x76)) & (EACH * 0x80);
        let count = others.trailing_zeros() / 8;
        // Neighbouring digits are joined into twos, fours and eights.
        let ones = word.unbounded_shl(64 - 8 * count);
        let twos = (ones.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
        let fours = (twos.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
        let eight = fours.wrapping_mul(10_000 << 32 | 1) >> 32;
        value = value.wrapping_mul(TENS[count as usize]).wrapping_add(eight);
        if count < 8 {
            return (value, at + count as usize);
        }
        at += 8;
    }
}

/// Eight bytes, with zeros for those past the end.
#[inline(always)]
fn word_at(text: &[u8], at: usize) -> u64 {
    let rest = text.get(at..).unwrap_or_default();
    match rest.first_chunk() {
        Some(&word) => u64::from_le_bytes(word),
        None => rest.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)),
    }
}

/// The `f64` nearest to `mantissa` times ten to the `exponent`, where one rounding finds it.
#[inline(always)]
fn nearest(mantissa: u64, exponent: i64) -> Option<f64> {
    let places = exponent.unsigned_abs() as usize;
    if mantissa <= 1 << f64::MANTISSA_DIGITS && places <= EXACT_TENS {
        let (exact, scale) = (mantissa as i64 as f64, REAL_TENS[places]);
        return Some(if exponent < 0 { exact / scale } else { exact * scale });
    }
    if mantissa == 0 || exponent > 0 || places > EXACT_FIVES {
        return None;
    }
    // The quotient has 62 or 63 bits. Its last records any remainder, which is all that rounding needs.
    let (raised, lowered) = (mantissa.leading_zeros(), FIVES[places].leading_zeros());
    let (dividend, divisor) = (u128::from(mantissa << raised) << 62, u128::from(FIVES[places] << lowered));
    let quotient = dividend / divisor;
    let rounded = (quotient as i64 | i64::from(quotient * divisor != dividend)) as f64;
    let twos = i64::from(lowered) - i64::from(raised) - 62 + exponent;
    Some(rounded * f64::from_bits(((1023 + twos) as u64) << 52))
}

#[cold]
fn by_long_arithmetic(spelled: &[u8]) -> Option<f64> {
    let mut buffer = [0; 64];
    let copy = buffer.get_mut(..spelled.len())?;
    copy.iter_mut().zip(spelled).for_each(|(to, &byte)| *to = if byte > b'9' { b'E' } else { byte });
    fast_float2::parse(copy).ok().filter(|value: &f64| value.is_finite())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bits(text: &str) -> Option<(u64, usize)> {
        match number_at(text.as_bytes(), 0)? {
            (Number::Real(value), end) => Some((value.to_bits(), end)),
            (whole, _) => panic!("{text} is read as {whole:?}"),
        }
    }

    fn standard(text: &str) -> Option<(u64, usize)> {
        let value: f64 = text.replace(['D', 'd'], "E").parse().ok()?;
        value.is_finite().then_some((value.to_bits(), text.len()))
    }

    #[test]
    fn reals_agree_with_the_standard_library_to_the_last_bit() {
        let mut rng = fastrand::Rng::with_seed(9);
        for _ in 0..200_000 {
            let mut run = |longest| (0..rng.usize(..=longest)).map(|_| rng.digit(10)).collect::<String>();
            let (whole, fraction) = (run(5), run(20));
            let exponent = match rng.u8(..4) {
                0 => String::new(),
                1 => format!("D{:+03}", rng.i32(-30..30)),
                2 => format!("e{}", rng.i32(-9..9)),
                _ => format!("E{}", rng.i32(-340..340)),
            };
            let text = format!("{}{whole}.{fraction}{exponent}", ["", "-"][rng.usize(..2)]);
            assert_eq!(bits(&text), standard(&text), "{text}");
            assert_eq!(bits(&format!("{text},12345678")), standard(&text), "{text}");
        }
    }

    #[test]
    fn ties_go_to_the_even_neighbour() {
        // Above 2^52 the neighbours are 1 apart.
        for (text, value) in [
            ("4503599627370496.5", 4_503_599_627_370_496.0_f64),
            ("4503599627370496.501", 4_503_599_627_370_497.0),
            ("4503599627370497.5", 4_503_599_627_370_498.0),
            ("4503599627370497.499", 4_503_599_627_370_497.0),
        ] {
            assert_eq!(bits(text), Some((value.to_bits(), text.len())));
        }
    }

    #[test]
    fn whole_numbers_stay_whole_while_they_fit() {
        assert_eq!(
            number_at(b"x-123456789012345678,", 1),
            Some((Number::Whole(-123_456_789_012_345_678), 20))
        );
        assert_eq!(number_at(b"7\xfa", 0), Some((Number::Whole(7), 1)));
        for text in ["1234567890123456789", "-9223372036854775808", "-", "", "+1", "1.E", "1.E+"] {
            assert_eq!(number_at(text.as_bytes(), 0), None, "{text}");
        }
    }
}
