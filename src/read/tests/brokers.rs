//! Brokers' position exports, and NSE's pages and daily reports.

use super::*;

const KITE: &str = r#"{"data": {"net": [{"tradingsymbol": "ACME26AUG200CE", "exchange": "NFO", "quantity": -500,
    "overnight_quantity": -500, "average_price": 4.5, "last_price": 4, "buy_quantity": 0, "sell_quantity": 500}]}}"#;
const BREEZE: &str = r#"[{"product_type": "Futures", "stock_code": "ACME", "expiry_date": "25-Aug-2026",
    "strike_price": "0", "right": "Others", "action": "Buy", "quantity": "1000", "order_id": ""}]"#;
const PAGE: &str = "<html><body><h2>Net position</h2><table>\
    <tr><th rowspan=2>Client<th colspan=2>Contract<th rowspan=2>Strike<th rowspan=2>Type<th rowspan=2>Net&nbsp;Qty\
    <tr><th>Symbol<th>Expiry<tr><td rowspan=2>A1<td>ACME<td>25/08/2026<td>&nbsp;<td>FUT<td>1,000\
    <tr><td>ACME<td>25/08/2026<td>200<td>CE<td>(500)</table></body></html>";

#[test]
fn an_export_is_read_by_its_own_rules_and_called_by_its_own_name() {
    let upstox = KITE.replace("\"buy_q", "\"overnight_sell_amount\": 1, \"overnight_buy_q");
    let kotak = r#"[{"trdSym": "ACME26AUG200CE", "brdLtQty": 500, "cfBuyQty": "500", "cfSellQty": "1500",
        "flBuyQty": "1000", "flSellQty": "500"}]"#;
    let console = "Symbol,Quantity,Realized P&L,Open Quantity,Open Quantity Type\nACME26AUG200CE,1000,250,500,sell\n";
    let cases = [
        (KITE, "Kite positions", SHORT_CALL),
        (&upstox, "Upstox positions", SHORT_CALL),
        (kotak, "Kotak Neo positions", SHORT_CALL),
        (BREEZE, "ICICI Breeze positions", FUTURE),
        (console, "Zerodha Console statement", SHORT_CALL),
        (
            "Product,Instrument,Qty.,Avg.,LTP\nNRML,ACME26AUGFUT,1000,1,1\n",
            "Zerodha positions",
            FUTURE,
        ),
        ("Instrument,Qty\nACME26AUGFUT,1000\n", "positions table", FUTURE),
    ];
    for (text, layout, position) in cases {
        assert_eq!(
            (read(text).unwrap().layout, held(&book(text))),
            (layout, vec![position.to_owned()])
        );
    }
}

#[test]
fn a_column_that_is_added_to_an_export_is_not_overlooked() {
    let text = "Product,Instrument,Qty.,Avg.,LTP,Side\nNRML,ACME26AUG200CE,500,1,1,Sell\n";
    assert_eq!(held(&book(text)), [SHORT_CALL]);
}

#[test]
fn an_empty_column_decides_nothing() {
    assert!(
        refusal(BREEZE.replace("\"order_id\": \"\"", "\"order_id\": \"77\""))
            .to_string()
            .contains("order")
    );
    let text = "Contract,Net Qty,Qty,Board lot size,Lot size\nACME26AUGFUT,,1000,,500\n";
    assert_eq!(held(&book(text)), [FUTURE]);
    assert_eq!(book(text).positions["ACME"][0].lot.unwrap().get(), 500);
}

#[test]
fn an_html_table_is_a_sheet_and_any_other_page_is_a_failed_download() {
    let book = book(PAGE);
    assert_eq!(held(&book), [FUTURE, SHORT_CALL]);
    assert_eq!(book.positions["ACME"][1].client.as_deref(), Some("A1"));

    assert!(refusal(PAGE.replace("</table>", "")).to_string().contains("cut short"));
    let denied = "<html><table><tr><td>Access<td>denied</table></html>";
    assert_eq!(refusal(denied).cause(), FaultCause::NoContent);
}

#[test]
fn an_option_chain_has_its_symbol_and_expiry_in_its_name_and_no_day() {
    let text = "CALLS,,PUTS\n,CHNG IN OI,IV,LTP,STRIKE,LTP,IV,CHNG IN OI,\n,5,22.1,31.00,\"1,000.00\",-,23.0,3,\n";
    let source =
        read_named("option-chain-ED-BAJAJ-AUTO-25-Aug-2026 (1).csv", text.as_bytes(), None)
            .unwrap();
    assert_eq!(source.clues.in_name, None);

    let Content::Contracts(file) = source.content else { panic!("not contracts") };
    let listed = file.listings["BAJAJ-AUTO"][0].contracts.iter();
    let prices: Vec<_> =
        listed.map(|contract| (contract.expiry.to_string(), contract.price)).collect();
    assert_eq!(
        prices,
        [("2026-08-25".into(), Some(Price::from_paise(3100))), ("2026-08-25".into(), None)]
    );
    assert!(read(text).unwrap_err().contains("only in the file's name"));
}

#[test]
fn the_daily_reports_and_dhans_detailed_list_are_read_in_their_units() {
    let options = "INSTRUMENT,SYMBOL    ,EXP_DATE  ,STR_PRICE  ,OPT_TYPE,CLOSE_PRICE,OPEN_INT*\n\
                   OPTSTK    ,ACME      ,25/08/2026,00000350.00,PE      ,00000003.10,0000020450\n* - At the close\n";
    assert_eq!(contracts(options), ["ACME 2026-08-25 PE 350.00 ? ? 3.10 ?"]);

    let dhan = "EXCH_ID,INSTRUMENT,UNDERLYING_SYMBOL,LOT_SIZE,SM_EXPIRY_DATE,STRIKE_PRICE,OPTION_TYPE,TICK_SIZE\n\
                NSE,FUTSTK,ACME,500,25/08/26,-0.01,XX,10\n";
    assert_eq!(contracts(dhan), ["ACME 2026-08-25 FUT ? 500 ? ? 0.10"]);
}
