//! What the desk's clients held on the last cum day: positions, open orders and shares.

pub mod accounts;
pub mod adjusted_books;
pub mod book_lots;
pub mod book_reading;
pub mod books;
pub mod later_books;
pub mod margin;
pub mod unlisted;
