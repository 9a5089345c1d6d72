//! What workbooks have and text has not: merged cells, formulas and sheets.

use rust_xlsxwriter::{Format, Formula, Workbook, Worksheet};

use super::*;

/// Adds a sheet with the rows of a comma-separated text.
fn sheet<'a>(workbook: &'a mut Workbook, title: &str, text: &str) -> &'a mut Worksheet {
    let sheet = workbook.add_worksheet().set_name(title).unwrap();
    for (row, line) in (0..).zip(text.lines()) {
        sheet.write_row(row, 0, line.split(',')).unwrap();
    }
    sheet
}

fn of_sheets(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut workbook = Workbook::new();
    for (title, text) in sheets {
        sheet(&mut workbook, title, text);
    }
    workbook.save_to_buffer().unwrap()
}

#[test]
fn a_merged_cell_covers_its_rows() {
    let mut workbook = Workbook::new();
    let rows = "Instrument,Qty,Side\nACME26AUGFUT,1000,Buy\nACME26AUG200CE,500\nACME26AUG200CE,500";
    sheet(&mut workbook, "Book", rows).merge_range(2, 2, 3, 2, "Sell", &Format::new()).unwrap();
    assert_eq!(held(&book(workbook.save_to_buffer().unwrap())), [FUTURE, SHORT_CALL, SHORT_CALL]);
}

#[test]
fn a_merged_quantity_is_not_repeated() {
    let mut workbook = Workbook::new();
    let rows = "Instrument,Qty\nACME26AUG200PE\nACME26AUG200CE";
    sheet(&mut workbook, "Book", rows).merge_range(1, 1, 2, 1, "-500", &Format::new()).unwrap();
    assert!(
        refusal(workbook.save_to_buffer().unwrap())
            .to_string()
            .contains("merged with the cell above")
    );
}

#[test]
fn a_summary_or_another_days_sheet_is_not_added_to_the_book() {
    let (by_client, summary) =
        ("Client,Instrument,Qty\nA1,ACME26AUGFUT,1000", "Instrument,Qty\nACME26AUGFUT,1000");
    for sheets in [
        [("Clients", by_client), ("Summary", summary)],
        [("Yesterday", summary), ("Today", "Instrument,Qty\nACME26AUG200CE,-500")],
        [("19-Aug-2026", summary), ("20-Aug-2026", "Instrument,Qty\nACME26SEPFUT,1000")],
    ] {
        assert!(
            refusal(of_sheets(&sheets)).to_string().contains("two views of one book"),
            "{sheets:?}"
        );
    }
}

#[test]
fn sheets_that_are_named_for_their_expiries_or_by_codes_are_one_book() {
    for [first, second] in [["25-Aug-2026", "29-Sep-2026"], ["10012001", "10012002"]] {
        let sheets = [
            (first, "Instrument,Qty\nACME26AUGFUT,1000"),
            (second, "Instrument,Qty\nACME26SEPFUT,500"),
        ];
        assert_eq!(held(&book(of_sheets(&sheets))), [FUTURE, "ACME 2026-09-29 FUT - 500"]);
    }
}

#[test]
fn a_sheet_of_contracts_under_unknown_headings_is_asked_about() {
    let unknown = "Naam,Miti,Bhav,Prakar,Sankhya\nACME,25-Aug-2026,200,CE,-500";
    assert!(
        refusal(of_sheets(&[("One", "Instrument,Qty\nACME26AUGFUT,1000"), ("Two", unknown)]))
            .question()
            .is_some()
    );
}

#[test]
fn a_header_may_have_two_rows() {
    let rows =
        "Instrument,Buy,,Sell,,Net,\n,Qty,Avg,Qty,Avg,Qty,Avg\nACME26AUG200CE,0,0,500,4,-500,4.5";
    let book = book(of_sheets(&[("Book", rows)]));
    assert_eq!(held(&book), [SHORT_CALL]);
    assert_eq!(book.positions["ACME"][0].average, Some(Price::from_paise(450)));
}

#[test]
fn a_formula_counts_only_once_it_is_calculated() {
    let with_formula = |column, formula: Formula| {
        let mut workbook = Workbook::new();
        sheet(&mut workbook, "Book", "Instrument,Net Qty,MTM\nACME26AUGFUT,1000,5")
            .write(1, column, formula)
            .unwrap();
        workbook.save_to_buffer().unwrap()
    };
    assert_eq!(held(&book(with_formula(1, Formula::new("=2*500").set_result("1000")))), [FUTURE]);
    assert_eq!(held(&book(with_formula(2, Formula::new("=2*500")))), [FUTURE]);
    let error = refusal(with_formula(1, Formula::new("=2*500"))).to_string();
    assert!(
        error.contains(
            "sheet Book, row 2, column 2 (Net Qty): the quantity is a formula that was never"
        ),
        "{error}"
    );
    assert!(
        refusal(with_formula(1, Formula::new("=A9").set_result("#REF!")))
            .to_string()
            .contains("the error \"#REF!\"")
    );
}

#[test]
fn sheets_are_joined_and_hidden_ones_are_named() {
    let mut workbook = Workbook::new();
    sheet(&mut workbook, "Futures", "Scrip,Expiry,Net Qty\nACME,25-Aug-2026,1000");
    sheet(&mut workbook, "Options", "Scrip,Expiry,Strike,C/P,Net Qty\nACME,25-Aug-2026,200,C,-500");
    sheet(&mut workbook, "Old", "Instrument,Qty\nACME26AUGFUT,7").set_hidden(true);
    let bytes = workbook.save_to_buffer().unwrap();
    assert_eq!(held(&book(&bytes)), [FUTURE, SHORT_CALL]);
    assert_eq!(read(&bytes).unwrap().notes, ["Passed over the hidden sheet \"Old\"."]);
    let by_expiry = of_sheets(&[
        ("A", "symbol,expiry,strike\nACME,2026-09-29,5"),
        ("B", "symbol,expiry,strike\nACME,2026-08-25,5"),
    ]);
    assert_eq!(
        contracts(by_expiry),
        ["ACME 2026-08-25  5.00 ? ? ? ?", "ACME 2026-09-29  5.00 ? ? ? ?"]
    );
}

#[test]
fn a_sheets_name_can_put_its_rows_in_doubt() {
    let rows = "Instrument,Qty\nACME26AUGFUT,1000";
    assert!(refusal(of_sheets(&[("Shorts", rows)])).to_string().contains("no quantity has a sign"));
    assert!(
        refusal(of_sheets(&[("Day wise", rows), ("Net wise", rows)]))
            .to_string()
            .contains("two views of one book")
    );
    assert_eq!(
        read_with(of_sheets(&[("Rao", rows), ("Shah", rows)]), &Choices::default()).unwrap().len(),
        2
    );
}
