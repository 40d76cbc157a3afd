//! Labels beside points, placed so that none covers another or a marker.

use super::palette::{MUTED, WHITE};
use super::{Drawing, Rect, Style, xy};
use crate::space::Point;

/// The ways to go from a point, best first.
const WAYS: [(f64, f64); 8] =
    [(1.0, 0.0), (-1.0, 0.0), (0.0, -1.0), (0.0, 1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, -1.0), (-1.0, 1.0)];

pub struct Labels {
    within: Rect,
    taken: Vec<Rect>,
}

impl Labels {
    pub fn new(within: Rect) -> Self {
        Self { within, taken: Vec::new() }
    }

    pub fn keep_clear(&mut self, rect: Rect) {
        self.taken.push(rect);
    }

    pub fn is_free(&self, rect: &Rect) -> bool {
        rect.corners().iter().all(|&corner| self.within.holds(corner))
            && !self.taken.iter().any(|taken| taken.meets(rect))
    }

    /// Writes `text` by the marker of this `radius` at `at`, further off with a line if it must. False if there is
    /// no room.
    pub fn place(&mut self, drawing: &mut Drawing, at: Point, radius: f64, text: &str, style: Style) -> bool {
        let text = style.cut(text, self.within.width() * 0.4);
        let (width, height) = (style.width(&text) + 3.0, style.size + 2.0);
        let tries = [1.0, 8.0, 16.0, 26.0].into_iter().flat_map(|gap| WAYS.map(|way| (gap, way)));
        let mut boxes = tries.map(|(gap, (across, down))| {
            let reach = radius + if across * down == 0.0 { gap } else { gap * 0.6 };
            let centre = xy(at.x + across * (reach + width / 2.0), at.y + down * (reach + height / 2.0));
            (gap, Rect::new(centre.x - width / 2.0, centre.y - height / 2.0, width, height))
        });

        let Some((gap, rect)) = boxes.find(|(_, rect)| self.is_free(rect)) else { return false };
        if gap > 1.0 {
            let edge = xy(at.x.clamp(rect.left, rect.right), at.y.clamp(rect.top, rect.bottom));
            drawing.line([at + (edge - at).normalize() * radius, edge], MUTED, 0.5);
        }
        drawing.fill(rect, WHITE);
        drawing.text(xy(rect.left + 1.5, rect.centre().y), &text, style);
        self.taken.push(rect.grown(0.5));
        true
    }
}
