//! The order in which a scenario is read: its keys first, so that a slip shows at once, and then its data.

use std::sync::{Arc, OnceLock};

use super::document::{Setting, Span};
use super::generate::Way;
use super::layers::Layers;
use super::objectives::{self, Surroundings};
use super::points::Points;
use super::reading::Read;
use super::sites::{self, Candidates};
use super::travel::{self, Metric};
use super::{Map, Source, Study, demand, keys, limits, measures, methods, radii, rules, sizes};
use crate::error::Result;
use crate::model::{Cell, Grid, Instance, MAX_OBJECTIVES, OtherTravel, Problem, Travel};
use crate::space::Point;

pub fn study(source: &Source) -> Result<Study> {
    let document = source.document()?;
    let root = document.root();
    check_keys(&root)?;
    let declared = objectives::declared(&root)?;
    let stakeholders = objectives::stakeholders(&root, &declared)?;
    let (search, allocation) = (methods::search(&root.at("search"))?, methods::allocation(&root.at("allocation"))?);
    let standards = radii::standards(&root);
    let given_radii = radii::given(&root.find("report.service_radii"), &standards)?;
    Metric::of(&root.at("travel"))?;

    let (files, font) = (source.files()?, root.find("report.font"));
    if let Some(Err(error)) = font.text()?.map(|name| files.expect(name)) {
        font.warn(format!("reports cannot use this font: {}", error.message()));
    }
    let read = Read::all(&root, &files)?;
    let inputs = read.summaries();
    let mut credits: Vec<String> =
        root.at("credits").texts()?.into_iter().map(|(credit, _)| credit.to_owned()).collect();
    // Its licence asks for this on every map.
    if read.has_osm_extract() && !credits.iter().any(|credit| credit.contains("OpenStreetMap")) {
        credits.push("Map data © OpenStreetMap contributors, under the Open Database License.".to_owned());
    }
    let (frame, placed) = read.frame(&root, &declared)?;
    let [demand_frame, site_frame] = placed.map(|placed| frame.as_ref().filter(|_| placed));
    let layers = frame.as_ref().map_or(Ok(Layers::default()), |frame| Layers::new(&root, read.layers, frame))?;
    let mut points = demand::build(read.demand, demand_frame, &layers.mask(&root.at("demand"))?)?;
    let table = root.at("sites");
    let mut candidates = sites::build(&table, read.sites.as_ref(), &points, site_frame, &layers.mask(&table)?)?;
    points.demand.prefers = sites::preferences(&root, &points.rows, &mut candidates.sites)?;
    if let Some(frame) = site_frame {
        let spots = frame.ground.spots(&candidates.at).map_err(|error| table.locate(error))?;
        candidates.sites.positions = Some((frame.ground.measure(), spots));
    }
    let ends = travel::Ends { root: &root, files: &files, points: &points, candidates: &candidates };
    let crosses_country = read.travel.metric == Metric::Surface;
    let (travel, roads) = read.travel.build(frame.as_ref(), &ends)?;
    let (road_layer, roads) = roads.unzip();
    let mut others = Vec::new();
    for (name, table) in read.other_travel {
        others.push((
            name,
            table.setting.at("unserved_cost").number(Span::FromZero)?,
            table.build(frame.as_ref(), &ends)?.0,
        ));
    }
    // Travel is worked out for places, before each becomes several sites.
    sizes::offer(&table.at("size"), &mut candidates)?;
    sites::scale_capacities(&table.at("capacity_scale"), &mut candidates.sites)?;
    let rules = rules::build(&root, &candidates, &files)?;
    let places = candidates.sites.place_of.clone();
    let for_sites =
        |travel: Travel| Arc::new(if let Some(places) = &places { travel.for_sites_at(places) } else { travel });

    let mut problem = Problem::new(Instance {
        grid: grid(&points, &candidates).map(Arc::new),
        demand: Arc::new(points.demand),
        sites: Arc::new(candidates.sites),
        travel: for_sites(travel),
        rules,
        allocation,
    });
    problem.forecasts = measures::forecasts(&root.at("demand"), &problem.demand, &points.rows)?;
    let other = |(name, unserved_cost, travel): (&str, _, _)| OtherTravel {
        name: name.to_owned(),
        travel: for_sites(travel),
        unserved_cost,
    };
    problem.other_travel = others.into_iter().map(other).collect();
    methods::check_allocation(&root, &problem)?;
    let groups = demand::groups(&root.find("demand.group"), &points.rows)?;
    let (rows, at, demand_rows) = (&candidates.rows, &candidates.at, &points.rows);
    let around = Surroundings { problem: &problem, rows, at, layers: &layers, demand_rows, groups: groups.as_ref() };
    let (objectives, under_forecasts) =
        (objectives::build(&root, &declared, around)?, objectives::under_forecasts(&root, &declared, around)?);
    problem.objectives = objectives;
    let map = frame.filter(|_| placed[1]).map(|frame| Map {
        crs: frame.crs().cloned(),

        plane: frame.plane,
        demand: points.at,
        sites: candidates.at,
        layers: layers.into_drawn().into_iter().chain(road_layer).collect(),
        raster: points.raster.map(|(raster, _)| raster),
        areas: points.areas,
    });
    Ok(Study {
        name: root.at("name").text()?.map_or_else(|| source.default_name(), str::to_owned),
        description: root.at("description").text()?.unwrap_or_default().to_owned(),
        credits,
        service_radii: if given_radii.is_empty() { OnceLock::new() } else { given_radii.into() },
        standard: standards.first().copied(),
        search_problem: problem.with_travel(|source, travel| travel.cut_off_at(problem.reach(source))),
        under_forecasts,
        roads,
        crosses_country,
        problem,
        map,
        groups,
        demand_rows: points.rows,
        site_rows: candidates.rows,
        stakeholders,
        search,
        source: Source { inputs: files.checksums(), ..source.clone() },
        inputs,
        warnings: document.warnings(),
    })
}

