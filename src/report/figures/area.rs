//! The study area with every candidate.

use super::{Drawn, Figure, Space};
use crate::report::facts::Facts;
use crate::report::map::Canvas;

pub const FIGURE: Figure = Figure { name: "area", title: "The study area", needs: "coordinates", draw };

fn draw(facts: &Facts, space: Space) -> Option<Drawn> {
    let map_data = facts.map_data.as_ref()?;
    let map = Canvas::with_legend(map_data, space.or(map_data.height_for(space.width).min(500.0)), |canvas| {
        canvas.base_map(1.0);
        canvas.other_sites(&[], true);
    });
    let note = match facts.study().map(|study| &study.problem) {
        Some(problem) if problem.grid.as_ref().is_some_and(|grid| grid.sites_are_cells) => {
            "Where the demand is. Any cell of the grid that is not left out may be a site."
        }
        Some(_) => "Where the demand is, and every site that was considered.",
        None => "The sites that the saved run holds.",
    };
    Drawn::map(map, note)
}
