//! dBASE tables: a shapefile's attributes, or a table by themselves.

use crate::error::{Error, Result};
use crate::input::binary::Cursor;
use crate::input::decode::{guess, guess_warning};
use crate::input::source::{Source, damaged};
use crate::input::table::{Cells, Layout};
use crate::input::{Dataset, Encoding, Table, decode};

const DELETED: u8 = b'*';
/// The language driver that means Western text, but that programs also write for any other script.
const ANSI: u8 = 0x57;

/// Code pages by the header's language driver. [`ANSI`] is weaker evidence.
const DRIVERS: [(&[u8], &str); 15] = [
    (&[0x01, 0x09, 0x0b, 0x0d, 0x0f, 0x11, 0x15, 0x18, 0x19, 0x1b], "437"),
    (&[0x02, 0x0a, 0x0e, 0x10, 0x12, 0x14, 0x16, 0x1a, 0x1d, 0x25, 0x37], "850"),
    (&[0x03, 0x58, 0x59], "1252"),
    (&[0x04], "10000"),
    (&[0x13, 0x7b], "932"),
    (&[0x26, 0x65], "866"),
    (&[0x4d, 0x7a], "936"),
    (&[0x4e, 0x79], "949"),
    (&[0x4f, 0x78], "950"),
    (&[0x50, 0x7c], "874"),
    (&[0xc8], "1250"),
    (&[0xc9], "1251"),
    (&[0xca], "1254"),
    (&[0xcb], "1253"),
    (&[0xcc], "1257"),
];

#[derive(Default)]
pub struct Dbase<'a> {
    fields: Vec<Field<'a>>,
    records: Vec<&'a [u8]>,
    driver: u8,
}

struct Field<'a> {
    name: &'a [u8],
    kind: u8,
    span: std::ops::Range<usize>,
}

pub fn read(source: &Source) -> Result<Vec<Dataset>> {
    let (dbase, mut warnings) = (Dbase::parse(&source.bytes)?, Vec::new());
    let table = dbase.table(source, dbase.len(), &mut warnings)?;
    source.only(Dataset { warnings, ..Dataset::of_features(source.stem(), table, None) })
}

