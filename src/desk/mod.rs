//! What touches the outside or remembers: loading, settings, open work, undo, saving and recovery.

pub mod columns;
pub mod command;
mod library;
pub mod load;
pub mod recovery;
pub mod save;
mod session;
mod settings;
mod work;

pub use library::Library;
pub use session::{Desk, Export};
pub use settings::Settings;
