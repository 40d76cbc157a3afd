//! Demand on a map: where it is, and which site it goes to.

use rustc_hash::FxHashSet;

use super::data::DemandPolygon;
use super::mosaic::Mosaic;
use super::{Canvas, clip};
use crate::allocate::Share;
use crate::evaluate::Detail;
use crate::model::{tolerance, widen};
use crate::present::{TripBands, amount, round_down};
use crate::report::draw::palette::{AMBER, BLUE, GREY, HEAT, INK, SERIES, SKY};
use crate::report::draw::{Colour, Key, Marker, circle, isolated, thinned};
use crate::scenario::{Map, Study};
use crate::space::Point;
use crate::text::capitalised;
use crate::text::number;

/// More points than this are drawn as a heat map.
const MOST_DOTS: usize = 10_000;
const MOST_LEGS: usize = 2_500;

impl<'a> Canvas<'a> {
    fn mosaic(&self) -> Option<Mosaic> {
        let (study, map) = self.map_data.study?;
        (map.raster.is_some() || map.demand.len() > MOST_DOTS).then(|| Mosaic::new(self, study, map))
    }

    /// The layers, and the demand as dots or a heat map. `strength` is 1 where it is the subject, and less behind it.
    pub fn base_map(&mut self, strength: f64) {
        self.areas();
        let Some((study, map)) = self.map_data.study else { return self.ways() };
        let unit = isolated(&capitalised(&study.problem.demand.unit));
        if let Some(outlines) = self.outlines() {
            let ((square, per), weights) = (self.unit_of_area(), &study.problem.demand.weight);
            let density = |it: &DemandPolygon| weights[it.points.clone()].iter().sum::<f64>() / it.area() * square;
            let heat = Heat::new(self.map_data.polygons.iter().map(density), strength);
            self.fill_outlines(outlines, |it| {
                Some(density(it)).filter(|&it| it > 0.0).map(|it| heat.shade(heat.class(it)))
            });
            self.ways();
            return self.keys.push(heat.key(&format!("{unit} {per}")));
        }
        let Some(mosaic) = self.mosaic() else {
            self.ways();
            let colour = BLUE.tint(0.75 * strength);
            let heaviest = self.weighted_dots(study, 0..map.demand.len(), colour);
            let scale = heaviest.map(|weight| format!(" (largest dot: {})", number(weight)));
            return self.key(Key::Marker(Marker::Dot, 2.0, colour), unit + &scale.unwrap_or_default());
        };
        let heat = Heat::new(mosaic.tiles.iter().flatten().map(|tile| tile.weight), strength);
        for (class, boxes) in
            mosaic.boxes(heat.breaks.len() + 1, |tile| heat.class(tile.weight)).into_iter().enumerate()
        {
            self.drawing.boxes(boxes, heat.shade(class));
        }
        self.ways();
        let per = match map.raster {
            Some(_) => "a cell".to_owned(),
            None => format!("in a square of {}", amount(mosaic.side / self.scale, &self.map_data.base.frame.unit)),
        };
        self.keys.push(heat.key(&format!("{unit} {per}")));
    }

    /// The demand in whichever form suits it, coloured by `classes`, and the layers' lines. Later classes lie on top.
    pub(super) fn classes(&mut self, study: &Study, classes: &[(Colour, String)], class_of: impl Fn(usize) -> usize) {
        let mut points = vec![Vec::new(); classes.len()];
        let demand = &study.problem.demand;
        (0..demand.len()).filter(|&point| !demand.is_empty_at(point)).for_each(|it| points[class_of(it)].push(it));
        let is_filled = if let Some(outlines) = self.outlines_of_points() {
            let colour = |point: usize| (!demand.is_empty_at(point)).then(|| classes[class_of(point)].0);
            self.fill_outlines(outlines, |polygon| colour(polygon.points.start));
            true
        } else if let Some(mosaic) = self.mosaic() {
            let boxes = mosaic.boxes(classes.len(), |tile| class_of(tile.point));
            boxes.into_iter().zip(classes).for_each(|(boxes, (colour, _))| self.drawing.boxes(boxes, *colour));
            true
        } else {
            false
        };
        self.ways();
        for (points, (colour, name)) in points.into_iter().zip(classes).filter(|(points, _)| !points.is_empty()) {
            if !is_filled {
                self.weighted_dots(study, points.into_iter(), *colour);
            }
            self.key(
                if is_filled { Key::Patches(vec![*colour]) } else { Key::Marker(Marker::Dot, 2.4, *colour) },
                name,
            );
        }
    }

