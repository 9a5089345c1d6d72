//! The layouts of brokers' exports of positions and orders, as data. A table in none of them is read by its
//! headings and values, as a desk's own.

use super::{BASE, Holds, Layout};
use crate::read::columns::Role::*;

/// Quantities are in shares and prices in rupees. People save these files again, and add totals.
const BOOK: Layout = Layout { holds: Holds::Positions, handmade: true, ..BASE };

/// The first layout whose needs a header meets is the file's.
pub const LAYOUTS: &[Layout] = &[
    // `triggers.rs` makes a row of each leg.
    Layout {
        name: "Kite triggers",
        holds: Holds::Orders,
        needs: &[
            (Contract, "tradingsymbol"),
            (Status, "status"),
            (Side, "transactiontype"),
            (Quantity, "quantity"),
            (Trigger, "triggervalues"),
            (Limit, "price"),
        ],
        may_have: &[(Client, "userid"), (Exchange, "exchange"), (Price, "lastprice")],
        year_first: true,
        ..BOOK
    },
    Layout {
        name: "Kite order book",
        holds: Holds::Orders,
        needs: &[
            (Unused, "variety"),
            (Contract, "tradingsymbol"),
            (Status, "status"),
            (Side, "transactiontype"),
            (Quantity, "pendingquantity"),
            (Trigger, "triggerprice"),
            (Limit, "price"),
            (Client, "accountid placedby"),
        ],
        may_have: &[(Exchange, "exchange")],
        year_first: true,
        ..BOOK
    },
    // Kite's quantity is net, and includes the overnight quantity.
    Layout {
        name: "Kite positions",
        needs: &[
            (Contract, "tradingsymbol"),
            (Quantity, "quantity"),
            (Average, "averageprice"),
            (Price, "lastprice"),
        ],
        may_have: &[(Exchange, "exchange")],
        only_others: Some(
            "instrumenttoken product overnightquantity multiplier closeprice value pnl m2m \
             unrealised realised buyquantity buyprice buyvalue buym2m sellquantity sellprice \
             sellvalue sellm2m daybuyquantity daybuyprice daybuyvalue daysellquantity \
             daysellprice daysellvalue",
        ),
        year_first: true,
        ..BOOK
    },
    Layout {
        name: "Zerodha positions",
        needs: &[
            (Unused, "product"),
            (Contract, "instrument"),
            (Quantity, "qty"),
            (Average, "avg"),
            (Price, "ltp"),
        ],
        only_others: Some("pl chg"),
        year_first: true,
        ..BOOK
    },
    // The column Quantity is what was bought and sold again, so the position is in Open Quantity.
    Layout {
        name: "Zerodha Console statement",
        needs: &[
            (Contract, "symbol"),
            (Quantity, "openquantity"),
            (Side, "openquantitytype"),
            (Unused, "realizedpl"),
        ],
        may_have: &[(Price, "previousclosingprice")],
        only_others: Some(
            "isin quantity buyvalue sellvalue realizedplpct openvalue unrealizedpl unrealizedplpct",
        ),
        year_first: true,
        ..BOOK
    },
    // Upstox's keys are much like Kite's, but it may write a trading symbol with the day first.
    Layout {
        name: "Upstox positions",
        needs: &[
            (Unused, "overnightbuyquantity"),
            (Unused, "overnightsellamount"),
            (Contract, "tradingsymbol"),
            (Quantity, "quantity"),
        ],
        may_have: &[(Exchange, "exchange"), (Average, "averageprice"), (Price, "lastprice")],
        ..BOOK
    },
    // The position is what was carried forward, plus the day's fills.
    Layout {
        name: "Kotak Neo positions",
        needs: &[
            (Contract, "trdsym"),
            (Quantity, "cfbuyqty"),
            (Quantity, "flbuyqty"),
            (ShortQuantity, "cfsellqty"),
            (ShortQuantity, "flsellqty"),
        ],
        may_have: &[
            (Client, "actid"),
            (Exchange, "exseg"),
            (Expiry, "expdt"),
            (OptionType, "opttp"),
            (Strike, "stkprc"),
            (Lot, "lotsz brdltqty"),
        ],
        ..BOOK
    },
    // The column Right holds the option type, and says `Others` for a future.
    Layout {
        name: "ICICI Breeze positions",
        needs: &[
            (Symbol, "stockcode"),
            (Instrument, "producttype"),
            (Expiry, "expirydate"),
            (Strike, "strikeprice"),
            (OptionType, "right"),
            (Side, "action"),
            (Quantity, "quantity"),
        ],
        may_have: &[(Exchange, "exchangecode"), (Average, "averageprice"), (Price, "ltp")],
        ..BOOK
    },
];
