//! Files are the same every time, and a write that fails or is refused harms nothing.

use std::fs;

use super::town::Town;

#[test]
fn one_run_gives_the_same_bytes() {
    let town = Town::usual();
    let outputs = ["report a.pdf a.pdf", "report a a/spider.svg", "export a.gpkg a.gpkg", "export a.shp a.dbf"];
    for [command, out, file] in
        outputs.map(|words| <[&str; 3]>::try_from(words.split(' ').collect::<Vec<_>>()).unwrap())
    {
        let write = || {
            town.ok(&format!("{command} run.json --out {out}"));
            town.bytes(file)
        };
        assert!(write() == write(), "{file}");
    }
    assert_eq!(town.bytes("a.dbf")[1..4], [100, 1, 1], "no clock time");
    assert!(!String::from_utf8_lossy(&town.bytes("a.pdf")).contains("Date"));
}

#[test]
fn neither_the_run_nor_an_input_is_overwritten() {
    let town = Town::usual();
    let before = ["run.json", "sites.csv"].map(|name| town.bytes(name));
    town.fails("export run.json --out run.json", 2, "it is a saved run");
    town.fails("export run.json --out ./sites.csv", 2, "own inputs");
    town.fails("report run.json --out run.json", 2, "cannot be written");
    fs::copy(town.path("run.json"), town.path("run.pdf")).unwrap();
    town.fails("report run.pdf --out run.pdf", 2, "it is a saved run");
    assert_eq!(["run.json", "sites.csv"].map(|name| town.bytes(name)), before);
}

#[test]
fn a_failed_write_names_its_cause_and_leaves_earlier_files_whole() {
    let town = Town::usual();
    town.fails("report run.json --out missing/report.pdf", 1, "folder does not exist");
    town.fails("export run.json --out missing/plan.csv", 1, "folder does not exist");
    for (command, kept, locked) in
        [("export run.json --out a.shp", "a.shp", "a.prj"), ("report run.json --out a", "a/plan.svg", "a/trips.svg")]
    {
        town.ok(&format!("{command} --weights 1,0"));
        let (before, mut permissions) = (town.bytes(kept), fs::metadata(town.path(locked)).unwrap().permissions());
        permissions.set_readonly(true);
        fs::set_permissions(town.path(locked), permissions).unwrap();
        town.fails(&format!("{command} --weights 0,1"), 1, "permission denied");
        assert_eq!(town.bytes(kept), before);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_named() {
    let town = Town::usual();
    town.ok("export run.json --weights 1,0 --out a.shp");
    let before = town.bytes("a.shp");
    fs::remove_file(town.path("a.dbf")).unwrap();
    std::os::unix::fs::symlink("/dev/full", town.path("a.dbf")).unwrap();
    town.fails("export run.json --weights 0,1 --out a.shp", 1, "the disk is full");
    assert_eq!(town.bytes("a.shp"), before);
}

#[test]
fn paths_that_make_no_sense_are_refused() {
    let town = Town::usual();
    town.fails("export run.json --out plan.kml", 2, ".geojson");
    town.fails("export run.json --layer sites,lines --out plan.csv", 2, "holds one layer");
    town.fails("export run.json --crs EPSG:1 --out plan.csv", 2, "not a known coordinate system");
    fs::write(town.path("notes"), "mine").unwrap();
    town.fails("report run.json --out notes", 2, "it is a file");
}
