//! One plan under each forecast of demand.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::Rect;

use crate::text::capitalised;
use crate::tui::draw::words::{left, muted, plain, right, widest};
use crate::tui::draw::{Canvas, rows};
use crate::tui::state::{Chosen, Session};

/// Draws the table at the foot of `area`, if the study has forecasts, and gives what is left above it.
pub fn draw(canvas: &mut Canvas, area: Rect, session: &Session, plan: &Chosen) -> Rect {
    let Some(table) = session.allocation(plan).map(|it| &it.forecasts).filter(|table| !table.is_empty()) else {
        return area;
    };
    let [rest, foot] = rows(area, [Fill(1), Length(table.len() as u16 + 2)]);
    let inside = canvas.panel(foot, &format!("{} under each forecast", capitalised(&session.title(plan))));
    let widths: Vec<usize> =
        (0..table[0].len()).map(|column| widest(table.iter().map(|row| &row[column])).min(20)).collect();
    for (at, row) in table.iter().enumerate() {
        let figures = row.iter().zip(&widths).skip(1).map(|(cell, &width)| format!("  {}", right(cell, width)));
        let line = left(&row[0], widths[0]) + &figures.collect::<String>();
        canvas.line(inside, at, if at == 0 { muted(line) } else { plain(line) });
    }
    rest
}
