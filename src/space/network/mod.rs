//! Road graphs: built from lines, joined by points, searched for shortest routes.

mod build;
mod components;
mod routes;

use geo::Geometry;
use rstar::RTree;

pub use routes::Routes;

use super::segment::Segment;
use super::{Ground, Point, Spot};
use crate::error::Result;
use crate::parallel;
use components::Components;

/// One feature of a road file. Whatever in it is not a line is passed over.
#[derive(Clone, Copy, Debug)]
pub struct Road<'a> {
    pub geometry: &'a Geometry,
    /// In km/h and above 0, making costs minutes. Without it they are metres. Give it for all roads or none.
    pub speed: Option<f64>,
    pub oneway: Oneway,
    /// Whether a trip may start or end along it, as it may not on a motorway or in a tunnel.
    pub has_access: bool,
}

/// Which way traffic must go, relative to the order of a line's vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Oneway {
    No,
    Forward,
    Backward,
}

/// Which way a trip runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    ToSite,
    FromSite,
}

/// Whether trips leave from a place or arrive at it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TripEnd {
    Origin,
    Destination,
}

impl Direction {
    /// The end that demand points are, and the end that sites are.
    pub fn ends(self) -> [TripEnd; 2] {
        match self {
            Self::ToSite => [TripEnd::Origin, TripEnd::Destination],
            Self::FromSite => [TripEnd::Destination, TripEnd::Origin],
        }
    }
}

/// Whether places may join pieces of the network that do not connect with the largest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Islands {
    Keep,
    Drop,
}

/// A place, and where it joins the roads if it does.
#[derive(Clone, Copy, Debug)]
pub struct Stop {
    spot: Spot,
    pub snap: Option<Snap>,
}

/// Where a place joins the roads.
#[derive(Clone, Copy, Debug)]
pub struct Snap {
    /// Metres from the place to the road. This leg counts, at that road's speed.
    pub distance: f64,
    /// Which connected piece of the network the road is in, from 0 up to [`Network::islands`].
    pub island: usize,
    edge: u32,
    /// Metres from the edge's first node.
    offset: f64,
}

pub struct Network {
    ground: Ground,
    node_count: usize,
    edges: Vec<Edge>,
    segments: Vec<Segment<Stretch>>,
    /// The first and last node of each line.
    line_ends: Vec<[u32; 2]>,
    components: Components,
}

/// A road from one junction or end to the next.
#[derive(Clone, Copy)]
struct Edge {
    nodes: [u32; 2],
    length: f64,
    /// The cost of a metre towards each node; infinite against a one-way road.
    pace: [f64; 2],
    has_access: bool,
}

impl Edge {
    /// Each way that it may be travelled: from, to and the cost.
    fn arcs(&self) -> impl Iterator<Item = (u32, u32, f64)> {
        let arc = |side: usize| (self.nodes[1 - side], self.nodes[side], self.length * self.pace[side]);
        (0..2).map(arc).filter(|(.., cost)| cost.is_finite())
    }
}

/// The part of an edge that a segment is, as metres from its first node.
#[derive(Clone, Copy)]
struct Stretch {
    edge: u32,
    offsets: [f64; 2],
}

impl Network {
    /// The number of connected pieces, ignoring one-way rules.
    pub fn islands(&self) -> usize {
        self.components.islands()
    }

    /// How many lines lie outside the largest part within which every place reaches every other.
    pub fn lines_cut_off(&self) -> usize {
        self.line_ends.iter().filter(|&&ends| !self.components.is_main(ends)).count()
    }

    /// Joins each place to the nearest road from which its trips can be made, unless that is over `max_snap` metres away.
    pub fn stops(&self, places: &[Point], end: TripEnd, islands: Islands, max_snap: Option<f64>) -> Result<Vec<Stop>> {
        let is_usable = |segment: &&Segment<Stretch>| {
            let edge = &self.edges[segment.owner.edge as usize];
            edge.has_access
                && match islands {
                    Islands::Drop => self.components.is_main(edge.nodes),
                    Islands::Keep => self.components.is_linked(edge, end),
                }
        };
        let index = RTree::bulk_load(self.segments.iter().filter(is_usable).copied().collect());
        let snap = |spot: Spot| {
            let segment = index.nearest_neighbor(spot.0)?;
            let (share, distance) = segment.nearest(spot, self.ground.measure());
            let Stretch { edge, offsets: [start, end] } = segment.owner;
            let island = self.components.island(self.edges[edge as usize].nodes[0]);
            let offset = if share < 1.0 { start + (end - start) * share } else { end };
            max_snap.is_none_or(|most| distance <= most).then_some(Snap { distance, island, edge, offset })
        };
        Ok(parallel::map(&self.ground.spots(places)?, |&spot| Stop { spot, snap: snap(spot) }))
    }
}
