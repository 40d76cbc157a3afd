//! Shortest routes between sites and points, by Dijkstra's search outwards from the sites. With a cutoff, a search
//! costs only what lies within it.

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use sha2::{Digest, Sha256};

use super::{Direction, Edge, Network, Snap, Stop};
use crate::space::labels::Labels;
use crate::space::lists::Lists;
use crate::space::queue::Queue;

/// Places on a road this close together, in metres, are one, so that no one-way rule parts them.
const SAME_OFFSET: f64 = 1e-4;
/// A point and a site are at the same place if they round to the same centimetre.
const STEPS_A_METRE: f64 = 100.0;

/// The roads between a study's points and its sites.
pub struct Routes {
    /// As seen from a site: where trips run towards the site, each edge's two paces are swapped.
    edges: Vec<Edge>,
    /// For each node, the next nodes and the cost of getting there.
    arcs: Lists<(u32, f64)>,
    /// For each node, the points on its edges and the cost of getting there.
    exits: Lists<(u32, f64)>,
    /// For each edge, the points on it.
    on_edge: Lists<(u32, Snap)>,
    /// For each site, the points at the very same place.
    at_site: Lists<u32>,
    sites: Vec<Option<Snap>>,
    points: usize,
    bucket_width: f64,
    longest: f64,
}

/// What one thread reuses from search to search.
#[derive(Default)]
struct Scratch {
    nodes: Labels,
    points: Labels,
    queue: Queue,
}

thread_local!(static SCRATCH: RefCell<Scratch> = RefCell::default());

impl Edge {
    fn reversed(&self) -> Self {
        Self { pace: [self.pace[1], self.pace[0]], ..*self }
    }

    /// The cost along it from one offset to another.
    fn along(&self, from: f64, to: f64) -> f64 {
        let metres = (to - from).abs();
        match self.pace[usize::from(to > from)] {
            f64::INFINITY if metres < SAME_OFFSET => 0.0,
            pace => metres * pace,
        }
    }

    /// The cost of `metres` at its speed, whichever way it runs.
    fn leg(&self, metres: f64) -> f64 {
        metres * self.pace[0].min(self.pace[1])
    }

    /// Each of its nodes, with its offset.
    fn ends(&self) -> [(u32, f64); 2] {
        [(self.nodes[0], 0.0), (self.nodes[1], self.length)]
    }
}

fn arcs_of(node_count: usize, edges: &[Edge]) -> Lists<(u32, f64)> {
    Lists::new(node_count, edges.iter().flat_map(Edge::arcs).map(|(from, to, cost)| (from, (to, cost))))
}

impl Routes {
    pub fn new(network: &Network, points: &[Stop], sites: &[Stop], direction: Direction) -> Self {
        let seen_from_site = |edge: &Edge| if direction == Direction::ToSite { edge.reversed() } else { *edge };
        let edges: Vec<Edge> = network.edges.iter().map(seen_from_site).collect();
        let snapped = || (0..).zip(points).filter_map(|(point, stop)| Some((point, stop.snap?)));
        let exits = snapped().flat_map(|(point, snap): (u32, Snap)| {
            let edge = &edges[snap.edge as usize];
            edge.ends().map(|(node, end)| (node, (point, edge.along(end, snap.offset) + edge.leg(snap.distance))))
        });
        let arcs = arcs_of(network.node_count, &edges);
        let mut routes = Self {
            exits: Lists::new(network.node_count, exits.filter(|(_, (_, cost))| cost.is_finite())),
            on_edge: Lists::new(edges.len(), snapped().map(|(point, snap)| (snap.edge, (point, snap)))),
            at_site: at_same_place(points, sites),
            sites: sites.iter().map(|stop| stop.snap).collect(),
            points: points.len(),
            bucket_width: Queue::bucket_width(arcs.items.iter().map(|(_, cost)| *cost).collect()),
            longest: 0.0,
            arcs,
            edges,
        };
        routes.longest = routes.longest_by_way_of_hubs(network, points, sites);
        routes
    }

    pub fn points(&self) -> usize {
        self.points
    }

    pub fn sites(&self) -> usize {
        self.sites.len()
    }

    /// No route costs more than this. It is within about twice the longest.
    pub fn longest(&self) -> f64 {
        self.longest
    }

