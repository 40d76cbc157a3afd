//! Cutting lines and rings to a map's frame, and dropping detail too fine to see.

use crate::report::draw::Rect;
use crate::space::Point;

/// How far inside each of the frame's four edges a point is.
fn depths(frame: Rect, at: Point) -> [f64; 4] {
    [at.x - frame.left, frame.right - at.x, at.y - frame.top, frame.bottom - at.y]
}

/// Whether all of `points` are beyond one edge of `frame`.
pub fn misses(frame: Rect, points: &[Point]) -> bool {
    (0..4).any(|edge| points.iter().all(|&at| depths(frame, at)[edge] < 0.0))
}

/// The stretches of `line` that lie in `frame`.
pub fn line(frame: Rect, line: &[Point]) -> Vec<Vec<Point>> {
    let mut stretches: Vec<Vec<Point>> = Vec::new();
    let mut joins_last = false;
    for step in line.windows(2) {
        let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
        for (from, to) in depths(frame, step[0]).into_iter().zip(depths(frame, step[1])) {
            match (from < 0.0, to < 0.0) {
                (true, true) => enters = f64::INFINITY,
                (true, false) => enters = enters.max(from / (from - to)),
                (false, true) => leaves = leaves.min(from / (from - to)),
                (false, false) => {}
            }
        }
        if enters < leaves {
            let [from, to] = [enters, leaves].map(|share| step[0].lerp(&step[1], share));
            match stretches.last_mut().filter(|_| joins_last) {
                Some(stretch) => stretch.push(to),
                None => stretches.push(vec![from, to]),
            }
        }
        joins_last = enters < leaves && leaves == 1.0;
    }
    stretches
}

/// The part of `ring` that lies in `frame` (Sutherland and Hodgman).
pub fn ring(frame: Rect, ring: Vec<Point>) -> Vec<Point> {
    (0..4).fold(ring, |ring, edge| {
        let mut kept = Vec::new();
        for (from, to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            let [a, b] = [from, to].map(|&at| depths(frame, at)[edge]);
            kept.extend((a >= 0.0).then_some(*from));
            kept.extend(((a < 0.0) != (b < 0.0)).then(|| from.lerp(to, a / (a - b))));
        }
        kept
    })
}

/// `points` without those that move the line by less than `tolerance`.
pub fn simplified(points: impl IntoIterator<Item = Point>, tolerance: f64) -> Vec<Point> {
    use geo::Simplify;
    let line: geo::LineString = points.into_iter().map(|at| (at.x, at.y)).collect();
    let line = if line.0.len() > 2 { line.simplify(tolerance) } else { line };
    line.coords().map(|at| Point::new(at.x, at.y)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::draw::xy;

    const FRAME: Rect = Rect { left: 0.0, top: 0.0, right: 10.0, bottom: 10.0 };

    #[test]
    fn a_line_that_leaves_and_returns_is_two_stretches() {
        let stretches = line(FRAME, &[xy(2.0, 2.0), xy(6.0, 2.0), xy(14.0, 2.0), xy(14.0, 6.0), xy(6.0, 6.0)]);
        assert_eq!(stretches, [vec![xy(2.0, 2.0), xy(6.0, 2.0), xy(10.0, 2.0)], vec![xy(10.0, 6.0), xy(6.0, 6.0)]]);
    }

    #[test]
    fn a_ring_round_the_frame_becomes_the_frame() {
        let cut = ring(FRAME, FRAME.grown(3.0).corners().to_vec());
        assert!(
            cut.len() == 4 && FRAME.corners().iter().all(|corner| cut.iter().any(|at| (at - corner).norm() < 1e-9))
        );
    }
}
