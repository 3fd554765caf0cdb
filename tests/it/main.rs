//! Tests that drive the built binary, in scratch folders and over loopback.

mod cmi5;
mod spine;
#[allow(dead_code, unused_imports)]
mod support;
