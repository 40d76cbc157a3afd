//! Geodetic datums, and the Helmert shifts that bring their longitudes and latitudes to WGS 84.
//!
//! An old datum has many published shifts, each fitted to one region. As PROJ does, we take the most accurate one
//! whose region holds the point.

use std::sync::LazyLock;

use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;

use super::registry;

/// The equatorial radius of WGS 84, which the other Earth-centred ellipsoids share.
const MODERN_RADIUS: f64 = 6_378_137.0;
/// The datums that a PROJ string may name: the word, the ellipsoid, and the registry's name.
const PROJ_DATUMS: [(&str, &str, &str); 10] = [
    ("WGS84", "WGS84", "WGS 84"),
    ("NAD83", "GRS80", "NAD83"),
    ("NAD27", "clrk66", "NAD27"),
    ("GGRS87", "GRS80", "GGRS87"),
    ("potsdam", "bessel", "DHDN"),
    ("carthage", "clrk80ign", "Carthage"),
    ("hermannskogel", "bessel", "MGI"),
    ("ire65", "mod_airy", "TM65"),
    ("nzgd49", "intl", "NZGD49"),
    ("OSGB36", "airy", "OSGB36"),
];

static WGS84: LazyLock<Proj> =
    LazyLock::new(|| Proj::from_proj_string("+proj=longlat +datum=WGS84").expect("PROJ strings name WGS 84"));

/// Longitude and latitude, in radians.
pub type Angles = (f64, f64);

#[derive(Clone, Default)]
pub struct Datum {
    /// Its place in the registry, if it has one.
    pub number: Option<usize>,
    /// The best first. Empty if none is known.
    shifts: Vec<Shift>,
}

#[derive(Clone)]
struct Shift {
    /// West, south, east and north, in degrees.
    region: [f64; 4],
    /// In metres.
    accuracy: f64,
    /// Longitude and latitude on the datum; `None` where they are WGS 84's as they stand.
    helmert: Option<Proj>,
}

impl Shift {
    /// `parameters` are those of PROJ's `towgs84`.
    fn new(region: [f64; 4], accuracy: f64, parameters: &str, (major, minor): (f64, f64)) -> Option<Self> {
        let is_null = major == MODERN_RADIUS && parameters.split(',').all(|value| value.parse() == Ok(0.0));
        let helmert = || Proj::from_proj_string(&format!("+proj=longlat +a={major} +b={minor} +towgs84={parameters}"));
        Some(Self { region, accuracy, helmert: if is_null { None } else { Some(helmert().ok()?) } })
    }

    fn everywhere(parameters: &str, ellipsoid: (f64, f64)) -> Option<Self> {
        Self::new([-180.0, -90.0, 180.0, 90.0], 0.0, parameters, ellipsoid)
    }

    /// How many degrees a place lies outside the region, which may cross the antimeridian.
    fn degrees_away(&self, (lon, lat): Angles) -> f64 {
        let ([west, south, east, north], lat) = (self.region, lat.to_degrees());
        let width = if east < west { east - west + 360.0 } else { east - west };
        let along = (lon.to_degrees() - west).rem_euclid(360.0);
        (along - width).min(360.0 - along).max(south - lat).max(lat - north).max(0.0)
    }
}

impl Datum {
    /// The registry's datum with this `number`. `ellipsoid` is its two radii.
    pub fn registered(number: usize, ellipsoid: (f64, f64)) -> Self {
        let shift = |text: &str| {
            let mut fields = text.splitn(6, ',');
            let mut next = || fields.next()?.parse().ok();
            let (region, accuracy) = ([next()?, next()?, next()?, next()?], next()?);
            Shift::new(region, accuracy, fields.next()?, ellipsoid)
        };
        let listed = registry::datums().nth(number).map_or("", |(_, shifts)| shifts);
        let shifts: Vec<Shift> = listed.split('\t').filter_map(shift).collect();
        Self {
            number: Some(number),
            ..if shifts.is_empty() { Self::unnamed(ellipsoid) } else { Self { number: None, shifts } }
        }
    }

    /// A datum whose shift the file states.
    pub fn stated(parameters: &str, ellipsoid: (f64, f64)) -> Self {
        Self { number: None, shifts: Shift::everywhere(parameters, ellipsoid).into_iter().collect() }
    }

    /// A datum known only by its ellipsoid. A modern one is Earth-centred, and a sphere is WGS 84's by custom.
    pub fn unnamed((major, minor): (f64, f64)) -> Self {
        let is_centred = major == MODERN_RADIUS || major == minor;
        if is_centred { Self::stated("0,0,0", (MODERN_RADIUS, MODERN_RADIUS)) } else { Self::default() }
    }

    /// The place in the registry of the datum with one of these `names`, which come likeliest first.
    pub fn find(names: &[&str]) -> Option<usize> {
        let by = |spelling: fn(&str) -> String| {
            let wanted = names.iter().map(|name| spelling(name)).filter(|name| !["", "unknown"].contains(&&**name));
            let position = |name| registry::datums().position(|(all, _)| all.split('|').any(|it| spelling(it) == name));
            wanted.into_iter().find_map(position)
        };
        by(letters).or_else(|| by(|name| letters(name).replace("datum", "").replace("19", "")))
    }

    /// The ellipsoid's name in PROJ, and the registry's name, for a PROJ string's `+datum`.
    pub fn of_proj_word(word: &str) -> Option<(&'static str, &'static str)> {
        PROJ_DATUMS
            .iter()
            .find(|(known, ..)| known.eq_ignore_ascii_case(word))
            .map(|&(_, ellipsoid, name)| (ellipsoid, name))
    }

    /// Beyond every region, the nearest one's shift is far better than none.
    fn shift_at(&self, at: Angles) -> Option<&Shift> {
        self.shifts.iter().min_by(|a, b| a.degrees_away(at).total_cmp(&b.degrees_away(at)))
    }

    pub fn to_wgs84(&self, at: Angles) -> Option<Angles> {
        let helmert = self.shift_at(at).and_then(|shift| shift.helmert.as_ref());
        helmert.map_or(Some(at), |helmert| transform_xy(helmert, &WGS84, at.0, at.1).ok())
    }

    pub fn of_wgs84(&self, at: Angles) -> Option<Angles> {
        let helmert = self.shift_at(at).and_then(|shift| shift.helmert.as_ref());
        helmert.map_or(Some(at), |helmert| transform_xy(&WGS84, helmert, at.0, at.1).ok())
    }

    /// The published accuracy of the shift at a place, in metres; `None` if no shift is meant for it.
    pub fn accuracy_at(&self, at: Angles) -> Option<f64> {
        const NEAR_DEGREES: f64 = 1.0;
        let shift = self.shift_at(at)?;
        (shift.helmert.is_none() || shift.degrees_away(at) <= NEAR_DEGREES).then_some(shift.accuracy)
    }
}

/// A name without the prefixes and the punctuation that ESRI and EPSG write differently.
pub fn letters(name: &str) -> String {
    let name = name.trim_start_matches("GCS_").trim_start_matches("D_");
    name.chars().filter(|c| c.is_alphanumeric() || *c == '+').flat_map(char::to_lowercase).collect()
}
