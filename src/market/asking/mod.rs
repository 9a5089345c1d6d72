//! What the user asks for: a symbol and an event, and what they typed over it.
//!
//! | File | Holds |
//! |---|---|
//! | `request` | The symbol, and where its terms come from |
//! | `select` | Which requests a command's flags stand for |
//! | `edits` | The figures that were typed over the loaded ones |
//! | `generated` | Strikes that were typed, or generated around a price |
//! | `examples` | The built-in examples |

pub mod edits;
pub mod examples;
pub mod generated;
pub mod request;
pub mod select;
