//! The sites that the screens can name and place, by id.

use rustc_hash::FxHashMap;

use super::LoadedStudy;
use crate::model::Status;
use crate::present::{MapFrame, site_name};
use crate::run::{ALL_SITES_UP_TO, Run, SiteNote};
use crate::space::Point;

#[derive(Default)]
pub struct SiteIndex {
    pub all: Vec<SiteEntry>,
    /// Whether these are all of the study's sites, and not only those in some plan.
    pub is_complete: bool,
    frame: Option<MapFrame>,
    positions: FxHashMap<String, usize>,
}

pub struct SiteEntry {
    pub id: String,
    pub label: Option<String>,
    pub status: Status,
    /// On the map.
    pub at: Option<Point>,
}

impl SiteEntry {
    pub fn name(&self) -> String {
        site_name(&self.id, self.label.as_deref())
    }

    pub fn stands_today(&self) -> bool {
        self.status.open_today() || self.status == Status::Rival
    }
}

impl SiteIndex {
    /// The sites that `run` notes, and those of `held` that it has dropped.
    pub fn new<'a>(run: &Run, loaded: Option<&LoadedStudy>, held: impl Iterator<Item = &'a String>) -> Self {
        let frame = loaded.and_then(|it| Some(it.base_map.as_ref()?.frame.clone())).or_else(|| MapFrame::of_run(run));
        let is_complete =
            loaded.map_or(run.sites.len() <= ALL_SITES_UP_TO, |it| it.study.problem.sites.len() == run.sites.len());
        let mut index = Self { is_complete, frame, ..Self::default() };
        run.sites.iter().for_each(|note| index.add(note.clone()));
        let dropped: Vec<&String> = held.filter(|id| index.position(id).is_none()).collect();
        if let Some(LoadedStudy { study, .. }) = loaded.filter(|_| !dropped.is_empty()) {
            study
                .problem
                .sites
                .find(&dropped)
                .into_iter()
                .flatten()
                .for_each(|site| index.add(SiteNote::of(study, site)));
        }
        index
    }

    pub fn add(&mut self, SiteNote { id, label, status, at }: SiteNote) {
        if !self.positions.contains_key(&id) {
            self.positions.insert(id.clone(), self.all.len());
            let at = at.zip(self.frame.as_ref()).and_then(|(at, frame)| frame.plane.to_map(at));
            self.all.push(SiteEntry { id, label, status, at });
        }
    }

    /// `None` without coordinates.
    pub fn frame(&self) -> Option<&MapFrame> {
        self.frame.as_ref()
    }

    pub fn position(&self, id: &str) -> Option<usize> {
        self.positions.get(id).copied()
    }

    pub fn get(&self, id: &str) -> Option<&SiteEntry> {
        self.position(id).map(|at| &self.all[at])
    }

    /// A site's id and label.
    pub fn name(&self, id: &str) -> String {
        self.get(id).map_or_else(|| id.to_owned(), SiteEntry::name)
    }
}
