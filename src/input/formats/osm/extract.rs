//! Pulls the wanted elements from a PBF, then the ways and nodes that they are made of. Nothing else is kept.

use geo::Coord;
use osmpbf::{Blob, BlobReader, BlobType, HeaderBlock, PrimitiveBlock, RelMemberType};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::tags::Tags;
use crate::error::{Error, Result};
use crate::input::Condition;
use crate::input::guard::without_panic;
use crate::input::source::damaged;

const FORMAT: &str = "OpenStreetMap file";
const PLACES_ON_WAYS: &str = "LocationsOnWays";

pub struct Element {
    pub id: i64,
    pub tags: Tags,
    pub members: Members,
}

pub enum Members {
    Place(Coord),
    Nodes(Vec<i64>),
    Ways(Vec<i64>),
}

pub struct Extract {
    pub elements: Vec<Element>,
    ways: FxHashMap<i64, Vec<i64>>,
    /// In order of id.
    nodes: Vec<(i64, Coord)>,
}

impl Extract {
    pub fn read(bytes: &[u8], wanted: impl Fn(&Element) -> bool + Sync, filter: &[Condition]) -> Result<Self> {
        let (header, blobs) = (header(bytes)?, data_blobs(bytes)?);
        let first_pass = each_block(blobs.iter().collect(), |block| {
            let has_nodes = block.groups().any(|group| group.dense_nodes().len() + group.nodes().len() > 0);
            let has_ways = block.groups().any(|group| group.ways().len() > 0);
            (tagged(block, filter).filter(&wanted).collect::<Vec<_>>(), [has_nodes, has_ways])
        })?;
        let (elements, kinds): (Vec<_>, Vec<_>) = first_pass.into_iter().unzip();
        let elements: Vec<Element> = elements.into_iter().flatten().collect();
        let holding = |kind: usize, needed: bool| {
            blobs.iter().zip(&kinds).filter(|(_, has)| needed && has[kind]).map(|(blob, _)| blob).collect()
        };

        let (mut way_ids, mut node_ids) = (FxHashSet::<i64>::default(), FxHashSet::<i64>::default());
        for element in &elements {
            match &element.members {
                Members::Place(_) => {}
                Members::Nodes(nodes) => node_ids.extend(nodes),
                Members::Ways(ways) => way_ids.extend(ways),
            }
        }
        let ways = each_block(holding(1, !way_ids.is_empty()), |block| {
            let ways = block.groups().flat_map(|group| group.ways()).filter(|way| way_ids.contains(&way.id()));
            ways.map(|way| (way.id(), way.refs().collect())).collect::<Vec<_>>()
        })?;
        let ways: FxHashMap<i64, Vec<i64>> = ways.into_iter().flatten().collect();
        node_ids.extend(ways.values().flatten());

        // Some extracts keep the nodes' places on the ways instead.
        let mut features = header.required_features().iter().chain(header.optional_features());
        let kind = usize::from(features.any(|feature| feature == PLACES_ON_WAYS));
        let nodes = each_block(holding(kind, !node_ids.is_empty()), |block| {
            places(block).filter(|(id, _)| node_ids.contains(id)).collect::<Vec<_>>()
        })?;
        let mut nodes = nodes.concat();
        nodes.sort_by_key(|(id, _)| *id);
        Ok(Self { elements, ways, nodes })
    }

    pub fn way(&self, id: i64) -> Option<&Vec<i64>> {
        self.ways.get(&id)
    }

    pub fn node(&self, id: i64) -> Option<Coord> {
        self.nodes.binary_search_by_key(&id, |(id, _)| *id).ok().map(|at| self.nodes[at].1)
    }
}

fn broken(cause: osmpbf::Error) -> Error {
    damaged(FORMAT, cause)
}

fn header(bytes: &[u8]) -> Result<HeaderBlock> {
    let first = BlobReader::new(bytes).next().filter(|_| super::starts(bytes));
    let first = first.ok_or_else(|| damaged(FORMAT, "it has no header"))?;
    let header = first.and_then(|blob| blob.to_headerblock()).map_err(broken)?;
    let known = ["OsmSchema-V0.6", "DenseNodes", PLACES_ON_WAYS];
    match header.required_features().iter().find(|feature| !known.contains(&feature.as_str())) {
        Some(feature) => Err(Error::input(format!("the extract needs \"{feature}\", which sitefront does not read"))
            .fix("use an ordinary extract of the current map")),
        None => Ok(header),
    }
}