fn check_keys(root: &Setting) -> Result<()> {
    root.allow(keys::TOP)?;
    let tables = [
        ("demand", keys::DEMAND),
        ("sites", keys::SITES),
        ("sites.generated", keys::GENERATED),
        ("travel", keys::TRAVEL),
        ("constraints", keys::CONSTRAINTS),
        ("allocation", keys::ALLOCATION),
        ("search", keys::SEARCH),
        ("report", keys::REPORT),
    ];
    tables.iter().try_for_each(|(name, keys)| root.find(name).allow(keys))?;
    root.at("travel_by").limit(
        root.at("travel_by").entries()?.len() as f64,
        MAX_OBJECTIVES,
        "tables",
        "keep those that objectives use",
    )?;
    for (_, table) in root.at("travel_by").entries()? {
        if !table.is_table() {
            let fix = "write a heading such as [travel_by.bus], with the keys of [travel] under it";
            return Err(table.key_error("each way of travelling needs a table of its own").fix(fix));
        }
        table.allow(keys::TRAVEL_BY)?;
    }
    let layers = root.at("layers").entries()?;
    root.at("layers").limit(layers.len() as f64, limits::TABLES, "layers", "merge some of the files")?;
    layers.iter().try_for_each(|(_, layer)| match layer.is_table() {
        true => layer.allow(keys::LAYER),
        false => Err(layer
            .key_error("each layer needs a table of its own")
            .fix("write a heading such as [layers.streets], with file = \"...\" under it")),
    })
}

fn grid(points: &Points, candidates: &Candidates) -> Option<Grid> {
    let (raster, cells) = points.raster.as_ref()?;
    let to_grid = raster.transform().try_inverse()?;
    let cell = |at: Point| Cell { row: at.y.floor() as i32, column: at.x.floor() as i32 };
    let site_cells = candidates.at.iter().map(|at| cell(to_grid * at)).collect();
    let are_cells = matches!(candidates.way, Some(Way::Cells | Way::Demand));
    (!candidates.at.is_empty()).then(|| Grid::new(raster.rows(), raster.columns(), cells, site_cells, are_cells))
}

#[cfg(test)]
mod tests {
    use crate::scenario::{LayerRole, load};

    #[test]
    fn a_study_keeps_what_maps_and_reports_draw() {
        let study = load("clinics", &[]).unwrap();
        let roles: Vec<_> = study.map.as_ref().unwrap().layers.iter().map(|it| (it.name.as_str(), it.role)).collect();
        assert!(roles.contains(&("main_roads", LayerRole::Near)) && roles.contains(&("industry", LayerRole::Far)));
        assert!(roles.contains(&("streets", LayerRole::Context)));
        let groups = study.groups.as_ref().unwrap();
        for (point, &group) in groups.of_point.iter().enumerate() {
            let (table, row) = study.demand_rows.row(point).unwrap();
            assert_eq!(table.text(row, table.column("district").unwrap()), groups.names[group]);
        }
    }

    #[test]
    fn groups_of_numbers_are_in_order_of_value() {
        let names = load("depots", &["demand.group=people".into()]).unwrap().groups.unwrap().names;
        assert!(names.len() > 100 && names.iter().map(|name| name.parse::<f64>().unwrap()).is_sorted());
    }

    #[test]
    fn service_radii_suit_the_size_of_the_study() {
        for (example, plausible) in [("clinics", 100.0..=500.0), ("ambulances", 2.0..=5.0), ("depots", 1e4..=5e4)] {
            let radii = super::radii::chosen(&load(example, &[]).unwrap().problem);
            assert!(plausible.contains(&radii[0]) && radii[1] == 2.0 * radii[0], "{example}: {radii:?}");
        }
        let study = load("ambulances", &["report=".into()]).unwrap();
        assert_eq!(
            (study.service_radii(), study.standard()),
            (&[4.0][..], Some(4.0)),
            "an objective's own comes first"
        );
    }
}
