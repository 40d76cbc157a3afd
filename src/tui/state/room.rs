//! An open study: its plans, what people have decided, and the one selection that all screens share.

use std::collections::VecDeque;
use std::sync::Arc;

use super::{Atlas, Contest, History, Keeper, Places, Progress, Served, Survey, Views};
use crate::decide::{Consensus, Decisions, Pin, Shortlisted, Table, equal_weights};
use crate::evaluate::Scorer;
use crate::model::Stakeholder;
use crate::run::Run;
use crate::scenario::Study;
use crate::tui::action::Column;
use crate::tui::tasks::Ticket;

/// A study's input data, ready for maps and trips.
pub struct Ground {
    pub study: Study,
    pub scorer: Scorer,
    pub atlas: Option<Atlas>,
}

#[derive(Clone)]
pub enum Plans {
    Run(Arc<Run>),
    /// A table of alternatives, with each row's sites if it names any.
    Sheet(Arc<Vec<Vec<String>>>),
}

/// A plan held by what it is rather than by its row, as rows shift while a search runs.
#[derive(Clone, Debug, PartialEq)]
pub struct Chosen {
    /// Its sites; in a table of alternatives, its id.
    pub key: Vec<String>,
    pub values: Vec<f64>,
    /// `None` if it is not on the front.
    pub row: Option<usize>,
}

pub struct Room {
    pub name: String,
    pub plans: Plans,
    pub table: Arc<Table>,
    pub decisions: Decisions,
    /// `None` for a table of alternatives, and for a run whose inputs cannot be used.
    pub ground: Option<Arc<Ground>>,
    /// Why a run's inputs cannot be used.
    pub without_inputs: Option<String>,
    pub warnings: Vec<String>,
    pub places: Places,

    pub chosen: Chosen,
    /// Until somebody selects a plan, the selection stays on whichever ranks first.
    pub follows_first: bool,
    /// Failing that, it stays on the pick of the People screen's row.
    pub follows_person: bool,
    pub views: Views,
    pub history: History,
    pub keeper: Keeper,

    /// Each row's place in the ranking, from 0.
    pub places_in_ranking: Vec<usize>,
    pub first: usize,
    /// The rows as the table of plans lists them.
    pub listed: Vec<usize>,
    pub consensus: Consensus,
    pub shortlist: Vec<Shortlisted>,
    pub pins: Vec<Chosen>,

    /// The plans whose trips were worked out last, the newest first.
    pub served: VecDeque<Served>,
    pub survey: Option<Survey>,
    pub contest: Option<Contest>,
    pub work: Work,
}

/// What other threads are doing for a room.
#[derive(Default)]
pub struct Work {
    pub loading: Option<Ticket>,
    pub search: Option<(Ticket, Progress)>,
    pub comparing: Option<(Ticket, Progress)>,
    pub serving: Option<Ticket>,
    pub surveying: Option<Ticket>,
    /// Working out trips or shares failed, so it is not tried again.
    pub gave_up: bool,
}

impl Work {
    pub fn is_searching(&self) -> bool {
        self.search.is_some() || self.comparing.is_some()
    }
}

impl Room {
    pub fn new(name: String, plans: Plans, table: Table, decisions: Decisions, keeper: Keeper) -> Self {
        let mut room = Self {
            name,
            plans,
            chosen: Chosen { key: Vec::new(), values: Vec::new(), row: None },
            follows_first: true,
            follows_person: false,
            views: Views::new(table.objectives()),
            history: History::default(),
            consensus: table.consensus(&[]),
            table: Arc::new(table),
            decisions,
            keeper,
            ground: None,
            without_inputs: None,
            warnings: Vec::new(),
            places: Places::default(),
            places_in_ranking: Vec::new(),
            first: 0,
            listed: Vec::new(),
            shortlist: Vec::new(),
            pins: Vec::new(),
            served: VecDeque::new(),
            survey: None,
            contest: None,
            work: Work::default(),
        };
        room.rejudge();
        room.place_sites();
        room
    }

    pub fn of_run(run: Run, keeper: Keeper) -> Self {
        let (name, table, decisions) = (run.name.clone(), run.table(), run.decisions.clone());
        let mut room = Self::new(name, Plans::Run(Arc::new(run)), table, decisions, keeper);
        room.views.algorithm = room.run().map(|run| run.search.algorithm).unwrap_or_default();
        room
    }

    pub fn run(&self) -> Option<&Run> {
        if let Plans::Run(run) = &self.plans { Some(run) } else { None }
    }

    pub fn people(&self) -> &[Stakeholder] {
        &self.decisions.stakeholders
    }

    pub fn weights(&self) -> Vec<f64> {
        self.decisions.weights.clone().unwrap_or_else(|| equal_weights(self.table.objectives()))
    }

    /// The person whose weights are in force.
    pub fn whose_weights(&self) -> Option<usize> {
        let holds = |at: &usize| Some(&self.people()[*at].weights) == self.decisions.weights.as_ref();
        Some(self.views.person)
            .filter(|&at| at < self.people().len())
            .into_iter()
            .chain(0..self.people().len())
            .find(holds)
    }

    /// The compromise, if there is anybody to compromise with.
    pub fn compromise(&self) -> Option<usize> {
        (self.people().len() > 1).then_some(self.consensus.compromise)
    }

    pub fn sites(&self, row: usize) -> &[String] {
        self.plans.sites(row)
    }

    fn key(&self, row: usize) -> &[String] {
        if self.run().is_some() { self.sites(row) } else { std::slice::from_ref(&self.table.ids[row]) }
    }

