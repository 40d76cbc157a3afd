//! Who goes where under a given plan: to the nearest site, by a flow, or by the nested GA. Knows nothing of objectives.

mod capacitated;
mod column_cache;
mod cost;
mod flow;
mod free_choice;
mod ga;
mod move_bounds;
mod nearest;
mod transport;

pub use capacitated::{Allocator, Request, Shortfall, allocator};
pub use free_choice::{FreeChoice, loads_out_of_range, nearest_share};
pub use move_bounds::{MoveBounds, Prices};
pub use nearest::{Nearest, OrderedDemand, site_for};
pub use transport::scramble;

/// A point, or a part of one, and where it goes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Share {
    pub point: usize,
    /// `None` when unserved, like `travel`.
    pub site: Option<usize>,
    /// Above 0 and at most 1.
    pub share: f64,
    pub travel: Option<f64>,
}
