//! Finding the table in a text file or a sheet, among titles, totals and footnotes.

use std::ops::Range;

use geo::Geometry;

use super::{Cells, Layout, Table, excerpt, is_number, notation};
use crate::error::{Error, Result};
use crate::input::source::Source;
use crate::input::{Dataset, Decimal, Role, shape};
use crate::space::Crs;

/// How many rows are looked at to find the header.
const SAMPLE_ROWS: usize = 100;
/// Most rows that footnotes can take.
const FOOTNOTE_ROWS: usize = 12;

impl Table {
    /// The table in `cells`, which has no wholly empty row.
    pub(in crate::input) fn find(source: &Source, name: &str, layout: Layout, cells: Cells) -> Result<Dataset> {
        if cells.len() == 0 {
            return Err(Error::input("the file is empty").fix("add a row that names the columns, then the data"));
        }
        let header = header_row(&cells);
        let (mut warnings, mut notes) = (Vec::new(), Vec::new());
        if header > 0 {
            notes.push(format!("header on {}", layout.place(cells.origin(header))));
        }
        let end = body_end(&cells, header);
        if end < cells.len() {
            let (place, text) = (layout.place(cells.origin(end)), excerpt(first_text(&cells, end)));
            warnings.push(format!("{place} ({text}) and anything below it was left out, as a total or a footnote"));
        }
        let has_units = header + 2 < end && is_units(&cells, header + 1);
        if has_units {
            warnings.push(format!("{} was left out, as a row of units", layout.place(cells.origin(header + 1))));
        }
        let body = header + 1 + usize::from(has_units)..end;
        let width = match layout {
            Layout::Delimited(_) => cells.width(header),
            _ => (header..end).map(|row| cells.width(row)).max().unwrap_or(0),
        };
        if let Some(row) = body.clone().find(|&row| cells.width(row) > width && extent(&cells, row) > width) {
            let message = format!("the row has {} fields, but the header has {width}", extent(&cells, row));
            let fix = "put quotes round text and numbers that hold the delimiter, or set `delimiter`";
            return Err(Error::input(message).at(layout.place(cells.origin(row))).fix(fix));
        }
        let columns = columns_in_use(&cells, header..end, width);
        let name_of =
            |&column: &u32| cells.get(header, column as usize).0.split_whitespace().collect::<Vec<_>>().join(" ");
        let names = columns.iter().map(name_of).collect();
        let repeats_header = |row: usize| columns.len() > 1 && cells.row(row).eq(cells.row(header));
        let rows = body.clone().filter(|&row| !repeats_header(row)).map(|row| row as u32).collect();
        let table =
            Self { columns, rows, body, ..Self::new(source.label, source.options.decimal, layout, names, cells) };
        let column = table.usual(Role::Geometry);
        let geometries = column.map(|column| table.shapes_in(column)).transpose()?.flatten();
        let crs = column.filter(|_| geometries.is_some()).map(|column| table.system_in(column)).transpose()?.flatten();
        Ok(Dataset { crs, warnings, notes, ..Dataset::of_features(name, table, geometries) })
    }

    /// The column's shapes, if its first value is well-known text.
    fn shapes_in(&self, column: usize) -> Result<Option<Vec<Option<Geometry>>>> {
        if self.texts(column).find(|text| !text.is_empty()).and_then(shape::wkt::read).is_none() {
            return Ok(None);
        }
        let shape_at = |(row, text): (usize, &str)| {
            if text.is_empty() {
                return Ok(None);
            }
            let unread =
                || self.error(row, Some(column), format!("{} is not a shape in well-known text", excerpt(text)));
            shape::wkt::read(text).and_then(|shape| shape::checked(shape).ok()).ok_or_else(unread)
        };
        self.texts(column).enumerate().map(shape_at).collect::<Result<_>>().map(Some)
    }

    /// The system that PostGIS writes before each shape of the column, as in `SRID=2263;POINT(…)`.
    fn system_in(&self, column: usize) -> Result<Option<Crs>> {
        let mut stated = self.texts(column).enumerate().filter_map(|(row, text)| Some((row, shape::wkt::srid(text)?)));
        let Some((_, first)) = stated.next() else { return Ok(None) };
        match stated.find(|&(_, other)| other != first) {
            None => Ok(Some(Crs::stated(&format!("EPSG:{first}")))),
            Some((row, other)) => Err(self
                .error(row, Some(column), format!("this shape has SRID {other}, and an earlier one {first}"))
                .fix("export the table again with every shape in one system")),
        }
    }

    /// The rows of a text file that have fewer fields than its header has names.
    pub(in crate::input) fn short_rows(&self) -> impl Iterator<Item = usize> {
        let needed = self.stored_width();
        (0..self.len()).filter(move |&row| self.cells.width(self.rows[row] as usize) < needed)
    }
}

