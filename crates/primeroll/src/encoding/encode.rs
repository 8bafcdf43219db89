//! From a serde value to JSON.

use std::fmt::Display;

use serde::de::value::Error;
use serde::ser::{self, Error as _, Serialize};

use super::json::{F32_TAG, F64_TAG, INTEGER_TAG, Json, MAP_TAG, SOME_TAG};

/// Readers that use floating point keep the integers up to this.
const MAX_PLAIN_INTEGER: u64 = 1 << 53;

/// The reader of state files stops at 128 levels, of which the file itself takes four.
const MAX_DEPTH: usize = 120;

/// `value` as JSON, or why it has none.
pub(crate) fn encode(value: &impl Serialize) -> Result<Json, Error> {
    let json = value.serialize(Encoder)?;
    if json.depth() > MAX_DEPTH {
        return Err(Error::custom(format_args!("it is nested more than {MAX_DEPTH} deep")));
    }
    Ok(json)
}

fn integer(value: impl TryInto<i64> + Display + Copy) -> Json {
    match value.try_into() {
        Ok(plain) if plain.unsigned_abs() <= MAX_PLAIN_INTEGER => Json::Number(plain),
        _ => Json::tagged(INTEGER_TAG, Json::Text(value.to_string())),
    }
}

/// An object if every key is a string that cannot pass for a tag, and otherwise a list of pairs.
fn map(entries: Vec<(Json, Json)>) -> Json {
    let is_plain = |key: &Json| matches!(key, Json::Text(name) if !name.starts_with('$'));
    if entries.iter().all(|(key, _)| is_plain(key)) {
        return Json::Object(entries.into_iter().map(|(key, value)| (key.to_string(), value)).collect());
    }
    Json::tagged(
        MAP_TAG,
        Json::List(entries.into_iter().map(|entry| Json::List(<[Json; 2]>::from(entry).into())).collect()),
    )
}

fn variant(name: &str, content: Json) -> Json {
    map(vec![(Json::Text(name.into()), content)])
}

struct Encoder;

macro_rules! integers {
    ($($method:ident $type:ty),*) => {
        $(fn $method(self, value: $type) -> Result<Json, Error> {
            Ok(integer(value))
        })*
    };
}

/// The shortest digits that give the float back, or the bits of a NaN.
macro_rules! floats {
    ($($method:ident $type:ty, $tag:expr);*) => {
        $(fn $method(self, value: $type) -> Result<Json, Error> {
            let text = if value.is_nan() { format!("{:#x}", value.to_bits()) } else { format!("{value:?}") };
            Ok(Json::tagged($tag, Json::Text(text)))
        })*
    };
}

impl ser::Serializer for Encoder {
    type Ok = Json;
    type Error = Error;
    type SerializeSeq = Compound;
    type SerializeTuple = Compound;
    type SerializeTupleStruct = Compound;
    type SerializeTupleVariant = Compound;
    type SerializeMap = Compound;
    type SerializeStruct = Compound;
    type SerializeStructVariant = Compound;

    integers!(serialize_i8 i8, serialize_i16 i16, serialize_i32 i32, serialize_i64 i64, serialize_i128 i128);
    integers!(serialize_u8 u8, serialize_u16 u16, serialize_u32 u32, serialize_u64 u64, serialize_u128 u128);
    floats!(serialize_f32 f32, F32_TAG; serialize_f64 f64, F64_TAG);

    fn serialize_bool(self, value: bool) -> Result<Json, Error> {
        Ok(Json::Bool(value))
    }

    fn serialize_char(self, value: char) -> Result<Json, Error> {
        Ok(Json::Text(value.into()))
    }

    fn serialize_str(self, value: &str) -> Result<Json, Error> {
        Ok(Json::Text(value.into()))
    }

    fn serialize_bytes(self, value: &[u8]) -> Result<Json, Error> {
        self.collect_seq(value)
    }

    fn serialize_none(self) -> Result<Json, Error> {
        Ok(Json::Null)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<Json, Error> {
        let json = value.serialize(Self)?;
        let is_ambiguous = json == Json::Null || matches!(json.only_field(), Some((SOME_TAG, _)));
        Ok(if is_ambiguous { Json::tagged(SOME_TAG, json) } else { json })
    }

    fn serialize_unit(self) -> Result<Json, Error> {
        Ok(Json::Null)
    }

    fn serialize_unit_struct(self, _: &str) -> Result<Json, Error> {
        Ok(Json::Null)
    }

    fn serialize_unit_variant(self, _: &str, _: u32, name: &str) -> Result<Json, Error> {
        Ok(Json::Text(name.into()))
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &str, value: &T) -> Result<Json, Error> {
        value.serialize(Self)
    }

    fn serialize_newtype_variant<T>(self, _: &str, _: u32, name: &str, value: &T) -> Result<Json, Error>
    where
        T: Serialize + ?Sized,
    {
        Ok(variant(name, value.serialize(Self)?))
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Compound, Error> {
        Ok(Compound::default())
    }

    fn serialize_tuple(self, _: usize) -> Result<Compound, Error> {
        Ok(Compound::default())
    }

    fn serialize_tuple_struct(self, _: &str, _: usize) -> Result<Compound, Error> {
        Ok(Compound::default())
    }

    fn serialize_tuple_variant(self, _: &str, _: u32, name: &'static str, _: usize) -> Result<Compound, Error> {
        Ok(Compound { variant: Some(name), ..Compound::default() })
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Compound, Error> {
        Ok(Compound::default())
    }

    fn serialize_struct(self, _: &str, _: usize) -> Result<Compound, Error> {
        Ok(Compound::default())
    }

    fn serialize_struct_variant(self, _: &str, _: u32, name: &'static str, _: usize) -> Result<Compound, Error> {
        Ok(Compound { variant: Some(name), ..Compound::default() })
    }
}

/// A list or a map on its way, which may be the content of an enum's variant.
#[derive(Default)]
struct Compound {
    variant: Option<&'static str>,
    keys: Vec<Json>,
    values: Vec<Json>,
}

impl Compound {
    fn finish(self, is_map: bool) -> Json {
        let content =
            if is_map { map(self.keys.into_iter().zip(self.values).collect()) } else { Json::List(self.values) };
        match self.variant {
            Some(name) => variant(name, content),
            None => content,
        }
    }
}

/// Serde has a trait for each kind of list and struct, all with the same two methods.
macro_rules! compounds {
    ($($kind:ident::$method:ident($($key:ident)?) as map: $is_map:expr;)*) => {
        $(impl ser::$kind for Compound {
            type Ok = Json;
            type Error = Error;

            fn $method<T: Serialize + ?Sized>(&mut self, $($key: &str,)? value: &T) -> Result<(), Error> {
                $(self.keys.push(Json::Text($key.into()));)?
                self.values.push(value.serialize(Encoder)?);
                Ok(())
            }

            fn end(self) -> Result<Json, Error> {
                Ok(self.finish($is_map))
            }
        })*
    };
}

compounds! {
    SerializeSeq::serialize_element() as map: false;
    SerializeTuple::serialize_element() as map: false;
    SerializeTupleStruct::serialize_field() as map: false;
    SerializeTupleVariant::serialize_field() as map: false;
    SerializeStruct::serialize_field(key) as map: true;
    SerializeStructVariant::serialize_field(key) as map: true;
}

impl ser::SerializeMap for Compound {
    type Ok = Json;
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Error> {
        self.keys.push(key.serialize(Encoder)?);
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        self.values.push(value.serialize(Encoder)?);
        Ok(())
    }

    fn end(self) -> Result<Json, Error> {
        Ok(self.finish(true))
    }
}
