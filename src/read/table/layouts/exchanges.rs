//! The layouts of the exchanges' and clearing houses' files, as data.

use super::{BASE, DateForm, Holds, Layout, Telltale};
use crate::model;
use crate::read::columns::Role::*;
use crate::read::source::clues::Dating;

const NSE: Option<model::Exchange> = Some(model::Exchange::Nse);

const MASTER: Layout = Layout {
    name: "contract master",
    needs: &[
        (Instrument, "fininstrmnm"),
        (Symbol, "tckrsymb"),
        (Expiry, "xprydt"),
        (Strike, "strkpric"),
        (OptionType, "optntp"),
        (Freeze, "maxtradqty"),
    ],
    may_have: &[
        (Token, "fininstrmid"),
        (Lot, "newbrdlotqty minlot"),
        (Tick, "bidintrvl"),
        (Price, "basepric"),
        (Deleted, "delflg"),
        (Written, "stockrcrddt"),
        (StartDate, "startdt"),
    ],
    in_paise: &[Strike, Tick, Price],
    dates: DateForm::NseSeconds,
    dating: Dating::Master,
    exchange: NSE,
    freeze_plus_one: true,
    ..BASE
};

/// The legacy master has no header. `LEGACY_COLUMNS` gives its columns the master's headings, by position.
pub const LEGACY_MASTER: Layout = Layout { name: "legacy contract file", ..MASTER };
pub const LEGACY_WIDTH: usize = 69;
pub const LEGACY_COLUMNS: [(usize, &str); 11] = [
    (0, "FinInstrmId"),
    (2, "FinInstrmNm"),
    (3, "TckrSymb"),
    (6, "XpryDt"),
    (7, "StrkPric"),
    (8, "OptnTp"),
    (31, "NewBrdLotQty"),
    (32, "BidIntrvl"),
    (34, "MaxTradQty"),
    (67, "BasePric"),
    (68, "DelFlg"),
];

/// The first layout whose needs a header meets is the file's.
pub const LAYOUTS: &[Layout] = &[
    MASTER,
    Layout {
        name: "cash bhavcopy",
        holds: Holds::Closes,
        needs: &[
            (Symbol, "tckrsymb"),
            (Series, "sctysrs"),
            (Price, "clspric"),
            (TradeDate, "traddt"),
        ],
        first_row: Some(Telltale { heading: "sgmt", value: "CM" }),
        ..BASE
    },
    Layout {
        name: "legacy cash bhavcopy",
        holds: Holds::Closes,
        needs: &[
            (Symbol, "symbol"),
            (Series, "series"),
            (Price, "close"),
            (TradeDate, "timestamp"),
            (Unused, "prevclose"),
        ],
        ..BASE
    },
    Layout {
        name: "full cash bhavcopy",
        holds: Holds::Closes,
        needs: &[
            (Symbol, "symbol"),
            (Series, "series"),
            (Price, "closeprice"),
            (TradeDate, "date1"),
        ],
        ..BASE
    },
    Layout {
        name: "clearing positions",
        holds: Holds::Positions,
        needs: &[
            (Symbol, "tckrsymb"),
            (Expiry, "xprydt"),
            (Strike, "strkpric"),
            (OptionType, "optntp"),
            (Quantity, "pstexrcassgndlngqty"),
            (ShortQuantity, "pstexrcassgndshrtqty"),
        ],
        may_have: &[
            (Instrument, "fininstrmtp"),
            (ClearingMember, "clrmmbid"),
            (TradingMember, "brkrorctdnptcptid"),
            (Client, "clntid"),
            (Lot, "newbrdlotqty"),
            (Price, "sttlmpric"),
            (TradeDate, "rptgdt bizdt"),
        ],
        ..BASE
    },
    Layout {
        name: "bhavcopy",
        holds: Holds::Prices,
        needs: &[
            (Instrument, "fininstrmtp"),
            (Symbol, "tckrsymb"),
            (Expiry, "xprydt"),
            (Strike, "strkpric"),
            (OptionType, "optntp"),
            (TradeDate, "traddt"),
        ],
        may_have: &[
            (Token, "fininstrmid"),
            (Price, "sttlmpric"),
            (SharePrice, "undrlygpric"),
            (OpenInterest, "opnintrst"),
            (Lot, "newbrdlotqty"),
            (ActualExpiry, "fininstrmactlxprydt"),
            (Exchange, "src"),
        ],
        ..BASE
    },
    Layout {
        name: "legacy bhavcopy",
        holds: Holds::Prices,
        needs: &[
            (Instrument, "instrument"),
            (Symbol, "symbol"),
            (Expiry, "expirydt"),
            (Strike, "strikepr"),
            (OptionType, "optiontyp optiontype"),
            (Price, "settlepr"),
        ],
        may_have: &[(OpenInterest, "openint"), (TradeDate, "timestamp")],
        exchange: NSE,
        ..BASE
    },
    Layout {
        name: "daily options report",
        holds: Holds::Prices,
        needs: &[
            (Instrument, "instrument"),
            (Symbol, "symbol"),
            (Expiry, "expdate"),
            (Strike, "strprice"),
            (OptionType, "opttype"),
            (Price, "closeprice"),
        ],
        may_have: &[(OpenInterest, "openint")],
        exchange: NSE,
        ..BASE
    },
    Layout {
        name: "daily futures report",
        holds: Holds::Prices,
        needs: &[
            (Instrument, "instrument"),
            (Symbol, "symbol"),
            (Expiry, "expdate"),
            (Price, "closeprice"),
            (OpenInterest, "openint"),
            (Unused, "noofcont"),
        ],
        exchange: NSE,
        ..BASE
    },
    Layout {
        name: "option chain",
        holds: Holds::OptionChain,
        needs: &[
            (Strike, "strike strikeprice"),
            (Unused, "chnginoi"),
            (Unused, "iv"),
            (Unused, "ltp"),
        ],
        ..BASE
    },
    Layout {
        name: "daily volatilities",
        holds: Holds::Volatilities,
        needs: &[(Symbol, "symbol"), (Rate, "applicabledailyvolatility*")],
        may_have: &[(TradeDate, "date")],
        ..BASE
    },
    Layout {
        name: "exposure margins",
        holds: Holds::ExposureRates,
        needs: &[(Symbol, "symbol"), (Series, "instrumenttype"), (Rate, "totalapplicableelm*")],
        ..BASE
    },
    Layout {
        name: "strike scheme",
        holds: Holds::Schemes,
        needs: &[
            (Symbol, "symbol"),
            (Month, "monthtype"),
            (Step, "stepvalue"),
            (EachSide, "noofstrikesprovideditm"),
        ],
        may_have: &[(EachSideInAll, "totalstrikesincludingreserveitm")],
        ..BASE
    },
    Layout {
        name: "BSE action list",
        holds: Holds::Actions,
        needs: &[(Symbol, "securityname shortname"), (ExDate, "exdate"), (Purpose, "purpose")],
        ..BASE
    },
];

/// The lots file is recognised by its columns that are months.
pub const MARKET_LOTS: Layout =
    Layout { name: "market lots", holds: Holds::Lots, needs: &[(Symbol, "symbol")], ..BASE };
