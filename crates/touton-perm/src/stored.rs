//! A permutation as serde stores it.

use alloc::vec::Vec;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::Perm;

/// Users keep this form in files, so its names, order and types are promised.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Perm", deny_unknown_fields)]
struct Stored<Column> {
    indices: Column,
    colours: Column,
    k: u16,
}

/// Writes `{"indices": [2, 0, 1], "colours": [0, 1, 0], "k": 2}`, or its like in another format.
impl Serialize for Perm {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (indices, colours) = self.parts();
        Stored { indices, colours, k: self.k() as u16 }.serialize(serializer)
    }
}

/// Refuses all that [`Perm::from_coloured`] does.
impl<'de> Deserialize<'de> for Perm {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Stored { indices, colours, k } = Stored::<Vec<u16>>::deserialize(deserializer)?;
        let widened = |column: Vec<u16>| Vec::from_iter(column.into_iter().map(usize::from));
        Self::from_coloured(&widened(indices), &widened(colours), k.into())
            .map_err(D::Error::custom)
    }
}