fn data_blobs(bytes: &[u8]) -> Result<Vec<Blob>> {
    // The reader takes a file that stops between two fields for a whole one, so the lengths are added up here.
    let mut reader = BlobReader::new_seekable(std::io::Cursor::new(bytes)).map_err(broken)?;
    while let Some(header) = reader.next_header_skip_blob() {
        let size = header.map_err(broken)?.0.get_blob_size();
        let end = reader.seek_raw(std::io::SeekFrom::Current(0)).map_err(broken)?;
        if size <= 0 || !(end == bytes.len() as u64 || end + 4 < bytes.len() as u64) {
            return Err(damaged(FORMAT, "it ends within a block"));
        }
    }
    let blobs: Vec<Blob> = BlobReader::new(bytes).collect::<Result<_, _>>().map_err(broken)?;
    Ok(blobs.into_iter().filter(|blob| blob.get_type() == BlobType::OsmData).collect())
}

fn each_block<T: Send>(blobs: Vec<&Blob>, work: impl Fn(&PrimitiveBlock) -> T + Sync) -> Result<Vec<T>> {
    let guarded = |blob: &Blob| {
        let result = without_panic(|| blob.to_primitiveblock().map(|block| work(&block)).map_err(broken));
        result.unwrap_or_else(|| Err(damaged(FORMAT, "a block makes no sense")))
    };
    blobs.into_par_iter().map(guarded).collect()
}

fn place(nano_lon: i64, nano_lat: i64) -> Coord {
    Coord { x: nano_lon as f64 / 1e9, y: nano_lat as f64 / 1e9 }
}

fn places(block: &PrimitiveBlock) -> impl Iterator<Item = (i64, Coord)> {
    let all = block.groups().flat_map(|group| {
        let dense = group.dense_nodes().map(|node| (node.id(), place(node.nano_lon(), node.nano_lat())));
        let plain = group.nodes().map(|node| (node.id(), place(node.nano_lon(), node.nano_lat())));
        let on_ways = group.ways().flat_map(|way| way.refs().zip(way.node_locations()));
        dense.chain(plain).chain(on_ways.map(|(id, at)| (id, place(at.nano_lon(), at.nano_lat()))))
    });
    // A missing node's place is written far off the globe.
    all.filter(|(_, at)| at.y.abs() <= 90.0)
}

/// The block's nodes, ways and multipolygons whose tags pass `filter`.
fn tagged<'a>(block: &'a PrimitiveBlock, filter: &'a [Condition]) -> impl Iterator<Item = Element> {
    let kept = |tags: Tags| Some(tags).filter(|tags| !tags.is_empty() && tags.pass(filter));
    block.elements().filter_map(move |element| {
        let (id, tags, members) = match element {
            osmpbf::Element::DenseNode(node) => {
                (node.id(), kept(Tags::new(node.tags()))?, Members::Place(place(node.nano_lon(), node.nano_lat())))
            }
            osmpbf::Element::Node(node) => {
                (node.id(), kept(Tags::new(node.tags()))?, Members::Place(place(node.nano_lon(), node.nano_lat())))
            }
            osmpbf::Element::Way(way) => (way.id(), kept(Tags::new(way.tags()))?, Members::Nodes(way.refs().collect())),
            osmpbf::Element::Relation(relation) => {
                let tags = kept(Tags::new(relation.tags()))?;
                tags.get("type").filter(|kind| ["multipolygon", "boundary"].contains(kind))?;
                let is_ring = |role: &str| ["outer", "inner", ""].contains(&role);
                let ways = relation.members().filter(|member| member.member_type == RelMemberType::Way);
                let rings = ways.filter(|way| way.role().is_ok_and(is_ring)).map(|way| way.member_id);
                (relation.id(), tags, Members::Ways(rings.collect()))
            }
        };
        Some(Element { id, tags, members })
    })
}
