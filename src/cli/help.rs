//! Which of the shared flags each command's help shows. Every command still accepts them all.

use clap::CommandFactory;

use super::args::Cli;

const SELECTING: [&str; 3] = ["symbol", "exchange", "ex_date"];
const OF_A_LADDER: [&str; 3] = ["strike", "price", "step"];
const OF_POSITIONS: [&str; 2] = ["margin_rate", "carry_method"];

fn uses(command: &str, flag: &str) -> bool {
    let is_for_any_result = !OF_A_LADDER.contains(&flag) && !OF_POSITIONS.contains(&flag);
    match command {
        "completions" => false,
        _ if flag == "config" => true,
        "adjust" => flag != "margin_rate",
        "positions" => !OF_A_LADDER.contains(&flag),
        "verify" => is_for_any_result || flag == "carry_method",
        "orders" | "statements" => is_for_any_result,
        "upcoming" => is_for_any_result && !["action", "example"].contains(&flag),
        "contracts" => SELECTING.contains(&flag) || flag == "example",
        "actions" => {
            SELECTING.contains(&flag)
                || ["example", "action", "close", "factor_decimals"].contains(&flag)
        }
        "changes" => {
            ["symbol", "exchange", "factor_decimals", "strike_tick", "freeze_rule"].contains(&flag)
        }
        _ => false,
    }
}

/// The command line's grammar, with the flags that a command does not use left out of its help.
pub fn grammar() -> clap::Command {
    let root = Cli::command();
    let shared: Vec<clap::Arg> =
        root.get_arguments().filter(|flag| flag.is_global_set()).cloned().collect();

    root.mut_subcommands(|command| {
        let name = command.get_name().to_owned();
        let unused = shared.iter().filter(|flag| !uses(&name, flag.get_id().as_str()));
        command.args(unused.map(|flag| flag.clone().hide(true)))
    })
}
