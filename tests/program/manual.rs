//! Every command in the manual runs as it stands, and prints what the manual shows.

use super::*;

/// These need a terminal, a network or somebody to answer.
const NOT_FOR_A_SCRIPT: [&str; 4] = ["", "desk", "fetch", "learn"];

/// A command of the manual, and the lines that are shown as its output.
struct Example {
    arguments: Vec<String>,
    output: Vec<String>,
}

/// Splits a line at its blanks, but not within quotes, and leaves out any comment.
fn words(line: &str) -> Vec<String> {
    let line = line.split(" #").next().unwrap();
    let parts = line.split('"').enumerate();
    let split =
        parts.flat_map(
            |(at, part)| if at % 2 == 1 { vec![part] } else { part.split_whitespace().collect() },
        );
    split.map(str::to_owned).collect()
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn examples(page: &str) -> Vec<Example> {
    let mut examples: Vec<Example> = Vec::new();
    for block in page.split("```").skip(1).step_by(2) {
        let mut shows_output = false;
        for line in block.lines() {
            let command = line.trim_start_matches("$ ").strip_prefix("exdate ");
            match (command, examples.last_mut()) {
                (Some(command), _) => {
                    shows_output = line.starts_with('$');
                    examples.push(Example { arguments: words(command), output: Vec::new() });
                }
                (None, Some(example)) if shows_output => example.output.push(squeezed(line)),
                (None, _) => {}
            }
        }
    }
    examples
}

#[test]
fn every_command_in_the_manual_runs_on_the_demos_files() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = root.join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut tried = 0;

    for page in
        pages.chain([root.join("README.md")]).filter(|page| page.extension().unwrap() == "md")
    {
        let home = Home(tempfile::tempdir().unwrap());
        home.run("demo|--out|desk").exits(0);

        for Example { arguments, output } in examples(&std::fs::read_to_string(&page).unwrap()) {
            let command = arguments.first().map_or("", String::as_str);
            if NOT_FOR_A_SCRIPT.contains(&command) || command == "demo" {
                continue;
            }

            let done = home.run(&arguments.join("|"));
            let printed = squeezed(&format!("{}{}", done.out, done.err));
            assert!(done.status < 2, "{page:?}: {arguments:?}\n{}", done.err);
            for line in output {
                assert!(
                    printed.contains(&line),
                    "{page:?}: no {line:?} in\n{}{}",
                    done.out,
                    done.err
                );
            }
            tried += 1;
        }
    }
    assert!(tried >= 15, "only {tried} commands were found");
}

#[test]
fn the_demos_files_go_only_into_an_empty_folder() {
    let home = Home::new();
    home.run("demo|--out|.").exits(2).says("is not empty");
    assert!(!home.path("ACME_circular.txt").exists());
}

#[test]
fn a_commands_help_has_only_its_own_flags_and_the_others_still_work() {
    let home = Home::new();
    let help = |command: &str| home.run(&format!("{command}|--help")).exits(0).out;
    assert!(help("adjust").contains("--strike <") && help("positions").contains("--margin-rate"));
    assert!(!help("positions").contains("--strike <") && !help("fetch").contains("--lot"));

    home.run(&format!("contracts|{MASTER}|--symbol|BPCL|--carry-method|mccil")).exits(0);
}
