//! Distance to shapes, containment and sampling.

use geo::{Distance, Euclidean, Geometry, Intersects, LineString, Polygon, wkt};
use proptest::prelude::*;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::*;
use crate::space::{EARTH_RADIUS, Sampler, Shapes, centroid};

const DEGREE: f64 = EARTH_RADIUS * std::f64::consts::PI / 180.0;

fn ring_with_hole() -> Geometry {
    // The hole runs the same way round as the outline, as it does in careless files.
    wkt!(POLYGON((0.0 0.0, 9.0 0.0, 9.0 3.0, 3.0 9.0, -0.0 9.0, 0.0 0.0), (1.0 1.0, 4.0 1.0, 4.0 4.0, 1.0 4.0, 1.0 1.0))).into()
}

proptest! {
    #![proptest_config(crate::testing::seeded(256))]

    /// Whole coordinates put points on edges and level with vertices.
    #[test]
    fn distances_on_the_plane_match_brute_force(
        corners in prop::collection::vec((-9..9, -9..9), 6),
        points in prop::collection::vec((-10..11, -10..11), 40),
    ) {
        let corners: Vec<(f64, f64)> = corners.into_iter().map(|(x, y)| (f64::from(x), f64::from(y))).collect();
        let triangle = Polygon::new(LineString::from(corners[..3].to_vec()), Vec::new());
        let line = LineString::from(corners[3..5].to_vec());
        let all = [ring_with_hole(), triangle.into(), line.into(), geo::Point::from(corners[5]).into()];
        let shapes = Shapes::new(&plane(), &all).unwrap();
        for (x, y) in points.into_iter().map(|(x, y)| (f64::from(x), f64::from(y))) {
            let truth = all.iter().map(|shape| Euclidean.distance(&geo::Point::new(x, y), shape)).fold(f64::MAX, f64::min);
            assert_near(shapes.distance(Point::new(x, y)).unwrap(), truth, 1e-12);
            for buffer in [0.0, 2.0] {
                prop_assert_eq!(shapes.contains(Point::new(x, y), buffer), truth <= buffer + 1e-9);
            }
        }
    }
}

#[test]
fn a_long_edge_in_degrees_follows_its_parallel() {
    let shapes = Shapes::new(&globe(), [&wkt!(LINESTRING(0.0 60.0, 40.0 60.0)).into()]).unwrap();
    assert_near(shapes.distance(Point::new(20.0, 59.9)).unwrap(), DEGREE / 10.0, 1.0);
    assert_near(shapes.distance(Point::new(20.0, -30.0)).unwrap(), DEGREE * 90.0, 1.0);
}

#[test]
fn a_polygon_may_straddle_the_antimeridian() {
    let island = wkt!(POLYGON((179.0 -1.0, -178.0 -1.0, -178.0 1.0, 179.0 1.0, 179.0 -1.0))).into();
    let shapes = Shapes::new(&globe(), [&island]).unwrap();
    assert_eq!([179.5, -179.5, 0.0].map(|lon| shapes.contains(Point::new(lon, 0.0), 0.0)), [true, true, false]);
    assert_near(shapes.distance(Point::new(-177.0, 0.0)).unwrap(), DEGREE, 1e-3);
    assert_eq!(centroid(&island, Some(&Crs::wgs84())), Some(Point::new(-179.5, 0.0)));
}

#[test]
fn random_points_fill_a_polygon_evenly() {
    let (shape, mut random) = (ring_with_hole(), ChaCha8Rng::seed_from_u64(1));
    let sampler = Sampler::new(&shape, None).unwrap();
    let points: Vec<Point> = (0..40_000).map(|_| sampler.point(&mut random)).collect();
    assert!(points.iter().all(|at| shape.intersects(&geo::Point::new(at.x, at.y))));
    let mean = points.iter().map(|at| at.coords).sum::<nalgebra::Vector2<f64>>() / 40_000.0;
    assert_near((mean - centroid(&shape, None).unwrap().coords).norm(), 0.0, 0.04);
    // The band from y = 6 up holds 13.5 of the 54 square units.
    assert_near(points.iter().filter(|at| at.y > 6.0).count() as f64 / 40_000.0, 0.25, 0.007);
    assert!(Sampler::new(&wkt!(POLYGON((0.0 0.0, 1.0 1.0, 0.0 0.0))).into(), None).is_none());
}
