//! `adjust`, `contracts`, `actions` and `positions`, and how files, flags and settings combine.

use std::process::{Command, Stdio};

use crate::{BONUS, Home, MASTER};

#[test]
fn a_master_is_adjusted() {
    let home = Home::new();
    let done = home.run(&format!("adjust|{MASTER}|{BONUS}|--format|csv")).exits(0);
    let lines: Vec<&str> = done.out.lines().collect();
    assert!(lines[0].starts_with(
        "symbol,expiry,option_type,old_strike,new_strike,old_price,new_price,old_lot,new_lot,old_freeze,new_freeze,"
    ));
    assert!(
        lines[1].starts_with("HINDPETRO,2024-06-27,FUT,,,528.15,352.10,1350,2025,40500,60750,")
    );
    assert!(lines[2].contains(
        ",500.00,333.35,20.00,,1350,2025,40500,60750,HINDPETRO24JUN500CE,HINDPETRO24JUN333.35CE,"
    ));
    assert_eq!(lines.len(), 11);
}

#[test]
fn the_examples_compute_their_published_lots_and_limits() {
    let home = Home::new();
    let cases = [
        ("powergrid-2021", 177, "5333,266660"),
        ("powergrid-2023", 63, "3600,"),
        ("ntpc", 106, "4800,336000"),
        ("gail", 112, "5334,266700"),
        ("kotak", 79, "2000,60000"),
        ("bajf", 9, "750,"),
        ("adani", 70, "309,9270"),
        ("canbk", 159, "6750,"),
        ("itc", 3, ","),
    ];
    for (example, rows, want) in cases {
        assert_eq!(
            home.columns(&format!("adjust|--example|{example}"), "new_lot new_freeze"),
            vec![want; rows],
            "{example}"
        );
    }
}

#[test]
fn a_whole_day_is_adjusted_from_an_action_list() {
    let (home, files) = (Home::new(), format!("{MASTER}|action-list.csv"));
    let mut symbols =
        home.columns(&format!("adjust|{files}|--ex-date|21-Jun-2024"), "symbol new_lot");
    symbols.dedup();
    assert_eq!(symbols, ["BPCL,1800", "HINDPETRO,2025", "TATASTEEL,5500"]);
    let done = home.run(&format!("adjust|{files}|--ex-date|2024-06-21"));
    done.says("warning: TATASTEEL: The dividend looks borderline")
        .says("Not adjusted, as it looks ordinary: PNB");
    home.run(&format!("adjust|{files}|--symbol|hindpetro"))
        .exits(0)
        .says("HINDPETRO bonus 1:2, ex 21-Jun-2024");
    home.run(&format!("adjust|{files}")).exits(2).says("choose a day with --ex-date");
    home.run(&format!("adjust|{files}|--ex-date|2024-06-21|--lot|5")).exits(2).says("add --symbol");
    assert_eq!(
        home.columns(&format!("actions|{files}|--symbol|PNB|--close|130"), "kind factor dividend"),
        ["dividend,,1.50", "rights,0.961538,"]
    );
    assert_eq!(
        [format!("actions|{files}"), format!("actions|{files}|--all")]
            .map(|run| home.columns(&run, "symbol").len()),
        [6, 7]
    );
}

#[test]
fn a_lot_alone_is_adjusted_without_any_file() {
    let rows = Home::new().columns(
        "adjust|--symbol|ABC|--action|split 10:1|--lot|500|--freeze|20000",
        "expiry new_lot new_freeze",
    );
    assert_eq!(rows, [",5000,200000"]);
}

#[test]
fn contracts_read_back_as_written() {
    let home = Home::new();
    home.run(&format!("contracts|{MASTER}|--out|all.csv")).exits(0);
    assert_eq!(home.run("contracts|all.csv|--format|csv").out, home.read("all.csv"));
    assert_eq!(home.read("all.csv").lines().count(), 16);
}

