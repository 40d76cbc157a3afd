//! Text and numbers as people read them.

use std::borrow::Cow;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

/// `text` on one line, without anything that a terminal or an XML parser would act on.
pub fn printable(text: &str) -> Cow<'_, str> {
    let acts = |c: char| {
        c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    if !text.contains(acts) {
        return Cow::Borrowed(text);
    }
    let harmless = |c: char| match c {
        c if !acts(c) => c,
        c if c.is_whitespace() => ' ',
        _ => '\u{fffd}',
    };
    Cow::Owned(text.chars().map(harmless).collect())
}

/// Terminal columns that `text` takes.
pub fn width(text: &str) -> usize {
    text.width()
}

/// The longest start of `text` that fits in `space` columns.
pub fn head(text: &str, space: usize) -> &str {
    let mut used = 0;
    let overflows = |(_, letter): &(usize, &str)| {
        used += width(letter);
        used > space
    };
    &text[..text.grapheme_indices(true).find(overflows).map_or(text.len(), |(at, _)| at)]
}

/// `text` made printable, and ended with an ellipsis if it is too long.
pub fn clip(text: &str, space: usize) -> String {
    let text = printable(text);
    match space {
        _ if width(&text) <= space => text.into_owned(),
        0 => String::new(),
        _ => format!("{}…", head(&text, space - 1).trim_end()),
    }
}

/// The known word that `word` is most likely a slip for.
pub fn closest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    closest_among(word, &mut known.into_iter())
}

fn closest_among<'a>(word: &str, known: &mut dyn Iterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.to_lowercase();
    let likeness = |other: &str| {
        let other = other.to_lowercase();
        let partial = word.len().min(other.len()) >= 3 && (other.contains(&word) || word.contains(&other));
        strsim::normalized_damerau_levenshtein(&word, &other).max(if partial { 0.5 } else { 0.0 })
    };
    let scored = known.map(|other| (likeness(other), other));
    scored.filter(|(score, _)| *score >= 0.5).min_by(|a, b| b.0.total_cmp(&a.0)).map(|(_, other)| other)
}

/// The fix for an unknown `word`: the nearest known one, or else the choices.
pub fn suggestion<'a>(word: &str, known: impl IntoIterator<Item = &'a str> + Clone) -> String {
    match closest(word, known.clone()) {
        Some(near) => format!("did you mean \"{near}\"?"),
        None => format!("use one of {}", listing(known, 16)),
    }
}

/// `a, b and c`, or `a, b and 7 more` beyond `most` items.
pub fn listing(items: impl IntoIterator<Item = impl AsRef<str>>, most: usize) -> String {
    let (mut shown, mut rest) = (Vec::new(), 0);
    for item in items {
        if shown.len() < most { shown.push(item.as_ref().to_owned()) } else { rest += 1 }
    }
    in_a_list(shown, rest)
}

fn in_a_list(mut shown: Vec<String>, rest: usize) -> String {
    let last = if rest > 0 { Some(format!("{} more", count(rest))) } else { shown.pop() };
    match last {
        Some(last) if !shown.is_empty() => format!("{} and {last}", shown.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// `text` as it must be typed in a shell.
pub fn shell_word(text: &str) -> String {
    let text = printable(text);
    let is_plain = text.chars().all(|c| c.is_alphanumeric() || "/._-".contains(c));
    if is_plain { text.into_owned() } else { format!("'{}'", text.replace('\'', "'\\''")) }
}

/// `text` with a capital first letter.
pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// `1,234`.
pub fn count(n: usize) -> String {
    fixed(n as f64, 0)
}

/// `1 plan`, `1,234 plans`.
pub fn plural(n: usize, noun: &str) -> String {
    format!("{} {noun}{}", count(n), if n == 1 { "" } else { "s" })
}

/// `value` with thousands separators and exactly `decimals` places.
pub fn fixed(value: f64, decimals: usize) -> String {
    if !value.is_finite() {
        return "n/a".to_owned();
    }
    let digits = format!("{:.decimals$}", value.abs());
    let whole = digits.find('.').unwrap_or(digits.len());
    let mut out = String::from(if value < 0.0 && digits.contains(|c| ('1'..='9').contains(&c)) { "-" } else { "" });
    for (at, digit) in digits.chars().enumerate() {
        if at > 0 && at < whole && (whole - at).is_multiple_of(3) {
            out.push(',');
        }
        out.push(digit);
    }
    out
}

/// `value` rounded as a person would: whole from 100 up, three significant digits below.
pub fn number(value: f64) -> String {
    let decimals = if value == 0.0 { 0.0 } else { (2.0 - value.abs().log10().floor()).clamp(0.0, 9.0) };
    let text = fixed(value, decimals as usize);
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').to_owned() } else { text }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_rounded_for_people() {
        let shown = [0.0, 0.012345, 7.5, 99.96, 352.4, -1234567.8, -1e-12].map(number);
        assert_eq!(shown, ["0", "0.0123", "7.5", "100", "352", "-1,234,568", "0"]);
    }

    #[test]
    fn slips_find_their_word() {
        assert_eq!(closest("min_spaceing", ["open", "min_spacing"]), Some("min_spacing"));
        assert_eq!(closest("spacing", ["open", "min_spacing"]), Some("min_spacing"));
        assert_eq!(suggestion("zzz", ["open", "budget"]), "use one of open and budget");
    }

    #[test]
    fn long_lists_are_cut() {
        assert_eq!(listing(["a", "b", "c", "d"], 2), "a, b and 2 more");
        assert_eq!(listing(["a"], 2), "a");
    }
}
