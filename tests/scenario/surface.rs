//! Travel across a raster.

use std::f64::consts::SQRT_2;

use rand::{RngExt, SeedableRng};

use super::*;

const SURFACE: &str = "travel={metric=\"surface\",file=\"land.asc\"}";

fn grid(cell: f64, rows: &[Vec<f64>]) -> String {
    let lines: Vec<String> = rows.iter().map(|row| row.iter().map(|value| format!("{value} ")).collect()).collect();
    format!(
        "ncols {}\nnrows {}\nxllcorner 1000\nyllcorner 1000\ncellsize {cell}\n{}\n",
        rows[0].len(),
        rows.len(),
        lines.join("\n")
    )
}

/// Each cell's minutes to the top left one, by relaxing every step until nothing changes.
fn slowly(paces: &[Vec<f64>], heights: &[Vec<f64>], uphill: f64) -> Vec<f64> {
    let side = paces.len();
    let mut minutes = vec![f64::INFINITY; side * side];
    minutes[0] = 0.0;
    for _ in 0..side * side {
        for (near, far) in (0..side * side).flat_map(|a| (0..side * side).map(move |b| (a, b))) {
            let ((a, b), (c, d)) = ((near / side, near % side), (far / side, far % side));
            if a.abs_diff(c).max(b.abs_diff(d)) == 1 && paces[a][b].min(paces[c][d]) > 0.0 {
                let length = if a == c || b == d { 100.0 } else { 100.0 * SQRT_2 };
                let slope = uphill * (heights[c][d] - heights[a][b]) / length;
                let step = length * (paces[a][b] + paces[c][d]) / 2.0 * (3.5 * ((slope + 0.05).abs() - 0.05)).exp();
                minutes[far] = minutes[far].min(minutes[near] + step);
            }
        }
    }
    minutes.into_iter().map(|trip| if trip.is_finite() { trip } else { -1.0 }).collect()
}

#[test]
fn trips_equal_a_slow_search_with_barriers_and_slopes_both_ways() {
    for seed in 0..4 {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(seed);
        let mut random = |values: &[f64]| -> Vec<Vec<f64>> {
            (0..7).map(|_| (0..7).map(|_| values[rng.random_range(0..values.len())]).collect()).collect()
        };
        let (mut paces, heights) = (random(&[-9999.0, 0.001, 0.01, 0.03]), random(&[0.0, 5.0, 20.0, 60.0]));
        paces[0][0] = 0.01;
        let folder = Folder::new().with("land.asc", grid(100.0, &paces)).with("dem.asc", grid(100.0, &heights));
        let folder = folder.with("pop.asc", grid(100.0, &vec![vec![1.0; 7]; 7]));
        let sets = format!("{SURFACE}; demand={{file=\"pop.asc\"}}; sites={{generate=\"cells\"}}");
        for (more, uphill) in [
            ("", 0.0),
            ("travel.elevation=dem.asc", -1.0),
            ("travel.elevation=dem.asc; travel.direction=from_site", 1.0),
        ] {
            let trips: Vec<f64> =
                folder.trips("r0c0", &format!("{sets}; {more}")).into_iter().map(|(_, trip)| trip).collect();
            assert_close(&trips, &slowly(&paces, &heights, uphill), 1e-6);
        }
    }
}

#[test]
fn classes_have_speeds_and_the_surface_has_a_grid_of_its_own() {
    let folder =
        Folder::new().with("land.asc", grid(500.0, &[vec![1.0, 2.0, 3.0]])).with("plots.csv", "id,x,y\n1,1010,1400\n");
    let folder = folder.with("homes.csv", HOMES.replace(",1000,1000,", ",1000,1100,").replace("00,1000,", "00,1100,"));
    let sets = |speeds: &str| format!("{SURFACE}; travel.speed={{{speeds}}}");
    folder.assert_trips("1", &sets("1=6,2=3,3=60"), &[0.0, 0.0, 12.75]);
    folder.assert_trips("1", &sets("2=0,default=6"), &[0.0, 0.0, -1.0]);
    folder.check(&sets("1=6")).refuses(&["classes 2 and 3", "default"]);
    folder.check(SURFACE).warns(&["land classes"]);
    folder
        .check(&format!("{}; objective.1={{kind=\"coverage\",radius=9}}", sets("3=0,default=6")))
        .warns(&["30 people at 1 point (c) are on a barrier"]);
}

#[test]
fn a_surface_in_degrees_is_measured_on_the_ground() {
    let folder = Folder::new()
        .with("land.asc", "ncols 3\nnrows 1\nxllcorner 10\nyllcorner 59.995\ncellsize 0.01\n0.01 0.01 0.01\n");
    // 10.005° E, 60° N in UTM zone 32.
    let folder =
        folder.with("homes.csv", "id,x,y,people\na,556055,6651837,1\n").with("plots.csv", "id,lon,lat\n1,10.025,60\n");
    let trips = folder.trips("1", &format!("{SURFACE}; travel.crs=EPSG:4326; demand.crs=EPSG:32632"));
    assert_close(&[trips[0].1], &[11.1195], 1e-4);
}

#[test]
fn with_too_many_routes_the_search_still_finds_the_best_cells() {
    // Everybody lives in two crosses, and only a cross's middle reaches all of it.
    let mut people = vec![vec![0.0; 90]; 90];
    for (row, column) in [(20, 25), (65, 61)] {
        [(row - 20, column), (row + 20, column), (row, column - 20), (row, column + 20)]
            .iter()
            .for_each(|&(r, c)| people[r][c] = 1.0);
    }
    let folder =
        Folder::new().with("land.asc", grid(100.0, &vec![vec![0.01; 90]; 90])).with("pop.asc", grid(100.0, &people));
    let sets = format!(
        "{SURFACE}; demand={{file=\"pop.asc\"}}; sites={{generate=\"cells\"}}; constraints.open=2; search.generations=1"
    );
    let said = folder.on_study(&["solve"], &sets);
    said.warns(&["too many routes"]);
    let run = said.json();
    assert_close(&numbers(&run["plans"][0]["values"]), &[160.0], 1e-9);
    assert!(run["proven"] == false && run["bounds"][0].is_null());
}
