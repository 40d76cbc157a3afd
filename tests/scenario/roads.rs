//! OpenStreetMap's rules, where places join the roads, and large networks.

use std::io::Write;

use super::*;

const STREET: &str = r#""highway":"residential""#;

/// Roads as `(properties, coordinates)`, a home and a site.
fn with_roads(roads: &[(&str, &str)], home: &str, site: &str) -> Folder {
    let features: Vec<_> = roads.iter().map(|&(properties, line)| (properties, "LineString", line)).collect();
    Folder::empty()
        .with_features("r.geojson", &features)
        .with("homes.csv", format!("x,y,people\n{home},1\n"))
        .with("plots.csv", format!("x,y\n{site}\n"))
        .with("s.toml", format!("{SCENARIO}[travel]\nmetric = 'network'\nfile = 'r.geojson'\n"))
}

/// 200 m along a way with these properties, or 2,200 m round by one with the `others`.
fn with_shortcut(properties: &str, others: &str) -> Folder {
    let round = "[[1000,1000],[1000,2000],[1200,2000],[1200,1000]]";
    with_roads(&[(properties, "[[1000,1000],[1200,1000]]"), (others, round)], "1000,1000", "1200,1000")
}

/// `a=b c=d` as GeoJSON properties.
fn properties(tags: &str) -> String {
    let pairs =
        tags.split(' ').map(|tag| tag.split_once('=').unwrap()).map(|(key, value)| format!(r#""{key}":"{value}""#));
    pairs.collect::<Vec<_>>().join(",")
}

#[test]
fn each_mode_obeys_the_tags() {
    // Whether the shortcut is taken by car, on foot and by bicycle.
    for (tags, taken) in [
        ("highway=service", "dwc"),
        ("highway=service oneway=-1", "w"),
        ("highway=service oneway=-1 oneway:bicycle=no", "wc"),
        ("highway=service access=no", ""),
        ("highway=service access=private foot=yes", "w"),
        ("highway=service access=no motorcar=yes", "d"),
        ("highway=service motor_vehicle=private", "wc"),
        ("highway=service vehicle=no bicycle=yes", "wc"),
        ("highway=service access=destination", "dwc"),
        ("highway=motorway", "d"),
        ("highway=steps", "w"),
        ("highway=footway", "w"),
        ("highway=footway bicycle=designated", "wc"),
        ("highway=path foot=no", "c"),
        ("highway=construction", ""),
        ("route=ferry", "wc"),
        ("route=ferry motor_vehicle=yes", "dwc"),
        ("waterway=river", ""),
        ("highway=['residential','footway']", "w"),
        ("highway=['primary','secondary'] oneway=False access=['yes','no']", ""),
    ] {
        let folder = with_shortcut(&properties(tags), STREET);
        for mode in ["drive", "walk", "cycle"] {
            let trip = folder.trips("1", &format!("travel.mode={mode}; travel.measure=distance"))[0].1;
            assert_eq!(trip, if taken.contains(&mode[..1]) { 200.0 } else { 2200.0 }, "{tags} by {mode}");
        }
    }
}

#[test]
fn speeds_come_from_maxspeed_or_else_the_class() {
    let minutes = |kmh: f64| 0.2 / kmh * 60.0;
    for (tags, sets, kmh) in [
        (r#""highway":"primary","maxspeed":"30 mph""#, "travel.mode=drive", 48.28032),
        (r#""highway":"primary","maxspeed":"BR:urban""#, "travel.mode=drive", 60.0),
        (r#""highway":"primary","maxspeed":["40","60"]"#, "travel.mode=drive", 50.0),
        (r#""highway":"primary","other_tags":"\"maxspeed\"=>\"70\"""#, "travel.mode=drive", 70.0),
        (r#""highway":"primary","maxspeed":"none""#, "travel.mode=drive; travel.speed=maxspeed", 60.0),
        (r#""highway":"primary","maxspeed":"80""#, "travel.mode=drive; travel.speed={primary=25}", 25.0),
        (r#""highway":"primary","maxspeed":"80""#, "travel.mode=walk", 4.5),
        (r#""highway":"primary""#, "travel.mode=walk; travel.speed=3", 3.0),
        (r#""highway":"primary""#, "travel.mode=cycle", 15.0),
    ] {
        with_shortcut(tags, STREET).assert_trips("1", sets, &[minutes(kmh)]);
    }
    let folder = with_shortcut(STREET, STREET);
    folder.check("travel.mode=drive; travel.measure=distance; travel.speed=30").refuses(&["no effect"]);
    folder.check("travel.measure=time").refuses(&["without speeds"]);
    folder.check("travel.mode=walk; travel.oneway=highway").refuses(&["on foot"]);
    folder.check("").warns(&["look like OpenStreetMap"]);
    with_shortcut("", "").check("travel.mode=drive").refuses(&["no column \"highway\""]);
}

#[test]
fn geofabrik_s_codes_are_read() {
    let street = r#""fclass":"residential","oneway":"F","maxspeed":0,"tunnel":"F""#;
    let both = street.replacen("\"F\"", "\"B\"", 1);
    with_shortcut(street, &both).assert_trips("1", "travel.mode=drive", &[0.2 / 30.0 * 60.0]);
    with_shortcut(&street.replacen("\"F\"", "\"T\"", 1), &both).assert_trips(
        "1",
        "travel.mode=drive; travel.measure=distance",
        &[2200.0],
    );
    with_shortcut(street, &both).check("travel.speed=maxspeed").refuses(&["set `mode`"]);
}

#[test]
fn n_is_closed_only_beside_ft_and_tf() {
    with_shortcut(r#""way":"N""#, r#""way":"FT""#).assert_trips("1", "travel.oneway=way", &[2200.0]);
    with_shortcut(r#""way":"N""#, r#""way":"Y""#).assert_trips("1", "travel.oneway=way", &[200.0]);
}

#[test]
fn places_join_a_road_that_they_can_use() {
    let (by_car, street) =
        ("travel.mode=drive; travel.measure=distance", (STREET, "[[1000,1000],[1200,1000],[4000,1000]]"));
    let dead_end = (r#""highway":"service","oneway":"yes""#, "[[1200,1000],[1200,1040],[1700,1040]]");
    for sets in [by_car, "travel.oneway=oneway"] {
        with_roads(&[street, dead_end], "1700,1050", "1200,1000").assert_trips("1", sets, &[550.0]);
    }
    for tags in ["highway=trunk tunnel=yes", "highway=motorway_link", "route=ferry motorcar=yes"] {
        let below = (&*properties(tags), "[[4000,1000],[4000,1060],[1000,1060],[1000,1000]]");
        with_roads(&[street, below], "1300,1040", "1200,1000").assert_trips("1", by_car, &[140.0]);
    }
    with_roads(&[street], "1100,1080", "1100,1080").assert_trips("1", "", &[0.0]);
}

#[test]
fn check_says_what_each_rule_left_out_and_how_far_places_moved() {
    let roads = ["highway=residential", "highway=steps", "highway=path", "highway=service access=no"].map(properties);
    let mut roads: Vec<(&str, &str)> = roads.iter().map(|tags| (&**tags, "[[1000,1000],[2000,1000]]")).collect();
    roads.push((STREET, "[[1500,1020],[1600,1020]]"));
    let folder = with_roads(&roads, "1500,1030", "2000,1005");
    let summary = &folder.check("travel.mode=drive").json()["travel"]["roads"];
    assert_eq!(summary["left_out"], serde_json::json!({"class": 2, "access": 1}));
    assert_eq!([&summary["used"], &summary["cut_off"]], [2, 1]);
    assert_eq!([&summary["demand_moved"]["longest"], &summary["sites_moved"]["median"]], [30.0, 5.0]);
    assert_holds(
        &folder.text("check s.toml --set travel.mode=drive"),
        &["2 left out: of a class that is not for cars", "1 moved most, 30 m"],
    );
}

#[test]
fn an_extract_is_driven_whether_or_not_it_is_packed() {
    let places = "id,lon,lat,people\n1,15.0,50.01,1\n2,15.02,50.025,1\n";
    let folder = Folder::new().with_all("tests/data/formats").with("homes.csv", places).with("plots.csv", places);
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(&folder.bytes("town.osm.pbf")).unwrap();
    folder.write("packed.gz", packed.finish().unwrap());
    for file in ["town.osm.pbf", "packed.gz"] {
        let travel = &folder.check(&format!("travel.metric=network; travel.file={file}")).json()["travel"];
        assert_eq!([&travel["unit"], &travel["roads"]["mode"]], ["m", "drive"]);
        assert_eq!(travel["roads"]["used"], 3);
    }
    folder.ok("init homes.csv plots.csv --roads town.osm.pbf --mode walk --open 1 --out walk.toml");
    assert_eq!(folder.json("check walk.toml")["travel"]["unit"], "min");
    folder.ok("report walk.toml --out walk.pdf");
}

/// A home and a candidate every 10 m along one street.
fn along_a_street(homes: usize, objective: &str) -> Folder {
    let rows: String = (0..homes).map(|at| format!("{},1000,1\n", 1000 + 10 * at)).collect();
    let text = "[demand]\nfile = 'homes.csv'\n[sites]\ngenerate = 'demand'\n[travel]\nmetric = 'network'\nfile = 'r.geojson'\n";
    with_roads(&[("", &format!("[[1000,1000],[{},1000]]", 1000 + 10 * homes))], "0,0", "0,0")
        .with("homes.csv", format!("x,y,people\n{rows}"))
        .with("s.toml", format!("{text}[constraints]\nopen = 1\n[[objective]]\n{objective}\n"))
}

#[test]
fn the_cutoff_stays_inside_the_search() {
    let folder = along_a_street(2101, "kind = 'coverage'\nradius = 505");
    let trips = &folder.evaluate("1", "")["trips"];
    assert_close(
        &["served", "mean", "longest"].map(|key| trips[key].as_f64().unwrap()),
        &[2101.0, 10_500.0, 21_000.0],
        1e-9,
    );
    assert_eq!(folder.ok("solve s.toml --out run.json"), "Saved run.json\n");
    assert_eq!(numbers(&folder.read_json("run.json")["plans"][0]["values"]), [101.0]);
    folder.ok("export run.json --layer allocation --out trips.json");
    assert!(
        folder.read_json("trips.json")["allocation"].as_array().unwrap().iter().all(|row| row["travel"].is_number())
    );
    let refused = folder.call("solve s.toml --set constraints.max_travel=100");
    refused.exits(3, &["raise `max_travel` to "]);
    let enough = refused.err.split("raise `max_travel` to ").nth(1).unwrap().split(' ').next().unwrap();
    assert!((10_500..=21_000).contains(&enough.replace(',', "").parse::<u32>().unwrap()), "{enough}");
}

#[test]
fn sites_that_there_is_no_time_to_route_are_left_out_and_nothing_is_proved() {
    let said = along_a_street(400, "kind = 'travel'").call("solve s.toml --time-limit 0.000001 --json");
    said.warns(&["too many routes to work out"]);
    let run = said.json();
    assert!(run["search"]["sites_left_out"].as_u64().unwrap() > 300 && run["search"]["ending"] == "time_limit");
    assert!(run["proven"] == false && run["bounds"][0].is_null());
}
