//! How much a scenario may ask for. All are far above real use; they stop a slip from exhausting the machine.

/// Size of the scenario file.
pub const SCENARIO_BYTES: usize = 2_000_000;
/// Tables and lists within one another.
pub const NESTING: usize = 8;
/// Demand points, and also sites.
pub const POINTS: usize = 20_000_000;
/// Points made by `sample = "random"`, `generate = "grid"` or `generate = "random"`.
pub const GENERATED: usize = 5_000_000;
/// Cells of a demand raster or a surface, with data or without.
pub const CELLS: usize = 100_000_000;
/// Travel costs kept in memory, from a matrix or a road network.
pub const PAIRS: usize = crate::model::MOST_PAIRS;
/// Layers, and also stakeholders.
pub const TABLES: usize = 200;
/// Members of a search's population; also ants and chains.
pub const POPULATION: usize = 100_000;
/// Generations, and the seconds of a time limit.
pub const STEPS: usize = 1_000_000_000;
/// The size of any number, so that no sum of products overflows.
pub const MAGNITUDE: f64 = 1e15;
