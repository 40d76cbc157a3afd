//! The sums from which every swap of one plan is priced.

use crate::model::objective::{DistanceCost, Modeller};

/// One sum over the rows.
pub struct GainLossTable {
    pub summand: Summand,
    pub total: f64,
    pub gain: Vec<f64>,
    pub loss: Vec<f64>,
    pub overlap: Vec<Vec<f64>>,
}

#[derive(Default)]
pub enum Summand {
    /// 1 for a row that must be served and has no site.
    #[default]
    Unserved,
    /// An objective's distance cost.
    Cost(usize, DistanceCost),
    /// Whatever an objective's model round the plan says.
    Modelled(usize, Modeller),
}

/// A row's nearest and second-nearest open site.
#[derive(Clone, Copy)]
pub struct TwoNearest {
    pub slots: [u32; 2],
    pub costs: [f32; 2],
}
