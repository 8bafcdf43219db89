//! JSON that keeps the order of its fields, on which a checksum rests.

use std::fmt;

use serde::de::{MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// The only fields of the objects that stand for what JSON lacks.
pub(super) const INTEGER_TAG: &str = "$int";
pub(super) const F32_TAG: &str = "$f32";
pub(super) const F64_TAG: &str = "$f64";
pub(super) const SOME_TAG: &str = "$some";
pub(super) const MAP_TAG: &str = "$map";

/// A JSON value whose numbers are all whole.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Json {
    Null,
    Bool(bool),
    Number(i64),
    Text(String),
    List(Vec<Json>),
    Object(Vec<(String, Json)>),
}

impl Json {
    /// An object with one field.
    pub(crate) fn tagged(name: &str, value: Self) -> Self {
        Self::Object(vec![(name.into(), value)])
    }

    /// The only field of an object that has one.
    pub(crate) fn only_field(&self) -> Option<(&str, &Self)> {
        let Self::Object(fields) = self else { return None };
        let [(name, value)] = &fields[..] else { return None };
        Some((name, value))
    }

    /// How many lists and objects lie within each other, at most.
    pub(super) fn depth(&self) -> usize {
        match self {
            Self::List(items) => 1 + items.iter().map(Self::depth).max().unwrap_or(0),
            Self::Object(fields) => 1 + fields.iter().map(|(_, value)| value.depth()).max().unwrap_or(0),
            _ => 0,
        }
    }

    /// Puts the fields of every object in the order of their `rank`, and sorts the entries of every map.
    pub(crate) fn sort_fields<K: Ord>(&mut self, rank: &impl Fn(&str) -> K) {
        match self {
            Self::List(items) => items.iter_mut().for_each(|item| item.sort_fields(rank)),
            Self::Object(fields) => {
                for (name, value) in fields.iter_mut() {
                    value.sort_fields(rank);
                    if let (MAP_TAG, Self::List(entries)) = (name.as_str(), value) {
                        entries.sort();
                    }
                }
                fields.sort_by_cached_key(|(name, _)| rank(name));
            }
            _ => {}
        }
    }
}

/// For messages: JSON without the quotes, which hold numbers more often than words.
impl fmt::Display for Json {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => f.write_str("null"),
            Self::Bool(value) => value.fmt(f),
            Self::Number(value) => value.fmt(f),
            Self::Text(value) => value.fmt(f),
            Self::List(items) => write!(f, "[{}]", Vec::from_iter(items.iter().map(Self::to_string)).join(", ")),
            Self::Object(fields) => {
                let fields = Vec::from_iter(fields.iter().map(|(name, value)| format!("{name}: {value}")));
                write!(f, "{{{}}}", fields.join(", "))
            }
        }
    }
}

impl Serialize for Json {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_none(),
            Self::Bool(value) => serializer.serialize_bool(*value),
            Self::Number(value) => serializer.serialize_i64(*value),
            Self::Text(value) => serializer.serialize_str(value),
            Self::List(items) => serializer.collect_seq(items),
            Self::Object(fields) => serializer.collect_map(fields.iter().map(|(name, value)| (name, value))),
        }
    }
}

impl<'de> Deserialize<'de> for Json {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(JsonVisitor)
    }
}

struct JsonVisitor;

impl<'de> Visitor<'de> for JsonVisitor {
    type Value = Json;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("JSON whose numbers are whole")
    }

    fn visit_unit<E>(self) -> Result<Json, E> {
        Ok(Json::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Json, E> {
        Ok(Json::Bool(value))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Json, E> {
        Ok(Json::Number(value))
    }

    fn visit_u64<E: serde::de::Error>(self, value: u64) -> Result<Json, E> {
        value.try_into().map(Json::Number).map_err(E::custom)
    }

    fn visit_str<E>(self, value: &str) -> Result<Json, E> {
        Ok(Json::Text(value.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Json, A::Error> {
        std::iter::from_fn(|| access.next_element().transpose()).collect::<Result<_, _>>().map(Json::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Json, A::Error> {
        std::iter::from_fn(|| access.next_entry().transpose()).collect::<Result<_, _>>().map(Json::Object)
    }
}
