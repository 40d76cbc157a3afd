//! The study area with every candidate.

use super::{Drawn, Figure, Space};
use crate::report::draw::isolated;
use crate::report::facts::Facts;

pub const FIGURE: Figure = Figure { name: "area", title: "The study area", needs: "coordinates", draw };

fn draw(facts: &Facts, space: Space) -> Option<Drawn> {
    let map_data = facts.map_data.as_ref()?;
    let whole = map_data.whole();
    let map = map_data.with_legend(
        &whole,
        space.or(whole.height_for(space.width).min(if map_data.has_demand() { 500.0 } else { 300.0 })),
        |canvas| {
            canvas.base_map(1.0);
            canvas.other_sites(
                &[],
                Some(&|id| match map_data.has_few_sites() && !map_data.has_demand() {
                    // There is nothing for a name to hide.
                    true => Some(isolated(id)),
                    false => facts.tags.of(id).filter(|_| !facts.tags.are_numerals() || facts.labels_kept_sites()),
                }),
            );
        },
    );
    let note = match facts.study().map(|study| &study.problem) {
        Some(problem) if problem.grid.as_ref().is_some_and(|grid| grid.sites_are_cells) => {
            "Where the demand is. Any cell of the grid that is not left out may be a site."
        }
        Some(_) if !map_data.has_demand() => "Every site that was considered. The demand has no coordinates.",
        Some(_) => "Where the demand is, and every site that was considered.",
        None => "The sites that the saved run holds.",
    };
    Drawn::map(map, note)
}
