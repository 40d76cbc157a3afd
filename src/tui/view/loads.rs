//! Lists of sites: the open ones with their loads, and all of them.

use ratatui::layout::{Margin, Rect};
use ratatui::style::Modifier;

use super::{extent, marks, plan_map, window};
use crate::evaluate::SiteDetail;
use crate::present::percent;
use crate::text::{number, plural};
use crate::tui::action::Action;
use crate::tui::draw::theme::{self, ACCENT, SELECTED};
use crate::tui::draw::words::{bar, left, muted, plain, right, widest};
use crate::tui::draw::{Canvas, Corner};
use crate::tui::state::{PlanAllocation, Session};

/// The selected plan's sites. A bar is load against capacity, or without one, against the busiest site.
pub fn draw(canvas: &mut Canvas, area: Rect, session: &Session, cursor: Option<usize>) {
    let (plan, allocation) = (session.chosen(), session.allocation(session.chosen()));
    let inside = canvas.panel(area, &plural(plan.key.len(), "open site"));
    let details = allocation.map_or(&[][..], |allocation| &allocation.sites);
    let (width, busiest) = (usize::from(inside.width), details.iter().map(|site| site.load).fold(0.0, f64::max));
    let figure = |site: &SiteDetail| match site.capacity {
        Some(capacity) if width >= 36 => format!("{}/{}", number(site.load), number(capacity)),
        Some(capacity) if capacity > 0.0 => percent(site.load / capacity),
        _ => number(site.load),
    };
    // Of somebody's own plan, the change in each load says more than a bar.
    let before = session.origin().and_then(|origin| session.allocation(&origin));
    let change = |site: &SiteDetail| {
        let was = before.and_then(|before| before.sites.iter().find(|other| other.site == site.site));
        let Some(was) = was.map(|was| was.load) else { return "new".to_owned() };
        let size = (site.load - was).abs();
        let size = match number(size) {
            _ if size <= 5e-4 * was => return String::new(),
            long if long.len() > 4 && width < 36 && was > 0.0 => percent(size / was),
            short => short,
        };
        format!("{}{size}", if site.load < was { '-' } else { '+' })
    };
    let changes = before.map(|_| widest(details.iter().map(change)));
    let figures = widest(details.iter().map(figure));
    let names = match allocation {
        Some(_) => widest(plan.key.iter().map(|id| session.sites().name(id)))
            .min(width.saturating_sub(figures + 4 + changes.unwrap_or(width / 5))),
        None => width.saturating_sub(2),
    };
    let slots = session.open_sites();
    let at = slots.iter().position(|&slot| cursor.is_some() && session.sites().position(&plan.key[slot]) == cursor);
    let shown = window(at.unwrap_or(0), plan.key.len(), inside.height.into());
    for (row, &slot) in slots[shown.clone()].iter().enumerate() {
        let Some(site) = session.sites().position(&plan.key[slot]) else { continue };
        let place = &session.sites().all[site];
        let mut line = vec![
            marks::show(plan_map::site_mark(session, plan, place)),
            plain(format!(" {} ", left(&place.name(), names))),
        ];
        if let Some(detail) = details.get(slot) {
            let full = detail.capacity.unwrap_or(busiest).max(f64::MIN_POSITIVE);
            let space = width.saturating_sub(names + figures + 4);
            match changes {
                Some(_) => line.push(muted(right(&change(detail), space))),
                None => line.extend(bar(detail.load / full, space, theme::series(slot))),
            }
            line.push(plain(right(&figure(detail), figures + 1)));
        }
        canvas.line(inside, row, line);
        let name = Rect { x: inside.x + 2, width: names as u16, ..inside };
        canvas.row(name, row, (at == Some(shown.start + row)).then_some(SELECTED), Action::CursorTo(site));
    }
    if let Some(first) = details.first() {
        canvas.caption(inside, Corner::TopRight, muted(if first.capacity.is_some() { "of capacity" } else { "load" }));
    }
    extent(&shown, plan.key.len())
        .into_iter()
        .for_each(|extent| _ = canvas.caption(inside, Corner::BottomRight, muted(extent)));
}

pub fn trips(canvas: &mut Canvas, area: Rect, allocation: &PlanAllocation) {
    let inside = canvas.panel(area, "Length of trips");
    let (labels, most) = (
        widest(allocation.bands.iter().map(|band| &band.0)),
        allocation.bands.iter().map(|band| band.1).fold(0.0, f64::max),
    );
    for (row, (label, share)) in allocation.bands.iter().enumerate() {
        let mut line = vec![plain(right(label, labels) + " ")];
        line.extend(bar(share / most, usize::from(inside.width).saturating_sub(labels + 6), ACCENT));
        line.push(plain(right(&percent(*share), 5)));
        canvas.line(inside, row, line);
    }
}

/// What stands in for a map. Gives the inside of its panel.
pub fn every_site(canvas: &mut Canvas, area: Rect, session: &Session) -> Rect {
    let padded = canvas.panel(area, "Sites");
    let (inside, sites, cursor) = (area.inner(Margin::new(1, 1)), session.sites_on_map(), session.site_under_cursor());
    let at = sites.iter().position(|&site| Some(site) == cursor).unwrap_or(0);
    for (row, &site) in sites[window(at, sites.len(), inside.height.into())].iter().enumerate() {
        let (place, here) = (&session.sites().all[site], Some(site) == cursor);
        let mark = marks::show(plan_map::site_mark(session, session.chosen(), place));
        canvas.line(inside, row, vec![plain(if here { "▸" } else { " " }), mark, plain(format!(" {}", place.name()))]);
        canvas.row(inside, row, here.then_some(SELECTED.remove_modifier(Modifier::DIM)), Action::CursorTo(site));
    }
    plan_map::facts(canvas, padded, session.allocation(session.chosen()));
    padded
}
