//! The `inspect` command: what a data file holds, as sitefront reads it.

use geo::Geometry;
use serde::Serialize;

use super::output;
use crate::error::Result;
use crate::input::{self, Condition, Content, Dataset, Decimal, Delimiter, Encoding, Features, Files, Options, Test};
use crate::sort::Sort;
use crate::space::{Bounds, Crs, Point, Raster};
use crate::text::{count, fixed, listing, plural, printable};

const EXAMPLES: &str = "Examples:
  sitefront inspect homes.xlsx
  sitefront inspect town.gpkg --layer roads --json
  sitefront inspect region.osm.pbf --where amenity=school,college";

/// Columns listed for people; `--json` has them all.
const MOST_COLUMNS: usize = 60;

/// Describe a data file: its layers, columns, extent and coordinate system
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A CSV, workbook, GeoJSON, shapefile, GeoPackage, OpenStreetMap PBF, GeoTIFF or ASCII grid, zipped or not
    file: String,
    /// Only this layer or sheet
    #[arg(long, value_name = "NAME")]
    layer: Option<String>,
    /// Only rows whose column holds one of these values; * is any value. May be repeated
    #[arg(long = "where", value_name = "COLUMN=A,B", value_parser = condition)]
    filter: Vec<(String, Vec<String>)>,
    /// The text's encoding, such as windows-1250 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
    /// What separates columns, such as ";" or tab [default: detected]
    #[arg(long, value_name = "MARK")]
    delimiter: Option<Delimiter>,
    /// The decimal mark, "." or "," [default: detected]
    #[arg(long, value_name = "MARK")]
    decimal: Option<Decimal>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(Default, Serialize)]
struct Layer {
    name: String,
    /// `table`, `raster`, `points`, `lines`, `polygons` or `mixed`.
    kind: &'static str,
    count: usize,
    valid_count: usize,
    bbox: Option<[f64; 4]>,
    crs: Option<Crs>,
    crs_name: Option<String>,
    columns: Vec<Column>,
    #[serde(skip)]
    headline: String,
    #[serde(skip)]
    notes: Vec<String>,
}

#[derive(Serialize)]
struct Column {
    name: String,
    filled: usize,
    sum: Option<f64>,
    min: Option<f64>,
    max: Option<f64>,
    /// A text column's first few different values.
    examples: Vec<String>,
}

fn condition(text: &str) -> Result<(String, Vec<String>), &'static str> {
    let (column, values) = text.split_once('=').ok_or("write a column, = and its values, as in amenity=school")?;
    Ok((column.trim().to_owned(), values.split(',').map(str::to_owned).collect()))
}

pub fn run(args: Args) -> Result<()> {
    let Args { file, layer, filter, encoding, delimiter, decimal, json } = args;
    let filter = filter.into_iter().map(|(column, values)| Condition { column, test: Test::OneOf(values) }).collect();
    let options = Options { layer, encoding, delimiter, decimal, filter, ..Options::default() };
    let mut datasets = input::read_all(&Files::on_disk(""), &file, &options)?;
    for dataset in &mut datasets {
        options
            .filter
            .iter()
            .try_for_each(|condition| dataset.keep(condition))
            .map_err(|error| error.in_file(&file))?;
    }
    let layers: Vec<Layer> = datasets.iter().map(Layer::of).collect();
    if json {
        return output::print_json(&serde_json::json!({ "layers": layers }));
    }
    output::print(&layers.iter().map(Layer::for_people).collect::<Vec<_>>().join("\n"))
}

impl Layer {
    fn of(dataset: &Dataset) -> Self {
        output::warn(&dataset.warnings);
        let (name, crs, notes) = (dataset.name.clone(), dataset.crs.clone(), dataset.notes.clone());
        let mut layer = Self { name, crs, notes, ..Self::default() };
        let bounds = match &dataset.content {
            Content::Features(features) => layer.describe_features(features),
            Content::Raster(raster) => Some(layer.describe_raster(raster)),
        };
        layer.bbox = bounds.map(|Bounds { min, max }| [min.x, min.y, max.x, max.y]);
        layer.crs_name = layer.crs.as_ref().map(|crs| crs.name().to_owned());
        layer
    }

    fn describe_raster(&mut self, raster: &Raster) -> Bounds {
        let values = || raster.values().iter().copied().filter(|value| !value.is_nan());
        (self.kind, self.count, self.valid_count) = ("raster", raster.values().len(), values().count());
        let (sum, min, max) = (Some(values().sum()), values().reduce(f64::min), values().reduce(f64::max));
        self.columns =
            vec![Column { name: "band 1".into(), filled: self.valid_count, sum, min, max, examples: Vec::new() }];
        let [width, height] = [0, 1].map(|axis| figure(raster.transform().matrix().column(axis).norm()));
        let (columns, rows) = (plural(raster.columns(), "column"), plural(raster.rows(), "row"));
        self.headline = format!("a raster of {columns} and {rows}, with cells of {width} by {height}");
        raster.bounds()
    }

