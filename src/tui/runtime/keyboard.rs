//! Reading the terminal's events on a thread, in batches, so that a paste that arrives as keys
//! stays together.

use std::io;
use std::sync::mpsc::Sender;
use std::time::Duration;

use crossterm::event::{self, Event};

use super::LoopEvent;
use super::terminal::HUNG_UP;

/// Time enough to fetch an event that has already arrived.
const AT_ONCE: Duration = Duration::from_micros(50);
/// A key that comes again after a pause, this many times running, is being held down.
const REPEATS_OF_A_HELD_KEY: usize = 2;
/// No pasted line repeats one character this often.
const MOST_REPEATS: usize = 500;

/// How long to wait for more of a batch that has so many different keys. A few are taken for
/// typing, and are not held back. The more there are, the more surely they are part of a paste.
fn patience(different_keys: usize) -> Option<Duration> {
    match different_keys {
        ..=8 => None,
        9..=100 => Some(Duration::from_millis(15)),
        _ => Some(Duration::from_millis(200)),
    }
}

/// The event `first` and all that came with it. `next` waits a given time for another event.
///
/// A held key never stops coming, so it ends the batch, or nothing would be drawn until it was let
/// go.
fn batch(
    first: Event,
    mut next: impl FnMut(Duration) -> io::Result<Option<Event>>,
) -> io::Result<Vec<Event>> {
    let mut events = vec![first];
    let mut different_keys = 1;
    let mut repeats = 0;
    let mut repeats_after_a_pause = 0;

    while repeats < MOST_REPEATS && repeats_after_a_pause < REPEATS_OF_A_HELD_KEY {
        let mut event = next(AT_ONCE)?;
        let paused = event.is_none();
        if paused && let Some(wait) = patience(different_keys) {
            event = next(wait)?;
        }
        let Some(event) = event else { break };

        if events.last() == Some(&event) {
            repeats += 1;
            repeats_after_a_pause += usize::from(paused);
        } else {
            repeats = 0;
            repeats_after_a_pause = 0;
            different_keys += usize::from(event.is_key());
        }
        events.push(event);
    }
    Ok(events)
}

fn event_within(wait: Duration) -> io::Result<Option<Event>> {
    if event::poll(wait)? { event::read().map(Some) } else { Ok(None) }
}

/// Starts the thread that sends the terminal's events to the event loop.
pub(super) fn forward(sender: Sender<LoopEvent>) {
    std::thread::spawn(move || {
        while let Ok(events) = event::read().and_then(|first| batch(first, event_within)) {
            if sender.send(LoopEvent::Input(events)).is_err() {
                return;
            }
        }
        let _ = sender.send(LoopEvent::Stop(HUNG_UP));
    });
}

#[cfg(test)]
mod tests {
    use crossterm::event::KeyCode;

    use super::*;

    /// The length of the first batch of keys that each come so many milliseconds after the last.
    fn first_batch(keys: impl IntoIterator<Item = (u64, char)>) -> usize {
        let mut keys =
            keys.into_iter().map(|(gap, c)| (gap, Event::Key(KeyCode::Char(c).into()))).peekable();
        let first = keys.next().unwrap().1;
        let next = |wait| {
            Ok(keys.next_if(|(gap, _)| Duration::from_millis(*gap) <= wait).map(|(_, key)| key))
        };
        batch(first, next).unwrap().len()
    }

    fn at_once(text: &str) -> impl Iterator<Item = (u64, char)> {
        text.chars().map(|c| (0, c))
    }

    #[test]
    fn a_held_key_never_keeps_a_batch_open() {
        let held = |gap| std::iter::repeat((gap, 'j'));
        assert_eq!(first_batch(held(5)), 1);
        assert_eq!(first_batch(at_once(&"j".repeat(200)).chain(held(30))), 200);
        assert_eq!(first_batch(at_once(&"ab".repeat(100)).chain(held(30))), 203);
        assert_eq!(first_batch(held(0)), MOST_REPEATS + 1);
    }

    #[test]
    fn a_paste_stays_whole_over_a_pause_even_within_a_rule_of_dashes() {
        let start = format!("{}{}", "ab".repeat(100), "-".repeat(40));
        let rest = format!("{}end", "-".repeat(40));
        assert_eq!(
            first_batch(
                at_once(&start).chain([(100, '-')]).chain(at_once(&rest)).chain([(500, 'q')])
            ),
            284
        );
    }
}
