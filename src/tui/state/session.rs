//! An open study: the deliberation, the one selection that all screens share, and what is known of the inputs.

use std::collections::VecDeque;
use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::deliberation::Deliberation;
use super::pending::Pending;
use super::site_index::SiteIndex;
use super::views::{DemandStyle, Views};
use super::{Attendance, Autosave, Chosen, Deed, LoadedStudy, MethodComparison, PlanAllocation, Plans, WeightSpace};
use crate::decide::{Decisions, Table};
use crate::error::Result;
use crate::run::{PickProof, Preference, Question, Run, SiteNote};
use crate::tui::task_handle::TaskHandle;

pub struct Session {
    pub name: String,
    /// Beside those of the study.
    pub warnings: Vec<String>,
    pub attendance: Option<Attendance>,
    pub views: Views,
    pub autosave: Autosave,
    pub computed: Computed,
    pub pending: Pending,
    deliberation: Deliberation,
    selection: Selection,
    inputs: Inputs,
    /// Has every site that is in a plan, a pin, a lock or a ban, or under the cursor.
    sites: SiteIndex,
}

#[derive(Default)]
struct Selection {
    plan: Chosen,
    follows: Follows,
}

/// What the selection stays on as the plans and the decisions change.
#[derive(Clone, Copy, Default, PartialEq)]
enum Follows {
    /// Whichever plan ranks first.
    #[default]
    First,
    /// The pick of the People screen's row.
    Person,
    /// Whichever plan a meeting's host has selected.
    Host,
    ItsSites,
}

/// The study's input data.
pub enum Inputs {
    /// A table of alternatives has none.
    None,
    /// They are still to be read, or to be read again with the run's numbers.
    Wanted,
    Loading(TaskHandle),
    Loaded(Arc<LoadedStudy>),
    /// Why they cannot be used.
    Unusable(String),
}

/// What other threads have worked out.
#[derive(Default)]
pub struct Computed {
    /// Of the plans that were looked at last, the newest first.
    pub allocations: VecDeque<PlanAllocation>,
    pub weight_space: Option<WeightSpace>,
    pub methods: Option<MethodComparison>,
    /// Of the latest picks, the newest first.
    pub proofs: VecDeque<PickProof>,
}

/// For reading only: a change goes through the session, which moves the selection with it.
impl Deref for Session {
    type Target = Deliberation;

    fn deref(&self) -> &Deliberation {
        &self.deliberation
    }
}

impl Session {
    pub fn new(name: String, plans: Plans, table: Table, decisions: Decisions, autosave: Autosave) -> Self {
        let (warnings, attendance, computed, pending, selection, sites) = Default::default();
        let inputs = if let Plans::Run(_) = plans { Inputs::Wanted } else { Inputs::None };
        let (views, deliberation) = (Views::new(table.objectives()), Deliberation::new(plans, table, decisions));
        let mut session = Self {
            name,
            warnings,
            attendance,
            views,
            autosave,
            computed,
            pending,
            deliberation,
            selection,
            inputs,
            sites,
        };
        session.follow();
        session.index_sites();
        session
    }

    pub fn of_run(run: Arc<Run>, autosave: Autosave) -> Self {
        let (name, table, decisions, algorithm) =
            (run.name.clone(), run.table(), run.decisions.clone(), run.search.algorithm);
        let mut session = Self::new(name, Plans::Run(run), table, decisions, autosave);
        session.views.algorithm = algorithm;
        session
    }

    /// Changes the decisions, as one step to undo.
    pub fn decide(&mut self, deed: Deed, edit: impl FnOnce(&mut Decisions)) {
        self.deliberation.change(deed, edit);
        self.follow();
    }

    /// See [`Deliberation::overlay`].
    pub fn overlay(&mut self, edit: impl Fn(&mut Decisions)) {
        self.deliberation.overlay(edit);
        self.take_in_plans();
    }

