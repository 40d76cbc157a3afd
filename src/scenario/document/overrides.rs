//! `--set key=value`.

use toml::de::DeValue;

use super::{Node, Place, Value, syntax};
use crate::error::{Error, Result};
use crate::scenario::{keys, limits};
use crate::text::{plural, suggestion};

/// Applies the override `flag`, which is number `index` among them.
pub(super) fn apply(root: &mut Node, flag: &str, index: usize) -> Result<()> {
    let (path, written) = split(flag)
        .ok_or_else(|| Error::input("this is not key=value").fix("write it like --set constraints.open=5"))?;
    if path.len() > limits::NESTING {
        return Err(syntax::too_deep());
    }
    let place = Place::Override(index);
    if written.is_empty() {
        return remove(root, &path);
    }
    let mut node = root;
    for (depth, key) in path.iter().enumerate() {
        let holds_tables = keys::is_list_of_tables(&path[..=depth].join("."));
        let empty = Node::new(if holds_tables { Value::List(vec![]) } else { Value::Table(vec![]) }, place.clone());
        let at = position(node, key)?;
        node = match (&mut node.value, at) {
            (Value::Table(entries), Some(at)) => &mut entries[at].1,
            (Value::Table(entries), None) => &mut entries.push_mut((key.clone(), empty)).1,
            (Value::List(items), Some(at)) => &mut items[at],
            (Value::List(items), None) => items.push_mut(empty),
            _ => {
                let holder = path[..depth].join(".");
                return Err(Error::input(format!("`{holder}` is one value, with no `{key}` in it"))
                    .fix(format!("set `{holder}` itself")));
            }
        };
    }
    *node = value(written, &place)?;
    Ok(())
}

/// The dotted key's parts, which may be in quotes, and the value.
fn split(flag: &str) -> Option<(Vec<String>, &str)> {
    let (mut path, mut part, mut quoted) = (Vec::new(), String::new(), false);
    for (at, c) in flag.char_indices() {
        match c {
            '"' => quoted = !quoted,
            '.' | '=' if !quoted => {
                path.push(Some(std::mem::take(&mut part).trim().to_owned()).filter(|part| !part.is_empty())?);
                if c == '=' {
                    return Some((path, flag[at + 1..].trim()));
                }
            }
            _ => part.push(c),
        }
    }
    None
}

/// A TOML value. Shells strip quotes, so bare words are text, in a list too.
fn value(written: &str, place: &Place) -> Result<Node> {
    let cause = match DeValue::parse(written) {
        Ok(parsed) => return Node::convert(&parsed, &|_| place.clone(), 0).map_err(|_| syntax::too_deep()),
        Err(cause) => cause,
    };
    let inside = written.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let value = match inside.filter(|inside| !inside.contains(['[', '{'])) {
        Some(inside) => Value::List(inside.split(',').map(|item| value(item.trim(), place)).collect::<Result<_>>()?),
        None if written.starts_with(['[', '{', '"']) => {
            return Err(syntax::wording(cause.message(), &format!("= {written}")));
        }
        None => Value::Text(written.to_owned()),
    };
    Ok(Node::new(value, place.clone()))
}

/// Where `key` is in a table, or the item that it numbers or names in a list; `None` where a new one would go.
fn position(node: &Node, key: &str) -> Result<Option<usize>> {
    let items = match &node.value {
        Value::Table(entries) => return Ok(entries.iter().position(|(name, _)| name == key)),
        Value::List(items) => items,
        _ => return Ok(None),
    };
    let names = items.iter().map(|item| match item.get("name").or(item.get("kind")).map(|name| &name.value) {
        Some(Value::Text(name)) => name.as_str(),
        _ => "",
    });
    match (key.parse::<usize>(), names.clone().position(|name| name == key)) {
        (Ok(number), _) if (1..=items.len()).contains(&number) => Ok(Some(number - 1)),
        (_, Some(at)) => Ok(Some(at)),
        (Ok(number), _) if number == items.len() + 1 => Ok(None),
        (Err(_), _) if names.clone().any(|name| !name.is_empty()) => {
            Err(Error::input(format!("nothing in the list is named \"{key}\"")).fix(suggestion(key, names)))
        }
        _ => Err(Error::input(format!("the list has {}, and no \"{key}\"", plural(items.len(), "item")))
            .fix(format!("count from 1; {} adds one", items.len() + 1))),
    }
}

fn remove(node: &mut Node, path: &[String]) -> Result<()> {
    let Some((key, rest)) = path.split_first() else { return Ok(()) };
    let at = position(node, key)?;
    match (&mut node.value, at) {
        (Value::Table(entries), Some(at)) if rest.is_empty() => drop(entries.remove(at)),
        (Value::List(items), Some(at)) if rest.is_empty() => drop(items.remove(at)),
        (Value::Table(entries), Some(at)) => remove(&mut entries[at].1, rest)?,
        (Value::List(items), Some(at)) => remove(&mut items[at], rest)?,
        // A real key that is already absent is no slip.
        (Value::Table(_), None) if path.iter().all(|key| !keys::homes(key).is_empty()) => {}
        (Value::Table(entries), None) if !entries.is_empty() => {
            let fix = suggestion(key, entries.iter().map(|(name, _)| name.as_str()));
            return Err(Error::input(format!("there is no `{}` to remove", path.join("."))).fix(fix));
        }
        _ => return Err(Error::input(format!("there is no `{}` to remove", path.join("."))).fix("check the key")),
    }
    Ok(())
}