    pub fn at_row(&self, row: usize) -> Chosen {
        Chosen { key: self.key(row).to_vec(), values: self.table.values(row).to_vec(), row: Some(row) }
    }

    /// The plan with this key, which keeps `values` if it is off the front.
    pub fn find(&self, key: &[String], values: &[f64]) -> Chosen {
        match self.table.rows().find(|&row| self.key(row) == key) {
            Some(row) => self.at_row(row),
            None => Chosen { key: key.to_vec(), values: values.to_vec(), row: None },
        }
    }

    pub fn today(&self) -> Option<Chosen> {
        self.run()?.today.as_ref().map(|today| self.find(&today.sites, &today.values))
    }

    pub fn is_today(&self, plan: &Chosen) -> bool {
        self.run().and_then(|run| run.today.as_ref()).is_some_and(|today| today.sites == plan.key)
    }

    /// `plan 25`, `today`, or for a plan that has left the front, `pin 2` or `an earlier plan`.
    pub fn title(&self, plan: &Chosen) -> String {
        match (plan.row, self.pins.iter().position(|pin| pin.key == plan.key)) {
            _ if self.is_today(plan) => "today".to_owned(),
            (Some(row), _) => format!("plan {}", self.table.ids[row]),
            (None, Some(pin)) => format!("pin {}", pin + 1),
            (None, None) => "an earlier plan".to_owned(),
        }
    }

    pub fn served(&self, plan: &Chosen) -> Option<&Served> {
        self.served.iter().find(|served| served.key == plan.key)
    }

    pub fn select(&mut self, plan: Chosen) {
        (self.chosen, self.follows_first, self.follows_person) = (plan, false, false);
    }

    /// Selects a person's pick, or after the last person, the compromise.
    pub fn select_person(&mut self, at: usize) {
        self.select_row(self.consensus.picks.get(at).copied().unwrap_or(self.consensus.compromise));
        (self.views.person, self.follows_person) = (at, true);
    }

    pub fn select_row(&mut self, row: usize) {
        self.select(self.at_row(row));
    }

    /// Shows a newer front. The selection and the pins stay with their sites.
    pub fn show_run(&mut self, run: Arc<Run>) {
        self.table = Arc::new(run.table());
        self.plans = Plans::Run(run);
        self.chosen = self.find(&self.chosen.key, &self.chosen.values);
        self.rejudge();
        self.place_sites();
    }

    pub fn place_sites(&mut self) {
        let Some(run) = self.run() else { return };
        let held = self.pins.iter().chain([&self.chosen]).flat_map(|plan| &plan.key);
        let held = held.chain(&self.decisions.locked).chain(&self.decisions.banned);
        self.places = Places::new(run, self.ground.as_deref(), held);
    }

    /// After any change to the decisions.
    pub fn rejudge(&mut self) {
        let (method, limits) = (self.decisions.method, &self.decisions.limits);
        let admitted = |row| limits.iter().all(|limit| limit.admits(self.table.values(row)));
        if self.table.method != method || self.table.rows().any(|row| admitted(row) != self.table.is_within_limits(row))
        {
            let mut table = Table::clone(&self.table);
            table.judge_by(method, limits);
            self.table = Arc::new(table);
        }
        self.consensus = self.table.consensus(self.people());
        self.shortlist = self.table.shortlist(self.people());
        self.pins = self.decisions.pins.iter().map(|Pin { sites, values }| self.find(sites, values)).collect();
        self.views.person = self.views.person.min(self.people().len());
        self.rerank();
    }

    /// After a change to the weights in force, or to how the table is listed.
    pub fn rerank(&mut self) {
        let (table, choose) = (&self.table, &self.views.choose);
        let mut rows = table.ranking(&self.weights());
        self.places_in_ranking.resize(rows.len(), 0);
        rows.iter().enumerate().for_each(|(place, &row)| self.places_in_ranking[row] = place);
        self.first = rows[0];
        if choose.shortlist_only {
            let listed = |row: usize| self.shortlist.iter().any(|entry| entry.row == row);
            rows.retain(|&row| row == self.first || listed(row) || self.pins.iter().any(|pin| pin.row == Some(row)));
        }
        match choose.sort {
            Column::Rank => {}
            Column::Plan => rows.sort_unstable(),
            Column::Objective(at) => rows.sort_by(|&a, &b| table.scaled(a)[at].total_cmp(&table.scaled(b)[at])),
            Column::Total => rows.sort_by(|&a, &b| table.t(a).total_cmp(&table.t(b))),
        }
        if choose.reversed {
            rows.reverse();
        }
        self.listed = rows;
        if self.follows_first {
            self.chosen = self.at_row(self.first);
        } else if self.follows_person {
            self.select_person(self.views.person);
        }
    }

    /// The run with the decisions in force. Its locks and bans are those that its plans were searched under.
    pub fn current_run(&self) -> Option<Run> {
        let mut run = self.run()?.clone();
        let Decisions { locked, banned, .. } = std::mem::take(&mut run.decisions);
        run.decisions = Decisions { locked, banned, ..self.decisions.clone() };
        Some(run)
    }
}

impl Plans {
    pub fn sites(&self, row: usize) -> &[String] {
        match self {
            Self::Run(run) => &run.plans[row].sites,
            Self::Sheet(sites) => &sites[row],
        }
    }
}

impl Ground {
    pub fn new(study: Study) -> Self {
        Self { scorer: Scorer::new(&study.problem), atlas: Atlas::new(&study), study }
    }
}
