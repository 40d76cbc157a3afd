//! Points, distances, coordinate systems, rasters, road graphs and cost surfaces. Knows nothing of files or plans.

mod bounds;
mod crs;
mod ground;
mod labels;
mod lists;
mod map_plane;
mod network;
mod queue;
mod raster;
mod sample;
mod segment;
mod shapes;
mod spot;
mod surface;
#[cfg(test)]
mod tests;

pub use bounds::Bounds;
pub use crs::{Crs, Transform};
pub use ground::Ground;
pub use map_plane::MapPlane;
pub use network::{Direction, Islands, Network, Oneway, Road, Routes, Stop};
pub use raster::{Raster, is_marker};
pub use sample::{Sampler, centroid};
pub use shapes::{Part, Shapes, parts};
pub use spot::{EARTH_RADIUS, Measure, Spot};
pub use surface::{Surface, SurfaceRoutes};

/// Angles in degrees, unit vectors and ratios that differ by less than this differ only by rounding.
const ROUNDING: f64 = 1e-9;

/// A position in some coordinate system: easting or longitude first.
pub type Point = nalgebra::Point2<f64>;
