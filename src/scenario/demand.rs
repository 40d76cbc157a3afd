//! `[demand]`: the points to be served.

use std::cell::LazyCell;
use std::path::Path;

use geo::Geometry;
use rustc_hash::FxHashMap;

use super::cells::{cell_id, cells_with_data, centre};
use super::data::{self, Columns, Data, Frame, LeftOut, Placed, Places};
use super::document::{Setting, Span};
use super::layers::{self, Mask};
use super::points::Points;
use super::{Area, Groups, Rows, limits, scatter};
use crate::error::{Error, Result};
use crate::input::Role;
use crate::model::{Cell, Demand};
use crate::parallel;
use crate::sort::Sort;
use crate::space::{Part, Point, Raster, parts};

/// `frame` is `None` when the demand's coordinates are not used.
pub fn build(data: Data, frame: Option<&Frame>, mask: &Mask) -> Result<Points> {
    let setting = data.setting.clone();
    let is_random = setting.at("sample").choice(&[("centroid", false), ("random", true)])? == Some(true);
    if !is_random {
        setting.refuse(&["seed"], "only steers sample = \"random\"", "remove it")?;
    }
    let unit = unit(&data)?;
    let mut points = match data.placed {
        Ok(Placed { places: Places::Raster(raster), .. }) => {
            from_raster(&setting, data.file, raster, mask, data.left_out)?
        }
        _ => from_rows(data, frame, mask, is_random)?,
    };
    let Demand { ids, weight, load, .. } = &mut points.demand;
    if ids.is_empty() {
        return Err(layers::nothing_left(&setting, "demand points"));
    }
    if let Some(scale) = setting.at("scale").number(Span::AboveZero)? {
        weight.iter_mut().chain(load).for_each(|amount| *amount *= scale);
        points.rows.left_out.iter_mut().flat_map(|it| &mut it.weight).for_each(|weight| *weight *= scale);
    }
    if weight.iter().all(|&weight| weight == 0.0) {
        setting.at("weight").warn("every point has a weight of 0, so travel and coverage are 0 for every plan");
    }
    points.demand.unit = unit;
    Ok(points)
}

fn from_raster(
    setting: &Setting,
    file: &str,
    raster: Raster,
    mask: &Mask,
    mut left_out: Vec<LeftOut>,
) -> Result<Points> {
    let why = "does not apply to a raster, whose points are its cells, weighted by their values";
    setting.refuse(&["id", "label", "weight", "sample"], why, "remove it; `scale` multiplies the weights")?;
    let (key, fix) = (setting.at("file"), "clip the raster to the study area, or make its cells larger");
    key.limit(raster.values().len() as f64, limits::CELLS, "cells", fix)?;
    key.limit(raster.cells().count() as f64, limits::POINTS, "demand points", fix)?;
    let value = |cell: &Cell| raster.values()[cell.row as usize * raster.columns() + cell.column as usize] + 0.0;
    let (cells, masked) =
        mask.sift(cells_with_data(&raster), |&cell| centre(&raster, cell), |cell| Some(value(cell).max(0.0)));
    left_out.extend(masked);
    if let Some(cell) = cells.iter().find(|cell| !Span::FromZero.holds(value(cell))) {
        let message = format!("a weight must be {}, not {:?}", Span::FromZero.wanted(value(cell)), value(cell));
        return Err(Error::input(message)
            .in_file(file)
            .at(format!("cell {}", cell_id(cell)))
            .fix(format!("if it means \"no data\", set missing = [{:?}]", value(cell))));
    }
    let columns = Columns { table: None, rows: &vec![0; cells.len()] };
    let load = columns.numbers(&setting.at("load"), Span::FromZero)?;
    let (ids, at) = (parallel::map(&cells, cell_id), parallel::map(&cells, |&cell| centre(&raster, cell)));
    let points = Points::new(ids, cells.iter().map(value).collect(), load, at, Rows { left_out, ..Rows::default() });
    Ok(Points { raster: Some((raster, cells)), ..points })
}

fn from_rows(data: Data, frame: Option<&Frame>, mask: &Mask, is_random: bool) -> Result<Points> {
    let setting = data.setting.clone();
    // Random points are masked one by one, wherever their polygon's centroid falls.
    let (ids, at, rows) = kept_rows(&data, frame, Some(mask).filter(|_| !is_random))?;
    let weight = rows.columns().numbers(&setting.at("weight"), Span::FromZero)?.unwrap_or(vec![1.0; ids.len()]);
    let load = rows.columns().numbers(&setting.at("load"), Span::FromZero)?;
    let mut points = Points::new(ids, weight, load, at, rows);
    if let Ok(Placed { places: Places::Shapes(mut shapes), .. }) = data.placed {
        let is_area = |shape: &Geometry| {
            !matches!(shape, Geometry::Point(_)) && parts(shape).iter().any(|part| matches!(part, Part::Polygon(_)))
        };
        let area = |(point, &row): (usize, &usize)| {
            shapes[row].take().filter(is_area).map(|shape| Area { shape, points: point..point + 1 })
        };
        points.areas = points.rows.rows.iter().enumerate().filter_map(area).collect();
    }
    if is_random { scatter::scatter(&setting, points, frame.and_then(Frame::crs), mask) } else { Ok(points) }
}

