//! Books as desks save them, through to the adjusted figures.

use super::Home;

const BONUS: &str = "--symbol|ACME|--lot|1000|--action|bonus 1:1";

#[test]
fn a_terminals_net_positions_are_adjusted() {
    let home = Home::new();
    home.write("net.csv", include_bytes!("../fixtures/tables/terminal.csv"));
    let rows = home.columns(&format!("positions|net.csv|{BONUS}"), "option_type new_strike new_quantity");
    assert_eq!(rows, ["CE,100.00,-2000", "FUT,,2000"]);
}

#[test]
fn newer_holdings_and_trades_in_a_folder_do_not_displace_the_positions() {
    let home = Home::new();
    home.write("in/a_2026-08-06.csv", "Product,Instrument,Qty.,Avg.,LTP\nNRML,ACME26AUGFUT,-1000,200,201\n");
    home.write("in/b_2026-08-07.csv", "Instrument,Qty.,Avg. cost,LTP\nACME,10,150,200\n");
    home.write("in/c_2026-08-07.csv", "Trade ID,Type,Instrument,Product,Qty.\n1,BUY,ACME26AUGFUT,NRML,3000\n");
    assert_eq!(home.columns(&format!("positions|in|{BONUS}"), "new_quantity"), ["-2000"]);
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
