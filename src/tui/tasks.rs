//! Slow work, as tasks that run on other threads and send back news.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::state::{Contest, Ground, Keeper, Plans, Progress, Room, Served, Survey};
use crate::decide::{Sheet, SheetLayout};
use crate::error::{Error, Result};
use crate::model::MAX_OBJECTIVES;
use crate::run::{self, Job, Resumed, Run, Target};

/// A claim on a task's news. Dropping it tells the task to stop.
pub struct Ticket(Arc<AtomicBool>);

pub struct Task {
    stop: Arc<AtomicBool>,
    work: Work,
}

type Work = Box<dyn FnOnce(&Line) -> Result<Body> + Send>;

/// A running task's link to the screen.
pub struct Line<'a> {
    pub stop: &'a AtomicBool,
    pub send: &'a (dyn Fn(Body) + Sync),
}

pub struct News {
    from: Arc<AtomicBool>,
    pub body: Body,
}

pub enum Body {
    /// A saved run or a table is open.
    Opened(Box<Room>),
    /// A saved run's inputs are read.
    Loaded(Arc<Ground>),
    /// A study is read, with the search to make and the run that it goes on from.
    ToSearch(Arc<Ground>, Box<Job>, Option<Box<Run>>),
    /// With the plans so far, once there are any.
    Searching(Progress, Option<Box<Run>>),
    Searched(Box<Run>),
    Compared(Contest),
    Served(Served),
    Surveyed(Survey),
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
    pub layout: Option<SheetLayout>,
}

/// The least time between two copies of a growing front.
const SNAPSHOT_EVERY: Duration = Duration::from_millis(150);

impl Ticket {
    pub fn is_for(&self, news: &News) -> bool {
        Arc::ptr_eq(&self.0, &news.from)
    }

    /// Asks the task to end with what it has.
    pub fn stop(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl Drop for Ticket {
    fn drop(&mut self) {
        self.stop();
    }
}

impl Task {
    /// Adds `work` to `queue`. What it returns is its last news.
    pub fn start(queue: &mut Vec<Task>, work: impl FnOnce(&Line) -> Result<Body> + Send + 'static) -> Ticket {
        let stop = Arc::new(AtomicBool::new(false));
        queue.push(Self { stop: stop.clone(), work: Box::new(work) });
        Ticket(stop)
    }

    /// Does the work on this thread. A panic in it is news like any other failure.
    pub fn run(self, send: &(dyn Fn(News) + Sync)) {
        let Self { stop, work } = self;
        let send = |body| send(News { from: stop.clone(), body });
        let outcome = catch_unwind(AssertUnwindSafe(|| work(&Line { stop: &stop, send: &send })));
        send(outcome.unwrap_or_else(|panic| Err(fault(&*panic))).unwrap_or_else(Body::Failed));
    }
}

/// The error for a caught panic.
pub fn fault(panic: &(dyn std::any::Any + Send)) -> Error {
    let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
    Error::other(format!("sitefront met a fault of its own: {}", text.unwrap_or("no details"))).fix("please report it")
}

/// Opens a saved run or a table, or loads a scenario.
pub fn open(request: &Request) -> Result<Body> {
    if let Some(layout) = &request.layout {
        return open_sheet(Path::new(&request.target), Sheet::read(&request.target, layout)?);
    }
    Ok(match run::open(&request.target, &request.overrides)? {
        Target::Study(study) => {
            let job = Job::new(&study);
            Body::ToSearch(Arc::new(Ground::new(*study)), Box::new(job), None)
        }
        Target::Run(run, _) if !request.overrides.is_empty() => {
            let Resumed { earlier, study, job } = Resumed::new(*run, &request.overrides)?;
            Body::ToSearch(Arc::new(Ground::new(study)), Box::new(job), Some(Box::new(earlier)))
        }
        Target::Run(run, path) => {
            let mut room = Room::of_run(*run, Keeper::new(path.clone(), Some(path)));
            room.mark_kept();
            Body::Opened(Box::new(room))
        }
    })
}

fn open_sheet(path: &Path, Sheet { table, sites, warnings }: Sheet) -> Result<Body> {
    if table.objectives() > MAX_OBJECTIVES {
        let why =
            format!("it has {} columns of numbers, and the screens weigh up to {MAX_OBJECTIVES}", table.objectives());
        return Err(Error::input(why).in_file(path.display()).fix("choose some with --columns a,b,c"));
    }
    let keeper = Keeper::new(path.with_extension("decisions.json"), Some(path.to_owned()));
    let (from, decisions): (PathBuf, _) = keeper.sheet_decisions(&table).unwrap_or_default();
    let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let mut room = Room::new(name, Plans::Sheet(Arc::new(sites)), table, decisions, keeper);
    room.warnings = warnings;
    room.warnings
        .extend(from.file_name().map(|_| format!("Weights, people, pins and limits are from {}", from.display())));
    room.mark_kept();
    Ok(Body::Opened(Box::new(room)))
}

/// Runs `work` on threads of its own, so that the trips of the plan on screen never queue behind it.
fn on_own_threads<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    let pool = rayon::ThreadPoolBuilder::new().build();
    pool.map_err(|cause| Error::other(format!("cannot start the search: {cause}")))?.install(work)
}

/// Searches, sending the front as it grows. The plans of `earlier` are kept until they are beaten.
pub fn search(ground: &Ground, job: &Job, earlier: Option<&Run>, line: &Line) -> Result<Body> {
    let joined = |mut run: Run| {
        earlier.inspect(|earlier| run::keep_earlier(&mut run, earlier, job.settings.max_plans));
        Box::new(run)
    };
    on_own_threads(|| {
        let (mut due, mut shown_plans) = (Instant::now(), false);
        let run = run::search(&ground.study, job, line.stop, &mut |update| {
            let now = Instant::now();
            if now >= due || (update.plans > 0 && !shown_plans) {
                let run = update.run().map(joined);
                shown_plans |= update.plans > 0;
                (line.send)(Body::Searching(
                    Progress { stage: update.stage.to_owned(), fraction: update.fraction },
                    run,
                ));
                due = Instant::now() + SNAPSHOT_EVERY.max(now.elapsed() * 20);
            }
        })?;
        Ok(Body::Searched(joined(run)))
    })
}

pub fn compare(ground: &Ground, job: &Job, line: &Line) -> Result<Body> {
    on_own_threads(|| {
        let mut due = Instant::now();
        let comparison = run::compare(
            &ground.study,
            job,
            &Contest::METHODS,
            Contest::SEEDS,
            line.stop,
            &mut |method, fraction, _| {
                if Instant::now() >= due {
                    (line.send)(Body::Searching(Progress { stage: method.to_string(), fraction }, None));
                    due = Instant::now() + SNAPSHOT_EVERY;
                }
            },
        )?;
        Ok(Body::Compared(Contest::new(comparison, &ground.study)?))
    })
}
