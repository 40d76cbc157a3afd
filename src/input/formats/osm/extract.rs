//! Pulls the wanted elements from a PBF, then the ways and nodes that they are made of. Nothing else is kept.

use geo::Coord;
use rustc_hash::{FxHashMap, FxHashSet};

use super::blocks::{self, PLACES_ON_WAYS, summed};
use super::messages::{Block, Node, Relation, Way};
use super::tags::Tags;
use crate::error::Result;
use crate::input::Condition;
use crate::parallel;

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
        let (header, blobs) = blocks::split(bytes)?;
        let first_pass = each_block(blobs.clone(), |block| {
            let has_nodes = block.groups.iter().any(|group| group.dense.id_steps.len() + group.nodes.len() > 0);
            let has_ways = block.groups.iter().any(|group| !group.ways.is_empty());
            (tagged(block, filter).filter(&wanted).collect::<Vec<_>>(), [has_nodes, has_ways])
        })?;
        let (elements, kinds): (Vec<_>, Vec<_>) = first_pass.into_iter().unzip();
        let elements: Vec<Element> = elements.into_iter().flatten().collect();
        let holding = |kind: usize, needed: bool| {
            blobs.iter().zip(&kinds).filter(|(_, has)| needed && has[kind]).map(|(blob, _)| *blob).collect()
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
            let ways = block.groups.iter().flat_map(|group| &group.ways).filter(|way| way_ids.contains(&way.id));
            ways.map(|way| (way.id, summed(&way.node_steps).collect())).collect::<Vec<_>>()
        })?;
        let ways: FxHashMap<i64, Vec<i64>> = ways.into_iter().flatten().collect();
        node_ids.extend(ways.values().flatten());

        // Some extracts keep the nodes' places on the ways instead.
        let mut features = header.required_features.iter().chain(&header.optional_features);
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

fn each_block<T: Send>(blobs: Vec<&[u8]>, work: impl Fn(&Block) -> T + Sync) -> Result<Vec<T>> {
    parallel::map(&blobs, |blob| Block::unpack(blob).map(|block| work(&block))).into_iter().collect()
}

fn places(block: &Block) -> impl Iterator<Item = (i64, Coord)> {
    let all = block.groups.iter().flat_map(|group| {
        let dense = summed(&group.dense.id_steps).zip(block.places(&group.dense.lon_steps, &group.dense.lat_steps));
        let plain = group.nodes.iter().map(|node| (node.id, block.place(node.lon, node.lat)));
        let on_ways =
            group.ways.iter().flat_map(|way| summed(&way.node_steps).zip(block.places(&way.lon_steps, &way.lat_steps)));
        dense.chain(plain).chain(on_ways)
    });
    // A missing node's place is written far off the globe.
    all.filter(|(_, at)| at.y.abs() <= 90.0)
}

/// The block's nodes, ways and multipolygons whose tags pass `filter`.
fn tagged<'a>(block: &'a Block, filter: &'a [Condition]) -> impl Iterator<Item = Element> {
    let kept = |tags: Tags| Some(tags).filter(|tags| !tags.is_empty() && tags.pass(filter));
    let of_lists = move |keys: &[u32], values: &[u32]| kept(block.tags(keys.iter().zip(values)));
    let node = move |Node { id, keys, values, lat, lon }: &Node| {
        Some(Element { id: *id, tags: of_lists(keys, values)?, members: Members::Place(block.place(*lon, *lat)) })
    };
    let way = move |Way { id, keys, values, node_steps, .. }: &Way| {
        Some(Element { id: *id, tags: of_lists(keys, values)?, members: Members::Nodes(summed(node_steps).collect()) })
    };
    let area = move |it: &Relation| {
        let tags = of_lists(&it.keys, &it.values)?;
        tags.get("type").filter(|kind| ["multipolygon", "boundary"].contains(kind))?;
        let is_ring = |role: u32| matches!(block.word(role), Some("outer" | "inner" | ""));
        let members = summed(&it.member_steps).zip(it.member_kinds.iter().zip(&it.roles));
        let rings = members.filter(|(_, (kind, role))| **kind == Relation::WAY && is_ring(**role));
        Some(Element { id: it.id, tags, members: Members::Ways(rings.map(|(way, _)| way).collect()) })
    };
    block.groups.iter().flat_map(move |group| {
        let dense = summed(&group.dense.id_steps).zip(block.places(&group.dense.lon_steps, &group.dense.lat_steps));
        let dense = dense.zip(group.dense.tag_lists()).filter_map(move |((id, at), pairs)| {
            let tags = kept(block.tags(pairs.iter().map(|[key, value]| (key, value))))?;
            Some(Element { id, tags, members: Members::Place(at) })
        });
        let (nodes, ways) = (group.nodes.iter().filter_map(node), group.ways.iter().filter_map(way));
        dense.chain(nodes).chain(ways).chain(group.relations.iter().filter_map(area))
    })
}
