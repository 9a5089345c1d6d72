//! Long work shared among the machine's cores.

use std::ops::Range;
use std::sync::mpsc;

/// Rows enough to be worth handing to a thread, and few enough for their output to stay in its cache.
pub const ROWS_A_PIECE: usize = 2_048;

const MOST_THREADS: usize = 8;

/// Cuts `0..len` into pieces, makes something of each on whichever core is free, and takes the results in order.
/// Only a few are held at a time. The first error stops the work.
pub fn in_order<T: Send, E>(
    len: usize,
    piece: usize,
    make: impl Fn(Range<usize>) -> T + Sync,
    mut take: impl FnMut(T) -> Result<(), E>,
) -> Result<(), E> {
    let pieces = (0..len).step_by(piece).map(|start| start..len.min(start + piece));
    if len <= piece {
        return pieces.map(make).try_for_each(take);
    }
    // Single items differ in length, and with threads to spare no core waits for a long one.
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let threads = (if piece == 1 { 2 * cores } else { cores }).min(MOST_THREADS);
    std::thread::scope(|scope| {
        let mut results = Vec::new();
        for first in 0..threads {
            let (sender, receiver) = mpsc::sync_channel(4);
            let (own, make) = (pieces.clone().skip(first).step_by(threads), &make);
            scope.spawn(move || own.map(make).try_for_each(|made| sender.send(made)).is_ok());
            results.push(receiver);
        }
        // The first thread to have nothing more marks the end, since the pieces went round in the same order.
        results.iter().cycle().map_while(|receiver| receiver.recv().ok()).try_for_each(&mut take)
    })
}

/// What each item gives, in their order. For items that each take long, such as files.
pub fn map<I: Sync, T: Send>(items: &[I], make: impl Fn(&I) -> T + Sync) -> Vec<T> {
    let mut all = Vec::with_capacity(items.len());
    let make = |piece: Range<usize>| items.get(piece.start).map(&make);
    let Ok(()) = in_order(items.len(), 1, make, |made| {
        all.extend(made);
        Ok::<(), std::convert::Infallible>(())
    });
    all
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
