//! Exports hold the right plan, values, ids and coordinates.

use std::collections::HashMap;
use std::fs;

use serde_json::{Value, json};

use super::town::{AWKWARD, CHEAPEST, FORMULA, Town, assert_holds, homes};

fn rows(town: &Town, name: &str) -> Vec<HashMap<String, String>> {
    csv::Reader::from_path(town.path(name)).unwrap().deserialize().map(Result::unwrap).collect()
}

fn column(town: &Town, file: &str, name: &str) -> Vec<String> {
    rows(town, file).iter().map(|row| row[name].clone()).collect()
}

/// Each home's site, trip and people under the cheapest plan, worked out here.
fn cheapest_trips() -> Vec<(&'static str, f64, f64)> {
    let nearest = |(x, y, people): (f64, f64, f64)| {
        let [west, east] = [500_000.0, 503_000.0].map(|site| (x - site).hypot(y - 6_000_000.0));
        if west <= east { ("007", west, people) } else { ("8", east, people) }
    };
    homes().map(nearest).collect()
}

#[test]
fn csv_keeps_ids_and_columns_and_disarms_formulas() {
    let town = Town::usual();
    town.ok(&format!("export run.json {CHEAPEST} --out plan.csv"));
    assert!(town.bytes("plan.csv").starts_with("\u{feff}id,".as_bytes()));
    let cells = |name| column(&town, "plan.csv", name);
    assert_eq!(cells("id"), ["007", "8"]);
    assert_eq!(cells("label"), [AWKWARD.to_owned(), format!("'{FORMULA}")]);
    assert_eq!(
        [cells("rating"), cells("load_input"), cells("action")],
        [["-2.5", "1"], ["dock", "ramp"], ["keep", "open"]]
    );
    let load = |site| cheapest_trips().iter().filter(|trip| trip.0 == site).map(|trip| trip.2).sum::<f64>().to_string();
    assert_eq!(cells("load"), ["007", "8"].map(load));
}

#[test]
fn the_allocation_and_its_lines_are_the_true_trips() {
    let town = Town::usual();
    for layer in ["allocation", "lines"] {
        town.ok(&format!("export run.json {CHEAPEST} --layer {layer} --out out.csv"));
        let rows = rows(&town, "out.csv");
        assert_eq!(rows.len(), 40);
        for (row, (site, trip, _)) in rows.iter().zip(cheapest_trips()) {
            assert_eq!(row["site"], site);
            assert!((row["travel"].parse::<f64>().unwrap() - trip).abs() < 1e-6);
        }
    }
    assert_eq!(column(&town, "out.csv", "wkt")[0], "LINESTRING (500577 6000331, 500000 6000000)");
}

#[test]
fn json_holds_every_layer_with_the_runs_values() {
    let town = Town::usual();
    town.ok(&format!("export run.json {CHEAPEST} --out all.json"));
    let (all, run) = (town.read_json("all.json"), town.read_json("run.json"));
    assert_eq!((&all["crs"], &all["sites"][1]["label"]), (&json!("EPSG:32633"), &json!(FORMULA)));
    assert_eq!(all["plan"], *run["plans"].as_array().unwrap().last().unwrap());
    assert_eq!(all["closed"][0]["id"], "9");
    assert_eq!(all["lines"][0]["coordinates"], json!([[500_577.0, 6_000_331.0], [500_000.0, 6_000_000.0]]));
    let (front, ranking) = (all["front"].as_array().unwrap(), town.json(&format!("rank run.json {CHEAPEST}")));
    assert_eq!(front.len(), run["plans"].as_array().unwrap().len());
    for (row, ranked) in front.iter().zip(ranking["ranking"].as_array().unwrap()) {
        assert_eq!((&row["plan"], &row["score"]), (&ranked["id"], &ranked["score"]));
        assert_eq!(json!([row["Travel"], row["Rent"]]), ranked["values"]);
    }
}

