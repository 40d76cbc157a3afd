//! An element's tags, and what OpenStreetMap's conventions read into them.

use crate::input::filter::{Condition, Test, matches};

/// Keys that make a closed way an area, each with the values that are lines all the same.
const AREA_KEYS: [(&str, &[&str]); 22] = [
    ("aeroway", &["taxiway", "runway"]),
    ("amenity", &[]),
    ("area:highway", &[]),
    ("boundary", &[]),
    ("building", &[]),
    ("building:part", &[]),
    ("craft", &[]),
    ("emergency", &["yes", "designated"]),
    ("healthcare", &[]),
    ("historic", &["citywalls"]),
    ("landuse", &[]),
    ("leisure", &["track", "slipway"]),
    ("man_made", &["cutline", "embankment", "pipeline"]),
    ("military", &[]),
    ("natural", &["coastline", "cliff", "ridge", "arete", "tree_row"]),
    ("office", &[]),
    ("place", &[]),
    ("power", &["line", "minor_line", "cable"]),
    ("public_transport", &[]),
    ("shop", &[]),
    ("tourism", &[]),
    ("waterway", &["river", "stream", "canal", "ditch", "drain", "weir"]),
];

/// Keys and values in turn, each ended by a zero byte.
#[derive(Default)]
pub struct Tags(String);

impl Tags {
    /// Spells out the one-way rule that roundabouts and motorways imply.
    pub fn new<'a>(pairs: impl Iterator<Item = (&'a str, &'a str)>) -> Self {
        let mut tags = Self::default();
        for (key, value) in
            pairs.filter(|(key, value)| *key != "created_by" && !key.contains('\0') && !value.contains('\0'))
        {
            tags.0.extend([key, "\0", value, "\0"]);
        }
        let circles = || matches!(tags.get("junction"), Some("roundabout" | "circular"));
        if tags.get("highway").is_some_and(|class| class == "motorway" || circles()) && tags.get("oneway").is_none() {
            tags.0.push_str("oneway\0yes\0");
        }
        tags
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        let mut words = self.0.split_terminator('\0');
        std::iter::from_fn(move || words.next().zip(words.next()))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.iter().find(|(other, _)| other.eq_ignore_ascii_case(key)).map(|(_, value)| value)
    }

    /// Whether they hold the values that `where` lists. Its other tests, and any on `id`, are left to the table.
    pub fn pass(&self, filter: &[Condition]) -> bool {
        filter.iter().all(|Condition { column, test }| match test {
            Test::OneOf(values) if column != "id" => {
                values.iter().any(|wanted| matches(self.get(column).unwrap_or_default(), wanted))
            }
            _ => true,
        })
    }

    /// Whether a line with these tags carries people on foot or in vehicles.
    pub fn mean_road(&self) -> bool {
        self.get("highway").is_some() || self.get("route") == Some("ferry")
    }

    /// Whether a closed way with these tags is an area, and not a loop such as a roundabout or a fence.
    pub fn mean_area(&self) -> bool {
        let makes_area = |(key, value): (&str, &str)| {
            value != "no" && AREA_KEYS.iter().any(|(known, lines)| *known == key && !lines.contains(&value))
        };
        match (self.get("area"), self.get("highway")) {
            (Some(stated), _) => stated != "no",
            (None, Some(class)) => ["services", "rest_area", "platform"].contains(&class),
            (None, None) => self.iter().any(makes_area),
        }
    }
}
