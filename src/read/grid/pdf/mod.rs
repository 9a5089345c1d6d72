//! The text of a PDF. The PDF library can panic, loop or swell on a bad file, so it runs in a child
//! process, a second copy of this program, with limits on its time and memory.

mod glyphs;
mod widths;

use std::io::{self, Read, Write};
use std::process::{Child, Command, ExitCode, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use pdf_extract::Document;
use wait_timeout::ChildExt;

use super::page;
use crate::job::Progress;
use crate::read::fault::Fault;
use glyphs::{MOST_GLYPHS, Pages};

/// The argument that makes this program the child.
pub const CHILD_ARGUMENT: &str = "--internal-pdf-text";
pub const MOST_MIB: u64 = 20;
const TIME_LIMIT: Duration = Duration::from_secs(5);
/// A PDF with fewer letters and digits than this is taken for a scan.
const FEWEST_LETTERS: usize = 20;

// The child's exit codes, beside success and failure.
const ENCRYPTED: u8 = 3;
const OVERSIZED: u8 = 4;

/// Has a child process read a PDF. The text has a line for each row, with tabs between its cells.
pub fn text(pdf: Vec<u8>, progress: &Progress) -> Result<String, Fault> {
    let mut child = Command::new(std::env::current_exe()?)
        .arg(CHILD_ARGUMENT)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()?;

    // The pipes can block, so another thread serves them while this one watches the time.
    let (input, output) = (child.stdin.take(), child.stdout.take());
    let piping = std::thread::spawn(move || exchange(&pdf, input?, output?).ok());
    let status = wait_or_kill(&mut child, progress)?;
    let text = piping.join().ok().flatten().unwrap_or_default();

    let Some(status) = status else {
        return Err(unreadable("took more than five seconds to read"));
    };
    match status.code().and_then(|code| u8::try_from(code).ok()) {
        Some(0) if text.chars().filter(|c| c.is_alphanumeric()).count() >= FEWEST_LETTERS => {
            Ok(text)
        }
        Some(0) => Err(unreadable("has no text, so it is probably a scan")),
        Some(ENCRYPTED) => Err(unreadable("is encrypted with a password")),
        Some(OVERSIZED) => Err(unreadable("holds far too much text for a circular")),
        _ => Err(unreadable("is damaged, or too complex to read")),
    }
}

/// Gives the child the PDF, and takes its text.
fn exchange(pdf: &[u8], mut input: impl Write, output: impl Read) -> io::Result<String> {
    input.write_all(pdf)?;
    drop(input);
    io::read_to_string(output)
}

/// `None` if the child was killed, because its time was up or the load was cancelled.
fn wait_or_kill(child: &mut Child, progress: &Progress) -> io::Result<Option<ExitStatus>> {
    let started = Instant::now();
    while started.elapsed() < TIME_LIMIT && !progress.is_cancelled() {
        if let Some(status) = child.wait_timeout(Duration::from_millis(50))? {
            return Ok(Some(status));
        }
    }

    child.kill()?;
    child.wait()?;
    Ok(None)
}

fn unreadable(why: &str) -> Fault {
    Fault::new(format!("the PDF {why}: get the circular as text, or type its terms"))
}

/// The child's whole life: a PDF on standard input, its text on standard output.
pub fn child() -> ExitCode {
    // Where the limit cannot be set, the parent's time limit still holds.
    #[cfg(unix)]
    {
        use rustix::process::{Resource, Rlimit, setrlimit};
        let most = Some(512 << 20);
        let _ = setrlimit(Resource::Data, Rlimit { current: most, maximum: most });
    }

    let mut pdf = Vec::new();
    if io::stdin().read_to_end(&mut pdf).is_err() {
        return ExitCode::FAILURE;
    }
    let Ok(mut document) = Document::load_mem(&pdf) else { return ExitCode::FAILURE };
    // A PDF that only restricts printing or copying opens with an empty password.
    if document.is_encrypted() && document.decrypt("").is_err() {
        return ENCRYPTED.into();
    }

    widths::spell_out(&mut document);
    let mut pages = Pages::default();
    let drawn = pdf_extract::output_doc(&document, &mut pages);
    if pages.glyphs_seen > MOST_GLYPHS {
        return OVERSIZED.into();
    }
    if drawn.is_err() || pages.finished.is_empty() {
        return ExitCode::FAILURE;
    }

    let text = page::of_pages(pages.finished);
    io::stdout().write_all(text.as_bytes()).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
