//! JSON, with numbers written digit for digit and `null` for what is unknown.

use std::io::{self, Write};

use serde::ser::{Error as _, SerializeMap};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use super::table::key;
use super::{Cell, Report, Table};

impl Serialize for Cell {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Empty | Self::Unknown => serializer.serialize_none(),
            Self::Text(_) | Self::Date(_) => serializer.collect_str(self),
            Self::Number(_) | Self::Change(_) => {
                RawValue::from_string(self.to_string()).map_err(S::Error::custom)?.serialize(serializer)
            }
        }
    }
}

struct Object<'a>(&'a [String], Vec<Cell>);

impl Serialize for Object<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().zip(&self.1))
    }
}

impl Serialize for Table<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let keys: Vec<String> = self.columns.iter().map(|column| key(column.title)).collect();
        serializer.collect_seq(self.rows().map(|row| Object(&keys, row)))
    }
}

impl Serialize for Report<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("title", &self.title)?;
        map.serialize_entry("summary", &self.summary)?;
        map.serialize_entry("facts", &self.facts_table())?;
        map.serialize_entry("findings", &self.findings_table())?;
        map.serialize_entry(&key(self.data.title), &self.data)?;
        for table in self.tables.iter().filter(|table| table.title != self.data.title) {
            map.serialize_entry(&key(table.title), table)?;
        }
        map.end()
    }
}

pub fn report(report: &Report, out: &mut impl Write) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, report)?;
    writeln!(out)
}
