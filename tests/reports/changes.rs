//! Reports on a network that exists: what changes, who loses, and by which standard. Figures are worked out by hand.

use serde_json::json;

use super::report::{figures, pdf_text};
use super::town::{TRAVEL, Town, assert_holds};

/// Four units, two of which must close. Only the sites have coordinates.
fn county(more: &str) -> Town {
    let scenario = "[demand]\nfile = 'areas.csv'\nweight = 'people'\ngroup = 'ward'\n\
                    [sites]\nfile = 'units.csv'\nstatus = { existing = true }\n[constraints]\nclose = 2\n\
                    [travel]\nmetric = 'matrix'\nfile = 'times.csv'\nunit = 'min'\n";
    let units = "id,lon,lat,rent\nAlder Cottage,-3.9,51.0,1\nBirch General,-3.5,50.7,2\nCedar House,-3.2,50.8,3\n\
                 Dale Clinic,-4.1,50.4,9\n";
    let areas = "id,people,ward\na,10,Moor\nb,100,Town\nc,30,Town\nd,60,Coast\n";
    let times = "id,Alder Cottage,Birch General,Cedar House,Dale Clinic\na,5,47,50,60\nb,40,4,20,50\nc,50,12,6,70\n\
                 d,60,50,70,8\n";
    Town::of(&[scenario, TRAVEL, more].concat(), &[("areas.csv", areas), ("units.csv", units), ("times.csv", times)])
}

const COVER: &str = "[[objective]]\nname = 'Cover'\nkind = 'coverage'\nradius = 11\n";

#[test]
fn the_cover_names_what_closes_and_counts_who_loses() {
    let town = county(COVER);
    let text = pdf_text(&town, "");
    // a: 10 people, 5 to 47. c: 30 people, 6 to 12. So (10 · 42 + 30 · 6) / 40 = 15 more on average.
    assert_holds(
        &text,
        &[
            "Close 2 sites: Alder Cottage and Cedar House. Keep 2 of today's sites.",
            "40 people (20%) have a longer trip than today, by 15.00 min on average and 42.00 min at most.",
            "Of those, 10 are in Moor and 30 are in Town.",
            "Against today, with 2 sites fewer, it lengthens",
            "Moor (10 people) is left far behind: its mean trip is 47.00 min, 7.2 times the 6.53 min of the rest.",
            "80% of people are within 11 min of their site (today 100%)",
            "Cedar House 30 6.00 min 6.00 min Birch General",
            "1 Close Alder Cottage 7.65 min +2.10 min 190 people -10 people",
        ],
    );
    for breach in ["break a rule", "Today's sites break"] {
        assert!(!text.contains(breach), "today has more sites than a plan, which is no fault");
    }
    assert_holds(&figures(&town, "")["change"].join(" "), &["Closes", "Where those with a longer trip now go", "km"]);
    town.fails("export run.json --layer lines --out lines.geojson", 2, "demand has none");
    town.ok("export run.json --layer sites,allocation --out plan.gpkg");
}

#[test]
fn where_most_sites_close_the_few_that_stay_are_named() {
    let town = county("");
    town.ok("solve study.toml --set constraints.close=3 --out run.json");
    assert_holds(&pdf_text(&town, ""), &["Keep Birch General."]);
}

#[test]
fn a_walking_study_says_so_and_credits_openstreetmap() {
    let scenario = "[demand]\nfile = 'town.osm.pbf'\nlayer = 'points'\n[sites]\ngenerate = 'demand'\n[travel]\n\
                    metric = 'network'\nfile = 'town.osm.pbf'\nmode = 'walk'\n[constraints]\nopen = 1\n";
    let folder = crate::util::Folder::copy_of("tests/data/formats").with("study.toml", [scenario, TRAVEL].concat());
    folder.ok("report study.toml --out report.html");
    assert_holds(&folder.read("report.html"), &["The mean trip on foot is", "© OpenStreetMap contributors"]);
}

