//! Any other format, compressed with gzip.

use std::sync::Arc;

use flate2::read::MultiGzDecoder;

use super::packing::{refuse_nested, unpack, unpack_limit};
use crate::error::Result;
use crate::input::Dataset;
use crate::input::source::Source;

pub fn read(source: &Source) -> Result<Vec<Dataset>> {
    let bytes = unpack(MultiGzDecoder::new(&source.bytes[..]), unpack_limit(&source.bytes))?;
    let path = source.path.strip_suffix(".gz").unwrap_or(source.path);
    refuse_nested(&bytes)?;
    super::read(&Source { path, bytes: Arc::new(bytes.into()), ..*source })
}
