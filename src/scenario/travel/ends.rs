//! What every way of travelling is built between.

use crate::input::Files;
use crate::scenario::document::Setting;
use crate::scenario::points::Points;
use crate::scenario::sites::Candidates;

/// The two ends of every trip, and the scenario that they came from.
pub struct Ends<'a> {
    pub root: &'a Setting<'a>,
    pub files: &'a Files,
    pub points: &'a Points,
    pub candidates: &'a Candidates,
}
