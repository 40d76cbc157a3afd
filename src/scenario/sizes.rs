//! `[[sites.size]]`: every candidate becomes one site for each size, all at the same place.

use super::document::{Setting, Span};
use super::sites::Candidates;
use super::{keys, limits};
use crate::error::Result;
use crate::model::{Sites, Status};

const MOST_SIZES: usize = 20;

struct Size<'a> {
    name: &'a str,
    capacity: Option<f64>,
    min_load: Option<f64>,
    cost: f64,
}

fn read<'a>(list: &Setting<'a>) -> Result<Vec<Size<'a>>> {
    let mut sizes: Vec<Size> = Vec::new();
    for table in list.tables(MOST_SIZES)? {
        table.allow(keys::SIZE)?;
        let (key, amount) = (table.at("name"), |key| table.at(key).number(Span::FromZero));
        let name = key.text()?.map(str::trim).filter(|name| !name.is_empty());
        let name = name.ok_or_else(|| key.missing("a name, as in name = \"large\""))?;
        if sizes.iter().any(|size| size.name == name) {
            return Err(key.error(format!("the name \"{name}\" is used twice")).fix("give each its own `name`"));
        }
        let size = Size {
            name,
            capacity: amount("capacity")?,
            min_load: amount("min_load")?,
            cost: amount("cost")?.unwrap_or(0.0),
        };
        if size.min_load.zip(size.capacity).is_some_and(|(least, most)| least > most) {
            return Err(table.at("min_load").error("`min_load` is above `capacity`").fix("lower it, or swap them"));
        }
        sizes.push(size);
    }
    Ok(sizes)
}

/// Does nothing unless `list` has sizes.
pub fn offer(list: &Setting, candidates: &mut Candidates) -> Result<()> {
    let (sizes, old) = (read(list)?, &candidates.sites);
    if sizes.is_empty() {
        return Ok(());
    }
    let count = old.with_status(|status| status == Status::Candidate).count();
    if count == 0 {
        list.warn("no site is a candidate, so none comes in sizes");
    }
    list.limit((old.len() + count * (sizes.len() - 1)) as f64, limits::POINTS, "sites", "use fewer sizes or sites")?;
    let of_place = |place: usize| match old.status[place] {
        Status::Candidate => sizes.iter().map(|size| (place, Some(size))).collect(),
        _ => vec![(place, None)],
    };
    let all: Vec<(usize, Option<&Size>)> = (0..old.len()).flat_map(of_place).collect();
    let places: Vec<usize> = all.iter().map(|(place, _)| *place).collect();
    let own = |values: &[f64], of_size: fn(&Size) -> Option<f64>| {
        all.iter().map(|&(place, size)| size.and_then(of_size).unwrap_or(values[place])).collect()
    };
    let id = |&(place, size): &(usize, Option<&Size>)| {
        size.map_or(old.ids[place].clone(), |size| format!("{}/{}", old.ids[place], size.name))
    };
    let sites = Sites {
        ids: all.iter().map(id).collect(),
        capacity: own(&old.capacity, |size| size.capacity),
        min_load: own(&old.min_load, |size| size.min_load),
        cost: all.iter().map(|&(place, size)| old.cost[place] + size.map_or(0.0, |size| size.cost)).collect(),
        attractiveness: repeated(&old.attractiveness, &places),
        status: repeated(&old.status, &places),
        types: repeated(&old.types, &places),
        type_names: old.type_names.clone(),
        positions: old.positions.as_ref().map(|(measure, spots)| (*measure, repeated(spots, &places))),
        place_of: Some(places.clone()),
    };
    (candidates.at, candidates.rows.rows) =
        (repeated(&candidates.at, &places), repeated(&candidates.rows.rows, &places));
    candidates.sites = sites;
    Ok(())
}

/// The entries of `places`, as far as `values` has any.
fn repeated<T: Copy>(values: &[T], places: &[usize]) -> Vec<T> {
    places.iter().map_while(|&place| values.get(place).copied()).collect()
}
