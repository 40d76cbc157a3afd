//! The scenario file: builds a [`Study`] from it, or says what is wrong and where. Knows nothing of search.

mod build;
mod cells;
mod data;
mod demand;
mod document;
mod examples;
mod generate;
mod keys;
mod layers;
mod limits;
mod measures;
mod methods;
mod objectives;
pub mod parameters;
mod points;
mod radii;
mod reading;
mod rules;
mod scatter;
mod schema;
mod sites;
mod sizes;
mod source;
mod starter;
mod study;
mod travel;

pub use data::LeftOut;
pub use examples::{EXAMPLES, Example, example};
pub use methods::unread_keys;
pub use schema::schema;
pub use sites::STATUSES;
pub use source::{InMemory, Origin, Source, USUAL_NAME};
pub use starter::{Request, Starter, starter};
pub use study::{Area, Groups, Layer, LayerRole, Map, Rows, Study};

pub use travel::{Exclusion, Mode, Moved, RoadSummary};

use crate::error::Result;

/// Loads a scenario file, or a built-in example by name, with `--set` overrides applied.
pub fn load(target: &str, overrides: &[String]) -> Result<Study> {
    let (source, warning) = Source::find(target, overrides)?;
    let mut study = rebuild(&source)?;
    study.warnings.extend(warning);
    Ok(study)
}

/// Builds a study from the text and overrides in `source`, reading the data files afresh.
pub fn rebuild(source: &Source) -> Result<Study> {
    build::study(source)
}
