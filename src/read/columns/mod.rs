//! What the columns of a user's own table are for: decided from their headings and values, or asked.
//!
//! Start at [`decide()`], which is given a table's headings and first rows:
//!
//! 1. `words` and `heading` say what each heading means, and `column` what the values below it look like.
//! 2. `decide` settles the kind of table. `orders` and `lookalike` tell positions from what resembles them.
//! 3. `assign` gives out the roles of that kind in turn, through `side`, `naming`, `quantity` and `orders`.
//!    A column keeps the first role that it is given, so the order of these calls matters.
//! 4. Whatever could be read in two ways raises a doubt. The first doubt is put to the user, with a `guess`.

mod assign;
mod column;
mod decide;
mod guess;
mod heading;
mod lookalike;
mod naming;
mod order_watch;
mod orders;
mod quantity;
mod role;
mod side;
mod words;

use serde::{Deserialize, Serialize};

pub(super) use decide::{ColumnVerdict, Sample, decide};
pub(super) use heading::{Heading, key};
pub(super) use lookalike::has_order_numbers;
pub(super) use order_watch::{OrderType, OrderWatch};
pub(super) use orders::OrderStatus;
pub use role::{Role, TableKind};
pub(super) use side::check_titles;

use crate::model::text::join_in_words;

/// What a table holds, and what each of its columns is for.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct ColumnChoice {
    pub kind: TableKind,
    /// One for each column.
    pub roles: Vec<Role>,
}

impl ColumnChoice {
    /// Whether some column has a role, in rupees or in paise.
    pub fn has(&self, role: Role) -> bool {
        self.roles.iter().any(|own| own.in_rupees() == role)
    }

    /// The roles that its kind of table needs, and no column has.
    pub fn missing(&self) -> Vec<Role> {
        let mut needed = match self.kind {
            TableKind::Positions | TableKind::Orders if self.has(Role::Contract) => vec![],
            TableKind::Positions | TableKind::Orders => vec![Role::Symbol, Role::Expiry],
            TableKind::Shares => vec![Role::Symbol, Role::Quantity],
            TableKind::Contracts if self.has(Role::Contract) => vec![Role::Expiry, Role::Strike],
            TableKind::Contracts => vec![Role::Symbol, Role::Expiry, Role::Strike],
            TableKind::Actions => vec![Role::Symbol, Role::ExDate, Role::Purpose],
            TableKind::Limits => vec![Role::Symbol, Role::Freeze],
        };

        if self.kind == TableKind::Orders {
            needed.push(Role::Side);
            if !self.has(Role::Trigger) {
                needed.push(Role::Limit);
            }
        }
        if matches!(self.kind, TableKind::Positions | TableKind::Orders) {
            let counts_only_lots = self.has(Role::Lots) && !self.has(Role::Quantity);
            needed.push(if counts_only_lots { Role::Lot } else { Role::Quantity });
        }

        needed.retain(|&role| !self.has(role));
        needed
    }

    /// Checks that a table of this many columns can be read by this choice. `Err` says why not.
    pub fn check(&self, columns: usize) -> Result<(), String> {
        if self.roles.len() != columns {
            return Err(format!(
                "the choice is for {} columns, and the table has {columns}",
                self.roles.len()
            ));
        }

        for &role in self.roles.iter().filter(|&&role| role != Role::Unused) {
            if !Role::all(self.kind).contains(&role) {
                return Err(format!(
                    "a table of {} has no {} column",
                    self.kind.label(),
                    role.label()
                ));
            }
            let alike = self.roles.iter().filter(|other| other.in_rupees() == role.in_rupees());
            // A book may add up several quantities. An order has one: what is still open.
            let may_repeat =
                role.may_repeat() && !(self.kind == TableKind::Orders && role == Role::Quantity);
            if !may_repeat && alike.count() > 1 {
                return Err(format!(
                    "two columns are the {}: choose one",
                    role.in_rupees().label()
                ));
            }
        }

        let missing = self.missing();
        if missing.is_empty() {
            Ok(())
        } else {
            Err(format!("no column is the {}", any_of(&missing)))
        }
    }
}

/// Some roles as a message names them, such as `symbol or expiry`.
fn any_of(roles: &[Role]) -> String {
    let labels: Vec<String> = roles.iter().map(|role| role.label().to_owned()).collect();
    join_in_words(&labels, "or")
}
