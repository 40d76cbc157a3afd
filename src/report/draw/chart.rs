//! Axes, and the frame that a chart is drawn in.

use plotters::coord::ranged1d::Ranged;
use plotters::coord::types::RangedCoordf64;

use super::palette::{GREY, GRID};
use super::{Anchor, Drawing, Rect, Style, xy};
use crate::model::tolerance;
use crate::space::Point;
use crate::text::fixed;

#[derive(Clone, Debug)]
pub struct Axis {
    pub title: String,
    low: f64,
    high: f64,
    /// Only whole numbers get ticks.
    whole: bool,
    /// Values are exponents, and ticks show ten to their power.
    logarithmic: bool,
}

impl Axis {
    /// With a little room beyond `values`.
    pub fn over(title: impl Into<String>, values: impl IntoIterator<Item = f64>) -> Self {
        let axis = Self::tight(title, values);
        let space = (axis.high - axis.low) * 0.06;
        Self { low: axis.low - space, high: axis.high + space, ..axis }
    }

    /// From a power of ten to a power of ten, for values that are exponents.
    pub fn powers_of_ten(title: impl Into<String>, exponents: impl IntoIterator<Item = f64>) -> Self {
        let ends = exponents.into_iter().flat_map(|exponent| [exponent.floor(), exponent.floor() + 1.0]);
        Self { logarithmic: true, ..Self::over(title, ends) }
    }

    pub fn from_zero(title: impl Into<String>, values: impl IntoIterator<Item = f64>) -> Self {
        let axis = Self::over(title, values.into_iter().chain([0.0]));
        Self { low: 0.0, ..axis }
    }

    /// From the least of `values` to the greatest, or around them if they are all the same.
    pub fn tight(title: impl Into<String>, values: impl IntoIterator<Item = f64>) -> Self {
        let (mut low, mut high, mut whole) = (f64::INFINITY, f64::NEG_INFINITY, true);
        for value in values.into_iter().filter(|value| value.is_finite()) {
            (low, high, whole) = (low.min(value), high.max(value), whole && value.fract() == 0.0);
        }
        if low > high {
            (low, high) = (0.0, 1.0);
        } else if high - low <= high.abs() * tolerance::EQUAL {
            let space = (high.abs() * 0.05).max(f64::from(whole));
            (low, high) = (low - space, high + space);
        }
        Self { title: title.into(), low, high, whole, logarithmic: false }
    }

    /// 0 at the low end and 1 at the high end.
    pub fn share(&self, value: f64) -> f64 {
        ((value - self.low) / (self.high - self.low)).clamp(0.0, 1.0)
    }

    /// About `most` round values, each with its text.
    pub fn ticks(&self, most: usize) -> Vec<(f64, String)> {
        let round = |most| RangedCoordf64::from(self.low..self.high).key_points(most);
        let mut values = (most..most + 6).map(round).find(|values| values.len() >= 2).unwrap_or_default();
        if self.whole {
            values.retain(|value| (value - value.round()).abs() < tolerance::EQUAL);
        }
        if self.logarithmic {
            return values.into_iter().map(|exponent| (exponent, fixed(10_f64.powf(exponent), 0))).collect();
        }
        let step = if let [first, second, ..] = values[..] { second - first } else { 1.0 };
        let largest = self.low.abs().max(self.high.abs());
        let scales = [(1e12, " tn"), (1e9, " bn"), (1e6, " M")];
        let (scale, suffix) =
            scales.into_iter().find(|(scale, _)| largest >= *scale && step >= scale / 1e3).unwrap_or((1.0, ""));
        let decimals = (-(step / scale * 1.001).log10().floor()).clamp(0.0, 12.0) as usize;
        let text = |value: f64| if value == 0.0 { "0".to_owned() } else { fixed(value / scale, decimals) + suffix };
        values.into_iter().map(|value| (value, text(value))).collect()
    }

    /// As many ticks as have room for their text side by side.
    fn ticks_across(&self, width: f64) -> Vec<(f64, String)> {
        let ticks = self.ticks((width / 42.0).clamp(3.0, 10.0) as usize);
        let needed = Style::TICK.widest(ticks.iter().map(|(_, text)| text)) + 6.0;
        let gap = if let [a, b, ..] = &ticks[..] { (self.share(b.0) - self.share(a.0)) * width } else { needed };
        ticks.into_iter().step_by((needed / gap).ceil().max(1.0) as usize).collect()
    }
}

pub struct Plot {
    pub area: Rect,
    x: Axis,
    y: Axis,
}

impl Plot {
    /// Draws the grid, ticks and titles within `frame`.
    pub fn new(drawing: &mut Drawing, frame: Rect, x: Axis, y: Axis) -> Self {
        let title = Style::SMALL.sized(if frame.width() < 200.0 { 7.0 } else { 8.0 }).anchored(Anchor::Middle);
        let up = y.ticks((frame.height() / 34.0).clamp(3.0, 8.0) as usize);
        let y_title = title.wrap(&y.title, frame.height() - 36.0, 2);
        let y_room = y_title.len() as f64 * title.leading();
        let left = frame.left + y_room + Style::TICK.widest(up.iter().map(|(_, text)| text)).max(14.0) + 7.0;
        let x_title = title.wrap(&x.title, frame.right - left - 4.0, 2);
        let bottom = frame.bottom - 15.0 - x_title.len() as f64 * title.leading();
        let plot = Self { area: Rect { left, top: frame.top + 5.0, right: frame.right - 4.0, bottom }, x, y };
        let area = plot.area;
        for (value, text) in up {
            let y = plot.at(0.0, value).y;
            drawing.line([xy(area.left, y), xy(area.right, y)], GRID, 0.5);
            drawing.text(xy(area.left - 4.0, y), &text, Style::TICK.anchored(Anchor::End));
        }
        for (value, text) in plot.x.ticks_across(area.width()) {
            let x = plot.at(value, 0.0).x;
            drawing.line([xy(x, area.top), xy(x, area.bottom + 2.5)], GRID, 0.5);
            if x + Style::TICK.width(&text) / 2.0 <= frame.right {
                drawing.text(xy(x, area.bottom + 8.0), &text, Style::TICK.anchored(Anchor::Middle));
            }
        }
        drawing.line([xy(area.left, area.top), xy(area.left, area.bottom), xy(area.right, area.bottom)], GREY, 0.6);
        drawing.text_lines(xy(area.centre().x, area.bottom + 15.0), &x_title, title);
        for (at, line) in y_title.iter().enumerate() {
            let x = frame.left + (at as f64 + 0.5) * title.leading();
            drawing.text(xy(x, area.centre().y), line, Style { turned: true, ..title });
        }
        plot
    }

    pub fn at(&self, x: f64, y: f64) -> Point {
        xy(
            self.area.left + self.x.share(x) * self.area.width(),
            self.area.bottom - self.y.share(y) * self.area.height(),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(values: [f64; 2]) -> Vec<String> {
        Axis::over("", values).ticks(4).into_iter().map(|(_, text)| text).collect()
    }

    #[test]
    fn ticks_are_round_and_all_different() {
        assert_eq!(texts([0.1, 0.3]), ["0.1", "0.2", "0.3"]);
        assert_eq!(texts([2e6, 3e6]), ["2.0 M", "2.5 M", "3.0 M"]);
        assert_eq!(texts([4.0, 4.0]), ["3", "4", "5"]);
        assert_eq!(texts([3.0, 4.0]), ["3", "4"]);
        assert_eq!(texts([5_000_010.0, 5_000_030.0]), ["5,000,010", "5,000,020", "5,000,030"]);
    }
}
