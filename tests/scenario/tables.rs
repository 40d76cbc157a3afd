//! Tables as people have them: `where`, `missing`, `join`, `status`, `add` and `close`.

use serde_json::json;

use super::*;

const AGES: &str = "id,x,y,people,age\na,1000,1000,10,9\nb,1300,1000,20,70\nc,2000,1000,30,80\nd,2000,1000,5,\n";

fn weight(folder: &Folder, sets: &str) -> f64 {
    folder.check(sets).json()["demand"]["weight"].as_f64().unwrap()
}

#[test]
fn where_takes_tests() {
    let folder = Folder::new().with("homes.csv", AGES);
    let cases = [
        ("above=70", 30.0),
        ("at_least=70", 50.0),
        ("below=70", 10.0),
        ("at_most=70", 30.0),
        ("not=[70]", 45.0),
        ("above=9,not=80", 20.0),
    ];
    for (tests, wanted) in cases {
        assert_eq!(weight(&folder, &format!("demand.where.age={{{tests}}}")), wanted, "{tests}");
    }
    folder.check("demand.where.age={over=1}").refuses(&["unknown key `over`", "above"]);
    let folder = folder.with("p.asc", "ncols 3\nnrows 1\nxllcorner 1000\nyllcorner 1000\ncellsize 100\n1 5 255\n");
    let raster = "demand.file=p.asc; demand.weight=; demand.missing=[255]";
    assert_eq!(
        [weight(&folder, raster), weight(&folder, &format!("{raster}; demand.where={{\"band 1\"={{above=1}}}}"))],
        [6.0, 5.0]
    );
}

#[test]
fn check_accounts_for_everybody() {
    let homes = format!("{AGES}e,1000,1000,-1,50\nf,,,7,50\ng,5000,5000,11,50\n");
    let folder = Folder::new().with("homes.csv", homes).with("lake.csv", "x,y\n5000,5000\n");
    let sets = "demand.where.age={below=75}; demand.missing=[-1,\"\"]; layers.lake={file=\"lake.csv\",buffer=9}; demand.exclude=lake";
    let said = folder.check(sets);
    said.warns(&["1 row whose people is missing, first line 6", "with a weight of 7"]);
    let demand = &said.json()["demand"];
    let account: Vec<_> =
        demand["left_out"].as_array().unwrap().iter().map(|it| json!([it["rows"], it["weight"]])).collect();
    assert_eq!((&demand["weight"], json!(account)), (&json!(30.0), json!([[2, 35.0], [1, null], [1, 7.0], [1, 11.0]])));
}

#[test]
fn a_cell_that_is_no_number_is_met_with_the_setting_that_deals_with_it() {
    for (cell, listed) in [("-1", "-1.0"), ("", "\"\""), ("withheld", "\"withheld\""), ("-", "\"-\"")] {
        let folder = Folder::new().with("homes.csv", HOMES.replace(",20,", &format!(",{cell},")));
        folder.check("").refuses(&["homes.csv, line 3", &format!("missing = [{listed}]")]);
        assert_eq!(weight(&folder, &format!("demand.missing=[{listed}]")), 40.0);
    }
}

#[test]
fn a_joined_table_keeps_its_own_file_and_decimal_mark() {
    let folder = Folder::new().with("census.csv", "code;old;band\nz;1;x\nc;1,5;north\nb;2,250;south\na;3;north\n");
    let join = "demand.join={file=\"census.csv\",id=\"code\"}";
    assert_eq!(weight(&folder, &format!("{join}; demand.weight=old")), 6.75);
    assert_eq!(weight(&folder, &format!("{join}; demand.where.band=north")), 40.0);
    let folder = folder.with("census.csv", "code,old\na,1\nc,some\n");
    assert_eq!(weight(&folder, join), 60.0);
    folder
        .check(&format!("{join}; demand.weight=old"))
        .refuses(&["homes.csv, line 3", "census.csv has no row for the id \"b\""]);
    folder.check(&format!("{join}; demand.weight=old; demand.where.id={{not=\"b\"}}")).refuses(&["census.csv, line 3"]);
    folder.with("census.csv", "code,old\na,1\na,2\n").check(join).refuses(&["census.csv, line 3", "repeated"]);
}