#[test]
fn geojson_is_in_degrees_unless_told_otherwise() {
    let town = Town::usual();
    town.ok(&format!("export run.json {CHEAPEST} --out plan.geojson"));
    let parsed: geojson::FeatureCollection = town.read("plan.geojson").parse().unwrap();
    assert!(parsed.features.len() == 2 && parsed.foreign_members.is_none_or(|more| !more.contains_key("crs")));
    let first = || town.read_json("plan.geojson")["features"][0].clone();
    // The zone's central meridian, 6,000 km north of the equator.
    let at: Vec<f64> = serde_json::from_value(first()["geometry"]["coordinates"].clone()).unwrap();
    assert!((at[0] - 15.0).abs() < 1e-8 && (at[1] - 54.148_104).abs() < 1e-6, "{at:?}");
    assert_eq!((&first()["properties"]["id"], &first()["properties"]["label"]), (&json!("007"), &json!(AWKWARD)));

    assert_holds(&town.ok(&format!("export run.json {CHEAPEST} --crs EPSG:3857 --out plan.geojson")), &["web maps"]);
    assert_eq!(town.read_json("plan.geojson")["crs"]["properties"]["name"], "urn:ogc:def:crs:EPSG::3857");
    let east = first()["geometry"]["coordinates"][0].as_f64().unwrap();
    assert!((east - 6_378_137.0 * 15_f64.to_radians()).abs() < 1e-3);
    assert_eq!(first()["properties"]["x_input"], 500_000);
}

/// The records of a dBASE file, cut up by the widths in its header.
fn dbf(bytes: &[u8]) -> Vec<HashMap<String, String>> {
    let text = |bytes: &[u8]| std::str::from_utf8(bytes).unwrap().trim_matches([' ', '\0']).to_owned();
    let [start, length] = [8, 10].map(|at| usize::from(u16::from_le_bytes([bytes[at], bytes[at + 1]])));
    let record = |record: &[u8]| {
        let mut rest = &record[1..];
        let cell = |field: &[u8]| (text(&field[..11]), text(rest.split_off(..usize::from(field[16])).unwrap()));
        bytes[32..start - 1].chunks(32).map(cell).collect()
    };
    bytes[start..].chunks_exact(length).map(record).collect()
}

#[test]
fn a_shapefile_has_its_companions_and_short_distinct_names() {
    let town = Town::usual();
    fs::write(town.path("plan.qix"), "an old index").unwrap();
    let said = town.ok(&format!("export run.json {CHEAPEST} --out plan.shp"));
    assert_holds(&said, &["\"opening hours b\" is opening__2"]);
    assert_holds(&town.read("plan.prj"), &["WGS_1984_UTM_Zone_33N"]);
    assert!(town.read("plan.cpg") == "UTF-8" && town.bytes("plan.shx").len() == 116 && !town.path("plan.qix").exists());
    let first = &dbf(&town.bytes("plan.dbf"))[0];
    let cells = ["id", "label", "rent", "capacity", "opening_ho", "opening__2"].map(|name| &*first[name]);
    assert_eq!(cells, ["007", AWKWARD, "10", "", "8-16", "9-17"]);
    assert_eq!(first["rating"].parse(), Ok(-2.5));
    assert_eq!(town.bytes("plan.shp")[112..128], *[500_000_f64, 6e6].map(f64::to_le_bytes).as_flattened());
}

#[test]
fn a_geopackage_holds_every_layer_in_the_system_asked_for() {
    let town = Town::usual();
    town.ok(&format!("export run.json {CHEAPEST} --crs EPSG:4326 --out plan.gpkg"));
    let inspected = town.json("inspect plan.gpkg");
    let layers = inspected["layers"].as_array().unwrap();
    let layer = |name: &str| layers.iter().find(|layer| layer["name"] == name).unwrap();
    assert_eq!(["sites", "closed", "allocation", "lines"].map(|name| layer(name)["count"].clone()), [2, 1, 40, 40]);
    assert!(
        layers
            .iter()
            .all(|layer| layer["crs"] == "EPSG:4326" && (layer["bbox"][0].as_f64().unwrap() - 15.0).abs() < 0.1)
    );
    let database = rusqlite::Connection::open(town.path("plan.gpkg")).unwrap();
    let query = "SELECT id || '|' || label || '|' || fid_2 || '|' || typeof(capacity) FROM sites WHERE fid = 1";
    let row: String = database.query_row(query, [], |row| row.get(0)).unwrap();
    assert_eq!(row, format!("007|{AWKWARD}|11|null"));
}

