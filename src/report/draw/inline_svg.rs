//! A drawing as SVG for a web page. Each shape is one path of short steps, in a fifth of the bytes that plotters takes.

use std::fmt::Write;

use super::{Anchor, Colour, Drawing, Face, Shape, directed};
use crate::space::Point;

/// Coordinates are whole numbers of this many to the point.
const FINENESS: f64 = 5.0;

/// Text that stays text, in an element or an attribute.
pub fn escaped(text: &str) -> String {
    directed(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub fn encode(drawing: &Drawing, title: &str) -> String {
    let fine = |length: f64| (length * FINENESS).round() as i64;
    let (width, height) = (fine(drawing.size.width), fine(drawing.size.height));
    let mut svg = format!("<svg role=\"img\" aria-label=\"{}\" viewBox=\"0 0 {width} {height}\">\n", escaped(title));
    for (shape, Colour(red, green, blue), moved) in &drawing.shapes {
        let ink = format!("#{red:02x}{green:02x}{blue:02x}");
        let spot = |at: &Point| [fine(at.x + moved.x), fine(at.y + moved.y)];
        let (mut path, mut pen) = (String::new(), [0, 0]);
        let mut trace = |points: &[Point]| {
            for (nth, [x, y]) in points.iter().map(spot).enumerate() {
                _ = write!(path, "{}{} {}", if nth == 0 { "m" } else { " " }, x - pen[0], y - pen[1]);
                pen = [x, y];
            }
        };
        let stroke = |width: f64| format!("fill=\"none\" stroke=\"{ink}\" stroke-width=\"{:.1}\"", width * FINENESS);
        let paint = match shape {
            Shape::Area(rings) => {
                rings.iter().for_each(|ring| trace(ring));
                format!("fill=\"{ink}\"")
            }
            Shape::Boxes(boxes) => {
                boxes.iter().for_each(|rect| trace(&rect.corners()));
                format!("fill=\"{ink}\"")
            }
            Shape::Lines(lines, width) => {
                lines.iter().for_each(|line| trace(line));
                stroke(*width)
            }
            Shape::Dots(centres, radius) => {
                centres.iter().for_each(|&at| trace(&[at, at]));
                stroke(radius * 2.0) + " stroke-linecap=\"round\""
            }
            Shape::Text(at, text, style) => {
                let ([x, y], size) = (spot(at), style.size * FINENESS);
                let classes = [
                    (style.face != Face::Regular, "bold "),
                    (style.face == Face::Heading, "serif "),
                    (style.anchor == Anchor::Middle, "middle"),
                    (style.anchor == Anchor::End, "end"),
                ];
                let class = String::from_iter(classes.into_iter().filter_map(|(is, class)| is.then_some(class)));
                let turn = if style.turned { format!(" transform=\"rotate(-90 {x} {y})\"") } else { String::new() };
                let place =
                    format!("x=\"{x}\" y=\"{y}\" font-size=\"{size:.1}\" fill=\"{ink}\" class=\"{class}\"{turn}");
                _ = writeln!(svg, "<text {place}>{}</text>", escaped(text));
                continue;
            }
        };
        if !path.is_empty() {
            _ = writeln!(svg, "<path {paint} d=\"{}\"/>", path.replace(" -", "-"));
        }
    }
    svg + "</svg>\n"
}
