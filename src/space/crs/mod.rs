//! Coordinate reference systems.

mod datum;
mod esri;
mod identify;
mod projection;
mod registry;
mod transform;
mod wkt;

use std::fmt;
use std::str::FromStr;
use std::sync::{Arc, LazyLock};

use proj4rs::Proj;
use serde::{Deserialize, Serialize};

pub use transform::Transform;

use crate::error::{Error, Result};
use datum::Datum;
use registry::Entry;

/// A coordinate system. Easting or longitude always comes first. Cheap to clone; `==` means that coordinates need no
/// conversion. It prints, and is saved, as text that parses back: its code if it has one.
#[derive(Clone, Serialize, Deserialize)]
#[serde(into = "String", from = "String")]
pub struct Crs(Arc<Definition>);

#[derive(Clone, Default)]
struct Definition {
    text: String,
    name: String,
    epsg: Option<u32>,
    /// Its code in the registry, if it is there.
    registered: Option<&'static str>,
    /// Its PROJ string, if it is not in the registry.
    proj: String,
    /// `None` if we cannot project it.
    projection: Option<Proj>,
    datum: Datum,
    unit: Unit,
}

/// What a system's coordinates count.
#[derive(Clone, Copy, Default, PartialEq)]
enum Unit {
    /// Longitude and latitude, in a unit of this many degrees: 0.9 for grads.
    Angle(f64),
    /// In a unit of this many metres.
    Length(f64),
    #[default]
    Unknown,
}

impl Crs {
    /// Longitude and latitude, as GPS gives them.
    pub fn wgs84() -> Self {
        static WGS84: LazyLock<Crs> = LazyLock::new(|| Crs::stated("EPSG:4326"));
        WGS84.clone()
    }

    /// The system that a file states. One that we do not know is kept by name, and only a [`Transform`] fails.
    pub fn stated(text: &str) -> Self {
        let text = text.trim();
        let definition = if text.contains("proj=") && !text.contains('[') {
            Definition::of_proj(text)
        } else if text.ends_with([']', ')']) {
            Definition::of_wkt(text)
        } else {
            Definition::of_code(text)
        };
        Self(Arc::new(definition))
    }

    /// Such as `Amersfoort / RD New`.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The code, such as `EPSG:28992`, or else the name: short enough for a message.
    pub fn label(&self) -> &str {
        if self.0.text.contains(['[', '=', '\n']) { &self.0.name } else { &self.0.text }
    }

    pub fn epsg(&self) -> Option<u32> {
        self.0.epsg
    }

    /// Well-known text for a GeoPackage; `None` for a code that we do not know.
    pub fn wkt(&self) -> Option<String> {
        let Definition { text, name, proj, projection, .. } = &*self.0;
        match self.registered_texts() {
            Some(texts) => texts.ogc.or(texts.esri).map(str::to_owned),
            None if text.ends_with([']', ')']) => Some(text.clone()),
            None => projection.as_ref().map(|projection| wkt::wrapping(proj, name, projection)),
        }
    }

    /// The same in ESRI's dialect, for a `.prj` file; `None` where that dialect cannot be written.
    pub fn esri_wkt(&self) -> Option<String> {
        let Definition { text, name, proj, projection, datum, unit, .. } = &*self.0;
        match self.registered_texts() {
            Some(texts) => texts.esri.map(str::to_owned),
            None if text.contains("DATUM[\"D_") => Some(text.clone()),
            // The dialect has no place for a datum shift, and is written here only in degrees.
            None if text.contains("TOWGS84") || text.contains("towgs84") => None,
            None if matches!(unit, Unit::Angle(degrees) if *degrees != 1.0) => None,
            None => esri::text(if name == proj { "Custom" } else { name }, proj, projection.as_ref()?, datum.number),
        }
    }

    fn registered_texts(&self) -> Option<registry::Texts> {
        let code = self.0.registered?;
        registry::texts().find(|texts| texts.code == code)
    }

    /// Whether coordinates are longitude and latitude, in whatever unit.
    pub fn is_geographic(&self) -> bool {
        matches!(self.0.unit, Unit::Angle(_))
    }

    pub fn is_degrees(&self) -> bool {
        self.0.unit == Unit::Angle(1.0)
    }

    /// The length of a projected system's unit; `None` for a geographic system, or where the unit is not known.
    pub fn metres_per_unit(&self) -> Option<f64> {
        if let Unit::Length(metres) = self.0.unit { Some(metres) } else { None }
    }

    /// Whether its unit is any of the surveyors' feet.
    pub fn is_in_feet(&self) -> bool {
        self.metres_per_unit().is_some_and(|metres| (0.3047..0.3049).contains(&metres))
    }

    /// Longitude and latitude in degrees on this system's own datum, which need no shift.
    pub(super) fn in_degrees(&self) -> Self {
        if self.is_degrees() {
            return self.clone();
        }
        let (text, datum) = (format!("degrees on the datum of {}", self.label()), self.0.datum.clone());
        let projection = projection::parse("+proj=longlat +ellps=WGS84");
        Self(Arc::new(Definition {
            name: text.clone(),
            text,
            projection,
            datum,
            unit: Unit::Angle(1.0),
            ..Definition::default()
        }))
    }

