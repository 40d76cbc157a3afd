//! The scenario as a tree of values, each remembering the line or the `--set` flag that gave it.

mod node;
mod overrides;
mod setting;
mod syntax;
mod values;

use std::cell::RefCell;

use toml::de::DeTable;

pub use setting::Setting;
pub use values::Span;

use crate::error::{Error, Result};
use node::{Node, Place, Value};

/// A parsed scenario with its overrides applied, and the warnings that reading it has raised.
pub struct Document<'a> {
    /// The scenario as messages name it.
    label: String,
    text: &'a str,
    overrides: &'a [String],
    root: Node,
    warnings: RefCell<Vec<String>>,
}

impl<'a> Document<'a> {
    pub fn parse(label: String, text: &'a str, overrides: &'a [String]) -> Result<Self> {
        let in_file = |error: Error| error.in_file(&label);
        let table = DeTable::parse(text).map_err(|cause| in_file(syntax::explain(text, &cause)))?;
        let entries = Node::entries(table.get_ref(), &Place::Span, 0)
            .map_err(|span| in_file(syntax::too_deep().at_span(text, span)))?;
        let mut root = Node::new(Value::Table(entries), Place::WholeFile);
        for (index, flag) in overrides.iter().enumerate() {
            overrides::apply(&mut root, flag, index).map_err(|error| error.in_file(format!("--set {flag}")))?;
        }
        Ok(Self { label, text, overrides, root, warnings: RefCell::default() })
    }

    /// The warnings so far, each once.
    pub fn warnings(&self) -> Vec<String> {
        self.warnings.take()
    }

    fn warn(&self, warning: String) {
        let mut warnings = self.warnings.borrow_mut();
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }

    /// `study.toml, line 7`, or the flag.
    fn describe(&self, place: &Place) -> String {
        match place {
            Place::WholeFile => self.label.clone(),
            Place::Span(span) => {
                let line = self.text.bytes().take(span.start).filter(|&byte| byte == b'\n').count() + 1;
                format!("{}, line {line}", self.label)
            }
            Place::Override(index) => format!("--set {}", self.overrides[*index]),
        }
    }

    fn point_at(&self, place: &Place, error: Error) -> Error {
        match place {
            Place::Span(span) => error.in_file(&self.label).at_span(self.text, span.clone()),
            _ => error.in_file(self.describe(place)),
        }
    }
}
