//! Coordinate systems, and distance on the ground.

use rayon::prelude::*;

use super::*;
use crate::space::{MapPlane, Measure, Transform};

/// As a `.prj` file has it: no code, and no word of where its datum lies.
const ESRI_RD: &str = r#"PROJCS["RD_New",GEOGCS["GCS_Amersfoort",DATUM["D_Amersfoort",
    SPHEROID["Bessel_1841",6377397.155,299.1528128]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],
    PROJECTION["Double_Stereographic"],PARAMETER["False_Easting",155000.0],PARAMETER["False_Northing",463000.0],
    PARAMETER["Central_Meridian",5.38763888888889],PARAMETER["Scale_Factor",0.9999079],
    PARAMETER["Latitude_Of_Origin",52.1561605555556],UNIT["Meter",1.0]]"#;

fn from_degrees(to: &Crs, at: [f64; 2]) -> Point {
    Transform::new(&Crs::wgs84(), to).unwrap().point(at.into()).unwrap()
}

#[test]
fn known_points_land_where_gdal_puts_them() {
    let known = [
        ("EPSG:32633", [15.3, 50.1], [521_455.48, 5_549_792.35]),
        ("EPSG:32736", [30.1, -3.2], [177_664.69, 9_645_844.51]),
        ("EPSG:28992", [6.89, 52.22], [257_688.07, 471_277.02]),
        ("EPSG:27700", [-0.13, 51.5], [529_897.10, 179_553.29]),
        ("EPSG:2263", [-73.95, 40.7], [998_114.04, 194_309.30]),
        ("EPSG:3857", [30.06, -1.95], [3_346_263.89, -217_114.93]),
        ("EPSG:3035", [4.35, 50.85], [3_923_550.15, 3_097_410.48]),
        ("EPSG:2056", [7.44, 46.95], [2_600_104.11, 1_199_879.63]),
        ("EPSG:3031", [60.0, -70.0], [1_900_487.77, 1_097_247.12]),
        ("EPSG:2053", [28.2, -26.1], [80_027.84, 2_888_159.25]),
        ("ESRI:54009", [4.35, 50.85], [327_147.49, 5_962_192.47]),
    ];
    for (code, degrees, projected) in known {
        let there = from_degrees(&crs(code), degrees);
        assert!((there - Point::from(projected)).norm() < 0.1, "{code}: {there}");
        let back = Transform::new(&crs(code), &Crs::wgs84()).unwrap().point(there).unwrap();
        assert!((back - Point::from(degrees)).norm() < 1e-7, "{code}: {back}");
    }
}

/// How many metres from where PROJ puts it a position lands; `None` if the system is refused, or warned of.
fn error_in(system: &str, [x, y, lon, lat]: [f64; 4]) -> Option<f64> {
    let transform = Transform::new(&Crs::stated(system), &Crs::wgs84()).ok()?;
    let landed = transform.point(Point::new(x, y)).ok().filter(|_| transform.caution(Point::new(x, y)).is_none())?;
    Some(distance(&globe(), landed, Point::new(lon, lat)))
}

/// The file has a sample of the systems. `SITEFRONT_CRS_POSITIONS` names the file of `tools/crs_tables.py --all`.
#[test]
fn national_systems_land_where_proj_puts_them_by_code_and_by_prj() {
    let named = std::env::var("SITEFRONT_CRS_POSITIONS").map(|path| std::fs::read_to_string(path).unwrap());
    let table = named.unwrap_or(include_str!("../../../tests/data/crs_positions.tsv").to_owned());
    let check = |line: &str| {
        let fields: Vec<&str> = line.split('\t').collect();
        let position = [1, 2, 3, 4].map(|at| fields[at].parse().unwrap());
        [fields[0], fields[5]].map(|system| (fields[0].to_owned(), error_in(system, position)))
    };
    let errors: Vec<(String, Option<f64>)> = table.par_lines().flat_map_iter(check).collect();
    let far: Vec<_> = errors.iter().filter(|(_, error)| error.is_some_and(|metres| metres > 25.0)).collect();
    assert!(far.is_empty(), "{} are off in silence: {far:?}", far.len());
    let close = errors.iter().filter(|(_, error)| error.is_some_and(|metres| metres < 1.0)).count();
    println!(
        "{close} of {} within 1 m; {} refused or warned of",
        errors.len(),
        errors.iter().filter(|it| it.1.is_none()).count()
    );
    assert!(close * 10 > errors.len() * 9);
}