    /// Dots whose area follows weight. Gives the largest weight, unless all are the same.
    fn weighted_dots(&mut self, study: &Study, points: impl Iterator<Item = usize>, colour: Colour) -> Option<f64> {
        const SIZES: usize = 12;
        let (weights, size) = (&study.problem.demand.weight, self.drawing.size);
        let heaviest = weights.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        // The dots together ink about the same share of any map.
        let ink = size.width.min(size.height).powi(2) * 0.012;
        let largest = (ink * heaviest / study.problem.demand.total_weight().max(heaviest)).sqrt();
        let is_even = weights.iter().all(|&weight| weight == heaviest);
        let largest = largest.clamp(0.6, size.width.min(size.height) / if is_even { 110.0 } else { 40.0 } + 0.6);
        let mut by_size = vec![Vec::new(); SIZES];
        for point in points {
            let size = ((weights[point] / heaviest).sqrt() * SIZES as f64).round() as usize;
            by_size[size.clamp(1, SIZES) - 1].extend(self.shown(self.map_data.base.demand[point]));
        }
        for (size, centres) in by_size.into_iter().enumerate().filter(|(_, centres)| !centres.is_empty()) {
            let least = if self.is_small() { 0.45 } else { 0.7 };
            self.drawing.dots(centres, (largest * (size + 1) as f64 / SIZES as f64).max(least), colour);
        }
        (!is_even).then_some(heaviest)
    }

    /// The layers, with each point in its site's colour and joined to it, and the service areas.
    pub fn catchments(&mut self, detail: &Detail) {
        self.areas();
        let Some((study, map)) = self.map_data.study else { return self.ways() };
        if study.crosses_country && study.problem.grid.is_some() {
            return self.trip_bands(study, detail);
        }
        let sites: Vec<Point> =
            detail.plan.iter().map(|&site| self.at(map.plane.to_map(map.sites[site]).unwrap_or_default())).collect();
        let (hues, radii) = (hues(&sites), thinned(study.service_radii(), 3).copied().collect::<Vec<_>>());
        let has_rings = self.is_as_the_crow_flies(map, detail) && sites.len() <= 60;
        // A class is a hue and a band of trips. The unserved come last.
        let bands = if has_rings { 1 } else { radii.len() + 1 };
        let place = |share: &Share| detail.plan.binary_search(&share.site?).ok();
        let class = |share: &Share| match place(share).zip(share.travel) {
            Some((at, trip)) => hues[at] * bands + radii.partition_point(|&radius| widen(radius) < trip).min(bands - 1),
            None => SERIES.len() * bands,
        };
        let strength = |band: usize| 1.0 - 0.55 * band as f64 / (bands - 1).max(1) as f64;
        let colour = |class: usize| SERIES.get(class / bands).map_or(INK, |hue| hue.tint(strength(class % bands)));
        let mut by_class: Vec<Vec<&Share>> = vec![Vec::new(); SERIES.len() * bands + 1];
        // Where nobody lives, nobody is unserved.
        let is_drawn = |share: &&Share| share.site.is_some() || !study.problem.demand.is_empty_at(share.point);
        detail.allocation.iter().filter(is_drawn).for_each(|share| by_class[class(share)].push(share));

        let share_of = |point| &detail.allocation[detail.allocation.partition_point(|share| share.point < point)];
        let areas = || Key::Patches(SERIES[..3].iter().map(|hue| hue.tint(0.55)).collect());
        if let Some(outlines) = self.outlines_of_points() {
            let share = |polygon: &DemandPolygon| Some(share_of(polygon.points.start)).filter(is_drawn);
            self.fill_outlines(outlines, |polygon| share(polygon).map(|share| colour(class(share)).tint(0.55)));
            self.ways();
            self.key(areas(), "Each site's area");
        } else if let Some(mosaic) = self.mosaic() {
            let middle = middle(mosaic.tiles.iter().flatten().map(|tile| tile.weight).collect());
            let depth = |weight: f64| usize::from(!has_rings || weight >= middle);
            let boxes = mosaic.boxes(by_class.len() * 2, |tile| class(share_of(tile.point)) * 2 + depth(tile.weight));
            for (at, boxes) in boxes.into_iter().enumerate() {
                self.drawing.boxes(boxes, colour(at / 2).tint([0.2, 0.55][at % 2]));
            }
            self.ways();
            let shading = if has_rings { ", darker where denser" } else { "" };
            self.key(areas(), format!("Each site's area{shading}"));
        } else {
            self.ways();
            for (class, shares) in by_class.iter().enumerate().rev() {
                let ends = shares
                    .iter()
                    .filter_map(|share| Some([self.at(self.map_data.base.demand[share.point]), sites[place(share)?]]));
                let mut seen = FxHashSet::default();
                let legs: Vec<[Point; 2]> =
                    ends.filter(|leg| seen.insert(leg.map(|at| at.map(|along| (along / 2.5) as i32)))).collect();
                let most = MOST_LEGS * shares.len() / detail.allocation.len() + 1;
                self.drawing.lines(
                    thinned(&legs, most).flat_map(|leg| clip::line(self.drawing.frame(), leg)).collect(),
                    colour(class).tint(0.42),
                    0.3,
                );
            }
            for (class, shares) in by_class.iter().enumerate().rev() {
                self.weighted_dots(study, shares.iter().map(|share| share.point), colour(class));
            }
            let unit = isolated(&capitalised(&study.problem.demand.unit));
            self.key(Key::Line(1.0, 0.0, BLUE.tint(0.6)), format!("{unit}, joined to their site and in its colour"));
        }
        if by_class.last().is_some_and(|unserved| !unserved.is_empty()) {
            self.key(Key::Marker(Marker::Dot, 2.0, INK), "Not served");
        }
        for (band, &radius) in radii.iter().enumerate() {
            let key = if has_rings {
                self.rings(&sites, radius, band)
            } else {
                Key::Patches(vec![BLUE.tint(strength(band))])
            };
            self.key(key, format!("Within {}", amount(radius, &study.problem.travel.unit)));
        }
        if !has_rings && !radii.is_empty() {
            self.key(Key::Patches(vec![BLUE.tint(strength(radii.len()))]), "Further");
        }
    }

