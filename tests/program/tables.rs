//! Books as desks save them, through to the adjusted figures.

use super::Home;

const BONUS: &str = "--symbol|ACME|--lot|1000|--action|bonus 1:1";

#[test]
fn a_terminals_net_positions_are_adjusted() {
    let home = Home::new();
    home.write("net.csv", include_bytes!("../fixtures/tables/terminal.csv"));
    let rows =
        home.columns(&format!("positions|net.csv|{BONUS}"), "option_type new_strike new_quantity");
    assert_eq!(rows, ["CE,100.00,-2000", "FUT,,2000"]);
}

#[test]
fn newer_holdings_and_trades_in_a_folder_do_not_displace_the_positions() {
    let home = Home::new();
    home.write(
        "in/a_2026-08-06.csv",
        "Product,Instrument,Qty.,Avg.,LTP\nNRML,ACME26AUGFUT,-1000,200,201\n",
    );
    home.write("in/b_2026-08-07.csv", "Instrument,Qty.,Avg. cost,LTP\nACME,10,150,200\n");
    home.write(
        "in/c_2026-08-07.csv",
        "Trade ID,Type,Instrument,Product,Qty.\n1,BUY,ACME26AUGFUT,NRML,3000\n",
    );
    assert_eq!(home.columns(&format!("positions|in|{BONUS}"), "new_quantity"), ["-2000"]);
}

#[test]
fn a_command_points_to_the_column_dialog_and_then_uses_what_was_chosen_there() {
    let (home, kept) = (Home::new(), ".local/share/exdate/columns.toml");
    home.write("mine.csv", "Naam,Miti,Bhav,Prakar,Sankhya\nACME,25-Aug-2026,200,CE,-1000\n");
    let run = format!("positions|mine.csv|{BONUS}");
    home.run(&run).exits(2).says("open it in the workstation: exdate \"mine.csv\"");
    let chosen = include_str!("../fixtures/tables/columns-v1.toml");
    home.write(kept, chosen);
    assert_eq!(home.columns(&run, "new_strike new_quantity"), ["100.00,-2000"]);
    home.write(kept, chosen.replace("quantity", "amount"));
    home.run(&run).exits(2).says("columns.toml").says("amount");
}

#[test]
fn a_name_with_two_readings_has_the_year_first_in_zerodhas_file_and_is_asked_about_in_another() {
    let home = Home::new();
    home.write("kite.csv", "Product,Instrument,Qty.,Avg.,LTP\nNRML,ACME25JAN2450CE,-1000,10,11\n");
    home.write("other.csv", "Instrument,Qty\nACME25JAN2450CE,-1000\n");
    let read =
        |words: &str| home.columns(&format!("positions|{words}|{BONUS}"), "expiry old_strike");
    assert_eq!(read("kite.csv"), ["2025-01-30,2450.00"]);
    assert_eq!(read("other.csv|--ex-date|2024-01-10"), ["2024-01-25,50.00"]);
    home.run(&format!("positions|other.csv|{BONUS}")).exits(2).says("the year or the day first");
}

#[test]
fn a_chart_is_passed_over_and_an_uncalculated_side_is_refused() {
    let home = Home::new();
    home.write("chart.xlsx", include_bytes!("../fixtures/tables/chartsheet.xlsx"));
    home.write("formula.xlsx", include_bytes!("../fixtures/tables/formula-side.xlsx"));
    let run = |file| home.run(&format!("positions|{file}|--lot|1350|--action|bonus 1:2"));
    run("chart.xlsx").exits(0).says("2,025").says("a chart or macro");
    run("formula.xlsx").exits(2).says("the side is a formula that was never calculated");
}
