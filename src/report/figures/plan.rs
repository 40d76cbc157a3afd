//! The map of the recommendation.

use super::{Drawn, Figure, Space};
use crate::report::draw::palette::{INK, NAVY};
use crate::report::draw::{Marker, isolated};
use crate::report::facts::Facts;
use crate::report::map::{Canvas, View};
use crate::space::Point;

pub const FIGURE: Figure = Figure { name: "plan", title: "The recommended sites", needs: "coordinates", draw };

/// More sites than this are not labelled.
pub const MOST_LABELS: usize = 60;
const FEW: usize = 12;

fn draw(facts: &Facts, space: Space) -> Option<Drawn> {
    let (map_data, view) = (facts.map_data.as_ref()?, facts.view_of_plan()?);
    let map = map_data.with_legend(&view, space.or(view.height_for(space.width).min(440.0)), |canvas| {
        canvas.base_map(0.55);
        canvas.other_sites(&[facts.plan.sites, &facts.changes.closed].concat(), None);
        facts.mark_changes(canvas, true);
    });
    Drawn::map(map, format!("Plan {} of the study “{}”.", facts.plan.id, isolated(&facts.run.name)))
}

impl Facts<'_> {
    /// Round the sites that change, and the people whom they affect.
    pub fn view_of_plan(&self) -> Option<View> {
        let changed = [&self.changes.opened[..], &self.changes.closed].concat();
        let places = |ids: &[String]| self.places(ids).unwrap_or_default();
        let map_data = self.map_data.as_ref()?;
        if !map_data.has_demand() && map_data.has_few_sites() {
            return Some(map_data.whole());
        }
        let shows_all = changed.is_empty() || self.labels_kept_sites() || !map_data.has_demand();
        let (subjects, others) = (places(&changed), places(if shows_all { self.plan.sites } else { &[] }));
        let is_affected = |point: usize| self.effects.as_ref().is_none_or(|it| it.change[point] != 0.0);
        Some(map_data.view_of(&subjects, &others, is_affected))
    }

    pub fn labels_kept_sites(&self) -> bool {
        self.map_data.is_some() && self.kept.len() <= FEW
    }

    /// The sites' places, each with the labels to try. Up to `most` of them are labelled.
    pub fn labelled(&self, sites: &[String], most: usize, in_full: bool) -> Vec<(Point, Vec<String>)> {
        let labels = |id: &String| {
            let full = (in_full && sites.len() <= FEW && !self.tags.are_numerals()).then(|| self.site_name(id));
            full.into_iter().chain((sites.len() <= most).then(|| self.tags.of(id)).flatten()).collect()
        };
        self.places(sites).unwrap_or_default().into_iter().zip(sites.iter().map(labels)).collect()
    }

    /// Marks the plan's sites, telling those that it opens, keeps and closes apart. A small map labels only a few.
    pub fn mark_changes(&self, canvas: &mut Canvas, in_full: bool) {
        let most = if in_full { MOST_LABELS } else { FEW };
        canvas.mark(&self.labelled(&self.kept, FEW, false), Marker::Square, NAVY, "Stays open");
        canvas.mark(&self.labelled(&self.changes.closed, most, in_full), Marker::Cross, INK, "Closes");
        let name = if self.has_today() { "Opens" } else { "Recommended site" };
        canvas.mark_chosen(&self.labelled(&self.changes.opened, most, in_full), name);
    }
}
