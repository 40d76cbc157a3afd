//! The smallest gap between open sites after any one move, in constant time a move.

use crate::model::{Sites, work};

/// What closing a site leaves, or what opening one brings.
#[derive(Clone, Copy)]
pub struct Gap {
    least: f64,
    /// For an opening: the open site that is that near, and the gap to the next.
    nearest: Option<usize>,
    second: f64,
}

impl Gap {
    pub const NONE: Self = Self { least: f64::INFINITY, nearest: None, second: f64::INFINITY };

    /// From `site` to the others of `plan`.
    pub fn of_opening(sites: &Sites, plan: &[usize], site: usize) -> Self {
        work::spend(plan.len() * 4);
        plan.iter().filter(|&&other| other != site).fold(Self::NONE, |gap, &other| match sites.apart(site, other) {
            apart if apart < gap.least => Self { least: apart, nearest: Some(other), second: gap.least },
            apart => Self { second: gap.second.min(apart), ..gap },
        })
    }

    /// Among the sites of a plan but the `closed` one, given each one's gap to the others.
    pub fn of_closing(plan: &[usize], gaps: &[Self], closed: Option<usize>) -> Self {
        let staying = plan.iter().zip(gaps).filter(|(site, _)| Some(**site) != closed);
        Self { least: staying.map(|(_, gap)| gap.without(closed)).fold(f64::INFINITY, f64::min), ..Self::NONE }
    }

    #[inline(always)]
    fn without(&self, closed: Option<usize>) -> f64 {
        if self.nearest == closed { self.second } else { self.least }
    }

    /// The plan's smallest gap after this opening and a `closing` of the site `closed`. One site alone has a gap of 0.
    #[inline(always)]
    pub fn with(&self, closing: &Self, closed: Option<usize>) -> f64 {
        Some(self.without(closed).min(closing.least)).filter(|gap| gap.is_finite()).unwrap_or(0.0)
    }
}
