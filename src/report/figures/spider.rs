//! Who goes where, with the service areas.

use super::{Drawn, Figure, Space};
use crate::model::AllocationMethod;
use crate::report::facts::Facts;

pub const FIGURE: Figure =
    Figure { name: "spider", title: "Who goes where", needs: "the demand's coordinates and the input files", draw };

fn draw(facts: &Facts, space: Space) -> Option<Drawn> {
    let (map_data, (study, detail)) = (facts.map_data.as_ref().filter(|it| it.has_demand())?, facts.served.as_ref()?);
    let view = map_data.view_of(&facts.places(facts.plan.sites)?, &[], |_| true);
    let map = map_data.with_legend(&view, space.or(view.height_for(space.width).min(470.0)), |canvas| {
        canvas.catchments(detail);
        canvas.mark_chosen(&facts.labelled(facts.plan.sites, super::plan::MOST_LABELS, true), "Site of the plan");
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
