//! OpenStreetMap's rules for who may use a road, which way and how fast.
//!
//! They are read from a PBF's tags, from Geofabrik's shapefiles, and from what OSMnx and GDAL export.

use serde::Serialize;

use crate::input::Table;
use crate::space::Oneway;

/// How people travel on a road network.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Mode {
    Drive,
    Walk,
    Cycle,
}

/// The rule that leaves a road out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Exclusion {
    /// Its class is not for this mode.
    Class,
    NotBuilt,
    /// An access tag says `no` or `private`.
    Access,
    /// A ferry that does not say that it takes cars.
    PassengerFerry,
    /// A footway that does not say that it is open to bicycles.
    Footway,
    /// The `oneway` column says `N`.
    ClosedBothWays,
}

/// How one mode may use a road.
#[derive(Clone, Copy)]
pub struct Use {
    /// In km/h.
    pub speed: f64,
    pub oneway: Oneway,
    /// Whether a trip may start or end along it.
    pub has_access: bool,
}

/// The classes that cars use, and the km/h of each where a road has no `maxspeed`.
const DRIVEN: [(&str, f64); 16] = [
    ("motorway", 100.0),
    ("motorway_link", 60.0),
    ("trunk", 80.0),
    ("trunk_link", 50.0),
    ("primary", 60.0),
    ("primary_link", 40.0),
    ("secondary", 50.0),
    ("secondary_link", 40.0),
    ("tertiary", 40.0),
    ("tertiary_link", 30.0),
    ("unclassified", 30.0),
    ("residential", 30.0),
    ("road", 30.0),
    ("service", 20.0),
    ("living_street", 10.0),
    (FERRY, 20.0),
];
const FERRY: &str = "ferry";
const MOTORWAYS: [&str; 2] = ["motorway", "motorway_link"];
const NOT_BUILT: [&str; 10] = [
    "construction",
    "proposed",
    "planned",
    "abandoned",
    "disused",
    "razed",
    "demolished",
    "dismantled",
    "removed",
    "no",
];
const WALKING_SPEED: f64 = 4.5;
const CYCLING_SPEED: f64 = 15.0;
/// A `maxspeed` above this many km/h is a slip.
const FASTEST: f64 = 300.0;

impl Mode {
    pub const NAMED: [(&str, Self); 3] = [("drive", Self::Drive), ("walk", Self::Walk), ("cycle", Self::Cycle)];

    /// The tags that may close a road, the most specific first.
    fn access_tags(self) -> &'static [Tag] {
        match self {
            Self::Drive => &[Tag::Motorcar, Tag::MotorVehicle, Tag::Vehicle, Tag::Access],
            Self::Walk => &[Tag::Foot, Tag::Access],
            Self::Cycle => &[Tag::Bicycle, Tag::Vehicle, Tag::Access],
        }
    }
}

#[derive(Clone, Copy)]
enum Tag {
    Highway,
    Route,
    Ferry,
    Junction,
    Tunnel,
    Maxspeed,
    Oneway,
    OnewayBicycle,
    Access,
    Vehicle,
    MotorVehicle,
    Motorcar,
    Foot,
    Bicycle,
}

/// Each [`Tag`]'s key, and then other names that its column may have. A shapefile cuts names to ten letters.
const KEYS: [&[&str]; 14] = [
    &["highway", "fclass"],
    &["route"],
    &["ferry"],
    &["junction"],
    &["tunnel"],
    &["maxspeed"],
    &["oneway"],
    &["oneway:bicycle", "oneway_bicycle", "oneway_bic", "oneway:bic"],
    &["access"],
    &["vehicle"],
    &["motor_vehicle", "motor_vehi"],
    &["motorcar"],
    &["foot"],
    &["bicycle"],
];

/// A table of roads whose columns are OpenStreetMap's tags.
pub struct Tagged<'a> {
    table: &'a Table,
    /// One for each of [`KEYS`].
    columns: [Option<usize>; KEYS.len()],
    /// Where GDAL keeps the tags that have no column, as `"key"=>"value"`.
    other_tags: Option<usize>,
    /// Geofabrik writes F and T for forward and backward, where others mean false and true.
    is_geofabrik: bool,
}

impl<'a> Tagged<'a> {
    /// `None` if the table has no column of road classes.
    pub fn of(table: &'a Table) -> Option<Self> {
        let column = |name: &&str| table.names().iter().position(|other| other.eq_ignore_ascii_case(name));
        let columns = KEYS.map(|names| names.iter().find_map(column));
        columns[Tag::Highway as usize]?;
        Some(Self { table, columns, other_tags: column(&"other_tags"), is_geofabrik: column(&"fclass").is_some() })
    }

