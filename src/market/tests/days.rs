//! The day that each kind of file describes.

use super::*;

/// The file's days with the reason for them. `packed` is the day that its archive bears.
fn span_of(file: &File, packed: Option<&str>) -> String {
    let mut source = file.read().remove(0);
    source.clues.packed = packed.map(date);

    let mut sources = Sources::default();
    sources.add(vec![LoadedSource::new(source, Provenance::Named, ReadState::Whole)]);
    sources.all()[0].span.map_or("undated".to_owned(), |span| span.with_reason())
}

/// A broker's list with ABC's three futures from December 2024, and index options of these
/// expiries.
fn broker(name: &'static str, weeklies: &[&str]) -> File {
    let mut file =
        table(name, "Exchange,Token,Symbol,Expiry,Instrument,OptionType,StrikePrice", &[]);
    for expiry in weeklies {
        file = file.and_line(&format!("NFO,9,NIFTY,{expiry},OPTIDX,CE,24000"));
    }
    for expiry in ["2024-12-26", "2025-01-30", "2025-02-27"] {
        file = file.and_line(&format!("NFO,1,ABC,{expiry},FUTSTK,XX,0"));
    }
    file
}

#[test]
fn a_master_describes_the_next_trading_day() {
    let cases = [
        ("2024-06-12", "13-Jun-2024, as a master written on 12-Jun-2024"),
        ("2024-06-14", "18-Jun-2024, as a master written on 14-Jun-2024"),
    ];
    for (written, span) in cases {
        assert_eq!(span_of(&master("m", written, &[], 1), Some("2026-06-02")), span);
    }
}

#[test]
fn a_master_written_in_the_night_describes_the_same_day() {
    let evening = nse_seconds("2024-06-12", 17).to_string();
    let night = nse_seconds("2024-06-13", 2).to_string();
    let file = master("m", "2024-06-12", &[], 1).replacing(&evening, &night);

    assert_eq!(span_of(&file, None), "13-Jun-2024, as a master written on 13-Jun-2024");
}

#[test]
fn a_master_without_a_time_is_dated_by_its_name_if_its_expiries_allow() {
    let cases = [
        ("m_20062024", "21-Jun-2024, as a master named for 20-Jun-2024"),
        ("m_20012024", "a day from 26-Apr-2024 to 25-Jul-2024, by its expiries"),
    ];
    for (name, span) in cases {
        let file = master(name, "2024-06-12", &[], 1).replacing("StockRcrdDt", "Other");
        assert_eq!(span_of(&file, None), span);
    }
}

#[test]
fn a_masters_newest_contracts_show_a_holiday_that_the_calendar_lacks() {
    let header = "FinInstrmNm,TckrSymb,XpryDt,StrkPric,OptnTp,MaxTradQty,StartDt,StockRcrdDt";
    let expiry = nse_seconds("2027-02-23", 17);
    let written = nse_seconds("2027-01-18", 17);
    let cases =
        [("2027-01-20", "20-Jan-2027,"), ("2027-01-04", "a day from 19-Jan-2027 to 20-Jan-2027,")];

    for (start, span) in cases {
        let start = nse_seconds(start, 17);
        let row = format!("FUTSTK,ABC,{expiry},-1,XX,101,{start},{written}");
        assert!(span_of(&table("m", header, &[&row]), None).starts_with(span));
    }
}

#[test]
fn a_brokers_list_is_dated_by_its_archive_its_name_or_its_expiries() {
    let weeklies = ["2024-12-05", "2024-12-12", "2024-12-19"];
    let that_week = "a day from 29-Nov-2024 to 05-Dec-2024, by its expiries";
    let cases = [
        (broker("l", &weeklies), Some("2024-12-03"), "03-Dec-2024, by the time in its archive"),
        (broker("l", &weeklies), Some("2026-06-02"), that_week),
        (broker("l", &weeklies), None, that_week),
        (broker("l_2024-12-02", &weeklies), None, "02-Dec-2024, by its name"),
        (broker("l_2024-10-02", &weeklies), None, that_week),
        (
            broker("l_2024-12-01", &weeklies),
            None,
            "a day from 29-Nov-2024 to 02-Dec-2024, by its name",
        ),
        (
            broker("l_2024-12-02", &weeklies),
            Some("2024-12-04"),
            "a day from 02-Dec-2024 to 04-Dec-2024, by the time in its archive",
        ),
        (broker("l", &[]), None, "a day from 29-Nov-2024 to 26-Dec-2024, by its expiries"),
        (bare("mine"), Some("2024-06-12"), "undated"),
    ];
    for (file, packed, span) in cases {
        assert_eq!(span_of(&file, packed), span, "{} packed {packed:?}", file.name);
    }
}

#[test]
fn a_folders_list_is_dated_by_when_it_was_saved_only_if_its_expiries_allow() {
    let cases = [
        ("2024-12-03 08:00", "03-Dec-2024, by the time it was last changed"),
        ("2025-03-03 08:00", "a day from 29-Nov-2024 to 26-Dec-2024, by its expiries"),
    ];
    for (saved, span) in cases {
        let sources = Setup::bonus().with(broker("l", &[]).in_folder().changed_at(saved)).sources();
        assert_eq!(sources.all()[0].span.unwrap().with_reason(), span);
    }
}

#[test]
fn a_bhavcopy_named_for_another_day_than_its_trade_date_is_a_warning() {
    let rightly_named = bhavcopy("b_2024-06-20", "2024-06-20", "NSE", 1000, 100);
    let misnamed = rightly_named.clone().called("b_2024-06-19");
    let warning = "!b_2024-06-19 has 19-Jun-2024 in its name, but its content is believed: it \
                   describes 20-Jun-2024.";

    check_figures(&Setup::bonus(), vec![(vec![rightly_named], "1000 / 100 / ? /", &[])]);
    check_figures(&Setup::bonus(), vec![(vec![misnamed], "1000 / 100 / ? /", &[warning])]);
}

#[test]
fn a_list_that_may_lie_on_either_side_is_used_with_a_warning_and_only_for_want_of_a_sure_one() {
    let vague = Setup::what_if("bonus 1:1").with(broker("vague", &[]));

    let within_its_days = vague.ex_date("2024-12-03");
    assert!(within_its_days.said().contains("!vague may be already adjusted for 03-Dec-2024"));
    assert!(vague.ex_date("2024-11-29").said().contains("!vague is already adjusted"));
    assert!(!vague.ex_date("2024-12-27").said().contains("adjusted"));

    let with_a_sure_one = within_its_days.with(broker("sure_2024-12-02", &[]));
    assert_eq!(with_a_sure_one.resolve().uses[0].source.name, "sure_2024-12-02");
}

#[test]
fn a_year_without_holidays_is_said_until_its_list_is_loaded() {
    let demerger = Setup::typed("demerger", "2027-01-27");
    let without = demerger.said();
    assert!(without.contains("last cum day, 25-Jan-2027"));
    assert!(without.contains("The holidays of 2027 are not known"));

    let holidays = File::new("holidays", r#"{"FO":[{"tradingDate":"26-Jan-2027"}]}"#);
    let with = demerger.with(holidays).said();
    assert!(with.contains("last cum day, 25-Jan-2027"));
    assert!(!with.contains("not known"));
}

#[test]
fn a_name_later_than_the_archives_time_casts_no_doubt_on_it() {
    let packed = Some("2024-12-03");
    assert_eq!(
        span_of(&broker("list_2024-12-05", &[]), packed),
        span_of(&broker("list", &[]), packed)
    );
}
