//! The day that each kind of file describes.

use super::*;

fn span_of(file: &File, packed: Option<&str>) -> String {
    let mut source = read_file(file, false).remove(0);
    source.clues.packed = packed.map(date);
    let mut sources = Sources::default();
    sources.add(vec![LoadedSource::new(source, Standing::Named, Extent::Whole)]);
    sources.all()[0].span.map_or("undated".to_owned(), |span| span.with_reason())
}

/// A broker's list with ABC's three futures from December 2024, and index options of these expiries.
fn broker(name: &'static str, weeklies: &[&str]) -> File {
    let mut text = "Exchange,Token,Symbol,Expiry,Instrument,OptionType,StrikePrice\n".to_owned();
    weeklies.iter().for_each(|expiry| text += &format!("NFO,9,NIFTY,{expiry},OPTIDX,CE,24000\n"));
    ["2024-12-26", "2025-01-30", "2025-02-27"]
        .iter()
        .for_each(|expiry| text += &format!("NFO,1,ABC,{expiry},FUTSTK,XX,0\n"));
    (name, text)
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
    let (_, text) = master("m", "2024-06-12", &[], 1);
    let at_night = text.replace(
        &nse_seconds("2024-06-12", 17).to_string(),
        &nse_seconds("2024-06-13", 2).to_string(),
    );
    assert_eq!(span_of(&("m", at_night), None), "13-Jun-2024, as a master written on 13-Jun-2024");
    let unstamped = text.replace("StockRcrdDt", "Other");
    assert_eq!(
        span_of(&("m_20062024", unstamped.clone()), None),
        "21-Jun-2024, as a master named for 20-Jun-2024"
    );
    assert_eq!(
        span_of(&("m_20012024", unstamped), None),
        "a day from 26-Apr-2024 to 25-Jul-2024, by its expiries"
    );
}

#[test]
fn a_masters_newest_contracts_show_a_holiday_that_the_calendar_lacks() {
    let header = "FinInstrmNm,TckrSymb,XpryDt,StrkPric,OptnTp,MaxTradQty,StartDt,StockRcrdDt";
    let starting = |start| {
        let [expiry, start, written] =
            ["2027-02-23", start, "2027-01-18"].map(|day| nse_seconds(day, 17));
        span_of(
            &("m", format!("{header}\nFUTSTK,ABC,{expiry},-1,XX,101,{start},{written}\n")),
            None,
        )
    };
    assert!(starting("2027-01-20").starts_with("20-Jan-2027,"));
    assert!(starting("2027-01-04").starts_with("a day from 19-Jan-2027 to 20-Jan-2027,"));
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
        assert_eq!(span_of(&file, packed), span, "{} packed {packed:?}", file.0);
    }
}

#[test]
fn a_list_that_may_lie_on_either_side_is_used_with_a_warning_and_only_for_want_of_a_sure_one() {
    let on = |files: &[File], ex_date| {
        resolve(&named(files), &abc(Start::Symbol), &terms("bonus 1:1", ex_date))
    };
    let (vague, sure) = (broker("vague", &[]), broker("sure_2024-12-02", &[]));
    assert!(
        said(&on(std::slice::from_ref(&vague), "2024-12-03"))
            .contains("!vague may be already adjusted for 03-Dec-2024")
    );
    assert!(
        said(&on(std::slice::from_ref(&vague), "2024-11-29"))
            .contains("!vague is already adjusted")
    );
    assert!(!said(&on(std::slice::from_ref(&vague), "2024-12-27")).contains("adjusted"));
    assert_eq!(on(&[vague, sure], "2024-12-03").uses[0].source.name, "sure_2024-12-02");
}
