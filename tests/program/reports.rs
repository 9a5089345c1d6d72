//! What is exported, opened again as a colleague would.

use calamine::{Data, Reader, Xlsx};

use crate::{BONUS, Home, MASTER};

fn export(name: &str) -> Home {
    let home = Home::new();
    home.run(&format!("positions|book.csv|{MASTER}|{BONUS}|--out|{name}")).exits(0).says("wrote");
    home
}

#[test]
fn a_workbook_has_real_numbers_and_dates_and_text_that_stays_text() {
    let home = export("out.xlsx");
    let mut workbook: Xlsx<_> = calamine::open_workbook(home.path("out.xlsx")).unwrap();
    let sheets = [
        "Answer",
        "Positions",
        "By client",
        "By trading member",
        "By clearing member",
        "Lots and limits",
        "Ladder",
        "Findings",
        "Summary",
    ];
    assert_eq!(workbook.sheet_names(), sheets);
    let positions = workbook.worksheet_range("Positions").unwrap();
    let column = |name: &str| {
        (1..4)
            .map(|row| {
                positions
                    [(row, positions.headers().unwrap().iter().position(|h| h == name).unwrap())]
                    .clone()
            })
            .collect::<Vec<_>>()
    };
    assert_eq!(column("Client"), ["=1+1", "007", "<b>"].map(|code| Data::String(code.to_owned())));
    assert_eq!(column("New strike"), [Data::Empty, Data::Float(333.35), Data::Float(373.35)]);
    assert_eq!(column("New qty")[0], Data::Float(-6075.0));
    assert!(
        matches!(&column("Expiry")[0], Data::DateTime(day) if day.as_datetime().unwrap().date().to_string() == "2024-06-27")
    );
    assert!(workbook.worksheet_formula("Positions").unwrap().is_empty());
}

#[test]
fn a_page_stands_alone_and_states_its_inputs() {
    let page = export("out.html").read("out.html");
    assert!(page.contains("<td>&lt;b&gt;</td>") && !page.contains("<b>"));
    assert!(!["src=", "href=", "<script", "url("].iter().any(|outside| page.contains(outside)));
    for stated in [
        MASTER,
        "book.csv",
        "bonus 1:2",
        "same-lots",
        "Factor decimals",
        "not whole lots",
        "1,41,750",
    ] {
        assert!(page.contains(stated), "{stated}");
    }
}

#[test]
fn json_keeps_every_digit() {
    let text = export("out.json").read("out.json");
    let report: serde_json::Value = serde_json::from_str(&text).unwrap();
    assert_eq!(
        (&report["positions"][1]["client"], &report["positions"][3]["new_quantity"]),
        (&"007".into(), &serde_json::Value::Null)
    );
    assert!(text.contains("\"new_price\": 352.10,"));
}

#[test]
fn a_file_is_replaced_only_with_force() {
    let home = export("out.csv");
    let first = home.read("out.csv");
    home.run("adjust|--example|gail|--out|out.csv").exits(2).says("add --force");
    assert_eq!(home.read("out.csv"), first);
    home.run("adjust|--example|gail|--out|out.csv|--force").exits(0);
    assert!(home.read("out.csv").contains("GAIL"));
    home.run("adjust|--example|gail|--out|absent/out.csv")
        .exits(2)
        .says("its folder does not exist");
}
