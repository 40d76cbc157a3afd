//! `init`, and the way from a user's files to a run.

use super::*;

#[test]
fn two_spreadsheets_become_a_scenario_that_solves() {
    let homes = "Tract code;Home Lng;Home Lat;Area;Total Population\nA;4,8912;52,3712;3;120\nB;4,903;52,365;5;80\nC;4,911;52,379;4;60\n";
    let plots = "SiteID,\"Street \"\"name\"\"\",lon,lat,Beds,Rent (€)\np,High,4.892,52.37,150,9\nq,Low,4.91,52.378,150,5\nr,Mid,4.9,52.366,150,7\n";
    let folder = Folder::empty().with("my homes.csv", homes).with("plots.csv", plots);
    folder.run(&["init", "plots.csv", "my homes.csv", "--out", "s.toml"]).is_clean();
    let read = folder.check("").json();
    assert_eq!((&read["demand"]["weight"], &read["sites"]["capacity"]), (&260.0.into(), &450.0.into()));
    assert_eq!(read["crs"], "EPSG:4326");
    let plans = folder.on_study(&["solve"], "").json()["plans"].clone();
    let cheapest = plans.as_array().unwrap().iter().find(|plan| plan["values"][1] == 12.0).unwrap();
    assert_eq!(cheapest["sites"], serde_json::json!(["q", "r"]));
}

#[test]
fn every_sort_of_file_gives_a_working_scenario() {
    let folder = Folder::empty().with_all("tests/data/formats");
    let cases: &[(&[&str], u64, &str)] = &[
        (&["study-degrees.xlsx"], 8, "site_sum"),
        (&["study-utm.gpkg", "--roads", "town.osm.pbf", "--open", "2"], 8, "site_sum"),
        (&["demand-degrees.shp"], 24, "coverage"),
        (&["people.tif", "--layer", "sites-degrees.geojson"], 10, "coverage"),
    ];
    for (words, sites, second) in cases {
        folder.run(&[&["init", "--force", "--out", "s.toml"], *words].concat()).exits(0, &[]);
        let read = folder.check("").json();
        assert_eq!(
            (read["sites"]["count"].as_u64(), read["objectives"][1]["kind"].as_str()),
            (Some(*sites), Some(*second))
        );
    }
}

#[test]
fn a_scenario_elsewhere_still_finds_its_files() {
    let folder = Folder::new().with("sub/notes.txt", "");
    folder.run(&["init", "homes.csv", "plots.csv", "--out", "sub"]).is_clean();
    folder.run(&["check", "sub"]).is_clean();
}

#[test]
fn a_flaw_in_the_data_is_reported_and_the_scenario_kept() {
    let folder = Folder::new().with("homes.csv", HOMES.replace(",20,", ",many,"));
    folder.run(&["init", "homes.csv"]).refuses(&["needs a correction", "homes.csv, line 3"]);
    assert!(folder.path("scenario.toml").is_file());
}

#[test]
fn a_status_column_with_other_words_is_named_and_left_unused() {
    let folder = Folder::new().with("plots.csv", "id,x,y,Status\n1,500,500,Existing\n2,900,700,Mothballed\n");
    folder.run(&["init", "homes.csv", "plots.csv"]).warns(&["which sites are open today", "\"Mothballed\""]);
    assert_holds(&folder.read("scenario.toml"), &["# status = { existing = { \"Status\" ="]);
}

#[test]
fn a_yes_or_no_column_marks_the_sites_of_today() {
    let folder = Folder::new().with("plots.csv", "id,x,y,existing\n1,500,500,Y\n2,900,700,N\n3,900,900,N\n");
    assert_holds(&folder.text("init homes.csv plots.csv --out s.toml --force"), &["\"existing\" is \"Y\"", "adds 1"]);
    assert_eq!(folder.check("").json()["sites"]["status"], serde_json::json!({"candidate": 2, "existing": 1}));
}

#[test]
fn the_weight_is_never_a_density_or_a_share() {
    let cases = [
        ("pop_density,population", "9000.5,100", 100.0),
        ("INDEX,ASUKKAITA,IKA0_9", "688,100,9", 100.0),
        ("pop_share", "0.5", 1.0),
        ("people_per_km2", "40", 1.0),
    ];
    for (names, row, weight) in cases {
        let folder = Folder::new().with("homes.csv", format!("id,x,y,{names}\na,1000,1000,{row}\n"));
        let said = folder.ok("init homes.csv plots.csv --out s.toml --force");
        assert_eq!(
            (folder.check("").json()["demand"]["weight"].as_f64(), said.contains("the weight")),
            (Some(weight), weight == 1.0),
            "{names}"
        );
    }
}

