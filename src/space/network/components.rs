//! How the roads hang together. An island is a connected piece, ignoring one-way rules. Its core is its longest
//! strongly connected part: the one within which every place reaches every other.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::unionfind::UnionFind;
use petgraph::visit::{Dfs, Reversed};

use super::{Edge, TripEnd};

pub struct Components {
    /// For each node, its island and its strongly connected part.
    island: Vec<u32>,
    part: Vec<u32>,
    /// For each island, a node of its core. An island of one-way roads that never loop has none.
    hubs: Vec<Option<u32>>,
    /// The island with the longest core; or, if none has a core, the longest island.
    main: usize,
    reaches_core: Vec<bool>,
    is_reached_from_core: Vec<bool>,
}

impl Components {
    pub fn new(node_count: usize, edges: &[Edge]) -> Self {
        let mut graph = DiGraph::<(), ()>::with_capacity(node_count, 2 * edges.len());
        (0..node_count).for_each(|_| _ = graph.add_node(()));
        graph.extend_with_edges(edges.iter().flat_map(Edge::arcs).map(|(from, to, _)| (from, to)));
        let mut part = vec![0; node_count];
        for (nodes, number) in kosaraju_scc(&graph).into_iter().zip(0..) {
            nodes.into_iter().for_each(|node| part[node.index()] = number);
        }
        let (island, islands) = number_islands(node_count, edges);

        let (mut part_length, mut island_length) = (vec![0.0; node_count], vec![0.0; islands]);
        for edge in edges.iter().filter(|edge| edge.has_access) {
            let [a, b] = edge.nodes.map(|node| node as usize);
            island_length[island[a] as usize] += edge.length;
            part_length[part[a] as usize] += if part[a] == part[b] { edge.length } else { 0.0 };
        }
        let (mut hubs, mut core_length) = (vec![None; islands], vec![0.0; islands]);
        for node in 0..node_count {
            let (island, length) = (island[node] as usize, part_length[part[node] as usize]);
            if length > core_length[island] {
                (hubs[island], core_length[island]) = (Some(node as u32), length);
            }
        }
        let size = |island: usize| (core_length[island], island_length[island]);
        let main =
            (0..islands).reduce(|main, island| if size(island) > size(main) { island } else { main }).unwrap_or(0);

        let starts: Vec<NodeIndex> = hubs.iter().flatten().map(|&hub| hub.into()).collect();
        let (mut reaches_core, mut is_reached_from_core) = (vec![false; node_count], vec![false; node_count]);
        let (mut backwards, mut forwards) = (Dfs::empty(&graph), Dfs::empty(&graph));
        (backwards.stack, forwards.stack) = (starts.clone(), starts);
        std::iter::from_fn(|| backwards.next(Reversed(&graph))).for_each(|node| reaches_core[node.index()] = true);
        std::iter::from_fn(|| forwards.next(&graph)).for_each(|node| is_reached_from_core[node.index()] = true);
        Self { island, part, hubs, main, reaches_core, is_reached_from_core }
    }

    pub fn islands(&self) -> usize {
        self.hubs.len()
    }

    pub fn island(&self, node: u32) -> usize {
        self.island[node as usize] as usize
    }

    /// One node of each core.
    pub fn hubs(&self) -> impl Iterator<Item = u32> {
        self.hubs.iter().flatten().copied()
    }

    pub fn has_core(&self, node: u32) -> bool {
        self.hubs[self.island(node)].is_some()
    }

    /// Whether a road between these nodes is in the main island's core.
    pub fn is_main(&self, nodes: [u32; 2]) -> bool {
        let is_in_core = |node: u32, hub: u32| self.part[node as usize] == self.part[hub as usize];
        nodes
            .iter()
            .all(|&node| self.island(node) == self.main && self.hubs[self.main].is_none_or(|hub| is_in_core(node, hub)))
    }

    /// Whether a trip can run between `edge` and its island's core, so that it is no one-way dead end.
    pub fn is_linked(&self, edge: &Edge, end: TripEnd) -> bool {
        !self.has_core(edge.nodes[0])
            || edge.arcs().any(|(from, to, _)| match end {
                TripEnd::Origin => self.reaches_core[to as usize],
                TripEnd::Destination => self.is_reached_from_core[from as usize],
            })
    }
}

/// Each node's island, and the number of islands.
fn number_islands(node_count: usize, edges: &[Edge]) -> (Vec<u32>, usize) {
    let mut sets = UnionFind::<u32>::new(node_count);
    edges.iter().for_each(|edge| _ = sets.union(edge.nodes[0], edge.nodes[1]));
    let roots = sets.into_labeling();
    let mut distinct = roots.clone();
    distinct.sort_unstable();
    distinct.dedup();
    (roots.iter().map(|root| distinct.partition_point(|other| other < root) as u32).collect(), distinct.len())
}
