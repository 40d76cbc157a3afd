//! A TIFF's first band, put together from its strips or tiles.

use tiff::decoder::{ChunkType, DecodingResult};
use tiff::tags::Tag;

use super::{Tiff, broken};
use crate::error::{Error, Result};
use crate::input::source::damaged;
use crate::space::is_marker;

/// The image's width, and its values with NaN for no data. Memory grows only as chunks prove to be there.
pub fn read(tiff: &mut Tiff) -> Result<(usize, Vec<f64>)> {
    let (columns, rows) = tiff.dimensions().map(|(x, y)| (x as usize, y as usize)).map_err(broken)?;
    let (chunk_width, chunk_height) = (tiff.chunk_dimensions().0 as usize, tiff.chunk_dimensions().1 as usize);
    let nodata: Option<f64> = super::text(tiff, Tag::GdalNodata)?.trim().replace(',', ".").parse().ok();
    let sizes = if tiff.get_chunk_type() == ChunkType::Tile { Tag::TileByteCounts } else { Tag::StripByteCounts };
    let sizes = tiff.get_tag_u64_vec(sizes).map_err(broken)?;
    let bits = usize::from(tiff.colortype().map_err(broken)?.bit_depth());
    let across = columns.div_ceil(chunk_width);
    // A sparse file leaves out chunks that hold nothing.
    let absent = if nodata.is_some() { f64::NAN } else { 0.0 };
    let mut values = Vec::new();
    for index in 0..across * rows.div_ceil(chunk_height) {
        let (left, top) = (index % across * chunk_width, index / across * chunk_height);
        let (width, height) = (chunk_width.min(columns - left), chunk_height.min(rows - top));
        let chunk =
            (sizes.get(index) != Some(&0)).then(|| tiff.read_chunk(index as u32)).transpose().map_err(broken)?;
        let length = (top + height) * columns;
        let no_room = |_| Error::input("the raster does not fit in memory").fix("clip it to the study area");
        values.try_reserve(length - values.len()).map_err(no_room)?;
        values.resize(length, absent);
        if let Some(chunk) = chunk {
            let lines = values[top * columns..].chunks_mut(columns).map(|line| &mut line[left..left + width]);
            copy(chunk, lines, [width, height, bits], nodata)
                .ok_or_else(|| damaged("GeoTIFF", "a strip or tile is short"))?;
        }
    }
    Ok((columns, values))
}

/// Copies the first sample of each of a chunk's cells.
fn copy<'a>(
    chunk: DecodingResult,
    lines: impl Iterator<Item = &'a mut [f64]>,
    [width, height, bits]: [usize; 3],
    nodata: Option<f64>,
) -> Option<()> {
    let nodata = match (&chunk, nodata) {
        (_, None) => f64::NAN,
        // The tag is decimal text, often rounded past the largest value that a cell can hold.
        (DecodingResult::F32(_), Some(none)) if is_marker(none.abs(), f32::MAX.into()) => {
            f64::from(f32::MAX).copysign(none)
        }
        (DecodingResult::F32(_), Some(none)) => f64::from(none as f32),
        (_, Some(none)) => none,
    };
    let cleaned = |value: f64| if value == nodata || value.is_infinite() { f64::NAN } else { value };
    macro_rules! copy {
        ($samples:expr, $widen:expr) => {{
            let bands = Some($samples.len() / (width * height)).filter(|bands| *bands > 0)?;
            for (line, samples) in lines.zip($samples.chunks(width * bands)) {
                line.iter_mut()
                    .zip(samples.iter().step_by(bands))
                    .for_each(|(cell, &sample)| *cell = cleaned($widen(sample)));
            }
        }};
    }
    match chunk {
        DecodingResult::U8(packed) if bits < 8 => {
            let stride = Some((width * bits).div_ceil(8)).filter(|stride| stride * height == packed.len())?;
            for (line, packed) in lines.zip(packed.chunks(stride)) {
                for (column, cell) in line.iter_mut().enumerate() {
                    let bit = |at: usize| packed[at / 8] >> (7 - at % 8) & 1;
                    *cell =
                        cleaned((column * bits..(column + 1) * bits).fold(0, |value, at| value << 1 | bit(at)).into());
                }
            }
        }
        DecodingResult::U8(samples) => copy!(samples, f64::from),
        DecodingResult::U16(samples) => copy!(samples, f64::from),
        DecodingResult::U32(samples) => copy!(samples, f64::from),
        DecodingResult::U64(samples) => copy!(samples, |sample| sample as f64),
        DecodingResult::I8(samples) => copy!(samples, f64::from),
        DecodingResult::I16(samples) => copy!(samples, f64::from),
        DecodingResult::I32(samples) => copy!(samples, f64::from),
        DecodingResult::I64(samples) => copy!(samples, |sample| sample as f64),
        DecodingResult::F16(samples) => copy!(samples, f64::from),
        DecodingResult::F32(samples) => copy!(samples, f64::from),
        DecodingResult::F64(samples) => copy!(samples, f64::from),
    }
    Some(())
}
