//! The formats: a file each, and a line each in [`FORMATS`].

mod archive;
mod ascii_grid;
mod dbase;
mod delimited;
mod gdal_metadata;
mod geojson;
mod geopackage;
mod geotiff;
mod gzip;
mod osm;
mod packing;
mod shapefile;
mod workbook;

use super::guard::without_panic;
use super::source::{Source, damaged};
use super::{Dataset, files};
use crate::error::{Error, Result};

struct Format {
    extensions: &'static [&'static str],
    /// Whether a file starts as this format does.
    starts: fn(&[u8]) -> bool,
    read: fn(&Source) -> Result<Vec<Dataset>>,
}

/// The first is tried for a file that nothing else claims.
const FORMATS: &[Format] = &[
    Format { extensions: &["csv", "tsv", "tab", "txt"], starts: |_| false, read: delimited::read },
    Format { extensions: &["zip"], starts: packing::is_zip, read: archive::read },
    Format { extensions: &["gz"], starts: packing::is_gzip, read: gzip::read },
    Format { extensions: &["xlsx", "xlsm", "xlsb", "xls", "ods"], starts: workbook::starts, read: workbook::read },
    Format { extensions: &["geojson", "json", "geojsonl", "geojsons"], starts: geojson::starts, read: geojson::read },
    Format { extensions: &["shp"], starts: shapefile::starts, read: shapefile::read },
    Format { extensions: &["dbf"], starts: |_| false, read: dbase::read },
    Format { extensions: &["gpkg"], starts: geopackage::starts, read: geopackage::read },
    Format { extensions: &["pbf"], starts: osm::starts, read: osm::read },
    Format { extensions: &["asc"], starts: ascii_grid::starts, read: ascii_grid::read },
    Format { extensions: &["tif", "tiff"], starts: geotiff::starts, read: geotiff::read },
];

/// Extensions that people may well try, and what to do instead.
const UNREAD: &[(&[&str], &str)] = &[
    (&["shx", "prj", "cpg", "sbn", "sbx", "qix"], "name the .shp file beside it"),
    (&["osm", "bz2", "o5m"], "use an extract in the .osm.pbf format"),
    (&["kml", "kmz", "gpx", "gml", "fgb", "dxf", "parquet", "mif"], "convert it to GeoPackage or GeoJSON"),
    (&["nc", "img", "jp2", "vrt", "hdf", "png", "jpg"], "convert it to GeoTIFF"),
    (&["numbers", "pdf", "docx", "html", "xml"], "save the table as CSV or XLSX"),
    (&["7z", "rar", "tar", "xz"], "unpack it first"),
];

fn by_extension(path: &str) -> Option<&'static Format> {
    FORMATS.iter().find(|format| format.extensions.contains(&&*files::extension(path)))
}

/// Whether a file is named like data. A `.txt` is more often notes, a `.json` a run, and a `.dbf` part of a Shapefile.
pub fn looks_like_data(path: &str) -> bool {
    by_extension(path).is_some() && !["txt", "json", "dbf"].contains(&&*files::extension(path))
}

/// How a file starts outranks its extension.
pub fn read(source: &Source) -> Result<Vec<Dataset>> {
    let extension = files::extension(source.path);
    if let Some((_, fix)) = UNREAD.iter().find(|(extensions, _)| extensions.contains(&&*extension)) {
        return Err(Error::input(format!("sitefront does not read .{extension} files")).fix(*fix));
    }
    if source.bytes.is_empty() {
        return Err(Error::input("the file is empty").fix("copy, download or export it again"));
    }
    if source.bytes.starts_with(b"version https://git-lfs") {
        return Err(Error::input("this is a Git LFS pointer, not the data").fix("run `git lfs pull`"));
    }
    let fits = |format: &&Format| (format.starts)(&source.bytes);
    let named = by_extension(source.path);
    let format = named.filter(fits).or_else(|| FORMATS.iter().find(fits)).or(named).unwrap_or(&FORMATS[0]);
    without_panic(|| (format.read)(source)).unwrap_or_else(|| Err(damaged("file", "its contents make no sense")))
}

/// The start of a text file, after any byte-order mark and spaces.
fn opening(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes).trim_ascii_start()
}
