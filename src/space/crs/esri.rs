//! A system without a code in ESRI's dialect of well-known text, the only one that ArcGIS reads from a `.prj` file.

use proj4rs::Proj;

use super::projection::word;
use super::registry;

/// A parameter's name in ESRI's dialect, and the keys that PROJ keeps it under.
type Parameter = (&'static str, &'static [&'static str]);

const MERIDIAN: Parameter = ("Central_Meridian", &["lon_0"]);
const ORIGIN: Parameter = ("Latitude_Of_Origin", &["lat_0"]);
const SCALE: Parameter = ("Scale_Factor", &["k_0", "k"]);
const FIRST: Parameter = ("Standard_Parallel_1", &["lat_1", "lat_ts"]);
const SECOND: Parameter = ("Standard_Parallel_2", &["lat_2", "lat_1"]);

/// Each method's name in PROJ and in ESRI's dialect, and its parameters beside the false origin.
const METHODS: [(&str, &str, &[Parameter]); 15] = [
    ("tmerc", "Transverse_Mercator", &[MERIDIAN, SCALE, ORIGIN]),
    ("etmerc", "Transverse_Mercator", &[MERIDIAN, SCALE, ORIGIN]),
    ("lcc", "Lambert_Conformal_Conic", &[MERIDIAN, FIRST, SECOND, SCALE, ORIGIN]),
    ("aea", "Albers", &[MERIDIAN, FIRST, SECOND, ORIGIN]),
    ("eqdc", "Equidistant_Conic", &[MERIDIAN, FIRST, SECOND, ORIGIN]),
    ("laea", "Lambert_Azimuthal_Equal_Area", &[MERIDIAN, ORIGIN]),
    ("aeqd", "Azimuthal_Equidistant", &[MERIDIAN, ORIGIN]),
    ("sterea", "Double_Stereographic", &[MERIDIAN, SCALE, ORIGIN]),
    ("cass", "Cassini", &[MERIDIAN, SCALE, ORIGIN]),
    ("poly", "Polyconic", &[MERIDIAN, ORIGIN]),
    ("merc", "Mercator", &[MERIDIAN, FIRST]),
    ("cea", "Cylindrical_Equal_Area", &[MERIDIAN, FIRST]),
    ("moll", "Mollweide", &[MERIDIAN]),
    ("sinu", "Sinusoidal", &[MERIDIAN]),
    ("robin", "Robinson", &[MERIDIAN]),
];

/// `None` for a system that the dialect cannot say, or that we cannot say in it.
pub fn text(name: &str, proj: &str, projection: &Proj, datum: Option<usize>) -> Option<String> {
    let globe = globe(projection, datum)?;
    if projection.is_latlong() {
        return Some(globe);
    }
    let proj = match word(proj, "zone").and_then(|zone| zone.parse::<f64>().ok()) {
        Some(zone) => {
            let northing = if proj.contains("+south") { 1e7 } else { 0.0 };
            &format!("+proj=tmerc +lon_0={} +k=0.9996 +x_0=500000 +y_0={northing}", zone * 6.0 - 183.0)
        }
        None => proj,
    };
    let (_, method, parameters) = METHODS.iter().find(|(known, ..)| word(proj, "proj") == Some(known))?;
    let value = |keys: &[&str], usual: f64| {
        keys.iter().find_map(|key| word(proj, key)).map_or(Some(usual), |it| it.parse().ok())
    };
    let loses_scale = !parameters.contains(&SCALE) && value(SCALE.1, 1.0) != Some(1.0);
    if loses_scale || !projection.is_normalized_axis() {
        return None;
    }
    let (unit, name) = (projection.to_meter(), name.replace(|c: char| !c.is_alphanumeric(), "_"));
    let mut text = format!("PROJCS[\"{name}\",{globe},PROJECTION[\"{method}\"]");
    for (name, key) in [("False_Easting", "x_0"), ("False_Northing", "y_0")] {
        text += &format!(",PARAMETER[\"{name}\",{:?}]", value(&[key], 0.0)? / unit);
    }
    for parameter in *parameters {
        text += &format!(",PARAMETER[\"{}\",{:?}]", parameter.0, value(parameter.1, f64::from(*parameter == SCALE))?);
    }
    Some(text + &format!(",UNIT[\"{}\",{unit:?}]]", if unit == 1.0 { "Meter" } else { "Unit" }))
}

/// The geographic system under the projection: the datum's own in degrees, or else one known only by its ellipsoid.
fn globe(projection: &Proj, datum: Option<usize>) -> Option<String> {
    if projection.from_greenwich() != 0.0 {
        return None;
    }
    let own = datum.and_then(|datum| registry::on_datum(datum).find(|entry| entry.degrees_per_unit == Some(1.0)));
    let registered = own.and_then(|own| registry::texts().find(|texts| texts.code == own.code)?.esri);
    let (major, minor) = projection.ellipse_parameters();
    let flattening = if major > minor { major / (major - minor) } else { 0.0 };
    Some(registered.map(str::to_owned).unwrap_or_else(|| {
        format!(
            "GEOGCS[\"GCS_unknown\",DATUM[\"D_unknown\",SPHEROID[\"unknown\",{major:?},{flattening:?}]],\
             PRIMEM[\"Greenwich\",0.0],UNIT[\"Degree\",0.0174532925199433]]"
        )
    }))
}