#[test]
fn tehran_and_seoul_get_their_datum_shifts() {
    assert!(error_in("EPSG:2059", [535_000.0, 3_950_000.0, 51.38695660, 35.69170393]).unwrap() < 0.1);
    assert!(error_in("EPSG:5174", [198_000.0, 451_000.0, 126.97815169, 37.56127559]).unwrap() < 0.1);
}

#[test]
fn a_datum_with_no_known_shift_is_warned_of() {
    let local = crs("+proj=utm +zone=39 +ellps=intl");
    let caution = |to: &Crs| Transform::new(&local, to).unwrap().caution(Point::new(5e5, 4e6));
    assert!(caution(&Crs::wgs84()).unwrap().contains("hundreds of metres") && caution(&local).is_none());
}

#[test]
fn grads_are_grads() {
    let paris = crs("EPSG:4807");
    for system in [paris.clone(), crs(&paris.esri_wkt().unwrap())] {
        assert_near((from_degrees(&system, [2.3522, 48.8566]) - Point::new(0.01743755, 54.28518807)).norm(), 0.0, 1e-6);
        let ground = Ground::new(Some(&system), []);
        assert_near(distance(&ground, Point::new(0.0, 50.0), Point::new(0.0, 51.0)), 100_075.6, 0.1);
    }
}

#[test]
fn feet_are_feet_in_new_and_compound_systems() {
    for text in ["urn:ogc:def:crs,crs:EPSG::6539,crs:EPSG::6360", "urn:ogc:def:crs:EPSG::9749", "EPSG:8767", "102718"] {
        assert!(Crs::stated(text).is_in_feet(), "{text}");
    }
    assert_eq!(Crs::stated("EPSG:999999").metres_per_unit(), None);
}

#[test]
fn a_prj_file_is_in_esris_dialect() {
    let registered = crs("EPSG:28992").esri_wkt().unwrap();
    assert!(registered.contains("DATUM[\"D_Amersfoort\"") && registered.contains("Double_Stereographic"));
    for text in ["+proj=laea +lat_0=50 +lon_0=-70 +ellps=GRS80 +units=ft", "+proj=utm +zone=18 +datum=NAD27 +units=km"]
    {
        let written = crs(text).esri_wkt().unwrap();
        assert!(written.contains("DATUM[\"D_") && !written.contains("EXTENSION"), "{written}");
        let gap = from_degrees(&crs(&written), [-74.0, 41.0]) - from_degrees(&crs(text), [-74.0, 41.0]);
        assert_near(gap.norm(), 0.0, 1e-4);
    }
}

#[test]
fn a_system_is_the_same_however_it_is_written() {
    let wkt2 = r#"PROJCRS["RD",BASEGEOGCRS["Amersfoort",ID["EPSG",4289]],ID["EPSG",28992]]"#;
    let urls = ["urn:ogc:def:crs:EPSG::28992", "http://www.opengis.net/def/crs/EPSG/0/28992"];
    for text in ["epsg:28992", "28992", "EPSG:28992+5709", ESRI_RD, wkt2].into_iter().chain(urls) {
        assert_eq!((crs(text).to_string(), crs(text).name()), ("EPSG:28992".to_owned(), "Amersfoort / RD New"));
    }
    assert_eq!(crs("urn:ogc:def:crs:OGC:1.3:CRS84"), Crs::wgs84());
    assert_eq!(crs("+proj=utm +zone=33 +datum=WGS84").epsg(), Some(32633));
}

