//! What the figures and the words are drawn from.

use std::ops::Deref;
use std::sync::OnceLock;

use super::map::MapData;
use crate::decide::{Consensus, SiteShare};
use crate::evaluate::{Detail, Scorer};
use crate::export::{Choice, Named};
use crate::present::{site_name, verdict};
use crate::run::{PickProof, Preference, Question, quick_proof};
use crate::text::{capitalised, count, listing, plural};

pub struct Facts<'a> {
    choice: &'a Choice<'a>,
    pub consensus: Consensus,
    /// Who goes where today.
    pub served_today: Option<Detail>,
    pub map_data: Option<MapData<'a>>,
    shares: OnceLock<Vec<SiteShare>>,
    proof: Option<&'a PickProof>,
}

impl<'a> Deref for Facts<'a> {
    type Target = Choice<'a>;

    fn deref(&self) -> &Choice<'a> {
        self.choice
    }
}

impl<'a> Facts<'a> {
    pub fn new(choice: &'a Choice<'a>, proof: Option<&'a PickProof>) -> Self {
        let problem = choice.study().map(|study| &study.problem);
        Self {
            choice,
            consensus: choice.table.consensus(&choice.run.decisions.stakeholders),
            served_today: problem.and_then(|problem| Some(Scorer::new(problem).detail(&problem.today()?))),
            map_data: MapData::new(choice.run, choice.study()),
            shares: OnceLock::new(),
            proof,
        }
    }

    pub fn shares(&self) -> &[SiteShare] {
        self.shares.get_or_init(|| self.run.site_shares(&self.table))
    }

    /// Whether any plan, found or not, could be a better choice than this one by `preference`, as a sentence.
    pub fn proof(&self, preference: &Preference) -> String {
        let question = Question::new(&self.table, &self.run.decisions, preference);
        let proof = self.proof.filter(|proof| proof.question == question).cloned();
        let gap = proof.unwrap_or_else(|| quick_proof(self.study(), self.run, question)).gap(self.plan.values);
        let clause = verdict::of_pick(self.run, preference, gap);
        match gap {
            Some(0.0) => format!("It is proved that {clause}."),
            Some(_) if self.table.has_stated_scale() => {
                format!("It is proved that {clause}, on the study's own scales.")
            }
            Some(_) => format!("It is proved that {clause}, on a scale where 1 is worst in everything and 0 best."),
            None => format!("{}.", capitalised(&clause)),
        }
    }

    /// The objectives in which the plans differ.
    pub fn varying(&self) -> Vec<usize> {
        (0..self.table.objectives()).filter(|&at| !self.table.is_constant(at)).collect()
    }

    pub fn at(&self, row: usize) -> Named<'a> {
        Named::at(self.run, row)
    }

    /// `7 Tuohikatu`, or the id alone.
    pub fn site_name(&self, id: &str) -> String {
        site_name(id, self.label(id))
    }

    /// A plan's sites, short enough for a table's cell: many are told by how they differ from today's or the chosen.
    pub fn site_list(&self, sites: &[String]) -> String {
        let is_short = |list: &str| list.chars().count() <= 46;
        let (base, whose) = match &self.run.today {
            Some(today) => (&today.sites[..], "today's".to_owned()),
            None => (self.plan.sites, format!("plan {}'s", self.plan.id)),
        };
        let new: Vec<&String> = sites.iter().filter(|id| !base.contains(id)).collect();
        let (kept, all) = (sites.len() - new.len(), plural(sites.len(), "site"));
        let tries = [
            Some(sites.join(", ")),
            (self.run.today.is_none() && sites == base).then(|| format!("{all}, as recommended")),
            new.is_empty().then(|| format!("{kept} of {whose}")),
            (kept > 0).then(|| format!("{kept} of {whose}, with {}", listing(new, usize::MAX))),
        ];
        let fallback = || format!("{all}, {} of them {whose}", if kept == 0 { "none".to_owned() } else { count(kept) });
        tries.into_iter().flatten().find(|list| is_short(list)).unwrap_or_else(fallback)
    }

    /// The weights in force, fit to follow "under".
    pub fn name_weights(&self) -> String {
        self.table.name_weights(&self.weights, &self.run.decisions.stakeholders)
    }

    /// `Travel: mean trip (m)`.
    pub fn axis_title(&self, objective: usize) -> String {
        let table = &self.table;
        let criterion = &table.criteria[objective];
        if criterion.name.eq_ignore_ascii_case(&criterion.display.label) {
            return capitalised(&table.heading(objective));
        }
        format!("{}: {}", criterion.name, table.heading(objective))
    }

    /// Each objective's name, as the title of a column.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.table.criteria.iter().map(|criterion| criterion.name.as_str())
    }
}
