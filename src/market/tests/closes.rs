//! What cash bhavcopies settle: a rights issue's close, and a dividend's reference price.

use super::*;

fn closes(name: &'static str, day: &str, close: &str) -> File {
    (
        name,
        format!(
            "SYMBOL,SERIES,OPEN,HIGH,LOW,CLOSE,LAST,PREVCLOSE,TOTTRDQTY,TOTTRDVAL,TIMESTAMP\nABC,EQ,1,1,1,{close},1,1,1,1,{day}\n"
        ),
    )
}

#[test]
fn only_the_last_cum_days_close_settles_a_rights_issue() {
    let rights = terms("rights 1:4 @ 500", "2024-06-21");
    let with = |files: &[File], edits: &Edits| resolve(&named(files), &abc(Start::Symbol), edits);
    let (last_cum, others) = (
        closes("c", "20-JUN-2024", "1000"),
        [closes("a", "19-JUN-2024", "990"), closes("b", "21-JUN-2024", "900")],
    );
    assert_eq!(with(&others, &rights).scenario.terms.close, None);
    let settled = with(&[cum(), last_cum.clone()], &rights);
    assert!(
        settled.scenario.terms.close == price("1000") && !said(&settled).contains("indicative")
    );
    let typed: Edits = rights.iter().cloned().chain([Edit::Close(price("1010"))]).collect();
    assert!(
        said(&with(std::slice::from_ref(&last_cum), &typed))
            .contains("!c gives a last cum close of 1000.00")
    );
    let earlier = [cum(), last_cum, list(&[("2024-06-21", "rights 1:4 @ 500")])];
    assert_eq!(
        old_figures(&with(&earlier, &terms("dividend 30", "2024-07-05"))),
        "900 990 / 111 / 3330 /"
    );
}

#[test]
fn the_closes_around_an_announcement_decide_a_dividend_unless_they_disagree() {
    let mut edits = terms("dividend 30", "2024-06-21");
    edits.push(Edit::Announced(Some(date("2024-05-21"))));
    let outcome = |before: &str, own: Option<&str>| {
        // The Monday between was a holiday.
        let files = [
            Some(cum()),
            Some(closes("a", "17-MAY-2024", before)),
            own.map(|own| closes("b", "21-MAY-2024", own)),
        ];
        let files: Vec<File> = files.into_iter().flatten().collect();
        let outcome = Preview::from(resolve(&named(&files), &abc(Start::Symbol), &edits)).outcome;
        (outcome.rule.dividend().is_some(), outcome.is_undecided())
    };
    assert_eq!([outcome("1500", None), outcome("1500.05", None)], [(true, false), (false, false)]);
    assert_eq!(
        [outcome("1501", Some("1502")), outcome("1501", Some("1499"))],
        [(false, false), (true, true)]
    );
}
