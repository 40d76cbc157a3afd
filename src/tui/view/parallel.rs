//! Parallel coordinates: a line a plan, high where the plan is good.

use ratatui::layout::{Position, Rect};
use ratatui::style::Modifier;

use crate::tui::draw::theme::{self, FAINT};
use crate::tui::draw::words::{clip, head, muted, plain};
use crate::tui::draw::{Canvas, Dots};
use crate::tui::state::{Compared, Session};

pub fn draw(canvas: &mut Canvas, area: Rect, session: &Session, compared: &Compared) {
    let (table, inside) = (session.table(), canvas.panel(area, "Strengths and weaknesses"));
    let margin = 5.min(inside.width);
    let chart =
        Rect { x: inside.x + margin, width: inside.width - margin, height: inside.height.saturating_sub(1), ..inside };
    canvas.line(inside, 0, muted("best"));
    canvas.line(inside, usize::from(chart.height).saturating_sub(1), muted("worst"));
    let (count, (across, down)) = (table.objectives(), Dots::size(chart));
    // Each axis stands in the middle of a strip that is wide enough for its name.
    let x = |at: usize| across * (at as f64 + 0.5) / count as f64;
    let y = |at: usize, value: f64| {
        let scaled = compared.plans.iter().map(|plan| table.scale(at, plan.values[at]));
        let (best, worst) =
            scaled.fold((0.0_f64, 1.0_f64), |(best, worst), scaled| (best.min(scaled), worst.max(scaled)));
        0.5 + (table.scale(at, value) - best) / (worst - best) * (down - 1.0)
    };
    for at in 0..count {
        let column = chart.x + (x(at) / 2.0) as u16;
        (chart.top()..chart.bottom()).for_each(|row| canvas.glyph(Position::new(column, row), '│', FAINT));
        let room_for_name = (usize::from(chart.width) / count).saturating_sub(1);
        // In a few columns, a letter says more than an ellipsis.
        let name = if room_for_name < 6 {
            head(&table.criteria[at].name, room_for_name).to_owned()
        } else {
            clip(&table.criteria[at].name, room_for_name)
        };
        let width = crate::text::width(&name) as u16;
        let start =
            column.saturating_sub(width / 2).clamp(inside.x, inside.right().saturating_sub(width).max(inside.x));
        canvas.line(Rect::new(start, chart.bottom(), width, inside.height.min(1)), 0, plain(name));
    }
    // The selected plan is drawn last, and only it has knots, which tell it apart without colour.
    let mut dots = Dots::new(chart);
    let order = (0..compared.plans.len()).filter(|&at| at != compared.selected).chain([compared.selected]);
    let path = |plan: usize| {
        let values = compared.plans[plan].values.iter().enumerate().filter(|(_, value)| !value.is_nan());
        values.map(|(at, &value)| (x(at), y(at, value)))
    };
    order.for_each(|plan| dots.path(path(plan), theme::series(plan)));
    dots.paint(canvas);
    for knot in path(compared.selected).filter_map(|dot| Dots::cell(chart, dot)) {
        canvas.glyph(knot, super::marks::SELECTED.0, theme::series(compared.selected).add_modifier(Modifier::BOLD));
    }
}