fn exported_plan(town: &Town, flags: &str) -> Value {
    town.ok(format!("export run.json --layer sites --out plan.json {flags}").trim_end());
    town.read_json("plan.json")["plan"]["id"].clone()
}

#[test]
fn the_plan_follows_the_flags_and_then_the_saved_decisions() {
    let town = Town::usual();
    assert_eq!(exported_plan(&town, ""), town.json("consensus run.json")["compromise"]);
    assert_eq!(exported_plan(&town, "--plan 2"), "2");
    assert_eq!(exported_plan(&town, "--weights Residents"), "1");
    town.edit_run(|run| run["decisions"]["weights"] = json!([1.0, 0.0]));
    assert_eq!(exported_plan(&town, ""), "1");
    town.edit_run(|run| run["decisions"]["limits"] = json!([{"objective": 1, "at_most": 22.0}]));
    assert_eq!(exported_plan(&town, ""), town.read_json("run.json")["plans"].as_array().unwrap().len().to_string());
    assert_eq!(exported_plan(&town, "--plan 1"), "1");
    town.fails("export run.json --limit Rent<=1 --out plan.csv", 3, "no plan is within the limits");
    town.fails("export run.json --plan 99 --out plan.csv", 2, "no plan \"99\"");
}

#[test]
fn a_pin_that_left_the_front_can_be_exported_and_reported() {
    let town = Town::usual();
    town.fails("export run.json --layer pins --out pins.csv", 2, "no pinned plans");
    let values = town.json("evaluate run.json --sites 9,11")["values"].clone();
    town.edit_run(|run| run["decisions"]["pins"] = json!([{"sites": ["9", "11"], "values": values}]));
    town.ok("export run.json --layer pins --out pins.csv");
    let pin = &rows(&town, "pins.csv")[0];
    assert_eq!(["plan", "sites", "rank", "Rent"].map(|name| &*pin[name]), ["pin1", "9;11", "", "100"]);
    assert_eq!(exported_plan(&town, "--plan pin1"), "pin1");
    assert_holds(&super::report::pdf_text(&town, "--plan pin1"), &["no longer among the best"]);
    town.ok("report run.json --plan pin1 --figure pins --out pins.svg");
    assert_holds(&super::report::pdf_text(&town, ""), &["Plans pinned or drawn by hand", "Pin 1 pin1"]);
}

#[test]
fn without_the_inputs_the_run_alone_gives_the_sites() {
    let town = Town::usual();
    fs::write(town.path("homes.csv"), "id,x,y,people,ward\n1,500000,6000000,1,North\n").unwrap();
    assert_holds(
        &town.ok(&format!("export run.json {CHEAPEST} --out plan.shp")),
        &["homes.csv", "changed", "left out"],
    );
    assert_eq!(dbf(&town.bytes("plan.dbf"))[0]["label"], AWKWARD);
    assert_holds(&town.read("plan.prj"), &["WGS_1984_UTM_Zone_33N"]);
    town.fails("export run.json --layer allocation --out homes.gpkg", 2, "needs the study's input files");
}

#[test]
fn without_coordinates_tables_are_exported_and_shapes_are_refused() {
    let town = Town::without_coordinates();
    town.ok("export study.toml --weights 1,0 --layer allocation --out trips.csv");
    assert_eq!(column(&town, "trips.csv", "travel"), ["1", "2", "3"]);
    assert_holds(&town.ok("export run.json --out plan.geojson"), &["no geometry"]);
    assert_eq!(town.read_json("plan.geojson")["features"][0]["geometry"], Value::Null);
    town.ok("export run.json --out plan.gpkg");
    town.fails("export run.json --out plan.shp", 2, "needs coordinates");
    town.fails("export run.json --crs EPSG:4326 --out plan.csv", 2, "is not known");
}
