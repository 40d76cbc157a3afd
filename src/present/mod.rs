//! Everything that a person reads or types, worked out once for the terminal UI, the command line and the report.
//! Knows nothing of terminals or pages.

mod base_map;
pub mod comparison;
mod effects;
mod forecasts;
mod groups;
mod landmarks;
mod limits;
mod order;
pub mod overview;
mod parameters;
mod people;
mod percent;
mod rules;
mod shift;
mod sites;
mod table;
#[cfg(test)]
mod tests;
mod trade_offs;
mod trips;
mod units;
pub mod verdict;
mod weights;

pub use base_map::{BaseMap, MapFrame, MapLayer, flat_rings};
pub use effects::Effects;
pub use forecasts::UnderForecast;
pub use groups::{GroupTally, LeftBehind};
pub use landmarks::Landmarks;
pub use order::{Order, binding_violations};
pub use parameters::show_changes;
pub use people::who_could_accept;
pub use percent::{percent, percent_at_most, percentages};
pub use rules::rules;
pub use shift::Shift;
pub use sites::{SiteChanges, settled_sites, site_name};
pub use table::PlanTable;
pub use trips::{AllocationSummary, Histogram, TripBands};
pub use units::{Notation, amount, round_down};