#[test]
fn a_matrix_is_recognised_and_its_sides_are_found_by_their_ids() {
    let wide = "area,A,B\nn1,60,9999\nn2,120,60\nn3,9999,180\n";
    let long = "origin,destination,seconds\nn1,A,60\nn2,A,120\nn2,B,60\nn3,B,180\n";
    for (matrix, total) in [(wide, 720.0), (long, 12.0)] {
        let folder = Folder::empty().with("times.csv", matrix).with("counts.csv", "code,patients\nn3,3\nn2,2\nn1,1\n");
        assert_holds(&folder.text("init counts.csv times.csv --out s.toml"), &["named by \"code\"", "\"patients\""]);
        assert_eq!(folder.evaluate("A,B", "")["values"][0], total);
    }
}

#[test]
fn a_matrix_with_no_ids_is_not_matched_by_its_first_column() {
    let matrix = "hour,day,s1,s2,s3\n7,Mon,1,4,9\n7,Mon,2,5,8\n9,Tue,3,6,7\n";
    let folder = Folder::empty().with("m.csv", matrix).with("shifts.csv", "code,people\n7,5\n9,6\n");
    let folder = folder.with("calls.csv", "id,people\n3,100\n2,10\n1,1\n");
    folder.text("init shifts.csv calls.csv --matrix m.csv --out s.toml");
    assert_eq!(folder.evaluate("s1", "")["values"][0], 321.0);
}

#[test]
fn figures_about_the_sites_that_go_unused_are_named() {
    let folder = Folder::new().with("plots.csv", "id,x,y,Count,rent,open\n1,500,500,40,3,1\n2,900,700,50,2,0\n");
    assert_holds(&folder.text("init homes.csv plots.csv"), &["\"Count\"; [sites] can take a `capacity` from"]);
}

#[test]
fn incidents_are_the_demand_whichever_file_comes_first() {
    let folder = Folder::empty().with("buildings.csv", "x,y\n0,0\n9,9\n").with("incidents.csv", "x,y\n1,1\n2,5\n7,7\n");
    folder.text("init buildings.csv incidents.csv --out s.toml");
    assert_eq!(folder.json("check s.toml")["demand"]["points"], 3);
}

#[test]
fn a_bare_matrix_offers_to_ask_which_sites_to_keep() {
    let folder = Folder::empty().with("times.csv", "area,A,B\nn1,6,50\nn2,12,6\nn3,40,18\n");
    folder.text("init times.csv --out s.toml");
    let uncommented = folder.read("s.toml").replace("# status", "status");
    let evaluation = folder.with("s.toml", uncommented).evaluate("A", "");
    assert_eq!((&evaluation["today"]["worse_off"], &evaluation["values"][0]), (&2.0.into(), &58.0.into()));
}

#[test]
fn a_raster_and_an_extract_alone_make_a_study_that_runs() {
    let folder = Folder::empty().with_all("tests/data/formats");
    assert_holds(&folder.text("init people.tif town.osm.pbf --mode walk --out s.toml"), &["minutes to walk"]);
    assert!(folder.json("solve s.toml")["plans"][0]["values"][0].is_number());
}

#[test]
fn nothing_is_overwritten_unasked() {
    let folder = Folder::new().with("depots/towns.csv", "mine");
    folder.run(&["init", "homes.csv", "--out", "s.toml"]).refuses(&["s.toml", "--force"]);
    folder.run(&["init", "homes.csv", "--out", "homes.csv", "--force"]).refuses(&["data files"]);
    folder.run(&["init", "depots"]).refuses(&["towns.csv", "--force"]);
    let kept = ["s.toml", "homes.csv", "depots/towns.csv"].map(|name| fs::read_to_string(folder.path(name)).unwrap());
    assert_eq!(kept, [SCENARIO, HOMES, "mine"]);
    assert!(!folder.path("depots/scenario.toml").exists());
}

#[test]
fn a_copied_example_is_the_example() {
    let folder = Folder::empty();
    folder.run(&["init", "depots"]).is_clean();
    assert!(folder.path("depots/README.md").is_file());
    let [copy, built_in] = ["depots/scenario.toml", "depots"].map(|target| folder.run(&["check", target]));
    copy.is_clean();
    built_in.warns(&["built-in example"]);
    assert_eq!(copy.out.lines().take(8).collect::<Vec<_>>(), built_in.out.lines().take(8).collect::<Vec<_>>());
}
