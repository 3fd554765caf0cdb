//! Reads a caller's JSON within the limits, refusing a property that stands twice (Data 2.2).

use std::fmt;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use crate::error::{Error, Kind, Result};
use crate::limits::{JSON_DEPTH, JSON_VALUES, STATEMENTS_IN_BATCH};
use crate::text::excerpt;

pub fn parse(bytes: &[u8]) -> Result<Value> {
    read(bytes, Extent::of(bytes), true)
}

/// For documents, whose inside is their owner's business.
pub fn parse_allowing_repeats(bytes: &[u8]) -> Result<Value> {
    read(bytes, Extent::of(bytes), false)
}

/// One statement or an array of them.
pub fn parse_statements(bytes: &[u8]) -> Result<Value> {
    let extent = Extent::of(bytes);
    if extent.outermost > STATEMENTS_IN_BATCH {
        let message = format!("The batch passes the limit of {STATEMENTS_IN_BATCH} statements. Send smaller ones.");
        return Err(Kind::TooLarge.because(message));
    }
    read(bytes, extent, true)
}

fn read(bytes: &[u8], extent: Extent, unique_keys: bool) -> Result<Value> {
    extent.check()?;
    let mut source = serde_json::Deserializer::from_slice(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes));
    let value = Reader { unique_keys }.deserialize(&mut source).and_then(|value| source.end().map(|()| value));
    value.map_err(|error| Error::invalid(format!("The JSON cannot be read: {error}.")))
}

/// How large JSON would be once parsed, told from its punctuation without taking any memory.
#[derive(Debug, PartialEq)]
pub struct Extent {
    pub depth: usize,
    /// An empty array or object counts as holding one.
    pub values: usize,
    /// The values directly inside the outermost array or object.
    pub outermost: usize,
}

impl Extent {
    pub fn of(text: &[u8]) -> Self {
        let (mut extent, mut depth) = (Self { depth: 0, values: 1, outermost: 0 }, 0usize);
        let mut bytes = text.iter();
        while let Some(byte) = bytes.next() {
            match byte {
                b'"' => skip_string(&mut bytes),
                b']' | b'}' => depth = depth.saturating_sub(1),
                b'[' | b'{' | b',' => {
                    depth += usize::from(*byte != b',');
                    extent.depth = extent.depth.max(depth);
                    extent.values += 1;
                    extent.outermost += usize::from(depth == 1);
                }
                _ => {}
            }
        }
        extent
    }

    fn check(&self) -> Result<()> {
        let refuse = |limit: String| Err(Error::invalid(format!("The JSON passes the limit of {limit}.")));
        if self.depth > JSON_DEPTH {
            return refuse(format!("{JSON_DEPTH} levels of depth. Nest it less deeply"));
        }
        if self.values > JSON_VALUES {
            return refuse(format!("{JSON_VALUES} values. Send less at once"));
        }
        Ok(())
    }
}

fn skip_string(bytes: &mut std::slice::Iter<u8>) {
    while bytes.find(|byte| matches!(byte, b'"' | b'\\')) == Some(&b'\\') {
        bytes.next();
    }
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
struct Reader {
    unique_keys: bool,
}

impl<'de> DeserializeSeed<'de> for Reader {
    type Value = Value;

    fn deserialize<D: de::Deserializer<'de>>(self, source: D) -> Result<Value, D::Error> {
        source.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Reader {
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
                return Err(de::Error::custom(format!("the property {:?} stands twice", excerpt(&key))));
            }
            // An extension's value is never a reason to refuse (Data 4.1).
            let inside = Reader { unique_keys: self.unique_keys && key != "extensions" };
            object.insert(key, source.next_value_seed(inside)?);
        }
        Ok(object.into())
    }
}
