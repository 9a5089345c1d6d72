//! What a user has said that the columns of tables are, remembered by each table's header.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::read::columns::{ColumnChoice, Role, TableKind, key};
use crate::read::error::ReadError;
use crate::read::fault::Fault;
use crate::read::source::ColumnQuestion;
use crate::read::toml_file::from_toml;

const VERSION: u32 = 2;

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Choices {
    by_header: BTreeMap<Vec<String>, ColumnChoice>,
}

/// The version is read by itself first, since a later one may have fields that this release refuses.
#[derive(Deserialize)]
struct ChoicesVersion {
    exdate_columns: u32,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ChoicesFile {
    exdate_columns: u32,
    #[serde(default, rename = "table")]
    tables: Vec<Table>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Table {
    header: Vec<String>,
    kind: TableKind,
    roles: Vec<Role>,
}

impl Choices {
    /// Replaces any earlier choice for the same header.
    pub fn remember(&mut self, question: &ColumnQuestion, choice: ColumnChoice) {
        self.by_header.insert(question.start.header_key(), choice);
    }

    pub(in crate::read) fn get(&self, header_key: &[String]) -> Option<&ColumnChoice> {
        self.by_header.get(header_key)
    }

    pub fn to_toml(&self) -> Result<String, toml::ser::Error> {
        let tables = self.by_header.iter().map(|(header, choice)| Table {
            header: header.clone(),
            kind: choice.kind,
            roles: choice.roles.clone(),
        });
        toml::to_string(&ChoicesFile { exdate_columns: VERSION, tables: tables.collect() })
    }

    /// `name` is the file's, for messages.
    pub fn from_toml(name: &str, bytes: &[u8]) -> Result<Self, ReadError> {
        let version = from_toml::<ChoicesVersion>(name, bytes)?.exdate_columns;
        if version > VERSION {
            let message = format!(
                "these column choices are of version {version}, and this release reads up to {VERSION}: install a newer exdate"
            );
            return Err(ReadError::new(name, Fault::new(message)));
        }

        let mut choices = Self::default();
        for Table { header, kind, roles } in from_toml::<ChoicesFile>(name, bytes)?.tables {
            let header_key = header.iter().map(|heading| key(heading)).collect();
            choices.by_header.insert(header_key, ColumnChoice { kind, roles });
        }
        Ok(choices)
    }
}
