//! Long work shared among the machine's cores.

use std::convert::Infallible;
use std::ops::Range;
use std::sync::mpsc;

/// Rows enough to be worth handing to a thread, and few enough for their output to stay in its
/// cache.
pub const ROWS_A_PIECE: usize = 2_048;

const MOST_THREADS: usize = 8;

/// How many finished pieces a thread may hold before it waits for them to be taken.
const PIECES_AHEAD: usize = 4;

/// Cuts `0..len` into pieces, makes something of each on one of the cores, and takes the results
/// in order. Only a few results are held at a time. The first error stops the work.
pub fn in_order<T: Send, E>(
    len: usize,
    piece_len: usize,
    make: impl Fn(Range<usize>) -> T + Sync,
    mut take: impl FnMut(T) -> Result<(), E>,
) -> Result<(), E> {
    let pieces = (0..len).step_by(piece_len).map(|start| start..len.min(start + piece_len));
    if len <= piece_len {
        return pieces.map(make).try_for_each(take);
    }

    let threads = thread_count(piece_len);
    let make = &make;
    std::thread::scope(|scope| {
        let mut receivers = Vec::new();
        for first in 0..threads {
            let (sender, receiver) = mpsc::sync_channel(PIECES_AHEAD);
            let own_pieces = pieces.clone().skip(first).step_by(threads);
            scope
                .spawn(move || own_pieces.map(make).try_for_each(|made| sender.send(made)).is_ok());
            receivers.push(receiver);
        }

        // The pieces were dealt round the threads, so they are collected round them too. The first
        // thread to have nothing more marks the end.
        receivers.iter().cycle().map_while(|receiver| receiver.recv().ok()).try_for_each(&mut take)
    })
}

fn thread_count(piece_len: usize) -> usize {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    // Single items differ in length, and with threads to spare no core waits for a long one.
    let wanted = if piece_len == 1 { 2 * cores } else { cores };
    wanted.min(MOST_THREADS)
}

/// Maps items that each take long, such as files, on every core. The results keep the items' order.
pub fn map<I: Sync, T: Send>(items: &[I], make: impl Fn(&I) -> T + Sync) -> Vec<T> {
    let mut results = Vec::with_capacity(items.len());
    let Ok(()) = in_order(
        items.len(),
        1,
        |piece| items.get(piece.start).map(&make),
        |made| {
            if let Some(made) = made {
                results.push(made);
            }
            Ok::<(), Infallible>(())
        },
    );
    results
}

#[cfg(test)]
mod tests {
    #[test]
    fn results_come_in_order_and_an_error_ends_the_work() {
        for len in [0, 1, 7, 8, 1_000] {
            let items: Vec<usize> = (0..len).collect();
            assert_eq!(super::map(&items, |item| *item), items);
        }
        let mut seen = Vec::new();
        let stopped = super::in_order(1_000, 7, Vec::from_iter, |piece| {
            seen.extend(piece);
            if seen.len() > 20 { Err("enough") } else { Ok(()) }
        });
        assert_eq!((stopped, seen), (Err("enough"), (0..21).collect()));
    }
}
