//! The scenario's JSON Schema (draft 7), with which editors complete and check a scenario as it is typed.

use serde_json::{Map, Value, json};

use super::keys::{self, Keys, Shape};
use crate::model::objective::KINDS;

pub fn schema() -> Value {
    let mut schema = json!({ "$schema": "http://json-schema.org/draft-07/schema#", "title": "sitefront scenario" });
    extend(&mut schema, table(keys::TOP));
    schema["required"] = json!(["objective"]);
    let objective = &mut schema["properties"]["objective"]["items"];
    objective["required"] = json!(["kind"]);
    objective["allOf"] = KINDS
        .iter()
        .map(|kind| {
            let keys = json!({ "propertyNames": { "enum": keys::of_objective(kind) } });
            json!({ "if": { "properties": { "kind": { "const": kind.name } }, "required": ["kind"] }, "then": keys })
        })
        .collect();
    schema
}

fn extend(object: &mut Value, more: Value) {
    if let (Value::Object(object), Value::Object(more)) = (object, more) {
        object.extend(more);
    }
}

fn table(keys: Keys) -> Value {
    let property = |key: &keys::Key| {
        let mut property = json!({ "description": key.help });
        extend(&mut property, of(&key.shape));
        (key.name.to_owned(), property)
    };
    let properties: Map<_, _> = keys.iter().copied().flatten().map(property).collect();
    json!({ "type": "object", "properties": properties, "additionalProperties": false })
}

fn of(shape: &Shape) -> Value {
    match shape {
        Shape::Text => json!({ "type": ["string", "number"] }),
        Shape::Amount => json!({ "type": "number", "minimum": 0 }),
        Shape::Number => json!({ "type": "number" }),
        Shape::Whole => json!({ "type": "integer", "minimum": 0 }),
        Shape::Flag => json!({ "type": "boolean" }),
        Shape::Words(words) => json!({ "enum": words }),
        Shape::Kind => json!({ "enum": Vec::from_iter(KINDS.iter().map(|kind| kind.name)) }),
        Shape::OneOrMore(item) => json!({ "anyOf": [of(item), { "type": "array", "items": of(item) }] }),
        Shape::Either(shapes) => json!({ "anyOf": Vec::from_iter(shapes.iter().map(of)) }),
        Shape::Table(keys) => table(keys),
        Shape::Tables(keys) => json!({ "type": "array", "items": table(keys) }),
        Shape::Named(entry) => json!({ "type": "object", "additionalProperties": of(entry) }),
    }
}