#[test]
fn alternatives_are_named_by_what_they_close() {
    let town = county("[[objective]]\nname = 'Rent'\nkind = 'site_sum'\ncolumn = 'rent'\n");
    let best = figures(&town, "")["best"].join(" ");
    assert_holds(&best, &["Closes Alder Cottage and Cedar House", "Closes Cedar House and Dale Clinic"]);
}

/// Homes along a street, eight sites on it today, and a grid of candidates.
fn street() -> Town {
    let homes = String::from_iter((0..30).map(|n| format!("{},6000000\n", 500_000 + 100 * n)));
    let sites = String::from_iter((0..8).map(|n| format!("old{n},{},6000100\n", 500_000 + 100 * n)));
    let ways = "name,wkt\nHigh Street,\"LINESTRING (500000 6000050, 501000 6000050)\"\n\
                Mill Lane,\"LINESTRING (501200 6000050, 503000 6000050)\"\n";
    let scenario = "crs = 'EPSG:32633'\n[demand]\nfile = 'homes.csv'\n[layers.ways]\nfile = 'ways.csv'\n[sites]\n\
                    file = 'sites.csv'\nstatus = { required = true }\ngenerate = 'grid'\nspacing = 20\n\
                    [constraints]\nadd = 1\n";
    let (homes, sites) = (format!("x,y\n{homes}"), format!("id,x,y\n{sites}"));
    Town::of(&[scenario, TRAVEL].concat(), &[("homes.csv", &homes), ("sites.csv", &sites), ("ways.csv", ways)])
}

#[test]
fn a_generated_site_is_placed_by_its_street_and_the_unchanged_go_to_an_annex() {
    let town = street();
    let (text, figures) = (pdf_text(&town, ""), figures(&town, ""));
    assert_holds(&text, &["(near Mill Lane). Keep all 8 of today's sites.", "Nobody has a longer trip", "Annex"]);
    assert!(!figures["sites"].contains(&"old3".to_owned()) && figures["unchanged"].contains(&"old3".to_owned()));
    assert!(figures["change"].contains(&"A".to_owned()) && !figures["change"].concat().contains("old3"));
}

#[test]
fn alternatives_with_long_codes_are_told_by_their_marks_and_streets() {
    let sites =
        String::from_iter((0..5).map(|n| format!("89a9012ae5bfff{n},{},100,{}\n", 1_000 * n, [1, 1, 1, 1, 9][n])));
    let scenario = "[demand]\nfile = 'homes.csv'\n[sites]\nfile = 'sites.csv'\n[layers.ways]\nfile = 'ways.csv'\n\
                    [constraints]\nopen = 4\n[[objective]]\nkind = 'site_sum'\ncolumn = 'rent'\n";
    let files = [
        ("homes.csv", "x,y\n0,0\n1000,0\n2000,0\n4000,0\n"),
        ("sites.csv", &format!("id,x,y,rent\n{sites}")),
        ("ways.csv", "name,wkt\nMill Lane,\"LINESTRING (0 0, 4000 0)\"\n"),
    ];
    let town = Town::of(&[scenario, TRAVEL].concat(), &files);
    let best = figures(&town, "--weights 1,0")["best"].join(" ");
    assert_holds(&best, &["sites 1, 2, 3 and 4", "sites 1, 2, 3 and one near Mill Lane"]);
}

#[test]
fn a_crowd_of_sites_gets_an_inset_in_which_each_is_numbered() {
    let places = (0..8).map(|n| (n % 4 * 60, n / 4 * 60)).chain([(9_000, 7_000), (-8_000, -6_000)]);
    let rows = String::from_iter(places.enumerate().map(|(n, (x, y))| format!("building-{},{x},{y}\n", 100 + n)));
    let scenario = "[demand]\nfile = 'a.csv'\n[sites]\nfile = 'a.csv'\n[constraints]\nopen = 10\n";
    let town = Town::of(&[scenario, TRAVEL].concat(), &[("a.csv", &format!("id,x,y\n{rows}"))]);
    let map = &figures(&town, "")["plan"];
    assert!(map.contains(&"The boxed part, enlarged".to_owned()));
    assert!((1..=10).all(|number| map.contains(&number.to_string())), "{map:?}");
}

