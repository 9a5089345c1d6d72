//! How the columns of a book are told by their headings and values.

use super::*;

/// A book of a future and a call, with further columns.
fn with_columns(headings: &str, future: &str, call: &str) -> String {
    format!(
        "Symbol,Expiry,Strike,Option Type,{headings}\nACME,25-Aug-2026,,FUT,{future}\nACME,25-Aug-2026,200,CE,{call}\n"
    )
}

#[test]
fn the_side_and_the_quantity_are_found_under_any_heading() {
    let cases = [
        ["Action,Qty", "Buy,1000", "Sell,500"],
        ["Anything,Qty", "B,1000", "S,500"],
        ["Position,Shares", "Long,1000", "Short,-500"],
        ["Qty,NetQty", "3000,1000", "700,-500"],
        ["B/F Qty,Day Net Qty,Quantity (Net)", "500,500,1000", "0,-500,-500"],
        ["OPENING_QTY,BUY_QTY,SALE_QTY,CLOSING_QTY", "500,500,0,1000", "0,0,500,-500"],
        ["Long Qty,Short Qty", "1000,", ",500"],
        ["Lots,Lot Size,View", "2,500,Long", "1,500,Short"],
        ["Qty,Side", "1000,", "-500,"],
        ["Long/(Short)", "1000", "(500)"],
        ["netQty,qty,side", "1000,1000,1", "-500,500,-1"],
        ["Role,Nos. of Shares", "Holder,1000", "Writer,500"],
        ["B/F Qty,Buy Qty,Sell Qty,C/F Qty", "500,500,0,1000", "-1000,500,0,-500"],
        ["Branch,Net Qty", "B,1000", "B,-500"],
        ["Qty,Cover Quantity", "1000,0", "-500,0"],
        ["+/-,Qty", "+,1000", "-,500"],
        ["Qty,Pro/Cli,Gamma", "1000,P,1", "-500,C,0"],
    ];
    for [headings, future, call] in cases {
        assert_eq!(
            held(&book(with_columns(headings, future, call))),
            [FUTURE, SHORT_CALL],
            "{headings}"
        );
    }
}

#[test]
fn harmless_columns_do_not_put_a_book_of_longs_in_doubt() {
    let cases = [
        ["Qty,Hedged", "1000,Y", "500,N"],
        ["Qty,Moneyness", "1000,ITM", "500,OTM"],
        ["Qty,Client Code,Client Name", "1000,A1,Best Sales Corp", "500,A2,Ram"],
        ["Qty,Series", "1000,S", "500,S"],
        ["Qty,Remarks", "1000,sell above 210", "500,Short Covering"],
        ["Qty,Short Name", "1000,Acme", "500,Acme"],
        ["Qty,Remarks", "1000,short term", "500,hedge"],
    ];
    for [headings, future, call] in cases {
        assert_eq!(
            held(&book(with_columns(headings, future, call))),
            [FUTURE, &SHORT_CALL.replace("-500", "500")],
            "{headings}"
        );
    }
}

#[test]
fn a_bare_rate_is_the_entry_price() {
    let future =
        book(with_columns("Qty,Rate,Close Price", "1000,190,205", "-500,4,5")).positions["ACME"][0]
            .clone();
    assert_eq!(
        (future.average, future.price),
        (Some(Price::from_paise(19_000)), Some(Price::from_paise(20_500)))
    );
}

#[test]
fn rows_under_a_clients_heading_are_that_clients_and_totals_are_nobodys() {
    let grouped = book(
        "Contract,Net Qty\nClient : A1\u{a0}– RAM,\nACME26AUGFUT,1000\nClient : A2,\nACME26AUG200CE,-500\n",
    );
    let clients: Vec<_> =
        grouped.positions["ACME"].iter().map(|held| held.client.as_deref()).collect();
    assert_eq!(clients, [Some("A1"), Some("A2")]);
    let totalled = "Client,Contract,Net Qty\nTotal Securities,ACME26AUGFUT,1000\nSub Total,ACME26AUGFUT,1000\nA2,ACME26AUG200CE,-500\n";
    assert_eq!(held(&book(totalled)), [FUTURE, SHORT_CALL]);
}

#[test]
fn a_clients_code_in_a_heading_may_look_like_a_strike() {
    for code in ["C001", "P1001", "PE101"] {
        let grouped = book(format!(
            "symbol,expiry,option_type,strike,quantity\nClient : {code} - RAO\nACME,2026-06-30,FUT,,1350\n"
        ));
        assert_eq!(grouped.positions["ACME"][0].client.as_deref(), Some(code));
    }
}

