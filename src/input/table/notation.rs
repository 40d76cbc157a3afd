//! One number as people write it.

use crate::input::Decimal;

/// What a cell says when read alone.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reading {
    /// Nothing, or a word for nothing such as `NA`.
    Empty,
    /// The same under either decimal mark.
    Plain(f64),
    /// A number only under this mark, as `1,5` or `1,234,567`.
    Only(Decimal, f64),
    /// `1.234` or `1,234`.
    Either {
        point: f64,
        comma: f64,
    },
    Bad,
}

impl Reading {
    /// The value, or NaN for none.
    #[inline]
    pub fn under(self, decimal: Decimal) -> f64 {
        match self {
            Self::Plain(value) | Self::Only(_, value) => value,
            Self::Either { point, .. } if decimal == Decimal::Point => point,
            Self::Either { comma, .. } => comma,
            Self::Empty | Self::Bad => f64::NAN,
        }
    }
}

/// Whether digits would be spoilt by being held as a number, as a postcode or a telephone number would.
pub fn is_code(text: &str) -> bool {
    match text.as_bytes() {
        [b'0', b'0'..=b'9', ..] | [b'+', ..] => true,
        digits => digits.len() > 15 && digits.iter().all(u8::is_ascii_digit),
    }
}

pub fn is_number(text: &str) -> bool {
    !matches!(read(text), Reading::Empty | Reading::Bad)
}

#[inline]
pub fn read(text: &str) -> Reading {
    // Nearly every cell is a short run of digits with at most one point, which needs no general parser.
    let digits = text.strip_prefix('-').unwrap_or(text).as_bytes();
    let (mut mantissa, mut point) = (0u64, None);
    for (at, &byte) in digits.iter().enumerate() {
        match byte {
            b'0'..=b'9' => mantissa = mantissa.wrapping_mul(10).wrapping_add(u64::from(byte - b'0')),
            b'.' if point.is_none() && digits.len() > 1 => point = Some(at),
            _ => return read_decorated(text),
        }
    }
    if digits.is_empty() {
        return read_decorated(text);
    }
    let whole = if digits.len() < text.len() { 0.0 - mantissa as f64 } else { mantissa as f64 };
    let places = point.map_or(0, |at| digits.len() - at - 1);
    // Below 2^53 both numbers are exact, so their quotient is correctly rounded.
    let value = if digits.len() <= 15 { Some(whole / 10u64.pow(places as u32) as f64) } else { finite(text) };
    match (value, point) {
        (None, _) => Reading::Bad,
        (Some(value), None) => Reading::Plain(value),
        (Some(point), Some(1..=3)) if places == 3 && digits[0] != b'0' => Reading::Either { point, comma: whole },
        (Some(value), Some(_)) => Reading::Only(Decimal::Point, value),
    }
}

const ARABIC_DECIMAL: char = '\u{66b}';
const ARABIC_THOUSANDS: char = '\u{66c}';

/// The ASCII form of an East Asian wide character, or of an Arabic, Persian, Devanagari, Bengali or Thai digit.
fn as_ascii(c: char) -> Option<char> {
    const ZEROS: [u32; 5] = [0x660, 0x6f0, 0x966, 0x9e6, 0xe50];
    let digit = || ZEROS.iter().find_map(|&zero| char::from_digit((c as u32).checked_sub(zero)?, 10));
    matches!(c, '！'..='～').then(|| char::from((c as u32 - 0xfee0) as u8)).or_else(digit)
}

#[cold]
fn read_decorated(text: &str) -> Reading {
    if ["", "na", "n/a", "#n/a", "null", "none", "-", "–", "\\n"].iter().any(|word| text.eq_ignore_ascii_case(word)) {
        return Reading::Empty;
    }
    if text.contains(|c| as_ascii(c).is_some()) {
        return read(&text.chars().map(|c| as_ascii(c).unwrap_or(c)).collect::<String>());
    }
    // Unlike a point and a comma, these two have one meaning each.
    if text.contains([ARABIC_DECIMAL, ARABIC_THOUSANDS]) {
        let plain = text.replace(ARABIC_THOUSANDS, "").replace(ARABIC_DECIMAL, ".");
        return finite(&plain).map_or(Reading::Bad, Reading::Plain);
    }
    let bare = |text| str::trim_matches(text, |c: char| c.is_whitespace() || "$€£¥₹°".contains(c));
    let text = bare(text);
    let (sign, text) = match text.strip_prefix(['-', '−', '–']) {
        Some(rest) => (-1.0, bare(rest)),
        None => (1.0, text.strip_prefix('+').unwrap_or(text)),
    };
    match [('.', ','), (',', '.')].map(|(mark, group)| under(text, mark, group).map(|value| sign * value + 0.0)) {
        [Some(point), Some(comma)] if point == comma && !text.contains(['.', ',']) => Reading::Plain(point),
        [Some(point), Some(comma)] => Reading::Either { point, comma },
        [Some(value), None] => Reading::Only(Decimal::Point, value),
        [None, Some(value)] => Reading::Only(Decimal::Comma, value),
        [None, None] => Reading::Bad,
    }
}

/// The value of unsigned `text` if `mark` starts its decimals and `group`, spaces or apostrophes part its thousands.
fn under(text: &str, mark: char, group: char) -> Option<f64> {
    let (whole, rest) = text.split_at(text.find([mark, 'e', 'E']).unwrap_or(text.len()));
    let parts_groups = |c: char| c == group || matches!(c, ' ' | '\u{a0}' | '\u{202f}' | '\u{2009}' | '\'' | '’');
    let mut plain = String::with_capacity(text.len());
    if let Some(separator) = whole.chars().find(|&c| parts_groups(c)) {
        let (head, last) = whole.rsplit_once(separator)?;
        let mut lengths = head.split(separator).map(str::len);
        let first = lengths.next()?;
        // India groups by twos above the first thousand.
        let regular = lengths.clone().all(|length| length == 3) || (first <= 2 && lengths.all(|length| length == 2));
        if !regular
            || last.len() != 3
            || !(1..=3).contains(&first)
            || head.starts_with('0')
            || rest.contains(['e', 'E'])
        {
            return None;
        }
        plain.extend(whole.split(separator));
    } else {
        plain.push_str(whole);
    }
    if !plain.bytes().all(|byte| byte.is_ascii_digit()) || rest.contains(group) {
        return None;
    }
    plain.extend(rest.chars().map(|c| if c == mark { '.' } else { c }));
    finite(&plain)
}

pub fn finite(text: &str) -> Option<f64> {
    text.parse().ok().filter(|value: &f64| value.is_finite())
}
