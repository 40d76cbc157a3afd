//! What part of the study a map shows, and the insets that go with it.

use nalgebra::Vector2;

use super::{Canvas, MapData};
use crate::report::draw::palette::{GREY, INK, RULE, WHITE};
use crate::report::draw::{Drawing, Rect, Size, Style, legend, thinned, xy};
use crate::sort::Sort;
use crate::space::{Bounds, Point};

/// Markers nearer than this on paper leave no room for their labels.
const ELBOW_ROOM: f64 = 13.0;
/// A view is narrowed only if that makes it this many times as large, and so is an inset.
const LEAST_MAGNIFICATION: f64 = 1.5;
const MOST_MAGNIFICATION: f64 = 12.0;
/// More sites than this are a pattern, and are not told apart.
const MOST_SUBJECTS: usize = 120;
const GAP: f64 = 8.0;

/// A part of the base map, in its metres.
#[derive(Clone)]
pub struct View {
    pub(super) bounds: Bounds,
    /// The sites that a reader must be able to tell apart.
    subjects: Vec<Point>,
}

/// The width and height to be shown, neither of them 0.
pub(super) fn span(bounds: &Bounds) -> Vector2<f64> {
    let span = bounds.max - bounds.min;
    let least = if span.max() > 0.0 { span.max() * 0.1 } else { 100.0 };
    span.map(|side| side.max(least))
}

impl View {
    /// The height that suits a map of this width.
    pub fn height_for(&self, width: f64) -> f64 {
        let span = span(&self.bounds);
        width * (span.y / span.x).max(0.5)
    }
}

impl MapData<'_> {
    pub fn whole(&self) -> View {
        let outlines = self.polygons.iter().flat_map(|polygon| &polygon.rings).flatten().copied();
        let Bounds { min, max } = self.base.frame.bounds;
        View { bounds: Bounds::of(outlines.chain([min, max])).unwrap_or(self.base.frame.bounds), subjects: Vec::new() }
    }

    /// Round `subjects` and `others`, given in the study's coordinates, and the bulk of the demand that `matters`.
    pub fn view_of(&self, subjects: &[Point], others: &[Point], matters: impl Fn(usize) -> bool) -> View {
        let flat = |places: &[Point]| Vec::from_iter(places.iter().filter_map(|&at| self.base.frame.plane.to_map(at)));
        let (whole, subjects) = (self.whole().bounds, flat(subjects));
        let wanted = subjects.iter().copied().chain(flat(others)).chain(self.bulk(matters).into_iter().flatten());
        let narrowed = Bounds::of(wanted).map(|bounds| {
            let reach = (span(&bounds) * 0.55).sup(&Vector2::repeat(span(&whole).max() / MOST_MAGNIFICATION / 2.0));
            Bounds { min: bounds.centre() - reach, max: bounds.centre() + reach }
        });
        let is_worth_it =
            |bounds: &Bounds| span(bounds).product() * LEAST_MAGNIFICATION.powi(2) <= span(&whole).product();
        View { bounds: narrowed.filter(is_worth_it).unwrap_or(whole), subjects }
    }

    /// Two corners of a box that leaves out at most a hundredth of the weight on each side.
    fn bulk(&self, matters: impl Fn(usize) -> bool) -> Option<[Point; 2]> {
        let weights = &self.study?.0.problem.demand.weight;
        let points: Vec<usize> = (0..weights.len()).filter(|&point| weights[point] > 0.0 && matters(point)).collect();
        let mut sample: Vec<usize> = thinned(&points, 5_000).copied().collect();
        let total: f64 = sample.iter().map(|&point| weights[point]).sum();
        let [across, up] = [0, 1].map(|axis| {
            sample.sort_rising(|&it| self.base.demand[it][axis]);
            [0.01, 0.99].map(|share| {
                let mut left = total * share;
                let reached = sample.iter().find(|&&point| {
                    left -= weights[point];
                    left <= 0.0
                });
                reached.map(|&point| self.base.demand[point][axis])
            })
        });
        Some([xy(across[0]?, up[0]?), xy(across[1]?, up[1]?)])
    }

    /// A map that `draw` fills, above its legend, in `size` for the two together. Where the subjects crowd, it is drawn
    /// again beside itself, larger.
    pub fn with_legend(&self, view: &View, size: Size, draw: impl Fn(&mut Canvas) + Sync) -> Drawing {
        let attempt = |legend_height: f64| {
            let size = Size { height: (size.height - legend_height - 4.0).max(60.0), ..size };
            let half = Size { width: (size.width - GAP) / 2.0, ..size };
            let crowd = self.crowd(view, size).and_then(|_| self.crowd(view, half));
            let mut main = Canvas::new(self, view, if crowd.is_some() { half } else { size });
            let mut inset = crowd.map(|bounds| Canvas::new(self, &View { bounds, subjects: Vec::new() }, half));
            main.enlarged = inset.as_ref().map(|inset| main.rect_of(inset));
            rayon::join(|| draw(&mut main), || inset.as_mut().map(&draw));
            let legend = legend(&main.keys, size.width);
            (main, inset, legend)
        };
        // The legend is known only once the map is drawn, and usually has two rows.
        let (mut main, mut inset, mut legend) = attempt(26.0);
        if legend.size.height > 26.0 {
            (main, inset, legend) = attempt(legend.size.height);
        }
        if inset.is_none() && view.bounds != self.whole().bounds {
            main.locator();
        }
        let mut map = main.finish();
        if let Some(mut inset) = inset {
            inset.title("The boxed part, enlarged");
            map.place(inset.finish(), xy((size.width + GAP) / 2.0, 0.0));
        }
        map.size.width = size.width;
        map.append(4.0, legend);
        map
    }

    /// Round the most subjects that would jostle on a map of `size`, if an inset would part them.
    fn crowd(&self, view: &View, size: Size) -> Option<Bounds> {
        let all = Some(&view.subjects).filter(|all| all.len() <= MOST_SUBJECTS)?;
        let scale = Canvas::new(self, view, size).scale;
        let near = |at: Point, reach: f64| all.iter().copied().filter(move |other| (other - at).norm() * scale < reach);
        let jostled: Vec<Point> = all.iter().copied().filter(|&at| near(at, ELBOW_ROOM).count() > 1).collect();
        let reach = size.width.min(size.height) / LEAST_MAGNIFICATION / 3.5;
        let around = |at: Point| Vec::from_iter(near(at, reach).filter(|other| jostled.contains(other)));
        let crowd = jostled.iter().map(|&at| around(at)).max_by_key(Vec::len).filter(|crowd| crowd.len() >= 4)?;
        let bounds = Bounds::of(crowd)?;
        let reach = span(&bounds) * 0.6;
        Some(Bounds { min: bounds.centre() - reach, max: bounds.centre() + reach })
    }
}

