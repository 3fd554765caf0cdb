//! Reads a caller's JSON within the limits, refusing a property that stands twice (Data 2.2).

use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use crate::error::{Error, Result};
use crate::limits::{JSON_DEPTH, JSON_VALUES};

pub fn parse(bytes: &[u8]) -> Result<Value> {
    read(bytes, true)
}

/// For documents, whose inside is their owner's business.
pub fn parse_allowing_repeats(bytes: &[u8]) -> Result<Value> {
    read(bytes, false)
}

fn read(bytes: &[u8], unique_keys: bool) -> Result<Value> {
    let mut source = serde_json::Deserializer::from_slice(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes));
    let reader = Reader { depth: 0, values: &Cell::new(0), unique_keys };
    let value = reader.deserialize(&mut source).and_then(|value| source.end().map(|()| value));
    value.map_err(|error| Error::invalid(format!("The JSON cannot be read: {error}.")))
}

/// Removes a property, keeping the order of the rest.
pub fn take(object: &mut Value, key: &str) -> Option<Value> {
    object.as_object_mut()?.shift_remove(key)
}

/// The elements of an array; nothing for any other value.
pub fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    depth: usize,
    values: &'a Cell<usize>,
    unique_keys: bool,
}

impl<'de> DeserializeSeed<'de> for Reader<'_> {
    type Value = Value;

    fn deserialize<D: de::Deserializer<'de>>(self, source: D) -> Result<Value, D::Error> {
        self.values.set(self.values.get() + 1);
        if self.depth > JSON_DEPTH {
            return Err(de::Error::custom(format!("it passes the depth limit of {JSON_DEPTH} levels")));
        }
        if self.values.get() > JSON_VALUES {
            return Err(de::Error::custom(format!("it passes the limit of {JSON_VALUES} values in one request")));
        }
        source.deserialize_any(Reader { depth: self.depth + 1, ..self })
    }
}

impl<'de> Visitor<'de> for Reader<'_> {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("JSON")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_i64<E>(self, value: i64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_u64<E>(self, value: u64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_f64<E>(self, value: f64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_str<E>(self, value: &str) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut source: A) -> Result<Value, A::Error> {
        let mut array = Vec::new();
        while let Some(element) = source.next_element_seed(self)? {
            array.push(element);
        }
        Ok(array.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut source: A) -> Result<Value, A::Error> {
        let mut object = Map::new();
        while let Some(key) = source.next_key::<String>()? {
            if self.unique_keys && object.contains_key(&key) {
                return Err(de::Error::custom(format!("the property \"{key}\" stands twice")));
            }
            // An extension's value is never a reason to refuse (Data 4.1).
            let inside = Reader { unique_keys: self.unique_keys && key != "extensions", ..self };
            object.insert(key, source.next_value_seed(inside)?);
        }
        Ok(object.into())
    }
}
