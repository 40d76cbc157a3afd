//! What an objective measures: which weights, on which trips.

use std::sync::Arc;

use super::Demand;

/// Where an objective's trips come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TripSource {
    /// The allocation of the demand.
    #[default]
    Main,
    /// The allocation of one of the problem's forecasts, by the main travel.
    Forecast(usize),
    /// Each point's trip to its nearest open site by one of the problem's other ways of travelling.
    OtherTravel(usize),
}

impl TripSource {
    /// Its place among the problem's other ways of travelling; `None` for the main one.
    pub fn other_travel(self) -> Option<usize> {
        if let Self::OtherTravel(travel) = self { Some(travel) } else { None }
    }
}

#[derive(Clone, Default)]
pub struct Measurand {
    /// The points with weights of its own, in place of the weights that were allocated.
    pub weights: Option<Arc<Demand>>,
    pub trips: TripSource,
}

impl Measurand {
    /// Whether it sums the very weights and trips whose total the main allocation makes least.
    pub fn is_main(&self) -> bool {
        self.weights.is_none() && self.trips == TripSource::Main
    }
}
