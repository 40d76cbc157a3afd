//! Drawing a plan on a map: demand, layers, who goes where, and the sites.

use ratatui::layout::{Margin, Position, Rect};
use ratatui::style::{Color, Modifier, Style};

use super::marks::Mark;
use crate::model::Status;
use crate::present::{BaseMap, MapFrame};
use crate::scenario::LayerRole;
use crate::sort::Sort;
use crate::space::{Bounds, Point};
use crate::text::capitalised;
use crate::tui::action::{Action, Screen};
use crate::tui::draw::theme::{self, BAD, FAINT, HEAT, MUTED, PLAIN, STRONG};
use crate::tui::draw::words::{clip, muted, span, text_width};
use crate::tui::draw::{Canvas, Colours, Corner, Dots};
use crate::tui::state::{Chosen, DemandStyle, LoadedStudy, PlanAllocation, Session, SiteEntry};

/// A part of the map laid over an area of the screen.
pub struct Viewport<'a> {
    frame: &'a MapFrame,
    pub area: Rect,
    centre: Point,
    /// Metres to a dot.
    pub scale: f64,
}

pub const UNUSED: Mark = ('○', MUTED);
pub const CLOSED: Mark = ('×', BAD.add_modifier(Modifier::BOLD));
pub const RIVAL: Mark = ('▲', BAD);
pub const BANNED: Mark = ('!', BAD.add_modifier(Modifier::BOLD));
/// The share of a whole map's cells that a layer may ink. Beyond it, the layer competes with the people.
pub const CALM: f64 = 0.11;
/// Levels of shading, each with its symbol for terminals that have few colours, and its ink.
pub type Scale = [(char, u8); 6];
/// From sparse to dense.
pub const DENSITY: Scale =
    [('·', HEAT[0]), ('░', HEAT[1]), ('░', HEAT[2]), ('▒', HEAT[3]), ('▓', HEAT[4]), ('█', HEAT[5])];
/// From near to far, and then no trip.
pub const TRIPS: Scale = [('█', 25), ('▓', 74), ('▒', 187), ('░', 173), ('·', 131), ('×', 240)];

/// A small map of one plan, with its trips in brief.
pub fn inset(canvas: &mut Canvas, area: Rect, session: &Session, plan: &Chosen) {
    let padded =
        canvas.panel(area, &capitalised(&session.title_within(plan, usize::from(area.width).saturating_sub(6))));
    let Some(frame) = session.sites().frame() else { return };
    let viewport = Viewport::new(area.inner(Margin::new(1, 1)), frame, None, 1.0);
    let is_large = viewport.area.height >= 14;
    if let Some((loaded, base_map)) = session.loaded().and_then(|loaded| Some((loaded, loaded.base_map.as_ref()?))) {
        if is_large {
            viewport.layers(canvas, base_map, CALM);
        }
        viewport.demand(canvas, loaded, loaded.usual_style().unwrap_or(DemandStyle::Dots), session.allocation(plan));
    }
    let sites: Vec<usize> = plan.key.iter().filter_map(|id| session.sites().position(id)).collect();
    let is_told = |site: &SiteEntry| if is_large { site.stands_today() } else { site.status == Status::Existing };
    let others = session.sites_on_map().into_iter().filter(|&site| is_told(&session.sites().all[site]));
    viewport.sites(canvas, session, plan, &others.chain(sites).collect::<Vec<_>>(), None);
    canvas.caption(padded, Corner::TopRight, viewport.scale_bar(8));
    facts(canvas, padded, session.allocation(plan));
    canvas.on_click(area, Action::Show(Screen::Map));
}

/// As many of a plan's facts as fit on a panel's lower border.
pub fn facts(canvas: &mut Canvas, inside: Rect, allocation: Option<&PlanAllocation>) {
    let facts = allocation.map_or(&[][..], |allocation| &allocation.facts);
    (1..=facts.len())
        .rev()
        .any(|count| canvas.caption(inside, Corner::BottomLeft, span(facts[..count].join(" · "), PLAIN)));
}

