//! A figure that stands alone, with its title, note and credits.

use std::str::FromStr;

use super::draw::{Drawing, Size, Style, paragraph, svg, xy};
use super::facts::Facts;
use super::figures::{Body, Drawn, Figure, Space};
use super::pages::TEXT_WIDTH;
use crate::error::Result;

const MARGIN: f64 = 16.0;
/// Pixels a point, when no size is asked for.
const USUAL_SCALE: f64 = 1.6;
/// Type is scaled so that a sheet has room for at least this much.
const LEAST: Size = Size { width: TEXT_WIDTH + 2.0 * MARGIN, height: 400.0 };

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pixels(Size);

impl FromStr for Pixels {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let side = |text: &str| text.trim().parse().ok().filter(|side| (100..=20_000).contains(side));
        let sides = text.split_once(['x', 'X', '×']).and_then(|(width, height)| side(width).zip(side(height)));
        let (width, height): (i32, i32) = sides.ok_or("write it as 1280x720, each side from 100 to 20000")?;
        if width.max(height) > 10 * width.min(height) {
            return Err("one side may be at most ten times the other");
        }
        Ok(Self(Size { width: width.into(), height: height.into() }))
    }
}

pub struct Standalone {
    pub drawing: Drawing,
    pixels: Size,
}

impl Standalone {
    /// `None` if `draw` has nothing to show.
    pub fn new(title: &str, credit: &str, size: Option<Pixels>, draw: impl Fn(Space) -> Option<Drawn>) -> Option<Self> {
        let frame = size.map(|Pixels(size)| {
            let scale = (size.width / LEAST.width).min(size.height / LEAST.height);
            Size { width: size.width / scale, height: size.height / scale }
        });
        let width = frame.map_or(TEXT_WIDTH, |frame| frame.width - 2.0 * MARGIN);
        let compose = |height| {
            let Drawn { body, note, is_map } = draw(Space { width, height })?;
            let body = match body {
                Body::Picture(picture) => picture,
                Body::Table(table) => table.whole(width),
            };
            let (mut all, body_height) = (paragraph(title, Style::HEADING.sized(13.0), width, 2), body.size.height);
            all.append(2.0, paragraph(&note, Style::NOTE, width, 8));
            all.append(8.0, body);
            all.append(4.0, paragraph(if is_map { credit } else { "" }, Style::TICK.sized(6.0), width, 4));
            Some((all, body_height))
        };
        let (mut content, body_height) = compose(None)?;
        if let Some(frame) = frame {
            content = compose(Some(frame.height - 2.0 * MARGIN - (content.size.height - body_height)))?.0;
        }
        // What is too tall for the frame, such as a long table, is shown smaller.
        let needed = Size { width: width + 2.0 * MARGIN, height: content.size.height + 2.0 * MARGIN };
        let growth = frame.map_or(1.0, |frame| (needed.height / frame.height).max(1.0));
        let frame = frame.unwrap_or(needed);
        let mut drawing = Drawing::new(frame.width * growth, frame.height * growth);
        drawing.place(content, xy((drawing.size.width - width) / 2.0, MARGIN));
        let usual = Size { width: frame.width * USUAL_SCALE, height: frame.height * USUAL_SCALE };
        Some(Self { drawing, pixels: size.map_or(usual, |Pixels(size)| size) })
    }

    pub fn svg(&self) -> Result<Vec<u8>> {
        svg::encode(&self.drawing, self.pixels)
    }
}

impl Facts<'_> {
    pub fn standalone(&self, figure: &Figure, size: Option<Pixels>) -> Option<Standalone> {
        Standalone::new(figure.title, &self.credits(), size, |space| (figure.draw)(self, space))
    }
}
