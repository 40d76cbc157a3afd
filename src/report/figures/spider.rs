//! Who goes where, with the service areas.

use super::{Drawn, Figure, Space};
use crate::report::facts::Facts;
use crate::report::map::Canvas;

pub const FIGURE: Figure =
    Figure { name: "spider", title: "Who goes where", needs: "coordinates and the input files", draw };

fn draw(facts: &Facts, space: Space) -> Option<Drawn> {
    let (map_data, (study, detail)) = (facts.map_data.as_ref()?, facts.served.as_ref()?);
    let map = Canvas::with_legend(map_data, space.or(map_data.height_for(space.width).min(470.0)), |canvas| {
        canvas.catchments(detail);
        canvas.mark_chosen(&facts.labelled(facts.plan.sites, 60, true), "Site of the plan");
    });
    let full = if study.problem.has_capacities() { " Where the nearest site is full, some go to another." } else { "" };
    Drawn::map(map, format!("The sites of plan {}, and the demand that each serves.{full}", facts.plan.id))
}