    /// Steps back, or forwards again, and gives the deed.
    pub fn undo_or_redo(&mut self, back: bool) -> Option<String> {
        let Decisions { weights, own_plans, .. } = self.decisions().clone();
        let (deed, has_other_plans) = self.deliberation.undo_or_redo(back)?;
        let now = &self.decisions().own_plans;
        if has_other_plans || weights != self.decisions().weights {
            self.selection.follows = Follows::First;
        } else if let Some(plan) = (now.iter().find(|own| !own_plans.contains(own)).map(|own| &own.plan))
            .or(own_plans.iter().find(|own| !now.contains(own)).map(|own| &own.from))
        {
            self.select(self.find(&plan.sites, &plan.values));
        }
        if has_other_plans {
            self.pending.drop_searches();
            self.computed.proofs.clear();
        }
        self.take_in_plans();
        Some(deed)
    }

    /// See [`Deliberation::revert_locks`].
    pub fn revert_locks(&mut self) {
        self.deliberation.revert_locks();
    }

    /// What would have to be shown for the first plan to be the best there is. `None` while that cannot be asked, or if
    /// the whole front is proven.
    pub fn open_question(&self) -> Option<Question> {
        let question = Question::new(self.table(), self.decisions(), &Preference::Weights(self.weights()));
        let can_ask =
            self.table().objectives() > 1 && self.table().count_within_limits() > 0 && !self.lags_behind_locks();
        (can_ask && question.answered_by(self.run()?, self.table()).is_none()).then_some(question)
    }

    /// What is known of the first plan beside those that were not found.
    pub fn proof(&self) -> Option<&PickProof> {
        let question = self.open_question()?;
        self.computed.proofs.iter().find(|proof| proof.question == question)
    }

    pub fn show_run(&mut self, run: Arc<Run>) {
        // A proof holds only under the locks and bans that it was made with.
        if self.lags_behind_locks() {
            self.computed.proofs.clear();
        }
        self.deliberation.show_run(run);
        self.take_in_plans();
    }

    /// Brings the selection, the sites and the inputs into line with the plans and decisions that there now are.
    fn take_in_plans(&mut self) {
        if self.loaded().zip(self.run()).is_some_and(|(loaded, run)| !loaded.is_of(run)) {
            self.inputs = Inputs::Wanted;
            self.forget_study();
        }
        self.selection.plan = self.find(&self.chosen().key, &self.chosen().raw_values);
        self.follow();
        self.index_sites();
    }

    /// Drops whatever was worked out under other numbers.
    fn forget_study(&mut self) {
        (self.computed, self.pending.allocating, self.pending.editing) = Default::default();
        (self.views.compare, self.views.shows_methods) = Default::default();
        if self.selection.follows == Follows::ItsSites {
            self.selection.follows = Follows::First;
        }
    }

    pub fn chosen(&self) -> &Chosen {
        &self.selection.plan
    }

    pub fn select(&mut self, plan: Chosen) {
        self.selection = Selection { plan, follows: Follows::ItsSites };
        if self.chosen().key.iter().any(|id| self.sites.position(id).is_none()) {
            self.index_sites();
        }
    }

    pub fn select_row(&mut self, row: usize) {
        self.select(self.at_row(row));
    }

    /// Selects whichever plan ranks first, from now on.
    pub fn select_first(&mut self) {
        self.selection.follows = Follows::First;
        self.follow();
    }

    /// Selects a person's pick from now on; or after the last person, the compromise.
    pub fn select_person(&mut self, at: usize) {
        (self.views.person, self.selection.follows) = (at, Follows::Person);
        self.follow();
    }

    pub fn follows_host(&self) -> bool {
        self.selection.follows == Follows::Host
    }

    /// Selects whatever the host selects, from now on.
    pub fn select_as_host(&mut self) {
        self.selection.follows = Follows::Host;
        self.take_in_plans();
    }

    /// Keeps the People screen's lit row and the selection the same, unless somebody has chosen a plan.
    pub fn light_a_person(&mut self) {
        let count = self.people().len();
        if self.selection.follows != Follows::Person {
            self.views.person = self.whose_weights().unwrap_or(if count > 1 { count } else { 0 });
        }
        if self.selection.follows == Follows::First && count > 0 {
            self.select_person(self.views.person);
        }
    }

