//! The text of a PDF. The PDF library can panic, loop or swell on a bad file, so it runs in a child
//! process, a second copy of this program, with limits on its time and memory.

mod glyphs;
mod widths;

use std::io::{self, Read, Write};
use std::process::{Command, ExitCode, Stdio};
use std::time::{Duration, Instant};

use super::page;
use crate::job::Progress;
use crate::read::fault::Fault;
use glyphs::{MOST_GLYPHS, Pages};
use pdf_extract::Document;
use wait_timeout::ChildExt;

/// The argument that makes this program the child.
pub const CHILD_ARGUMENT: &str = "--internal-pdf-text";
pub const MOST_MIB: u64 = 20;
const TIME_LIMIT: Duration = Duration::from_secs(5);
const ENCRYPTED: u8 = 3;
const OVERSIZED: u8 = 4;

pub fn text(pdf: Vec<u8>, progress: &Progress) -> Result<String, Fault> {
    let mut command = Command::new(std::env::current_exe()?);
    let mut child = command
        .arg(CHILD_ARGUMENT)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()?;
    let pipes = child.stdin.take().zip(child.stdout.take());
    let exchange = std::thread::spawn(move || {
        let (mut input, output) = pipes?;
        input.write_all(&pdf).ok()?;
        drop(input);
        io::read_to_string(output).ok()
    });
    let (started, mut status) = (Instant::now(), None);
    while status.is_none() && started.elapsed() < TIME_LIMIT && !progress.is_cancelled() {
        status = child.wait_timeout(Duration::from_millis(50))?;
    }
    if status.is_none() {
        child.kill().and_then(|()| child.wait())?;
    }
    let text = exchange.join().ok().flatten().unwrap_or_default();
    let fault = match status.map(|status| status.code().and_then(|code| u8::try_from(code).ok())) {
        Some(Some(0)) if text.chars().filter(|c| c.is_alphanumeric()).count() >= 20 => {
            return Ok(text);
        }
        Some(Some(0)) => "has no text, so it is probably a scan",
        Some(Some(ENCRYPTED)) => "is encrypted with a password",
        Some(Some(OVERSIZED)) => "holds far too much text for a circular",
        Some(_) => "is damaged, or too complex to read",
        None => "took more than five seconds to read",
    };
    Err(Fault::new(format!("the PDF {fault}: get the circular as text, or type its terms")))
}

/// The child's whole life: a PDF on standard input, its text on standard output.
pub fn child() -> ExitCode {
    // Where the limit cannot be set, the parent's time limit still holds.
    #[cfg(unix)]
    let _ = rlimit::Resource::DATA.set(512 << 20, 512 << 20);
    let mut pdf = Vec::new();
    let Some(mut document) =
        io::stdin().read_to_end(&mut pdf).ok().and_then(|_| Document::load_mem(&pdf).ok())
    else {
        return ExitCode::FAILURE;
    };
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
