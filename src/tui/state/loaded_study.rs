//! A study's input data, ready for maps and trips.

use super::DemandStyle;
use crate::evaluate::Scorer;
use crate::present::BaseMap;
use crate::run::Run;
use crate::scenario::Study;
use crate::scenario::parameters::{Parameter, parameters};
use crate::space::Point;

/// More points than this cannot be told apart in a terminal.
const MOST_POINTS: usize = 120_000;

pub struct LoadedStudy {
    pub study: Study,
    pub scorer: Scorer,
    pub parameters: Vec<Parameter>,
    pub base_map: Option<BaseMap>,
    /// The demand points to draw, each with its place on the map: all, or a spread of them where there are very many.
    pub dots: Vec<(usize, Point)>,
    /// For a raster, the side of the square that one of those points stands for.
    pub cell: Option<f64>,
}

impl LoadedStudy {
    pub fn new(study: Study) -> Self {
        let base_map = BaseMap::of_study(&study);
        let places = base_map.as_ref().map_or(&[][..], |map| &map.demand);
        // Taken by a hash of their place, since every nth cell of a raster would make stripes.
        let share = (MOST_POINTS as f64 / places.len().max(1) as f64).min(1.0);
        let is_taken = |point: usize| {
            ((point as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) as f64 <= share * f64::from(1 << 24)
        };
        let dots = places.iter().copied().enumerate().filter(|&(point, _)| is_taken(point)).collect();
        let cell = study.map.as_ref().and_then(|map| {
            let (raster, plane) = (map.raster.as_ref()?, &map.plane);
            let (row, column) = (raster.rows() / 2, raster.columns() / 2);
            let step = plane.to_map(raster.centre(row + 1, column + 1))? - plane.to_map(raster.centre(row, column))?;
            Some(step.amax() / share.sqrt())
        });
        let parameters = parameters(&study, &study.source.overrides);
        Self { scorer: Scorer::new(&study.problem), parameters, base_map, dots, cell, study }
    }

    /// Whether it is the study that `run` searched, with the same numbers.
    pub fn is_of(&self, run: &Run) -> bool {
        let (ours, theirs) = (&self.study.source, &run.scenario);
        (&ours.text, &ours.overrides) == (&theirs.text, &theirs.overrides)
    }

    /// How to draw demand where dots will not do.
    pub fn usual_style(&self) -> Option<DemandStyle> {
        if self.dots.is_empty() {
            return Some(DemandStyle::Hidden);
        }
        self.is_raster().then_some(if self.study.crosses_country { DemandStyle::Trips } else { DemandStyle::Heat })
    }

    pub fn is_raster(&self) -> bool {
        self.cell.is_some()
    }
}