    fn text(&self, row: usize, tag: Tag) -> &'a str {
        let among_others = || {
            let key = format!("\"{}\"=>\"", KEYS[tag as usize][0]);
            self.table.text(row, self.other_tags?).split_once(&key)?.1.split('"').next()
        };
        match self.columns[tag as usize] {
            Some(column) => self.table.text(row, column),
            None => self.other_tags.and_then(|_| among_others()).unwrap_or_default(),
        }
    }

    fn values(&self, row: usize, tag: Tag) -> impl Iterator<Item = &'a str> + Clone {
        values(self.text(row, tag))
    }

    /// A road's classes. OSMnx gives several where it has merged ways.
    pub fn classes(&self, row: usize) -> Vec<&'a str> {
        let known = |class| if class == "unknown" { "road" } else { class };
        let classes: Vec<&str> = self.values(row, Tag::Highway).map(known).collect();
        if classes.is_empty() && self.text(row, Tag::Route) == FERRY { vec![FERRY] } else { classes }
    }

    pub fn class_column(&self) -> Option<usize> {
        self.columns[Tag::Highway as usize]
    }

    /// How `mode` may use the road in `row`. One that is merged from several ways is as closed as any of them.
    pub fn judge(&self, row: usize, mode: Mode) -> Result<Use, Exclusion> {
        let classes = self.classes(row);
        let has = |wanted: &[&str]| classes.iter().any(|class| wanted.contains(class));
        let usual_speed = |class: &&str| DRIVEN.iter().find(|(known, _)| known == class).map(|(_, speed)| *speed);
        let is_for_mode = match mode {
            Mode::Drive => classes.iter().all(|class| usual_speed(class).is_some()),
            Mode::Walk => !has(&MOTORWAYS),
            Mode::Cycle => !has(&MOTORWAYS) && !has(&["steps"]),
        };
        let is_stated = |tag: &Tag| self.values(row, *tag).next().is_some();
        let says = |tag: Tag, words: &[&str]| self.values(row, tag).any(|value| words.contains(&value));
        let takes_cars = || {
            [Tag::Motorcar, Tag::MotorVehicle, Tag::Vehicle].iter().any(is_stated)
                || self.values(row, Tag::Ferry).any(|class| usual_speed(&class).is_some())
        };
        let is_open_to_bicycles =
            || says(Tag::Bicycle, &["yes", "designated", "permissive", "destination", "official"]);
        if has(&NOT_BUILT) {
            return Err(Exclusion::NotBuilt);
        } else if classes.is_empty() || !is_for_mode {
            return Err(Exclusion::Class);
        } else if mode.access_tags().iter().find(|tag| is_stated(tag)).is_some_and(|&tag| says(tag, &["no", "private"]))
        {
            return Err(Exclusion::Access);
        } else if mode == Mode::Drive && has(&[FERRY]) && !takes_cars() {
            return Err(Exclusion::PassengerFerry);
        } else if mode == Mode::Cycle && has(&["footway"]) && !is_open_to_bicycles() {
            return Err(Exclusion::Footway);
        }
        let (speed, oneway) = match mode {
            Mode::Drive => {
                let by_class = || mean(classes.iter().filter_map(usual_speed));
                (speed_in(self.text(row, Tag::Maxspeed)).or_else(by_class).unwrap_or_default(), self.oneway(row))
            }
            Mode::Walk => (WALKING_SPEED, Oneway::No),
            Mode::Cycle => (CYCLING_SPEED, self.direction(row, Tag::OnewayBicycle).unwrap_or_else(|| self.oneway(row))),
        };
        let is_tunnel = self.values(row, Tag::Tunnel).any(|value| !["no", "F", "false", "False", "0"].contains(&value));
        Ok(Use { speed, oneway, has_access: !is_tunnel && !has(&MOTORWAYS) && !has(&[FERRY]) })
    }

    /// Motorways and roundabouts are one-way unless they say otherwise.
    fn oneway(&self, row: usize) -> Oneway {
        let is_implied = self.values(row, Tag::Highway).any(|class| class == "motorway")
            || self.values(row, Tag::Junction).any(|kind| ["roundabout", "circular"].contains(&kind));
        self.direction(row, Tag::Oneway).unwrap_or(if is_implied { Oneway::Forward } else { Oneway::No })
    }

    fn direction(&self, row: usize, tag: Tag) -> Option<Oneway> {
        let read = |value: &str| match &*value.to_ascii_lowercase() {
            "f" if self.is_geofabrik => Oneway::Forward,
            "t" if self.is_geofabrik => Oneway::Backward,
            "yes" | "true" | "t" | "1" | "1.0" => Oneway::Forward,
            "-1" | "-1.0" | "reverse" => Oneway::Backward,
            _ => Oneway::No,
        };
        self.values(row, tag).map(read).reduce(|first, next| if first == Oneway::No { next } else { first })
    }
}

/// The values in a cell, which may be `a;b`, Python's `['a', 'b']` or GDAL's `(2:a,b)`.
pub fn values(cell: &str) -> impl Iterator<Item = &str> + Clone {
    let inside = cell.strip_prefix('(').and_then(|rest| rest.split_once(':')).map_or(cell, |(_, list)| list);
    let is_list = cell.starts_with(['[', '(']);
    let parts = inside.split(move |c| c == ';' || (is_list && c == ','));
    parts
        .map(|part| part.trim_matches(['[', ']', ')', '\'', '"', ' ']))
        .filter(|part| !["", "nan", "None"].contains(part))
}

/// The km/h in a cell such as `50` or `30 mph`; `None` for 0 and for words such as `BR:urban`.
pub fn speed_in(cell: &str) -> Option<f64> {
    let speed = |value: &str| {
        let (number, unit) = value.split_at(value.find(char::is_alphabetic).unwrap_or(value.len()));
        let factor = match &*unit.to_ascii_lowercase() {
            "" | "km/h" | "kmh" | "kph" => 1.0,
            "mph" => 1.609_344,
            "knots" => 1.852,
            _ => return None,
        };
        Some(number.trim().replace(',', ".").parse::<f64>().ok()? * factor)
            .filter(|&speed| speed > 0.0 && speed <= FASTEST)
    };
    mean(values(cell).filter_map(speed))
}

pub fn mean(speeds: impl Iterator<Item = f64>) -> Option<f64> {
    let (count, sum) = speeds.fold((0.0, 0.0), |(count, sum), speed| (count + 1.0, sum + speed));
    (count > 0.0).then(|| sum / count)
}
