//! From JSON back to a serde value.

use serde::de::value::{Error, MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{DeserializeOwned, Deserializer, Error as _, IntoDeserializer, Visitor};

use super::json::{F32_TAG, F64_TAG, INTEGER_TAG, Json, MAP_TAG, SOME_TAG};

/// The value that `json` was encoded from, or why it is not one of this type.
pub(crate) fn decode<T: DeserializeOwned>(json: &Json) -> Result<T, Error> {
    T::deserialize(Decoder::Value(json))
}

#[derive(Clone, Copy)]
enum Decoder<'a> {
    Value(&'a Json),
    /// The name of an object's field.
    Name(&'a str),
}

type Entries<'a> = MapDeserializer<'a, std::vec::IntoIter<(Decoder<'a>, Decoder<'a>)>, Error>;

/// The entries of the map that an object stands for.
fn entries(fields: &[(String, Json)]) -> Result<Entries<'_>, Error> {
    let mut entries = Vec::new();
    for (name, value) in fields {
        let (MAP_TAG, Json::List(pairs)) = (name.as_str(), value) else {
            entries.push((Decoder::Name(name), Decoder::Value(value)));
            continue;
        };
        for pair in pairs {
            match pair {
                Json::List(pair) if pair.len() == 2 => {
                    entries.push((Decoder::Value(&pair[0]), Decoder::Value(&pair[1])))
                }
                _ => return Err(Error::custom("an entry of a map is not a pair")),
            }
        }
    }
    Ok(MapDeserializer::new(entries.into_iter()))
}

/// Gives the narrowest type that holds the integer, since not every visitor takes 128 bits.
fn visit_integer<'a, V: Visitor<'a>>(digits: &str, visitor: V) -> Result<V::Value, Error> {
    if let Ok(value) = digits.parse() {
        visitor.visit_u64(value)
    } else if let Ok(value) = digits.parse() {
        visitor.visit_i64(value)
    } else if let Ok(value) = digits.parse() {
        visitor.visit_u128(value)
    } else {
        visitor.visit_i128(digits.parse().map_err(Error::custom)?)
    }
}

macro_rules! parse_float {
    ($text:expr, $float:ty, $bits:ty) => {
        match $text.strip_prefix("0x") {
            Some(bits) => <$float>::from_bits(<$bits>::from_str_radix(bits, 16).map_err(Error::custom)?),
            None => $text.parse().map_err(Error::custom)?,
        }
    };
}

impl<'a> Deserializer<'a> for Decoder<'a> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Error> {
        let json = match self {
            Self::Name(name) => return visitor.visit_str(name),
            Self::Value(json) => json,
        };
        match json {
            Json::Null => visitor.visit_unit(),
            Json::Bool(value) => visitor.visit_bool(*value),
            Json::Number(value @ 0..) => visitor.visit_u64(value.cast_unsigned()),
            Json::Number(value) => visitor.visit_i64(*value),
            Json::Text(value) => visitor.visit_str(value),
            Json::List(items) => SeqDeserializer::new(items.iter().map(Self::Value)).deserialize_any(visitor),
            Json::Object(fields) => match json.only_field() {
                Some((INTEGER_TAG, Json::Text(digits))) => visit_integer(digits, visitor),
                Some((F32_TAG, Json::Text(text))) => visitor.visit_f32(parse_float!(text, f32, u32)),
                Some((F64_TAG, Json::Text(text))) => visitor.visit_f64(parse_float!(text, f64, u64)),
                Some((SOME_TAG, content)) => visitor.visit_some(Self::Value(content)),
                _ => entries(fields)?.deserialize_any(visitor),
            },
        }
    }

    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Error> {
        match self {
            Self::Value(Json::Null) => visitor.visit_none(),
            Self::Value(json) if matches!(json.only_field(), Some((SOME_TAG, _))) => self.deserialize_any(visitor),
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'a>>(self, _: &str, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'a>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value, Error> {
        match self {
            Self::Name(name) => visitor.visit_enum(name.into_deserializer()),
            Self::Value(Json::Text(name)) => visitor.visit_enum(name.as_str().into_deserializer()),
            Self::Value(Json::Object(fields)) => visitor.visit_enum(MapAccessDeserializer::new(entries(fields)?)),
            Self::Value(_) => self.deserialize_any(visitor),
        }
    }

    serde::forward_to_deserialize_any! {
        <W: Visitor<'a>>
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit unit_struct
        seq tuple tuple_struct map struct identifier ignored_any
    }
}

impl<'a> IntoDeserializer<'a, Error> for Decoder<'a> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