    /// Every point within `cutoff` (inclusive; may be infinite) of any of `sites`, and its cost to the nearest.
    pub fn reached(&self, sites: &[usize], cutoff: f64) -> Vec<(u32, f64)> {
        SCRATCH.with_borrow_mut(|Scratch { nodes, points, queue }| {
            points.make_room(self.points);
            let mut arrive = |point: u32, cost: f64| _ = cost <= cutoff && points.lower(point, cost);
            let mut starts = Vec::new();
            for &site in sites {
                self.at_site.of(site).iter().for_each(|&point| arrive(point, 0.0));
                let Some(snap) = self.sites[site] else { continue };
                let edge = &self.edges[snap.edge as usize];
                let to_offset = |offset: f64| edge.leg(snap.distance) + edge.along(snap.offset, offset);
                starts.extend(edge.ends().map(|(node, end)| (node, to_offset(end))));
                for (point, there) in self.on_edge.of(snap.edge as usize) {
                    arrive(*point, to_offset(there.offset) + edge.leg(there.distance));
                }
            }
            self.search(&self.arcs, &starts, cutoff, nodes, queue);
            for (node, so_far) in nodes.drain() {
                self.exits.of(node as usize).iter().for_each(|&(point, rest)| arrive(point, so_far + rest));
            }
            points.drain().collect()
        })
    }

    /// Labels each node within `cutoff` of the `starts`, which are nodes and their first costs.
    fn search(
        &self,
        arcs: &Lists<(u32, f64)>,
        starts: &[(u32, f64)],
        cutoff: f64,
        nodes: &mut Labels,
        queue: &mut Queue,
    ) {
        nodes.make_room(arcs.keys());
        queue.restart(self.bucket_width, starts.iter().map(|(_, cost)| *cost).fold(f64::INFINITY, f64::min));
        for &(node, cost) in starts {
            if cost <= cutoff && nodes.lower(node, cost) {
                queue.push(node, cost);
            }
        }
        while let Some((node, so_far)) = queue.pop() {
            if so_far > nodes.costs[node as usize] {
                continue;
            }
            for &(next, step) in arcs.of(node as usize) {
                if so_far + step <= cutoff && nodes.lower(next, so_far + step) {
                    queue.push(next, so_far + step);
                }
            }
        }
    }

    /// Any trip can go by way of its island's hub. On an island without one, it uses each edge once at most.
    fn longest_by_way_of_hubs(&self, network: &Network, points: &[Stop], sites: &[Stop]) -> f64 {
        let hubs: Vec<(u32, f64)> = network.components.hubs().map(|hub| (hub, 0.0)).collect();
        let inward = arcs_of(self.arcs.keys(), &self.edges.iter().map(Edge::reversed).collect::<Vec<_>>());
        let furthest = |arcs: &Lists<(u32, f64)>, stops: &[Stop]| {
            let mut nodes = Labels::default();
            self.search(arcs, &hubs, f64::INFINITY, &mut nodes, &mut Queue::default());
            let to_stop = |snap: Snap| {
                let edge = &self.edges[snap.edge as usize];
                let to_ends = edge.nodes.map(|node| nodes.costs[node as usize]).into_iter();
                to_ends.filter(|cost| cost.is_finite()).fold(0.0, f64::max) + edge.leg(edge.length + snap.distance)
            };
            stops.iter().filter_map(|stop| stop.snap).map(to_stop).fold(0.0, f64::max)
        };
        let without_core = self.edges.iter().filter(|edge| !network.components.has_core(edge.nodes[0]));
        furthest(&self.arcs, points)
            + furthest(&inward, sites)
            + without_core.map(|edge| edge.leg(edge.length)).sum::<f64>()
    }

    /// A checksum of everything that routes depend on, and of nothing else: new weights leave it as it is.
    pub fn checksum(&self) -> String {
        let mut hash = Sha256::new();
        let mut add = |numbers: &[f64]| numbers.iter().for_each(|number| hash.update(number.to_le_bytes()));
        add(&[self.edges.len(), self.on_edge.items.len(), self.sites.len(), self.points].map(|count| count as f64));
        for Edge { nodes, length, pace, .. } in &self.edges {
            add(&[nodes[0].into(), nodes[1].into(), *length, pace[0], pace[1]]);
        }
        let numbers = |snap: Snap| [snap.edge.into(), snap.offset, snap.distance];
        for &(point, snap) in &self.on_edge.items {
            add(&[point.into()]);
            add(&numbers(snap));
        }
        self.sites.iter().for_each(|snap| add(&snap.map_or([-1.0; 3], numbers)));
        self.at_site.starts.iter().chain(&self.at_site.items).for_each(|&number| add(&[number.into()]));
        hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
    }
}

fn at_same_place(points: &[Stop], sites: &[Stop]) -> Lists<u32> {
    let place = |stop: &Stop| stop.spot.0.map(|metres| (metres * STEPS_A_METRE).round() as i64);
    let mut points_at: FxHashMap<[i64; 3], Vec<u32>> = FxHashMap::default();
    (0..).zip(points).for_each(|(point, stop)| points_at.entry(place(stop)).or_default().push(point));
    let pairs = (0..)
        .zip(sites)
        .flat_map(|(site, stop)| points_at.get(&place(stop)).into_iter().flatten().map(move |&point| (site, point)));
    Lists::new(sites.len(), pairs)
}
