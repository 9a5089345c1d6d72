//! Which of the shared flags each command's help shows. Every command still accepts them all.

use clap::CommandFactory;

use super::args::Cli;

const SELECTING_FLAGS: [&str; 3] = ["symbol", "exchange", "ex_date"];
const LADDER_FLAGS: [&str; 3] = ["strike", "price", "step"];
const POSITION_FLAGS: [&str; 2] = ["margin_rate", "carry_method"];

/// Whether a command has any use for a shared flag, which is given by its field's name.
fn uses(command: &str, flag: &str) -> bool {
    let is_general_flag = !LADDER_FLAGS.contains(&flag) && !POSITION_FLAGS.contains(&flag);
    match command {
        "completions" => false,
        _ if flag == "config" => true,
        "adjust" => flag != "margin_rate",
        "positions" => !LADDER_FLAGS.contains(&flag),
        "verify" => is_general_flag || flag == "carry_method",
        "orders" | "statements" => is_general_flag,
        "upcoming" => is_general_flag && !["action", "example"].contains(&flag),
        "contracts" => SELECTING_FLAGS.contains(&flag) || flag == "example",
        "actions" => {
            SELECTING_FLAGS.contains(&flag)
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

    // A command's own hidden copy of a flag takes the place of the shared one.
    root.mut_subcommands(|command| {
        let name = command.get_name().to_owned();
        let unused = shared.iter().filter(|flag| !uses(&name, flag.get_id().as_str()));
        command.args(unused.map(|flag| flag.clone().hide(true)))
    })
}
