//! The part of the web page where a reader moves the weights. `explorer.js` ranks; all else is worked out here.

use rustc_hash::FxHashMap;
use serde_json::json;

use crate::decide::Scoring;
use crate::model::tolerance;
use crate::parallel;
use crate::present::SiteChanges;
use crate::report::draw::{Size, inline_svg};
use crate::report::facts::Facts;
use crate::report::map::Canvas;
use crate::report::pages::TEXT_WIDTH;
use crate::text::capitalised;

/// Beyond this many plans, the page does without a sentence for each.
const MOST_SENTENCES: usize = 2_000;

/// Empty if there is nothing to choose between.
pub fn section(facts: &Facts) -> String {
    let (run, table) = (facts.run, &facts.table);
    if run.plans.len() == 1 || table.objectives() == 1 {
        return String::new();
    }
    // Each plan is told by how it differs from the recommended, as large ones share most of their sites.
    let today = run.today_sites().unwrap_or_default();
    let (mut ids, mut place_of) = (Vec::new(), FxHashMap::default());
    for id in facts.plan.sites.iter().chain(today).chain(run.plans.iter().flat_map(|plan| &plan.sites)) {
        place_of.entry(id).or_insert_with(|| {
            ids.push(id.clone());
            ids.len() - 1
        });
    }
    let places = |ids: &[String]| Vec::from_iter(ids.iter().map(|id| place_of[id]));
    let (map, spots) = map(facts, &ids).unwrap_or_default();
    let tags = facts.tags.and(&ids);
    let site = |(at, id): (usize, &String)| json!({"name": facts.site_name(id), "tag": tags.of(id), "at": spots.get(at), "today": today.contains(id)});
    let plan = |row: usize| {
        let (plan, is_told) = (facts.at(row), run.plans.len() <= MOST_SENTENCES && facts.plan.row != Some(row));
        let changes = SiteChanges::between(facts.plan.sites, plan.sites);
        json!({
            "id": plan.id, "scaled": table.scaled(row), "shown": table.show_all(plan.values),
            "within": table.is_within_limits(row), "adds": places(&changes.opened), "drops": places(&changes.closed),
            "against": is_told.then(|| table.trade_off(&facts.plan.comparable, plan.values)),
        })
    };
    let objective = |at: usize| {
        let it = &table.criteria[at];
        json!({"name": it.name, "meaning": format!("{}, {}", capitalised(&it.display.label), table.show_span(at))})
    };
    let people = facts.people.iter().map(|person| json!({"name": person.name, "weights": person.weights}));
    let data = json!({
        "objectives": Vec::from_iter((0..table.objectives()).map(objective)), "weights": facts.weights,
        "chebyshev": table.method == Scoring::Chebyshev, "tolerance": tolerance::EQUAL, "people": Vec::from_iter(people),
        "recommended": {"id": facts.plan.id, "sites": places(facts.plan.sites)},
        "sites": Vec::from_iter(ids.iter().enumerate().map(site)),
        "plans": parallel::from_fn(table.rows().len(), plan),
    });
    // With no "<" in it, nothing in the data can end its element.
    let data = data.to_string().replace('<', "\\u003c");
    let (form, script) = (include_str!("explorer.html").replacen("<!-- map -->", &map, 1), include_str!("explorer.js"));
    format!("{form}<script type=\"application/json\" id=\"data\">{data}</script>\n<script>\n{script}</script>\n")
}

/// A map with no sites on it, and where each of `ids` lies, as shares of its width and height.
fn map(facts: &Facts, ids: &[String]) -> Option<(String, Vec<[f64; 2]>)> {
    let (map_data, places) = (facts.map_data.as_ref()?, facts.places(ids)?);
    let view = map_data.view_of(&[], &places, |_| true);
    let size = Size { width: TEXT_WIDTH, height: view.height_for(TEXT_WIDTH).min(380.0) };
    let mut canvas = Canvas::new(map_data, &view, size);
    canvas.base_map(0.45);
    let share = |along: f64, side: f64| (along / side * 1e4).round() / 1e4;
    let spot = |&place| canvas.locate(place).map(|at| [share(at.x, size.width), share(at.y, size.height)]);
    let spots = places.iter().map(spot).collect::<Option<_>>()?;
    Some((inline_svg::encode(&canvas.finish(), "The sites of the plan"), spots))
}
