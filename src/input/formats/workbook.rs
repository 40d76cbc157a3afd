//! Excel and OpenDocument workbooks. Each sheet with data is a layer.

use std::io::Cursor;

use calamine::{Data, Ods, Reader, SheetType, SheetVisible, Sheets, Xls, XlsOptions, Xlsb, Xlsx};

use super::packing::{self, Archive};
use crate::error::{Error, Result};
use crate::input::files::Folder;
use crate::input::source::{Source, Want, damaged};
use crate::input::table::{Cells, Layout, is_number};
use crate::input::{Dataset, Table, limits};
use crate::sort::Sort;
use crate::text::listing;

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

const OLD_EXCEL: &[u8] = b"\xd0\xcf\x11\xe0";

pub fn starts(bytes: &[u8]) -> bool {
    bytes.starts_with(OLD_EXCEL) || packing::is_zip(bytes)
}

pub fn read(source: &Source) -> Result<Vec<Dataset>> {
    // Many systems export tab-separated text under the name .xls.
    if source.path.ends_with(".xls") && !source.bytes.starts_with(&OLD_EXCEL[..1]) && !starts(&source.bytes) {
        return super::delimited::read(source);
    }
    let mut book = open(&source.bytes)?;
    let mut sheets = book.sheets_metadata().to_vec();
    sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    sheets.sort_on(|sheet| sheet.visible != SheetVisible::Visible);
    let names: Vec<&str> = sheets.iter().map(|sheet| sheet.name.as_str()).collect();
    let chosen = Source { want: Want::All, bytes: source.bytes.clone(), ..*source }.choose(&names)?;
    let (mut datasets, mut remarks) = (Vec::<Dataset>::new(), None);
    for name in chosen.into_iter().map(|at| names[at]) {
        let cells = sheet_cells(&mut book, name).map_err(|error| error.at(format!("sheet \"{name}\"")))?;
        let has_numbers = (0..cells.len()).any(|row| cells.row(row).any(is_number));
        let table = |cells| Table::find(source, name, Layout::Sheet(name.to_owned()), cells);
        match datasets.first_mut() {
            _ if cells.len() == 0 => {}
            // A cover or a sheet of notes is read only for want of another.
            _ if source.want == Want::One && !has_numbers => drop(remarks.get_or_insert_with(|| table(cells))),
            Some(first) if source.want == Want::One => {
                let (read, all) = (&first.name, listing(&names, 8));
                first.warnings.push(format!("read the sheet \"{read}\"; set `layer` to choose among {all}"));
                break;
            }
            _ => datasets.push(table(cells)?),
        }
    }
    if datasets.is_empty() { remarks.into_iter().collect() } else { Ok(datasets) }
}

fn broken(cause: impl std::fmt::Display) -> Error {
    match cause.to_string() {
        text if text.contains("password") => Error::input("the workbook has a password").fix("save a copy without one"),
        text if text.contains("limit exceeded") => {
            too_wide(u64::MAX).err().unwrap_or_else(|| damaged("workbook", text))
        }
        text => damaged("workbook", text),
    }
}

fn too_wide(cells: u64) -> Result<()> {
    let fix = "delete stray cells far from the table, or save it as CSV";
    limits::check(cells, limits::SHEET_CELLS, "cells in a sheet", fix)
}

fn open(bytes: &[u8]) -> Result<Workbook<'_>> {
    let reader = Cursor::new(bytes);
    if bytes.starts_with(OLD_EXCEL) {
        let mut options = XlsOptions::default();
        options.max_cells = limits::SHEET_CELLS as usize;
        // A workbook with a password is wrapped in the old format.
        return Xls::new_with_options(reader.clone(), options).map(Sheets::Xls).map_err(|cause| {
            match Xlsx::new(reader) {
                Err(locked @ calamine::XlsxError::Password) => broken(locked),
                _ => broken(cause),
            }
        });
    }
    // Unpacking each part first proves its stated size and its checksum, which the parser takes on trust.
    let archive = Archive::open(bytes, "workbook")?;
    for name in archive.names.iter().filter(|name| [".xml", ".bin", ".rels"].iter().any(|end| name.ends_with(end))) {
        let part = archive.load(name)?;
        if name == "content.xml" {
            too_wide(open_document_extent(&String::from_utf8_lossy(&part)))?;
        }
    }
    match archive.names.iter().find(|name| ["content.xml", "xl/workbook.bin"].contains(&name.as_str())) {
        Some(name) if name == "content.xml" => Ods::new(reader).map(Sheets::Ods).map_err(broken),
        Some(_) => Xlsb::new(reader).map(Sheets::Xlsb).map_err(broken),
        None => Xlsx::new(reader).map(Sheets::Xlsx).map_err(broken),
    }
}

