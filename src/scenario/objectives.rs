//! `[[objective]]` and `[[stakeholder]]`.

use super::document::{Setting, Span};
use super::layers::Layers;
use super::{Rows, keys, limits};
use crate::decide::Stakeholder;
use crate::error::{Error, Result};
use crate::model::objective::{Across, KINDS, Kind, ObjectiveTable};
use crate::model::{MAX_OBJECTIVES, Measurand, Objective, Problem, Status};
use crate::space::Point;
use crate::text::{listing, plural, suggestion};

/// An objective whose name, kind and keys have been checked, before any data is read.
pub struct Declared<'a> {
    pub table: Setting<'a>,
    pub kind: &'static Kind,
    name: &'a str,
}

pub fn declared<'a>(root: &Setting<'a>) -> Result<Vec<Declared<'a>>> {
    let tables = root.at("objective").tables(MAX_OBJECTIVES)?;
    if tables.is_empty() {
        return Err(root
            .error("the scenario has no objective")
            .fix("add a table [[objective]] with name = \"Travel\" and kind = \"travel\""));
    }
    let kinds: Vec<_> = KINDS.iter().map(|kind| (kind.name, kind)).collect();
    let mut declared: Vec<Declared> = Vec::new();
    for table in tables {
        let kind = table.at("kind").choice(&kinds)?;
        for (key, entry) in table.entries()? {
            let takers: Vec<_> = KINDS.iter().filter(|it| it.keys.contains(&key)).map(|it| it.name).collect();
            if let Some(kind) = kind.filter(|kind| !takers.is_empty() && !kind.keys.contains(&key)) {
                return Err(entry
                    .key_error(format!("a `{}` objective takes no `{key}`", kind.name))
                    .fix(format!("remove it; it belongs to {}", listing(takers, 4))));
            }
        }
        let own = kind.map_or_else(|| KINDS.iter().flat_map(|it| it.keys).copied().collect(), |it| it.keys.to_vec());
        table.allow(&[&keys::names(keys::OBJECTIVE)[..], &own])?;
        let kind = kind.ok_or_else(|| table.at("kind").missing("what it measures, as in kind = \"travel\""))?;
        let name = unique_name(&table, Some(kind.name), declared.iter().map(|earlier| earlier.name))?;
        declared.push(Declared { table, kind, name });
    }
    Ok(declared)
}

fn unique_name<'a>(
    table: &Setting<'a>,
    default: Option<&'a str>,
    mut earlier: impl Iterator<Item = &'a str>,
) -> Result<&'a str> {
    let key = table.at("name");
    match key.text()?.or(default).map(str::trim) {
        None | Some("") => Err(key.missing("a name, as in name = \"Health board\"")),
        Some(name) if earlier.any(|other| other == name) => {
            Err(key.error(format!("the name \"{name}\" is used twice")).fix("give each its own `name`"))
        }
        Some(name) => Ok(name),
    }
}

/// What objectives may ask about the sites.
#[derive(Clone, Copy)]
pub struct Surroundings<'a> {
    pub problem: &'a Problem,
    pub rows: &'a Rows,
    pub at: &'a [Point],
    pub layers: &'a Layers,
}

pub fn build(root: &Setting, declared: &[Declared], around: Surroundings) -> Result<Vec<Objective>> {
    let build = |it: &Declared| {
        let measured = vec![(Measurand::default(), around.problem.instance.clone())];
        it.kind.build(it.name.to_owned(), &Reader(&it.table, around), measured, Across::default())
    };
    let objectives: Vec<Objective> = declared.iter().map(build).collect::<Result<_>>()?;
    let attractiveness = root.find("sites.attractiveness");
    if attractiveness.is_set() && !objectives.iter().any(|it| it.terms[0].function.uses_attractiveness()) {
        attractiveness.warn("`attractiveness` is not needed: only `capture` with rule = \"huff\" reads it");
    }
    Ok(objectives)
}

struct Reader<'a>(&'a Setting<'a>, Surroundings<'a>);

