//! The exchanges' own layouts.

use super::*;

#[test]
fn a_master_is_read_in_its_own_units() {
    let rows = "1,FUTSTK,ABC,1403965800,-1,XX,1350,5,52815,4.050100E+04\n2,OPTSTK,BIG,1403965800,1250,PE,80000,1,5,1.200000E+07\n";
    let want = [
        "ABC 2024-06-27 FUT ? 1350 40500 528.15 0.05",
        "BIG 2024-06-27 PE 12.50 80000 12000000 0.05 0.01",
    ];
    assert_eq!(contracts(format!("{MASTER_HEADER}{rows}")), want);
    let bse = "1,SF,ABC,26-NOV-2026,0,,1350,5,52815,40500\n2,SO,BIG,26-NOV-2026,1250,PE,100,5,5,100000000\n3,IO,SENSEX,26-NOV-2026,1,PE,1,5,5,1\n";
    let want =
        ["ABC 2026-11-26 FUT ? 1350 40500 528.15 0.05", "BIG 2026-11-26 PE 12.50 100 ? 0.05 0.05"];
    assert_eq!(contracts(format!("{MASTER_HEADER}{bse}")), want);
}

#[test]
fn the_legacy_master_is_read_by_position() {
    let mut cells = [""; 69];
    for (at, cell) in [
        (0, "7"),
        (2, "OPTSTK"),
        (3, "ABC"),
        (6, "1403965800"),
        (7, "50000"),
        (8, "CE"),
        (31, "1350"),
        (32, "5"),
        (34, "4.05010000000000E+04"),
        (67, "3550"),
    ] {
        cells[at] = cell;
    }
    let file = gzip(format!("NEATFO|7.0.4|\n{}\n", cells.join("|")).as_bytes());
    assert_eq!(contracts(file), ["ABC 2024-06-27 CE 500.00 1350 40500 35.50 0.05"]);
}

#[test]
fn bhavcopies_and_broker_lists() {
    let cases = [
        (
            "TradDt,FinInstrmTp,TckrSymb,XpryDt,StrkPric,OptnTp,SttlmPric,NewBrdLotQty\n2024-08-29,STO,ABC,2024-08-29,349.00,CE,415.85,2025\n",
            "ABC 2024-08-29 CE 349.00 2025 ? ? ?",
        ),
        (
            "INSTRUMENT,SYMBOL,EXPIRY_DT,STRIKE_PR,OPTION_TYP,SETTLE_PR,TIMESTAMP,\nFUTSTK,ABC,30-Jun-2022,0,XX,214.3,14-JUN-2022,\n",
            "ABC 2022-06-30 FUT ? ? ? 214.30 ?",
        ),
        (
            "exchange_token,name,last_price,expiry,strike,tick_size,lot_size,instrument_type,segment\n1,ABC,0.0,2026-05-26,0.0,0.1,65,FUT,NFO-FUT\n\
             2,NIFTY,0,2026-05-26,0,0.1,65,FUT,NFO-FUT\n3,ABC,0,2026-05-28,0,0.1,65,FUT,BFO-FUT\n4,ABC LTD.,0,,0,0.05,1,EQ,NSE\n",
            "ABC 2026-05-26 FUT ? 65 ? ? 0.10",
        ),
        (
            "Exchange,Token,LotSize,Symbol,Expiry,Instrument,OptionType,StrikePrice,TickSize,\nNFO,4,2025,ABC,30-JAN-2025,FUTSTK,XX,-0.01,0.05,\n",
            "ABC 2025-01-30 FUT ? 2025 ? ? 0.05",
        ),
        (
            r#"[{"segment":"NSE_EQ"},{"segment":"NSE_FO","underlying_symbol":"M\u0026M","underlying_type":"EQUITY","expiry":1790706599000,
              "instrument_type":"PE","strike_price":390.75,"lot_size":200,"freeze_quantity":8000.0,"tick_size":5.0}]"#,
            "M&M 2026-09-29 PE 390.75 200 8000 ? 0.05",
        ),
    ];
    for (text, want) in cases {
        assert_eq!(contracts(text), [want]);
    }
}

#[test]
fn every_row_is_accounted_for() {
    let all = read_named("NSE_FO_contract_12062024.csv", MASTER.as_bytes(), None).unwrap();
    assert_eq!(
        all.rows_summary(Default::default()),
        "15 rows read; skipped 1 deleted, 1 of indices and 1 of test symbols."
    );
    let one = read_named("f", MASTER.as_bytes(), Some("bpcl")).unwrap();
    assert_eq!(
        (one.rows, one.skipped.values().sum::<u64>(), all.clues.in_name.unwrap().to_string()),
        (2, 16, "2024-06-12".to_owned())
    );
}

