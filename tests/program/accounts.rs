//! Open orders, shares held, margin, and the statements that have them.

use super::*;

const BOOK: &str = "client,symbol,expiry,option_type,strike,quantity,price\n\
    A,HINDPETRO,2024-06-27,FUT,,-2700,528.15\n\
    A,HINDPETRO,2024-06-27,CE,500,1350,30\n\
    A,HINDPETRO,,EQ,,2700,527\n\
    B,HINDPETRO,2024-06-27,FUT,,1350,528.15\n";

const ORDERS: &str = "client,symbol,expiry,option_type,strike,side,quantity,trigger,limit,ltp,status\n\
    B,HINDPETRO,2024-06-27,FUT,,sell,1350,560,560,528.15,open\n\
    B,HINDPETRO,2024-06-27,FUT,,sell,1350,510,509,528.15,open\n\
    A,HINDPETRO,2024-06-27,CE,500,buy,54000,,18.5,30,open\n\
    A,HINDPETRO,2024-06-27,CE,500,buy,1350,,18.5,30,complete\n";

const DAY: &str = "desk|--ex-date|2024-06-21";

/// A home with the folder `desk`, in which HINDPETRO has a bonus of 1:2.
fn desk() -> Home {
    let home = Home::new();
    for name in [MASTER, "action-list.csv"] {
        home.write(&format!("desk/{name}"), home.read(name));
    }
    home.write("desk/book.csv", BOOK);
    home.write("desk/orders.csv", ORDERS);
    home
}

