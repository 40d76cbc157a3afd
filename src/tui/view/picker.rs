//! The list of studies, and the wait for one's first plans.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Margin, Rect};

use super::{extent, window};
use crate::text::capitalised;
use crate::text::{listing, plural};
use crate::tui::action::Action;
use crate::tui::draw::theme::{ACCENT, SELECTED};
use crate::tui::draw::words::{bar, left, muted, plain, span, strong, text_width, widest};
use crate::tui::draw::{Canvas, Corner, rows};
use crate::tui::state::{Entry, Meeting, Picker, Waiting};

pub fn draw(canvas: &mut Canvas, body: Rect, picker: &Picker) {
    let [list, about] = rows(body, [Fill(1), Length(7)]);
    let inside = canvas.panel(list, "Open a study");
    // A heading is a line without an entry.
    let mut lines: Vec<(&str, Option<usize>)> = Vec::new();
    for (at, entry) in picker.entries.iter().enumerate() {
        if at == 0 || picker.entries[at - 1].section != entry.section {
            lines.extend(
                [("", None), (entry.section, None)].into_iter().skip(usize::from(at == 0 || inside.height < 20)),
            );
        }
        lines.push(("", Some(at)));
    }
    let here = lines.iter().position(|line| line.1 == Some(picker.at)).unwrap_or(0);
    let shown = window(here, lines.len(), inside.height.into());
    let name_width = |entry: &_| Entry::is_data(entry) as usize * 4 + text_width(&entry.short);
    let names = picker.entries.iter().map(name_width).max().unwrap_or(0).min(36);
    let titles = widest(picker.entries.iter().map(|entry| &entry.title)).min(48);
    for (row, &(heading, at)) in lines[shown.clone()].iter().enumerate() {
        let Some(at) = at else {
            canvas.line(inside, row, muted(heading));
            continue;
        };
        let (entry, pointer) = (&picker.entries[at], if at == picker.at { "▸ " } else { "  " });
        let tick = match picker.ticked.iter().position(|&ticked| ticked == at) {
            Some(nth) => format!("[{}] ", nth + 1),
            None => if entry.is_data() { "[ ] " } else { "" }.to_owned(),
        };
        let name = span(left(&format!("{tick}{}", entry.short), names + 2), ACCENT);
        let mut line = vec![plain(pointer), name, plain(left(&entry.title, titles + 2))];
        line.extend((usize::from(inside.width) > names + titles + 50 && !entry.is_data()).then(|| muted(&entry.about)));
        canvas.line(inside, row, line);
        canvas.row(inside, row, (at == picker.at).then_some(SELECTED), Action::MoveTo(at));
    }
    let own =
        if picker.entries.iter().any(Entry::is_data) { "" } else { "For your own data, start sitefront in its folder" };
    let hint = extent(&shown, lines.len()).map_or(own, |_| "↑↓ for more");
    if !hint.is_empty() {
        canvas.caption(inside, Corner::BottomRight, muted(hint));
    }

    let Some(entry) = picker.entries.get(picker.at) else { return };
    if entry.is_data() {
        let inside = canvas.panel(about, "A new study");
        let row = canvas.paragraph(inside, 0, plain(&entry.about));
        let words = format!("check {}", plural(picker.ticked.len().max(1), "file"));
        return canvas.buttons(inside, row + 1, Vec::new(), &[("Enter", &words, Action::Enter)]);
    }
    let inside = canvas.panel(about, if entry.title.is_empty() { &entry.short } else { &entry.title });
    canvas.paragraph(Rect { height: 2, ..inside }, 0, plain(&entry.about));
    let facts = [("Goals   ", &entry.goals), ("People  ", &entry.people)];
    for (row, (label, names)) in facts.into_iter().filter(|(_, names)| !names.is_empty()).enumerate() {
        canvas.line(inside, 3 + row, vec![muted(label), plain(listing(names, 8))]);
    }
}

pub fn waiting(canvas: &mut Canvas, body: Rect, waiting: &Waiting, meeting: Option<&Meeting>) {
    let inside = canvas.panel(body, "").inner(Margin::new(2, 0));
    let middle = usize::from(inside.height) / 2;
    canvas.line_centred(inside, middle - 2, strong(&waiting.name));
    canvas.line_centred(inside, middle, bar(waiting.progress.fraction, 40, ACCENT).to_vec());
    canvas.line_centred(inside, middle + 1, muted(format!("{}…", capitalised(&waiting.progress.stage))));
    let faults = meeting.into_iter().flat_map(|meeting| &meeting.room.faults);
    faults.enumerate().for_each(|(row, fault)| _ = canvas.line_centred(inside, middle + 3 + row, muted(fault)));
}
