//! Tests that drive the built binary, in scratch folders and over loopback.

mod aicc;
mod cmi5;
mod intake;
mod lrs;
mod room;
mod scorm;
mod spine;
mod support;
mod sync;
