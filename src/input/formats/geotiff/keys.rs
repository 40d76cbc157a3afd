//! A GeoTIFF's coordinate system: a code, ESRI's text, or a projection spelt out key by key.

use std::collections::BTreeMap;

use tiff::tags::Tag;

use super::{Tiff, broken, numbers, text};
use crate::error::Result;
use crate::space::Crs;

const MODEL_TYPE: u16 = 1024;
const RASTER_TYPE: u16 = 1025;
const GEOGRAPHIC_SYSTEM: u16 = 2048;
const DATUM: u16 = 2050;
const ELLIPSOID: u16 = 2056;
const MAJOR_AXIS: u16 = 2057;
const MINOR_AXIS: u16 = 2058;
const INVERSE_FLATTENING: u16 = 2059;
const PRIME_MERIDIAN: u16 = 2061;
const TO_WGS84: u16 = 2062;
const PROJECTED_SYSTEM: u16 = 3072;
const PROJECTION: u16 = 3074;
const METHOD: u16 = 3075;
const UNIT: u16 = 3076;
const UNIT_SIZE: u16 = 3077;
const PARALLEL: u16 = 3078;
const USER_DEFINED: u16 = 32_767;

/// Each parameter's name in well-known text, and the keys that writers keep it under.
const PARAMETERS: [(&str, &[u16]); 9] = [
    ("latitude_of_origin", &[3081, 3085, 3089]),
    ("central_meridian", &[3080, 3084, 3088, 3095]),
    ("standard_parallel_1", &[PARALLEL]),
    ("standard_parallel_2", &[3079]),
    ("scale_factor", &[3092, 3093]),
    ("false_easting", &[3082, 3086, 3090]),
    ("false_northing", &[3083, 3087, 3091]),
    ("azimuth", &[3094]),
    ("rectified_grid_angle", &[3096]),
];

/// Each method's code, its name in well-known text, and whether that calls its origin a centre.
const METHODS: [(u16, &str, bool); 21] = [
    (1, "Transverse_Mercator", false),
    (3, "Hotine_Oblique_Mercator", true),
    (7, "Mercator_1SP", false),
    (8, "Lambert_Conformal_Conic_2SP", false),
    (9, "Lambert_Conformal_Conic_1SP", false),
    (10, "Lambert_Azimuthal_Equal_Area", true),
    (11, "Albers_Conic_Equal_Area", true),
    (12, "Azimuthal_Equidistant", true),
    (13, "Equidistant_Conic", true),
    (14, "Stereographic", false),
    (15, "Polar_Stereographic", false),
    (16, "Oblique_Stereographic", false),
    (17, "Equirectangular", false),
    (18, "Cassini_Soldner", false),
    (20, "Miller_Cylindrical", true),
    (22, "Polyconic", false),
    (23, "Robinson", true),
    (24, "Sinusoidal", true),
    (27, "Transverse_Mercator_South_Orientated", false),
    (28, "Cylindrical_Equal_Area", false),
    (9815, "Hotine_Oblique_Mercator_Azimuth_Center", true),
];

pub struct Keys {
    values: BTreeMap<u16, Vec<f64>>,
    citations: String,
}

impl Keys {
    pub fn read(tiff: &mut Tiff) -> Result<Self> {
        let directory: Vec<u16> =
            tiff.find_tag_unsigned_vec(Tag::GeoKeyDirectoryTag).map_err(broken)?.unwrap_or_default();
        let doubles = numbers(tiff, Tag::GeoDoubleParamsTag)?;
        let values = directory.as_chunks().0.iter().skip(1).filter_map(|&[key, place, count, value]| match place {
            0 => Some((key, vec![value.into()])),
            34_736 => Some((key, doubles.get(value.into()..)?.get(..usize::from(count).min(7))?.to_vec())),
            _ => None,
        });
        Ok(Self { values: values.collect(), citations: text(tiff, Tag::GeoAsciiParamsTag)? })
    }

    pub fn pixel_is_point(&self) -> bool {
        self.code(RASTER_TYPE) == Some(2)
    }

