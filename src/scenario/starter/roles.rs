//! Which of the user's files is the demand, which the sites, which the travel, and which are layers.

use std::path::Path;

use super::matrix::{FILE_WORDS, Matrix};
use super::member::Member;
use super::{Request, guess};
use crate::error::{Error, Result};
use crate::scenario::travel::{Mode, Tagged};
use crate::sort::Sort;

const DEMAND_WORDS: &[&str] =
    &["demand", "home", "pop", "people", "customer", "pupil", "household", "tract", "zone", "incident", "crime"];
const SITE_WORDS: &[&str] = &["site", "plot", "candidate", "facilit", "parcel"];

pub struct Cast {
    /// `None` where a matrix gives the ids, as for the sites.
    pub demand: Option<Member>,
    pub sites: Option<Member>,
    pub layers: Vec<Member>,
    pub travel: Travel,
    /// Tables for which no use was found.
    pub unused: Vec<Member>,
}

pub enum Travel {
    Straight,
    /// With a mode if the roads are OpenStreetMap's.
    Roads(Member, Option<Mode>),
    Matrix(Matrix),
    Surface(Member),
}

/// `folder` is where the scenario will be.
pub fn cast(request: &Request, folder: &Path) -> Result<Cast> {
    let read_all = |paths: &[String]| {
        Ok::<_, Error>(
            paths.iter().map(|path| Member::all_in(path, folder)).collect::<Result<Vec<_>>>()?.into_iter().flatten(),
        )
    };
    let mut members: Vec<Member> = read_all(request.files)?.collect();
    let mut travel = travel(request, &mut members, folder)?;
    let (lines, mut others): (Vec<_>, Vec<_>) = members.into_iter().partition(Member::is_lines);
    let (mut layers, mut unused) = (Vec::new(), Vec::new());
    let [mut demand, mut sites] = match &mut travel {
        Travel::Matrix(matrix) => {
            while let Some(at) = others.iter().position(|it| Matrix::is_one(it, &others) && it.is_named(FILE_WORDS)) {
                unused.push(others.remove(at));
            }
            by_ids(matrix, &mut others)
        }
        _ => by_order(&mut others)?,
    };
    if request.is_swapped && (sites.is_some() || matches!(travel, Travel::Matrix(_))) {
        std::mem::swap(&mut demand, &mut sites);
        if let Travel::Matrix(matrix) = &mut travel {
            matrix.is_turned = !matrix.is_turned;
        }
    }
    for other in others {
        match other.has_places() {
            true => layers.push(other),
            false => unused.extend(
                [&mut demand, &mut sites].into_iter().flatten().try_fold(other, |other, host| join(host, other)),
            ),
        }
    }
    layers.extend(lines.into_iter().chain(read_all(request.layers)?));
    Ok(Cast { demand, sites, layers, travel, unused })
}

/// From the flags, or else from the files: a matrix, or an OpenStreetMap extract that comes after the demand.
fn travel(request: &Request, members: &mut Vec<Member>, folder: &Path) -> Result<Travel> {
    let largest = |path: &str, fits: fn(&Member) -> bool, lack: &str, fix: &str| {
        let found = Member::all_in(path, folder)?.into_iter().filter(fits).max_by_key(Member::len);
        found.ok_or_else(|| Error::input(lack).in_file(path).fix(fix))
    };
    let is_extract = |it: &Member| it.dataset.is_osm && it.path != members[0].path;
    let travel = if let Some(path) = request.roads {
        Travel::Roads(
            largest(path, Member::is_lines, "there are no lines to make roads from", "use a file of lines")?,
            None,
        )
    } else if let Some(path) = request.surface {
        Travel::Surface(largest(
            path,
            |it| it.table().is_none(),
            "this is not a raster",
            "use a GeoTIFF or an ASCII grid",
        )?)
    } else if let Some(path) = request.matrix {
        let is_table = |it: &Member| it.table().is_some_and(|table| table.names().len() > 1);
        Travel::Matrix(Matrix::new(largest(
            path,
            is_table,
            "this is not a table of travel costs",
            "use a CSV file or a workbook",
        )?))
    } else if let Some(at) = members.iter().position(|it| Matrix::is_one(it, members)) {
        Travel::Matrix(Matrix::new(members.remove(at)))
    } else if let Some(at) = members.iter().position(|it| is_extract(it) && it.is_lines()) {
        let roads = members.remove(at);
        members.retain(|it| it.path != roads.path);
        Travel::Roads(roads, None)
    } else {
        Travel::Straight
    };
    match travel {
        Travel::Roads(roads, _) if roads.table().and_then(Tagged::of).is_some() => {
            Ok(Travel::Roads(roads, request.mode.or(Some(Mode::Drive))))
        }
        _ if request.mode.is_none() => Ok(travel),
        Travel::Roads(..) => Err(Error::input("--mode reads OpenStreetMap's tags, and these roads have none")
            .in_file(request.roads.unwrap_or_default())
            .fix("leave out --mode, and set `speed` in the scenario")),
        _ => Err(Error::input("--mode says how people travel on roads, and there are none")
            .fix("name an OpenStreetMap extract with --roads")),
    }
}

