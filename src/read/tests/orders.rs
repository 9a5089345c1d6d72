//! Orders that are not open in full, wherever in their file they stand.

use super::*;

/// A table of sell orders with two more columns, in which `last` follows so many rows of `usual`.
fn orders(headings: &str, usual: &str, rows: usize, last: &str) -> String {
    let order = "A,ACME,2026-06-30,FUT,,sell,2700,510";
    let usual = format!("{order},{usual}\n").repeat(rows);
    format!(
        "client,symbol,expiry,option_type,strike,side,quantity,trigger,{headings}\n{usual}{order},{last}\n"
    )
}

#[test]
fn a_sign_that_an_order_is_not_open_in_full_is_asked_about_on_any_line() {
    let cases = [
        ("status,pending qty", "cancelled,", "open,1350", "\"pending qty\" may be a part"),
        ("status,filled qty", "open,", "open,1350", "\"filled qty\" may be a part"),
        ("status,other qty", "open,0", "open,1350", "\"other qty\" may be a part"),
        ("status,remarks", "open,", "partially filled,", "are partly filled"),
        ("status,filled qty", "open,0", "partially filled,", "are partly filled"),
        ("status,remarks", ",hedge", "cancelled,", "by \"status\", some orders are no longer open"),
        ("limit,remarks", "509,", "509,Cancelled by RMS", "no longer open"),
        ("limit,remarks", "509,hedge", "509,expired", "no longer open"),
        ("limit,remarks", "509,", "509,order expired", "no longer open"),
        ("limit,remarks", "509,", "509,Partially filled 1350", "are partly filled"),
        ("status,remarks", "open,", "open,part filled", "are partly filled"),
        ("status,pending", "cancelled,", "open,0", "\"pending\" may be a part"),
        ("status,filled lots", "open,", "open,1", "\"filled lots\" may be a part"),
        ("limit,remarks", "509,hedge", "509,done", "no longer open"),
        ("limit,remarks", "509,", "509,Rejected: margin not sufficient", "no longer open"),
        ("limit,remarks", "509,", "509,withdrawn", "no longer open"),
        ("status,order status", "active,open", "active,cancelled", "no longer open"),
        ("limit,cancelled", "509,N", "509,Y", "no longer open"),
        ("limit,cancel time", "509,", "509,10:15:00", "no longer open"),
        ("limit,active", "509,TRUE", "509,FALSE", "no longer open"),
        ("limit,matched", "509,", "509,1350", "\"matched\" may be a part"),
        ("limit,balance", "509,", "509,1350", "\"balance\" may be a part"),
        ("limit,pending lots", "509,", "509,1", "\"pending lots\" may be a part"),
        ("limit,trigger 2", "509,", "509,560", "the trigger of a second order"),
        ("limit,stop loss", "509,0", "509,490", "the trigger of a second order"),
        ("status,filled qty", "open,0", "open,4050", "is more than the order's 2700"),
    ];
    for (headings, usual, last, why) in cases {
        // So many rows are past the first ones, and are read in pieces.
        let error = refusal(orders(headings, usual, 12_000, last));
        let message = error.to_string();
        assert!(
            message.matches("line 12002").count() == 1 && message.contains(why),
            "{headings}: {message}"
        );
        assert!(error.question().is_some(), "{headings}");
    }
}

#[test]
fn a_late_remark_or_a_counted_part_is_no_doubt() {
    let cases = [
        ("limit,remarks", "509,", "509,part of a spread", -2700),
        ("limit,remarks", "509,", "509,Good Till Cancelled", -2700),
        ("limit,remarks", "509,", "509,KYC incomplete", -2700),
        ("status,remarks", "open,", "open,replaces a cancelled order", -2700),
        ("status,freeze qty", "open,", "open,40500", -2700),
        ("status,disclosed qty", "open,", "open,1350", -2700),
        ("status,filled qty", "open,0", "partially filled,1350", -1350),
        ("status,pending qty", "open,2700", "partially filled,1350", -1350),
    ];
    for (headings, usual, last, quantity) in cases {
        let source = read(orders(headings, usual, 3_000, last)).unwrap();
        let Content::Orders(book) = source.content else { panic!("{headings} are no orders") };
        assert_eq!(book.positions["ACME"][3_000].quantity.get(), quantity, "{headings}");
    }
}