#[test]
fn other_files_fill_what_is_missing_and_disagreements_are_said() {
    let home = Home::new();
    home.write("bare.csv", "symbol,expiry,strike\nBPCL,27-Jun-2024,600\nBPCL,25-Jul-2024,600\n");
    home.write(
        "lots.csv",
        "UNDERLYING ,SYMBOL ,JUN-24 ,JUL-24\nStocks ,Symbol ,JUN-24 ,\nBharat ,BPCL   ,1800   ,900\n",
    );
    home.write("limits.csv", "S.No.,SYMBOL ,VOL_FRZ_QTY\n1,BPCL ,72000\n");
    home.write(
        "scheme.csv",
        "12062024\nSymbol,Month type,Step Value,No. of Strikes Provided (ITM)\nBPCL,M1,10,4\nBPCL,M1,5,7\n",
    );
    let run = "lots.csv|limits.csv|scheme.csv|--symbol|BPCL|--action|bonus 1:1";
    assert_eq!(
        home.columns(&format!("adjust|bare.csv|{run}"), "new_lot new_freeze"),
        ["3600,144000", "1800,144000"]
    );
    home.run(&format!("adjust|bare.csv|{run}"))
        .says("5 7-1-7")
        .says("warning: The freeze limit is from limits.csv");
    home.run("contracts|bare.csv|limits.csv")
        .exits(0)
        .says("warning: The freeze limit is from limits.csv");
    home.run(&format!("adjust|{MASTER}|{run}"))
        .says("lots.csv gives a lot of 1800 for 27-Jun-2024; 900")
        .says("freeze limit of 72000; 36000");
}

#[test]
fn a_bhavcopy_of_the_same_days_adds_open_interest() {
    let home = Home::new();
    home.write(
        "bhav.csv",
        "TradDt,FinInstrmTp,TckrSymb,XpryDt,StrkPric,OptnTp,OpnIntrst\n2024-06-13,STO,BPCL,2024-06-27,610,CE,4500\n",
    );
    assert_eq!(
        home.columns(
            &format!("contracts|bhav.csv|{MASTER}|--symbol|BPCL"),
            "option_type freeze open_interest"
        ),
        ["FUT,36000,", "CE,36000,4500"]
    );
}

#[test]
fn a_folder_offers_all_its_days() {
    let home = Home::new();
    for name in [MASTER, "NSE_FO_contract_05072024.csv", "action-list.csv", "progress-v1.toml"] {
        home.write(&format!("downloads/{name}"), home.read(name));
    }
    let run = "adjust|downloads|--symbol|HINDPETRO";
    assert_eq!(
        home.columns(&format!("{run}|--ex-date|2024-06-21"), "old_lot new_lot")[0],
        "1350,2025"
    );
    let done = home.run(&format!("{run}|--ex-date|2024-06-21")).says("skipped progress-v1.toml");
    done.says("The later contracts in NSE_FO_contract_05072024.csv (contract master, for 08-Jul-2024) agree.");
    home.run(&format!("{run}|--action|bonus 1:1"))
        .says("4,050")
        .says(&format!("not needed: {MASTER}"));
    home.write("downloads/bhav.csv", "TradDt,FinInstrmTp,TckrSymb,XpryDt,StrkPric,OptnTp\n2024-06-13,IDF,NIFTY,2024-06-27,,\n2024-06-13,STF,ABC,2024-06-27,,\n");
    assert_eq!(home.columns("contracts|downloads|--symbol|ABC", "option_type"), ["FUT"]);
    home.write("desk.toml", "data_folder = 'downloads'\ngrouping = 'none'");
    home.run(&format!("adjust|{MASTER}|--config|desk.toml|--symbol|HINDPETRO"))
        .exits(0)
        .says("60750");
}

