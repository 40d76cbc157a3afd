//! Coordinate systems as well-known text, in its first and second versions and ESRI's dialect.

use proj4rs::Proj;

use super::Unit;
use crate::sort::Sort;

/// Deeper text is not handed to the recursive parser.
const MOST_DEPTH: usize = 16;

/// What can be told from the text without knowing its projection.
#[derive(Default)]
pub struct Summary {
    pub name: String,
    /// The whole system's own code, not that of a part.
    pub code: Option<String>,
    /// The names of its datum and then of its geographic system.
    pub datum_names: Vec<String>,
    pub(super) unit: Unit,
    /// The projection's name, in lower case; empty for a geographic system.
    method: String,
    /// The projection's parameters that are not 0, by name in lower case.
    parameters: Vec<(String, f64)>,
    /// Its brackets match and are not absurdly deep.
    pub is_sound: bool,
}

/// `KEYWORD[first, second, …]`, without the nodes within it.
struct Node<'a> {
    keyword: String,
    depth: usize,
    values: Vec<&'a str>,
}

impl Summary {
    pub fn of(text: &str) -> Self {
        let (nodes, is_sound) = nodes(text);
        let is_system =
            |node: &Node| ["PROJ", "GEOG", "GEOD", "LOCAL", "ENG"].iter().any(|k| node.keyword.starts_with(k));
        let Some(start) = nodes.iter().position(is_system) else {
            return Self { name: "unrecognised".to_owned(), ..Self::default() };
        };
        let (root, rest) = (&nodes[start], &nodes[start + 1..]);
        let within = || rest.iter().take_while(|node| node.depth > root.depth);
        let value = |node: &Node, at: usize| node.values.get(at).copied().unwrap_or_default().to_owned();
        let id = within().find(|node| node.depth == root.depth + 1 && ["AUTHORITY", "ID"].contains(&&*node.keyword));
        let names_datum = |node: &&Node| ["GEOG", "BASEGEO", "DATUM"].iter().any(|k| node.keyword.starts_with(k));
        let mut datums: Vec<&Node> = [root].into_iter().chain(within()).filter(names_datum).collect();
        datums.reverse();
        let called = |keywords: &'static [&str]| within().filter(move |node| keywords.contains(&&*node.keyword));
        let number = |node: &Node| value(node, 1).parse::<f64>().ok();
        let size = |keywords| called(keywords).last().and_then(number).filter(|&size| size > 0.0 && size < 1e6);
        let unit = match root.keyword.starts_with("GEO") {
            // Rounded, because files cut the size of a degree short in many ways.
            true => {
                Unit::Angle(size(&["UNIT", "ANGLEUNIT"]).map_or(1.0, |size| (size.to_degrees() * 1e5).round() / 1e5))
            }
            false => size(&["UNIT", "LENGTHUNIT"]).map_or(Unit::Unknown, Unit::Length),
        };
        let parameter = |node: &Node| Some((value(node, 0).to_lowercase(), number(node).filter(|&it| it != 0.0)?));
        let mut parameters: Vec<(String, f64)> = called(&["PARAMETER"]).filter_map(parameter).collect();
        parameters.sort_with(|a, b| a.0.cmp(&b.0));
        Self {
            name: value(root, 0),
            code: id.map(|id| format!("{}:{}", value(id, 0).to_uppercase(), value(id, 1))),
            datum_names: datums.into_iter().map(|node| value(node, 0)).collect(),
            unit,
            method: called(&["PROJECTION"]).next().map(|node| value(node, 0).to_lowercase()).unwrap_or_default(),
            parameters,
            is_sound,
        }
    }

    /// Whether both have the same method, parameters and unit, to the digits that files write.
    pub fn projects_like(&self, other: &Self) -> bool {
        let close = |a: f64, b: f64| (a - b).abs() <= crate::space::ROUNDING * a.abs();
        let same_unit = match (self.unit, other.unit) {
            (Unit::Length(a), Unit::Length(b)) => close(a, b),
            _ => false,
        };
        same_unit
            && !self.method.is_empty()
            && (&self.method, self.parameters.len()) == (&other.method, other.parameters.len())
            && self.parameters.iter().zip(&other.parameters).all(|(a, b)| a.0 == b.0 && close(a.1, b.1))
    }
}

/// The nodes in the order that they open, and whether they all close.
fn nodes(text: &str) -> (Vec<Node<'_>>, bool) {
    let (mut nodes, mut open) = (Vec::<Node>::new(), Vec::<usize>::new());
    let (mut start, mut quoted) = (0, false);
    for (at, mark) in text.match_indices(['"', '[', '(', ',', ']', ')']) {
        quoted ^= mark == "\"";
        if quoted || mark == "\"" {
            continue;
        }
        let word = text[start..at].trim().trim_matches('"');
        start = at + 1;
        match (mark, open.last()) {
            ("[" | "(", _) if open.len() < MOST_DEPTH => {
                nodes.push(Node { keyword: word.to_uppercase(), depth: open.len(), values: Vec::new() });
                open.push(nodes.len() - 1);
            }
            (",", Some(&node)) => nodes[node].values.push(word),
            ("]" | ")", Some(&node)) => {
                nodes[node].values.push(word);
                open.pop();
            }
            (",", None) => {}
            _ => return (nodes, false),
        }
    }
    (nodes, open.is_empty())
}

pub fn to_proj(text: &str) -> Option<String> {
    // ESRI writes the system for heights after the horizontal one.
    let horizontal = text.split(",VERTCS[").next().filter(|_| !text.starts_with("COMP")).unwrap_or(text);
    // Miller's projection is of a sphere with the ellipsoid's area, which the converter does not say.
    let proj = proj4wkt::wkt_to_projstring(horizontal).ok()?.replace("+proj=mill ", "+proj=mill +R_A ");
    // The converter takes any datum on a modern ellipsoid for WGS 84. Greece's is 300 m from it.
    Some(if text.contains("TOWGS84") { proj } else { proj.replace(" +towgs84=0,0,0,0,0,0,0", "") })
}

/// Well-known text that carries a PROJ string, in the form that GDAL reads.
pub fn wrapping(proj: &str, name: &str, projection: &Proj) -> String {
    let (major, minor) = projection.ellipse_parameters();
    let flattening = if major > minor { major / (major - minor) } else { 0.0 };
    let extension = format!("EXTENSION[\"PROJ4\",\"{}\"]", proj.replace('"', ""));
    let globe = format!(
        "GEOGCS[\"unknown\",DATUM[\"unknown\",SPHEROID[\"unknown\",{major},{flattening}]],PRIMEM[\"Greenwich\",0],\
         UNIT[\"degree\",0.0174532925199433]"
    );
    if projection.is_latlong() {
        return format!("{globe},{extension}]");
    }
    let (unit, name) = (projection.to_meter(), if name == proj { "unnamed" } else { name });
    format!("PROJCS[\"{name}\",{globe}],PROJECTION[\"custom_proj4\"],UNIT[\"unit\",{unit}],{extension}]")
}
