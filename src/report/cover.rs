//! The first page: the recommendation, the figures that matter, its map and the contents.

use super::draw::palette::{MUTED, NAVY, PANEL, PICK, RULE, SKY, WHITE};
use super::draw::pdf::Bookmark;
use super::draw::{Anchor, Drawing, Rect, Style, paragraph, xy};
use super::facts::Facts;
use super::figures::{Body, Drawn, FOR_THE_COVER, Space};
use super::pages::{BOTTOM, MARGIN, PAGE_HEIGHT, PAGE_WIDTH, TEXT_WIDTH};
use super::words;
use crate::text::capitalised;

const LABEL: Style = Style::SMALL.bold().coloured(PICK);

pub fn cover(facts: &Facts, sections: &[Bookmark]) -> Drawing {
    let mut page = Drawing::new(PAGE_WIDTH, PAGE_HEIGHT);
    let mut title = paragraph("SITING REPORT", LABEL.coloured(SKY), TEXT_WIDTH, 1);
    let size = if facts.run.name.chars().count() > 70 { 16.0 } else { 23.0 };
    title.append(6.0, paragraph(&facts.run.name, Style::HEADING.sized(size).coloured(WHITE), TEXT_WIDTH, 3));
    title
        .append(5.0, paragraph(&facts.run.description, Style::BODY.sized(10.5).coloured(SKY.tint(0.3)), TEXT_WIDTH, 3));
    let band = title.size.height + 66.0;
    page.fill(Rect::new(0.0, 0.0, PAGE_WIDTH, band), NAVY);
    page.place(title, xy(MARGIN, 44.0));

    let mut body = paragraph("RECOMMENDATION", LABEL, TEXT_WIDTH, 1);
    let steps = words::recommendation(facts);
    let style = Style::HEADING.sized(if steps.concat().chars().count() > 130 { 11.0 } else { 12.5 });
    steps.iter().for_each(|step| body.append(3.0, paragraph(step, style, TEXT_WIDTH, 4)));
    body.append(5.0, paragraph(&words::grounds(facts), Style::BODY, TEXT_WIDTH, 9));
    body.append(10.0, tiles(facts));
    let (top, contents) = (band + 20.0, contents(sections));
    let space = BOTTOM - top - body.size.height - contents.size.height - 24.0;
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
    body.append(12.0, contents);
    page.place(body, xy(MARGIN, top));
    page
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
    for (at, value) in facts.table.show_all(facts.plan.values).iter().enumerate() {
        let mut tile = Drawing::new(width, height);
        tile.fill(tile.frame(), PANEL);
        tile.text(xy(PAD, 12.0), &Style::SMALL.bold().cut(&table.criteria[at].name, inner), Style::SMALL.bold());
        let big = Style::HEADING.sized(16.0);
        tile.text(xy(PAD, 29.0), value, big.sized(big.size * (inner / big.width(value)).min(1.0)));
        tile.text_lines(xy(PAD, 41.0), &meanings[at], Style::TICK);
        if !table.is_constant(at) {
            let (y, (best, worst), small) = (words_end + 7.0, table.ends(at), Style::TICK.sized(6.5));
            tile.line([xy(PAD, y), xy(PAD + inner, y)], RULE, 2.0);
            let along = ((facts.plan.values[at] - best) / (worst - best)).clamp(0.0, 1.0);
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
    let (rows, width) = (sections.len().div_ceil(2), TEXT_WIDTH / 2.0 - 12.0);
    let mut list = paragraph("CONTENTS", LABEL, TEXT_WIDTH, 1);
    let top = list.size.height + 2.0;
    list.size.height = top + rows as f64 * ROW;
    for (at, section) in sections.iter().enumerate() {
        let (left, y) = ((at / rows) as f64 * (TEXT_WIDTH - width), top + ((at % rows) as f64 + 0.5) * ROW);
        list.text(xy(left, y), &(at + 1).to_string(), Style::SMALL.coloured(MUTED));
        list.text(xy(left + 12.0, y), &section.title, Style::SMALL);
        let leader = [xy(left + 16.0 + Style::SMALL.width(&section.title), y + 2.6), xy(left + width - 14.0, y + 2.6)];
        list.dashed(&leader, RULE, 0.6, 1.2);
        list.text(xy(left + width, y), &(section.page + 1).to_string(), Style::SMALL.anchored(Anchor::End));
    }
    list
}
