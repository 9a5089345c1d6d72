//! Actions as free text, and lists of them.

use super::*;
use crate::model::ActionReading;

fn shown(reading: &ActionReading) -> String {
    match reading {
        ActionReading::Action(action, _) => action.to_string(),
        ActionReading::Nothing => "none".to_owned(),
        ActionReading::Unclear(_) => "unclear".to_owned(),
    }
}

#[test]
fn free_text_is_read_or_called_unclear() {
    let cases = [
        ("Split 2:1+BONUS 4 : 1", "bonus 4:1 + split 2:1"),
        ("Stock  Split From Rs.5/- to Re.1/-", "split 5:1"),
        (
            "Face Value Split (Sub-Division) - From Rs 10/- Per Share To Rs 2.50 Per Share",
            "split 10:2.5",
        ),
        ("reverse split 10:1", "consolidation 1:10"),
        ("rights 4:25 @ 510 + rights 2:25 @ 1,615", "rights 4:25 @ 510 + rights 2:25 @ 1615"),
        (
            "Rights 1:6 @ Prem Rs 90/- / 1:9 Partly Paid At Par",
            "rights 1:6 @ 100 + rights 1:9 @ 10",
        ),
        ("Final Dividend - Rs. - 15.5000", "dividend 15.5"),
        ("Anual General Me0etingdividend Rs 2/-/Spl Divdend Re 0.50", "dividend 2 + dividend 0.5"),
        ("2nd Interim Dividend Rs 9 (Including Special Dividend Of Rs 4)", "dividend 9"),
        ("Scheme Of Arrangement Of De-Merger", "demerger"),
        ("Buy-Back", "none"),
        ("E.G.M.", "none"),
        ("Bonus Preference Shares 4:1", "unclear"),
        ("Interim Dividend", "unclear"),
        ("Dividend 40%", "unclear"),
        ("Dividend 50 Paise", "unclear"),
        ("Dividend Rs 0 .70", "unclear"),
        ("Bonus 1:2 Cancelled", "unclear"),
        ("Annual General Meeting - Re 0.85 Per Share", "unclear"),
        ("Scheme Of Arrangement", "unclear"),
        ("", "unclear"),
    ];
    for (text, want) in cases {
        assert_eq!(shown(&notation::read(text, Some(Price::from_paise(1000)))), want, "{text}");
    }
}

#[test]
fn a_typed_mistake_gets_its_remedy() {
    let cases = [
        ("bonus 0:0", "above zero"),
        ("bonsu 1:3", "did you mean bonus 1:3?"),
        ("bonus 1:2:3", "write it like bonus 1:3"),
        ("bonus -1:2", "minus sign"),
        ("dividend -5", "minus sign"),
        ("dividend 3,22", "write it like"),
        ("dividend 1e3", "write it like"),
        ("split 5:5", "changes nothing"),
        ("bonus 1:2 + bonus 1:3", "keep one"),
        ("bonus 99999999999:1", "too large"),
        ("dividend 999999999999999999999999999999999", "too large"),
        ("buyback", "adjusts no contract"),
    ];
    for (text, want) in cases {
        let error = notation::action(text).unwrap_err().0;
        assert!(error.contains(want), "{text}: {error}");
    }
}

#[test]
fn one_events_rows_are_merged_and_repeats_dropped() {
    let rows = [
        "A,EQ,Bonus 4:1",
        "A,EQ,Split 2:1",
        "A,EQ,Bonus 4:1",
        "B,EQ,AGM/Dividend Rs 2",
        "B,EQ,Dividend - Rs 2",
        "B,EQ,Interim Dividend Rs 2",
        "C,GS,Interest",
    ];
    let source = read(format!(
        "SYMBOL,SERIES,PURPOSE,EX-DATE\n{}",
        rows.map(|row| format!("{row},16-Jun-2025\n")).concat()
    ))
    .unwrap();
    let Content::Actions(events) = &source.content else { panic!("not actions") };
    assert_eq!(
        events.iter().map(|event| shown(&event.reading)).collect::<Vec<_>>(),
        ["bonus 4:1 + split 2:1", "dividend 2 + dividend 2"]
    );
    assert_eq!(
        source.rows_summary(Default::default()),
        "4 rows read; skipped 1 of series other than EQ and 2 repeated."
    );
}

#[test]
fn a_dividend_stated_twice_counts_once_in_any_order() {
    let cases = [
        (
            ["Dividend Rs 5", "Annual General Meeting/Dividend Rs 5/Special Dividend Rs 2"],
            "7",
            false,
        ),
        (["Special Dividend Rs 2", "Final Dividend Rs 5 + Spl Div Rs 2"], "7", false),
        (["Dividend Rs 2 (Special)", "Dividend Rs 5/Special Dividend Rs 2"], "7", false),
        (["Dividend Rs 7", "Dividend Rs 5/Special Dividend Rs 2"], "7", false),
        (["Dividend Rs 5", "Bonus 1:1/Dividend Rs 5"], "5", false),
        (["Dividend Rs 5", "Special Dividend Rs 5"], "10", false),
        (["Dividend Rs 5", "Final Dividend Rs 6"], "11", true),
    ];
    for ([a, b], sum, in_doubt) in cases {
        for (first, second) in [(a, b), (b, a)] {
            let list =
                format!("symbol,ex_date,action\nA,2025-09-10,{first}\nA,2025-09-10,{second}\n");
            let Content::Actions(events) = read(list).unwrap().content else {
                panic!("not actions")
            };
            let ActionReading::Action(action, caveat) = &events[0].reading else {
                panic!("unclear")
            };
            let found = (action.dividend().unwrap().normalize().to_string(), caveat.is_some());
            assert_eq!(found, (sum.to_owned(), in_doubt), "{first}, then {second}");
        }
    }
}

#[test]
fn a_dividends_total_is_not_added_to_parts_that_have_a_row_each() {
    let mut purposes = ["Dividend Rs 10", "Interim Dividend Rs 6", "Special Dividend Rs 4"];
    for _ in 0..purposes.len() {
        purposes.rotate_left(1);
        let rows = purposes.map(|purpose| format!("A,2025-09-10,{purpose}\n")).concat();
        let list = read(format!("symbol,ex_date,action\n{rows}")).unwrap();
        let Content::Actions(events) = list.content else { panic!("not actions") };
        let ActionReading::Action(action, caveat) = &events[0].reading else { panic!("unclear") };
        assert_eq!(action.to_string(), "dividend 6 + dividend 4");
        assert!(caveat.as_ref().unwrap().contains("taken as their total"));
    }
}

#[test]
fn both_exchanges_actions_come_as_json() {
    let nse = r#"[{"symbol":"ABC","series":"EQ","faceVal":"10","subject":"Rights 1:5 @ Premium Rs 90/-","exDate":"17-Oct-2023","isin":null}]"#;
    let bse = r#"[{"scrip_code":5,"short_name":"ABC","Ex_date":"17 Oct 2023","Purpose":"Bonus issue 4:1","exdate":"20231017"}]"#;
    for (list, want) in
        [(nse, "ABC 2023-10-17 rights 1:5 @ 100"), (bse, "ABC 2023-10-17 bonus 4:1")]
    {
        let Content::Actions(events) = read(list).unwrap().content else { panic!("not actions") };
        assert_eq!(
            format!(
                "{} {} {}",
                events[0].symbol,
                events[0].ex_date.unwrap(),
                shown(&events[0].reading)
            ),
            want
        );
    }
    assert!(
        read(bse.replace("20231017", "20231018")).unwrap_err().contains("two columns are headed")
    );
}