    pub fn crs(&self) -> Option<Crs> {
        let is_projected =
            self.values.range(PROJECTED_SYSTEM..=METHOD).count() > 0 || self.citations.contains("PROJCS[");
        let is_geographic = self.code(MODEL_TYPE).map_or(!is_projected, |kind| kind == 2);
        let by_code = self.code(if is_geographic { GEOGRAPHIC_SYSTEM } else { PROJECTED_SYSTEM }).map(epsg);
        let esri = self.citations.split('|').find_map(|citation| citation.strip_prefix("ESRI PE String = "));
        let spelt_out = if is_geographic { self.globe() } else { self.projected() };
        let mut candidates = by_code.into_iter().chain(esri.into_iter().chain(spelt_out.as_deref()).map(Crs::stated));
        candidates.clone().find(Crs::is_convertible).or_else(|| candidates.next())
    }

    fn number(&self, key: u16) -> Option<f64> {
        self.values.get(&key)?.first().copied()
    }

    fn code(&self, key: u16) -> Option<u16> {
        self.number(key).map(|code| code as u16).filter(|code| ![0, USER_DEFINED].contains(code))
    }

    /// The geographic system, as well-known text.
    fn globe(&self) -> Option<String> {
        // EPSG numbers a datum 2,000 above its geographic system.
        let code = self.code(GEOGRAPHIC_SYSTEM).or_else(|| self.code(DATUM)?.checked_sub(2000));
        if let Some(known) = code.and_then(|code| epsg(code).wkt()) {
            return Some(known);
        }
        let usual = [(7030, 298.257_223_563), (7019, 298.257_222_101)];
        let usual = usual.into_iter().find(|(code, _)| self.code(ELLIPSOID) == Some(*code));
        let major = self.number(MAJOR_AXIS).or(usual.map(|_| 6_378_137.0))?;
        let by_minor = self.number(MINOR_AXIS).filter(|minor| *minor < major).map(|minor| major / (major - minor));
        let flattening = self.number(INVERSE_FLATTENING).or(by_minor).or(usual.map(|(_, it)| it)).unwrap_or(0.0);
        let shift = self.values.get(&TO_WGS84).map_or(String::new(), |shift| format!(",TOWGS84{shift:?}"));
        let meridian = self.number(PRIME_MERIDIAN).unwrap_or(0.0);
        Some(format!(
            "GEOGCS[\"unknown\",DATUM[\"unknown\",SPHEROID[\"unknown\",{major},{flattening}]{shift}],\
             PRIMEM[\"unknown\",{meridian}],UNIT[\"degree\",0.0174532925199433]]"
        ))
    }

    /// The projected system, as well-known text.
    fn projected(&self) -> Option<String> {
        let unit = match self.code(UNIT) {
            Some(9002) => 0.3048,
            Some(9003) => 1200.0 / 3937.0,
            Some(9036) => 1000.0,
            _ => self.number(UNIT_SIZE).unwrap_or(1.0),
        };
        let mut values = PARAMETERS.map(|(_, keys)| keys.iter().find_map(|&key| self.number(key)));
        let method = match self.code(PROJECTION) {
            Some(zone @ (16_001..=16_060 | 16_101..=16_160)) => {
                let (meridian, north) = (f64::from(zone % 100) * 6.0 - 183.0, if zone > 16_100 { 1e7 } else { 0.0 });
                values = [
                    Some(0.0),
                    Some(meridian),
                    None,
                    None,
                    Some(0.9996),
                    Some(5e5 / unit),
                    Some(north / unit),
                    None,
                    None,
                ];
                Some(1)
            }
            _ => self.code(METHOD),
        };
        let (method, has_centre) = match METHODS.iter().find(|(code, ..)| Some(*code) == method) {
            Some((7, ..)) if self.number(PARALLEL).is_some() => ("Mercator_2SP", false),
            Some(&(_, name, has_centre)) => (name, has_centre),
            None => ("unknown", false),
        };
        let mut names = PARAMETERS.map(|(name, _)| name);
        if has_centre {
            (names[0], names[1]) = ("latitude_of_center", "longitude_of_center");
        }
        let stated =
            names.iter().zip(values).filter_map(|(name, value)| Some(format!(",PARAMETER[\"{name}\",{}]", value?)));
        let cited = self.citations.split('|').next().filter(|name| !["", "unknown", "unnamed"].contains(name));
        let name = cited.filter(|name| !name.contains(['"', '=', '\n'])).unwrap_or(method);
        let (globe, parameters) = (self.globe()?, stated.collect::<String>());
        Some(format!("PROJCS[\"{name}\",{globe},PROJECTION[\"{method}\"]{parameters},UNIT[\"unit\",{unit}]]"))
    }
}

fn epsg(code: u16) -> Crs {
    Crs::stated(&format!("EPSG:{code}"))
}
