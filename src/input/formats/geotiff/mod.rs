//! GeoTIFF rasters: the first band of the first image, and where it lies.

mod band;
mod keys;

use std::borrow::Cow;

use tiff::TiffError;
use tiff::decoder::{Decoder, Limits};
use tiff::tags::Tag;

use super::gdal_metadata::GdalMetadata;
use crate::error::{Error, Result};
use crate::input::binary::Cursor;
use crate::input::source::{Source, damaged};
use crate::input::{Content, Dataset, decode, files, limits};
use crate::space::Raster;
use keys::Keys;

type Tiff<'a> = Decoder<std::io::Cursor<&'a [u8]>>;

/// No compression that we read packs tighter than this.
const MOST_COMPRESSION: usize = 1 << 15;
/// The images, overviews and masks that are looked at.
const MOST_IMAGES: usize = 32;
const GDAL_METADATA: u16 = 42112;

pub fn starts(bytes: &[u8]) -> bool {
    matches!(bytes, [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..])
}

pub fn read(source: &Source) -> Result<Vec<Dataset>> {
    let bytes = as_plain_values(&source.bytes)?;
    let mut tiff = open(&bytes)?;
    let keys = Keys::read(&mut tiff)?;
    let metadata = GdalMetadata::beside(source)?
        .or(GdalMetadata::in_tag(&text(&mut tiff, Tag::from_u16_exhaustive(GDAL_METADATA))?)?);
    let mut warnings = Vec::new();
    let placement = metadata.placement.or(placement(&mut tiff, &keys)?);
    let placement = placement.map_or_else(|| world_file(source), |found| Ok(Some(found)))?;
    if placement.is_none() {
        warnings.push("the image is not georeferenced, so its coordinates are columns and rows".to_owned());
    }
    let (columns, mut values) = band::read(&mut tiff)?;
    let mut notes = Vec::from_iter(metadata.apply(&mut values));
    if let Some(mask) = mask(source, &mut tiff)?.filter(|mask| mask.len() == values.len()) {
        values.iter_mut().zip(mask).filter(|(_, shown)| *shown == 0.0).for_each(|(value, _)| *value = f64::NAN);
        notes.push("masked".to_owned());
    }
    let raster = Raster::new(columns, values, placement.unwrap_or([1.0, 0.0, 0.0, 0.0, 1.0, 0.0]))?;
    let crs = keys.crs().or(metadata.crs);
    let mut dataset = Dataset { crs, warnings, notes, ..Dataset::new(source.stem(), Content::Raster(raster)) };
    if dataset.crs.is_none() {
        source.apply_prj(&mut dataset)?;
    }
    source.only(dataset)
}

fn open(bytes: &[u8]) -> Result<Tiff<'_>> {
    let mut room = Limits::default();
    room.decoding_buffer_size = bytes.len().saturating_mul(MOST_COMPRESSION).min(limits::FILE_BYTES as usize);
    (room.ifd_value_size, room.intermediate_buffer_size) = (bytes.len(), bytes.len());
    Ok(Decoder::new(std::io::Cursor::new(bytes)).map_err(broken)?.with_limits(room))
}

/// The mask of the first image, where 0 is no data: a later image of the file, or a `.msk` file beside it.
fn mask(source: &Source, tiff: &mut Tiff) -> Result<Option<Vec<f64>>> {
    const FULL_SIZE_MASK: u32 = 4;
    let size = tiff.dimensions().map_err(broken)?;
    for _ in 1..MOST_IMAGES {
        // Overviews that cannot be read do no harm.
        if !tiff.more_images() || tiff.next_image().is_err() {
            break;
        }
        let kind = tiff.find_tag_unsigned(Tag::NewSubfileType).map_err(broken)?;
        if kind == Some(FULL_SIZE_MASK) && tiff.dimensions().map_err(broken)? == size {
            return Ok(Some(band::read(tiff)?.1));
        }
    }
    let Some(bytes) = source.sidecar(&format!("{}.msk", files::extension(source.path)))? else { return Ok(None) };
    Ok(Some(band::read(&mut open(&as_plain_values(&bytes)?)?)?.1))
}

fn broken(cause: TiffError) -> Error {
    match cause {
        TiffError::UnsupportedError(what) => Error::input(format!("sitefront does not read this kind of TIFF: {what}"))
            .fix("save it again uncompressed, or with LZW, Deflate or ZSTD: gdal_translate -co COMPRESS=DEFLATE in.tif out.tif"),
        cause => damaged("GeoTIFF", cause),
    }
}

