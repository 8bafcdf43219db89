//! Every shape of serde's data model comes back as it was.

use std::collections::BTreeMap;
use std::fmt::Debug;

use proptest::prelude::*;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::*;

fn through_text<T: Serialize + DeserializeOwned>(value: &T) -> T {
    let text = serde_json::to_string(&encode(value).unwrap()).unwrap();
    decode(&serde_json::from_str(&text).unwrap()).unwrap()
}

fn assert_comes_back<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T) {
    assert_eq!(through_text(&value), value);
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
enum Shape {
    Unit,
    Newtype(Option<()>),
    Tuple(u8, char),
    #[serde(rename = "$int")]
    Struct {
        n: i128,
    },
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
enum Untagged {
    Number(u64),
    Flat {
        float: f64,
        #[serde(flatten)]
        rest: BTreeMap<String, bool>,
    },
}

#[test]
fn every_shape_comes_back() {
    assert_comes_back((u128::MAX, i128::MIN, u64::MAX, i64::MIN, -1_i8, 1_u128));
    assert_comes_back([None, Some(None), Some(Some(None)), Some(Some(Some(())))]);
    let shapes = || [Shape::Unit, Shape::Newtype(Some(())), Shape::Tuple(7, '"'), Shape::Struct { n: -1 << 100 }];
    assert_comes_back(shapes());
    assert_comes_back(BTreeMap::from_iter(shapes().into_iter().zip(0..)));
    assert_comes_back(BTreeMap::from([(Shape::Unit, 1)]));
    assert_comes_back(BTreeMap::from([(Some("a".to_string()), 1)]));
    assert_comes_back(BTreeMap::from([("$f64".to_string(), "1.5".to_string())]));
    assert_comes_back(BTreeMap::<u64, u64>::new());
    assert_comes_back([Untagged::Number(u64::MAX), Untagged::Flat { float: 0.1, rest: [("a".into(), true)].into() }]);
    assert_comes_back(std::ffi::CString::from(c"bytes"));
}

#[test]
fn what_could_not_be_read_again_is_refused() {
    let nested = |depth| (0..depth).fold(Json::Null, |inner, _| Json::List(vec![inner]));
    assert_comes_back(nested(120));
    assert!(encode(&nested(121)).unwrap_err().to_string().contains("nested"));
}

proptest! {
    #![proptest_config(primeroll_testkit::seeded(2000))]

    #[test]
    fn floats_keep_their_bits(bits: u64, exponent in prop_oneof![Just(0_u64), Just(0x7ff), 0..0x7ff_u64], shift in 0..64_u32) {
        let double = (bits >> shift << shift) & !(0x7ff << 52) | exponent << 52;
        let single = (double >> 32) as u32;
        let back = through_text(&(f64::from_bits(double), f32::from_bits(single)));
        prop_assert_eq!((back.0.to_bits(), back.1.to_bits()), (double, single));
    }
}
