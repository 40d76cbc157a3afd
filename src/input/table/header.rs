//! Finding the table in a text file or a sheet, among titles, totals and footnotes.

use std::ops::Range;

use geo::Geometry;
use rustc_hash::FxHashMap;

use super::{Cells, Layout, Table, excerpt, is_number, notation};
use crate::error::{Error, Result};
use crate::input::source::Source;
use crate::input::{Dataset, Decimal, Role, shape};
use crate::space::Crs;

/// How many rows are looked at to find the header.
const SAMPLE_ROWS: usize = 100;
/// Most rows that footnotes can take.
const FOOTNOTE_ROWS: usize = 12;
/// Most rows of units, tags or labels below the header.
const MOST_EXTRA_HEADERS: usize = 2;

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
        let mut body = header + 1..end;
        while let Some(kind) = second_header(&cells, &body).filter(|_| body.start <= header + MOST_EXTRA_HEADERS) {
            let remark = format!("{} was left out, as a row of {kind}", layout.place(cells.origin(body.start)));
            if is_tags(&cells, body.start) { &mut notes } else { &mut warnings }.push(remark);
            body.start += 1;
        }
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
        let names = column_names(&cells, header, &columns);
        let repeats_header = |row: usize| columns.len() > 1 && cells.row(row).eq(cells.row(header));
        let rows = body.clone().filter(|&row| !repeats_header(row)).map(|row| row as u32).collect();
        let table = Self { columns, rows, body, ..Self::new(source.label, source.options, layout, names, cells) };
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
        if !(set_apart || is_comment || is_band) || is_tags(cells, header + 1) {
            break;
        }
        header += 1;
    }
    header + usize::from(header + 2 < cells.len() && interlock(cells, header))
}

/// Whether a row and the next are the two halves of a header with merged cells: each is empty where the other is not.
fn interlock(cells: &Cells, upper: usize) -> bool {
    let (text, columns) = (|row: usize, column: usize| cells.get(upper + row, column).0, 0..cells.width(upper + 2));
    let has_only = |row: usize, column: usize| !text(row, column).is_empty() && text(1 - row, column).is_empty();
    !cells.row(upper + 1).any(is_number)
        && columns.clone().any(|column| has_only(0, column))
        && columns.clone().any(|column| has_only(1, column) && is_number(text(2, column)))
}

/// A merged cell's text is in its top left corner. So a column with no name takes the one above it, and columns of the
/// same name are told apart by the band that spans them.
fn column_names(cells: &Cells, header: usize, columns: &[u32]) -> Vec<String> {
    let text = |row: usize, column: usize| cells.get(row, column).0.split_whitespace().collect::<Vec<_>>().join(" ");
    let adjoins = |&row: &usize| cells.origin(row) + 1 == cells.origin(row + 1) && filled(cells, row) > 1;
    let bands: Vec<usize> = (0..header).rev().take_while(adjoins).collect();
    let own = |&column: &u32| {
        let mut above = [header].into_iter().chain(bands.iter().copied()).map(|row| text(row, column as usize));
        above.find(|name| !name.is_empty()).unwrap_or_default()
    };
    let names: Vec<String> = columns.iter().map(own).collect();
    let Some(&band) = bands.first() else { return names };
    let mut uses: FxHashMap<&str, usize> = FxHashMap::default();
    names.iter().for_each(|name| *uses.entry(name).or_default() += 1);
    let mut spanning = String::new();
    let distinct = |(name, &column): (&String, &u32)| {
        Some(text(band, column as usize)).filter(|text| !text.is_empty()).into_iter().for_each(|text| spanning = text);
        if uses[name.as_str()] > 1 && !name.is_empty() {
            format!("{spanning} {name}").trim().into()
        } else {
            name.clone()
        }
    };
    names.iter().zip(columns).map(distinct).collect()
}

/// What the first row of `body` holds, if that is not data.
fn second_header(cells: &Cells, body: &Range<usize>) -> Option<&'static str> {
    match body.len() {
        2.. if is_tags(cells, body.start) => Some("tags"),
        2.. if is_units(cells, body.start) => Some("units"),
        2.. if is_labels(cells, body) => Some("labels"),
        _ => None,
    }
}

/// Whether a row holds only the likes of `#geo+lat`, as in the Humanitarian Exchange Language.
fn is_tags(cells: &Cells, row: usize) -> bool {
    let is_tag = |cell: &str| {
        cell.strip_prefix('#').is_some_and(|rest| rest.starts_with(char::is_alphabetic) && !rest.contains(['/', '!']))
    };
    cells.row(row).all(|cell| cell.is_empty() || is_tag(cell)) && !cells.row(row + 1).any(is_tag)
}

/// Whether the first row of `body` has a label of its own above every column of numbers, as census tables do. One word
/// there is more likely a withheld figure, unless the row's id is unlike the others too.
fn is_labels(cells: &Cells, body: &Range<usize>) -> bool {
    let (row, below) = (body.start, body.start + 1..body.end.min(body.start + SAMPLE_ROWS));
    if cells.row(row).any(is_number) {
        return false;
    }
    let texts = |column: usize| below.clone().map(move |row| cells.get(row, column).0);
    let numeric =
        (0..cells.width(row)).filter(|&column| texts(column).filter(|it| is_number(it)).count() * 2 > below.len());
    let labels: Vec<(usize, &str)> = numeric.map(|column| (column, cells.get(row, column).0)).collect();
    let is_label = |&(column, label): &(usize, &str)| {
        let is_word = label.contains(char::is_alphabetic) && notation::read(label) == notation::Reading::Bad;
        is_word
            && label.parse::<f64>().is_err()
            && !label.starts_with(['<', '#'])
            && texts(column).all(|it| it != label)
    };
    let has_digit = |text: &str| text.contains(|c: char| c.is_ascii_digit());
    let is_odd = !has_digit(cells.get(row, 0).0) && texts(0).all(has_digit);
    labels.iter().all(is_label) && labels.first().is_some_and(|first| is_odd || labels.iter().any(|it| it.1 != first.1))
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
