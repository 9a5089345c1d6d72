//! What the action is, by the action lists, the circulars and the share's prices.

pub mod agenda;
pub mod closes;
pub mod earlier;
pub mod events;
pub mod notice;
pub mod other_events;
pub mod terms;
