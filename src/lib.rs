//! Corporate-action adjustments to Indian stock futures and options.

mod adjust;
mod desk;
mod model;
mod read;
mod write;