#[test]
fn status_comes_from_any_column_and_the_first_match_wins() {
    let folder = Folder::new();
    let statuses = |table: &str| folder.check(&format!("sites.status={{{table}}}")).json()["sites"]["status"].clone();
    assert_eq!(statuses("required={type=\"B\"}"), json!({"candidate": 1, "required": 1}));
    assert_eq!(statuses("forbidden={x={above=1500}},existing=true"), json!({"existing": 1, "forbidden": 1}));
    folder.check("sites.status=type").refuses(&["status = { existing = { \"type\" = \"A\" } }"]);
    folder.check("sites.status={required={type=\"C\"}}").refuses(&["finds no row"]);
}

#[test]
fn add_and_close_count_changes_and_say_what_would_be_enough() {
    let folder = Folder::new();
    let solve = |rules: &str| folder.on_study(&["solve"], &format!("sites.status=status; constraints={{{rules}}}"));
    for (rules, sites) in [("add=0", json!(["1"])), ("close=1", json!(["2"])), ("add=1,close=[0,1]", json!(["1", "2"]))]
    {
        assert_eq!(solve(rules).json()["plans"][0]["sites"], sites, "{rules}");
    }
    solve("add=2").exits(3, &["lower `add` to 1"]);
    solve("close=1,max_closed=0").exits(3, &["lower `close` to 0"]);
    solve("add=1,close=0,open=1").exits(3, &["raise `open` to 2"]);
    solve("add=0,close=1").exits(3, &["leave no site open"]);
    let broken = folder.evaluate("1", "sites.status=status; constraints.add=1");
    assert_eq!(broken["violations"], json!(["it opens 0 new sites, and `add` asks for 1"]));
}

#[test]
fn ordinary_headers_and_digits_are_read() {
    let rows = "1,1000,1000,10\n2,1300,1000,20\n3,2000,1000,30\n";
    let files = [
        format!("id,x,y,people\n#loc+code,#geo+x,#geo+y,#population\n{rows}"),
        format!("id,x,y,people\nGeography,Easting,Northing,Estimate!!Total\n{rows}"),
        format!("id,Position,,people\n,x,y,\n{rows}"),
        "id,x,y,people\n1,۱۰۰۰,1000,۹٫۵۰۰\n2,1300,1000,٢٠٫٥\n3,2000,1000,३०\n".to_owned(),
    ];
    for file in files {
        let folder = Folder::new().with("homes.csv", &file);
        assert_eq!(weight(&folder, ""), 60.0, "{file}");
        assert_eq!(folder.trips("1", "")[0], ("1".to_owned(), 400.0), "{file}");
    }
    let bands = "id,Position,,Men,,Women\n,x,y,old,young,old\n1,1000,1000,1,2,3\n2,1300,1000,4,5,6\n";
    assert_eq!(weight(&Folder::new().with("homes.csv", bands), "demand.weight=Women old"), 9.0);
}

#[test]
fn degrees_are_known_under_longer_names_and_zeros_are_noticed() {
    let homes = "id,centroid_lon,centroid_lat,people\na,10,50.01,1\n";
    let folder = Folder::new().with("homes.csv", homes).with("plots.csv", "id,lon,lat\n1,10,50\n");
    assert_close(&[folder.trips("1", "")[0].1], &[1111.9508], 1e-6);
    let folder = folder.with("homes.csv", format!("{homes}b,0,0,1\nc,0,0,1\nd,0.0,0.0,1\n"));
    folder.check("").warns(&["3 rows at (0, 0), first line 3", "where = { \"centroid_lat\" = { not = [0] } }"]);
    folder.check("demand.where.centroid_lat={not=[0]}").is_clean();
}

#[test]
fn coordinates_are_no_goals() {
    let folder = Folder::empty()
        .with("t.csv", "id,lon,lat,cost,walk\nN,10.1,50.2,100,5\nE,10.5,50.9,90,5\nS,10.9,50.95,200,9\n");
    assert_eq!(folder.json("rank t.csv")["ranking"][0]["id"], "E");
    assert_eq!(folder.json("rank t.csv --columns lon,cost,lat")["ranking"][0]["id"], "N");
}

#[test]
fn the_schema_lists_each_key_with_its_help_and_choices() {
    let schema: Value = serde_json::from_str(&Folder::empty().text("schema")).unwrap();
    let travel = &schema["properties"]["travel"];
    assert!(travel["properties"]["metric"]["enum"].as_array().unwrap().contains(&json!("surface")));
    assert!(travel["additionalProperties"] == false && travel["properties"]["from_unit"]["description"].is_string());
}
