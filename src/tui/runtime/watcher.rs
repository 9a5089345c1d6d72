//! The thread that looks for files coming into the loaded folders, or going from them.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

use super::LoopEvent;
use crate::desk::watch::{FolderChanges, WatchedFolder};

const LOOK_EVERY: Duration = Duration::from_millis(600);

/// Starts the thread, and returns the way to send it folders. It sleeps until the first comes.
pub(super) fn start(event_loop: Sender<LoopEvent>) -> Sender<Vec<WatchedFolder>> {
    let (sender, added) = mpsc::channel();
    std::thread::spawn(move || watch(&added, &event_loop));
    sender
}

fn watch(added: &Receiver<Vec<WatchedFolder>>, event_loop: &Sender<LoopEvent>) {
    let mut folders = added.recv().unwrap_or_default();
    loop {
        match added.recv_timeout(LOOK_EVERY) {
            Ok(new) => {
                folders.retain(|old| new.iter().all(|new| new.path != old.path));
                folders.extend(new);
            }
            Err(RecvTimeoutError::Timeout) => {
                let mut changes = FolderChanges::default();
                for folder in &mut folders {
                    folder.look(&mut changes);
                }
                if !changes.is_empty() && event_loop.send(LoopEvent::Landed(changes)).is_err() {
                    return;
                }
            }
            Err(RecvTimeoutError::Disconnected) => return,
        }
    }
}
