//! Where trips grow longer than today's, and where shorter.

use super::{Canvas, clip};
use crate::present::{Effects, GroupTally, amount, round_down};
use crate::report::draw::palette::{AMBER, BLUE, GREEN, GREY, INK, PICK};
use crate::report::draw::{Colour, Key, xy};
use crate::scenario::Study;

impl Canvas<'_> {
    /// The layers, and the demand by the change in its trip. Demand with no coordinates is shown by where it is sent.
    pub fn effects(&mut self, study: &Study, effects: &Effects, all: &GroupTally) {
        self.areas();
        if !self.map_data.has_demand() {
            self.ways();
            return self.diversions(study, effects);
        }
        // One edge for both ways, so that a gain and a loss of one size look alike.
        let mean = [all.worse, all.better].iter().filter_map(|shift| shift.mean()).fold(0.0, f64::max);
        let edge = if mean > 0.0 { round_down(mean * 1.5) } else { f64::INFINITY };
        let much = amount(edge, &study.problem.travel.unit);
        let classes: [(Colour, String); 7] = [
            (GREY.tint(0.4), "Trip as today".to_owned()),
            (BLUE.tint(0.45), "Shorter".to_owned()),
            (BLUE, format!("Shorter by over {much}")),
            (GREEN, "Had no trip".to_owned()),
            (AMBER.tint(0.85), "Longer".to_owned()),
            (PICK.towards(INK, 0.35), format!("Longer by over {much}")),
            (INK, "Left with no trip".to_owned()),
        ];
        let class_of = |point: usize| match effects.change[point] {
            0.0 => 0,
            change => {
                let size = usize::from(change.abs() > edge).max(2 * usize::from(change.is_infinite()));
                size + if change < 0.0 { 1 } else { 4 }
            }
        };
        self.classes(study, &classes, class_of);
    }

    /// An arrow from each site to where those who lose by leaving it go, as wide as they are many.
    fn diversions(&mut self, study: &Study, effects: &Effects) {
        let Some(map) = &study.map else { return };
        let (most, ink) = (effects.diverted.values().copied().fold(0.0, f64::max), AMBER);
        for (sites, weight) in &effects.diverted {
            let [Some(from), Some(to)] = sites.map(|site| map.plane.to_map(map.sites[site]).map(|at| self.at(at)))
            else {
                continue;
            };
            let Some(way) = (to - from).try_normalize(16.0) else { continue };
            let (width, tip) = (0.6 + 2.6 * weight / most, to - way * 7.0);
            let (neck, side) = (tip - way * (3.0 + width), xy(-way.y, way.x).coords * (1.2 + width * 0.8));
            self.drawing.lines(clip::line(self.drawing.frame(), &[from + way * 5.0, neck + way]), ink, width);
            self.drawing.area(vec![clip::ring(self.drawing.frame(), vec![tip, neck + side, neck - side])], ink);
        }
        if most > 0.0 {
            self.key(Key::Line(2.0, 0.0, ink), "Where those with a longer trip now go");
        }
    }
}
