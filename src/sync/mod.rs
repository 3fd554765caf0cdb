//! Forwards the log to upstream LRSs. Each has a cursor, which moves only on its acknowledgement.

mod background;
mod client;
mod pass;
mod sql;
pub mod upstreams;

pub use background::keep_forwarding;
pub use client::probe;
pub use pass::{Report, run};
pub use upstreams::Upstream;
