//! The box's wall clock. Time-outs and back-off use `Instant` instead.

use jiff::Timestamp;

/// The present, to the millisecond: the precision that is stored and sent.
pub fn now() -> Timestamp {
    from_millis(Timestamp::now().as_millisecond())
}

pub fn from_millis(millis: i64) -> Timestamp {
    Timestamp::from_millisecond(millis).unwrap_or_default()
}
