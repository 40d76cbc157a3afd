//! Who goes where, with the service areas.

use super::{Drawn, Figure, Space};
use crate::model::AllocationMethod;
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
    let shown = if study.crosses_country && study.problem.grid.is_some() {
        "how long the trip takes from each cell"
    } else {
        "the demand that each serves"
    };
    let sent_on = match study.problem.allocation_method() {
        AllocationMethod::Nearest => "",
        _ if study.problem.has_min_loads() => " To keep every site's load in range, some go past the nearest.",
        _ if study.problem.has_capacities() => " Where the nearest site is full, some go to another.",
        _ => "",
    };
    Drawn::map(map, format!("The sites of plan {}, and {shown}.{sent_on}", facts.plan.id))
}
