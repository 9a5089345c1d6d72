//! Brokers' lists and cash bhavcopies, each in its own units.

use super::*;

const FYERS: &str = "1,ACME 25 Aug 26 FUT,13,500,0.1,,0915-1530,2026-07-31,1787652000,NSE:ACME26AUGFUT,10,11,58,ACME,1,-1.0,XX,1,None,0,0.0\n";

#[test]
fn each_brokers_list_has_its_own_units_and_exchange() {
    let cases = [
        (
            "Exchange,Token,LotSize,Symbol,TradingSymbol,Expiry,Instrument,OptionType,StrikePrice,TickSize,\n\
             BFO,8,500,ACMOPT,ACME25JAN312.5PE,09-JAN-2025,OPTSTK,PE,312.5,0.05,\n",
            "ACME 2025-01-09 PE 312.50 500 ? ? 0.05",
            Exchange::Bse,
        ),
        (
            "instrument_key,tradingsymbol,name,last_price,expiry,strike,tick_size,lot_size,instrument_type,option_type,exchange\n\
             NSE_EQ|1,ACME,ACME LTD,9,,,0.01,1,EQUITY,,NSE_EQ\nNSE_FO|2,ACME25OCTFUT,ACME LTD,98.37,2025-10-28,0.0,0.01,500,FUTSTK,FF,NSE_FO\n",
            "ACME 2025-10-28 FUT ? 500 ? 98.37 0.01",
            Exchange::Nse,
        ),
        (
            r#"[{"token":"1","symbol":"ACME28OCT25860CE","name":"ACME","expiry":"28OCT2025","strike":"86000.000000",
                 "lotsize":"625","instrumenttype":"OPTSTK","exch_seg":"NFO","tick_size":"5.000000"}]"#,
            "ACME 2025-10-28 CE 860.00 625 ? ? 0.05",
            Exchange::Nse,
        ),
        (
            "SEM_EXM_EXCH_ID,SEM_INSTRUMENT_NAME,SEM_TRADING_SYMBOL,SEM_LOT_UNITS,SEM_EXPIRY_DATE,SEM_STRIKE_PRICE,SEM_OPTION_TYPE,SEM_TICK_SIZE\n\
             BSE,EQUITY,ACME,1.0,,,,5.0\nBSE,FUTSTK,ACME-AUTO-Feb2026-FUT,75.0,2026-02-26 15:30:00,0.00000,,50.0000\n",
            "ACME-AUTO 2026-02-26 FUT ? 75 ? ? 0.50",
            Exchange::Bse,
        ),
        (
            "exchange,groww_symbol,instrument_type,segment,underlying_symbol,expiry_date,strike_price,lot_size,tick_size,freeze_quantity\n\
             NSE,x,PE,FNO,ACME,2026-08-25,1080,500,0.05,20001\n",
            "ACME 2026-08-25 PE 1080.00 500 20000 ? 0.05",
            Exchange::Nse,
        ),
        (
            r#"[{"symbol":"ACME25SEPFUT","name":"","expiry":"25SEP2025","strike":"0.0","instrumenttype":"FUTSTK","exch_seg":"BFO"}]"#,
            "ACME 2025-09-25 FUT ? ? ? ? ?",
            Exchange::Bse,
        ),
        (FYERS, "ACME 2026-08-25 FUT ? 500 ? ? 0.10", Exchange::Nse),
        (
            "InstrumentName,ShortName,ExpiryDate,StrikePrice,OptionType,FreezeQty,LotSize,TickSize,ExAllowed,BasePrice,ExchangeCode\n\
             \"FUTSTK\",\"ACMIND\",\"30-Sep-2025\",\"0\",\"XX\",0,500,10,\"NFO\",141670,\"ACME\"\n",
            "ACME 2025-09-30 FUT ? 500 ? 1416.70 0.10",
            Exchange::Nse,
        ),
    ];
    for (text, want, exchange) in cases {
        assert_eq!(contracts(text), [want]);
        let Content::Contracts(file) = read(text).unwrap().content else { panic!("not contracts") };
        assert_eq!(file.listings.values().next().unwrap()[0].exchange, Some(exchange), "{want}");
        let other = read_named("f", text.as_bytes(), Some("OTHER")).unwrap();
        assert_eq!(
            (other.rows, &other.clues),
            (0, &Clues { changed: other.clues.changed, ..read(text).unwrap().clues })
        );
        assert_eq!(other.clues.dating == Dating::BrokerList, text != FYERS);
    }
    assert_eq!(read(FYERS).unwrap().clues.stated, ["2026-07-31".parse().unwrap()].into());
}

