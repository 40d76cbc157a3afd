//! Reads the text of an SVG figure back, with where it falls.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

/// The lines of text of each figure in a folder, having checked that none is clipped, covered or a raw number.
pub fn figures(folder: &Path) -> BTreeMap<String, Vec<String>> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.map(|path| (path.file_stem().unwrap().to_string_lossy().into_owned(), texts(&path))).collect()
}

pub fn texts(path: &Path) -> Vec<String> {
    let svg = fs::read_to_string(path).unwrap();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let view = document.root_element().attribute("viewBox").unwrap().split(' ').map(|n| n.parse().unwrap());
    let view: Vec<f64> = view.collect();
    let texts: Vec<_> = document.descendants().filter(|node| node.has_tag_name("text")).map(measure).collect();
    for (at, (text, a)) in texts.iter().enumerate() {
        assert!(a[0] >= 0.0 && a[1] >= 0.0 && a[2] <= view[2] && a[3] <= view[3], "{path:?} clips {text}");
        let covered = texts[..at].iter().find(|(_, b)| a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]);
        assert!(covered.is_none(), "in {path:?}, {text} covers {covered:?}");
        assert_rounded(text);
    }
    texts.into_iter().map(|(text, _)| text).collect()
}

pub fn assert_rounded(text: &str) {
    let decimals = text.split('.').skip(1).map(|rest| rest.bytes().take_while(u8::is_ascii_digit).count());
    assert!(decimals.max().unwrap_or(0) <= 6, "a raw number in {text}");
    assert!(!text.split(' ').any(|word| ["NaN", "inf", "n/a"].contains(&word)), "a non-number in {text}");
}

/// The text, and its left, top, right and bottom.
fn measure(node: roxmltree::Node) -> (String, [f64; 4]) {
    let text = node.text().unwrap().trim().to_owned();
    let [x, y, size] = ["x", "y", "font-size"].map(|name| node.attribute(name).unwrap().parse::<f64>().unwrap());
    let font = match node.attribute("font-weight") {
        None => dejavu::sans_condensed::regular(),
        Some(_) if node.attribute("font-family").unwrap().contains("Serif") => dejavu::serif_condensed::bold(),
        Some(_) => dejavu::sans_condensed::bold(),
    };
    let (font, mut letters) = (rustybuzz::Face::from_slice(font, 0).unwrap(), rustybuzz::UnicodeBuffer::new());
    letters.push_str(&text);
    let glyphs = rustybuzz::shape(&font, &[], letters);
    let width = glyphs.glyph_positions().iter().map(|glyph| f64::from(glyph.x_advance)).sum::<f64>() * size
        / f64::from(font.units_per_em());
    let before = match node.attribute("text-anchor").unwrap() {
        "start" => 0.0,
        "middle" => width / 2.0,
        _ => width,
    };
    let (above, below) = (size * 0.75, size * 0.2);
    let upright = [x - above, y + before - width, x + below, y + before];
    (
        text,
        if node.has_attribute("transform") { upright } else { [x - before, y - above, x - before + width, y + below] },
    )
}
