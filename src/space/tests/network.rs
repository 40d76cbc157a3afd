//! Shortest routes.

use geo::{Geometry, LineString, wkt};
use petgraph::algo::dijkstra;
use petgraph::graph::{DiGraph, NodeIndex};
use proptest::prelude::*;

use super::*;
use crate::space::{Direction, Islands, Network, Oneway, Road, Routes, Stop};

/// The points' stops and the site's.
fn stops(network: &Network, site: [f64; 2], points: &[[f64; 2]], direction: Direction) -> [Vec<Stop>; 2] {
    let [point_end, site_end] = direction.ends();
    [(points, point_end), (&[site], site_end)].map(|(places, end)| {
        network.stops(&places.iter().map(|&at| at.into()).collect::<Vec<_>>(), end, Islands::Keep, Some(50.0)).unwrap()
    })
}

/// The cost from one site to each point, infinite without a route.
fn costs(network: &Network, site: [f64; 2], points: &[[f64; 2]], direction: Direction, cutoff: f64) -> Vec<f64> {
    let [point_stops, site_stops] = stops(network, site, points, direction);
    let (routes, mut costs) =
        (Routes::new(network, &point_stops, &site_stops, direction), vec![f64::INFINITY; points.len()]);
    for (point, cost) in routes.reached(&[0], cutoff) {
        assert!(cost <= routes.longest() * (1.0 + 1e-12), "{cost} is above {}", routes.longest());
        costs[point as usize] = cost;
    }
    costs
}

fn network(lines: &[(Geometry, Oneway)], speed: Option<f64>) -> Network {
    Network::new(
        &plane(),
        lines.iter().map(|(geometry, oneway)| Road { geometry, speed, oneway: *oneway, has_access: true }),
    )
    .unwrap()
}

#[test]
fn legs_count_and_a_one_way_street_is_not_driven_backwards() {
    let street = [(wkt!(LINESTRING(0.0 0.0, 1000.0 0.0)).into(), Oneway::Forward)];
    let points = [[700.0, -20.0], [100.0, 5.0], [200.0, 0.0], [700.0, 60.0]];
    let (far, by_metre) = (f64::INFINITY, network(&street, None));
    assert_eq!(costs(&by_metre, [200.0, 10.0], &points, Direction::FromSite, far), [530.0, far, 10.0, far]);
    assert_eq!(costs(&by_metre, [200.0, 10.0], &points, Direction::ToSite, far), [far, 115.0, 10.0, far]);
    assert_eq!(costs(&by_metre, [200.0, 10.0], &points, Direction::FromSite, 10.0), [far, far, 10.0, far]);
    assert_near(costs(&network(&street, Some(30.0)), [200.0, 10.0], &points, Direction::FromSite, far)[0], 1.06, 1e-12);
}

#[test]
fn lines_join_only_at_a_shared_vertex() {
    let lines = [
        wkt!(LINESTRING(0.0 0.0, 100.0 0.0, 400.0 0.0)),
        wkt!(LINESTRING(100.0 -100.0, 100.0 0.0, 100.0 100.0)),
        wkt!(LINESTRING(300.0 -100.0, 300.0 100.0)),
    ];
    let network = network(&lines.map(|line| (line.into(), Oneway::No)), None);
    let ends = [[100.0, 100.0], [300.0, 100.0]];
    assert_eq!(costs(&network, [0.0, 0.0], &ends, Direction::ToSite, f64::INFINITY), [200.0, f64::INFINITY]);
    assert_eq!((network.islands(), network.lines_cut_off()), (2, 1));
    let snap = |islands| {
        network.stops(&[Point::new(303.0, 90.0)], Direction::ToSite.ends()[0], islands, None).unwrap()[0].snap
    };
    assert_eq!([Islands::Keep, Islands::Drop].map(|islands| snap(islands).unwrap().distance), [3.0, 90.0]);
}

#[test]
fn a_street_drawn_once_each_way_is_one_street() {
    let lines = [wkt!(LINESTRING(0.0 0.0, 1000.0 0.0)), wkt!(LINESTRING(1000.0 0.0, 0.0 0.0))];
    let network = network(&lines.map(|line| (line.into(), Oneway::Forward)), None);
    assert_eq!(costs(&network, [500.0, 0.0], &[[400.0, 0.0], [700.0, 0.0]], Direction::ToSite, 1e9), [100.0, 200.0]);
}

