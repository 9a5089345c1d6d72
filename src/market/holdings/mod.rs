//! What the desk's clients held on the last cum day: positions, open orders and shares.
//!
//! | File | Holds |
//! |---|---|
//! | `books` | The old positions, from the chosen books. Start here |
//! | `book_reading` | Ambiguous trading symbols and expiries, settled by the contracts |
//! | `book_lots` | Whether a book's own lots are believed |
//! | `adjusted_books` | Whether a book is already adjusted, or missed an adjustment |
//! | `unlisted` | Held symbols that the contracts lack |
//! | `later_books` | Books of the ex-date or later, put together to be reconciled |
//! | `accounts` | Open orders and shares held |
//! | `margin_rates` | What the margin rate is made of |

pub mod accounts;
mod adjusted_books;
mod book_lots;
mod book_reading;
pub mod books;
pub mod later_books;
pub mod margin_rates;
pub mod unlisted;
