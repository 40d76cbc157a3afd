//! What a terminal can show, and bringing a finished screen down to that.

use ratatui::buffer::{Buffer, Cell};
use ratatui::style::{Color, Modifier};

use super::theme;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Colours {
    None,
    Basic,
    #[default]
    Many,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Look {
    pub colours: Colours,
    pub ascii: bool,
}

/// Each group of characters, and the ASCII that stands in for it.
const STAND_INS: &[(&str, char)] = &[
    ("╭╮╰╯└├┤┬┴┼✚", '+'),
    ("─–—╸−", '-'),
    ("│", '|'),
    ("━", '='),
    ("█■", '#'),
    ("▓", '%'),
    ("▒", '+'),
    ("░", ':'),
    ("·", '.'),
    ("◆●", '@'),
    ("○•", 'o'),
    ("★", '*'),
    ("✕×", 'x'),
    ("▸›", '>'),
    ("◂‹", '<'),
    ("▲▴", '^'),
    ("▾", 'v'),
    ("⚑", 'P'),
    ("⌂", 'T'),
    ("…≈", '~'),
    ("✓", 'y'),
    ("◇", '&'),
    ("©", 'c'),
    ("←", 'h'),
    ("↓", 'j'),
    ("↑", 'k'),
    ("→", 'l'),
    ("‘’", '\''),
    ("“”", '"'),
    ("àáâãäåæāăą", 'a'),
    ("çćč", 'c'),
    ("èéêëēėęě", 'e'),
    ("ìíîïīı", 'i'),
    ("ł", 'l'),
    ("ñńň", 'n'),
    ("òóôõöøōő", 'o'),
    ("śşšß", 's'),
    ("ùúûüūůű", 'u'),
    ("ýÿ", 'y'),
    ("źżž", 'z'),
];

impl Look {
    /// Reads `NO_COLOR`, `COLORTERM` and `TERM`.
    pub fn detect(ascii: bool) -> Self {
        let variable = |name: &str| std::env::var_os(name).unwrap_or_default().to_string_lossy().into_owned();
        let term = variable("TERM");
        let rich = ["256", "direct", "kitty", "alacritty", "ghostty", "foot", "wezterm"];
        let colours = if !variable("NO_COLOR").is_empty() || term.starts_with("vt") {
            Colours::None
        } else if !variable("COLORTERM").is_empty() || rich.iter().any(|word| term.contains(word)) {
            Colours::Many
        } else {
            Colours::Basic
        };
        // The Linux console's fonts have no Braille.
        Self { colours, ascii: ascii || term == "linux" || term.starts_with("vt") }
    }

    pub fn apply(self, buffer: &mut Buffer) {
        for cell in &mut buffer.content {
            if self.colours != Colours::Many {
                self.recolour(cell);
            }
            // Some terminals drop the replacement character, which would pull the rest of its line to the left.
            if (self.ascii && !cell.symbol().is_ascii()) || cell.symbol() == "\u{fffd}" {
                cell.set_char(cell.symbol().chars().next().map_or('?', stand_in));
            }
        }
    }

    fn recolour(self, cell: &mut Cell) {
        if cell.bg == theme::HIGHLIGHT {
            cell.modifier |= Modifier::REVERSED;
        } else if cell.fg == theme::GREY {
            cell.modifier |= Modifier::DIM;
        }
        cell.bg = Color::Reset;
        cell.fg = match cell.fg {
            Color::Indexed(index) if self.colours == Colours::Basic => theme::basic(index),
            _ => Color::Reset,
        };
    }
}

fn stand_in(symbol: char) -> char {
    if let Some(dots) = (symbol as u32).checked_sub(0x2800).filter(|&dots| dots < 0x100) {
        return match (dots & 0x1b != 0, dots & 0xe4 != 0) {
            (true, true) => ':',
            (true, false) => '\'',
            _ => '.',
        };
    }
    let lower = symbol.to_lowercase().next().unwrap_or(symbol);
    match STAND_INS.iter().find(|(group, _)| group.contains(lower)) {
        Some((_, ascii)) if symbol.is_uppercase() => ascii.to_ascii_uppercase(),
        Some((_, ascii)) => *ascii,
        None if symbol.is_ascii() => symbol,
        None => '?',
    }
}
