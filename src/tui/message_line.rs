//! The line above the footer, which says what the last key did.

use crate::write::Remark;

/// Holds one message, until the next key clears it or another takes its place.
#[derive(Default)]
pub struct MessageLine {
    remark: Option<Remark>,
}

impl MessageLine {
    pub fn say(&mut self, text: impl Into<String>) {
        self.remark = Some(Remark::note(text));
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.remark = Some(Remark::warning(text));
    }

    pub fn clear(&mut self) {
        self.remark = None;
    }

    pub fn remark(&self) -> Option<&Remark> {
        self.remark.as_ref()
    }
}
