//! The box's wall clock. Time-outs and back-off use `Instant` instead.

use jiff::{Timestamp, civil::Date, tz::TimeZone};

/// The present, to the millisecond: the precision that is stored and sent.
pub fn now() -> Timestamp {
    from_millis(Timestamp::now().as_millisecond())
}

pub fn from_millis(millis: i64) -> Timestamp {
    Timestamp::from_millisecond(millis).unwrap_or_default()
}

/// In the box's own time zone.
pub fn day_of(time: Timestamp) -> Date {
    time.to_zoned_datetime(TimeZone::system()).date()
}

/// A time that stands for a whole day, and falls on that day in nearby zones too.
pub fn noon_of(day: Date) -> Option<Timestamp> {
    TimeZone::system().to_timestamp(day.at(12, 0, 0, 0)).ok()
}