#[test]
fn polygons_of_demand_are_shaded_by_density() {
    let square = |n: u32| {
        let (west, east) = (500_000 + 500 * n, 500_500 + 500 * n);
        let ring = format!("{west} 6000000, {east} 6000000, {east} 6000500, {west} 6000500, {west} 6000000");
        format!("{},\"POLYGON (({ring}))\"\n", [30, 60, 300, 600][n as usize])
    };
    let scenario = "crs = 'EPSG:32633'\n[demand]\nfile = 'a.csv'\nweight = 'people'\n[sites]\ngenerate = 'demand'\n\
                    [constraints]\nopen = 2\n";
    let areas = format!("people,wkt\n{}", String::from_iter((0..4).map(square)));
    let town = Town::of(&[scenario, TRAVEL].concat(), &[("a.csv", &areas)]);
    // A quarter of a square kilometre each: 120, 240, 1,200 and 2,400 to the whole.
    assert_holds(&figures(&town, "")["area"].concat(), &["People per km², darker from 200 · 1,000 · 2,000"]);
    assert!(town.read("new/figures/spider.svg").matches("<polygon").count() >= 4);
}

#[test]
fn a_mean_distance_is_over_a_plans_own_sites() {
    let scenario = "[demand]\nfile = 'homes.csv'\n[layers.road]\nfile = 'road.csv'\n[sites]\nfile = 'sites.csv'\n\
                    status = 'status'\n[constraints]\nopen = 3\n[[objective]]\nkind = 'near'\nlayer = 'road'\n";
    let files = [
        ("homes.csv", "x,y\n200,200\n900,300\n"),
        ("road.csv", "wkt\n\"LINESTRING (0 0, 1000 0)\"\n"),
        ("sites.csv", "id,x,y,status\nA,200,300,required\nB,500,120,candidate\nC,800,180,candidate\n"),
    ];
    let town = Town::of(scenario, &files);
    // Today's one site is 300 m off. With B the mean is 210 m, and with all three 200 m.
    let steps = ["300 m", "210 m", "-90 m", "200 m", "-10 m"];
    assert_holds(&town.text("order run.json"), &steps);
    assert_holds(&town.text("evaluate study.toml --sites A,B"), &["210 m", "420", "300 m", "-90 m"]);
    assert_holds(&town.text("solve study.toml"), &["300 m"]);
    assert_eq!(town.json("order run.json")["today"], json!([300.0]), "programs get the sum");
    // As a release that did not mark such means saved it.
    town.edit_run(|run| _ = run["objectives"][0]["reading"].as_object_mut().unwrap().remove("is_per_site").unwrap());
    let text = pdf_text(&town, "");
    assert_holds(&text, &steps);
    assert_holds(&text, &["shortens the mean distance to road by 100 m"]);
}

#[test]
fn a_plan_drawn_by_hand_and_who_could_accept_it_are_told() {
    let town = Town::usual();
    let values = town.json("evaluate study.toml --sites 9,11")["values"].clone();
    town.edit_run(|run| {
        let from = json!({"sites": run["plans"][0]["sites"], "values": run["plans"][0]["values"]});
        run["decisions"]["own_plans"] =
            json!([{"sites": ["9", "11"], "values": values, "feasible": true, "from": from}]);
        run["decisions"]["stakeholders"][1]["accepts"] = json!([["9", "11"]]);
    });
    let text = pdf_text(&town, "--plan own1");
    assert_holds(
        &text,
        &["(own1) was drawn by hand", "Against plan 1, from which it was made", "Finance could accept it"],
    );
    assert_holds(&pdf_text(&town, ""), &["Drawn by hand own1", "Could accept"]);
}

