//! What the LRS learns of activities, verbs and agents from the statements that name them.

use serde_json::{Value, json};

use super::PartKind;
use super::json::items;

/// A Person object stays small, however many spellings of a name arrive.
const MAX_NAMES: usize = 20;

/// Adds `new` to what is `known`. Languages and extensions add up; elsewhere the newer value wins
/// (Data 2.4.4.1). An agent's names are a list.
pub fn merge(kind: PartKind, known: &mut Value, new: &Value) {
    match kind {
        PartKind::Verb => merge_keys(known, new),
        PartKind::Activity => merge_definition(known, new),
        PartKind::Agent if items(known).contains(new) || items(known).len() >= MAX_NAMES => {}
        PartKind::Agent => *known = items(known).iter().chain([new]).cloned().collect(),
    }
}

fn merge_keys(known: &mut Value, new: &Value) {
    if known.is_null() {
        *known = json!({});
    }
    for (key, value) in new.as_object().into_iter().flatten() {
        known[key] = value.clone();
    }
}

fn merge_definition(known: &mut Value, new: &Value) {
    for (key, value) in new.as_object().into_iter().flatten() {
        match key.as_str() {
            "name" | "description" | "extensions" => merge_keys(&mut known[key], value),
            "choices" | "scale" | "source" | "target" | "steps" => known[key] = merge_components(&known[key], value),
            _ => known[key] = value.clone(),
        }
    }
}

/// The new list, with the translations that the old one had for the same ids.
fn merge_components(known: &Value, new: &Value) -> Value {
    let by_id: std::collections::HashMap<_, _> = items(known).iter().map(|old| (old["id"].as_str(), old)).collect();
    let merged = items(new).iter().map(|component| {
        let mut merged = by_id.get(&component["id"].as_str()).map_or(Value::Null, |old| (*old).clone());
        merge_definition(&mut merged, component);
        merged
    });
    merged.collect()
}