#[test]
fn roads_in_degrees_are_measured_on_the_globe() {
    let road = wkt!(LINESTRING(179.9 0.0, -179.8 0.0)).into();
    let network =
        Network::new(&globe(), [Road { geometry: &road, speed: None, oneway: Oneway::No, has_access: true }]).unwrap();
    let truth = distance(&globe(), Point::new(0.0, 0.0), Point::new(0.2, 0.0));
    assert_near(costs(&network, [179.95, 0.0], &[[-179.85, 0.0]], Direction::ToSite, 1e9)[0], truth, 1e-3);
}

proptest! {
    #![proptest_config(crate::testing::seeded(256))]

    /// The reference splits every segment where points join it, and lets petgraph search.
    #[test]
    fn routes_match_petgraph(
        vertices in prop::collection::vec([0.0..60.0f64, 0.0..60.0], 14),
        lines in prop::collection::vec((prop::collection::vec(0..14usize, 2..6), 0..3usize, 10.0..90.0f64), 3..10),
        places in prop::collection::vec((0..99usize, 0.01..0.99f64), 12),
        to_site: bool,
        cutoff in 0.0..0.5f64,
    ) {
        // Lines that overlap would leave the nearest road a matter of chance.
        let mut drawn = std::collections::BTreeSet::new();
        let mut lines = lines;
        lines.retain(|(line, ..)| line.windows(2).all(|ends| ends[0] != ends[1] && drawn.insert((ends[0].min(ends[1]), ends[0].max(ends[1])))));
        prop_assume!(!lines.is_empty());
        let segments: Vec<_> = lines.iter().flat_map(|(line, oneway, speed)| line.windows(2).map(move |ends| (ends, oneway, speed))).collect();
        let spot = |segment: usize, share| Point::from(vertices[segments[segment].0[0]]).lerp(&vertices[segments[segment].0[1]].into(), share);

        let mut graph = DiGraph::<(), f64>::new();
        let point_nodes: Vec<NodeIndex> = places.iter().map(|_| graph.add_node(())).collect();
        let vertex_nodes: Vec<NodeIndex> = vertices.iter().map(|_| graph.add_node(())).collect();
        for (index, &(ends, &oneway, speed)) in segments.iter().enumerate() {
            let joined = places.iter().enumerate().filter(|(_, (segment, _))| segment % segments.len() == index);
            let mut stops: Vec<_> = joined.map(|(point, (_, share))| (*share, point_nodes[point])).collect();
            stops.extend([(0.0, vertex_nodes[ends[0]]), (1.0, vertex_nodes[ends[1]])]);
            stops.sort_by(|a, b| a.0.total_cmp(&b.0));
            for pair in stops.windows(2) {
                let minutes = (spot(index, pair[1].0) - spot(index, pair[0].0)).norm() / 1000.0 / speed * 60.0;
                for (from, to, barred) in [(pair[0].1, pair[1].1, 2), (pair[1].1, pair[0].1, 1)] {
                    let (from, to) = if to_site { (to, from) } else { (from, to) };
                    if oneway != barred {
                        graph.add_edge(from, to, minutes);
                    }
                }
            }
        }
        let truth = dijkstra(&graph, point_nodes[0], None, |edge| *edge.weight());

        let geometries: Vec<Geometry> = lines.iter().map(|(line, ..)| line.iter().map(|&at| vertices[at]).collect::<LineString>().into()).collect();
        let roads = lines.iter().zip(&geometries).map(|((_, oneway, speed), geometry)| {
            Road { geometry, speed: Some(*speed), oneway: [Oneway::No, Oneway::Forward, Oneway::Backward][*oneway], has_access: true }
        });
        let network = Network::new(&plane(), roads).unwrap();
        let points: Vec<[f64; 2]> = places.iter().map(|(segment, share)| spot(segment % segments.len(), *share).into()).collect();
        let direction = if to_site { Direction::ToSite } else { Direction::FromSite };
        // A place on a one-way dead end joins another road, which the reference does not know of.
        let [point_stops, site_stops] = stops(&network, points[0], &points, direction);
        let stays = |stop: &Stop| stop.snap.is_some_and(|snap| snap.distance < 1e-9);
        // Places that round to the same centimetre have no trip between them.
        let is_apart = |point: usize| point == 0 || (Point::from(points[point]) - Point::from(points[0])).norm() > 0.015;
        for cutoff in [cutoff, f64::INFINITY] {
            let costs = costs(&network, points[0], &points, direction, cutoff).into_iter().enumerate();
            for (point, cost) in costs.filter(|(point, _)| is_apart(*point) && stays(&point_stops[*point]) && stays(&site_stops[0])) {
                match truth.get(&point_nodes[point]).filter(|truth| **truth <= cutoff) {
                    Some(&truth) => assert_near(cost, truth, 1e-6),
                    None => prop_assert_eq!(cost, f64::INFINITY),
                }
            }
        }
    }
}
