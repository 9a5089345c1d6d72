//! Which contracts, lots and limits were listed on the last cum day.

pub mod contracts;
pub mod evidence;
pub mod generated;
pub mod interest;
pub mod printed;
pub mod sizes;
