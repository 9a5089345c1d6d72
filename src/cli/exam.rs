//! `exdate learn --test`: questions on standard output, answers on standard input, and a record
//! in a file.

use std::io::{self, BufRead, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::output::{say, terminal_width, to_stdout};
use crate::desk::Settings;
use crate::desk::save::{self, IfExists, SaveError};
use crate::job::Progress;
use crate::learn::{self, Drill, Exam, MarkedAnswer};
use crate::model::text::{capitalised, harmless, quoted};
use crate::model::{Date, Grouping, InvalidValue};
use crate::present::pages::Block;
use crate::write::{self, Format, TableLayout, text};

/// Lines are wrapped at this width, also on a wider terminal.
const WIDEST: usize = 100;

/// Sets the test, asks its questions, saves the record, and prints the marks.
pub fn run(
    settings: &Settings,
    seed: Option<u64>,
    out: Option<PathBuf>,
    today: Date,
) -> Result<ExitCode, InvalidValue> {
    let seed = seed.unwrap_or_else(learn::fresh_seed);
    let grouping = settings.grouping;
    let mut exam = Exam::new(seed, today, grouping)
        .ok_or_else(|| InvalidValue("this seed gives no test: use another".to_owned()))?;

    // Nobody should learn only after the last question that the record cannot be written.
    let path = out.unwrap_or_else(|| {
        save::free_name("exdate-test", today, &format!("seed-{seed}"), settings)
    });
    save::check_free(&path).map_err(|error| match error {
        SaveError::Exists(_) => InvalidValue(format!("{error}: give --out another name")),
        SaveError::Failed { .. } => InvalidValue(error.to_string()),
    })?;
    let format = format_of_record(&path)?;

    let (mut learner, trouble) = learn::LearnerProgress::load(Settings::progress_file());
    if let Some(why) = trouble {
        say("warning", &why);
    }
    if let Err(why) = learner.begin_test(seed) {
        say("warning", &why);
    }
    exam.attempt = learner.attempts(seed);
    ask_all(&mut exam, seed, grouping)?;

    // The record comes before anything more is printed, since nobody may be reading any more.
    let record = exam.record();
    let written = save::atomically(&path, IfExists::Keep, |out| {
        write::report(&record, format, out, &Progress::default())
    });
    if let Err(why) = learner.record_test_score(exam.right()) {
        say("warning", &why);
    }

    print(&exam.misses(), grouping)?;
    print(&[Block::Gap, Block::Table(exam.by_topic()), Block::heading(exam.result())], grouping)?;
    let written = written.map_err(|error| InvalidValue(error.to_string()))?;
    say("note", &format!("wrote {}", written.display()));
    Ok(ExitCode::SUCCESS)
}

fn format_of_record(path: &Path) -> Result<Format, InvalidValue> {
    match Format::of_path(path) {
        Some(format) => Ok(format),
        None if path.extension().is_none() => Ok(Format::Table),
        None => Err(InvalidValue(format!(
            "{} is of no format that is written: end it in .html, to print from a browser, or .txt",
            path.display()
        ))),
    }
}

fn ask_all(exam: &mut Exam, seed: u64, grouping: Grouping) -> Result<(), InvalidValue> {
    let count = exam.questions.len();
    let rules = format!(
        "{count} questions, seed {seed}. Type each answer and press Enter; Enter alone passes a \
         question over. Give a factor to four decimals or more. The marks and the record come at \
         the end."
    );
    print(&[Block::Text(rules)], grouping)?;

    for (number, question) in (1..).zip(&mut exam.questions) {
        print(&[Block::heading(format!("Question {number} of {count}"))], grouping)?;
        print(&question.drill.blocks(), grouping)?;
        question.marked = ask(&question.drill, grouping)?;
    }
    Ok(())
}

/// Asks until there is an answer. Gives `None` for an empty line, or at the end of the input.
fn ask(drill: &Drill, grouping: Grouping) -> Result<Option<MarkedAnswer>, InvalidValue> {
    loop {
        let typed = read_answer()?;
        if typed.trim().is_empty() {
            return Ok(None);
        }

        match drill.mark(&typed, grouping) {
            Ok(marked) => return Ok(Some(marked)),
            // From a file or a pipe, the next line is the next question's.
            Err(_) if !io::stdin().is_terminal() => {
                return Ok(Some(MarkedAnswer {
                    right: false,
                    given: quoted(typed.trim()),
                    slip: None,
                }));
            }
            Err(why) => {
                let advice = format!("{}, or nothing to pass it over.", capitalised(&why.0));
                print(&[Block::Text(advice)], grouping)?;
            }
        }
    }
}

/// Prompts for one line, and echoes it where no terminal has.
fn read_answer() -> Result<String, InvalidValue> {
    to_stdout(|out| out.write_all(b"Answer: ").and_then(|()| out.flush()))?;

    let mut line = Vec::new();
    io::stdin()
        .lock()
        .read_until(b'\n', &mut line)
        .map_err(|error| InvalidValue(format!("the answer cannot be read: {error}")))?;
    let typed = String::from_utf8_lossy(&line).into_owned();

    if !io::stdin().is_terminal() || !typed.ends_with('\n') {
        to_stdout(|out| writeln!(out, "{}", harmless(typed.trim())))?;
    }
    Ok(typed)
}

fn print(blocks: &[Block], grouping: Grouping) -> Result<(), InvalidValue> {
    let width = terminal_width().unwrap_or(WIDEST).min(WIDEST);
    to_stdout(|out| {
        blocks.iter().try_for_each(|block| writeln!(out, "{}", as_text(block, width, grouping)))
    })
}

fn as_text(block: &Block, width: usize, grouping: Grouping) -> String {
    match block {
        Block::Heading(line) => format!("\n{}", wrapped(line, width, "")),
        Block::Text(line) | Block::Hint(line) => wrapped(line, width, ""),
        Block::Figure(line) => wrapped(line, width, "  "),
        Block::Table(table) => {
            let layout = TableLayout::of(table, table.rows(), grouping);
            let lines =
                [layout.header()].into_iter().chain(table.rows().map(|row| layout.row(&row)));
            lines.map(|line| format!("  {}", line.trim_end())).collect::<Vec<_>>().join("\n")
        }
        Block::Facts(_) | Block::Remarks(_) | Block::Gap => String::new(),
    }
}

fn wrapped(line: &str, width: usize, indent: &str) -> String {
    textwrap::fill(line, text::wrapping(width).initial_indent(indent).subsequent_indent(indent))
}