impl Canvas<'_> {
    /// Where all of `other` lies on this map.
    fn rect_of(&self, other: &Canvas) -> Rect {
        let (centre, size, scale) = (self.at(other.centre), other.drawing.size, self.scale / other.scale);
        let (width, height) = (size.width * scale, size.height * scale);
        Rect::new(centre.x - width / 2.0, centre.y - height / 2.0, width, height).within(self.drawing.frame())
    }

    fn title(&mut self, text: &str) {
        let plate = Rect::new(1.0, 1.0, Style::TICK.width(text) + 8.0, 12.0);
        self.drawing.fill(plate, WHITE);
        self.drawing.text(xy(5.0, plate.centre().y), text, Style::TICK);
        self.labels.keep_clear(plate);
    }

    /// The whole study in a corner, with a box round what this map shows.
    fn locator(&mut self) {
        let side = (self.drawing.size.width.min(self.drawing.size.height) * 0.26).min(80.0);
        let size = Size { width: side, height: side };
        let Some(corner) = self.free_corner(size).filter(|_| side >= 40.0) else { return };
        let (data, mut small) = (self.map_data, Canvas::new(self.map_data, &self.map_data.whole(), size));
        small.drawing.fill(small.drawing.frame(), WHITE);
        let places = thinned(&data.base.demand, 1_500).chain(thinned(&data.sites, 300).map(|site| &site.at));
        small.drawing.dots(Vec::from_iter(places.map(|&at| small.at(at))), 0.6, GREY);
        small.drawing.outline(&small.rect_of(self).corners(), INK, 0.7);
        small.drawing.outline(&small.drawing.frame().corners(), RULE, 0.6);
        self.drawing.place(small.drawing, xy(corner.left, corner.top));
        self.labels.keep_clear(corner);
    }
}
