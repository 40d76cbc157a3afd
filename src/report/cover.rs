//! The first page: the recommendation, who loses by it, the figures that matter, its map and the contents.

use super::draw::palette::{MUTED, NAVY, PANEL, PICK, RULE, SKY, WHITE};
use super::draw::pdf::Bookmark;
use super::draw::{Anchor, Drawing, Rect, Style, paragraph, xy};
use super::facts::Facts;
use super::figures::{Body, Drawn, FOR_THE_COVER, Space};
use super::pages::{BOTTOM, MARGIN, PAGE_HEIGHT, PAGE_WIDTH, TEXT_WIDTH};
use super::summary;
use crate::text::capitalised;

const LABEL: Style = Style::SMALL.bold().coloured(PICK);

const PROSE: Style = Style::BODY.sized(9.0);
const LEAST_MAP: f64 = 230.0;

pub fn cover(facts: &Facts, sections: &[Bookmark]) -> Drawing {
    let mut page = Drawing::new(PAGE_WIDTH, PAGE_HEIGHT);
    let mut title = paragraph("SITING REPORT", LABEL.coloured(SKY), TEXT_WIDTH, 1);
    let size = if facts.run.name.chars().count() > 70 { 16.0 } else { 23.0 };
    title.append(6.0, paragraph(&facts.run.name, Style::HEADING.sized(size).coloured(WHITE), TEXT_WIDTH, 3));
    title
        .append(5.0, paragraph(&facts.run.description, Style::BODY.sized(10.5).coloured(SKY.tint(0.3)), TEXT_WIDTH, 3));
    let band = title.size.height + 52.0;
    page.fill(Rect::new(0.0, 0.0, PAGE_WIDTH, band), NAVY);
    page.place(title, xy(MARGIN, 34.0));

    let mut body = paragraph("RECOMMENDATION", LABEL, TEXT_WIDTH, 1);
    let steps = summary::recommendation(facts);
    let style = Style::HEADING.sized(if steps.concat().chars().count() > 130 { 11.0 } else { 12.5 });
    steps.iter().for_each(|step| body.append(3.0, paragraph(step, style, TEXT_WIDTH, 4)));
    body.append(5.0, paragraph(&summary::grounds(facts), PROSE, TEXT_WIDTH, 14));
    if let Some(text) = summary::who_loses(facts) {
        body.append(8.0, paragraph(&losers_title(facts).to_uppercase(), LABEL, TEXT_WIDTH, 1));
        body.append(2.0, paragraph(&text, PROSE, TEXT_WIDTH, 8));
    }
    body.append(10.0, tiles(facts));
    let (top, key) = (band + 16.0, site_key(facts));
    let mut foot = contents(sections);
    let space = |foot: &Drawing| BOTTOM - top - body.size.height - key.size.height - foot.size.height - 28.0;
    // The viewer's side bar lists the sections too, and nothing else shows the map.
    if space(&foot) < LEAST_MAP && facts.map_data.is_some() || space(&foot) < 0.0 {
        foot = Drawing::new(0.0, 0.0);
    }
    let space = space(&foot);
    let picture = FOR_THE_COVER.iter().find_map(|figure| {
        let height = if facts.map_data.is_some() { space } else { (space - 30.0).min(280.0) };
        (figure.draw)(facts, Space { width: TEXT_WIDTH, height: Some(height) }).map(|drawn| (figure.title, drawn))
    });
    if let Some((title, Drawn { body: Body::Picture(picture), is_map, .. })) = picture {
        let mut all =
            if is_map { Drawing::new(0.0, 0.0) } else { paragraph(&title.to_uppercase(), LABEL, TEXT_WIDTH, 1) };
        all.append(if is_map { 0.0 } else { 8.0 }, picture);
        if all.size.height <= space + 1.0 {
            body.append(12.0, all);
        }
    }
    body.append(4.0, key);
    body.append(12.0, foot);
    page.place(body, xy(MARGIN, top));
    page
}

pub fn losers_title(facts: &Facts) -> &'static str {
    if facts.has_today() { "Who loses, and who gains" } else { "Who is left behind" }
}

/// The sites that the map numbers or the recommendation has no room to name, each after its mark on the map.
pub fn listed_sites(facts: &Facts) -> Vec<[String; 2]> {
    const MOST: usize = 30;
    if !facts.tags.are_numerals() && summary::names_every_change(facts) {
        return Vec::new();
    }
    let (changes, kept) = (&facts.changes, if facts.labels_kept_sites() { &facts.kept[..] } else { &[] });
    let is_mixed = changes.len() + kept.len() > changes.opened.len();
    let groups = [("Opens: ", &changes.opened[..]), ("Closes: ", &changes.closed), ("", kept)];
    let all = groups.into_iter().flat_map(|(deed, ids)| ids.iter().map(move |id| (deed, id)));
    let entry = |(deed, id): (&str, &String)| {
        let tag = facts.map_data.as_ref().and_then(|_| facts.tags.of(id));
        let name = match facts.name(id, usize::MAX) {
            Some(name) if tag.is_some() => capitalised(&name),
            None if tag.is_some() && !facts.tags.are_numerals() => String::new(),
            _ => facts.site_name(id),
        };
        let words = format!("{}{name}", if is_mixed { deed } else { "" });
        [tag.unwrap_or_default(), words.trim_end_matches([':', ' ']).to_owned()]
    };
    let count = changes.len() + kept.len();
    let mut entries: Vec<[String; 2]> = all.take(if count > MOST { MOST - 1 } else { MOST }).map(entry).collect();
    entries.extend(
        (count > MOST).then(|| [String::new(), format!("and {} more, in the table of sites", count + 1 - MOST)]),
    );
    entries
}