#[test]
fn a_system_is_told_from_its_twin_by_name() {
    let esri = r#"PROJCS["ETRS_1989_UTM_Zone_32N",GEOGCS["GCS_ETRS_1989",DATUM["D_ETRS_1989",
        SPHEROID["GRS_1980",6378137,298.257222101]],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]],
        PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000],PARAMETER["Central_Meridian",9],
        PARAMETER["Scale_Factor",0.9996],UNIT["Meter",1]]"#;
    assert_eq!(crs(esri).epsg(), Some(25832));
}

#[test]
fn krovak_has_both_its_orientations() {
    let [turned, upright] = ["EPSG:5513", "EPSG:5514"].map(|code| from_degrees(&crs(code), [14.4, 50.1]));
    assert!(upright.x < 0.0 && (turned.coords + upright.coords.yx()).norm() < 1e-6, "{turned} {upright}");
}

#[test]
fn a_system_without_a_code_still_gets_its_datum_shift() {
    let moved = crs(&ESRI_RD.replace("155000.0", "255000.0"));
    let offset = from_degrees(&moved, [6.0, 52.0]) - from_degrees(&crs("EPSG:28992"), [6.0, 52.0]);
    assert!(moved.epsg().is_none() && (offset.x - 1e5).hypot(offset.y) < 1e-3, "{offset}");
}

#[test]
fn a_system_survives_saving_and_its_own_well_known_text() {
    for text in ["EPSG:2263", "ESRI:54009", "+proj=laea +lat_0=50 +lon_0=-70 +ellps=GRS80 +units=ft"] {
        let saved: Crs = serde_json::from_str(&serde_json::to_string(&crs(text)).unwrap()).unwrap();
        assert_eq!(saved, crs(text));
        let gap = from_degrees(&crs(&saved.wkt().unwrap()), [-74.0, 41.0]) - from_degrees(&saved, [-74.0, 41.0]);
        assert_near(gap.norm(), 0.0, 1e-6);
    }
}

#[test]
fn what_cannot_be_converted_is_an_error() {
    let local = Crs::stated(r#"LOCAL_CS["Mine grid",UNIT["foot",0.3048]]"#);
    assert_eq!((local.name(), local.metres_per_unit()), ("Mine grid", Some(0.3048)));
    assert!(Transform::new(&local, &Crs::wgs84()).is_err() && Transform::new(&local, &local).is_ok());
    assert!("EPSG:1".parse::<Crs>().is_err() && "A[".repeat(100_000).parse::<Crs>().is_err());
    assert!(Transform::new(&crs("ESRI:54009"), &Crs::wgs84()).unwrap().point(Point::new(0.0, 1e8)).is_err());
    assert!(globe().spot(Point::new(37.0, -122.0)).unwrap_err().to_string().contains("swapped"));
}

#[test]
fn distances_are_true_metres_in_any_system() {
    let (a, b) = ([-74.0, 40.7], [-73.9, 40.8]);
    let truth = distance(&globe(), a.into(), b.into());
    let systems =
        [("EPSG:32618", false), ("EPSG:2263", false), ("EPSG:3857", true), ("ESRI:54009", true), ("EPSG:32613", true)];
    for (code, distorts) in systems {
        let [a, b] = [a, b].map(|at| from_degrees(&crs(code), at));
        let ground = Ground::new(Some(&crs(code)), [a, b]);
        assert_eq!(ground.measure() == Measure::Globe, distorts, "{code}");
        assert_near(distance(&ground, a, b) / truth, 1.0, if distorts { 1e-8 } else { 1e-3 });
    }
}

#[test]
fn a_map_is_in_metres_with_north_up_across_the_antimeridian() {
    let [west, east, north] = [[179.9, -17.0], [-179.9, -17.0], [179.9, -16.9]].map(Point::from);
    let map = MapPlane::new(&globe(), [west, east]);
    let [on_west, on_east, on_north] = [west, east, north].map(|at| map.to_map(at).unwrap());
    assert_near(on_east.x - on_west.x, distance(&globe(), west, east), 0.01);
    assert_near(on_north.y - on_west.y, distance(&globe(), west, north), 0.1);
    assert_near((map.to_study(on_east).unwrap() - east).norm(), 0.0, 1e-10);
}
