//! `exdate learn --test`: questions on standard output, answers on standard input, and a record in a file.

use std::io::{self, BufRead, IsTerminal};
use std::path::PathBuf;
use std::process::ExitCode;

use super::output::{say, terminal_width, to_stdout};
use crate::desk::Settings;
use crate::desk::save::{self, Existing, SaveError};
use crate::job::Progress;
use crate::learn::{self, Drill, Exam, Marked};
use crate::model::text::{capitalised, harmless, quoted};
use crate::model::{Date, Grouping, Invalid};
use crate::present::pages::Block;
use crate::write::{self, Format, Layout, text};

const WIDEST: usize = 100;

pub fn run(
    settings: &Settings,
    seed: Option<u64>,
    out: Option<PathBuf>,
    today: Date,
) -> Result<ExitCode, Invalid> {
    let (seed, g) = (seed.unwrap_or_else(learn::fresh_seed), settings.grouping);
    let mut exam = Exam::new(seed, today, g)
        .ok_or_else(|| Invalid("this seed gives no test: use another".to_owned()))?;
    let path = out.unwrap_or_else(|| {
        save::free_name("exdate-test", today, &format!("seed-{seed}"), settings)
    });
    // Nobody should learn only after the last question that the record cannot be written.
    save::check_free(&path).map_err(|error| match error {
        SaveError::Exists(_) => Invalid(format!("{error}: give --out another name")),
        other => Invalid(other.to_string()),
    })?;
    let format = Format::of_path(&path).or(path.extension().is_none().then_some(Format::Table)).ok_or_else(|| {
        Invalid(format!(
            "{} is of no format that is written: end it in .html, to print from a browser, or .txt",
            path.display()
        ))
    })?;
    let (mut progress, trouble) = learn::Progress::load(Settings::progress_file());
    trouble.into_iter().chain(progress.begin_test(seed).err()).for_each(|why| say("warning", &why));
    exam.attempt = progress.attempts(seed);
    let count = exam.questions.len();
    let rules = format!(
        "{count} questions, seed {seed}. Type each answer and press Enter; Enter alone passes a question over. Give a \
         factor to four decimals or more. The marks and the record come at the end."
    );
    print(&[Block::Text(rules)], g)?;
    for (number, question) in (1..).zip(&mut exam.questions) {
        print(&[Block::heading(format!("Question {number} of {count}"))], g)?;
        print(&question.drill.blocks(), g)?;
        question.marked = ask(&question.drill, g)?;
    }
    // The record comes before anything more is printed, since nobody may be reading any more.
    let record = exam.record();
    let written = save::atomically(&path, Existing::Keep, |out| {
        write::report(&record, format, out, &Progress::default())
    });
    progress.take_test(exam.right()).err().into_iter().for_each(|why| say("warning", &why));
    print(&exam.misses(), g)?;
    print(&[Block::Gap, Block::Table(exam.by_topic()), Block::heading(exam.result())], g)?;
    say(
        "note",
        &format!("wrote {}", written.map_err(|error| Invalid(error.to_string()))?.display()),
    );
    Ok(ExitCode::SUCCESS)
}

/// Asks until there is an answer. `None` for an empty line, or at the end of the input.
fn ask(drill: &Drill, g: Grouping) -> Result<Option<Marked>, Invalid> {
    loop {
        to_stdout(|out| out.write_all(b"Answer: ").and_then(|()| out.flush()))?;
        let (mut input, mut line) = (io::stdin().lock(), Vec::new());
        input
            .read_until(b'\n', &mut line)
            .map_err(|error| Invalid(format!("the answer cannot be read: {error}")))?;
        let typed = String::from_utf8_lossy(&line);
        if !input.is_terminal() || !typed.ends_with('\n') {
            to_stdout(|out| writeln!(out, "{}", harmless(typed.trim())))?;
        }
        if typed.trim().is_empty() {
            return Ok(None);
        }
        match drill.mark(&typed, g) {
            Ok(marked) => return Ok(Some(marked)),
            // From a file or a pipe, the next line is the next question's.
            Err(_) if !input.is_terminal() => {
                return Ok(Some(Marked { right: false, given: quoted(typed.trim()), slip: None }));
            }
            Err(why) => print(
                &[Block::Text(format!("{}, or nothing to pass it over.", capitalised(&why.0)))],
                g,
            )?,
        }
    }
}

fn print(blocks: &[Block], g: Grouping) -> Result<(), Invalid> {
    let width = terminal_width().unwrap_or(WIDEST).min(WIDEST);
    let wrapped = |line: &str, indent| {
        textwrap::fill(line, text::wrapping(width).initial_indent(indent).subsequent_indent(indent))
    };
    let shown = |block: &Block| match block {
        Block::Heading(line) => format!("\n{}", wrapped(line, "")),
        Block::Text(line) | Block::Hint(line) => wrapped(line, ""),
        Block::Figure(line) => wrapped(line, "  "),
        Block::Table(table) => {
            let layout = Layout::of(table, table.rows(), g);
            let lines =
                [layout.header()].into_iter().chain(table.rows().map(|row| layout.row(&row)));
            lines.map(|line| format!("  {}", line.trim_end())).collect::<Vec<_>>().join("\n")
        }
        Block::Facts(_) | Block::Remarks(_) | Block::Gap => String::new(),
    };
    to_stdout(|out| blocks.iter().try_for_each(|block| writeln!(out, "{}", shown(block))))
}