fn site_key(facts: &Facts) -> Drawing {
    const ROW: f64 = 9.6;
    let (entries, style) = (listed_sites(facts), Style::SMALL.sized(7.0));
    let widest = style.widest(entries.iter().map(|[_, name]| name)) + 50.0;
    let columns = ((TEXT_WIDTH / widest) as usize).clamp(if entries.len() > 20 { 3 } else { 2 }, 5);
    let (rows, width) = (entries.len().div_ceil(columns), TEXT_WIDTH / columns as f64);
    let mut key = Drawing::new(TEXT_WIDTH, rows as f64 * ROW);
    for (column, entries) in entries.chunks(rows.max(1)).enumerate() {
        let indent = style.bold().widest(entries.iter().map(|[tag, _]| tag)) + 4.0;
        for (row, [tag, name]) in entries.iter().enumerate() {
            let at = xy(column as f64 * width, (row as f64 + 0.5) * ROW);
            key.text(at, tag, style.bold());
            key.text(xy(at.x + indent, at.y), &style.cut(name, width - indent - 8.0), style);
        }
    }
    key
}

/// The plan's value for each objective, and where that lies between the best and the worst.
fn tiles(facts: &Facts) -> Drawing {
    const GAP: f64 = 7.0;
    const PAD: f64 = 8.0;
    let (table, count) = (&facts.table, facts.table.objectives());
    let columns = count.div_ceil(count.div_ceil(4));
    let width = (TEXT_WIDTH + GAP) / columns as f64 - GAP;
    let inner = width - 2.0 * PAD;
    let meanings: Vec<Vec<String>> =
        table.criteria.iter().map(|goal| Style::TICK.wrap(&capitalised(&goal.display.label), inner, 2)).collect();
    let words_end = 41.0 + meanings.iter().map(Vec::len).max().unwrap_or(0) as f64 * Style::TICK.leading();
    let height = words_end + if facts.varying().is_empty() { 6.0 } else { 26.0 };
    let mut all = Drawing::new(TEXT_WIDTH, count.div_ceil(columns) as f64 * (height + GAP) - GAP);
    for (at, value) in facts.table.show_all(&facts.plan.comparable).iter().enumerate() {
        let mut tile = Drawing::new(width, height);
        tile.fill(tile.frame(), PANEL);
        tile.text(xy(PAD, 12.0), &Style::SMALL.bold().cut(&table.criteria[at].name, inner), Style::SMALL.bold());
        let big = Style::HEADING.sized(16.0);
        tile.text(xy(PAD, 29.0), value, big.sized(big.size * (inner / big.width(value)).min(1.0)));
        tile.text_lines(xy(PAD, 41.0), &meanings[at], Style::TICK);
        if !table.is_constant(at) {
            let (y, (best, worst), small) = (words_end + 7.0, table.ends(at), Style::TICK.sized(6.5));
            tile.line([xy(PAD, y), xy(PAD + inner, y)], RULE, 2.0);
            let along = ((facts.plan.comparable[at] - best) / (worst - best)).clamp(0.0, 1.0);
            tile.dots((!along.is_nan()).then(|| xy(PAD + inner * (1.0 - along), y)), 3.0, PICK);
            let ends = [format!("worst {}", table.figure(at, worst)), format!("best {}", table.figure(at, best))];
            let [worst, best] =
                if small.width(&ends.join("  ")) > inner { ["worst", "best"].map(String::from) } else { ends };
            tile.text(xy(PAD, y + 10.0), &worst, small);
            tile.text(xy(PAD + inner, y + 10.0), &best, small.anchored(Anchor::End));
        }
        all.place(tile, xy((at % columns) as f64 * (width + GAP), (at / columns) as f64 * (height + GAP)));
    }
    all
}

fn contents(sections: &[Bookmark]) -> Drawing {
    const ROW: f64 = 12.5;
    let (rows, width) = (sections.len().div_ceil(3), TEXT_WIDTH / 3.0 - 12.0);
    let mut list = paragraph("CONTENTS", LABEL, TEXT_WIDTH, 1);
    let top = list.size.height + 2.0;
    list.size.height = top + rows as f64 * ROW;
    for (at, section) in sections.iter().enumerate() {
        let (left, y) = ((at / rows) as f64 * (TEXT_WIDTH - width) / 2.0, top + ((at % rows) as f64 + 0.5) * ROW);
        list.text(xy(left, y), &(at + 1).to_string(), Style::SMALL.coloured(MUTED));
        list.text(xy(left + 12.0, y), &section.title, Style::SMALL);
        let leader = [xy(left + 16.0 + Style::SMALL.width(&section.title), y + 2.6), xy(left + width - 14.0, y + 2.6)];
        list.dashed(&leader, RULE, 0.6, 1.2);
        list.text(xy(left + width, y), &(section.page + 1).to_string(), Style::SMALL.anchored(Anchor::End));
    }
    list
}
