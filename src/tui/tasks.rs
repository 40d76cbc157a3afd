//! Slow work, as tasks that run on other threads and send back messages.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::state::{Autosave, LoadedStudy, MethodComparison, PlanAllocation, Plans, Preview, Session, WeightSpace};
use super::task_handle::{Progress, TaskHandle, TaskId};
use crate::decide::{Decisions, SweepPoint};
use crate::error::{Error, Result};
use crate::model::MAX_OBJECTIVES;
use crate::present::verdict;
use crate::run::{self, Job, PickProof, Preference, Resumed, Run, Target};
use crate::run::{Alternatives, AlternativesLayout};
use crate::scenario::parameters::Parameter;

pub struct Task {
    stop: TaskId,
    work: Work,
    /// How long to wait before it starts, in case it is no longer wanted by then.
    pub delay: Duration,
}

type Work = Box<dyn FnOnce(&Link) -> Result<TaskEvent> + Send>;

/// A running task's link to the screen.
pub struct Link<'a> {
    pub stop: &'a AtomicBool,
    pub send: &'a (dyn Fn(TaskEvent) + Sync),
}

pub struct TaskMessage {
    pub from: TaskId,
    pub event: TaskEvent,
}

pub enum TaskEvent {
    /// A saved run or a table is open.
    Opened(Box<Session>),
    /// A saved run's inputs are read.
    Loaded(Arc<LoadedStudy>),
    /// A study is read, with the search to make and the run that it goes on from.
    ToSearch(Arc<LoadedStudy>, Box<Job>, Option<Box<Run>>),
    /// With the plans so far, once there are any.
    Searching(Progress, Option<Box<Run>>),
    Searched(Box<Run>),
    /// A study is read with one of its numbers changed, and the pins and own plans have their values under it. The
    /// search's messages follow.
    Changed(Arc<LoadedStudy>, Box<Decisions>),
    SweptTo(SweepPoint),
    Previewed(Box<Preview>),
    /// Its work was all in its effects, or in earlier messages.
    Done,
    Compared(MethodComparison),
    /// With the run, if it has gained a plan.
    Proved(PickProof, Option<Box<Run>>),
    Allocated(Box<PlanAllocation>),
    Analysed(WeightSpace),
    /// What was written, and any warnings.
    Written(String, Vec<String>),
    Failed(Error),
}

/// What to open.
#[derive(Clone, Default)]
pub struct Request {
    pub target: String,
    pub overrides: Vec<String>,
    /// For a table of alternatives.
    pub layout: Option<AlternativesLayout>,
}

/// The least time between two copies of a growing front.
const SNAPSHOT_EVERY: Duration = Duration::from_millis(150);

impl Task {
    /// Adds `work` to `queue`. What it returns is its last message.
    pub fn start(queue: &mut Vec<Task>, work: impl FnOnce(&Link) -> Result<TaskEvent> + Send + 'static) -> TaskHandle {
        Self::start_after(queue, Duration::ZERO, work)
    }

    pub fn start_after(
        queue: &mut Vec<Task>,
        delay: Duration,
        work: impl FnOnce(&Link) -> Result<TaskEvent> + Send + 'static,
    ) -> TaskHandle {
        let stop = Arc::new(AtomicBool::new(false));
        queue.push(Self { stop: stop.clone(), work: Box::new(work), delay });
        TaskHandle::new(stop)
    }

    /// Waits out its delay, and says whether it is still to be run.
    pub fn wait(&self) -> bool {
        std::thread::sleep(self.delay);
        self.delay.is_zero() || !self.stop.load(Ordering::Relaxed)
    }

    /// Does the work on this thread. A panic in it is reported like any other failure.
    pub fn run(self, send: &(dyn Fn(TaskMessage) + Sync)) {
        let Self { stop, work, .. } = self;
        let send = |event| send(TaskMessage { from: stop.clone(), event });
        let outcome = catch_unwind(AssertUnwindSafe(|| work(&Link { stop: &stop, send: &send })));
        send(outcome.unwrap_or_else(|panic| Err(fault(&*panic))).unwrap_or_else(TaskEvent::Failed));
    }
}

/// The error for a caught panic.
pub fn fault(panic: &(dyn std::any::Any + Send)) -> Error {
    let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
    Error::other(format!("sitefront met a fault of its own: {}", text.unwrap_or("no details"))).fix("please report it")
}

/// Opens a saved run or a table, or loads a scenario.
pub fn open(request: &Request) -> Result<TaskEvent> {
    if let Some(layout) = &request.layout {
        return open_alternatives(Path::new(&request.target), Alternatives::read(&request.target, layout)?);
    }
    Ok(match run::open(&request.target, &request.overrides)? {
        Target::Study(study) => {
            let job = Job::new(&study);
            TaskEvent::ToSearch(Arc::new(LoadedStudy::new(*study)), Box::new(job), None)
        }
        Target::Run(run, _) if !request.overrides.is_empty() => {
            let Resumed { earlier, study, job } = Resumed::new(*run, &request.overrides)?;
            TaskEvent::ToSearch(Arc::new(LoadedStudy::new(study)), Box::new(job), Some(Box::new(earlier)))
        }
        Target::Run(run, path) => {
            let mut session = Session::of_run(run.into(), Autosave::new(path.clone(), Some(path)));
            session.mark_saved();
            TaskEvent::Opened(Box::new(session))
        }
    })
}

