//! How many shares a row of a book holds: from one column, from the sum of several, or from lots.

use rust_decimal::Decimal;

use super::Row;
use crate::read::columns::Role;
use crate::read::fault::Fault;

impl Row<'_> {
    /// The shares held, before any side is applied. `None` for a closed position whose net quantity is left empty.
    pub fn net_quantity(&self) -> Result<Option<Decimal>, Fault> {
        self.check_quantity_is_not_merged()?;

        if !self.header.has(Role::Quantity) {
            let lots = self.need(Role::Lots, self.integer(Role::Lots)?)?;
            let lot = self.need(Role::Lot, self.shares(Role::Lot)?)?;
            return Ok(Some(lots.saturating_mul(lot.value())));
        }

        let mut net: Option<Decimal> = None;
        for &column in &self.header.long_columns {
            if let Some(long) = self.integer_at(Some(column))? {
                net = Some(net.unwrap_or_default().saturating_add(long));
            }
        }
        for &column in &self.header.short_columns {
            if let Some(short) = self.integer_at(Some(column))? {
                net = Some(net.unwrap_or_default().saturating_sub(short.abs()));
            }
        }

        if net.is_none() && self.header.is_quantity_net {
            return Ok(None);
        }
        self.need(Role::Quantity, net).map(Some)
    }

    fn check_quantity_is_not_merged(&self) -> Result<(), Fault> {
        for role in [Role::Quantity, Role::ShortQuantity, Role::Lots] {
            if self.header.column(role).is_some_and(|column| self.record.is_merged(column)) {
                return Err(self.fault(
                    role,
                    "it is merged with the cell above, so it may be each row's or their sum: give each row its own",
                ));
            }
        }
        Ok(())
    }

    pub fn unreadable_side(&self) -> Fault {
        self.bad_cell(Role::Side, "is not a side: write buy or sell")
    }
}
