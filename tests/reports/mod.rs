//! `export` and `report`, through the real binary, with their files read back by other means.

mod changes;
mod export;
mod report;
mod scripts;
mod svg;
mod town;
mod writing;
