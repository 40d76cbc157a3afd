//! The report as one web page, which needs nothing else: the same words and figures, and weights to move.

mod explorer;

use std::fmt::Write;

use super::cover::{listed_sites, losers_title};
use super::draw::inline_svg::{self, escaped};
use super::draw::{Table, is_right_to_left};
use super::facts::Facts;
use super::figures::{Body, Captioned, Drawn, FOR_THE_COVER, Space, drawn_sections};
use super::pages::TEXT_WIDTH;
use super::summary;

use crate::text::capitalised;

/// The page may run its own script and styles, and load nothing.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

/// Nothing, if there is no `text`. The `tag` may have attributes.
fn element(tag: &str, text: &str) -> String {
    let name = tag.split(' ').next().unwrap_or(tag);
    if text.is_empty() { String::new() } else { format!("<{tag}>{}</{name}>\n", escaped(text)) }
}

pub fn page(facts: &Facts) -> String {
    let (run, space) = (facts.run, Space::wide(TEXT_WIDTH));
    let (mut sections, mut contents) = (String::new(), String::new());
    let explorer = explorer::section(facts);
    if !explorer.is_empty() {
        contents += "<a href=\"#weights\">Try your own weights</a>\n";
    }
    for ((section, figures), number) in drawn_sections(facts, space).into_iter().zip(1..) {
        _ = writeln!(contents, "<a href=\"#part{number}\">{}</a>", section.title);
        _ = writeln!(sections, "<section id=\"part{number}\">\n<h2><span>{number}</span> {}</h2>", section.title);
        sections.extend((section.words)(facts).iter().map(|text| element("p", text)));
        for Captioned { caption, figure, drawn } in &figures {
            let title = element("b", caption);
            let (name, note, body) = (figure.name, element("span", &drawn.note), body(drawn, figure.title));
            _ = writeln!(sections, "<figure id=\"{name}\">\n<figcaption>{title}{note}</figcaption>\n{body}</figure>");
        }
        sections += "</section>\n";
    }
    let side = |text: &str| if is_right_to_left(text) { " dir=\"rtl\"" } else { "" };
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<link rel=\"icon\" href=\"data:,\">\n\
         {}<style>\n{}</style>\n</head>\n<body>\n<header>\n<p class=\"label\">Siting report</p>\n{}{}</header>\n\
         <main>\n{}<nav>\n{contents}</nav>\n{explorer}{sections}</main>\n</body>\n</html>\n",
        element("title", &run.name),
        include_str!("page.css"),
        element(&format!("h1{}", side(&run.name)), &run.name),
        element(&format!("p{}", side(&run.description)), &run.description),
        opening(facts),
    )
}

/// What the PDF's first page holds.
fn opening(facts: &Facts) -> String {
    let mut html = element("p class=\"label\"", "Recommendation");
    html.extend(summary::recommendation(facts).iter().map(|step| element("p class=\"step\"", step)));
    html += &element("p", &summary::grounds(facts));
    if let Some(text) = summary::who_loses(facts) {
        html.extend([element("p class=\"label\"", losers_title(facts)), element("p", &text)]);
    }
    html += "<div class=\"tiles\">\n";
    for (criterion, value) in facts.table.criteria.iter().zip(facts.table.show_all(&facts.plan.comparable)) {
        let (name, meaning) = (element("b", &criterion.name), element("span", &capitalised(&criterion.display.label)));
        _ = writeln!(html, "<div>{name}{}{meaning}</div>", element("strong", &value));
    }
    html += "</div>\n";
    let mut drawn = FOR_THE_COVER.iter().filter_map(|it| Some((it.title, (it.draw)(facts, Space::wide(TEXT_WIDTH))?)));
    if let Some((title, map)) = facts.map_data.as_ref().and_then(|_| drawn.next()) {
        html += &body(&map, title);
    }
    let key = listed_sites(facts)
        .into_iter()
        .map(|[tag, name]| format!("<li>{}{}</li>\n", element("b", &tag), escaped(&name)));
    format!("{html}<ul class=\"key\">\n{}</ul>\n", String::from_iter(key))
}

fn body(drawn: &Drawn, title: &str) -> String {
    match &drawn.body {
        Body::Picture(drawing) => inline_svg::encode(drawing, title),
        Body::Table(rows) => table(rows),
    }
}

fn table(table: &Table) -> String {
    let class = |column: usize| if table.holds_figures(column) { " class=\"figure\"" } else { "" };
    let mut html = "<div class=\"scroll\"><table>\n".to_owned();
    if !table.head.is_empty() {
        let titles =
            table.head.iter().enumerate().map(|(at, title)| format!("<th{}>{}</th>", class(at), escaped(title)));
        _ = writeln!(html, "<thead><tr>{}</tr></thead>", String::from_iter(titles));
    }
    for (cells, is_marked) in &table.rows {
        html += if *is_marked { "<tr class=\"marked\">" } else { "<tr>" };
        for (at, cell) in cells.iter().enumerate() {
            let bar = cell.bar.map_or(String::new(), |share| format!(" style=\"--bar:{:.0}%\"", share * 100.0));
            _ = write!(html, "<td{}{bar}>{}{}</td>", class(at), escaped(&cell.text), element("small", &cell.aside));
        }
        html += "</tr>\n";
    }
    html + "</table></div>\n"
}