#[test]
fn the_first_clients_heading_may_stand_above_the_header() {
    let positions =
        book("Client: A1\nContract,Net Qty\nACME26AUGFUT,1000\nClient: A2,\nACME26AUG200CE,-500\n");
    let clients: Vec<_> =
        positions.positions["ACME"].iter().map(|held| held.client.as_deref()).collect();
    assert_eq!(clients, [Some("A1"), Some("A2")]);

    let holdings = "Client: A1\nInstrument,Qty.,Avg. cost,LTP\nACME,10,150,200\nClient: A2,,,\nACME,20,150,200\n";
    let Content::Shares(shares) = read(holdings).unwrap().content else { panic!("not shares") };
    let clients: Vec<_> = shares["ACME"].iter().map(|held| held.client.as_deref()).collect();
    assert_eq!(clients, [Some("A1"), Some("A2")]);
}

#[test]
fn no_row_is_lost_or_counted_twice_without_a_word() {
    let cases = [
        (
            "Symbol,Expiry,Qty\nACME,25-Aug-2026,1000\n\nSymbol,Expiry,Strike,Type,Qty\nACME,25-Aug-2026,200,CE,-500\n",
            "two tables",
        ),
        (
            "Date,Contract,Net Qty\n13-Aug-2026,ACME26AUGFUT,1000\n14-Aug-2026,ACME26AUGFUT,1000\n",
            "on two days",
        ),
        ("Contract,Qty\nACME26AUGFUT,1000\nTotal Short,1000\n", "no quantity has a sign"),
        (r#"{"long": [], "short": [{"symbol": "ACME26AUGFUT", "qty": 1000}]}"#, "give each a side"),
        (
            r#"{"net": [{"symbol": "ACME26AUGFUT", "qty": 1}], "more": [{"symbol": "ACME26AUGFUT", "qty": 2}]}"#,
            "several lists",
        ),
    ];
    for (text, why) in cases {
        assert!(refusal(text).to_string().contains(why), "{text}");
    }
    let late = format!(
        "Contract,Qty,Nature\n{}ACME26AUG200CE,500,Sell\n",
        "ACME26AUGFUT,1000,\n".repeat(2_001)
    );
    assert!(read(late).unwrap().warnings[0].contains("shorts were read as longs"));
}

#[test]
fn what_could_be_read_two_ways_is_asked() {
    let cases = [
        (
            ["Qty,Open Position", "1000,500", "500,500"],
            "\"Qty\" and \"Open Position\" could each be the quantity",
        ),
        (
            ["BF Qty,Buy Qty,Sell Qty,Net Qty", "500,500,0,500", "0,0,500,-500"],
            "may leave out \"BF Qty\"",
        ),
        (
            ["BF Qty,Buy Qty,Sell Qty", "500,500,0", "0,0,500"],
            "\"BF Qty\" may be a part of the position",
        ),
        (["Open Qty,Buy Qty,Sell Qty", "500,500,0", "0,0,500"], "may not be the net quantity"),
        (["Qty (Lots)", "2", "-1"], "counts lots, and no column gives the lot size"),
        (["Qty,Dr/Cr", "1000,Dr", "500,Cr"], "may be a side"),
        (["Qty,Leg", "1000,Long future", "500,Short call"], "holds \"Short call\""),
        (["Qty,Sauda", "1000,Kharida", "500,Becha"], "may be a side"),
        (["Qty,Is Short", "1000,0", "500,1"], "may be a side"),
        (["Qty,Market Value", "1000,201000", "500,-1500.50"], "the side is not clear"),
        (["Qty,Action,STT", "1000,Buy,2", "500,Sell,2"], "may be trades"),
        (["Buy Qty,Sell Qty,Net Qty", "1000,0,1000", "0,500,500"], "other columns show a short"),
        (["Lots,Net Qty", "2,1000", "-1,500"], "other columns show a short"),
        (["Lots,Qty,B/S", "2,500,B", "1,500,S"], "may be the lot size"),
        (["Day Buy Qty,Day Sell Qty", "1000,0", "0,500"], "may be a part of the position"),
        (["Net Qty,Last Trade Side", "1000,Sell", "500,Buy"], "may not be those of the positions"),
        (["Qty,Position", "1000,Open (L)", "500,Open (S)"], "may be a side"),
        (["Qty,Strategy", "1000,Hedge", "500,Call Writing"], "may be a side"),
        (["Qty,Status", "1000,Open", "-500,Closed"], "are closed"),
        (["Qty,Exit Date", "1000,", "-500,05-Aug-2026"], "are closed"),
        (
            ["Qty,Buy Date,Sell Date", "1000,03-Aug-2026,", "500,03-Aug-2026,05-Aug-2026"],
            "are closed",
        ),
        (["Qty,Holding Term", "1000,Short", "500,Long"], "may not be those of the positions"),
        (["Qty,Order No", "1000,11", "500,12"], "may be trades"),
        (["Qty,Code", "1000,S", "500,S"], "holds only S"),
        (["Qty,Side,Action", "1000,B,Sell", "500,S,Sell"], "could each be the side"),
        (["Qty,Side,Book,Action", "1000,B,L,Sell", "500,S,L,Buy"], "could each be the side"),
        (["Qty,Side", "1000,S", "-500,S"], "not on every row"),
        (["Qty,Side,Time", "1000,B,10:01", "500,S,10:02"], "may be trades"),
        (["Qty,Side", "1000,1", "500,2"], "\"1\" is not a side"),
        (["Stake", "1000", "-500"], "looks like part of a position"),
    ];
    for ([headings, future, call], want) in cases {
        let error = refusal(with_columns(headings, future, call));
        assert!(
            error.to_string().contains(want) && error.question().is_some() && !error.is_foreign(),
            "{error}"
        );
    }
}

#[test]
fn every_open_row_has_a_side_or_none_has() {
    let error = |future, call| refusal(with_columns("Qty,Side", future, call)).to_string();
    assert!(error("1000,Buy", "500,").contains("line 3, column 6 (Side): this row has no side"));
    assert!(error("1000,", "500,Sell").contains("line 2 has none"));
    assert!(error("1000,Buy", "500,#N/A").contains("the side is the error \"#N/A\""));
    assert_eq!(
        held(&book(with_columns("Qty,Side", "1000,Buy", "0,")))[1],
        "ACME 2026-08-25 CE 200.00 0"
    );
}

#[test]
fn orders_and_holdings_are_never_taken_for_a_book() {
    let orders = "Type,Instrument,Qty.,Trigger\nSELL,ACME26AUG200CE,1000,5\n";
    assert!(matches!(read(orders).unwrap().content, Content::Orders(_)));

    let json = r#"{"data":[{"tradingsymbol":"ACME","isin":"INE0","product":"CNC","quantity":10}]}"#;
    for holdings in ["Instrument,Qty.,Avg. cost,LTP\nACME,10,150,200\n", json] {
        let Content::Shares(held) = read(holdings).unwrap().content else { panic!("{holdings}") };
        assert_eq!(held["ACME"][0].quantity.get(), 10);
    }
}

#[test]
fn trades_are_refused_as_what_they_are() {
    let cases = [
        ("Trade ID,Type,Instrument,Qty.\n1,SELL,ACME26AUG200CE,1000\n", "trade book"),
        ("Order book\nType,Instrument,Qty.\nSELL,ACME26AUG200CE,1000\n", "trade book"),
        (
            r#"{"data":{"day":[{"tradingsymbol":"ACME26AUGFUT","quantity":7}]}}"#,
            "only the day's trades",
        ),
    ];
    for (text, want) in cases {
        let error = refusal(text);
        assert!(error.to_string().contains(want) && error.is_foreign(), "{error}");
    }
    assert!(book("Product,Instrument,Qty.,Avg.,LTP\nMIS,ACME,10,150,200\n").positions.is_empty());
}

#[test]
fn a_terminal_leaves_cells_empty_and_ends_with_a_total() {
    let text = "Symbol,Ser/Exp,Strike Price,Option Type,Net Qty,Avg Rate,Market Price,MTM,A,B,C,D\n\
                ACME,25AUG2026,,,1000,199.12345678,201,,,,,\nACME,25AUG2026,200.00,CE,-500,0,3,,,,,\n\
                ACME,25AUG2026,210.00,CE,,,2,,,,,\nACME,EQ,,,5,1,2,,,,,\n-------,,,,,,,,,,,\n(ALL),,,,0,,,,,,,\n";
    let future = &book(text).positions["ACME"][0];
    assert_eq!(held(&book(text)), [FUTURE, SHORT_CALL]);
    assert_eq!(
        format!("{} {}", future.average.unwrap(), future.price.unwrap()),
        "199.123457 201.00"
    );
    assert_eq!(
        read(text).unwrap().rows_summary(Default::default()),
        "2 rows read; skipped 1 of ruled lines, 1 of shares, which are kept apart, 1 of totals and 1 without a net quantity. \
         Columns not used: \"MTM\", \"A\", \"B\", \"C\" and \"D\"."
    );
}

#[test]
fn kites_json_gives_the_net_positions_at_the_last_price() {
    let entry = |quantity| {
        format!(
            r#"{{"tradingsymbol":"ACME26AUG200CE","quantity":{quantity},"average_price":25.5,"close_price":7,"last_price":8}}"#
        )
    };
    let book = book(format!(
        r#"{{"status":"success","data":{{"day":[{}],"net":[{}]}}}}"#,
        entry(1000),
        entry(-500)
    ));
    let call = &book.positions["ACME"][0];
    assert_eq!(held(&book), [SHORT_CALL]);
    assert_eq!(format!("{} {}", call.average.unwrap(), call.price.unwrap()), "25.50 8.00");
}

#[test]
fn a_contract_is_read_from_its_name_in_any_usual_order() {
    let futures = "ACME26AUGFUT|ACME25AUG26FUT|ACME25AUG26F|NSE:ACME26AUGFUT|ACME FUT 25 AUG 26|FUT-ACME-25-Aug-2026|\
                   FUTSTK ACME 25AUG2026|ACME 25AUG2026|ACME-Aug2026-FUT";
    let calls = "ACME26AUG200CE|ACME25AUG26C200|ACME25AUG2026200CE|ACME 200 CE 25 AUG 26|OPT-ACME-25-Aug-2026-200-CE|\
                 OPTSTK ACME 25/08/2026 CE 200.00|acme 25th Aug 2026 200 call|ACME-Aug2026-200-CE";
    for (names, quantity, want) in [(futures, 1000, FUTURE), (calls, -500, SHORT_CALL)] {
        for name in names.split('|') {
            assert_eq!(held(&book(format!("Contract,Qty\n{name},{quantity}\n"))), [want], "{name}");
        }
    }
    for symbol in ["BSE", "360ONE", "M&M", "BAJAJ-AUTO", "TV18BRDCST"] {
        let text = format!("Contract,Qty\n{symbol}26AUGFUT,1\n{symbol} 25 AUG 2026 FUT,1\n");
        assert_eq!(book(text).positions[symbol].len(), 2, "{symbol}");
    }
}

#[test]
fn a_name_that_is_not_whole_or_is_contradicted_stops_the_book() {
    let cases = [
        ("Contract,Qty\nACME26AUGFUT,1\nACME26AUX200CE,1\n", "cannot be read as a contract"),
        ("Contract,Qty,Other contract\nACME26AUGFUT,1,ACME26SEPFUT\n", "name different contracts"),
        ("Contract,Strike,Qty\nACME26AUG200CE,20000,1\n", "does not agree"),
        ("Contract,Qty\nACME26AUGFUT,1\nShort positions,\nACME26AUG200CE,1\n", "line 3"),
    ];
    for (text, want) in cases {
        let error = refusal(text).to_string();
        assert!(error.contains(want), "{error}");
    }
    assert_eq!(
        held(&book("Contract,Expiry,Qty\nACME 25 AUG 200 CALL,2026-08-25,-500\n")),
        [SHORT_CALL]
    );
}

#[test]
fn the_day_first_style_is_told_by_the_rest_of_the_book_or_left_open() {
    let with_row =
        |other: &str| book(format!("tradingsymbol,quantity\nACME25JAN2450CE,1\n{other}"));
    let (year_first, day_first) = ("ACME 2025-01-30 CE 2450.00 1", "ACME 2024-01-25 CE 50.00 1");
    for (other, want) in [
        ("ACME25JAN24FUT,1", day_first),
        ("ACME25JANFUT,1", year_first),
        ("ACME25JAN2250CE,1", year_first),
    ] {
        assert_eq!(
            (held(&with_row(other))[0].as_str(), with_row(other).other_reading),
            (want, None),
            "{other}"
        );
    }
    assert!(
        !with_row("ACME25JAN24FUT,1").has_expiries_by_rule
            && with_row("ACME25JANFUT,1").has_expiries_by_rule
    );
    assert_eq!(held(&with_row("")), [year_first]);
    assert_eq!(held(&with_row("").other_reading.unwrap()), [day_first]);
}

#[test]
fn a_quoted_cell_may_have_lines_but_not_swallow_a_row() {
    assert_eq!(
        held(&book(with_columns("Qty,Note", "1000,\"a, b, c,\nd, e\"", "-500,"))),
        [FUTURE, SHORT_CALL]
    );
    assert!(
        refusal(with_columns("Qty,Note", "1000,\"a", "-500,b\""))
            .to_string()
            .contains("line 2: a quote opens here")
    );
}

#[test]
fn a_large_book_read_in_pieces_is_the_same_as_one_read_line_by_line() {
    let rows = |range: std::ops::Range<u32>| {
        range
            .map(|n| format!(",S{},25-Aug-2026,CE,{},{n}\n", n % 3, 100 + n % 7))
            .collect::<String>()
    };
    let book = |middle: &str, quoted: &str| {
        let text = format!(
            "client,symbol,expiry,type,strike,quantity\n{}{middle}{}",
            rows(1..30_000),
            rows(30_000..70_000)
        );
        // A quote early on keeps the whole of it on one core.
        let text = text.replacen(",12000\n", &format!(",{quoted}12000{quoted}\n"), 1);
        stream(
            "b.csv",
            text.as_bytes(),
            ReadRequest::whole(&Choices::default(), &Progress::default()),
        )
        .map(|mut sources| sources.remove(0))
        .map(|one| (one.rows, one.skipped, one.notes, one.content))
    };
    for middle in [
        "",
        "\n\n",
        "Client : A1\n",
        "Total,,,,,5\n",
        ",S1,25-Aug-2026,CE,100,many\n",
        "Short positions below\n",
    ] {
        assert!(book(middle, "") == book(middle, "\""), "{middle}");
    }
    assert_eq!(book("", "").unwrap().0, 69_999);
    assert!(
        book(",S1,25-Aug-2026,CE,100,many\n", "").unwrap_err().to_string().contains("line 30001,")
    );
}

#[test]
fn a_subtotal_that_repeats_its_contract_is_no_position() {
    let start =
        "Sr,Client,Symbol,Expiry,Type,Strike,Qty,Remarks\n1,A1,ACME,25-Aug-2026,CE,200,-500,\n";
    for total in [
        "Total,,ACME,25-Aug-2026,,,-500,",
        "Sub total:,A1,ACME,25-Aug-2026,CE,200,-500,",
        ",,ACME,25-Aug-2026,,,-500,TOTAL",
        "ACME Total,,ACME,25-Aug-2026,CE,200,-500,",
        ",Sub Total A1,ACME,25-Aug-2026,CE,200,-500,",
        ",Total for A1,ACME,25-Aug-2026,CE,200,-500,",
        ",Total:A1,ACME,25-Aug-2026,CE,200,-500,",
    ] {
        assert_eq!(held(&book(format!("{start}{total}\n"))), [SHORT_CALL], "{total}");
    }

    for position in [
        "2,Total Securities,ACME,25-Aug-2026,FUT,,1000,",
        "Adani Total,A1,ACME,25-Aug-2026,FUT,,1000,",
        "2,TOTAL-01,ACME,25-Aug-2026,FUT,,1000,",
        "2,TOTAL01,ACME,25-Aug-2026,FUT,,1000,",
        "2,A1,ACME,25-Aug-2026,FUT,,1000,Total",
    ] {
        assert_eq!(held(&book(format!("{start}{position}\n"))), [SHORT_CALL, FUTURE], "{position}");
    }
}

#[test]
fn an_unquoted_grouped_number_is_refused_even_if_the_last_column_is_empty() {
    let header = "Symbol,Expiry,Type,Strike,Qty,Remarks";
    let sound = "ACME,25-Aug-2026,CE,200,-500,";
    for split in ["ACME,25-Aug-2026,CE,Rs 1,240,500,", "ACME,25-Aug-2026,FUT,,-1,000,"] {
        for (text, line) in [([header, sound, split], "line 3"), ([header, split, sound], "line 2")]
        {
            let refusal = refusal(text.join("\n") + "\n").to_string();
            assert!(refusal.contains(line) && refusal.contains("put quotes"), "{refusal}");
        }
    }

    let always_ends_in_a_comma = "Symbol,Expiry,Type,Strike,Qty\nACME,25-Aug-2026,CE,50,500,\n";
    assert_eq!(held(&book(always_ends_in_a_comma)), ["ACME 2026-08-25 CE 50.00 500"]);
    assert_eq!(held(&book(format!("{header}\n{sound}\n{sound},\n"))), [SHORT_CALL; 2]);

    let tabs = format!("{header}\n{sound}\nACME,25-Aug-2026,CE,50,500,,\n").replace(',', "\t");
    assert_eq!(held(&book(tabs)), [SHORT_CALL, "ACME 2026-08-25 CE 50.00 500"]);
}
