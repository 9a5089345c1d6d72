//! The text of a PDF. The PDF library can panic, loop or swell on a bad file, so it runs in a child
//! process, a second copy of this program, with limits on its time and memory.

use std::io::{self, Read, Write};
use std::process::{Command, ExitCode, Stdio};
use std::time::{Duration, Instant};

use pdf_extract::{Document, MediaBox, OutputDev, OutputError, Transform};
use wait_timeout::ChildExt;

use super::Fault;
use crate::model::Progress;

/// The argument that makes this program the child.
pub const CHILD_ARGUMENT: &str = "--internal-pdf-text";
pub(super) const MOST_MIB: u64 = 20;
const MOST_GLYPHS: usize = 500_000;
const TIME_LIMIT: Duration = Duration::from_secs(5);
const ENCRYPTED: u8 = 3;
const OVERSIZED: u8 = 4;

pub(super) fn text(pdf: Vec<u8>, progress: &Progress) -> Result<String, Fault> {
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
    let mut pages = Pages::default();
    match pdf_extract::output_doc(&document, &mut pages) {
        _ if pages.seen > MOST_GLYPHS => OVERSIZED.into(),
        Ok(())
            if !document.get_pages().is_empty()
                && io::stdout().write_all(pages.text.as_bytes()).is_ok() =>
        {
            ExitCode::SUCCESS
        }
        _ => ExitCode::FAILURE,
    }
}

/// A character and its place, measured along and across its own line of writing.
struct Glyph {
    along: f64,
    down: f64,
    width: f64,
    size: f64,
    text: String,
}

/// Collects glyphs and sorts them into rows by position, since drawing order may be column by column.
#[derive(Default)]
struct Pages {
    glyphs: Vec<Glyph>,
    seen: usize,
    text: String,
}

impl OutputDev for Pages {
    fn begin_page(
        &mut self,
        _: u32,
        _: &MediaBox,
        _: Option<(f64, f64, f64, f64)>,
    ) -> Result<(), OutputError> {
        Ok(())
    }

    fn end_page(&mut self) -> Result<(), OutputError> {
        let mut glyphs = std::mem::take(&mut self.glyphs);
        glyphs.sort_by(|a, b| a.down.total_cmp(&b.down));
        for row in glyphs.chunk_by_mut(|a, b| b.down - a.down < a.size.min(b.size) * 0.4) {
            row.sort_by(|a, b| a.along.total_cmp(&b.along));
            let mut last: Option<&Glyph> = None;
            for glyph in row.iter() {
                // Bold is sometimes faked by drawing a letter twice.
                if last.is_some_and(|last| {
                    last.text == glyph.text && glyph.along - last.along < last.width * 0.3
                }) {
                    continue;
                }
                if last
                    .is_some_and(|last| glyph.along - last.along - last.width > glyph.size * 0.15)
                {
                    self.text.push(' ');
                }
                self.text.push_str(&glyph.text);
                last = Some(glyph);
            }
            self.text.push('\n');
        }
        Ok(())
    }

    fn output_character(
        &mut self,
        at: &Transform,
        width: f64,
        _: f64,
        size: f64,
        text: &str,
    ) -> Result<(), OutputError> {
        self.seen += 1;
        if self.seen > MOST_GLYPHS {
            return Err(io::Error::other("too many glyphs").into());
        }
        let scale = at.m11.hypot(at.m12);
        let (cos, sin, size) = (at.m11 / scale, at.m12 / scale, size * scale);
        let (along, down) = (at.m31 * cos + at.m32 * sin, at.m31 * sin - at.m32 * cos);
        // Slanting text is a watermark.
        if (cos * sin).abs() < 0.1 {
            self.glyphs.push(Glyph {
                along,
                down,
                width: width * size,
                size,
                text: text.to_owned(),
            });
        }
        Ok(())
    }

    fn begin_word(&mut self) -> Result<(), OutputError> {
        Ok(())
    }

    fn end_word(&mut self) -> Result<(), OutputError> {
        Ok(())
    }

    fn end_line(&mut self) -> Result<(), OutputError> {
        Ok(())
    }
}
