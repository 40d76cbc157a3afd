//! How long the trips are, under the plan and today.

use super::{Drawn, Figure, Space, above_legend};
use crate::present::percent;
use crate::present::{Histogram, amount};
use crate::report::draw::palette::{BLUE, INK, PICK};
use crate::report::draw::{Axis, Key, Plot, Rect};
use crate::report::facts::Facts;

pub const FIGURE: Figure = Figure { name: "trips", title: "The length of trips", needs: "the input files", draw };

fn draw(facts: &Facts, space: Space) -> Option<Drawn> {
    const MOST_BANDS: usize = 32;
    let (study, detail) = facts.served.as_ref()?;
    let (problem, mean, trips) = (&study.problem, detail.mean_trip()?, &detail.trips);
    let plans = Vec::from_iter([&**detail].into_iter().chain(&facts.served_today));
    let Histogram { width: step, shares } = Histogram::new(problem, &plans, MOST_BANDS);
    let mut percentages = shares.iter().map(|shares| Vec::from_iter(shares.iter().map(|share| share * 100.0)));
    let (planned, today, bins) = (percentages.next()?, percentages.next(), shares[0].len());
    let fill = BLUE.tint(0.55);
    let mut keys = vec![(Key::Patches(vec![fill]), format!("Plan {}", facts.plan.id))];
    keys.extend(today.as_ref().map(|_| (Key::Line(1.0, 0.0, INK), "Today".to_owned())));
    keys.push((Key::Line(1.2, 3.0, PICK), format!("Mean trip, {}", detail.means.show(mean))));
    let edge = |bin: usize| bin as f64 * step / trips.divisor;
    let picture = above_legend(space.or(175.0), &keys, |drawing| {
        let title = trips.unit.in_title("Trip");
        let heights = planned.iter().chain(today.iter().flatten()).copied();
        let y = Axis::from_zero(format!("Share of {} (%)", facts.unit()), heights);
        let plot = Plot::new(drawing, drawing.frame(), Axis::tight(title, (0..=bins).map(edge)), y);
        for (bin, &share) in planned.iter().enumerate() {
            let (from, to) = (plot.at(edge(bin), share), plot.at(edge(bin + 1), 0.0));
            drawing.fill(Rect { left: from.x + 0.5, top: from.y, right: to.x - 0.5, bottom: to.y }, fill);
        }
        let steps = today
            .iter()
            .flatten()
            .enumerate()
            .flat_map(|(bin, &share)| [bin, bin + 1].map(|at| plot.at(edge(at), share)));
        drawing.line(steps, INK, 1.0);
        drawing.dashed(&[0.0, f64::MAX].map(|y| plot.at(mean / trips.divisor, y)), PICK, 1.2, 3.0);
    });
    let mut radii: Vec<f64> =
        study.standard().into_iter().chain(study.service_radii().iter().copied()).take(7).collect();
    radii.sort_unstable_by(f64::total_cmp);
    radii.dedup();
    let within = radii.into_iter().map(|radius| {
        let today = facts
            .served_today
            .as_ref()
            .map(|today| format!(" (today {})", percent(today.share_within(problem, radius))));
        let share = percent(detail.share_within(problem, radius));
        format!("Within {}: {share}{}.", amount(radius, &problem.travel.unit), today.unwrap_or_default())
    });
    Drawn::picture(picture, within.collect::<Vec<_>>().join(" "))
}
