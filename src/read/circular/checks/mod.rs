//! A notice's figures held against each other.
//!
//! `arithmetic` says what some terms predict, and so helps to choose among readings. `contradictions` reports
//! where the fields that were chosen, or typed, still disagree.

pub mod arithmetic;
mod contradictions;
