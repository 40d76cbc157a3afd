//! The `inspect` command, through the real binary.

use crate::util::{Folder, Said};
use serde_json::{Value, json};

/// The exit code, stdout and stderr of `sitefront inspect`, run among the sample files.
fn inspect(words: &str) -> (i32, String, String) {
    let Said { code, out, err } = Folder::copy_of("tests/data/formats").call(&format!("inspect {words}"));
    (code, out, err)
}

fn layers(words: &str) -> Value {
    serde_json::from_str::<Value>(&inspect(&format!("{words} --json")).1).unwrap()["layers"].take()
}

#[test]
fn a_raster_is_one_layer_with_one_band() {
    let band = json!({"name": "band 1", "filled": 10, "sum": 54.5, "min": 0.0, "max": 12.0, "examples": []});
    let expected = json!([{
        "name": "people", "kind": "raster", "count": 12, "valid_count": 10,
        "bbox": [500_000.0, 5_540_000.0, 504_000.0, 5_543_000.0],
        "crs": "EPSG:32633", "crs_name": "WGS 84 / UTM zone 33N", "columns": [band],
    }]);
    assert_eq!(layers("people.tif"), expected);
}

#[test]
fn every_layer_is_listed_and_codes_have_no_sum() {
    let found = layers("study-degrees.xlsx");
    assert_eq!([&found[0]["count"], &found[1]["count"]], [24, 8]);
    assert_eq!([&found[0]["columns"][0]["sum"], &found[0]["columns"][3]["sum"]], [&Value::Null, &json!(4452.5)]);
    assert_eq!(found[1]["crs"], "EPSG:4326");
}

#[test]
fn flags_narrow_what_is_read() {
    let found = layers("town.osm.pbf --layer points --where amenity=school,clinic");
    assert_eq!((found.as_array().unwrap().len(), &found[0]["count"]), (1, &json!(2)));
    let (code, out, errors) = inspect("study-utm.gpkg --layer site");
    assert!(code == 2 && out.is_empty() && errors.contains("did you mean \"sites\"?"), "{errors}");
}

#[test]
fn the_manual_shows_what_is_printed() {
    let (_, out, _) = inspect("study-utm.gpkg --layer sites");
    assert!(out.starts_with("sites: 8 features") && include_str!("../../docs/formats.md").contains(&out), "{out}");
}
