//! The readers, through [`read`]. Sample files are in `tests/data/formats`.

mod damage;
mod gis;
mod rasters;
mod tables;

use std::fs;
use std::path::PathBuf;

use super::{Content, Dataset, Files, Options, Table, read};
use crate::error::Result;
use crate::space::Raster;

fn samples() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/data/formats")
}

fn sample_bytes(name: &str) -> Vec<u8> {
    fs::read(samples().join(name)).unwrap()
}

fn sample(name: &str, options: &Options) -> Result<Dataset> {
    filtered(read(&Files::on_disk(samples()), name, options)?, options)
}

fn filtered(mut dataset: Dataset, options: &Options) -> Result<Dataset> {
    options.filter.iter().try_for_each(|condition| dataset.keep(condition)).map(|()| dataset)
}

/// Reads the first of some files, written to a folder of their own.
fn written(files: &[(&str, &[u8])], options: &Options) -> Result<Dataset> {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, bytes)| fs::write(folder.path().join(name), bytes).unwrap());
    filtered(read(&Files::on_disk(folder.path()), files[0].0, options)?, options)
}

fn one_file(name: &str, bytes: impl AsRef<[u8]>) -> Result<Dataset> {
    written(&[(name, bytes.as_ref())], &Options::default())
}

fn layer(name: &str) -> Options {
    Options { layer: Some(name.to_owned()), ..Options::default() }
}

fn only(column: &str, values: &[&str]) -> Options {
    let values = values.iter().map(|value| (*value).to_owned()).collect();
    Options {
        filter: vec![super::Condition { column: column.to_owned(), test: super::Test::OneOf(values) }],
        ..Options::default()
    }
}

fn table(dataset: Result<Dataset>) -> Table {
    dataset.unwrap().into_features().unwrap().table
}

fn raster(dataset: &Dataset) -> &Raster {
    let Content::Raster(raster) = &dataset.content else { panic!("not a raster") };
    raster
}

fn texts<'a>(table: &'a Table, column: &str) -> Vec<&'a str> {
    table.texts(table.column(column).unwrap()).collect()
}

fn numbers(table: &Table, column: &str) -> Result<Vec<f64>> {
    table.numbers(table.column(column)?)
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T>, words: &[&str]) {
    let message = result.unwrap_err().to_string();
    assert!(words.iter().all(|word| message.contains(word)), "{message}");
}

#[test]
fn a_missing_file_suggests_its_neighbour() {
    assert_refused(
        sample("poeple.asc", &Options::default()),
        &["poeple.asc: there is no such file", "\"people.asc\"?"],
    );
}

#[test]
fn built_in_files_and_sidecars_are_hashed() {
    let files = Files::built_in(&[("a.csv", b"abc"), ("A.PRJ", b"EPSG:28992"), ("unread.csv", b"")]);
    assert_eq!(read(&files, "a.csv", &Options::default()).unwrap().crs.unwrap().epsg(), Some(28992));
    let sums = files.checksums();
    assert_eq!(sums.iter().map(|sum| (&*sum.name, sum.bytes)).collect::<Vec<_>>(), [("A.PRJ", 10), ("a.csv", 3)]);
    assert_eq!(sums[1].sha256, "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

#[test]
fn a_large_file_is_hashed_while_it_is_read() {
    static ZEROS: [u8; 1 << 20] = [0; 1 << 20];
    static BUNDLE: [(&str, &[u8]); 1] = [("zeros", &ZEROS)];
    let files = Files::built_in(&BUNDLE);
    files.load("zeros").unwrap();
    assert_eq!(files.checksums()[0].sha256, "30e14955ebf1352266dc2ff8067e68104607e750abb9d3b36582b8af909fcb58");
}
