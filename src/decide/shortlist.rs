//! Thousands of plans boiled down to a few that really differ.

use super::{Stakeholder, Table};

/// Why a plan is on the shortlist.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    Compromise,
    Knee,
    /// The best for this objective.
    Best(usize),
    /// This stakeholder's pick.
    Pick(usize),
    /// Unlike all the others on the list.
    Different,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Shortlisted {
    pub row: usize,
    pub reasons: Vec<Reason>,
}

/// Plans without a reason of their own are added up to this length,
const LENGTH: usize = 8;
/// if they differ from each listed plan by this share of some objective's range.
const REALLY_DIFFERENT: f64 = 0.25;

impl Table {
    /// The compromise, the knee, each objective's best, each person's pick, and plans unlike those. None comes twice.
    pub fn shortlist(&self, people: &[Stakeholder]) -> Vec<Shortlisted> {
        let consensus = self.consensus(people);
        let varying = (0..self.objectives()).filter(|&at| !self.is_constant(at) || self.objectives() == 1);
        let named = ((people.len() > 1).then_some((consensus.compromise, Reason::Compromise)).into_iter())
            .chain((self.objectives() > 1).then(|| (self.knee(), Reason::Knee)))
            .chain(varying.map(|objective| (self.best_for(objective), Reason::Best(objective))))
            .chain(consensus.picks.iter().enumerate().map(|(person, &row)| (row, Reason::Pick(person))));
        let mut list: Vec<Shortlisted> = Vec::new();
        for (row, reason) in named {
            match list.iter_mut().find(|entry| entry.row == row) {
                Some(entry) => entry.reasons.push(reason),
                None => list.push(Shortlisted { row, reasons: vec![reason] }),
            }
        }
        while list.len() < LENGTH && self.objectives() > 1 {
            let apart = |row| list.iter().map(|entry| self.distance(row, entry.row)).fold(f64::INFINITY, f64::min);
            let row = self.least(|row| if apart(row) < REALLY_DIFFERENT { f64::INFINITY } else { self.t(row) });
            if apart(row) < REALLY_DIFFERENT || self.beaten_by(row).is_some() {
                break;
            }
            list.push(Shortlisted { row, reasons: vec![Reason::Different] });
        }
        list
    }

    fn distance(&self, a: usize, b: usize) -> f64 {
        self.scaled(a).iter().zip(self.scaled(b)).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
    }
}
