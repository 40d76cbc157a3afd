//! The EPSG and ESRI systems, from tables that `tools/crs_tables.py` writes from PROJ's database.

use std::io::Read;
use std::sync::LazyLock;

use flate2::read::GzDecoder;

/// A line a system: code, name, datum, degrees per unit, PROJ string. A system with heights has its code and that of
/// its horizontal part.
static SYSTEMS: LazyLock<String> = LazyLock::new(|| unpack(include_bytes!("tables/systems.tsv.gz")));
/// A line a datum: its names with `|` between, then its shifts.
static DATUMS: LazyLock<String> = LazyLock::new(|| unpack(include_bytes!("tables/datums.tsv.gz")));
/// A line a system: code, well-known text, the same in ESRI's dialect. Large, and seldom needed.
static TEXTS: LazyLock<String> = LazyLock::new(|| unpack(include_bytes!("tables/texts.tsv.gz")));

fn unpack(packed: &[u8]) -> String {
    let mut text = String::new();
    GzDecoder::new(packed).read_to_string(&mut text).expect("the built-in tables are gzipped text");
    text
}

/// A system with a code such as `EPSG:4326`.
#[derive(Clone, Copy)]
pub struct Entry {
    pub code: &'static str,
    pub name: &'static str,
    /// Its datum's place in [`datums`].
    pub datum: usize,
    /// `None` for a projected system.
    pub degrees_per_unit: Option<f64>,
    /// Without a datum. Empty where PROJ has no string for it.
    pub proj: &'static str,
}

impl Entry {
    fn parse(line: &'static str) -> Option<Self> {
        let mut fields = line.split('\t');
        Some(Self {
            code: fields.next()?,
            name: fields.next()?,
            datum: fields.next()?.parse().ok()?,
            degrees_per_unit: fields.next()?.parse().ok(),
            proj: fields.next()?,
        })
    }
}

/// What follows `code` on its line of `table`.
fn line_of(table: &'static str, code: &str) -> Option<&'static str> {
    table.lines().find(|line| line.strip_prefix(code).is_some_and(|rest| rest.starts_with('\t')))
}

/// The system with this code, or its horizontal part.
pub fn entry(code: &str) -> Option<Entry> {
    let code = code_in(code)?;
    // Programs mix the two authorities up, and their numbers do not overlap.
    let other = if code.starts_with("EPSG") { code.replace("EPSG", "ESRI") } else { code.replace("ESRI", "EPSG") };
    let line = line_of(&SYSTEMS, &code).or_else(|| line_of(&SYSTEMS, &other))?;
    Entry::parse(line).or_else(|| Entry::parse(line_of(&SYSTEMS, line.split_once('\t')?.1)?))
}

/// The systems on one datum, current ones first.
pub fn on_datum(datum: usize) -> impl Iterator<Item = Entry> {
    SYSTEMS.lines().filter_map(Entry::parse).filter(move |entry| entry.datum == datum)
}

/// Each datum's names and its shifts to WGS 84, as the table writes them.
pub fn datums() -> impl Iterator<Item = (&'static str, &'static str)> {
    DATUMS.lines().map(|line| line.split_once('\t').unwrap_or((line, "")))
}

/// A system as well-known text. Either dialect may have no way to write it.
pub struct Texts {
    pub code: &'static str,
    pub ogc: Option<&'static str>,
    pub esri: Option<&'static str>,
}

pub fn texts() -> impl Iterator<Item = Texts> {
    TEXTS.lines().map(|line| {
        let mut fields = line.split('\t').map(|field| Some(field).filter(|field| !field.is_empty()));
        let mut next = || fields.next().flatten();
        Texts { code: next().unwrap_or_default(), ogc: next(), esri: next() }
    })
}

/// `AUTHORITY:NUMBER` from a code, a bare number, a URN or a URL. Of a compound system, the horizontal part's.
pub fn code_in(text: &str) -> Option<String> {
    let upper = text.to_uppercase();
    let whole = upper.trim_start_matches("+INIT=").trim_start_matches("URN:OGC:DEF:CRS,");
    let horizontal = whole.split(['+', ',', '&']).next()?;
    if horizontal.ends_with("CRS84") || horizontal.ends_with("CRS84H") || horizontal.replace([' ', '-'], "") == "WGS84"
    {
        return Some("EPSG:4326".to_owned());
    }
    let number: u32 = horizontal.rsplit([':', '/', '#', ' ']).next()?.parse().ok()?;
    let authority = ["EPSG", "ESRI"].into_iter().find(|name| horizontal.contains(name));
    Some(match (authority.or(upper.parse::<u32>().is_ok().then_some("EPSG"))?, number) {
        (_, 900_913 | 102_100 | 102_113 | 3785) => "EPSG:3857".to_owned(),
        (authority, _) => format!("{authority}:{number}"),
    })
}
