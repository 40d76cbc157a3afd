//! The order of building, a plan under each forecast, and rules that clash.

use serde_json::json;

use super::column;

use crate::util::{Folder, assert_holds};

/// Three homes on a line, at 0, 1,000 and 3,000 m, with a site at each. The first is open today.
fn street(more: &str) -> Folder {
    let tables = "[demand]\nfile = 'd.csv'\nweight = 'now'\n[sites]\nfile = 's.csv'\nstatus = 'status'\n";
    Folder::empty()
        .with("s.toml", format!("crs = 'plane'\n{tables}[[objective]]\nname = 'Travel'\nkind = 'travel'\n{more}"))
        .with("d.csv", "id,x,y,now,later\na,0,0,10,10\nb,1000,0,20,5\nc,3000,0,30,50\n")
        .with("s.csv", "id,x,y,status\nA,0,0,existing\nB,1000,0,\nC,3000,0,\n")
}

#[test]
fn order_takes_the_greatest_gain_first() {
    let folder = street("[constraints]\nopen = 3\n");
    folder.ok("solve s.toml --out run.json");
    let order = folder.json("order run.json");
    assert_eq!(order["today"], json!([110_000.0]));
    assert_eq!(column(&order["steps"], "open"), json!([["C"], ["B"]]));
    assert_eq!(column(&order["steps"], "values"), json!([[20_000.0], [0.0]]));
    assert_holds(&folder.text("order run.json"), &["as today", "open C", "open B"]);
}

#[test]
fn order_opens_a_site_before_it_closes_the_only_one() {
    let folder = street("[constraints]\nopen = 2\n");
    folder.ok("solve s.toml --out run.json");
    let steps = &folder.json("order run.json")["steps"];
    assert_eq!((&steps[0]["open"], &steps[0]["close"]), (&json!(["C"]), &json!([])));
    assert_eq!(steps.as_array().unwrap().last().unwrap()["values"], json!([10_000.0]));
}

#[test]
fn a_plan_is_shown_under_each_forecast() {
    let folder = street("[constraints]\nopen = 2\n");
    let with = "--set demand.forecasts=['later'] --set sites.capacity=45 --set allocation.split=true";
    let forecasts = &folder.json(&format!("evaluate s.toml --sites B,C {with}"))["forecasts"];
    assert_eq!(column(forecasts, "weight"), json!([60.0, 65.0]));
    // Later, five of the fifty at c find C full and go 2,000 m to B.
    assert_eq!(column(forecasts, "values"), json!([[10_000.0], [20_000.0]]));
    folder.ok(&format!("solve s.toml --out run.json {with}"));
    folder.ok("export run.json --layer forecasts --out f.csv");
    assert_holds(&folder.read("f.csv"), &["forecast,weight", "later,65"]);
    folder.ok("report run.json --figure forecasts --out f.svg");
    assert_holds(&folder.read("f.svg"), &["later"]);
}

#[test]
fn a_limit_out_of_reach_says_what_would_be_enough() {
    let folder = street(
        "[[objective]]\nname = 'Near'\nkind = 'coverage'\nradius = 10\nat_least = '90%'\n[constraints]\nopen = 2\n",
    );
    folder.call("solve s.toml").exits(3, &["at_least", "Near", "50"]);
}
