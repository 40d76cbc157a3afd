//! ESRI ASCII grids: a few lines of header, then the cells row by row from the top.

use super::gdal_metadata::GdalMetadata;
use crate::error::{Error, Result};
use crate::input::source::Source;
use crate::input::{Content, Dataset, decode, limits};
use crate::space::Raster;
use crate::text::{count, suggestion};

const KEYS: [&str; 10] =
    ["ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy", "nodata_value"];

/// The format's own, for a header that names none.
const DEFAULT_NODATA: f64 = -9999.0;

pub fn starts(bytes: &[u8]) -> bool {
    let mut words = super::opening(bytes).split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    words.next().is_some_and(|word| KEYS[..6].iter().any(|key| word.eq_ignore_ascii_case(key.as_bytes())))
        && words.next().is_some_and(|word| word[0].is_ascii_digit() || word[0] == b'-')
}

pub fn read(source: &Source) -> Result<Vec<Dataset>> {
    let (text, _) = decode(&source.bytes, source.options.encoding)?;
    let fault = |word: &str, message: String| {
        let offset = word.as_ptr().addr() - text.as_ptr().addr();
        Error::input(message).at_span(&text, offset..offset + word.len())
    };
    let number = |word: &str| {
        let parsed = word.parse().or_else(|_| word.replace(',', ".").parse()).ok();
        parsed.filter(|value: &f64| !value.is_infinite()).ok_or_else(|| fault(word, "this is not a number".to_owned()))
    };
    let mut words = text.split_ascii_whitespace().peekable();
    let mut header = [None; KEYS.len()];
    while let Some(word) = words.next_if(|word| word.starts_with(char::is_alphabetic) && word.parse::<f64>().is_err()) {
        let unknown =
            || fault(word, "this is not a key of an ASCII grid's header".to_owned()).fix(suggestion(word, KEYS));
        let key = KEYS.iter().position(|key| word.eq_ignore_ascii_case(key)).ok_or_else(unknown)?;
        header[key] = words.next().map(number).transpose()?;
    }
    let [columns, rows, left, bottom, left_centre, bottom_centre, size, dx, dy, nodata] = header;
    let needed = |value: Option<f64>, key: &str, is_sound: fn(f64) -> bool| {
        let fix = "an ASCII grid starts with ncols, nrows, xllcorner, yllcorner and cellsize, each with its number";
        value
            .filter(|&value| is_sound(value))
            .ok_or_else(|| Error::input(format!("the header has no usable {key}")).fix(fix))
    };
    let is_count = |value: f64| value >= 1.0 && value.fract() == 0.0;
    let (columns, rows) = (needed(columns, "ncols", is_count)?, needed(rows, "nrows", is_count)?);
    let (dx, dy) =
        (needed(dx.or(size), "cellsize", |size| size > 0.0)?, needed(dy.or(size), "cellsize", |size| size > 0.0)?);
    let left = needed(left.or(left_centre.map(|x| x - dx / 2.0)), "xllcorner", f64::is_finite)?;
    let bottom = needed(bottom.or(bottom_centre.map(|y| y - dy / 2.0)), "yllcorner", f64::is_finite)?;
    let expected = limits::raster_cells(columns as u64, rows as u64)?;
    let none = nodata.unwrap_or(DEFAULT_NODATA);
    let is_nodata = |value: f64| crate::space::is_marker(value, none);
    let mut values = Vec::with_capacity(expected.min(text.len() / 2));
    for word in words {
        values.push(Some(number(word)?).filter(|&value| !is_nodata(value)).unwrap_or(f64::NAN));
    }
    if values.len() != expected {
        let message = format!("the grid has {} cells, but ncols × nrows is {}", count(values.len()), count(expected));
        return Err(Error::input(message).fix("check that the file is complete and its header right"));
    }
    let metadata = GdalMetadata::beside(source)?;
    let notes = metadata.apply(&mut values).into_iter().collect();
    let raster = Raster::new(columns as usize, values, [dx, 0.0, left, 0.0, -dy, bottom + rows * dy])?;
    let mut dataset = Dataset { crs: metadata.crs, notes, ..Dataset::new(source.stem(), Content::Raster(raster)) };
    source.apply_prj(&mut dataset)?;
    source.only(dataset)
}