/// Checks the first directory's claims before the decoder allocates for them, and relabels every image as grey. We want
/// the stored values, but the decoder refuses palettes, inverts white-is-zero and garbles colour with extra bands.
fn as_plain_values(bytes: &[u8]) -> Result<Cow<'_, [u8]>> {
    let mut plain = Cow::Borrowed(bytes);
    let (big_endian, is_big_tiff) =
        (bytes.first() == Some(&b'M'), bytes.get(2..4).is_some_and(|magic| magic.contains(&43)));
    let at = |offset: u64| Cursor { big_endian, ..Cursor::at(bytes, offset as usize) };
    let word = |cursor: &mut Cursor| if is_big_tiff { cursor.u64() } else { cursor.u32().map(u64::from) };
    let mut scan = |start: u64| {
        let (mut directory, mut size) = (at(start), [0; 2]);
        for _ in 0..if is_big_tiff { directory.u64()? } else { directory.u16()?.into() } {
            let (tag, kind) = (directory.u16()?, directory.u16()?);
            word(&mut directory).filter(|&count| count <= bytes.len() as u64)?;
            let (offset, mut value) = (bytes.len() - directory.rest.len(), directory);
            word(&mut directory)?;
            match (tag, if kind == 3 { value.u16()?.into() } else { value.u32()? }) {
                (256 | 257, length) => size[usize::from(tag - 256)] = length,
                (262, 0 | 2..=5) if kind == 3 => {
                    plain.to_mut()[offset..offset + 2].copy_from_slice(&if big_endian { [0, 1] } else { [1, 0] });
                }
                _ => {}
            }
        }
        Some((size, word(&mut directory).unwrap_or(0)))
    };
    let first = word(&mut at(if is_big_tiff { 8 } else { 4 })).filter(|_| starts(bytes)).and_then(&mut scan);
    let (size, mut next) = first.ok_or_else(|| damaged("GeoTIFF", "its directory of tags cannot be read"))?;
    limits::raster_cells(size[0].into(), size[1].into())?;
    for _ in 1..MOST_IMAGES {
        next = Some(next).filter(|&next| next > 0).and_then(&mut scan).map_or(0, |(_, next)| next);
    }
    Ok(plain)
}

fn numbers(tiff: &mut Tiff, tag: Tag) -> Result<Vec<f64>> {
    let found = tiff.find_tag(tag).and_then(|value| value.map(|value| value.into_f64_vec()).transpose());
    Ok(found.map_err(broken)?.unwrap_or_default())
}

/// The decoder refuses text that is not UTF-8; such a tag counts as absent.
fn text(tiff: &mut Tiff, tag: Tag) -> Result<String> {
    match tiff.find_tag(tag) {
        Err(cause @ TiffError::IoError(_)) => Err(broken(cause)),
        found => Ok(found.ok().flatten().and_then(|value| value.into_string().ok()).unwrap_or_default()),
    }
}

fn placement(tiff: &mut Tiff, keys: &Keys) -> Result<Option<[f64; 6]>> {
    let (scale, ties) = (numbers(tiff, Tag::ModelPixelScaleTag)?, numbers(tiff, Tag::ModelTiepointTag)?);
    let found = match (&scale[..], &ties[..], &numbers(tiff, Tag::ModelTransformationTag)?[..]) {
        // A negative height is taken as north up too, as GDAL takes it.
        (&[dx, dy, ..], &[column, row, _, x, y, ..], _) => {
            [dx, 0.0, x - column * dx, 0.0, -dy.abs(), y + row * dy.abs()]
        }
        (.., &[a, b, _, c, d, e, _, f, ..]) => [a, b, c, d, e, f],
        (_, [_, ..], _) => {
            return Err(
                Error::input("the image is placed only by control points").fix("warp it to a grid with gdalwarp")
            );
        }
        _ => return Ok(None),
    };
    Ok(Some(if keys.pixel_is_point() { from_centres(found) } else { found }))
}

/// The placement in a `.tfw` file.
fn world_file(source: &Source) -> Result<Option<[f64; 6]>> {
    let Some(bytes) = source.sidecar("tfw")? else { return Ok(None) };
    let numbers: Vec<f64> = decode(&bytes, None)?.0.split_whitespace().map_while(|word| word.parse().ok()).collect();
    match numbers[..] {
        [a, d, b, e, c, f] => Ok(Some(from_centres([a, b, c, d, e, f]))),
        _ => Err(damaged(".tfw file", "it does not hold six numbers")),
    }
}

/// Moves a placement of cells' centres to their corners.
fn from_centres([a, b, c, d, e, f]: [f64; 6]) -> [f64; 6] {
    [a, b, c - (a + b) / 2.0, d, e, f - (d + e) / 2.0]
}