/// The demand and the sites. The order given decides, unless the files plainly say otherwise.
fn by_order(others: &mut Vec<Member>) -> Result<[Option<Member>; 2]> {
    others.sort_on(|it| (!it.has_places(), !it.is_named(DEMAND_WORDS) || it.is_named(SITE_WORDS)));
    if others.len() > 1 && others[0].is_named(SITE_WORDS) && !others[1].is_named(SITE_WORDS) && others[1].has_places() {
        others.swap(0, 1);
    }
    if others.is_empty() {
        return Err(Error::input("none of the files can be the demand, as they hold only lines")
            .fix("start with a file of homes, zones or a population raster"));
    }
    let demand = others.remove(0);
    let listed = |it: &Member| it.table().is_some() && it.has_places();
    let named = others.iter().position(|it| it.table().is_some() && it.is_named(SITE_WORDS));
    Ok([Some(demand), named.or(others.iter().position(listed)).map(|at| others.remove(at))])
}

/// The demand and the sites: the files that hold the ids along the matrix's two sides.
fn by_ids(matrix: &mut Matrix, others: &mut Vec<Member>) -> [Option<Member>; 2] {
    let mut has_unknown_ids = false;
    let mut sides = matrix.ids().map(|ids| {
        let merit = |it: &Member| {
            (
                it.has_places(),
                it.is_named(DEMAND_WORDS) || it.is_named(SITE_WORDS),
                it.table().and_then(guess::named_weight).is_some(),
            )
        };
        let holders = others.iter().enumerate().rev().filter_map(|(at, it)| Some((at, it.holding(&ids)?.0)));
        let (at, column) = holders.max_by_key(|(at, _)| merit(&others[*at]))?;
        let member = Member { id: Some(column), ..others.remove(at) };
        has_unknown_ids |= member.table()?.texts(column).filter(|id| ids.contains(id)).count() < ids.len();
        Some(member)
    });
    let is = |side: usize, words| sides[side].as_ref().is_some_and(|it| it.is_named(words));
    matrix.is_turned = !is(0, DEMAND_WORDS) && !is(1, SITE_WORDS) && (is(0, SITE_WORDS) || is(1, DEMAND_WORDS));
    matrix.has_unknown_ids = has_unknown_ids;
    if matrix.is_turned {
        sides.reverse();
    }
    sides
}

/// Joins `other` to `host` if they share their ids, and otherwise gives it back.
fn join(host: &mut Member, mut other: Member) -> Option<Member> {
    let Some(table) = host.table() else { return Some(other) };
    let columns = host.id.map_or_else(|| guess::nameable(table).collect(), |id| vec![id]);
    let mut unique = columns.into_iter().filter(|&column| table.ids(Some(column)).is_ok());
    let Some((ours, theirs)) =
        unique.find_map(|column| Some((column, other.holding(&table.texts(column).collect())?.0)))
    else {
        return Some(other);
    };
    (host.id, other.id) = (Some(ours), Some(theirs));
    host.joined.push(other);
    None
}