#[test]
fn a_circular_in_the_data_folder_never_takes_over_a_command() {
    let home = Home::new();
    home.write("downloads/c.txt", home.read("labels-down-then-values.txt"));
    home.write("desk.toml", "data_folder = 'downloads'");
    home.write("mine.csv", "symbol,expiry,strike,lot\nABC,2025-01-30,100,50\n");
    assert_eq!(
        home.columns("adjust|mine.csv|--config|desk.toml|--action|bonus 1:1", "symbol new_strike"),
        ["ABC,50.00"]
    );
    assert_eq!(
        home.columns("adjust|downloads", "symbol new_strike"),
        ["HINDPETRO,333.35", "HINDPETRO,340.00"]
    );
}

#[test]
fn a_scenario_cannot_steer_the_terminal() {
    let home = Home::new();
    home.write(
        "s.toml",
        home.read("scenario-v1.toml")
            .replace("left alone", "\\u001b[2J")
            .replace("(circular)", "\\u001b[2J"),
    );
    for format in ["table", "annexure"] {
        assert!(
            !home
                .run(&format!("adjust|s.toml|--format|{format}"))
                .exits(0)
                .says("[2J")
                .out
                .contains('\x1b')
        );
    }
}

#[test]
fn flags_override_files_and_files_override_settings() {
    let home = Home::new();
    home.write("desk.toml", "factor_decimals = 2");
    let factor =
        |run: &str| home.columns(&format!("actions|--config|desk.toml|{run}"), "factor").remove(0);
    home.write("list.csv", "symbol,ex_date,action\nABC,2024-01-01,bonus 1:3\n");
    assert_eq!(
        ["list.csv", "--example|powergrid-2021", "--example|powergrid-2021|--factor-decimals|5"]
            .map(factor),
        ["1.33", "1.3333", "1.33333"]
    );
}

#[test]
fn positions_are_moved_flagged_and_counted() {
    let home = Home::new();
    let run = format!("positions|book.csv|{MASTER}|{BONUS}");
    let want = [
        "'=1+1,,-4050,-6075,-2139007.50,1,",
        "007,333.35,94500,141750,,3,",
        "<b>,373.35,-1350,-2025,,1,",
        "ODD,370.00,1000,,,,not whole lots; contract not listed",
    ];
    assert_eq!(
        home.columns(
            &run,
            "client new_strike old_quantity new_quantity carry_value orders_to_close note"
        ),
        want
    );
    home.run(&run)
        .says("left alone: 1 (BPCL)")
        .says("By trading member")
        .says("2 orders of 60,750 and 1 of 20,250");
    home.write("kite.csv", "Product,Instrument,Qty.,Avg.,LTP\nNRML,BPCL24JUN610CE,-1800,1,20.5\n");
    assert_eq!(
        home.columns(
            &format!("positions|kite.csv|{MASTER}|--action|bonus 1:1"),
            "expiry new_quantity new_price note"
        ),
        ["2024-06-27,-3600,10.25,"]
    );
}

#[test]
fn a_version_1_scenario_opens_whole() {
    let home = Home::new();
    let report: serde_json::Value =
        serde_json::from_str(&home.run("adjust|scenario-v1.toml|--format|json").exits(0).out)
            .unwrap();
    assert_eq!(report["title"], "HINDPETRO bonus 1:2 + dividend 11, ex 21-Jun-2024");
    let facts: Vec<String> = report["facts"]
        .as_array()
        .unwrap()
        .iter()
        .map(|f| {
            format!("{}={} {}", f["name"], f["value"], f["origin"])
                .replace('"', "")
                .replace(" null", "")
        })
        .collect();
    let kept = [
        "Reference price=520.0",
        "Announced on=2024-05-09",
        "Old limit=40500 typed",
        "Strike scheme=5 10-1-10 10 typed",
        "Factor decimals=4",
    ];
    for fact in
        kept.into_iter().chain(["Futures tick=0.1", "Freeze rule=by-factor", "Carry method=mccil"])
    {
        assert!(facts.contains(&fact.to_owned()), "{fact} in {facts:?}");
    }
    assert_eq!(
        home.columns("contracts|scenario-v1.toml", "strike lot price tick token")[1],
        "500.00,1350,20.00,0.05,11"
    );
    assert_eq!(
        home.columns("adjust|scenario-v1.toml", "new_strike new_price")[..2],
        [",344.80", "326.00,"]
    );
    assert_eq!(
        home.columns("positions|scenario-v1.toml", "trading_member client new_quantity"),
        ["TM1,'=1+1,-6075", "TM1,007,141750", "TM2,<b>,-2025", "TM3,ODD,"]
    );
    home.run("verify|scenario-v1.toml")
        .exits(1)
        .says("Differs: 2 strikes.")
        .says("Agrees: the factor, the lot and the limit.");
}

