//! A PBF file's blocks: finding them, unpacking them, and reading their numbers and words.

use std::io::Read;

use geo::Coord;
use prost::Message;
use prost::bytes::Bytes;

use super::messages::{Blob, BlobHeader, Block, DenseNodes, HeaderBlock};
use super::tags::Tags;
use crate::error::{Error, Result};
use crate::input::source::damaged;

const FORMAT: &str = "OpenStreetMap file";
pub const PLACES_ON_WAYS: &str = "LocationsOnWays";
/// The format's own limit on a block, once unpacked.
const LARGEST_BLOCK: u64 = 32 << 20;

/// The file's header, and each block of data, still packed.
pub fn split(mut bytes: &[u8]) -> Result<(HeaderBlock, Vec<&[u8]>)> {
    if !super::starts(bytes) {
        return Err(damaged(FORMAT, "it has no header"));
    }
    let (mut first, mut data, cut) = (None, Vec::new(), || damaged(FORMAT, "it ends within a block"));
    while !bytes.is_empty() {
        let (length, rest) = bytes.split_first_chunk().ok_or_else(cut)?;
        let (header, rest) = rest.split_at_checked(u32::from_be_bytes(*length) as usize).ok_or_else(cut)?;
        let header = BlobHeader::decode(header).map_err(|cause| damaged(FORMAT, cause))?;
        let size = usize::try_from(header.size).ok().filter(|&size| size > 0);
        let (blob, rest) = size.and_then(|size| rest.split_at_checked(size)).ok_or_else(cut)?;
        first.get_or_insert(blob);
        data.extend((header.kind == "OSMData").then_some(blob));
        bytes = rest;
    }
    let header: HeaderBlock = unpack(first.ok_or_else(cut)?)?;
    let known = ["OsmSchema-V0.6", "DenseNodes", PLACES_ON_WAYS];
    match header.required_features.iter().find(|feature| !known.contains(&feature.as_str())) {
        Some(feature) => Err(Error::input(format!("the extract needs \"{feature}\", which sitefront does not read"))
            .fix("use an ordinary extract of the current map")),
        None => Ok((header, data)),
    }
}

fn unpack<T: Message + Default>(blob: &[u8]) -> Result<T> {
    let bytes = match Blob::decode(blob).map_err(|cause| damaged(FORMAT, cause))? {
        Blob { raw: Some(raw), .. } => raw,
        Blob { zlib: Some(packed), .. } => {
            let (mut bytes, mut reader) =
                (Vec::new(), flate2::read::ZlibDecoder::new(&*packed).take(LARGEST_BLOCK + 1));
            reader.read_to_end(&mut bytes).map_err(|cause| damaged(FORMAT, cause))?;
            Bytes::from(bytes)
        }
        _ => {
            return Err(Error::input("the extract's blocks are not packed with zlib")
                .fix("write it again with `osmium cat FILE -o new.osm.pbf`"));
        }
    };
    if bytes.len() as u64 > LARGEST_BLOCK {
        return Err(damaged(FORMAT, "a block is larger than the format allows"));
    }
    T::decode(bytes).map_err(|cause| damaged(FORMAT, cause))
}

/// The numbers that `steps` lead to, from 0.
pub fn summed(steps: &[i64]) -> impl Iterator<Item = i64> {
    steps.iter().scan(0_i64, |sum, &step| {
        *sum = sum.wrapping_add(step);
        Some(*sum)
    })
}

impl Block {
    /// Fails if lists that go together differ in length, or name a word that the block lacks.
    pub fn unpack(blob: &[u8]) -> Result<Self> {
        let block: Self = unpack(blob)?;
        let are_words = |words: &[u32]| words.iter().all(|&word| (word as usize) < block.strings.all.len().max(1));
        let are_tags =
            |keys: &[u32], values: &[u32]| keys.len() == values.len() && are_words(keys) && are_words(values);
        let is_sound = block.groups.iter().all(|group| {
            let DenseNodes { id_steps, lat_steps, lon_steps, tags } = &group.dense;
            [lat_steps.len(), lon_steps.len()] == [id_steps.len(); 2]
                && are_words(tags)
                && group.nodes.iter().all(|node| are_tags(&node.keys, &node.values))
                && group.ways.iter().all(|way| are_tags(&way.keys, &way.values))
                && group.relations.iter().all(|it| are_tags(&it.keys, &it.values) && are_words(&it.roles))
        });
        if is_sound { Ok(block) } else { Err(damaged(FORMAT, "a block makes no sense")) }
    }

    /// `None` for one that is not UTF-8.
    pub fn word(&self, word: u32) -> Option<&str> {
        str::from_utf8(self.strings.all.get(word as usize)?).ok()
    }

    pub fn tags<'a>(&self, pairs: impl Iterator<Item = (&'a u32, &'a u32)>) -> Tags {
        Tags::new(pairs.filter_map(|(&key, &value)| self.word(key).zip(self.word(value))))
    }

    pub fn place(&self, lon: i64, lat: i64) -> Coord {
        let degrees = |steps: i64, offset: i64| (steps as f64 * f64::from(self.granularity()) + offset as f64) / 1e9;
        Coord { x: degrees(lon, self.lon_offset), y: degrees(lat, self.lat_offset) }
    }

    pub fn places(&self, lon_steps: &[i64], lat_steps: &[i64]) -> impl Iterator<Item = Coord> {
        summed(lon_steps).zip(summed(lat_steps)).map(|(lon, lat)| self.place(lon, lat))
    }
}

impl DenseNodes {
    /// For each node in turn, its keys and values.
    pub fn tag_lists(&self) -> impl Iterator<Item = &[[u32; 2]]> {
        let mut rest = &self.tags[..];
        std::iter::repeat_with(move || {
            let pairs = rest.as_chunks().0;
            let own = &pairs[..pairs.iter().position(|[key, _]| *key == 0).unwrap_or(pairs.len())];
            rest = rest.get(2 * own.len() + 1..).unwrap_or_default();
            own
        })
    }
}