impl<'a> Dbase<'a> {
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        let broken = |cause| damaged(".dbf file", cause);
        // Level 7 describes its fields differently, and GIS programs do not write it.
        if bytes.first().is_some_and(|version| version & 7 == 4) {
            return Err(Error::input("sitefront does not read dBASE 7 tables").fix("save it as CSV or as dBASE III"));
        }
        let mut header = Cursor::at(bytes, 4);
        let sizes = (|| Some((header.u32()? as usize, usize::from(header.u16()?), usize::from(header.u16()?))))();
        let (count, start, width) = sizes
            .filter(|(_, start, width)| (32..=bytes.len()).contains(start) && *width > 0)
            .ok_or_else(|| broken("its header is incomplete"))?;
        let mut end = 1;
        let descriptors = bytes[32..start].as_chunks::<32>().0.iter().take_while(|field| field[0] != b'\r');
        let mut fields = Vec::new();
        for field in descriptors {
            let name = field[..11].split(|&byte| byte == 0).next().unwrap_or_default();
            fields.push(Field { name, kind: field[11].to_ascii_uppercase(), span: end..end + usize::from(field[16]) });
            end += usize::from(field[16]);
        }
        if end > width {
            return Err(broken("its fields do not fit its records"));
        }
        let records: Vec<&[u8]> = bytes[start..].chunks_exact(width).take(count).collect();
        if records.len() < count {
            return Err(broken("it has fewer records than its header says"));
        }
        Ok(Self { fields, records, driver: bytes[29] })
    }

    pub fn len(&self) -> usize {
        self.records.len()
    }

    pub fn is_deleted(&self, record: usize) -> bool {
        self.records.get(record).is_some_and(|record| record[0] == DELETED)
    }

    /// The first `count` records, less those marked as deleted. Any that the file lacks are empty.
    pub fn table(&self, source: &Source, count: usize, warnings: &mut Vec<String>) -> Result<Table> {
        let encoding = self.encoding(source, warnings)?;
        let (mut cells, mut flawed) = (Cells::default(), false);
        let mut text = |bytes: &[u8]| {
            let text = encoding.lossy(bytes.split(|&byte| byte == 0).next().unwrap_or_default().trim_ascii());
            // A field's fixed width often cuts the last character in two.
            let text = text.trim_end_matches('\u{fffd}');
            flawed |= text.contains('\u{fffd}');
            text.to_owned()
        };
        let names = self.fields.iter().map(|field| text(field.name)).collect();
        for index in (0..count).filter(|&index| !self.is_deleted(index)) {
            for (field, record) in self.fields.iter().zip(self.records.get(index).into_iter().cycle()) {
                let bytes = &record[field.span.clone()];
                let mut binary = Cursor::at(bytes, 0);
                match (field.kind, bytes.len()) {
                    (b'N' | b'F', _) => push_figure(&mut cells, str::from_utf8(bytes).unwrap_or("?")),
                    (b'I', 4) => cells.push_number(binary.u32().unwrap_or_default().cast_signed()),
                    (b'B' | b'O', 8) => cells.push_number(binary.f64().unwrap_or_default()),
                    (b'Y', 8) => cells.push_number(binary.u64().unwrap_or_default().cast_signed() as f64 / 1e4),
                    (b'L', 1) if b"TtYy".contains(&bytes[0]) => cells.push("true"),
                    (b'L', 1) if b"FfNn".contains(&bytes[0]) => cells.push("false"),
                    (b'D', 8) if bytes[0] > b'0' => {
                        cells.push(&[&bytes[..4], &bytes[4..6], &bytes[6..]].map(&mut text).join("-"));
                    }
                    (b'C' | b'V', _) => cells.push(&text(bytes)),
                    _ => cells.push(""),
                }
            }
            cells.end_row(index + 1)?;
        }
        if flawed {
            warnings.push(format!("some text is not valid {}; set `encoding` to its code page", encoding.name()));
        }
        Ok(Table::new(source.label, source.options, Layout::Features, names, cells))
    }

    /// The user's word, else the `.cpg` file's, else UTF-8 if it fits, else the header's, else a guess.
    fn encoding(&self, source: &Source, warnings: &mut Vec<String>) -> Result<Encoding> {
        if let Some(stated) = source.options.encoding {
            return Ok(stated);
        }
        if let Some(bytes) = source.sidecar("cpg")? {
            match decode(&bytes, None)?.0.parse() {
                Ok(stated) => return Ok(stated),
                Err(_) => warnings.push("the .cpg file names no known encoding, and was passed over".to_owned()),
            }
        }
        let texts = self.fields.iter().filter(|field| field.kind == b'C');
        let cells = self.records.iter().flat_map(|record| texts.clone().map(|field| &record[field.span.clone()]));
        let mut foreign = self.fields.iter().map(|field| field.name).chain(cells).filter(|text| !text.is_ascii());
        let is_cut = |text: &[u8]| str::from_utf8(text).is_err_and(|flaw| flaw.error_len().is_none());
        let is_utf8 = |text: &[u8]| str::from_utf8(text).is_ok();
        let mut whole = foreign.clone().filter(|text| !is_cut(text)).peekable();
        if foreign.clone().next().is_none() || (whole.peek().is_some() && whole.all(is_utf8)) {
            return Ok(Encoding::UTF_8);
        }
        let by_driver = DRIVERS.iter().find(|(drivers, _)| drivers.contains(&self.driver));
        Ok(by_driver.and_then(|(_, page)| page.parse().ok()).unwrap_or_else(|| {
            let guessed = guess(foreign.clone().map(<[u8]>::trim_ascii));
            let mut letters = foreign.clone().flat_map(|text| guessed.lossy(text).chars().collect::<Vec<_>>());
            if self.driver == ANSI && letters.all(|letter| letter < '\u{370}' || !letter.is_alphabetic()) {
                return encoding_rs::WINDOWS_1252.into();
            }
            warnings.push(guess_warning(guessed, &guessed.lossy(foreign.next().unwrap_or_default())));
            guessed
        }))
    }
}

/// A number written in a fixed width. Stars mean none, and whole numbers keep all their digits.
fn push_figure(cells: &mut Cells, text: &str) {
    let text = text.trim_matches([' ', '\0']);
    if let Ok(whole) = text.parse::<i128>() {
        return cells.push_number(whole);
    }
    match text.parse::<f64>().or_else(|_| text.replace(',', ".").parse()) {
        Ok(number) if number.is_finite() => cells.push_number(number),
        Ok(_) => cells.push(""),
        Err(_) => cells.push(text.trim_matches(['*', '.'])),
    }
}
