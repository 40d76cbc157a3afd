//! What the figures and the words are drawn from.

use std::ops::Deref;
use std::sync::OnceLock;

use super::draw::isolated;
use super::map::MapData;
use super::tags::SiteTags;
use crate::decide::{Consensus, SiteShare, Stakeholder};
use crate::evaluate::{Detail, Scorer};
use crate::export::{Choice, Named};
use crate::present::{Effects, GroupTally, Landmarks, PlanTable, SiteChanges, verdict};
use crate::run::{PickProof, Preference, Question, quick_proof};
use crate::text::capitalised;

pub struct Facts<'a> {
    choice: &'a Choice<'a>,
    /// The choice's table and the run's stakeholders, with names that are fit to stand in a sentence.
    pub table: PlanTable,
    pub people: Vec<Stakeholder>,
    pub consensus: Consensus,
    /// What the plan opens and closes. With no site open today, it opens all of its own.
    pub changes: SiteChanges,
    /// The plan's sites that are open today.
    pub kept: Vec<String>,
    pub tags: SiteTags,
    /// Today's values, fit to set beside the plans'.
    pub values_today: Option<Vec<f64>>,
    /// Who goes where today, and what the plan does to them.
    pub served_today: Option<Detail>,
    pub effects: Option<Effects>,
    /// Everybody's, and then each group's. Empty without the input files.
    pub tallies: Vec<GroupTally>,
    pub map_data: Option<MapData<'a>>,
    pub(super) landmarks: OnceLock<Option<Landmarks<'a>>>,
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
        let (problem, served) = (choice.study().map(|study| &study.problem), choice.served.as_ref());
        let (mut table, mut people) = (choice.table.clone(), choice.run.decisions.stakeholders.clone());
        let names = table.criteria.iter_mut().flat_map(|it| [&mut it.name, &mut it.display.label]);
        names.chain(people.iter_mut().map(|person| &mut person.name)).for_each(|name| *name = isolated(name));
        let today = problem.and_then(|problem| Some(Scorer::new(problem).detail(&problem.today()?)));
        let tallies =
            served.map(|(study, plan)| GroupTally::all(study, plan, today.as_ref(), study.standard().unwrap_or(0.0)));
        let changes = SiteChanges::between(choice.run.today_sites().unwrap_or_default(), choice.plan.sites);
        let kept = SiteChanges::between(&changes.opened, choice.plan.sites).opened;
        let map_data = MapData::new(choice.run, choice.study());
        Self {
            choice,
            tags: SiteTags::new(&[&changes.opened[..], &changes.closed, &kept].concat(), map_data.is_some()),
            consensus: table.consensus(&people),

            effects: served.zip(today.as_ref()).map(|((study, plan), today)| Effects::new(study, plan, today)),
            tallies: tallies.unwrap_or_default(),
            served_today: today,
            values_today: choice.today.as_ref().map(|today| table.comparable(&today.values, today.sites.len())),

            landmarks: OnceLock::new(),
            shares: OnceLock::new(),
            changes,
            kept,
            map_data,
            table,
            people,
            proof,
        }
    }

    pub fn shares(&self) -> &[SiteShare] {
        self.shares.get_or_init(|| self.run.site_shares(&self.table))
    }

    /// Whether any plan, found or not, could be a better choice than this one by `preference`, as a sentence.
    pub fn proof(&self, preference: &Preference) -> String {
        let question = Question::new(&self.choice.table, &self.run.decisions, preference);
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

    /// Whether the study is about changing sites that exist.
    pub fn has_today(&self) -> bool {
        self.run.today.is_some()
    }

    /// What the demand counts, such as `people`.
    pub fn unit(&self) -> String {
        self.study().map_or(String::new(), |study| isolated(&study.problem.demand.unit))
    }

    pub fn credits(&self) -> String {
        Vec::from_iter(self.run.credits.iter().map(|credit| isolated(credit))).join(" ")
    }

    /// The weights in force, fit to follow "under".
    pub fn name_weights(&self) -> String {
        self.table.name_weights(&self.weights, &self.people)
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
