//! How long the trips are, under the plan and today.

use super::{Drawn, Figure, Room, above_legend};
use crate::evaluate::Detail;
use crate::model::Problem;
use crate::report::draw::palette::{BLUE, INK, PICK};
use crate::report::draw::{Axis, Key, Plot, Rect};
use crate::report::facts::{Facts, percent};
use crate::report::map::round_down;

pub const FIGURE: Figure = Figure { name: "trips", title: "The length of trips", needs: "the input files", draw };

fn draw(facts: &Facts, room: Room) -> Option<Drawn> {
    let ((study, detail), trips) = (facts.served.as_ref()?, &facts.trips);
    let (problem, mean) = (&study.problem, detail.mean_trip()?);
    let longest = facts.served_today.iter().chain([detail]).map(Detail::longest_trip).fold(0.0, f64::max);
    let step =
        if longest > 0.0 { round_down(longest / (problem.demand.len() as f64).cbrt().clamp(5.0, 16.0)) } else { 1.0 };
    let bins = ((longest / step).ceil() as usize).max(1);
    let planned = histogram(problem, detail, step, bins);
    let today = facts.served_today.as_ref().map(|today| histogram(problem, today, step, bins));
    let fill = BLUE.tint(0.55);
    let mut keys = vec![(Key::Patches(vec![fill]), format!("Plan {}", facts.plan.id))];
    keys.extend(today.as_ref().map(|_| (Key::Line(1.0, 0.0, INK), "Today".to_owned())));
    keys.push((Key::Line(1.2, 3.0, PICK), format!("Mean trip, {}", trips.show(mean))));
    let edge = |bin: usize| bin as f64 * step / trips.divisor;
    let picture = above_legend(room.or(175.0), &keys, |drawing| {
        let title = if trips.unit.is_empty() { "Trip".to_owned() } else { format!("Trip ({})", trips.unit) };
        let heights = planned.iter().chain(today.iter().flatten()).copied();
        let y = Axis::from_zero(format!("Share of {} (%)", problem.demand.unit), heights);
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
    let within = study.service_radii().iter().take(6).map(|&radius| {
        let today = facts
            .served_today
            .as_ref()
            .map(|today| format!(" (today {})", percent(today.share_within(problem, radius))));
        let share = percent(detail.share_within(problem, radius));
        format!("Within {}: {share}{}.", trips.show_round(radius), today.unwrap_or_default())
    });
    Drawn::picture(picture, within.collect::<Vec<_>>().join(" "))
}

/// The percentage of all weight in each band of trips. A trip on an edge counts in the band below.
fn histogram(problem: &Problem, detail: &Detail, step: f64, bins: usize) -> Vec<f64> {
    let (mut shares, total) = (vec![0.0; bins], problem.demand.total_weight());
    for (share, trip) in detail.allocation.iter().filter_map(|share| Some((share, share.travel?))) {
        let bin = ((trip / step).ceil() as usize).clamp(1, bins) - 1;
        shares[bin] += 100.0 * share.share * problem.demand.weight[share.point] / total;
    }
    shares
}
