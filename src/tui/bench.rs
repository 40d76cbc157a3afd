//! What the redraw benchmark needs of the screens.

use std::sync::Arc;

use crossterm::event::{Event, KeyCode};

use super::draw::Look;
use super::shell::Painter;
use super::state::{App, Autosave, LoadedStudy, Phase, PlanAllocation, Session};
use super::view;
use crate::run::{self, Job, RunPlan};
use crate::scenario;

/// The Choose screen of the `clinics` example, with its front replaced by a larger, invented one.
pub struct Bench {
    app: App,
    painter: Painter,
    size: (u16, u16),
    presses: usize,
}

impl Bench {
    /// The plans lie on an eighth of a sphere, so none beats another.
    pub fn new(plans: usize, size: (u16, u16)) -> Self {
        let study = scenario::load("clinics", &["search.algorithm=greedy".to_owned()]).expect("the example loads");
        let mut run = run::search(&study, &Job::new(&study), &false.into(), &mut |_| {}).expect("it has plans");
        let (ends, found) = (run.table(), run.plans.clone());
        let plan = |at: usize| {
            let (height, turn) =
                ((at as f64 + 0.5) / plans as f64, (at as f64 * 0.618_034).fract() * std::f64::consts::FRAC_PI_2);
            let radius = (1.0 - height * height).sqrt();
            let merits = [height, radius * turn.cos(), radius * turn.sin()].into_iter().enumerate();
            let values = merits
                .map(|(objective, merit)| ends.ends(objective).0 * merit + ends.ends(objective).1 * (1.0 - merit));
            RunPlan {
                id: (at + 1).to_string(),
                sites: found[at % found.len()].sites.clone(),
                values: values.collect(),
                unserved: 0.0,
            }
        };
        run.plans = (0..plans).map(plan).collect();
        let (mut session, loaded) =
            (Session::of_run(Arc::new(run), Autosave::new("bench.json".into(), None)), LoadedStudy::new(study));
        let allocations =
            found.into_iter().map(|plan| PlanAllocation::new(&loaded, plan.sites).expect("its sites exist"));
        session.computed.allocations = allocations.collect();
        session.set_inputs(super::state::Inputs::Loaded(Arc::new(loaded)));
        let app = App { phase: Phase::Session(Box::new(session)), ..App::new(Default::default(), true) };
        Self { app, painter: Painter::default(), size, presses: 0 }
    }

    /// From an arrow key to the bytes of the new frame, whose number it gives.
    pub fn change_weight(&mut self) -> usize {
        self.presses += 1;
        self.app.input(Event::Key(if self.presses % 20 < 10 { KeyCode::Right } else { KeyCode::Left }.into()));
        self.painter.paint(view::draw(&self.app, self.size.0, self.size.1, Look::default())).len()
    }
}
