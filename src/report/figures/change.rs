//! The map of what the plan changes, and for whom.

use super::{Drawn, Figure, Space};
use crate::report::facts::Facts;

pub const FIGURE: Figure = Figure {
    name: "change",
    title: "What changes, and for whom",
    needs: "coordinates, sites that are open today and the input files",
    draw,
};

fn draw(facts: &Facts, space: Space) -> Option<Drawn> {
    let (map_data, study, effects) = (facts.map_data.as_ref()?, facts.study()?, facts.effects.as_ref()?);
    let view = facts.view_of_plan().filter(|_| facts.changes.len() > 0)?;
    let map = map_data.with_legend(&view, space.or(view.height_for(space.width).min(440.0)), |canvas| {
        canvas.effects(study, effects, &facts.tallies[0]);
        if !map_data.has_demand() {
            canvas.other_sites(&[facts.plan.sites, &facts.changes.closed].concat(), None);
        }
        facts.mark_changes(canvas, true);
    });
    Drawn::map(map, format!("Trips under plan {}, against today's.", facts.plan.id))
}