    /// Across open country, how long the trip is tells more than whose area a cell is in.
    fn trip_bands(&mut self, study: &Study, detail: &Detail) {
        let colours: [Colour; TripBands::COUNT] =
            [BLUE.tint(0.8), SKY.tint(0.7), SKY.tint(0.25), AMBER.tint(0.35), AMBER.tint(0.8), GREY];
        let bands = TripBands::new(study, detail);
        let trip_of = |point| detail.allocation[detail.allocation.partition_point(|share| share.point < point)].travel;
        let names = bands.names.iter().map(|name| capitalised(&name.replacen("to ", "within ", 1)));
        self.classes(study, &Vec::from_iter(colours.into_iter().zip(names)), |point| bands.of(trip_of(point)));
    }

    /// Whether trips are the distances on the map, so that a ring shows who is within a radius.
    fn is_as_the_crow_flies(&self, map: &Map, detail: &Detail) -> bool {
        let pair = |share: &Share| {
            let site = map.plane.to_map(map.sites[share.site?])?;
            Some((share.travel?, (site - self.map_data.base.demand[share.point]).norm()))
        };
        let pairs = thinned(&detail.allocation, 200).filter_map(pair);
        let (error, total) = pairs.fold((0.0, 0.0), |sums, (trip, line)| (sums.0 + (trip - line).abs(), sums.1 + line));
        error <= total * 0.03
    }

    /// The outline of all that is within `radius` of some site.
    fn rings(&mut self, sites: &[Point], radius: f64, nth: usize) -> Key {
        let (reach, dash, frame) = (radius * self.scale, [0.0, 3.0, 1.2][nth], self.drawing.frame());
        let ink = if self.is_small() { GREY } else { INK.tint(0.8) };
        for &site in sites {
            let mut ring = circle(site, reach, 180);
            ring.push(ring[0]);
            let is_edge =
                |at: &Point| sites.iter().all(|other| (at - other).norm() >= reach * (1.0 - tolerance::EQUAL));
            for arc in ring.split(|at| !is_edge(at)).flat_map(|arc| clip::line(frame, arc)) {
                self.drawing.dashed(&clip::simplified(arc, 0.05), ink, 0.6, dash);
            }
        }
        Key::Line(0.7, dash, ink)
    }
}

/// A hue for each site, unlike its neighbours'.
fn hues(sites: &[Point]) -> Vec<usize> {
    let mut hues: Vec<usize> = Vec::new();
    for site in sites {
        let mut nearest = [f64::INFINITY; SERIES.len()];
        for (other, &hue) in sites.iter().zip(&hues) {
            nearest[hue] = nearest[hue].min((other - site).norm());
        }
        hues.push((0..SERIES.len()).rev().max_by(|&a, &b| nearest[a].total_cmp(&nearest[b])).unwrap_or(0));
    }
    hues
}

fn middle(mut weights: Vec<f64>) -> f64 {
    weights.sort_unstable_by(f64::total_cmp);
    weights.get(weights.len() / 2).copied().unwrap_or(0.0)
}

/// The shades of a heat map.
struct Heat {
    /// Up to four round values that part the weights into classes, the heavier ones smaller.
    breaks: Vec<f64>,
    strength: f64,
}

impl Heat {
    fn new(weights: impl Iterator<Item = f64>, strength: f64) -> Self {
        let mut weights: Vec<f64> = weights.filter(|weight| weight.is_normal()).collect();
        weights.sort_unstable_by(f64::total_cmp);
        let at = |share: f64| weights.get((weights.len() as f64 * share) as usize).copied();
        let mut breaks: Vec<f64> = [0.35, 0.65, 0.87, 0.97].into_iter().filter_map(at).map(round_down).collect();
        breaks.dedup();
        breaks.retain(|&edge| edge > weights[0]);
        Self { breaks, strength }
    }

    fn class(&self, weight: f64) -> usize {
        self.breaks.partition_point(|&edge| edge <= weight)
    }

    fn shade(&self, class: usize) -> Colour {
        let depth = (class + 1) as f64 / (self.breaks.len() + 1) as f64;
        HEAT.tint((0.06 + 0.84 * depth.powf(1.5)) * self.strength)
    }

    fn key(&self, name: &str) -> (Key, String) {
        let steps: Vec<String> = self.breaks.iter().map(|&edge| number(edge)).collect();
        let steps = if steps.is_empty() { String::new() } else { format!(", darker from {}", steps.join(" · ")) };
        (Key::Patches((0..=self.breaks.len()).map(|class| self.shade(class)).collect()), format!("{name}{steps}"))
    }
}
