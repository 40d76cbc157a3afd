//! The plans, what people have decided about them, and all that follows from the two: the ranking, the compromise, the
//! shortlist and the pins. Decisions change only through this, so those are always in step, and every change undoes.

use std::sync::Arc;

use crate::decide::{Consensus, Decisions, Pin, Shortlisted, Stakeholder, Table, equal_weights};
use crate::present::PlanTable;
use crate::run::Run;

const MOST_UNDO_STEPS: usize = 200;

#[derive(Clone)]
pub enum Plans {
    Run(Arc<Run>),
    /// A table of alternatives, with each row's sites if it names any.
    Alternatives(Arc<Vec<Vec<String>>>),
}

/// A plan held by what it is rather than by its row, as rows shift while a search runs.
#[derive(Clone, Debug, Default)]
pub struct Chosen {
    /// Its sites; in a table of alternatives, its id.
    pub key: Vec<String>,
    /// To show and compare; see [`crate::decide::Table::comparable`].
    pub values: Vec<f64>,
    /// As it is scored and saved.
    pub raw_values: Vec<f64>,
    /// `None` if it is not on the front.
    pub row: Option<usize>,
}

impl Chosen {
    pub fn to_pin(&self) -> Pin {
        Pin { sites: self.key.clone(), values: self.raw_values.clone() }
    }
}

/// A change to the decisions, in words that follow "Undid".
pub enum Deed {
    Single(String),
    /// More of the same, as from a held key, is one step to undo.
    Repeated(String),
    /// A search will replace the plans, so undoing it brings them back.
    ReplacingPlans(String),
}

/// How things stood before a deed.
struct Moment {
    deed: String,
    decisions: Decisions,
    plans: Option<Plans>,
}

#[derive(Default)]
struct History {
    past: Vec<Moment>,
    future: Vec<Moment>,
    /// Whether more of the last deed joins it.
    is_repeating: bool,
}

pub struct Deliberation {
    plans: Plans,
    table: Arc<PlanTable>,
    decisions: Decisions,
    history: History,
    /// The rows, best first, and each row's place in that order.
    ranking: Vec<usize>,
    ranks: Vec<usize>,
    /// See [`Table::leaders`]; and how many near-twins each row leads.
    leaders: Vec<usize>,
    twins: Vec<usize>,
    consensus: Consensus,
    shortlist: Vec<Shortlisted>,
    pins: Vec<Chosen>,
    own_plans: Vec<Chosen>,
    /// The front before the question was changed, judged like this one.
    earlier: Option<Table>,
}

impl Plans {
    pub fn sites(&self, row: usize) -> &[String] {
        match self {
            Self::Run(run) => &run.plans[row].sites,
            Self::Alternatives(sites) => &sites[row],
        }
    }
}

impl Deliberation {
    pub fn new(plans: Plans, table: Table, decisions: Decisions) -> Self {
        let (history, ranking, ranks, leaders, twins, shortlist, pins, own_plans, earlier) = Default::default();
        let (consensus, table) = (table.consensus(&[]), Arc::new(PlanTable::new(table)));
        let mut all = Self {
            plans,
            table,
            decisions,
            history,
            ranking,
            ranks,
            leaders,
            twins,
            consensus,
            shortlist,
            pins,
            own_plans,
            earlier,
        };
        all.bring_in_step(None);
        all
    }

    pub fn change(&mut self, deed: Deed, edit: impl FnOnce(&mut Decisions)) {
        let (before, history) = (self.decisions.clone(), &mut self.history);
        let (is_repeated, plans) =
            (matches!(deed, Deed::Repeated(_)), matches!(deed, Deed::ReplacingPlans(_)).then(|| self.plans.clone()));
        let (Deed::Single(deed) | Deed::Repeated(deed) | Deed::ReplacingPlans(deed)) = deed;
        if !(is_repeated && history.is_repeating && history.past.last().is_some_and(|last| last.deed == deed)) {
            history.past.push(Moment { deed, decisions: before.clone(), plans });
            history.past.drain(..history.past.len().saturating_sub(MOST_UNDO_STEPS));
        }
        (history.future, history.is_repeating) = (Vec::new(), is_repeated);
        edit(&mut self.decisions);
        self.bring_in_step(Some(&before));
    }