/// Of the first `width` columns, those with anything in them.
fn columns_in_use(cells: &Cells, rows: Range<usize>, width: usize) -> Vec<u32> {
    let (mut in_use, mut unseen) = (vec![false; width], width);
    for row in rows {
        for (seen, _) in in_use.iter_mut().zip(cells.row(row)).filter(|(seen, cell)| !**seen && !cell.is_empty()) {
            (*seen, unseen) = (true, unseen - 1);
        }
        if unseen == 0 {
            break;
        }
    }
    (0..width as u32).filter(|&column| in_use[column as usize]).collect()
}

/// The position after the row's last filled cell.
fn extent(cells: &Cells, row: usize) -> usize {
    cells.row(row).rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
}

fn filled(cells: &Cells, row: usize) -> usize {
    cells.row(row).filter(|cell| !cell.is_empty()).count()
}

fn first_text(cells: &Cells, row: usize) -> &str {
    cells.row(row).find(|cell| !cell.is_empty()).unwrap_or_default()
}

/// The first row as wide as the data, unless the row next to it is more like a header.
fn header_row(cells: &Cells) -> usize {
    let extents: Vec<usize> = (0..cells.len().min(SAMPLE_ROWS)).map(|row| extent(cells, row)).collect();
    let weight = |extent: &usize| (extent * extents.iter().filter(|other| *other == extent).count(), *extent);
    let usual = extents.iter().copied().max_by_key(weight).unwrap_or(0);
    let has_numbers = |row: usize| cells.row(row).any(is_number);
    let mut header = extents.iter().position(|&extent| extent >= usual).unwrap_or(0);
    if has_numbers(header) && header > 0 && !has_numbers(header - 1) && filled(cells, header - 1) > 1 {
        // A wide matrix's header has numbers too, but none in its first cell, and it is far wider than a title.
        let adjoins = cells.origin(header - 1) + 1 == cells.origin(header);
        if adjoins && extents[header - 1] * 2 > usual {
            return header - 1;
        }
    }
    // A wide title, a comment or a band of group names gives way to a full row of names below it.
    while header + 2 < extents.len() && extents[header + 1] >= usual && !has_numbers(header + 1) {
        let set_apart = cells.origin(header) + 1 < cells.origin(header + 1) && has_numbers(header + 2);
        let is_comment = first_text(cells, header).starts_with("# ");
        let is_band = filled(cells, header) * 2 <= filled(cells, header + 1) && has_numbers(header + 2);
        if !(set_apart || is_comment || is_band) {
            break;
        }
        header += 1;
    }
    header
}

/// Whether a row holds only the likes of `m`, `(persons)` and `-`, each above a number or beside one that is.
fn is_units(cells: &Cells, row: usize) -> bool {
    let units = ["m", "km", "ft", "mi", "deg", "degrees", "°", "min", "s", "persons", "people", "%", "€", "$", "£"];
    let is_unit = |cell: &str| cell.starts_with(['(', '[']) || units.iter().any(|unit| cell.eq_ignore_ascii_case(unit));
    let above_number = |(column, cell): (usize, &str)| !cell.is_empty() && is_number(cells.get(row + 1, column).0);
    cells.row(row).all(|cell| ["", "-"].contains(&cell) || is_unit(cell))
        && cells.row(row).enumerate().any(above_number)
}

/// Where the data stops: before a last row of totals, and before lone remarks that a gap sets apart.
fn body_end(cells: &Cells, header: usize) -> usize {
    let mut end = cells.len();
    if filled(cells, header) < 2 {
        return end;
    }
    let is_remark = |&row: &usize| filled(cells, row) == 1 && !is_number(first_text(cells, row));
    for row in (header + 2..cells.len()).rev().take(FOOTNOTE_ROWS).take_while(is_remark) {
        let (text, is_apart) = (first_text(cells, row), cells.origin(row - 1) + 1 < cells.origin(row));
        // A single word is more likely the id of a row that lacks its figures.
        if (is_apart && text.contains([' ', ':'])) || text.starts_with("# ") || text == "```" {
            end = row;
        }
    }
    let label = first_text(cells, end - 1).trim_end_matches(':').to_lowercase();
    let is_total = ["total", "totals", "grand total", "sum", "summe", "gesamt", "totaal", "totale"].contains(&&*label);
    // A site may be called Total, but then its row is as full as the others and its figures are no sums.
    let adds_up = |column: usize| {
        [Decimal::Point, Decimal::Comma].into_iter().any(|decimal| {
            let size = |row| notation::read(cells.get(row, column).0).under(decimal).abs();
            let sum: f64 = (header + 1..end - 1).map(size).filter(|size| !size.is_nan()).sum();
            (size(end - 1) / sum - 1.0).abs() < 0.01
        })
    };
    let is_sparse = || filled(cells, end - 1) < filled(cells, end - 2);
    if end > header + 3 && is_total && (is_sparse() || (0..cells.width(header)).any(adds_up)) { end - 1 } else { end }
}
