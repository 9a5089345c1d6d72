//! Reading on another core, so that a file is unpacked while its last lines are still being parsed.

use std::io::{self, Cursor, Read};
use std::sync::mpsc::{self, Receiver, SyncSender};

const CHUNK: usize = 1 << 18;
const CHUNKS_AHEAD: usize = 4;

pub struct Ahead {
    chunks: Receiver<io::Result<Vec<u8>>>,
    in_hand: Cursor<Vec<u8>>,
}

impl Read for Ahead {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.in_hand.read(buffer)?;
        if count > 0 || buffer.is_empty() {
            return Ok(count);
        }

        // The other thread hangs up at the end of the input.
        let Ok(chunk) = self.chunks.recv() else { return Ok(0) };
        self.in_hand = Cursor::new(chunk?);
        self.in_hand.read(buffer)
    }
}

/// Gives `take` the bytes of `input`, and any error in its place among them.
pub fn with<T>(input: impl Read + Send, take: impl FnOnce(Ahead) -> T) -> T {
    let (sender, chunks) = mpsc::sync_channel(CHUNKS_AHEAD);
    std::thread::scope(|scope| {
        scope.spawn(move || send_chunks(input, sender));
        take(Ahead { chunks, in_hand: Cursor::default() })
    })
}

/// Stops at the end of the input, after an error, or once nobody takes the chunks.
fn send_chunks(mut input: impl Read, sender: SyncSender<io::Result<Vec<u8>>>) {
    loop {
        let mut chunk = Vec::with_capacity(CHUNK);
        let read = input.by_ref().take(CHUNK as u64).read_to_end(&mut chunk);
        if !chunk.is_empty() && sender.send(Ok(chunk)).is_err() {
            return;
        }

        match read {
            Ok(0) => return,
            Ok(_) => {}
            Err(error) => {
                let _ = sender.send(Err(error));
                return;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Broken;

    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("cut short"))
        }
    }

    #[test]
    fn an_error_comes_after_the_bytes_before_it_and_a_reader_may_stop_early() {
        let bytes: Vec<u8> = (0..=250).cycle().take(3 * CHUNK + 5).collect();
        let mut read = Vec::new();
        let ended = with(bytes.as_slice().chain(Broken), |mut ahead| ahead.read_to_end(&mut read));
        assert_eq!((ended.unwrap_err().to_string(), read), ("cut short".to_owned(), bytes));
        assert_eq!(with(io::repeat(7), |mut ahead| ahead.read(&mut [0; 3]).unwrap()), 3);
    }
}
