//! Each kind of slip, with its place, its fix and its exit code.

use super::*;

#[test]
fn slips_in_the_scenario_point_at_their_line() {
    let cases: &[(&str, &str, &[&str])] = &[
        ("open =", "opne =", &["s.toml, line 7", "unknown key `opne`", "did you mean \"open\"?", "^^^^"]),
        ("[constraints]", "[constraint]", &["line 6", "unknown table", "\"constraints\""]),
        ("[constraints]\n", "", &["line 6", "move it to [constraints]"]),
        ("[1, 2]", "0", &["line 7", "1 or more"]),
        ("[1, 2]", "[5, 2]", &["line 7", "[2, 5]"]),
        ("[1, 2]", "2.5", &["line 7", "whole number"]),
        ("[1, 2]", "\"4\"", &["line 7", "the text \"4\""]),
        ("[1, 2]", "1,000", &["line 7", "not a number"]),
        ("[1, 2]", "1\nmax_travel = -5", &["line 8", "0 or more"]),
        ("[1, 2]", "1\nmax_travel = nan", &["line 8", "not nan"]),
        ("[1, 2]", "1\nopen = 2", &["line 8", "set twice"]),
        ("[1, 2]", "1\nrequire = [1,\n9]", &["line 9", "no site has the id \"9\""]),
        ("\"travel\"", "\"travle\"", &["line 10", "did you mean \"travel\"?"]),
        ("\"travel\"", "travel", &["line 10", "write \"travel\""]),
        ("\"travel\"", "“travel”", &["line 10", "curly quotes"]),
        ("\"travel\"", "\"coverage\"", &["line 8", "needs `radius`"]),
        ("\"travel\"", "\"travel\"\nradius = 5", &["line 11", "takes no `radius`"]),
        ("\"travel\"", "\"near\"\nlayer = \"roads\"", &["line 11", "no layer \"roads\"", "[layers.roads]"]),
        ("[[objective]]", "[objective]", &["line 8", "double brackets"]),
        ("homes.csv", "data\\homes.csv", &["line 2", "backslash", "single quotes"]),
        ("homes.csv", "data\\towns.csv", &["line 2", "backslash", "single quotes"]),
        ("homes.csv", "home.csv", &["home.csv: there is no such file", "s.toml, line 2", "\"homes.csv\""]),
        ("\"people\"", "\"peple\"", &["homes.csv", "no column \"peple\"", "s.toml, line 3", "\"people\""]),
        ("\"people\"", "true", &["line 3", "a column or a number"]),
        ("file = \"plots.csv\"", "", &["line 4", "`sites.file` is missing", "generate"]),
    ];
    for (right, wrong, words) in cases {
        Folder::new().with("s.toml", SCENARIO.replace(right, wrong)).check("").refuses(words);
    }
}

#[test]
fn slips_in_the_data_point_at_their_cell() {
    let cases: &[(&str, &str, &[&str])] = &[
        (",20,", ",many,", &["homes.csv, line 3, column \"people\"", "many"]),
        (",20,", ",-20,", &["homes.csv, line 3, column \"people\"", "0 or more"]),
        (",20,", ",,", &["homes.csv, line 3, column \"people\"", "no number"]),
        (",20,", ",1e300,", &["homes.csv, line 3, column \"people\"", "limit"]),
        ("b,1300", "b,", &["homes.csv, line 3, column \"x\""]),
        ("b,1300", "b,1e200", &["homes.csv, line 3", "limit"]),
        ("b,", "a,", &["homes.csv, line 3, column \"id\"", "line 2"]),
        ("id,x,y", "id,across,up", &["s.toml, line 2", "no coordinates", "across"]),
        (&HOMES[20..], "", &["s.toml, line 2", "no demand points"]),
    ];
    for (right, wrong, words) in cases {
        Folder::new().with("homes.csv", HOMES.replace(right, wrong)).check("").refuses(words);
    }
    let folder = Folder::new().with("plots.csv", PLOTS.replace("existing", "exsting"));
    folder.check("sites.status=status").refuses(&["plots.csv, line 2, column \"status\"", "\"existing\""]);
}

#[test]
fn no_setting_is_silently_ignored() {
    let folder = Folder::new();
    for (sets, reason) in [
        ("sites.capacity=room; allocation.method=flow", "unequal load"),
        ("allocation.method=ga; allocation.split=true", "cannot `split`"),
        ("allocation.mismatch_cost=5", "set `prefers`"),
        ("allocation.generations=5", "allocation GA"),
        ("demand.prefers=wants", "`type`"),
        ("demand.seed=3", "sample"),
        ("demand.sample=random", "not a polygon"),
        ("travel.speed=30", "needs a road network"),
        ("travel.cost=km", "matrix"),
        ("travel.file=homes.csv", "is not read"),
        ("travel.metric=matrix", "`travel.file` is missing"),
        ("crs=EPSG:32633; travel.unit=km", "converts nothing"),
        ("sites.spacing=100", "grid"),
        ("sites.generate=grid", "`sites.spacing` is missing"),
        ("sites.generate=cells", "raster"),
        ("sites.generated.cost=3", "generated sites"),
        ("sites.file=; sites.generate=demand; sites.where.type=A", "describes a file"),
        ("constraints.budget=100", "set `cost`"),
        ("constraints.max_closed=1", "`status`"),
        ("search.temperature=1; search.final_temperature=2", "only cools"),
        ("layers.l.file=plots.csv; demand.within=l", "buffer = 100"),
    ] {
        folder.check(sets).refuses(&[reason]);
    }
    folder.check("objective.1.kind=changes").warns(&["only counts the open sites"]);
    folder.check("objective.1.kind=coverage; objective.1.radius=90000").warns(&["`radius` is 90,000 m, and no trip"]);
    folder.check("demand.load=people").warns(&["`load` is not needed"]);
    folder.check("sites.attractiveness=room").warns(&["`attractiveness` is not needed"]);
    folder.check("search.algorithm=greedy; search.ants=3").warns(&["ants"]);
    folder
        .check("sites.type=type; sites.cost=room; allocation={}; layers.l.file=plots.csv; constraints.require=[1]")
        .is_clean();
    folder.check("sites.capacity=room; allocation.generations=5; allocation.seeded=false").is_clean();
}