    fn describe_features(&mut self, features: &Features) -> Option<Bounds> {
        let table = &features.table;
        for (name, summary) in table.names().iter().zip(table.summaries()) {
            summary.ambiguity.inspect(|ambiguity| output::note(&format!("warning: {ambiguity}")));
            let [sum, min, max] = summary.figures.map_or([None; 3], |figures| figures.map(Some));
            let examples = summary.examples.into_iter().filter(|_| sum.is_none());
            let examples = examples.map(|text| text[..text.floor_char_boundary(100)].to_owned()).collect();
            self.columns.push(Column { name: name.clone(), filled: summary.filled, sum, min, max, examples });
        }
        (self.kind, self.count, self.headline) = ("table", table.len(), plural(table.len(), "row"));
        if let Some(geometries) = &features.geometries {
            let mut kinds = geometries.iter().flatten().map(kind_of);
            self.valid_count = kinds.clone().count();
            self.kind = kinds.next().filter(|first| kinds.all(|kind| kind == *first)).unwrap_or("mixed");
            self.headline = format!("{} ({})", plural(self.count, "feature"), self.kind);
            return features.bounds();
        }
        let axes = table.axes()?;
        let [x, y] = [axes.x, axes.y].map(|column| table.optional_numbers(column));
        let (x, y) = (x.ok()?, y.ok()?);
        let points = x.iter().zip(&y).filter_map(|(x, y)| Some(Point::new((*x)?, (*y)?)));
        (self.kind, self.valid_count) = ("points", points.clone().count());
        self.headline += &format!(", placed by \"{}\" and \"{}\"", table.names()[axes.x], table.names()[axes.y]);
        self.crs = self.crs.take().or(axes.degrees.then(Crs::wgs84));
        Bounds::of(points)
    }

    fn for_people(&self) -> String {
        let mut facts = Vec::new();
        if let Some([left, bottom, right, top]) = self.bbox {
            let system = self.crs.as_ref().map_or("not stated; set `crs` in the scenario if it matters".into(), system);
            let [left, bottom, right, top] = [left, bottom, right, top].map(figure);
            facts.extend([("System", system), ("Extent", format!("x {left} to {right}, y {bottom} to {top}"))]);
        }
        if self.kind != "table" && self.valid_count < self.count {
            let lacking = if self.kind == "raster" { "data" } else { "a place" };
            facts.push(("Gaps", format!("{} without {lacking}", count(self.count - self.valid_count))));
        }
        if !self.notes.is_empty() {
            facts.push(("Found", listing(&self.notes, 8)));
        }
        let mut text = format!("{}\n", printable(&format!("{}: {}", self.name, self.headline)));
        text.extend(facts.iter().map(|(label, fact)| format!("  {label:<7} {}\n", printable(fact))));
        // Of very many columns, such as a map's tags, the fullest say most.
        let mut shown: Vec<&Column> = self.columns.iter().collect();
        if shown.len() > MOST_COLUMNS {
            shown.sort_on(|column| std::cmp::Reverse(column.filled));
        }
        let header = ["Column", "Filled", "Sum", "Values"].map(str::to_owned).to_vec();
        let rows: Vec<_> = [header].into_iter().chain(shown.iter().take(MOST_COLUMNS).map(|it| it.row())).collect();
        if !shown.is_empty() {
            text.extend(
                ["\n".to_owned()].into_iter().chain(output::table(&rows).lines().map(|line| format!("  {line}\n"))),
            );
        }
        if shown.len() > MOST_COLUMNS {
            text += &format!("  and {} more, which --json lists\n", count(shown.len() - MOST_COLUMNS));
        }
        text
    }
}

impl Column {
    fn row(&self) -> Vec<String> {
        let values = match self.min.zip(self.max) {
            Some((min, max)) if min == max => figure(min),
            Some((min, max)) => format!("{} to {}", figure(min), figure(max)),
            None => self.examples.join(", "),
        };
        let end = values.floor_char_boundary(44);
        let values = format!("{}{}", &values[..end], if end < values.len() { "…" } else { "" });
        vec![self.name.clone(), count(self.filled), self.sum.map(figure).unwrap_or_default(), values]
    }
}

/// Six significant digits, so that coordinates still differ.
fn figure(value: f64) -> String {
    let text = fixed(value, (5.0 - value.abs().log10().floor()).clamp(1.0, 12.0) as usize);
    text.trim_end_matches('0').trim_end_matches('.').to_owned()
}

fn system(crs: &Crs) -> String {
    let unit = match crs.metres_per_unit() {
        _ if crs.is_degrees() => "degrees".to_owned(),
        _ if crs.is_geographic() => "grads".to_owned(),
        _ if crs.is_in_feet() => "feet".to_owned(),
        Some(1.0) => "metres".to_owned(),
        Some(metres) => format!("units of {} m", figure(metres)),
        None => "an unknown unit".to_owned(),
    };
    let code = if crs.label() == crs.name() { String::new() } else { format!(" ({})", crs.label()) };
    match crs.is_convertible() {
        true => format!("{}{code}, in {unit}", crs.name()),
        false => format!("{}{code}, which sitefront cannot convert to other systems", crs.name()),
    }
}

fn kind_of(geometry: &Geometry) -> &'static str {
    match geometry {
        Geometry::Point(_) | Geometry::MultiPoint(_) => "points",
        Geometry::LineString(_) | Geometry::MultiLineString(_) => "lines",
        Geometry::Polygon(_) | Geometry::MultiPolygon(_) => "polygons",
        _ => "mixed",
    }
}