    /// Takes in what was decided at another terminal. It is no step to undo, and holds at every step.
    pub fn overlay(&mut self, edit: impl Fn(&mut Decisions)) {
        let (before, History { past, future, .. }) = (self.decisions.clone(), &mut self.history);
        past.iter_mut().chain(future).map(|moment| &mut moment.decisions).chain([&mut self.decisions]).for_each(edit);
        if before != self.decisions {
            self.bring_in_step(Some(&before));
        }
    }

    /// Steps back, or forwards again. Gives the deed, and whether the plans were replaced with it.
    pub fn undo_or_redo(&mut self, back: bool) -> Option<(String, bool)> {
        let History { past, future, is_repeating } = &mut self.history;
        let (from, to) = if back { (past, future) } else { (future, past) };
        let Moment { deed, decisions, plans } = from.pop()?;
        let now = std::mem::replace(&mut self.decisions, decisions);
        to.push(Moment {
            deed: deed.clone(),
            decisions: now.clone(),
            plans: plans.as_ref().map(|_| self.plans.clone()),
        });
        *is_repeating = false;
        match &plans {
            Some(Plans::Run(run)) => self.show_run(run.clone()),
            _ => self.bring_in_step(Some(&now)),
        }
        Some((deed, plans.is_some()))
    }

    /// Shows another front. The pins stay with their sites.
    pub fn show_run(&mut self, run: Arc<Run>) {
        (self.table, self.plans) = (Arc::new(PlanTable::new(run.unjudged_table())), Plans::Run(run));
        self.bring_in_step(None);
    }

    /// Whether the plans on show were found under other locks and bans than those in force.
    pub fn lags_behind_locks(&self) -> bool {
        self.run().is_some_and(|run| !has_same_locks(&run.decisions, &self.decisions))
    }

    /// Puts the locks and bans back to those of the plans on show, as if the changes since had never been made.
    pub fn revert_locks(&mut self) {
        let Some(Decisions { locked, banned, .. }) = self.run().map(|run| run.decisions.clone()) else { return };
        let before = self.decisions.clone();
        (self.decisions.locked, self.decisions.banned) = (locked, banned);
        let past = &mut self.history.past;
        let at = past.iter().rposition(|moment| has_same_locks(&moment.decisions, &self.decisions)).unwrap_or(0);
        if let Some(Moment { decisions: then, .. }) = past.drain(at..).next() {
            (self.decisions.earlier, self.decisions.sweep) = (then.earlier, then.sweep);
        }
        self.bring_in_step(Some(&before));
    }

    /// Works out again whatever differs from the decisions `before`, or without them, everything.
    fn bring_in_step(&mut self, before: Option<&Decisions>) {
        let now = &self.decisions;
        let is_judged_alike = before.is_some_and(|then| (then.method, &then.limits) == (now.method, &now.limits));
        if !is_judged_alike {
            // A new table, so that whoever analysed the old one can tell.
            let mut table = PlanTable::clone(&self.table);
            table.judge_by(now.method, &now.limits);
            self.table = Arc::new(table);
        }
        if !is_judged_alike || before.is_some_and(|then| then.stakeholders != now.stakeholders) {
            (self.consensus, self.shortlist) =
                (self.table.consensus(self.people()), self.table.shortlist(self.people()));
        }
        if before.is_none_or(|then| then.pins != now.pins) {
            self.pins = now.pins.iter().map(|Pin { sites, values }| self.find(sites, values)).collect();
        }
        if before.is_none_or(|then| then.own_plans != now.own_plans) {
            self.own_plans = now.own_plans.iter().map(|own| self.find(&own.plan.sites, &own.plan.values)).collect();
        }
        if !is_judged_alike || before.is_some_and(|then| then.earlier != now.earlier) {
            self.earlier = now.earlier.as_ref().map(|earlier| earlier.table(&self.table));
            self.earlier.iter_mut().for_each(|earlier| earlier.judge_by(now.method, &now.limits));
        }
        self.ranking = self.table.ranking(&self.weights());
        (self.leaders, self.twins) = (self.table.leaders(&self.ranking), vec![0; self.ranking.len()]);
        self.leaders.iter().enumerate().for_each(|(row, &leader)| self.twins[leader] += usize::from(row != leader));
        self.ranks.resize(self.ranking.len(), 0);
        self.ranking.iter().enumerate().for_each(|(rank, &row)| self.ranks[row] = rank);
    }