/// The cells that an OpenDocument's sheets span. A few bytes can repeat a cell a billion times.
fn open_document_extent(content: &str) -> u64 {
    let repeats = |tag: &str| {
        let count = tag.split_once("-repeated=").and_then(|(_, rest)| rest.split(['"', '\'']).nth(1)?.parse().ok());
        count.map_or(1, |count: u64| count.min(1 << 20))
    };
    let (mut total, mut rows, mut columns, mut filled) = (0u64, 0, 0, (0, 0));
    for tag in content.split('<') {
        match tag.split([' ', '>', '/', '\n']).next() {
            Some("table:table") => (total, rows, filled) = (total.saturating_add(area(filled)), 0, (0, 0)),
            Some("table:table-row") => (rows, columns) = (rows + repeats(tag), 0),
            Some("table:table-cell" | "table:covered-table-cell") => {
                columns += repeats(tag);
                if tag.contains("value") || tag.contains("formula") {
                    filled = (rows, columns.max(filled.1));
                }
            }
            _ => {}
        }
    }
    total.saturating_add(area(filled))
}

fn area((rows, columns): (u64, u64)) -> u64 {
    rows.saturating_mul(columns)
}

fn sheet_cells(book: &mut Workbook, name: &str) -> Result<Cells> {
    let mut sheet = Sheet::default();
    // The newer formats are streamed, so that a stray cell far away costs nothing.
    macro_rules! stream {
        ($book:expr) => {{
            let mut reader = $book.worksheet_cells_reader(name).map_err(broken)?;
            while let Some(cell) = reader.next_cell().map_err(broken)? {
                sheet.add(cell.get_position(), &cell.get_value().clone().into())?;
            }
        }};
    }
    match book {
        Sheets::Xlsx(book) => stream!(book),
        Sheets::Xlsb(book) => stream!(book),
        _ => {
            let range = book.worksheet_range(name).map_err(broken)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, value) in range.used_cells() {
                sheet.add((top + row as u32, left + column as u32), value)?;
            }
        }
    }
    sheet.end_row()?;
    Ok(sheet.cells)
}

/// Gathers cells that come in reading order.
#[derive(Default)]
struct Sheet {
    cells: Cells,
    row: u32,
    /// How many cells the open row has.
    width: u32,
    total: u64,
}

impl Sheet {
    fn add(&mut self, (row, column): (u32, u32), value: &Data) -> Result<()> {
        if matches!(value, Data::Empty) || matches!(value, Data::String(text) if text.trim().is_empty()) {
            return Ok(());
        }
        if (row, column) < (self.row, self.width) {
            return Err(damaged("workbook", "its cells are out of order"));
        }
        if row > self.row {
            self.end_row()?;
        }
        self.total += u64::from(column - self.width) + 1;
        too_wide(self.total)?;
        (self.width..column).for_each(|_| self.cells.push(""));
        (self.row, self.width) = (row, column + 1);
        match value {
            Data::Int(whole) => self.cells.push_number(whole),
            Data::Float(number) => self.cells.push_number(number),
            Data::String(text) => self.cells.push(text),
            // Durations stay text too: as numbers they would silently be days.
            Data::DateTime(moment) => self.cells.push(&match moment.to_ymd_hms_milli() {
                (.., hour, minute, second, _) if moment.as_f64() < 1.0 => format!("{hour:02}:{minute:02}:{second:02}"),
                (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
                (year, month, day, hour, minute, ..) => format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}"),
            }),
            other => self.cells.push(&other.to_string()),
        }
        Ok(())
    }

    fn end_row(&mut self) -> Result<()> {
        if std::mem::take(&mut self.width) > 0 { self.cells.end_row(self.row as usize + 1) } else { Ok(()) }
    }
}
