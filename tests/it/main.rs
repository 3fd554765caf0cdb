//! Tests that drive the built binary, in scratch folders and over loopback.

mod cmi5;
mod lrs;
mod spine;
mod support;
