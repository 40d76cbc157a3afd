//! Before and after: today's sites beside the plan's.

use super::best_maps::panels;
use super::{Drawn, Figure, Space};
use crate::report::draw::palette::NAVY;
use crate::report::draw::{Cell, Marker, Table};
use crate::report::facts::Facts;
use crate::text::capitalised;
use crate::text::plural;

pub const FIGURE: Figure =
    Figure { name: "today", title: "Before and after", needs: "sites that are open today", draw };

fn draw(facts: &Facts, space: Space) -> Option<Drawn> {
    let (today, values, plan) = (facts.today.as_ref()?, &facts.table, &facts.plan);
    let name = format!("Plan {}", plan.id);
    let mut table = Table::new(["Objective", "What it measures", "Today", &name, "Change", ""]);
    let before = facts.values_today.as_ref()?;
    let changes = values.changes(before, &plan.comparable);
    for (at, criterion) in values.criteria.iter().enumerate() {
        let change = changes.iter().find(|change| change.objective == at);
        let (no_change, no_verdict) = if before[at].is_nan() { ("", "all reached") } else { ("none", "") };
        table.row([
            Cell::words(&criterion.name),
            Cell::words(capitalised(&criterion.display.label)),
            Cell::figure(values.show(at, before[at])),
            Cell::figure(values.show(at, plan.comparable[at])),
            Cell::figure(change.map_or(no_change.to_owned(), |change| values.show_difference(at, change.difference))),
            Cell::words(change.map_or(no_verdict, |change| if change.better { "better" } else { "worse" })),
        ]);
    }
    let maps = facts.map_data.as_ref().filter(|it| it.has_demand() || facts.effects.is_none());
    let Some((map_data, view)) = maps.zip(facts.view_of_plan()) else { return Drawn::table(table, "") };
    let table = table.whole(space.width);
    let space = Space { height: space.height.map(|height| height - table.size.height - 8.0), ..space };
    let mut picture = panels(map_data, &view, space, 2, 270.0, |at, canvas| {
        match [facts.served_today.as_ref(), facts.served.as_ref().map(|(_, summary)| &**summary)][at] {
            Some(detail) => canvas.catchments(detail),
            None => canvas.base_map(0.45),
        }
        if at == 0 {
            canvas.mark(&facts.labelled(&today.sites, 12, false), Marker::Square, NAVY, "Open today");
            return ["Today".to_owned(), plural(today.sites.len(), "site")];
        }
        facts.mark_changes(canvas, false);
        canvas.keys.retain(|(_, name)| name != "Stays open");
        [name.clone(), plural(plan.sites.len(), "site")]
    })?;
    picture.append(8.0, table);
    Drawn::map(picture, "")
}
