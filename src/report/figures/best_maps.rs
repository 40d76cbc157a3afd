//! A small map of each objective's best plan.

use super::{Drawn, Figure, Space};
use crate::present::SiteChanges;
use crate::report::draw::palette::{NAVY, PICK};
use crate::report::draw::{Drawing, Marker, Size, Style, legend, paragraph, xy};
use crate::report::facts::Facts;
use crate::report::map::{Canvas, MapData, View};

pub const FIGURE: Figure = Figure {
    name: "best-maps",
    title: "Where each objective would put the sites",
    needs: "coordinates and more than one plan",
    draw,
};

fn draw(facts: &Facts, space: Space) -> Option<Drawn> {
    let (map_data, table, varying) = (facts.map_data.as_ref()?, &facts.table, facts.varying());
    let today = facts.run.today.as_ref().map_or(&[][..], |today| &today.sites);
    let sites = varying.iter().flat_map(|&at| facts.places(facts.at(table.best_for(at)).sites)).flatten();
    let closing = facts.places(today).unwrap_or_default();
    let view = map_data.view_of(&[], &Vec::from_iter(sites.chain(closing)), |_| true);
    let maps = panels(map_data, &view, space, varying.len(), 190.0, |at, canvas| {
        let (objective, plan) = (varying[at], facts.at(table.best_for(varying[at])));
        let (kept, new): (Vec<String>, Vec<String>) = plan.sites.iter().cloned().partition(|id| today.contains(id));
        canvas.base_map(0.45);
        canvas.mark(&facts.labelled(&kept, 0, false), Marker::Square, NAVY.tint(0.45), "Stays open");
        let closed = SiteChanges::between(today, plan.sites).closed;
        // Only the recommended plan's sites and today's have numbers.
        let most = if new.iter().all(|id| facts.tags.of(id).is_some()) { 8 } else { 0 };
        canvas.mark(&facts.labelled(&closed, most, false), Marker::Cross, PICK, "Closes");
        let name = if today.is_empty() { "Site of the plan" } else { "Opens" };
        canvas.mark(&facts.labelled(&new, most, false), Marker::Disc, NAVY, name);
        let value = table.show(objective, plan.values[objective]);
        [table.criteria[objective].name.clone(), format!("Plan {}: {value}", plan.id)]
    })?;
    Drawn::map(maps, "The best plan for each objective alone, with its value of that objective.")
}

/// `count` maps in rows, each at most `tallest` high unless the room says otherwise, with one legend. `draw` fills
/// each, and gives its title and subtitle.
pub fn panels(
    map_data: &MapData,
    view: &View,
    space: Space,
    count: usize,
    tallest: f64,
    draw: impl Fn(usize, &mut Canvas) -> [String; 2],
) -> Option<Drawing> {
    const GAP: f64 = 8.0;
    const TITLES: f64 = 25.0;
    const LEGEND: f64 = 30.0;
    let rows = Some(count.div_ceil(if matches!(count, 4 | 7 | 8) { 4 } else { 3 })).filter(|&rows| rows > 0)?;
    let columns = count.div_ceil(rows);
    let width = (space.width + GAP) / columns as f64 - GAP;
    let natural = view.height_for(width).min(tallest).min(480.0 / rows as f64);
    let height = space.height.map_or(natural, |height| (height - LEGEND + GAP) / rows as f64 - GAP - TITLES).max(50.0);
    let mut all = Drawing::new(space.width, rows as f64 * (TITLES + height + GAP) - GAP);
    let mut keys: Vec<(_, String)> = Vec::new();
    for at in 0..count {
        let mut canvas = Canvas::new(map_data, view, Size { width, height });
        let [title, subtitle] = draw(at, &mut canvas);
        for key in std::mem::take(&mut canvas.keys) {
            if keys.iter().all(|known| known.1 != key.1) {
                keys.push(key);
            }
        }
        let mut panel = paragraph(&title, Style::SMALL.bold(), width, 1);
        panel.append(0.0, paragraph(&subtitle, Style::NOTE, width, 1));
        panel.place(canvas.finish(), xy(0.0, TITLES));
        all.place(panel, xy((at % columns) as f64 * (width + GAP), (at / columns) as f64 * (TITLES + height + GAP)));
    }
    all.append(4.0, legend(&keys, space.width));
    Some(all)
}
