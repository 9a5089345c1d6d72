//! What the action is, by the action lists, the circulars and the share's prices.
//!
//! | File | Holds |
//! |---|---|
//! | `terms` | One event's terms, from its circulars or else from a list. Start here |
//! | `notice` | Which circulars count, and one event's circulars merged |
//! | `events` | The events of all action lists, merged |
//! | `overruled` | Whether a newer list has moved or withdrawn an event |
//! | `closes` | The last cum close and a dividend's reference price |
//! | `other_events` | The symbol's other events around the ex-date |
//! | `earlier` | Those of them that an older file's figures must be carried through |
//! | `agenda` | Which symbols go ex on which days |

pub mod agenda;
pub mod closes;
pub mod earlier;
pub mod events;
pub mod notice;
pub mod other_events;
pub mod overruled;
pub mod terms;