#[test]
fn the_clues_to_a_day_come_from_every_row_whichever_symbol_is_wanted() {
    let master = "FinInstrmNm,TckrSymb,XpryDt,StrkPric,OptnTp,MaxTradQty,StartDt,StockRcrdDt\n\
                  FUTIDX,NIFTY,1403965800,-1,XX,1801,1397865600,1397753880\nFUTSTK,ABC,1403965800,-1,XX,101,1396569600,1397753890\n";
    let list = "Exchange,Token,Symbol,Expiry,Instrument,OptionType,StrikePrice\nNFO,1,XYZ,26-DEC-2024,FUTSTK,XX,0\n\
                NFO,2,NIFTY,05-DEC-2024,OPTIDX,CE,100\nNFO,3,ABC,26-DEC-2024,FUTSTK,XX,0\nBFO,3,ABC,24-DEC-2024,FUTSTK,XX,0\n";
    let mut packer = flate2::GzBuilder::new()
        .mtime(1_733_190_916)
        .write(Vec::new(), flate2::Compression::fast());
    packer.write_all(list.as_bytes()).unwrap();
    let list = packer.finish().unwrap();
    for symbol in [None, Some("ABC")] {
        let clues = read_named("f", master.as_bytes(), symbol).unwrap().clues;
        assert_eq!(clues.written.unwrap().to_string(), "2024-04-16 16:58:00");
        assert_eq!(clues.latest_start.unwrap().to_string(), "2024-04-18");
        let Source { clues, content: Content::Contracts(file), .. } =
            read_named("f", &*list, symbol).unwrap()
        else {
            panic!("not contracts")
        };
        assert_eq!(
            format!("{} {}", clues.packed.unwrap(), clues.expiries.first().unwrap()),
            "2024-12-03 2024-12-05"
        );
        assert_eq!(
            file.listings["ABC"].iter().flat_map(|listing| listing.exchange).collect::<Vec<_>>(),
            Exchange::ALL
        );
    }
}

#[test]
fn an_early_expiry_gives_no_premium() {
    let header = "TradDt,FinInstrmTp,TckrSymb,XpryDt,FininstrmActlXpryDt,StrkPric,OptnTp,SttlmPric";
    let priced = |actual| {
        contracts(format!("{header}\n2025-01-03,STO,ABC,2025-02-27,{actual},515,CE,481.60\n"))
    };
    assert_eq!(priced("2025-01-03"), ["ABC 2025-02-27 CE 515.00 ? ? ? ?"]);
    assert_eq!(priced("2025-02-27"), ["ABC 2025-02-27 CE 515.00 ? ? 481.60 ?"]);
}

#[test]
fn a_holiday_list_gives_the_days_of_our_segment() {
    let list = r#"{"CD":[{"tradingDate":"19-Feb-2027"}],"FO":[{"tradingDate":"26-Jan-2027","description":"x"}]}"#;
    assert_eq!(
        read(list).unwrap().content,
        Content::Holidays(["2027-01-26".parse().unwrap()].into())
    );
    assert!(
        read(list.replace("26-Jan", "26-Jab"))
            .unwrap_err()
            .contains("FO entry 1: \"26-Jab-2027\" is not a date")
    );
    assert!(read(list.replace("FO", "CM")).unwrap_err().contains("lacks the FO segment"));
}

#[test]
fn positions_come_in_three_layouts() {
    let cases = [
        "client,symbol,expiry,option_type,strike,quantity\nX,ABC,30-Sep-2025,CE,606.65,(-)4000\n",
        "Client Code,Symbol,Expiry,Type,Strike,Qty,Side\nX,ABC,30-Sep-2025,CE,606.65,4000,Sell\n",
        "ClntId,FinInstrmTp,TckrSymb,XpryDt,StrkPric,OptnTp,PstExrcAssgndLngQty,PstExrcAssgndShrtQty\nX,STO,ABC,2025-09-30,606.65,CE,1000,5000\n",
        "\"Product\",\"Instrument\",\"Qty.\",\"Avg.\",\"LTP\"\nNRML,ABC25SEP606.65CE,-4000,1,2\nCNC,RELIANCE,5,1,2\n",
    ];
    for text in cases {
        let Content::Positions(book) = read(text).unwrap().content else { panic!("not positions") };
        let [held] = book.positions["ABC"].as_slice() else { panic!("not one position") };
        assert_eq!(
            format!("{} {} {}", held.expiry, held.strike.unwrap(), held.quantity.get()),
            "2025-09-30 606.65 -4000"
        );
    }
}
