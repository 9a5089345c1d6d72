//! Whose a row is, in a table that may group its rows under headings such as `Client: A1 - Rao`.

use super::Taken;
use crate::model::AccountCode;
use crate::model::text::harmless;
use crate::read::columns::Role;
use crate::read::table::row::Row;
use crate::read::table::row::furniture::client_in;

#[derive(Default)]
pub struct ClientGroups {
    /// The client that the last heading among the rows named.
    current: AccountCode,
}

impl ClientGroups {
    /// Starts the group of the client that a row's heading names. `earlier` are the clients of the rows so far.
    ///
    /// The first group's heading may stand above the table's header. There it is only a title, until another heading
    /// shows what it is. The earlier rows that name no client then become that group's.
    pub fn begin<'a>(
        &mut self,
        client: &str,
        row: &Row,
        earlier: impl Iterator<Item = &'a mut AccountCode>,
    ) -> Taken {
        if !self.has_begun()
            && let Some(first) = client_above_header(row)
        {
            for code in earlier {
                code.get_or_insert_with(|| harmless(&first).as_ref().into());
            }
        }

        self.current = Some(harmless(client).as_ref().into());
        Taken::Skipped("of client headings")
    }

    pub fn has_begun(&self) -> bool {
        self.current.is_some()
    }

    /// The client that a row names, or else that of its group.
    pub fn client_of(&self, row: &Row) -> AccountCode {
        row.code(Role::Client).or_else(|| self.current.clone())
    }
}

fn client_above_header(row: &Row) -> Option<String> {
    row.header.start.titles.iter().rev().find_map(|title| client_in(title))
}