pub fn layer_style(role: LayerRole) -> Style {
    match role {
        LayerRole::Far | LayerRole::Exclude => BAD.add_modifier(Modifier::DIM),
        LayerRole::Near => MUTED,
        LayerRole::Within | LayerRole::Demand | LayerRole::Roads | LayerRole::Context => FAINT,
    }
}

/// The marks of a scale of shades.
pub fn shade_legend(scale: Scale, colours: Colours) -> impl Iterator<Item = Mark> {
    scale.into_iter().map(move |(shade, ink)| {
        (if colours == Colours::Many { '█' } else { shade }, Style::new().fg(Color::Indexed(ink)))
    })
}

/// A site's symbol under one plan.
pub fn site_mark(session: &Session, plan: &Chosen, place: &SiteEntry) -> Mark {
    // With nothing open today, somebody's own plan is told against the plan that it was made from.
    let has_today = session.has_today();
    let origin = session.own_place(plan).filter(|_| !has_today).map(|at| &session.decisions().own_plans[at].from);
    let was_open = origin.map(|origin| origin.sites.contains(&place.id));
    match (plan.key.iter().position(|id| *id == place.id), place.status) {
        (Some(slot), _) => {
            let fixed = session.decisions().locked.contains(&place.id) || place.status == Status::Required;
            let is_new = (place.status == Status::Candidate && has_today) || was_open == Some(false);
            (
                if fixed {
                    '■'
                } else if is_new {
                    '✚'
                } else {
                    '●'
                },
                theme::series(slot).add_modifier(Modifier::BOLD),
            )
        }
        _ if session.decisions().banned.contains(&place.id) => BANNED,
        (None, Status::Existing | Status::Required) => CLOSED,
        _ if was_open == Some(true) => CLOSED,
        (None, Status::Rival) => RIVAL,
        (None, Status::Forbidden) => (BANNED.0, FAINT),
        (None, Status::Candidate) => UNUSED,
    }
}

impl<'a> Viewport<'a> {
    pub fn new(area: Rect, frame: &'a MapFrame, centre: Option<Point>, magnification: f64) -> Self {
        let bounds = frame.bounds;
        let (size, (across, down)) = (bounds.max - bounds.min, Dots::size(area));
        let fitting = (size.x / (across - 6.0).max(1.0)).max(size.y / (down - 2.0).max(1.0));
        Self {
            frame,
            area,
            centre: centre.unwrap_or(bounds.centre()),
            scale: if fitting > 0.0 { fitting } else { 1.0 } / magnification,
        }
    }

    #[inline]
    pub fn dot(&self, at: Point) -> (f64, f64) {
        let (across, down) = Dots::size(self.area);
        (across / 2.0 + (at.x - self.centre.x) / self.scale, down / 2.0 - (at.y - self.centre.y) / self.scale)
    }

    pub fn cell(&self, at: Point) -> Option<Position> {
        Dots::cell(self.area, self.dot(at))
    }

    /// The part of the map that it shows.
    pub fn window(&self) -> Bounds {
        let (across, down) = Dots::size(self.area);
        let half = nalgebra::Vector2::new(across, down) * self.scale / 2.0;
        Bounds { min: self.centre - half, max: self.centre + half }
    }