    fn follow(&mut self) {
        self.views.person = self.views.person.min(self.people().len());
        let row = match self.selection.follows {
            Follows::First => self.first(),
            Follows::Person => {
                self.consensus().picks.get(self.views.person).copied().unwrap_or(self.consensus().compromise)
            }
            Follows::Host => {
                let theirs = self.attendance.as_ref().and_then(|attendance| attendance.host_selection.as_ref());
                let plan = theirs.map(|plan| self.find(&plan.sites, &plan.values));
                return plan.into_iter().for_each(|plan| self.selection.plan = plan);
            }
            Follows::ItsSites => return,
        };
        self.selection.plan = self.at_row(row);
    }

    /// This terminal's guest among the people, if it is a guest's.
    pub fn me(&self) -> Option<usize> {
        let name = self.attendance.as_ref()?.me.as_ref()?;
        self.people().iter().position(|person| person.is_called(name))
    }

    /// Whether the plans on show are still being searched for, here or by a meeting's host.
    pub fn is_searching(&self) -> bool {
        self.pending.search.is_some() || self.attendance.iter().any(|it| it.me.is_some() && it.host_is_searching)
    }

    /// See [`Attendance::presence`].
    pub fn presence(&self, person: usize) -> Option<bool> {
        self.attendance.as_ref()?.presence(&self.people()[person])
    }

    /// The warnings of the study, and of the room.
    pub fn notes(&self) -> impl Iterator<Item = &String> {
        let of_study = self.loaded().into_iter().flat_map(|loaded| &loaded.study.warnings);
        self.warnings.iter().chain(of_study).chain(self.attendance.iter().flat_map(|it| &it.faults))
    }

    /// The person whose weights are in force.
    pub fn whose_weights(&self) -> Option<usize> {
        let holds = |at: &usize| {
            self.people().get(*at).is_some_and(|it| Some(&it.weights) == self.decisions().weights.as_ref())
        };
        self.me().into_iter().chain([self.views.person]).chain(0..self.people().len()).find(holds)
    }

    pub fn inputs(&self) -> &Inputs {
        &self.inputs
    }

    pub fn loaded(&self) -> Option<&Arc<LoadedStudy>> {
        if let Inputs::Loaded(loaded) = &self.inputs { Some(loaded) } else { None }
    }

    pub fn set_inputs(&mut self, inputs: Inputs) {
        if let Inputs::Loaded(loaded) = &inputs {
            if self.loaded().is_some() {
                self.forget_study();
            }
            let style = &mut self.views.map.demand;
            *style = loaded.usual_style().filter(|_| *style == DemandStyle::Dots).unwrap_or(*style);
        }
        self.inputs = inputs;
        self.take_in_plans();
    }

    /// Puts the map's cursor on any of the study's sites.
    pub fn put_cursor(&mut self, note: SiteNote) {
        self.views.map.cursor = Some(note.id.clone());
        self.sites.add(note);
    }

    pub fn sites(&self) -> &SiteIndex {
        &self.sites
    }

    fn index_sites(&mut self) {
        let (Some(run), Decisions { locked, banned, .. }) = (self.run(), self.decisions()) else { return };
        let plans = self.decisions().held_plans().map(|plan| &plan.sites).chain([&self.chosen().key]);
        let held = plans.flatten().chain(locked).chain(banned).chain(&self.views.map.cursor);
        self.sites = SiteIndex::new(run, self.loaded().map(Arc::as_ref), held);
    }

    pub fn allocation(&self, plan: &Chosen) -> Option<&PlanAllocation> {
        self.computed.allocations.iter().find(|allocation| allocation.key == plan.key)
    }

    /// See [`Autosave::mark_saved`].
    pub fn mark_saved(&mut self) {
        self.autosave.mark_saved(&self.deliberation);
    }

    /// See [`Autosave::save_as`].
    pub fn save_as(&mut self, path: &Path) -> Result<()> {
        self.autosave.save_as(&self.deliberation, path)
    }

    /// See [`Autosave::save`].
    pub fn save(&mut self) -> Result<Option<PathBuf>> {
        self.autosave.save(&self.deliberation)
    }
}