    pub fn plans(&self) -> &Plans {
        &self.plans
    }

    pub fn run(&self) -> Option<&Run> {
        if let Plans::Run(run) = &self.plans { Some(run) } else { None }
    }

    /// Whether the study is about changing sites that exist.
    pub fn has_today(&self) -> bool {
        self.run().is_some_and(|run| run.today.is_some())
    }

    /// The run with the decisions in force. Its locks and bans are those that its plans were searched under.
    pub fn current_run(&self) -> Option<Run> {
        let mut run = self.run()?.clone();
        let Decisions { locked, banned, .. } = std::mem::take(&mut run.decisions);
        run.decisions = Decisions { locked, banned, ..self.decisions.clone() };
        Some(run)
    }

    pub fn table(&self) -> &Arc<PlanTable> {
        &self.table
    }

    pub fn decisions(&self) -> &Decisions {
        &self.decisions
    }

    pub fn people(&self) -> &[Stakeholder] {
        &self.decisions.stakeholders
    }

    pub fn weights(&self) -> Vec<f64> {
        self.decisions.weights.clone().unwrap_or_else(|| equal_weights(self.table.objectives()))
    }

    pub fn ranking(&self) -> &[usize] {
        &self.ranking
    }

    pub fn first(&self) -> usize {
        self.ranking[0]
    }

    /// A row's place in the ranking, from 0.
    pub fn rank(&self, row: usize) -> usize {
        self.ranks[row]
    }

    /// The row that this one is folded under, or else itself.
    pub fn leader(&self, row: usize) -> usize {
        self.leaders[row]
    }

    /// How many near-twins are folded under a row.
    pub fn twins(&self, row: usize) -> usize {
        self.twins[row]
    }

    pub fn earlier(&self) -> Option<&Table> {
        self.earlier.as_ref()
    }

    pub fn own_plans(&self) -> &[Chosen] {
        &self.own_plans
    }

    /// Which of people's own plans this is, if any.
    pub fn own_place(&self, plan: &Chosen) -> Option<usize> {
        self.own_plans.iter().position(|own| own.key == plan.key)
    }

    pub fn consensus(&self) -> &Consensus {
        &self.consensus
    }

    /// The compromise, if there is anybody to compromise with.
    pub fn compromise(&self) -> Option<usize> {
        (self.people().len() > 1).then_some(self.consensus.compromise)
    }

    pub fn shortlist(&self) -> &[Shortlisted] {
        &self.shortlist
    }

    pub fn pins(&self) -> &[Chosen] {
        &self.pins
    }

    pub fn sites_of(&self, row: usize) -> &[String] {
        self.plans.sites(row)
    }

    fn key(&self, row: usize) -> &[String] {
        if self.run().is_some() { self.sites_of(row) } else { std::slice::from_ref(&self.table.ids[row]) }
    }

    pub fn at_row(&self, row: usize) -> Chosen {
        let values = self.table.values(row).to_vec();
        Chosen { key: self.key(row).to_vec(), raw_values: values.clone(), values, row: Some(row) }
    }

    /// The plan with this key. It keeps these raw `values` only if it is nowhere to be found.
    pub fn find(&self, key: &[String], values: &[f64]) -> Chosen {
        if let Some(row) = self.table.rows().find(|&row| self.key(row) == key) {
            return self.at_row(row);
        }
        let today = self.run().and_then(|run| run.today.as_ref()).map(|today| (&today.sites, &today.values));
        let mut held = today.into_iter().chain(self.decisions.held_plans().map(|plan| (&plan.sites, &plan.values)));
        let values = held.find(|(sites, _)| *sites == key).map_or(values, |(_, values)| values);
        Chosen {
            key: key.to_vec(),
            values: self.table.comparable(values, key.len()),
            raw_values: values.to_vec(),
            row: None,
        }
    }

    pub fn today(&self) -> Option<Chosen> {
        self.run()?.today.as_ref().map(|today| self.find(&today.sites, &today.values))
    }

    pub fn is_today(&self, plan: &Chosen) -> bool {
        self.run().and_then(|run| run.today.as_ref()).is_some_and(|today| today.sites == plan.key)
    }
}

fn has_same_locks(a: &Decisions, b: &Decisions) -> bool {
    a.locked == b.locked && a.banned == b.banned
}
