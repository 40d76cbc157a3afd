//! Fonts for scripts that the built-in ones lack: the one that the scenario names, and then those installed.

use std::cell::Cell;
use std::sync::{LazyLock, OnceLock};

use rustybuzz::ttf_parser;

use super::direction::is_invisible;
use super::font::{Font, can_be_embedded};
use crate::sort::Sort;

thread_local! {
    static NAMED: Cell<Option<&'static Font>> = const { Cell::new(None) };
}

/// Does `work` with `font` as the first fallback. It gets threads of its own, so that no other report sees the font.
pub fn with_font<T: Send>(font: Option<&'static Font>, work: impl FnOnce() -> T + Send) -> T {
    let threads = || rayon::ThreadPoolBuilder::new().num_threads(rayon::current_num_threads());
    match font.and_then(|font| threads().start_handler(move |_| NAMED.set(Some(font))).build().ok()) {
        Some(pool) => pool.install(work),
        None => work(),
    }
}

/// The first font that has all of `text`.
pub fn font_for(text: &str) -> Option<&'static Font> {
    static INSTALLED: LazyLock<Installed> = LazyLock::new(Installed::find);
    NAMED.get().filter(|font| font.has_all(text)).or_else(|| INSTALLED.font_for(text))
}

struct Installed {
    files: fontdb::Database,
    /// The most like ours first.
    fonts: Vec<InstalledFont>,
}

struct InstalledFont {
    id: fontdb::ID,
    /// Ascending.
    characters: OnceLock<Vec<u32>>,
    font: OnceLock<Option<&'static Font>>,
}

impl Installed {
    fn find() -> Self {
        let mut files = fontdb::Database::new();
        files.load_system_fonts();
        let mut faces: Vec<&fontdb::FaceInfo> = files.faces().collect();
        faces.sort_on(|face| {
            let (name, is_slanted) = (&face.post_script_name, face.style != fontdb::Style::Normal);
            // Apple's font of last resort claims every character, and draws a box for each.
            let is_odd = face.monospaced || name.contains("Mono") || name.contains("LastResort");
            (is_slanted, is_odd, face.weight.0.abs_diff(400), !name.contains("Sans"), face.index, name)
        });
        let unread = |face: &&fontdb::FaceInfo| InstalledFont {
            id: face.id,
            characters: OnceLock::new(),
            font: OnceLock::new(),
        };
        Self { fonts: faces.iter().map(unread).collect(), files }
    }

    fn font_for(&self, text: &str) -> Option<&'static Font> {
        self.fonts.iter().find_map(|it| {
            let known = it.characters.get_or_init(|| self.files.with_face_data(it.id, characters).unwrap_or_default());
            let has_all = text.chars().all(|c| is_invisible(c) || known.binary_search(&c.into()).is_ok());
            has_all.then(|| *it.font.get_or_init(|| self.files.with_face_data(it.id, Font::kept)?))?
        })
    }
}

fn characters(data: &[u8], index: u32) -> Vec<u32> {
    let Some(font) = ttf_parser::Face::parse(data, index).ok().filter(can_be_embedded) else { return Vec::new() };
    let mut all = Vec::new();
    for table in font.tables().cmap.iter().flat_map(|cmap| cmap.subtables).filter(|table| table.is_unicode()) {
        table.codepoints(|c| all.extend(table.glyph_index(c).filter(|glyph| glyph.0 > 0).map(|_| c)));
    }
    all.sort_unstable();
    all.dedup();
    all
}
