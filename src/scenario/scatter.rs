//! `sample = "random"`: a polygon's people as single points inside it.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use sha2::{Digest, Sha256};

use super::data::LeftOut;
use super::document::Setting;
use super::layers::Mask;
use super::points::Points;
use super::{Area, limits};
use crate::error::Result;
use crate::parallel;
use crate::space::{Crs, Point, Sampler};
use crate::text::{listing, plural};

/// Drawing stops once the mask has rejected this many points for each one that it kept.
const MISSES_A_HIT: usize = 1000;

/// A stream for one purpose, such as one polygon, so that neither row order nor threads change what is drawn.
pub fn stream(seed: Option<u64>, purpose: &str) -> ChaCha8Rng {
    let digest = Sha256::new().chain_update(seed.unwrap_or(1).to_le_bytes()).chain_update(purpose).finalize();
    ChaCha8Rng::from_seed(digest.into())
}

/// `count` points from `next` that the mask keeps; `None` if it keeps next to none.
pub fn draw(count: usize, mask: &Mask, mut next: impl FnMut() -> Option<Point>) -> Option<Vec<Point>> {
    let (mut kept, mut misses) = (Vec::new(), 0);
    while kept.len() < count {
        match next().filter(|&at| mask.keeps(at)) {
            Some(at) => kept.push(at),
            None if misses > MISSES_A_HIT * (kept.len() + 10) => return None,
            None => misses += 1,
        }
    }
    Some(kept)
}

/// Replaces each polygon of `zones` with `weight` points of weight 1.
pub fn scatter(setting: &Setting, zones: Points, crs: Option<&Crs>, mask: &Mask) -> Result<Points> {
    let (key, seed) = (setting.at("sample"), setting.at("seed").seed()?);
    let Points { mut demand, mut rows, areas, .. } = zones;
    let samplers = parallel::map(&areas, |area| Sampler::new(&area.shape, crs));
    let has_area = |zone: usize| areas.get(zone).is_some_and(|it| it.points.start == zone) && samplers[zone].is_some();
    if let Some((table, row)) = (0..demand.len()).find(|&zone| !has_area(zone)).and_then(|zone| rows.row(zone)) {
        let error = table.error(row, None, "this is not a polygon with an area, so no points can be drawn inside it");
        return Err(key.locate(error.fix("use a file of polygons, or remove `sample`")));
    }
    let counts: Vec<f64> = demand.weight.iter().map(|weight| weight.round()).collect();
    key.limit(counts.iter().sum(), limits::GENERATED, "points", "use sample = \"centroid\"")?;
    if counts != demand.weight {
        key.warn("weights are rounded to whole numbers of points");
    }
    let drawn = parallel::from_fn(demand.len(), |zone| {
        let mut random = stream(seed, &demand.ids[zone]);
        draw(counts[zone] as usize, mask, || Some(samplers[zone].as_ref()?.point(&mut random)))
    });

    let lost: Vec<&String> = drawn.iter().zip(&*demand.ids).filter(|(it, _)| it.is_none()).map(|(_, id)| id).collect();
    if setting.at("exclude").is_set() && !lost.is_empty() {
        let (number, ids) = (plural(lost.len(), "polygon"), listing(&lost, 5));
        key.warn(format!("left out {number} with no room for points after `within` and `exclude`: {ids}"));
    }
    if !lost.is_empty() {
        let weight = drawn.iter().zip(&counts).filter(|(it, _)| it.is_none()).map(|(_, count)| count).sum();
        let why = "as `within` and `exclude` leave their polygon no room".to_owned();
        rows.left_out.push(LeftOut { why, rows: lost.len(), weight: Some(weight) });
    }
    let load_is_each = setting.at("load").is_number();
    let (mut ids, mut load, mut at, mut point_rows, mut kept) = (vec![], vec![], vec![], vec![], vec![]);
    for (zone, (area, points)) in areas.into_iter().zip(drawn).enumerate() {
        let Some(points) = points else { continue };
        let each = match setting.at("load").is_set() {
            true if load_is_each => demand.load[zone],
            true => demand.load[zone] / counts[zone],
            false => 1.0,
        };
        kept.push(Area { shape: area.shape, points: at.len()..at.len() + points.len() });
        ids.extend((1..=points.len()).map(|number| format!("{}-{number}", demand.ids[zone])));
        at.extend(points);
        load.resize(at.len(), each);
        point_rows.resize(at.len(), rows.rows[zone]);
    }
    (demand.weight, demand.ids, demand.load, rows.rows) = (vec![1.0; at.len()], ids.into(), load, point_rows);
    Ok(Points { demand, at, rows, raster: None, areas: kept })
}
