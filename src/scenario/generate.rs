//! `[sites] generate`: candidates made for the user.

use nalgebra::Vector2;
use rand::RngExt;
use rustc_hash::FxHashSet;

use super::cells::{cell_id, cells_with_data, centre};
use super::data::Frame;
use super::document::{Setting, Span};
use super::layers::{Mask, corners};
use super::points::Points;
use super::{limits, scatter};
use crate::error::Result;
use crate::model::tolerance;
use crate::parallel;
use crate::space::{Bounds, Point};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Demand,
    Grid,
    Random,
    Cells,
}

#[derive(Default)]
pub struct Generated {
    pub ids: Vec<String>,
    /// Empty without coordinates.
    pub at: Vec<Point>,
    /// For [`Way::Demand`], the demand point that each stands on.
    pub points: Vec<usize>,
}

/// How `sites` asks for candidates, after refusing the keys of the other ways.
pub fn way(sites: &Setting) -> Result<Option<Way>> {
    let ways = [("demand", Way::Demand), ("grid", Way::Grid), ("random", Way::Random), ("cells", Way::Cells)];
    let way = sites.at("generate").choice(&ways)?;
    if way != Some(Way::Grid) {
        sites.refuse(&["spacing"], "belongs to generate = \"grid\"", "remove it; `min_spacing` keeps sites apart")?;
    }
    if way != Some(Way::Random) {
        sites.refuse(&["count", "seed"], "belongs to generate = \"random\"", "remove it, or set `generate`")?;
    }
    if way.is_none() {
        sites.refuse(
            &["generated"],
            "describes generated sites, and there are none",
            "set `generate`, or remove it",
        )?;
    }
    Ok(way)
}

/// `frame` is `None` when the demand has no coordinates, which only [`Way::Demand`] allows.
pub fn sites(way: Way, setting: &Setting, demand: &Points, frame: Option<&Frame>, mask: &Mask) -> Result<Generated> {
    let numbered = |prefix: char, at: Vec<Point>| Generated {
        ids: (1..=at.len()).map(|number| format!("{prefix}{number}")).collect(),
        at,
        points: Vec::new(),
    };
    match (way, frame) {
        (Way::Grid, Some(frame)) => Ok(numbered('g', mask.filter(grid(setting, demand, frame, mask)?, |at| *at))),
        (Way::Random, Some(frame)) => Ok(numbered('r', random(setting, demand, frame, mask)?)),
        (Way::Cells, _) => {
            let Some((raster, _)) = &demand.raster else {
                return Err(setting
                    .at("generate")
                    .error("generate = \"cells\" needs demand from a raster")
                    .fix("use \"grid\" with `spacing`, or \"demand\""));
            };
            let kept = mask.filter(cells_with_data(raster), |&cell| centre(raster, cell));
            let (ids, at) = (parallel::map(&kept, cell_id), parallel::map(&kept, |&cell| centre(raster, cell)));
            Ok(Generated { ids, at, points: Vec::new() })
        }
        _ => {
            let (at, ids) = (&demand.at, &demand.demand.ids);
            let points = mask.filter((0..ids.len()).collect(), |&point| at[point]);
            let at = points.iter().filter_map(|&point| at.get(point).copied()).collect();
            Ok(Generated { ids: parallel::map(&points, |&point| ids[point].clone()), at, points })
        }
    }
}

impl Generated {
    /// Prefixes every id until none is among those `taken`.
    pub fn avoid(&mut self, taken: &[String]) {
        let taken: FxHashSet<&String> = taken.iter().collect();
        while !taken.is_empty() && self.ids.iter().any(|id| taken.contains(id)) {
            self.ids.iter_mut().for_each(|id| id.insert_str(0, "new-"));
        }
    }
}

/// The box on the map that candidates are spread over: round the `within` layers, or else round the demand.
fn extent(demand: &Points, frame: &Frame, mask: &Mask) -> Bounds {
    let (points, margin) = mask.corners().unwrap_or_else(|| {
        (demand.at.iter().copied().chain(demand.areas.iter().flat_map(|area| corners(&area.shape))).collect(), 0.0)
    });
    let on_map = parallel::map(&points, |&at| frame.plane.to_map(at)).into_iter().flatten();
    let Bounds { min, max } = Bounds::of(on_map).unwrap_or(Bounds { min: Point::origin(), max: Point::origin() });
    Bounds { min: min - Vector2::repeat(margin), max: max + Vector2::repeat(margin) }
}

fn grid(setting: &Setting, demand: &Points, frame: &Frame, mask: &Mask) -> Result<Vec<Point>> {
    let key = setting.at("spacing");
    let spacing = key.number(Span::AboveZero)?.ok_or_else(|| key.missing("the grid's spacing, as in spacing = 500"))?;
    let bounds = extent(demand, frame, mask);
    let steps = ((bounds.max - bounds.min) / spacing).map(|steps| (steps + tolerance::EQUAL).floor());
    let size = (steps.x + 1.0) * (steps.y + 1.0);
    key.limit(size, limits::GENERATED, "sites", "use a wider spacing; it is in metres")?;
    let top_left = bounds.centre() + Vector2::new(-steps.x, steps.y) * spacing / 2.0;
    let columns = steps.x as usize + 1;
    let node = |at: usize| top_left + Vector2::new((at % columns) as f64, -((at / columns) as f64)) * spacing;
    Ok(parallel::from_fn(size as usize, |at| frame.plane.to_study(node(at))).into_iter().flatten().collect())
}

fn random(setting: &Setting, demand: &Points, frame: &Frame, mask: &Mask) -> Result<Vec<Point>> {
    let key = setting.at("count");
    let count = key.whole(1..=limits::GENERATED)?.ok_or_else(|| key.missing("how many, as in count = 100"))?;
    let (bounds, mut random) = (extent(demand, frame, mask), scatter::stream(setting.at("seed").seed()?, "sites"));
    let anywhere = || {
        let share = Vector2::new(random.random(), random.random());
        frame.plane.to_study(bounds.min + (bounds.max - bounds.min).component_mul(&share))
    };
    scatter::draw(count, mask, anywhere).ok_or_else(|| {
        key.error("`within` and `exclude` leave too little room for random sites")
            .fix("check the layers, or loosen them")
    })
}
