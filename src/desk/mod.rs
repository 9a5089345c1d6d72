//! What is loaded and the scenario in hand; settings; saving. Both front ends call this and compute nothing.

mod assemble;
pub mod calendar;
pub mod choose;
mod document;
pub mod examples;
mod facts;
mod field;
mod from_circular;
mod holdings;
pub mod learn;
mod library;
pub mod load;
pub mod make;
mod offers;
pub mod pages;
mod preview;
pub mod report;
pub mod save;
mod session;
mod settings;
pub mod tables;
mod wanted;

pub use field::Field;
pub use holdings::Holdings;
pub use library::Library;
pub use offers::{Offer, Start};
pub use preview::{Place, Preview};
pub use session::{Desk, Export};
pub use settings::Settings;
pub use wanted::Wanted;

use crate::model::Invalid;
use crate::read::ReadError;

impl From<ReadError> for Invalid {
    fn from(error: ReadError) -> Self {
        Self(error.to_string())
    }
}
