//! A gzip of one member or several, and with any zeros that a tape or a transfer has padded it with.

use std::io::{self, BufRead, BufReader, Read};

use flate2::bufread::GzDecoder;

use crate::model::Date;
use crate::read::values::date;

pub struct Gzip<R> {
    /// `None` after the last member.
    member: Option<GzDecoder<BufReader<R>>>,
}

impl<R: Read> Gzip<R> {
    /// `chunk` is how many packed bytes are read at a time.
    pub fn new(input: R, chunk: usize) -> Self {
        Self { member: Some(GzDecoder::new(BufReader::with_capacity(chunk, input))) }
    }

    pub fn packed_on(&self) -> Option<Date> {
        date::from_unix_millis(i64::from(self.member.as_ref()?.header()?.mtime()) * 1000)
    }
}

/// Reads past zeros, and says whether anything follows them.
fn has_more(input: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let bytes = input.fill_buf()?;
        let zeros = bytes.iter().take_while(|&&byte| byte == 0).count();
        if zeros == 0 {
            return Ok(!bytes.is_empty());
        }
        input.consume(zeros);
    }
}

impl<R: Read> Read for Gzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }

            if has_more(member.get_mut())? {
                self.member = self.member.take().map(|ended| GzDecoder::new(ended.into_inner()));
            } else {
                self.member = None;
            }
        }
        Ok(0)
    }
}
