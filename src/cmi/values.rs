//! Elements by name, with lists as the API spells them: `cmi.objectives.0.id`.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::types;
use crate::course::Score;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Values(pub BTreeMap<String, String>);

impl Values {
    /// Empty where it is not set.
    pub fn get(&self, name: &str) -> &str {
        self.0.get(name).map_or("", String::as_str)
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    pub fn set(&mut self, name: impl Into<String>, value: impl ToString) {
        self.0.insert(name.into(), value.to_string());
    }

    pub fn set_some(&mut self, name: impl Into<String>, value: Option<impl ToString>) {
        self.0.extend(value.map(|value| (name.into(), value.to_string())));
    }

    pub fn number(&self, name: &str) -> Option<f64> {
        types::decimal(self.get(name))
    }

    /// Each element inside `group`, by the rest of its name.
    fn inside<'a>(&'a self, group: &str) -> impl Iterator<Item = (&'a str, &'a String)> + use<'a> {
        let prefix = format!("{group}.");
        self.0.range(prefix.clone()..).map_while(move |(name, value)| Some((name.strip_prefix(&prefix)?, value)))
    }

    pub fn group(&self, group: &str) -> Self {
        Self(self.inside(group).map(|(name, value)| (name.to_owned(), value.clone())).collect())
    }

    pub fn set_group(&mut self, group: &str, values: &Self) {
        self.0.extend(values.0.iter().map(|(name, value)| (format!("{group}.{name}"), value.clone())));
    }

    /// A list's records, by index.
    pub fn records(&self, list: &str) -> BTreeMap<usize, Self> {
        let mut records = BTreeMap::<usize, Self>::new();
        for (name, value) in self.inside(list) {
            if let Some((Ok(index), field)) = name.split_once('.').map(|(index, field)| (index.parse(), field)) {
                records.entry(index).or_default().set(field, value);
            }
        }
        records
    }

    /// `group` holds `raw`, `max`, `min` and perhaps `scaled`.
    pub fn score(&self, group: &str) -> Score {
        let part = |name| self.number(&format!("{group}.{name}"));
        Score { scaled: part("scaled"), raw: part("raw"), max: part("max"), min: part("min") }
    }

    pub fn set_score(&mut self, group: &str, score: Score) {
        for (name, part) in [("raw", score.raw), ("max", score.max), ("min", score.min)] {
            self.set(format!("{group}.{name}"), part.map(|number| number.to_string()).unwrap_or_default());
        }
    }

    pub fn overlaid(mut self, newer: &Self) -> Self {
        self.0.extend(newer.0.clone());
        self
    }
}