fn names_in(home: &Home, folder: &str) -> Vec<String> {
    let entries = home.path(folder).read_dir().unwrap();
    let mut names: Vec<String> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn orders_that_would_fire_come_first_with_their_new_levels_and_slices() {
    let columns = "client side new_strike new_quantity new_trigger new_limit orders fires_if_left";
    assert_eq!(
        desk().columns(&format!("orders|{DAY}"), columns),
        [
            "B,sell,,2025,340.00,339.35,1,yes",
            "B,sell,,2025,373.35,373.35,1,no",
            "A,buy,333.35,81000,,12.35,2,no"
        ]
    );
    desk()
        .run(&format!("orders|{DAY}"))
        .exits(0)
        .says("skipped 1 finished or cancelled")
        .says("suggestions");
}

#[test]
fn an_order_is_void_after_a_merger_and_unknown_without_a_price() {
    let home = desk();
    assert_eq!(
        home.columns("orders|desk/orders.csv|--action|merger", "new_trigger fires_if_left note"),
        [",,void: the contract expires on the last cum day"; 3]
    );

    home.write(
        "bare.csv",
        "symbol,expiry,type,strike,side,qty,trigger\nABC,2026-08-25,FUT,,sell,100,90\n",
    );
    assert_eq!(
        home.columns(
            "orders|bare.csv|--action|split 10:1|--lot|100",
            "new_trigger fires_if_left note"
        ),
        ["9.00,,no last price"]
    );
}

#[test]
fn an_order_of_unknown_side_or_status_is_refused_with_its_line() {
    let home = desk();
    for (known, unknown) in [("complete", "parked"), ("buy,54000", "swap,54000")] {
        home.write("odd.csv", ORDERS.replace(known, unknown));
        home.run(&format!("orders|odd.csv|{BONUS}|--lot|1350"))
            .exits(2)
            .says("odd.csv, line ")
            .says("workstation");
    }
    home.run(&format!("positions|desk/orders.csv|{BONUS}|--lot|1350"))
        .exits(2)
        .says("exdate orders");
}

#[test]
fn a_broken_file_of_orders_is_no_empty_list_and_stops_statements() {
    let home = desk();
    home.write("desk/orders.csv", ORDERS.replace("54000", "many"));
    home.run(&format!("orders|{DAY}")).exits(2).says("orders.csv, line 4");
    home.run(&format!("positions|{DAY}|--client|A")).exits(2).says("no statement is made");
    assert_eq!(home.columns(&format!("positions|{DAY}"), "doubt"), [""; 3]);
}

#[test]
fn shares_stand_beside_the_futures_that_cover_them() {
    let home = desk();
    let shares = |terms: &str| {
        let arguments = format!("positions|desk/book.csv|--lot|1350|--shares|--action|{terms}");
        home.columns(&arguments, "option_type new_quantity note").pop().unwrap()
    };

    assert_eq!(shares("bonus 1:2"), "EQ,4050,");
    assert_eq!(shares("bonus 1:7"), "EQ,3085,futures exceed the shares by 1");
    assert_eq!(shares("dividend 40|--reference-price|500"), "EQ,2700,dividend of Rs 108000.00");
    assert_eq!(
        shares("rights 1:5 @ 120|--close|240"),
        "EQ,2700,futures exceed the shares by 246; may subscribe to 540 shares"
    );

    // The call is out of the money, so the short future must deliver in full.
    home.write("desk/book.csv", BOOK.replace("EQ,,2700", "EQ,,2000"));
    assert_eq!(shares("demerger|--close|490"), "EQ,2000,must give 700 shares more than are held");
}

#[test]
fn each_day_of_a_book_has_its_own_shares_and_an_unreadable_row_is_a_doubt() {
    let home = desk();
    let rows = |day, shares| {
        format!("{day},A,HINDPETRO,2024-06-27,FUT,,-1350\n{day},A,HINDPETRO,,EQ,,{shares}\n")
    };
    let header = "as_of,client,symbol,expiry,option_type,strike,quantity\n";
    let arguments = format!("positions|days.csv|{BONUS}|--lot|1350|--shares");

    home.write(
        "days.csv",
        format!("{header}{}{}", rows("2024-06-19", "100"), rows("2024-06-20", "1350")),
    );
    assert_eq!(home.columns(&arguments, "old_quantity doubt"), ["-1350,", "1350,"]);

    let unreadable = "2024-06-20,A,HINDPETRO,,EQ,,5O\n";
    home.write("days.csv", format!("{header}{}{unreadable}", rows("2024-06-20", "1350")));
    assert_eq!(home.columns(&arguments, "old_quantity doubt"), ["-1350,", "1350,assumed"]);
}

#[test]
fn only_futures_have_a_margin_and_a_rate_without_the_exposure_file_is_in_doubt() {
    let home = desk();
    let columns = "option_type margin_rate margin doubt";
    assert_eq!(
        home.columns(&format!("positions|{DAY}|--margin-rate|20"), columns),
        ["FUT,20,285201.00,", "CE,,,", "FUT,20,142600.50,"]
    );
    home.run(&format!("positions|{DAY}|--margin-rate|20"))
        .says("Margin by client")
        .says("Options left out");
    home.run(&format!("positions|{DAY}|--margin-rate|0.2")).exits(2).says("such as 17.7");

    home.write(
        "desk/FOVOLT_12062024.csv",
        "Date,Symbol,Applicable Daily Volatility (M) = Max (E or K)\n12-Jun-2024,HINDPETRO,0.02\n",
    );
    assert_eq!(
        home.columns(&format!("positions|{DAY}"), columns),
        ["FUT,20.47,291903.22,assumed", "CE,,,", "FUT,20.47,145951.61,assumed"]
    );
    home.run(&format!("positions|{DAY}")).says("may be too low").says("price scan 16.97%");
}

#[test]
fn every_client_gets_a_statement_of_its_own_and_no_code_becomes_a_path() {
    let home = desk();
    let more = "../up,HINDPETRO,2024-06-27,FUT,,1350,528.15\n___up,HINDPETRO,2024-06-27,FUT,,2700,528.15\n";
    home.write("desk/book.csv", format!("{BOOK}{more}"));

    home.run(&format!("statements|{DAY}|--out|out")).exits(0).says("Wrote 4 statements");
    let ends = [
        "A-2024-06-21-statement",
        "B-2024-06-21-statement",
        "___up-2024-06-21-statement-2",
        "___up-2024-06-21-statement",
    ];
    assert_eq!(names_in(&home, "out"), ends.map(|name| format!("{name}.html")));

    let (a, b) = (
        home.read("out/A-2024-06-21-statement.html"),
        home.read("out/B-2024-06-21-statement.html"),
    );
    assert!(a.contains("Shares held") && a.contains("12.35") && !a.contains("340.00"), "{a}");
    assert!(b.contains("340.00") && !b.contains("Shares held") && !b.contains("12.35"), "{b}");

    home.run(&format!("statements|{DAY}|--out|out")).exits(2).says("--force");
}

#[test]
fn orders_that_may_be_another_members_clients_are_in_no_statement() {
    let home = desk();
    let rows = ["T1,A", "T1,B", "T2,B"]
        .map(|account| format!("{account},HINDPETRO,2024-06-27,FUT,,1350\n"));
    home.write(
        "desk/book.csv",
        format!("tm,client,symbol,expiry,option_type,strike,quantity\n{}", rows.concat()),
    );

    home.run(&format!("statements|{DAY}|--out|out"))
        .exits(1)
        .says("No statement for \"B\" under \"T2\"");
    assert_eq!(names_in(&home, "out"), ["A-2024-06-21-statement.html"]);
}

#[test]
fn a_saved_scenario_keeps_orders_shares_and_the_margin_rate() {
    let home = Home::new();
    assert_eq!(home.columns("orders|scenario-v4.toml", "new_trigger"), ["340.00", "373.35", ""]);
    assert_eq!(
        home.columns("positions|scenario-v4.toml|--shares", "option_type new_quantity margin"),
        ["FUT,-4050,285201.00", "CE,2025,", "FUT,2025,142600.50", "EQ,4051,"]
    );
}

#[cfg(unix)]
#[test]
fn the_home_screen_leads_to_the_order_that_would_fire_and_to_its_statement() {
    let home = desk();
    let mut pty = pty::Pty::start(home.0.path(), (80, 24), &["desk"], false);
    pty.expect("TATASTEEL").send("\x1b[B").expect("3 open orders, of which 1 would fire");
    pty.send("\r3v").expect("the order fires at the open");
    pty.send("e\x1b[B\x1b[B\x1b[C")
        .expect("B-2024-06-21-statement.html")
        .send("\r")
        .expect("Exported to");

    let statement = home.read("B-2024-06-21-statement.html");
    assert!(statement.contains(">yes<") && statement.contains("340.00"), "{statement}");

    pty.send("e\x1b[B\x1b[B\x1b[C\x1b[C\r").expect("Wrote 2 statements");
    assert_eq!(names_in(&home, "all-2024-06-21-statements").len(), 2);
}

#[test]
fn orders_and_books_are_told_apart_or_asked_about() {
    let home = Home::new();
    let read = |heading: &str, cells: &str| {
        home.write("t.csv", format!("Contract,Side,Qty,{heading}\nABC26AUGFUT,{cells}\n"));
        home.run("positions|t.csv|--lot|100|--action|bonus 1:1")
    };

    read("Price,Order Type,Validity", "B,100,50,LIMIT,GTC").exits(2).says("exdate orders");
    read("Price,Status", "B,100,50,cancelled").exits(2);
    read("Price,Status", "B,100,50,Confirmed").exits(2).says("positions or open orders");
    read("Price,Remarks", "B,100,50,Trigger pending").exits(2).says("positions or open orders");
    read("Price,Remarks", "B,100,50,Executed").exits(0).says("200");
    read("Price,Stop", "S,100,50,51").exits(2).says("positions or open orders");
    read("LTP,SL Trigger", "Long,100,50,45").exits(0);
    read("LTP,Limit", "B,100,50,5000000").exits(0);
    read("Avg Price,Settlement Status", "B,100,50,Pending").exits(0);
}

#[test]
fn only_what_is_left_of_an_order_counts_and_only_one_days_rows() {
    let home = Home::new();
    let arguments = "orders|t.csv|--lot|100|--action|bonus 1:1";
    for (heading, cell) in
        [("Filled", 200), ("Cum Qty", 200), ("Balance Qty", 100), ("Qty Left", 100)]
    {
        home.write("t.csv", format!("Contract,Side,Qty,{heading},Limit,Status\nABC26AUGFUT,B,300,{cell},50,Partially Filled\n"));
        assert_eq!(home.columns(arguments, "old_quantity"), ["100"]);
    }

    for (heading, cell) in [("Rem", "100"), ("Remarks", "Cancelled by user")] {
        home.write(
            "t.csv",
            format!("Contract,Side,Qty,Limit,{heading}\nABC26AUGFUT,B,300,50,{cell}\n"),
        );
        home.run(arguments).exits(2).says("no longer open");
    }

    let rows = ["2026-08-03", "2026-08-04"].map(|day| format!("{day},ABC26AUGFUT,B,100,50\n"));
    home.write("t.csv", format!("Date,Contract,Side,Qty,Trigger\n{}", rows.concat()));
    home.run(arguments).exits(2).says("several days");
}

#[test]
fn an_older_file_does_not_bring_back_a_cancelled_order() {
    let home = desk();
    let header = ORDERS.lines().next().unwrap();
    let order = "A,HINDPETRO,2024-06-27,FUT,,sell,1350,510,509,528.15";
    home.write(
        "noon_19062024.csv",
        format!("{header}\n{order},open\n{},open\n", order.replacen('A', "B", 1)),
    );
    home.write("final_20062024.csv", format!("{header}\n{order},cancelled\n"));

    let arguments = format!("orders|noon_19062024.csv|final_20062024.csv|{BONUS}|--lot|1350");
    assert_eq!(home.columns(&arguments, "client doubt"), ["B,conflict"]);
}

#[test]
fn a_client_is_one_person_however_many_members_each_file_names() {
    let home = desk();
    home.write("desk/book.csv", "cm,tm,client,symbol,expiry,option_type,strike,quantity\nC1,T1,B,HINDPETRO,2024-06-27,FUT,,1350\n");
    home.write(
        "desk/orders.csv",
        ORDERS
            .replace("client,", "tm,client,")
            .replace("\nB,", "\nt1,B,")
            .replace("\nA,", "\nT1,A,"),
    );

    for member in ["", "|--member|C1", "|--member|T1"] {
        home.run(&format!("positions|{DAY}|--client|B{member}"))
            .exits(0)
            .says("2,025")
            .says("340.00");
    }
}

#[test]
fn delivery_falls_short_also_where_nobody_holds_the_share() {
    let home = Home::new();
    home.write("holdings.csv", "client,symbol,series,quantity\nA,OTHER,EQ,5\nA,ACME,N1,300\n");
    let arguments =
        "positions|merger.csv|holdings.csv|--symbol|ACME|--action|merger|--close|2700|--shares";

    let mut rows = home.columns(arguments, "option_type client note");
    rows.retain(|row| row.starts_with("EQ"));
    assert_eq!(
        rows,
        ["A", "C"].map(|client| format!("EQ,{client},must give 300 shares more than are held"))
    );
}

#[test]
fn a_long_list_of_orders_keeps_each_level_with_its_own_order() {
    let (home, header) =
        (Home::new(), "client,symbol,expiry,option_type,strike,side,quantity,limit,status\n");
    let row = |number: u32| {
        let status = if number.is_multiple_of(10) { "cancelled" } else { "open" };
        format!("C{number},ABC,2026-08-25,FUT,,buy,100,{number},{status}\n")
    };
    home.write("t.csv", header.to_owned() + &(1..=40_000).map(row).collect::<String>());

    let arguments = "orders|t.csv|--lot|100|--action|bonus 1:1";
    let expected = (1..=40_000_u32).filter(|number| !number.is_multiple_of(10));
    let expected: Vec<String> = expected.map(|number| format!("C{number},{number}.00")).collect();
    assert!(home.columns(arguments, "client old_limit") == expected);
    home.run(&format!("{arguments}|--format|csv")).says("skipped 4,000 finished or cancelled");
}

#[test]
fn shares_grow_by_the_ratio_behind_a_printed_factor() {
    let home = Home::new();
    home.write("book.csv", "client,symbol,expiry,option_type,strike,quantity,lot\nA,ACME,2026-06-30,FUT,,-300,300\nA,ACME,,EQ,,300,\n");
    for (factor, shares) in
        [("1.3333", "400"), ("1.333333", "400"), ("1.6667", "500"), ("1.33", "399")]
    {
        let command = format!("positions|book.csv|--shares|--action|bonus factor {factor}");
        let rows = home.columns(&command, "option_type new_quantity");
        assert_eq!(rows[1], format!("EQ,{shares}"), "{factor}");
    }
}

#[test]
fn a_books_last_day_counts_even_if_it_has_only_shares() {
    let home = Home::new();
    home.write(
        "days.csv",
        "position_date,client,symbol,expiry,option_type,quantity\n\
         2026-06-12,C1,ABC,2026-06-30,FUT,1200\n\
         2026-06-12,C1,ABC,,EQ,100\n\
         2026-06-15,C1,ABC,,EQ,700\n",
    );

    let terms = "--symbol|ABC|--action|bonus 1:1|--lot|600|--ex-date|2026-06-16";
    let rows =
        home.columns(&format!("positions|days.csv|--shares|{terms}"), "option_type new_quantity");
    assert_eq!(rows, ["EQ,1400"]);
}

#[test]
fn an_event_counts_the_orders_that_may_fire_for_want_of_a_last_price() {
    let home = Home::new();
    home.write("in/actions.csv", "symbol,ex_date,action\nABC,2026-06-16,bonus 1:1\n");
    home.write(
        "in/contracts_15062026.csv",
        "symbol,expiry,option_type,strike,lot\nABC,2026-06-30,FUT,,600\n",
    );
    home.write(
        "in/orders_15062026.csv",
        "client,symbol,expiry,option_type,side,quantity,trigger,ltp,status\n\
         C1,ABC,2026-06-30,FUT,sell,600,990,1000,open\n\
         C2,ABC,2026-06-30,FUT,sell,600,990,,open\n\
         C3,ABC,2026-06-30,FUT,sell,600,980,,open\n",
    );

    let out = home.run("upcoming|in").exits(0).says("Orders  Fire  May fire").out;
    let row = out.lines().find(|line| line.contains("bonus 1:1")).unwrap();
    assert!(row.split_whitespace().collect::<Vec<_>>().ends_with(&["3", "1", "2"]), "{row}");
}