    /// `├──┤ 500 m`, at most `most` columns between its ends.
    pub fn scale_bar(&self, most: usize) -> ratatui::text::Span<'static> {
        let (length, words) = self.frame.scale_bar(self.scale * 2.0 * most as f64);
        let columns = ((length / self.scale / 2.0).round() as usize).clamp(1, most);
        muted(format!("├{}┤ {words}", "─".repeat(columns - 1)))
    }

    /// Draws the layers, and gives those that were drawn. One that would ink over `most` of the map is only noise.
    pub fn layers<'m>(&self, canvas: &mut Canvas, base_map: &'m BaseMap, most: f64) -> Vec<(&'m str, LayerRole)> {
        let mut drawn = Vec::new();
        for layer in &base_map.layers {
            let mut dots = Dots::new(self.area);
            layer.paths().for_each(|path| dots.path(path.iter().map(|&at| self.dot(at)), layer_style(layer.role)));
            if dots.coverage() <= most * if layer.role <= LayerRole::Near { 2.0 } else { 1.0 } {
                dots.paint(canvas);
                drawn.push((layer.name.as_str(), layer.role));
            }
        }
        drawn
    }

    pub fn demand(
        &self,
        canvas: &mut Canvas,
        loaded: &LoadedStudy,
        how: DemandStyle,
        allocation: Option<&PlanAllocation>,
    ) {
        let weights = &loaded.study.problem.demand.weight;
        match how {
            DemandStyle::Hidden => {}
            DemandStyle::Heat => self.shade(canvas, &self.densities(loaded, weights), DENSITY),
            DemandStyle::Trips => {
                let Some(allocation) = allocation else { return };
                // Of the points in a half cell, the heaviest decides.
                let mut heaviest = vec![(-1.0, None); self.area.area() as usize * 2];
                self.each_half_cell(loaded, |half, point| {
                    if weights[point] > heaviest[half].0 {
                        heaviest[half] = (weights[point], Some(usize::from(allocation.band_of[point])));
                    }
                });
                self.shade(canvas, &Vec::from_iter(heaviest.into_iter().map(|(_, band)| band)), TRIPS);
            }
            DemandStyle::Dots => {
                let mut dots = Dots::new(self.area);
                for &(point, at) in loaded.dots.iter().filter(|(point, _)| weights[*point] > 0.0) {
                    let slot = allocation.and_then(|allocation| allocation.site_of[point]);
                    dots.set(self.dot(at), slot.map_or(MUTED, |slot| theme::series(slot as usize)));
                }
                dots.paint(canvas);
            }
        }
    }

    /// Visits each half cell, which is square, with each point in it. A raster's cell is in every one that it covers.
    fn each_half_cell(&self, loaded: &LoadedStudy, mut visit: impl FnMut(usize, usize)) {
        let (across, down) = (usize::from(self.area.width), usize::from(self.area.height) * 2);
        let reach = loaded.cell.map_or(0.0, |side| side / self.scale / 4.0);
        let span = |middle: f64, size: usize| {
            (middle - reach).floor().max(0.0) as usize
                ..((middle + reach).floor() + 1.0).clamp(0.0, size as f64) as usize
        };
        for &(point, at) in &loaded.dots {
            let (x, y) = self.dot(at);
            let halves =
                span(y / 2.0, down).flat_map(|row| span(x / 2.0, across).map(move |column| row * across + column));
            halves.for_each(|half| visit(half, point));
        }
    }

    /// Each half cell's level of density: the sum of its points, or the mean of a raster's cells.
    fn densities(&self, loaded: &LoadedStudy, weights: &[f64]) -> Vec<Option<usize>> {
        let mut bins = vec![(0.0, 0.0); self.area.area() as usize * 2];
        self.each_half_cell(loaded, |bin, point| {
            bins[bin] = (bins[bin].0 + weights[point], if loaded.cell.is_some() { bins[bin].1 + 1.0 } else { 1.0 });
        });
        let density: Vec<f64> = bins.iter().map(|&(sum, count)| if count > 0.0 { sum / count } else { 0.0 }).collect();
        let mut sorted: Vec<f64> = density.iter().copied().filter(|&density| density > 0.0).collect();
        sorted.sort_unstable_by(f64::total_cmp);
        // One crowded spot must not wash out all the rest.
        let dense = sorted.get(sorted.len() * 98 / 100).copied().unwrap_or(1.0);
        let level = |density: f64| {
            (density > 0.0).then(|| (((density / dense).sqrt() * HEAT.len() as f64) as usize).min(HEAT.len() - 1))
        };
        density.into_iter().map(level).collect()
    }

    fn shade(&self, canvas: &mut Canvas, levels: &[Option<usize>], scale: Scale) {
        let (across, ink) = (usize::from(self.area.width), |level: usize| Color::Indexed(scale[level].1));
        for (cell, at) in self.area.positions().enumerate() {
            let upper = cell / across * 2 * across + cell % across;
            let (symbol, style) = match (levels[upper], levels[upper + across]) {
                (None, None) => continue,
                (upper, lower) if canvas.look.colours != Colours::Many || canvas.look.ascii => {
                    let level = upper.max(lower).unwrap_or(0);
                    (scale[level].0, PLAIN.fg(ink(level)))
                }
                (Some(upper), Some(lower)) => ('▀', PLAIN.fg(ink(upper)).bg(ink(lower))),
                (Some(upper), None) => ('▀', PLAIN.fg(ink(upper))),
                (None, Some(lower)) => ('▄', PLAIN.fg(ink(lower))),
            };
            canvas.glyph(at, symbol, style);
        }
    }

    /// Symbols for `sites`, and ids beside the open ones and the one under the `cursor` where they hide no other.
    pub fn sites(&self, canvas: &mut Canvas, session: &Session, plan: &Chosen, sites: &[usize], cursor: Option<usize>) {
        let placed = sites.iter().filter_map(|&site| Some((site, self.cell(session.sites().all[site].at?)?)));
        let mut placed: Vec<(usize, Position, bool)> =
            placed.map(|(site, at)| (site, at, plan.key.contains(&session.sites().all[site].id))).collect();
        let is_change = |site: usize, open: bool| open != session.sites().all[site].status.open_today();
        placed.sort_on(|&(site, _, open)| (Some(site) == cursor, is_change(site, open), open));
        let has_today = session.has_today();
        let shown = placed.iter().filter(|&&(_, _, open)| open).count();
        for &(site, at, open) in &placed {
            let (symbol, style) = site_mark(session, plan, &session.sites().all[site]);
            let symbol = if symbol == '●' && shown as u32 * 18 > self.area.area() { '•' } else { symbol };
            // Among dots of its own colour, an open site stands out in the plainest ink.
            canvas.glyph(
                at,
                symbol,
                if Some(site) == cursor {
                    theme::SELECTED
                } else if session.views.map.lifted.as_ref() == Some(&session.sites().all[site].id) && cursor.is_some() {
                    theme::NOTICE
                } else if open && has_today && !is_change(site, open) {
                    // What stays must not outshine what changes.
                    if shown as u32 * 18 > self.area.area() { MUTED } else { PLAIN }
                } else if open {
                    STRONG
                } else {
                    style
                },
            );
        }
        let is_crowded = |sites: usize| sites as u32 * 40 > self.area.area();
        let changes = placed.iter().filter(|&&(site, _, open)| is_change(site, open)).count();
        let mut taken: Vec<Rect> =
            placed.iter().filter(|site| site.2).map(|(_, at, _)| Rect::new(at.x, at.y, 1, 1)).collect();
        for &(site, at, open) in placed.iter().rev() {
            let (id, under_cursor) = (clip(&session.sites().all[site].id, 12), Some(site) == cursor);
            let width = text_width(&id) as u16;
            let spots =
                [Some(at.x + 1), at.x.checked_sub(width)].into_iter().flatten().map(|x| Rect::new(x, at.y, width, 1));
            let mut spots = spots.filter(|spot| self.area.union(*spot) == self.area);
            let spot = spots.find(|spot| {
                let is_named = if is_change(site, open) { !is_crowded(changes) } else { open && !is_crowded(shown) };
                under_cursor || (is_named && width <= 5 && !taken.iter().any(|other| other.intersects(*spot)))
            });
            if let Some(spot) = spot {
                canvas.line(
                    spot,
                    0,
                    span(
                        id,
                        if under_cursor {
                            theme::SELECTED
                        } else if open {
                            STRONG
                        } else {
                            BAD
                        },
                    ),
                );
                taken.push(Rect { x: spot.x.saturating_sub(1), width: spot.width + 2, ..spot });
            }
        }
    }
}
