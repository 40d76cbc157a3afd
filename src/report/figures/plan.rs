//! The map of the recommendation.

use super::{Drawn, Figure, Space};
use crate::report::draw::Marker;
use crate::report::draw::palette::{INK, NAVY};
use crate::report::facts::Facts;
use crate::report::map::Canvas;
use crate::space::Point;

pub const FIGURE: Figure = Figure { name: "plan", title: "The recommended sites", needs: "coordinates", draw };

fn draw(facts: &Facts, space: Space) -> Option<Drawn> {
    let map_data = facts.map_data.as_ref()?;
    let closed = facts.changes().unwrap_or_default().closed;
    let map = Canvas::with_legend(map_data, space.or(map_data.height_for(space.width).min(440.0)), |canvas| {
        canvas.base_map(0.55);
        canvas.other_sites(&[facts.plan.sites, &closed].concat(), false);
        facts.mark_changes(canvas, true);
    });
    Drawn::map(map, format!("Plan {} of the study “{}”.", facts.plan.id, facts.run.name))
}

impl Facts<'_> {
    /// The sites' places, each with the labels to try. Up to `most` of them are labelled.
    pub fn labelled(&self, sites: &[String], most: usize, in_full: bool) -> Vec<(Point, Vec<String>)> {
        let labels = |id: &String| {
            let full = (in_full && sites.len() <= 12).then(|| self.site_name(id));
            full.into_iter().chain((sites.len() <= most).then(|| id.clone())).collect()
        };
        self.places(sites).unwrap_or_default().into_iter().zip(sites.iter().map(labels)).collect()
    }

    /// Marks the plan's sites, telling those that it opens, keeps and closes apart.
    pub fn mark_changes(&self, canvas: &mut Canvas, in_full: bool) {
        let Some(crate::present::SiteChanges { opened, closed, .. }) = self.changes() else {
            return canvas.mark_chosen(&self.labelled(self.plan.sites, 60, in_full), "Recommended site");
        };
        let kept: Vec<String> = self.plan.sites.iter().filter(|id| !opened.contains(id)).cloned().collect();
        canvas.mark(&self.labelled(&kept, 12, false), Marker::Square, NAVY, "Stays open");
        canvas.mark(&self.labelled(&closed, 12, false), Marker::Cross, INK, "Closes");
        canvas.mark_chosen(&self.labelled(&opened, 30, in_full), "Opens");
    }
}
