//! An open study: the deliberation, the one selection that all screens share, and what is known of the inputs.

use std::collections::VecDeque;
use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::deliberation::Deliberation;
use super::site_index::SiteIndex;
use super::views::Views;
use super::{Autosave, Chosen, Deed, LoadedStudy, MethodComparison, PlanAllocation, Plans, WeightSpace};
use crate::decide::{Decisions, Table};
use crate::error::Result;
use crate::run::{PickProof, Preference, Question, Run};
use crate::tui::task_handle::{Progress, TaskHandle};

pub struct Session {
    pub name: String,
    pub warnings: Vec<String>,
    pub views: Views,
    pub autosave: Autosave,
    pub computed: Computed,
    pub pending: Pending,
    deliberation: Deliberation,
    selection: Selection,
    inputs: Inputs,
    /// Has every site that is in a plan, a pin, a lock or a ban.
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
    ItsSites,
}

/// The study's input data.
pub enum Inputs {
    /// A table of alternatives has none.
    None,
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

/// What other threads are doing.
#[derive(Default)]
pub struct Pending {
    pub search: Option<(TaskHandle, Progress)>,
    pub comparing: Option<(TaskHandle, Progress)>,
    pub allocating: Option<TaskHandle>,
    pub analysing: Option<TaskHandle>,
    pub proving: Option<(TaskHandle, Question)>,
    /// An allocation or an analysis failed, so neither is tried again.
    pub gave_up: bool,
}

impl Pending {
    pub fn is_searching(&self) -> bool {
        self.search.is_some() || self.comparing.is_some()
    }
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
        let (warnings, computed, pending, selection, sites) = Default::default();
        let (views, deliberation) = (Views::new(table.objectives()), Deliberation::new(plans, table, decisions));
        let inputs = Inputs::None;
        let mut session =
            Self { name, warnings, views, autosave, computed, pending, deliberation, selection, inputs, sites };
        session.follow();
        session.index_sites();
        session
    }

    pub fn of_run(run: Run, autosave: Autosave) -> Self {
        let (name, table, decisions, algorithm) =
            (run.name.clone(), run.table(), run.decisions.clone(), run.search.algorithm);
        let mut session = Self::new(name, Plans::Run(Arc::new(run)), table, decisions, autosave);
        session.views.algorithm = algorithm;
        session
    }

    /// Changes the decisions, as one step to undo.
    pub fn decide(&mut self, deed: Deed, edit: impl FnOnce(&mut Decisions)) {
        self.deliberation.change(deed, edit);
        self.follow();
    }

    /// Steps back, or forwards again, and gives the deed.
    pub fn undo_or_redo(&mut self, back: bool) -> Option<String> {
        let weights = self.decisions().weights.clone();
        let (deed, has_other_plans) = self.deliberation.undo_or_redo(back)?;
        if has_other_plans || weights != self.decisions().weights {
            self.selection.follows = Follows::First;
        }
        self.follow();
        if has_other_plans {
            (self.pending.search, self.pending.proving) = (None, None);
            self.computed.proofs.clear();
            self.index_sites();
        }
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
        self.selection.plan = self.find(&self.chosen().key, &self.chosen().values);
        self.follow();
        self.index_sites();
    }

    pub fn chosen(&self) -> &Chosen {
        &self.selection.plan
    }

    pub fn select(&mut self, plan: Chosen) {
        self.selection = Selection { plan, follows: Follows::ItsSites };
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
            Follows::ItsSites => return,
        };
        self.selection.plan = self.at_row(row);
    }

    /// The person whose weights are in force.
    pub fn whose_weights(&self) -> Option<usize> {
        let holds = |at: &usize| {
            self.people().get(*at).is_some_and(|it| Some(&it.weights) == self.decisions().weights.as_ref())
        };
        [self.views.person].into_iter().chain(0..self.people().len()).find(holds)
    }

    pub fn inputs(&self) -> &Inputs {
        &self.inputs
    }

    pub fn loaded(&self) -> Option<&Arc<LoadedStudy>> {
        if let Inputs::Loaded(loaded) = &self.inputs { Some(loaded) } else { None }
    }

    pub fn set_inputs(&mut self, inputs: Inputs) {
        if let Inputs::Loaded(loaded) = &inputs {
            self.warnings.extend(loaded.study.warnings.iter().cloned());
            self.views.map.demand = loaded.usual_style().unwrap_or(self.views.map.demand);
        }
        self.inputs = inputs;
        self.index_sites();
    }

    pub fn sites(&self) -> &SiteIndex {
        &self.sites
    }

    fn index_sites(&mut self) {
        let (Some(run), Decisions { locked, banned, .. }) = (self.run(), self.decisions()) else { return };
        let held = self.pins().iter().chain([self.chosen()]).flat_map(|plan| &plan.key).chain(locked).chain(banned);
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