#[test]
fn the_order_of_a_plan_that_breaks_a_rule_names_no_step_after_its_last() {
    let files = [("a.csv", "id,x,y\nA,0,0\nB,100,0\nC,900,0\n")];
    let scenario = "[demand]\nfile = 'a.csv'\n[sites]\nfile = 'a.csv'\n[constraints]\nopen = 2\nmin_spacing = 500\n";
    let town = Town::of(&[scenario, TRAVEL].concat(), &files);
    town.edit_run(|run| {
        let from = json!({"sites": run["plans"][0]["sites"], "values": run["plans"][0]["values"]});
        run["decisions"]["own_plans"] =
            json!([{"sites": ["A", "B"], "values": [800.0], "feasible": false, "from": from}]);
    });
    let text = pdf_text(&town, "--plan own1");
    assert_holds(&text, &["It breaks the study's rules.", "After step 2 the sites still break a rule: sites A and B"]);
    assert!(!text.contains("step 3") && !text.contains('`') && !text.contains("Set aside"), "{text}");
}

#[test]
fn the_rules_that_today_breaks_are_counted() {
    let scenario = "[demand]\nfile = 'a.csv'\n[sites]\nfile = 'a.csv'\nstatus = 'status'\ncost = 1\n\
                    [constraints]\nopen = 1\nbudget = 1\nmax_travel = 550\n";
    let sites = "id,x,y,status\nA,0,0,existing\nB,100,0,existing\nC,500,0,\nD,1000,0,\n";
    let town = Town::of(&[scenario, TRAVEL].concat(), &[("a.csv", sites)]);
    assert_holds(
        &pdf_text(&town, ""),
        &[
            "Today's sites break the rules in 2 ways; for one, the sites cost 2",
            "1 today uses site A and 1 today uses site B",
        ],
    );
}

#[test]
fn one_person_is_told_of_in_the_singular() {
    let scenario = "[demand]\nfile = 'areas.csv'\nweight = 'people'\ngroup = 'ward'\n\
                    [sites]\nfile = 'units.csv'\nstatus = 'status'\n[constraints]\nopen = 2\n\
                    [travel]\nmetric = 'matrix'\nfile = 'times.csv'\nunit = 'min'\n";
    let files = [
        ("areas.csv", "id,people,ward\na,1,Moor\nb,1,Town\nc,8,Town\n"),
        ("units.csv", "id,status\nA,existing\nB,\n"),
        ("times.csv", "id,A,B\na,,50\nb,5,2\nc,2,9\n"),
    ];
    assert_holds(
        &pdf_text(&Town::of(&[scenario, TRAVEL].concat(), &files), ""),
        &[
            "Moor (1 of the people) is left far behind",
            "1 of the people has a shorter trip than today, by 3",
            "1 of the people has no trip today, and gets one.",
        ],
    );
}

#[test]
fn figures_that_ignore_capacities_say_so() {
    let scenario = "[demand]\nfile = 'homes.csv'\n[sites]\nfile = 'sites.csv'\nstatus = 'status'\ncapacity = 1\n\
                    [constraints]\nopen = 4\n";
    let sites = "id,x,y,status\nA,0,0,required\nB,300,0,\nC,600,0,\nD,900,0,\n";
    let town = Town::of(&[scenario, TRAVEL].concat(), &[("homes.csv", "x,y\n0,0\n0,0\n0,0\n"), ("sites.csv", sites)]);
    // All three live at A, which has room for one.
    let caveat = "The values for today and after step 1 ignore the limits on load";
    let cover = [
        "Nobody is sent to 1 of the sites that it opens. Against today, it keeps every rule, but lengthens the mean trip by 300",
        "its capacity is 1, which is 2 short of the load of 3. Today's figures ignore the limits on load. WHO LOSES",
    ];
    assert_holds(&pdf_text(&town, ""), &[cover[0], cover[1], caveat]);
    assert_holds(&town.text("order run.json"), &["comes nearest to meeting it goes first", caveat]);
    assert_holds(&town.text("solve study.toml"), &["as things are, with no limits on load"]);
}

#[test]
fn the_web_page_holds_the_same_words_and_refers_to_nothing_else() {
    let town = county(COVER);
    town.ok("report run.json --out report.html");
    let page = town.read("report.html");
    assert_holds(&page, &["Close 2 sites: Alder Cottage and Cedar House.", "40 people (20%)", "id=\"losers\"", "<svg"]);
    assert!(!page.contains("http:") && !page.contains("https:") && !page.contains(" src="));
    town.fails("report run.json --figure plan --out report.html", 2, "the whole report");
}
