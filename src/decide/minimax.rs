//! Every way of picking a plan, as a score that any values can be given: the largest of some affine forms of them.
//! A weighted sum is one form, Chebyshev has one for each objective, and the compromise has those of every person.

use super::{Consensus, Scoring, Stakeholder, Table};

/// Rounds of the search for the tightest sum.
const ROUNDS: usize = 300;

/// constant + Σ factor · value, for values in real units.
#[derive(Clone, Debug, PartialEq)]
pub struct Form {
    pub factors: Vec<f64>,
    pub constant: f64,
}

/// Lower is better.
#[derive(Clone, Debug, PartialEq)]
pub struct Minimax(Vec<Form>);

impl Form {
    pub fn of(&self, values: &[f64]) -> f64 {
        self.factors.iter().zip(values).fold(self.constant, |sum, (factor, value)| sum + factor * value)
    }
}

impl Minimax {
    pub fn of(&self, values: &[f64]) -> f64 {
        self.0.iter().map(|form| form.of(values)).fold(f64::NEG_INFINITY, f64::max)
    }

    pub fn weighs(&self, objective: usize) -> bool {
        self.0.iter().any(|form| form.factors[objective] != 0.0)
    }

    fn mixed(&self, shares: &[f64]) -> Form {
        let mean = |of: &dyn Fn(&Form) -> f64| {
            self.0.iter().zip(shares).map(|(form, share)| share * of(form)).sum::<f64>() / shares.iter().sum::<f64>()
        };
        Form {
            factors: (0..self.0[0].factors.len()).map(|at| mean(&|form| form.factors[at])).collect(),
            constant: mean(&|form| form.constant),
        }
    }

    /// No weighted mean of the forms is above the largest, so each gives a bound. This is the mean whose least value in
    /// the table is greatest, by multiplicative weights.
    pub fn tightest_sum(&self, table: &Table) -> Form {
        let (mut shares, mut best) = (vec![1.0; self.0.len()], (f64::NEG_INFINITY, self.0[0].clone()));
        for round in (1..=ROUNDS).filter(|_| self.0.len() > 1) {
            let sum = self.mixed(&shares);
            let values = table.values(table.least(|row| sum.of(table.values(row))));
            let (least, largest) = (sum.of(values), self.of(values));
            let spread = self.0.iter().map(|form| largest - form.of(values)).fold(f64::MIN_POSITIVE, f64::max);
            shares
                .iter_mut()
                .zip(&self.0)
                .for_each(|(share, form)| *share *= ((form.of(values) - least) / spread / (round as f64).sqrt()).exp());
            best = if least > best.0 { (least, sum) } else { best };
        }
        best.1
    }
}

impl Table {
    /// The score under these weights. An objective with no span is scaled by its own size.
    pub fn minimax(&self, weights: &[f64]) -> Minimax {
        let term = |objective: usize| {
            let (span, (least, _)) = (self.span(objective), self.ends(objective));
            let own_size = self.criteria[objective].sense.sign() * if least == 0.0 { 1.0 } else { least.abs() };
            let (best, size) = span.map_or((least, own_size), |(best, worst)| (best, worst - best));
            let factor = weights[objective] / size;
            Form {
                factors: (0..weights.len()).map(|at| if at == objective { factor } else { 0.0 }).collect(),
                constant: -factor * best,
            }
        };
        let terms = Minimax((0..weights.len()).map(term).collect());
        match self.method {
            Scoring::Chebyshev => terms,
            Scoring::Sum => {
                let factors = terms.0.iter().enumerate().map(|(at, term)| term.factors[at]).collect();
                Minimax(vec![Form { factors, constant: terms.0.iter().map(|term| term.constant).sum() }])
            }
        }
    }

    /// The largest regret among `people`.
    pub fn minimax_regret(&self, people: &[Stakeholder], consensus: &Consensus) -> Minimax {
        let regrets = people.iter().zip(&consensus.picks).flat_map(|(person, &pick)| {
            let score = self.minimax(&person.weights);
            let own = score.of(self.values(pick));
            score.0.into_iter().map(move |form| Form { constant: form.constant - own, ..form })
        });
        Minimax(regrets.collect())
    }
}