#[test]
fn bad_input_exits_2_with_a_remedy() {
    let home = Home::new();
    home.write("typo.toml", "freze_rule = 'by-factor'");
    let cases = [
        ("--symbol|HINDPETR|--action|bonus 1:2", "did you mean HINDPETRO?"),
        ("--symbol|NIFTY|--action|bonus 1:2", "index contracts are never adjusted"),
        ("--action|bonus 1:2", "choose one with --symbol"),
        ("--symbol|BPCL", "give --action"),
        ("--symbol|BPCL|--action|bonus 0:0", "--action: 0:0 is not a ratio"),
        (
            "--symbol|BPCL|--action|rights 1:5 @ 100",
            "--close loaded previews it at the loaded price, 615.25",
        ),
        ("--lot|99999999999999999999", "--lot: 99999999999999999999 is too large"),
        ("--ex-date|06/21/2024", "write the day first"),
        ("--example|powergrid", "powergrid-2021, powergrid-2023"),
        ("--config|typo.toml", "Did you mean freeze_rule?"),
        ("absent.csv", "absent.csv: there is no such file"),
    ];
    for (flags, message) in cases {
        assert_eq!(home.run(&format!("adjust|{MASTER}|{flags}")).exits(2).says(message).out, "");
    }
    home.run(MASTER).exits(2).says("needs a terminal");
}

#[test]
fn a_closed_pipe_is_not_an_error() {
    for format in ["table", "csv", "json", "html", "xlsx", "annexure"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = Command::new(env!("CARGO_BIN_EXE_exdate"));
        command.args([
            "adjust",
            "--example",
            "gail",
            "--format",
            format,
            "--config",
            "config.example.toml",
        ]);
        assert!(
            command
                .stdin(Stdio::null())
                .stderr(writer.try_clone().unwrap())
                .stdout(writer)
                .status()
                .unwrap()
                .success(),
            "{format}"
        );
    }
}

#[test]
fn help_has_examples_and_shells_have_completions() {
    let home = Home::new();
    home.run("--help").exits(0).says("exdate adjust --example powergrid-2021");
    ["bash", "zsh", "fish", "powershell"].into_iter().for_each(|shell| {
        drop(home.run(&format!("completions|{shell}")).exits(0).says("reference-price"))
    });
}

#[test]
fn one_symbols_figure_is_not_laid_over_a_listing_of_several() {
    let home = Home::new();
    home.write(
        "c.csv",
        "symbol,expiry,option_type,strike\nA,2026-06-30,CE,100\nB,2026-06-30,CE,900\n",
    );
    home.write(
        "a.csv",
        "symbol,ex_date,action\nA,2026-06-16,dividend 4\nB,2026-06-16,dividend 4\n",
    );

    home.run("contracts|c.csv|--lot|7").exits(2).says("--lot is one symbol's figure");
    home.run("actions|a.csv|--reference-price|100").exits(2).says("add --symbol");
    assert_eq!(home.columns("contracts|c.csv|--lot|7|--symbol|A", "symbol lot"), ["A,7"]);
}

#[test]
fn a_text_table_under_another_formats_ending_is_owned_up_to() {
    let home = Home::new();
    home.run("adjust|--example|powergrid-2021|--out|a.xls").exits(0).says("it is plain text");
    assert!(!home.run("adjust|--example|powergrid-2021|--out|a.csv").err.contains("plain text"));
}
