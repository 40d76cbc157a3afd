//! From lines to a graph whose nodes are only the junctions and ends.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::{Components, Edge, Network, Oneway, Road, Stretch};
use crate::error::{Error, Result};
use crate::space::segment::{Segment, trace};
use crate::space::{Ground, Part, Spot, parts};

/// Vertices are one if they round to the same hundredth of a millimetre, which forgives a GIS's rounding noise.
const STEPS_A_METRE: f64 = 1e5;
const NO_NODE: u32 = u32::MAX;

/// A line of a road, by the numbers of its vertices.
struct Line {
    vertices: Vec<u32>,
    pace: [f64; 2],
    has_access: bool,
}

/// The distinct vertices of all lines.
#[derive(Default)]
struct Vertices {
    numbers: FxHashMap<[i64; 3], u32>,
    spots: Vec<Spot>,
    is_node: Vec<bool>,
}

impl Vertices {
    /// The numbers of a line's vertices. Its ends, and any vertex met before, become nodes.
    fn add_line(&mut self, spots: &[Spot]) -> Vec<u32> {
        let mut line: Vec<u32> = Vec::with_capacity(spots.len());
        for spot in spots {
            let next = self.spots.len() as u32;
            let number =
                *self.numbers.entry(spot.0.map(|metres| (metres * STEPS_A_METRE).round() as i64)).or_insert(next);
            if number == next {
                self.spots.push(*spot);
                self.is_node.push(false);
            } else if line.last() == Some(&number) {
                continue;
            } else {
                self.is_node[number as usize] = true;
            }
            line.push(number);
        }
        line.first().into_iter().chain(line.last()).for_each(|&end| self.is_node[end as usize] = true);
        line
    }
}

impl Network {
    /// Lines join where they share a vertex. They are in the study's coordinates.
    pub fn new<'a>(ground: &Ground, roads: impl IntoIterator<Item = Road<'a>>) -> Result<Self> {
        let (mut vertices, mut lines) = (Vertices::default(), Vec::new());
        for road in roads {
            let pace = road.speed.map_or(1.0, |speed| 0.06 / speed);
            if !(pace > 0.0 && pace.is_finite()) {
                return Err(Error::input("a road's speed must be above 0"));
            }
            let pace = [Oneway::Forward, Oneway::Backward]
                .map(|barred| if road.oneway == barred { f64::INFINITY } else { pace });
            for part in parts(road.geometry) {
                if let Part::Line(line) = part {
                    lines.push(Line {
                        vertices: vertices.add_line(&trace(ground, &line.0)?),
                        pace,
                        has_access: road.has_access,
                    });
                }
            }
        }
        let (node_of, node_count) = number_nodes(&vertices);
        let (edges, segments) = cut_at_nodes(ground, &vertices, &node_of, &lines);
        if edges.is_empty() {
            return Err(Error::input("there are no lines to make roads from").fix("use a file, or a layer, of lines"));
        }
        let ends =
            |line: &Line| Some([line.vertices.first()?, line.vertices.last()?].map(|&vertex| node_of[vertex as usize]));
        let (line_ends, components) = (lines.iter().filter_map(ends).collect(), Components::new(node_count, &edges));
        Ok(Self { ground: ground.clone(), node_count, edges, segments, line_ends, components })
    }
}

fn cut_at_nodes(
    ground: &Ground,
    vertices: &Vertices,
    node_of: &[u32],
    lines: &[Line],
) -> (Vec<Edge>, Vec<Segment<Stretch>>) {
    let (mut edges, mut segments) = (Vec::<Edge>::new(), Vec::new());
    let mut direct = FxHashMap::default();
    for &Line { vertices: ref line, pace, has_access } in lines {
        let mut start = 0;
        for end in (1..line.len()).filter(|&at| vertices.is_node[line[at] as usize]) {
            let run = &line[std::mem::replace(&mut start, end)..=end];
            let nodes = [run[0], run[run.len() - 1]].map(|vertex| node_of[vertex as usize]);
            // A street drawn once for each direction is one street, which a point may leave either way.
            if run.len() == 2 {
                match direct.entry((nodes[0].min(nodes[1]), nodes[0].max(nodes[1]))) {
                    Entry::Vacant(slot) => drop(slot.insert(edges.len())),
                    Entry::Occupied(twin) => {
                        let twin = &mut edges[*twin.get()];
                        let flip = usize::from(twin.nodes != nodes);
                        twin.pace = [0, 1].map(|side| twin.pace[side].min(pace[side ^ flip]));
                        twin.has_access |= has_access;
                        continue;
                    }
                }
            }
            let mut length = 0.0;
            for pair in run.windows(2) {
                let ends = [pair[0], pair[1]].map(|vertex| vertices.spots[vertex as usize]);
                let offsets = [length, length + ground.measure().between(ends[0], ends[1])];
                segments.push(Segment { ends, owner: Stretch { edge: edges.len() as u32, offsets } });
                length = offsets[1];
            }
            edges.push(Edge { nodes, length, pace, has_access });
        }
    }
    (edges, segments)
}

/// Numbers the nodes along a Z-shaped curve, so that neighbours on the ground are neighbours in memory.
fn number_nodes(vertices: &Vertices) -> (Vec<u32>, usize) {
    let origin = vertices.spots.first().map_or([0.0; 3], |spot| spot.0);
    let curve = |vertex: &usize| {
        let cells = [0, 1, 2].map(|axis| ((vertices.spots[*vertex].0[axis] - origin[axis]) / 64.0 + 524_288.0) as u64);
        (0..60).fold(0u64, |code, bit| code | ((cells[bit % 3] >> (bit / 3)) & 1) << bit)
    };
    let mut nodes: Vec<usize> = (0..vertices.spots.len()).filter(|&vertex| vertices.is_node[vertex]).collect();
    nodes.sort_by_cached_key(curve);
    let mut node_of = vec![NO_NODE; vertices.spots.len()];
    nodes.iter().enumerate().for_each(|(node, &vertex)| node_of[vertex] = node as u32);
    (node_of, nodes.len())
}