    /// Whether x runs west and y south, as in South Africa's grids.
    pub(super) fn is_south_up(&self) -> bool {
        self.0.projection.as_ref().is_some_and(|projection| projection.axis() == b"wsu")
    }

    /// Whether a [`Transform`] can convert it to other systems.
    pub fn is_convertible(&self) -> bool {
        self.0.projection.is_some()
    }
}

impl Definition {
    fn named(text: &str, name: &str) -> Self {
        Self {
            text: text.to_owned(),
            name: name.lines().next().unwrap_or_default().chars().take(100).collect(),
            epsg: text.strip_prefix("EPSG:").and_then(|code| code.parse().ok()),
            ..Self::default()
        }
    }

    fn of_entry(entry: Entry) -> Self {
        let projection = projection::parse(entry.proj);
        let metres = || projection::word(entry.proj, "to_meter").map_or(Some(1.0), |metres| metres.parse().ok());
        let length = || metres().filter(|_| !entry.proj.is_empty()).map(Unit::Length);
        Self {
            registered: Some(entry.code),
            datum: projection
                .as_ref()
                .map(|own| Datum::registered(entry.datum, own.ellipse_parameters()))
                .unwrap_or_default(),
            unit: entry.degrees_per_unit.map(Unit::Angle).or_else(length).unwrap_or_default(),
            projection,
            ..Self::named(entry.code, entry.name)
        }
    }

    fn of_code(text: &str) -> Self {
        let code = registry::code_in(text).unwrap_or_else(|| text.to_owned());
        registry::entry(&code).map_or_else(|| Self::named(&code, &code), Self::of_entry)
    }

    fn of_proj(text: &str) -> Self {
        let is_wgs84 = projection::word(text, "ellps") == Some("WGS84") && !text.contains("towgs84");
        let named = projection::word(text, "datum").and_then(Datum::of_proj_word).map(|(_, name)| name);
        let datum = named.or(is_wgs84.then_some("WGS 84")).and_then(|name| Datum::find(&[name]));
        let own = Self::named(text, text).projected_by(text, datum, Unit::Unknown);
        own.twin("", datum).map_or(own, Self::of_entry)
    }

    fn of_wkt(text: &str) -> Self {
        let summary = wkt::Summary::of(text);
        if let Some(entry) = summary.code.as_deref().and_then(registry::entry) {
            return Self::of_entry(entry);
        }
        let datum = Datum::find(&summary.datum_names.iter().map(String::as_str).collect::<Vec<_>>());
        let proj = summary.is_sound.then(|| wkt::to_proj(text)).flatten().unwrap_or_default();
        let mut own = Self::named(text, &summary.name).projected_by(&proj, datum, summary.unit);
        own.epsg = summary.code.as_ref().and_then(|code| code.strip_prefix("EPSG:")?.parse().ok());
        let twin = || own.twin(&summary.name, datum).or_else(|| identify::by_esri_text(&summary, datum?));
        own.epsg.is_none().then(twin).flatten().map_or(own, Self::of_entry)
    }

    /// With the projection in `proj`. A shift that it states outranks those of the registry's `datum`.
    fn projected_by(self, proj: &str, datum: Option<usize>, stated: Unit) -> Self {
        let Some(projection) = projection::parse(proj) else { return Self { unit: stated, ..self } };
        let ellipsoid = projection.ellipse_parameters();
        let datum = match (projection::word(proj, "towgs84"), datum) {
            (Some(parameters), _) => Datum::stated(parameters, ellipsoid),
            (None, Some(number)) => Datum::registered(number, ellipsoid),
            (None, None) => Datum::unnamed(ellipsoid),
        };
        let unit = match stated {
            _ if !projection.is_latlong() => Unit::Length(projection.to_meter()),
            Unit::Angle(degrees) => Unit::Angle(degrees),
            _ => Unit::Angle(1.0),
        };
        Self { proj: proj.to_owned(), projection: Some(projection), datum, unit, ..self }
    }

    /// The registered system on `datum` that this is, if there is one.
    fn twin(&self, name: &str, datum: Option<usize>) -> Option<Entry> {
        let degrees_per_unit = if let Unit::Angle(degrees) = self.unit { Some(degrees) } else { None };
        identify::by_projection(self.projection.as_ref()?, degrees_per_unit, name, datum?)
    }
}

/// The system that a user names, which must be one that we can convert.
impl FromStr for Crs {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Some(Self::stated(text)).filter(Self::is_convertible).ok_or_else(|| {
            Error::input(format!("\"{}\" is not a known coordinate system", Self::stated(text).label()))
                .fix("write a code such as \"EPSG:4326\" or \"EPSG:32633\", a PROJ string, or the text of a .prj file")
        })
    }
}

impl PartialEq for Crs {
    fn eq(&self, other: &Self) -> bool {
        self.0.text == other.0.text || (self.epsg().is_some() && self.epsg() == other.epsg())
    }
}

impl fmt::Display for Crs {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0.text)
    }
}

impl fmt::Debug for Crs {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.label())
    }
}

impl From<Crs> for String {
    fn from(crs: Crs) -> Self {
        crs.to_string()
    }
}

impl From<String> for Crs {
    fn from(text: String) -> Self {
        Self::stated(&text)
    }
}