#[test]
fn an_options_base_price_in_icicis_list_is_no_premium() {
    let list = "InstrumentName,ShortName,ExpiryDate,StrikePrice,OptionType,BasePrice,ExchangeCode\nOPTSTK,ACMIND,30-Sep-2025,780,PE,139030,ACME\n";
    assert_eq!(contracts(list), ["ACME 2025-09-30 PE 780.00 ? ? ? ?"]);
}

#[test]
fn cash_bhavcopies_give_the_closes_of_series_eq() {
    let cases = [
        "SYMBOL,SERIES,CLOSE,LAST,PREVCLOSE,TIMESTAMP,\nACME,BL,1,1,1,29-AUG-2025,\nACME,EQ,63.7,65,64,29-AUG-2025,\n",
        "SYMBOL, SERIES, DATE1, PREV_CLOSE, CLOSE_PRICE\nACME, EQ, 29-Aug-2025,64,63.70\n",
        "TradDt,Sgmt,FinInstrmTp,TckrSymb,SctySrs,XpryDt,StrkPric,OptnTp,ClsPric,SttlmPric\n2025-08-29,CM,STK,ACME,EQ,,,,63.70,63.75\n",
    ];
    for text in cases {
        let source = read(text).unwrap();
        assert_eq!(
            source.content,
            Content::Closes([(Symbol::new("ACME").unwrap(), Price::from_paise(6370))].into())
        );
        assert_eq!(source.clues.stated, ["2025-08-29".parse().unwrap()].into());
    }
    assert_eq!(read(cases[0]).unwrap().unused_columns, ["LAST", "PREVCLOSE"]);
}

#[test]
fn a_list_with_a_quantity_added_is_a_book() {
    let text = "Exchange,Token,Symbol,Expiry,Instrument,OptionType,StrikePrice,NetQty\nNFO,1,ACME,25-AUG-2026,OPTSTK,CE,200,-500\n";
    assert_eq!(held(&book(text)), [SHORT_CALL]);
}

#[test]
fn a_gzip_may_have_several_members_and_padding() {
    let (first, second) = PLAIN.as_bytes().split_at(60);
    assert_eq!(contracts([gzip(first), gzip(second), vec![0; 700]].concat()), contracts(PLAIN));
    assert!(
        read([gzip(PLAIN.as_bytes()), b"\0\0something else".to_vec()].concat())
            .unwrap_err()
            .contains("damaged")
    );
}

#[test]
fn json_is_read_across_its_chunks_and_refused_when_cut() {
    let entry =
        |strike| format!(r#"{{"symbol":"ACME","expiry":"2026-08-25","strike":{strike}.5}}"#);
    let list = format!("[{}]", (1..=5000).map(entry).collect::<Vec<_>>().join(",\n"));
    assert_eq!(contracts(&list)[4999], "ACME 2026-08-25  5000.50 ? ? ? ?");
    assert!(read(&list[..list.len() - 1]).unwrap_err().contains("truncated"));
    assert!(
        read(list.replace("5000.5", "5000.5,\"side\":\"S\""))
            .unwrap_err()
            .contains("only its later entries have \"side\"")
    );
}

#[test]
fn a_glance_reads_only_the_start_of_a_master() {
    let row = "1,FUTSTK,ABC,1403965800,-1,XX,1350,5,52815,4.050100E+04\n";
    let mut input = Cursor::new(format!("{MASTER_HEADER}{}", row.repeat(2000)));
    let request = ReadRequest {
        symbol: None,
        vouched_for: false,
        glance: true,
        choices: &Choices::default(),
        progress: &Progress::default(),
    };
    assert_eq!(stream("f", &mut input, request).unwrap()[0].layout, "contract master");
    assert!(input.position() <= 8192, "{}", input.position());
}

#[test]
fn a_spoilt_code_or_symbol_does_not_drop_its_row() {
    let rows =
        |text: String| read_named("f", text.as_bytes(), Some("ACME")).map(|source| source.rows);
    assert_eq!(rows(FYERS.replace(",ACME,", ",ACME.,")), Ok(1));
    assert!(rows(FYERS.replace(",ACME,", ",ＡＣＭＥ,")).unwrap_err().contains("is not a symbol"));
    let spoilt = format!("{MASTER_HEADER}1,FUTSTK.,ACME,1403965800,-1,XX,1350,5,52815,40501\n");
    assert!(rows(spoilt).unwrap_err().contains("\"FUTSTK.\" is not a code"));
}
