//! `export` and `report`, through the real binary, with their files read back by other means.

mod export;
mod report;
mod svg;
mod town;
mod writing;
