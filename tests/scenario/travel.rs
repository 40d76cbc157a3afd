//! Matrices and road networks.

use super::*;

const WIDE: &str = "id,2,1\nc,3,9\na,,1\nb,5,2.5\n";
const LONG: &str = "from,to,km\nc,2,3\nc,1,9\na,1,1\nb,2,5\nb,1,2.5\n";
const AS_WIDE: &str = "travel.metric=matrix; travel.file=m.csv";
const AS_LONG: &str = "travel={metric=\"matrix\", file=\"m.csv\", demand=\"from\", site=\"to\", cost=\"km\"}";

fn with_matrix(text: &str) -> Folder {
    Folder::new().with("homes.csv", "id,people\na,1\nb,1\nc,1\n").with("plots.csv", "id\n1\n2\n").with("m.csv", text)
}

#[test]
fn long_and_wide_matrices_agree_and_need_no_coordinates() {
    for (text, sets) in [(WIDE, AS_WIDE), (LONG, AS_LONG)] {
        let folder = with_matrix(text);
        folder.check(sets).is_clean();
        folder.assert_trips("1,2", sets, &[1.0, 2.5, 3.0]);
        folder.assert_trips("2", sets, &[-1.0, 5.0, 3.0]);
        folder.assert_trips("1", &format!("{sets}; travel.round=down"), &[1.0, 2.0, 9.0]);
        folder.assert_trips("1", &format!("{sets}; demand.where.id=[a,c]; sites.where.id=1"), &[1.0, 9.0]);
        folder.check(&format!("{sets}; constraints.min_spacing=5")).refuses(&["needs coordinates", "plots.csv"]);
        folder.check(&format!("{sets}; objective.1.kind=dispersion")).refuses(&["needs coordinates"]);
    }
}

#[test]
fn faults_in_a_matrix_are_named() {
    let cases: &[(String, &str, &[&str])] = &[
        (WIDE.replace("b,", "z,"), AS_WIDE, &["m.csv, line 4", "no demand point has the id \"z\""]),
        (WIDE.replace("b,", "c,"), AS_WIDE, &["m.csv, line 4", "repeated"]),
        (WIDE.replace("id,2", "id,1"), AS_WIDE, &["m.csv, header, column 3", "repeated"]),
        (WIDE.replace("id,2", "id,02"), AS_WIDE, &["m.csv, header, column 2", "zeros"]),
        (WIDE.replace("b,5", "b,-5"), AS_WIDE, &["m.csv, line 4, column \"2\"", "0 or more"]),
        (LONG.into(), AS_WIDE, &["`demand`, `site` and `cost`"]),
        (format!("{LONG}c,1,8\n"), AS_LONG, &["m.csv, line 7", "repeated", "line 3"]),
        (format!("{LONG}c,7,8\n"), AS_LONG, &["m.csv, line 7, column \"to\"", "no site has the id \"7\""]),
        (LONG.replace("from,to", "to,from"), AS_LONG, &["swap `demand` and `site`"]),
        (LONG.replace(",9", ",-9"), AS_LONG, &["m.csv, line 3, column \"km\""]),
    ];
    for (text, sets, words) in cases {
        with_matrix(text).check(sets).refuses(words);
    }
    let covering = format!("{AS_LONG}; objective.1={{kind=\"coverage\", radius=3}}");
    with_matrix(&LONG.replace("a,1,1\n", "")).check(&covering).warns(&["1 demand point can reach no site: a"]);
}

/// A square of roads, one side one-way, with a home 100 m off one corner and a plot on the next.
fn with_roads(more: &[(&str, &str, &str)]) -> Folder {
    let square = [
        (r#""kind":"main","kmh":60,"way":"yes""#, "LineString", "[[1000,1000],[2000,1000]]"),
        (r#""kind":"lane","kmh":30,"way":"""#, "LineString", "[[2000,1000],[2000,2000],[1000,2000],[1000,1000]]"),
    ];
    let folder = Folder::new().with_features("r.geojson", &[&square, more].concat());
    let scenario = format!("{SCENARIO}[travel]\nmetric = \"network\"\nfile = \"r.geojson\"\n");
    folder.with("homes.csv", "x,y,people\n1100,900,1\n").with("plots.csv", "x,y\n2000,1000\n").with("s.toml", scenario)
}

#[test]
fn trips_follow_roads_speeds_and_one_way_streets() {
    let folder = with_roads(&[]);
    let back = "travel.oneway=way; travel.direction=from_site";
    for (sets, trip) in [
        ("travel.oneway=way".to_owned(), 1000.0),
        (back.to_owned(), 3200.0),
        ("travel.speed=20".to_owned(), 3.0),
        (format!("{back}; travel.speed=kmh"), 6.2),
        (format!("{back}; travel.speed={{main=60, lane=30}}"), 6.2),
        (format!("{back}; travel.class=kind; travel.speed={{main=60, default=15}}"), 12.2),
        ("travel.max_snap=99".to_owned(), -1.0),
    ] {
        folder.assert_trips("1", &sets, &[trip]);
    }
    folder.check("travel.speed={main=60}").refuses(&["no speed for \"lane\"", "default"]);
    folder.check("travel.speed={main=60, lnae=20, default=30}").warns(&["no road has: lnae"]);
    folder.check("travel.unit=min").refuses(&["converts nothing"]);
    folder.check("travel.speed=0").refuses(&["above 0"]);
    folder.check("travel.oneway=kind").refuses(&["r.geojson, feature 1, column \"kind\""]);
    folder.check("travel.file=homes.csv").refuses(&["no lines"]);
}

#[test]
fn islands_and_long_snaps_are_reported() {
    let folder = with_roads(&[("", "LineString", "[[1050,890],[1150,890]]")]);
    folder.check("").exits(3, &["2 islands", "can reach no site"]);
    folder.assert_trips("1", "", &[-1.0]);
    folder.assert_trips("1", "travel.islands=drop", &[1000.0]);
    with_roads(&[]).with("homes.csv", "x,y,people\n1100,-500,1\n").check("").warns(&["up to 1,500 m"]);
}