fn open_alternatives(path: &Path, Alternatives { table, sites, warnings }: Alternatives) -> Result<TaskEvent> {
    if table.objectives() > MAX_OBJECTIVES {
        let why =
            format!("it has {} columns of numbers, and the screens weigh up to {MAX_OBJECTIVES}", table.objectives());
        return Err(Error::input(why).in_file(path.display()).fix("choose some with --columns a,b,c"));
    }
    let autosave = Autosave::new(path.with_extension("decisions.json"), Some(path.to_owned()));
    let (from, decisions): (PathBuf, _) = autosave.saved_decisions(&table).unwrap_or_default();
    let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let mut session = Session::new(name, Plans::Alternatives(Arc::new(sites)), table, decisions, autosave);
    session.warnings = warnings;
    session
        .warnings
        .extend(from.file_name().map(|_| format!("Weights, people, pins and limits are from {}", from.display())));
    session.mark_saved();
    Ok(TaskEvent::Opened(Box::new(session)))
}

/// Runs `work` on threads of its own, so that the trips of the plan on screen never queue behind it.
fn on_own_threads<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    let pool = rayon::ThreadPoolBuilder::new().build();
    pool.map_err(|cause| Error::other(format!("cannot start the search: {cause}")))?.install(work)
}

/// Searches, sending the front as it grows. The plans of `earlier` are kept until they are beaten.
pub fn search(loaded: &LoadedStudy, job: &Job, earlier: Option<&Run>, link: &Link) -> Result<TaskEvent> {
    let joined = |mut run: Run| {
        earlier.inspect(|earlier| run::keep_earlier(&mut run, earlier, job.settings.max_plans));
        Box::new(run)
    };
    on_own_threads(|| {
        let (mut due, mut shown_plans) = (Instant::now(), false);
        let run = run::search(&loaded.study, job, link.stop, &mut |update| {
            let now = Instant::now();
            if now >= due || (update.plans > 0 && !shown_plans) {
                let run = update.run().map(joined);
                shown_plans |= update.plans > 0;
                (link.send)(TaskEvent::Searching(
                    Progress { stage: verdict::of_stage(update.stage).to_owned(), fraction: update.fraction },
                    run,
                ));
                due = Instant::now() + SNAPSHOT_EVERY.max(now.elapsed() * 20);
            }
        })?;
        Ok(TaskEvent::Searched(joined(run)))
    })
}

/// Searches the study of `run` under other `overrides`, starting from the plans that it has.
pub fn ask(run: &Run, overrides: Vec<String>, link: &Link) -> Result<TaskEvent> {
    let loaded = Arc::new(LoadedStudy::new(run.study_under(overrides)?));
    let mut job = Job::resuming(&loaded.study, run);
    run::score_held_plans(&mut job.decisions, &loaded.study);
    job.known.extend(job.decisions.held_plans().map(|plan| plan.sites.clone()));
    (link.send)(TaskEvent::Changed(loaded.clone(), Box::new(job.decisions.clone())));
    search(&loaded, &job, None, link)
}

pub fn sweep(run: &Run, parameter: &Parameter, values: &[f64], link: &Link) -> Result<TaskEvent> {
    on_own_threads(|| {
        run::sweep(run, parameter, values, link.stop, &mut |point| (link.send)(TaskEvent::SweptTo(point)))
    })?;
    Ok(TaskEvent::Done)
}

/// Searches on for the pick of `weights`. The run's locks and bans are those of `decisions`.
pub fn prove(
    loaded: &LoadedStudy,
    run: &Run,
    decisions: Decisions,
    weights: Vec<f64>,
    link: &Link,
) -> Result<TaskEvent> {
    on_own_threads(|| {
        let mut polished = run.clone();
        polished.decisions = decisions;
        let proof = run::prove_pick(&loaded.study, &mut polished, &Preference::Weights(weights), None, link.stop)?;
        Ok(TaskEvent::Proved(proof, (polished.plans != run.plans).then(|| Box::new(polished))))
    })
}

pub fn compare(loaded: &LoadedStudy, job: &Job, link: &Link) -> Result<TaskEvent> {
    on_own_threads(|| {
        let mut due = Instant::now();
        let comparison = run::compare(
            &loaded.study,
            job,
            &MethodComparison::METHODS,
            MethodComparison::SEEDS,
            link.stop,
            &mut |method, fraction, _| {
                if Instant::now() >= due {
                    (link.send)(TaskEvent::Searching(Progress { stage: method.to_string(), fraction }, None));
                    due = Instant::now() + SNAPSHOT_EVERY;
                }
            },
        )?;
        Ok(TaskEvent::Compared(MethodComparison::new(comparison, &loaded.study)))
    })
}
