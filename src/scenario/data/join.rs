//! `join`: other tables' columns, added by id.

use super::columns::named;
use super::options::options;
use crate::error::Result;
use crate::input::{self, Files, Options, Role, Table};
use crate::scenario::document::Setting;
use crate::scenario::keys;
use crate::text::listing;

/// Adds to `table`, whose ids are in the column `by`, each table under the `join` of `setting`. Gives their files.
pub fn join<'a>(files: &Files, setting: &Setting<'a>, table: &mut Table, by: Option<usize>) -> Result<Vec<&'a str>> {
    let mut joined = Vec::new();
    for entry in setting.at("join").items() {
        if !entry.is_table() {
            return Err(entry.wrong("a table", "write it like join = { file = \"census.csv\", id = \"code\" }"));
        }
        entry.allow(keys::JOIN)?;
        let key = entry.at("file");
        let file = key.path()?.ok_or_else(|| key.missing("file = \"...\" beside its `id`"))?;
        let missing = options(if entry.at("missing").is_set() { &entry } else { setting })?.missing;
        let options = Options { missing, ..options(&entry)? };
        let mut dataset = input::read(files, file, &options).map_err(|error| key.locate(error))?;
        options
            .filter
            .iter()
            .try_for_each(|condition| dataset.keep(condition))
            .map_err(|error| entry.at("where").locate(error))?;
        dataset.warnings.drain(..).for_each(|warning| setting.pass_on(warning));
        let other = dataset.into_features().map_err(|error| key.locate(error))?.table;
        let namesake = || by.and_then(|by| other.column(&table.names()[by]).ok()).or(other.usual(Role::Id));
        let column = named(&entry.at("id"), &other)?.map(|(_, column)| column).or_else(namesake);
        let column = column
            .ok_or_else(|| entry.at("id").missing(&format!("id = \"...\", the column of {file} that holds the ids")))?;
        warn_of_hidden(setting, &key, table, &other, column);
        table.join(by, other, column).map_err(|error| key.locate(error))?;
        joined.push(file);
    }
    Ok(joined)
}

/// Of two columns with one name, the first is used, which matters only if a setting names it.
fn warn_of_hidden(setting: &Setting, key: &Setting, table: &Table, other: &Table, id: usize) {
    let entries = setting.entries().unwrap_or_default().into_iter().filter(|(key, _)| *key != "id");
    let names = entries.filter_map(|(_, entry)| entry.text().ok().flatten());
    let is_twice =
        |name: &&str| table.parts().any(|part| part.has_column(name)) && other.column(name).is_ok_and(|at| at != id);
    let hidden: Vec<String> = names.filter(is_twice).map(|name| format!("\"{name}\"")).collect();
    if !hidden.is_empty() {
        key.warn(format!("{} is read from {}, though {} has it too", listing(hidden, 4), table.file(), other.file()));
    }
}