#[test]
fn objectives_and_stakeholders_are_checked() {
    let folder = Folder::new();
    let nine: String = (2..=9).map(|n| format!("objective.{n}={{name=\"o{n}\", kind=\"gini\"}};")).collect();
    for (sets, reason) in [
        (nine.as_str(), "limit of 8"),
        ("objective.1=", "no objective"),
        ("objective.2.kind=gini; objective.2.name=Travel", "used twice"),
        ("stakeholder=[{name=\"a\", weights=[1]}, {name=\"a\", weights=[2]}]", "used twice"),
        ("stakeholder.1={name=\"a\", weights=[1, 2]}", "1 number"),
        ("stakeholder.1={name=\"a\", weights={Travle=1}}", "did you mean \"Travel\"?"),
        ("stakeholder.1={name=\"a\", weights=[0]}", "every weight is 0"),
        ("stakeholder.1={name=\"a\", weights=[-1]}", "0 or more"),
    ] {
        folder.check(sets).refuses(&[reason]);
    }
    let sets =
        "objective.2.kind=gini; objective.3.kind=changes; stakeholder.1={name=\"a\", weights={gini=3, Travel=1}}";
    assert_eq!(numbers(&folder.check(sets).json()["stakeholders"][0]["weights"]), [0.25, 0.75, 0.0]);
}

#[test]
fn rules_that_cannot_be_met_exit_with_3() {
    let folder = Folder::new().with("s.toml", SCENARIO.replace("[1, 2]", "40"));
    folder.check("").exits(3, &["s.toml, line 7", "fix: "]);
    folder.check("constraints.open=1; constraints.require=1; constraints.forbid=1").exits(3, &["--set constraints."]);
}

#[test]
fn requests_beyond_the_limits_name_their_setting() {
    let zone = [("\"people\":1e9", "Polygon", "[[[1000,1000],[2000,1000],[2000,2000],[1000,1000]]]")];
    let folder = Folder::new().with_features("zone.geojson", &zone);
    for (sets, setting) in [
        ("demand.file=zone.geojson; sites.generate=grid; sites.spacing=0.001", "`sites.spacing`"),
        ("sites.generate=random; sites.count=1e12", "`sites.count`"),
        ("demand.file=zone.geojson; demand.sample=random", "`demand.sample`"),
        ("demand.scale=1e300", "`demand.scale`"),
        ("search.population=1000000000", "`search.population`"),
        ("search.time_limit=1e12", "`search.time_limit`"),
        ("credits=[[[[[[[[[[[1]]]]]]]]]]]", "nested"),
    ] {
        folder.check(sets).refuses(&[setting, "limit"]);
    }
    let folder = folder.with("s.toml", format!("name = {}", "[".repeat(100_000)));
    folder.check("").refuses(&["line 1", "nested"]);
    folder.with("s.toml", "#\n".repeat(1_000_001)).check("").refuses(&["2,000,000 bytes"]);
}

#[test]
fn overrides_change_add_and_remove_keys() {
    let folder = Folder::new();
    let value = |sets: &str| numbers(&folder.evaluate("1", sets)["values"]);
    assert_eq!(value("objective.1.kind=coverage; objective.Travel.radius=500"), [30.0]);
    assert_eq!(value("objective.1.kind=coverage; objective.1.radius=500; demand.weight=; search.seed="), [2.0]);
    assert_eq!(
        value("objective.1.kind=site_count; objective.2.kind=coverage; objective.2.radius=400; demand.scale=1.5"),
        [1.0, 15.0]
    );
    for (flag, reason) in [
        ("constraints.opne=3", "did you mean \"open\"?"),
        ("constraints.opne=", "did you mean \"open\"?"),
        ("constraints.open=many", "whole number"),
        ("constraints.open=[1,", "not valid TOML"),
        ("constraints.open", "key=value"),
        ("constraints.require=[1,x]", "no site has the id \"x\""),
        ("objective.0.radius=1", "count from 1"),
        ("objective.Travle.radius=1", "did you mean \"Travel\"?"),
        ("demand.file.x=1", "one value"),
    ] {
        folder.check(flag).refuses(&[&format!("--set {flag}: "), reason]);
    }
}

#[test]
fn a_target_that_is_no_scenario_is_explained() {
    let folder = Folder::new();
    folder.run(&["check", "clincs"]).refuses(&["did you mean \"clinics\"?"]);
    folder.run(&["check", "homes.csv"]).refuses(&["sitefront init homes.csv"]);
    folder.with("s.toml", "").check("").refuses(&["s.toml"]);
}