impl ObjectiveTable for Reader<'_> {
    fn warn(&self, key: &str, warning: &str) {
        self.0.at(key).warn(warning);
    }
    fn number(&self, key: &str) -> Result<Option<f64>> {
        self.0.at(key).number(Span::FromZero)
    }

    fn whole(&self, key: &str) -> Result<Option<usize>> {
        self.0.at(key).whole(0..=usize::MAX)
    }

    fn choice(&self, key: &str, choices: &[&'static str]) -> Result<Option<&'static str>> {
        self.0.at(key).choice(&choices.iter().map(|&word| (word, word)).collect::<Vec<_>>())
    }

    fn site_column(&self, key: &str) -> Result<Option<(String, Vec<f64>)>> {
        let (setting, Surroundings { problem, rows, .. }) = (self.0.at(key), self.1);
        let Some((table, column)) = rows.columns().find(&setting)? else { return Ok(None) };
        if rows.rows.len() < problem.sites.len() {
            let fix = "list every site in the file, or use `total_cost` with a cost in [sites.generated]";
            return Err(setting.error("generated sites have no value in this column").fix(fix));
        }
        let all = table.number_block(&[column])?;
        let value = |(site, &row): (usize, &usize)| match all[row] {
            // No plan opens these, so they need no figure.
            value if value.is_nan() && matches!(problem.sites.status[site], Status::Rival | Status::Forbidden) => {
                Ok(0.0)
            }
            value if value.is_nan() => Err(rows.columns().gap(&setting, site)),
            value if value.abs() > limits::MAGNITUDE => Err(table
                .error(row, Some(column), format!("the number is beyond the limit of {:e}", limits::MAGNITUDE))
                .fix("correct it, or use a larger unit")),
            value => Ok(value),
        };
        Ok(Some((table.names()[column].clone(), rows.rows.iter().enumerate().map(value).collect::<Result<_>>()?)))
    }

    fn layer_distances(&self, key: &str) -> Result<Option<(String, Vec<f64>)>> {
        let setting = self.0.at(key);
        setting.is_set().then(|| self.1.layers.distances(&setting, self.1.at)).transpose()
    }

    fn locate(&self, key: &str, error: Error) -> Error {
        self.0.at(key).locate(error)
    }
}

pub fn stakeholders(root: &Setting, objectives: &[Declared]) -> Result<Vec<Stakeholder>> {
    let (tables, mut names, mut people) = (root.at("stakeholder").tables(limits::TABLES)?, Vec::new(), Vec::new());
    for table in &tables {
        table.allow(keys::STAKEHOLDER)?;
        let name = unique_name(table, None, names.iter().copied())?;
        names.push(name);
        people.push(Stakeholder { name: name.to_owned(), weights: weights(&table.at("weights"), objectives)? });
    }
    Ok(people)
}

/// One weight an objective, summing to 1. An objective that a table of weights leaves out gets none.
fn weights(setting: &Setting, objectives: &[Declared]) -> Result<Vec<f64>> {
    let names = || objectives.iter().map(|objective| objective.name);
    let weight = |item: &Setting| item.number(Span::FromZero).map(Option::unwrap_or_default);
    let mut weights = vec![0.0; objectives.len()];
    if setting.is_table() {
        for (name, entry) in setting.entries()? {
            let unknown =
                || entry.key_error(format!("no objective is named \"{name}\"")).fix(suggestion(name, names()));
            weights[names().position(|known| known == name).ok_or_else(unknown)?] = weight(&entry)?;
        }
    } else if setting.is_list() && setting.items().len() == objectives.len() {
        weights = setting.items().iter().map(weight).collect::<Result<_>>()?;
    } else {
        return Err(setting
            .error(format!("`weights` must list {}, or be a table by name", plural(objectives.len(), "number")))
            .fix(format!("give one weight each to {}, in that order", listing(names(), MAX_OBJECTIVES))));
    }
    match weights.iter().sum::<f64>() {
        0.0 => Err(setting.error("every weight is 0").fix("give at least one objective some weight")),
        total => Ok(weights.iter().map(|weight| weight / total).collect()),
    }
}
