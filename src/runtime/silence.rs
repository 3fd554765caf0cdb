//! Abandons sessions that have gone silent. It goes by the monotonic clock, so setting the date ends none.

use std::collections::HashMap;
use std::thread;
use std::time::{Duration, Instant};

use uuid::Uuid;

use super::{courses, sessions, sql};
use crate::error::Result;
use crate::store::{Db, Query, Store};

/// Each open session's count of writes, and since when it has stood.
type Heard = HashMap<(Uuid, i64), Instant>;

pub fn watch(store: &Store, patience: Duration) -> ! {
    let mut heard = Heard::new();
    loop {
        look(store, &mut heard, patience).and(courses::sweep(store)).unwrap_or_else(|error| tracing::warn!("{error}"));
        thread::sleep((patience / 4).clamp(Duration::from_millis(100), Duration::from_secs(60)));
    }
}

fn look(store: &Store, heard: &mut Heard, patience: Duration) -> Result<()> {
    let open = |db: &Db| db.all(sql::OPEN_WRITES, [], |row| <(Uuid, i64)>::try_from(row));
    *heard =
        store.read(open)?.into_iter().map(|key| (key, heard.get(&key).copied().unwrap_or_else(Instant::now))).collect();
    let is_silent = |key: &(Uuid, i64)| heard.get(key).is_some_and(|since| since.elapsed() >= patience);
    if !heard.keys().any(is_silent) {
        return Ok(());
    }
    // Asks again inside the write, since a unit may have spoken meanwhile.
    store.write(|tx| open(tx)?.into_iter().filter(is_silent).try_for_each(|(id, _)| sessions::get(tx, id)?.abandon(tx)))
}
