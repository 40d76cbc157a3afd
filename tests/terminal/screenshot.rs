//! The README's picture, taken from the real screen.

use std::fmt::Write;

use super::pty::Terminal;

const SIZE: (u16, u16) = (124, 36);
/// A cell's width and height.
const CELL: (f64, f64) = (8.0, 16.0);
const PAPER: &str = "#16181d";
const INK: &str = "#dcdee2";

/// `cargo test --test integration -- --ignored screenshot`
#[test]
#[ignore = "writes docs/screenshot.svg"]
fn screenshot() {
    let mut terminal = Terminal::start(crate::util::Folder::empty(), &["clinics"]);
    terminal.wait_for("From industry").resize(SIZE.0, SIZE.1).wait_for("Shortlist");
    terminal.wait_until("the search's end", |screen| !screen.contains("searching"));
    terminal.press("n").wait_for("Weights: Residents").wait_for("% within");
    while terminal.bytes_in_a_second() > 0 {}
    std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/screenshot.svg"), svg(terminal.screen())).unwrap();
}

fn colour(colour: vt100::Color, default: &str) -> String {
    let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
    let [red, green, blue] = match colour {
        vt100::Color::Idx(index @ 232..) => [8 + 10 * (index - 232); 3],
        vt100::Color::Idx(index @ 16..) => [(index - 16) / 36, (index - 16) / 6 % 6, (index - 16) % 6].map(level),
        _ => return default.to_owned(),
    };
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// The strokes of a line-drawing or Braille character and their width. Fonts differ too much to be left to draw them.
fn strokes(symbol: char, x: f64, y: f64) -> Option<(String, f64)> {
    let (middle, right, centre, bottom) = (x + CELL.0 / 2.0, x + CELL.0, y + CELL.1 / 2.0, y + CELL.1);
    let corner = |from: f64, to: f64| format!("M{middle} {from}Q{middle} {centre} {to} {centre}");
    let (across, down) = (format!("M{x} {centre}H{right}"), format!("M{middle} {y}V{bottom}"));
    Some(match symbol {
        '─' => (across, 1.0),
        '━' => (across, 4.0),
        '│' => (down, 1.0),
        '┤' => (format!("{down}M{x} {centre}H{middle}"), 1.0),
        '├' => (format!("{down}M{right} {centre}H{middle}"), 1.0),
        '└' => (format!("M{middle} {y}V{centre}H{right}"), 1.0),
        '╭' => (corner(bottom, right), 1.0),
        '╮' => (corner(bottom, x), 1.0),
        '╰' => (corner(y, right), 1.0),
        '╯' => (corner(y, x), 1.0),
        '╸' => (format!("M{x} {centre}H{middle}"), 4.0),
        '\u{2800}'..='\u{28ff}' => {
            let places = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)].into_iter().enumerate();
            let dots = places.filter(|(bit, _)| symbol as u32 >> bit & 1 == 1);
            (
                dots.map(|(_, (column, row))| {
                    format!("M{} {}h2", x + f64::from(1 + 4 * column), y + f64::from(2 + 4 * row))
                })
                .collect(),
                2.0,
            )
        }
        _ => return None,
    })
}

fn svg(screen: &vt100::Screen) -> String {
    let (mut paper, mut text) = (String::new(), String::new());
    let mut paths: std::collections::BTreeMap<String, String> = Default::default();
    for row in 0..SIZE.1 {
        for column in 0..SIZE.0 {
            let (cell, x, y) = (screen.cell(row, column).unwrap(), f64::from(column) * CELL.0, f64::from(row) * CELL.1);
            let (ink, fade) = (colour(cell.fgcolor(), INK), if cell.dim() { " opacity='.6'" } else { "" });
            if cell.bgcolor() != vt100::Color::Default {
                write!(
                    paper,
                    "<rect x='{x}' y='{y}' width='8.5' height='16' fill='{}'/>",
                    colour(cell.bgcolor(), PAPER)
                )
                .unwrap();
            }
            let Some(symbol) = cell.contents().chars().next().filter(|&symbol| symbol != ' ') else { continue };
            match strokes(symbol, x, y) {
                Some((path, width)) => {
                    *paths.entry(format!("stroke='{ink}' stroke-width='{width}'{fade}")).or_default() += &path
                }
                None => {
                    let weight = if cell.bold() { " font-weight='bold'" } else { "" };
                    let symbol =
                        if "<>&".contains(symbol) { format!("&#{};", symbol as u32) } else { symbol.to_string() };
                    write!(text, "<text x='{}' y='{}' fill='{ink}'{weight}{fade}>{symbol}</text>", x + 4.0, y + 12.5)
                        .unwrap();
                }
            }
        }
        text.push('\n');
    }
    let paths: String = paths.iter().map(|(pen, path)| format!("<path fill='none' {pen} d='{path}'/>\n")).collect();
    let (width, height) = (f64::from(SIZE.0) * CELL.0 + 24.0, f64::from(SIZE.1) * CELL.1 + 24.0);
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {width} {height}' width='{width}' height='{height}'>\n\
         <rect width='100%' height='100%' rx='8' fill='{PAPER}'/>\n\
         <g transform='translate(12 12)' font-family='DejaVu Sans Mono,Menlo,Consolas,monospace' font-size='13' \
         text-anchor='middle'>\n{paper}\n{paths}{text}</g></svg>\n"
    )
}