#[test]
fn under_a_chosen_layout_a_plain_status_is_still_seen_and_quantities_are_not_added() {
    let today = orders("limit,remarks", "509,", 2, "509,Complete Capital Ltd");
    let error = refusal(&today);
    let question = error.question().unwrap();
    let mut choices = Choices::default();
    choices.remember(question, question.guess.clone());
    assert!(read_with(&today, &choices).is_ok());

    let tomorrow = orders("limit,remarks", "509,", 2, "509,cancelled");
    let error = read_with(tomorrow, &choices).map(drop).unwrap_err();
    assert!(error.to_string().contains("no longer open"), "{error}");

    let mut added = question.guess.clone();
    added.roles[9] = crate::read::columns::Role::Quantity;
    assert_eq!(added.check(10), Err("two columns are the quantity: choose one".to_owned()));
}

/// The one order of a table of ACME's June future, as `quantity trigger limit`.
fn one_order(headings: &str, cells: &str) -> Result<String, String> {
    let source = read(format!(
        "symbol,expiry,option_type,side,{headings}\nACME,2026-06-30,FUT,sell,{cells}\n"
    ))?;
    let Content::Orders(book) = source.content else { return Err("no orders".to_owned()) };

    let levels = book.levels["ACME"][0];
    let [trigger, limit] = [levels.trigger, levels.limit]
        .map(|level| level.map_or("-".to_owned(), |level| level.to_string()));
    Ok(format!("{} {trigger} {limit}", book.positions["ACME"][0].quantity.get()))
}

#[test]
fn an_orders_type_sign_and_headings_give_its_quantity_and_levels() {
    for (headings, cells, order) in [
        ("qty,Limit Px,status", "1350,560,open", "-1350 - 560.00"),
        ("qty,Lmt,status", "1350,560,open", "-1350 - 560.00"),
        ("qty,order rate,status", "1350,560,open", "-1350 - 560.00"),
        ("qty,price,order status", "1350,560,open", "-1350 - 560.00"),
        ("qty,order type,price,status", "1350,MARKET,528,open", "-1350 - -"),
        ("qty,order type,price,status", "1350,RL-MKT,528,pending", "-1350 - -"),
        ("qty,order type,price,status", "1350,After Market,560,pending", "-1350 - 560.00"),
        ("qty,order type,price,status", "1350,Market to Limit,560,pending", "-1350 - 560.00"),
        ("qty,order price,traded price", "1350,560,555", "-1350 - 560.00"),
        ("qty,limit,stop loss order", "1350,560,N", "-1350 - 560.00"),
        ("qty,OrderStopPrice,order price,status", "1350,510,509,open", "-1350 510.00 509.00"),
        ("qty,trigger,status,reject reason", "1350,510,open,price out of range", "-1350 510.00 -"),
        ("qty,trigger,cancelled,trailing stop", "1350,510,0.00,5", "-1350 510.00 -"),
        ("qty,order type,price,SLTP", "1350,SL,509,510", "-1350 510.00 509.00"),
        ("qty,filled qty,trigger", "-4050,1350,510", "-2700 510.00 -"),
        ("qty,filled qty,trigger", "-4050,-1350,510", "-2700 510.00 -"),
    ] {
        assert_eq!(one_order(headings, cells).as_deref(), Ok(order), "{headings}");
    }
}

#[test]
fn a_table_that_may_be_of_orders_is_never_read_as_something_else() {
    for (headings, cells, why) in [
        ("qty,order type,price,status", "1350,SL-M,510,open", "has no trigger"),
        ("qty,order type,price,status", "1350,STOP_LOSS_MARKET,510,pending", "has no trigger"),
        ("qty,trade time,order rate,trade rate", "1350,09:20:00,510,511", "trade"),
        ("qty,remaining lots,trigger", "4050,1,510", "may be a part"),
        ("qty,target price,status", "1350,560,open", "positions or open orders"),
        ("qty,price,status", "1350,509.00 / 510.00 trg.,OPEN", "positions or open orders"),
    ] {
        let refusal = one_order(headings, cells).unwrap_err();
        assert!(refusal.contains(why), "{headings}: {refusal}");
    }
}

#[test]
fn a_dealers_sheet_with_targets_is_a_book_and_a_brokers_client_id_is_the_client() {
    let book = book(
        "dhanClientId,contract,side,qty,entry,target,status\n1101,ACME26AUGFUT,buy,1000,500,560,open\n",
    );
    assert_eq!(held(&book), [FUTURE]);
    assert_eq!(book.positions["ACME"][0].client.as_deref(), Some("1101"));
}