/// The ids, positions and rows of what a table's file holds inside `mask`.
pub fn kept_rows(data: &Data, frame: Option<&Frame>, mask: Option<&Mask>) -> Result<(Vec<String>, Vec<Point>, Rows)> {
    let (setting, key) = (&data.setting, data.setting.at("file"));
    let Some(table) = &data.table else {
        return Err(key
            .error(format!("{} is a raster, not a list of sites", data.file))
            .fix("use generate = \"cells\" for the cells of the demand raster, and `within` to narrow them"));
    };
    key.limit(table.len() as f64, limits::POINTS, "points", "merge neighbouring points")?;
    let mut ids = table.ids(data::id_column(setting, table)?)?;
    let mut left_out = data.left_out.clone();
    let (rows, at): (Vec<usize>, Vec<Point>) = match frame.filter(|_| !table.is_empty()) {
        None => ((0..table.len()).collect(), Vec::new()),
        Some(frame) => {
            let (points, weights) = (frame.points(data)?, LazyCell::new(|| data.weights()));
            let shapeless: Vec<usize> = (0..points.len()).filter(|&row| points[row].is_none()).collect();
            if !shapeless.is_empty() {
                let weight = weights.as_ref().map(|weights| shapeless.iter().map(|&row| weights[row]).sum());
                left_out.push(LeftOut { why: "as they have no shape".to_owned(), rows: shapeless.len(), weight });
            }
            let mut placed: Vec<_> = points.into_iter().enumerate().filter_map(|(row, at)| Some((row, at?))).collect();
            if let Some(mask) = mask {
                let masked;
                (placed, masked) = mask.sift(placed, |(_, at)| *at, |(row, _)| Some(weights.as_ref()?[*row]));
                left_out.extend(masked);
            }
            placed.into_iter().unzip()
        }
    };
    if rows.len() < ids.len() {
        ids = rows.iter().map(|&row| std::mem::take(&mut ids[row])).collect();
    }
    let label = table.parts().enumerate().find_map(|(place, part)| Some((place, part.usual(Role::Label)?)));
    let mut rows = Rows { table: Some(table.clone()), rows, label, left_out };
    rows.label_by(&setting.at("label"))?;
    Ok((ids, at, rows))
}

pub fn groups(setting: &Setting, rows: &Rows) -> Result<Option<Groups>> {
    let Some((table, column)) = rows.columns().find(setting)? else { return Ok(None) };
    let texts = || rows.rows.iter().map(|&row| table.value(row, column));
    let mut index: FxHashMap<&str, usize> = texts().map(|text| (text, 0)).collect();
    let mut names: Vec<&str> = index.keys().copied().collect();
    let value = |name: &str| name.parse().unwrap_or(f64::INFINITY);
    names.sort_with(|a, b| a.is_empty().cmp(&b.is_empty()).then(f64::total_cmp(&value(a), &value(b))).then(a.cmp(b)));
    index.extend(names.iter().copied().zip(0..));
    Ok(Some(Groups {
        column: table.names()[column].clone(),
        names: names.iter().map(|&name| if name.is_empty() { "(none)" } else { name }.to_owned()).collect(),
        of_point: texts().map(|text| index[text]).collect(),
    }))
}

/// What weight counts: the `unit` key, or else a guess from the weight's column or the file's name.
fn unit(data: &Data) -> Result<String> {
    if let Some(unit) = data.setting.at("unit").text()? {
        return Ok(unit.to_owned());
    }
    let weight = data.setting.at("weight");
    let stem = Path::new(data.file).file_stem().unwrap_or_default().to_string_lossy();
    let of_file = counted(&stem).filter(|_| data.setting.at("file").is_set());
    // A value of the wrong type is reported when the weights are read.
    let guess = match weight.text().unwrap_or_default() {
        Some(column) if !weight.is_number() => counted(column),
        // Each row counts once: a file of pupils holds pupils, but one of population holds places.
        None | Some("1") if data.table.is_some() => of_file.filter(|noun| noun != "people").or(Some("points".into())),
        None => of_file,
        Some(_) => None,
    };
    Ok(guess.unwrap_or("units".to_owned()))
}

/// The plural noun that a name stands for, if it reads as one.
fn counted(name: &str) -> Option<String> {
    let name = name.trim().to_lowercase();
    let is_plural = name.len() > 3 && name.ends_with('s') && !["ss", "us", "is"].iter().any(|end| name.ends_with(end));
    if name.starts_with("pop") || name.contains("population") {
        Some("people".to_owned())
    } else {
        let is_word = name.chars().all(char::is_alphabetic);
        (is_word && (is_plural || ["people", "children", "women", "men", "staff"].contains(&&*name))).then_some(name)
    }
}
