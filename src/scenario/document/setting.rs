//! Walking the tree, and pointing errors at it.

use super::{Document, Node, Place, Value};
use crate::error::{Error, Result};
use crate::scenario::keys;
use crate::scenario::limits::MAGNITUDE;
use crate::text::{closest, count, fixed, listing, plural};

/// One key of the scenario, whether it is present or not.
#[derive(Clone)]
pub struct Setting<'a> {
    pub(super) document: &'a Document<'a>,
    pub(super) node: Option<&'a Node>,
    /// Such as `objective.2.radius`.
    path: String,
    /// Its own place, or else that of the nearest table round it.
    place: &'a Place,
}

impl Document<'_> {
    pub fn root(&self) -> Setting<'_> {
        Setting { document: self, node: Some(&self.root), path: String::new(), place: &self.root.place }
    }
}

impl<'a> Setting<'a> {
    /// The entry of this table called `key`.
    pub fn at(&self, key: &str) -> Self {
        self.child(key, self.node.and_then(|node| node.get(key)))
    }

    /// The setting at a dotted key, where a number picks from a list.
    pub fn find(&self, dotted: &str) -> Self {
        dotted.split('.').fold(self.clone(), |outer, key| {
            let item = key.parse::<usize>().ok().and_then(|number| outer.items().get(number.checked_sub(1)?).cloned());
            item.unwrap_or_else(|| outer.at(key))
        })
    }

    pub fn is_set(&self) -> bool {
        self.node.is_some()
    }

    pub fn is_table(&self) -> bool {
        matches!(self.value(), Some(Value::Table(_)))
    }

    pub fn is_list(&self) -> bool {
        matches!(self.value(), Some(Value::List(_)))
    }

    pub fn is_number(&self) -> bool {
        matches!(self.value(), Some(Value::Number(..)))
    }

    /// The dotted key.
    pub fn name(&self) -> &str {
        &self.path
    }

    /// A table's entries; none if it is absent.
    pub fn entries(&self) -> Result<Vec<(&'a str, Self)>> {
        match self.value() {
            None => Ok(Vec::new()),
            Some(Value::Table(entries)) => {
                Ok(entries.iter().map(|(key, node)| (key.as_str(), self.child(key, Some(node)))).collect())
            }
            Some(_) => Err(self.wrong("a table", &format!("put its keys under the heading [{}]", self.path))),
        }
    }

    /// A list's items; a single value is a list of one.
    pub fn items(&self) -> Vec<Self> {
        match self.value() {
            None => Vec::new(),
            Some(Value::List(items)) => {
                items.iter().zip(1..).map(|(item, number)| self.child(&format!("{number}"), Some(item))).collect()
            }
            Some(_) => vec![self.clone()],
        }
    }

    /// The tables of a list such as `[[objective]]`, of which there may be at `most` so many.
    pub fn tables(&self, most: usize) -> Result<Vec<Self>> {
        let (name, items) = (self.name(), self.items());
        if items.iter().any(|item| !item.is_table()) || self.is_table() {
            let fix = format!("start each one with the heading [[{name}]], in double brackets");
            return Err(self.key_error(format!("`{name}` must be a list of tables")).fix(fix));
        }
        match items.get(most) {
            Some(extra) => Err(extra
                .error(format!("{} are over the limit of {most}", plural(items.len(), name)))
                .fix("remove or combine some")),
            None => Ok(items),
        }
    }

    /// Checks that this is a table of only the `known` keys.
    pub fn allow(&self, known: &[&[impl AsRef<str>]]) -> Result<()> {
        let known: Vec<&str> = known.iter().copied().flatten().map(AsRef::as_ref).collect();
        let Some((key, entry)) = self.entries()?.into_iter().find(|(key, _)| !known.contains(key)) else {
            return Ok(());
        };
        let homes = keys::homes(key);
        let fix = match closest(key, known.iter().copied()) {
            _ if (1..=3).contains(&homes.len()) => format!("move it to {}", homes.join(" or ")),
            Some(near) => format!("did you mean \"{near}\"?"),
            None => format!("use one of {}", listing(known, usize::MAX)),
        };
        let what = if entry.is_table() { "table" } else { "key" };
        let inside = if self.path.is_empty() { String::new() } else { format!(" in `{}`", self.path) };
        Err(entry.key_error(format!("unknown {what} `{key}`{inside}")).fix(fix))
    }

    /// Refuses whichever of `keys` is set in this table, saying `why` it cannot be used.
    pub fn refuse(&self, keys: &[impl AsRef<str>], why: &str, fix: &str) -> Result<()> {
        match keys.iter().map(|key| self.at(key.as_ref())).find(Self::is_set) {
            Some(entry) => Err(entry.key_error(format!("`{}` {why}", entry.path)).fix(fix)),
            None => Ok(()),
        }
    }

    /// Refuses this setting if it makes an `amount` of `what` over `limit`.
    pub fn limit(&self, amount: f64, limit: usize, what: &str, fix: &str) -> Result<()> {
        if amount <= limit as f64 {
            return Ok(());
        }
        let amount = if amount < MAGNITUDE { fixed(amount, 0) } else { format!("{amount:.1e}") };
        let message = format!("`{}` makes {amount} {what}, over the limit of {}", self.name(), count(limit));
        Err(self.error(message).fix(fix))
    }

    /// The error for a setting that must be there, with an `example` of its line.
    pub fn missing(&self, example: &str) -> Error {
        self.error(format!("`{}` is missing", self.path)).fix(format!("add {example}"))
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        self.locate(Error::input(message))
    }

    /// An error that points at the key, not at its value.
    pub fn key_error(&self, message: impl Into<String>) -> Error {
        self.document.point_at(self.node.map_or(self.place, |node| &node.key_place), Error::input(message))
    }

    /// Points `error` here. One that is about a data file keeps its place, and is told which setting led there.
    pub fn locate(&self, error: Error) -> Error {
        if error.is_located() {
            return error.note(format!("read for `{}` ({})", self.path, self.document.describe(self.place)));
        }
        self.document.point_at(self.place, error)
    }

    /// Adds a warning about this setting.
    pub fn warn(&self, message: impl AsRef<str>) {
        self.document.warn(format!("{}: {}", self.document.describe(self.place), message.as_ref()));
    }

    /// Adds a warning that already names its file.
    pub fn pass_on(&self, warning: String) {
        self.document.warn(warning);
    }

    pub(super) fn value(&self) -> Option<&'a Value> {
        self.node.map(|node| &node.value)
    }

    /// The error for a value that is not what is `wanted`.
    pub fn wrong(&self, wanted: &str, fix: &str) -> Error {
        let short = |text: &str| text.chars().take(40).collect::<String>();
        let found = match self.value() {
            Some(Value::Text(text)) => format!("the text \"{}\"", short(text)),
            Some(Value::Number(_, digits)) => short(digits),
            Some(Value::Flag(flag)) => flag.to_string(),
            Some(Value::List(_)) => "a list".to_owned(),
            Some(Value::Table(_)) | None => "a table".to_owned(),
        };
        self.error(format!("`{}` must be {wanted}, not {found}", self.path)).fix(fix)
    }

    fn child(&self, key: &str, node: Option<&'a Node>) -> Self {
        let path = if self.path.is_empty() { key.to_owned() } else { format!("{}.{key}", self.path) };
        Self { document: self.document, node, path, place: node.map_or(self.place, |node| &node.place) }
    }
}
