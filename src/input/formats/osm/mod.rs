//! OpenStreetMap extracts in the PBF format: tagged nodes, ways and multipolygons, with tags as columns.

mod blocks;
mod extract;
mod messages;
mod outline;
mod tags;

use geo::Geometry;

use crate::error::{Error, Result};
use crate::input::source::{Source, Want};
use crate::input::table::Records;
use crate::input::{Dataset, Options, Test};
use crate::space::Crs;
use crate::text::plural;
use extract::{Element, Extract, Members};

const LAYERS: [&str; 3] = ["points", "lines", "polygons"];

pub fn starts(bytes: &[u8]) -> bool {
    bytes.get(6..15) == Some(b"OSMHeader")
}

pub fn read(source: &Source) -> Result<Vec<Dataset>> {
    // Without `layer`, a school is found whether it is mapped as a point or as an area.
    let Options { layer, filter, only_roads, .. } = source.options;
    let is_mixed = layer.is_none() && source.want == Want::One;
    let chosen = if is_mixed { vec![0, 1, 2] } else { source.choose(&LAYERS)? };
    let is_road = |element: &Element| layer_of(element) == 1 && element.tags.mean_road();
    let is_wanted = |element: &Element| chosen.contains(&layer_of(element)) && (!only_roads || is_road(element));
    let extract = Extract::read(&source.bytes, is_wanted, filter)?;
    if extract.elements.is_empty() && !filter.is_empty() {
        let fix = "check the tags' spelling, as in where = { amenity = [\"school\"] }; `sitefront inspect` lists them";
        return Err(Error::input("no feature has the tags that `where` asks for").fix(fix));
    }
    if is_mixed {
        return Ok(vec![dataset(source, source.stem().trim_end_matches(".osm"), &extract, extract.elements.iter())?]);
    }
    let in_layer = |layer: usize| extract.elements.iter().filter(move |element| layer_of(element) == layer);
    let filled = chosen.iter().filter(|&&layer| in_layer(layer).next().is_some());
    filled.map(|&layer| dataset(source, LAYERS[layer], &extract, in_layer(layer))).collect()
}

fn layer_of(element: &Element) -> usize {
    match &element.members {
        Members::Place(_) => 0,
        Members::Nodes(nodes) if nodes.len() < 4 || nodes.first() != nodes.last() || !element.tags.mean_area() => 1,
        _ => 2,
    }
}

fn dataset<'a>(
    source: &Source,
    name: &str,
    extract: &Extract,
    elements: impl Iterator<Item = &'a Element>,
) -> Result<Dataset> {
    let (mut records, mut geometries) = (Records::default(), Vec::new());
    // A scenario may name these even where no road in the extract has them.
    for column in ["id", "name", "highway", "oneway", "maxspeed"] {
        records.declare(column);
    }
    source
        .options
        .filter
        .iter()
        .filter(|it| matches!(it.test, Test::NoneOf(_)))
        .for_each(|it| _ = records.declare(&it.column));
    let (mut partial, mut lost) = (0, 0);
    for element in elements {
        let (prefix, (geometry, is_whole)) = match &element.members {
            Members::Place(at) => ('n', (Some(Geometry::Point((*at).into())), true)),
            Members::Nodes(nodes) if layer_of(element) == 1 => ('w', outline::line(extract, nodes)),
            Members::Nodes(nodes) => ('w', outline::area(extract, vec![Some(nodes)])),
            Members::Ways(ways) => ('r', outline::area(extract, ways.iter().map(|way| extract.way(*way)).collect())),
        };
        let Some(geometry) = geometry else {
            lost += 1;
            continue;
        };
        partial += usize::from(!is_whole);
        geometries.push(Some(geometry));
        records.field("id").push(&format!("{prefix}{}", element.id));
        element.tags.iter().filter(|(key, _)| *key != "id").for_each(|(key, value)| records.field(key).push(value));
        records.end_record()?;
    }
    let mut dataset = Dataset::of_features(name, records.into_table(source), Some(geometries));
    (dataset.crs, dataset.is_osm) = (Some(Crs::wgs84()), true);
    if partial + lost > 0 {
        let cut = plural(partial + lost, "feature");
        dataset.warnings.push(format!("the extract lacks nodes of {cut}: {partial} kept in part, {lost} left out"));
    }
    Ok(dataset)
}
