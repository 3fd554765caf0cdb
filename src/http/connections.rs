//! The open connections: a cap on their number, and an orderly end.

use std::collections::HashMap;
use std::net::{Shutdown, TcpStream};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::store::lock;

const MOST_CONNECTIONS: u64 = 8192;
/// A busy connection holds its socket, three ends of the inner one, and perhaps a file.
const DESCRIPTORS_EACH: u64 = 5;
const DESCRIPTORS_KEPT_BACK: u64 = 100;

pub struct Connections {
    capacity: usize,
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Default)]
struct State {
    slots: HashMap<u64, Slot>,
    next_id: u64,
    is_closing: bool,
}

struct Slot {
    stream: Arc<TcpStream>,
    /// `None` while a request is in flight.
    idle_since: Option<Instant>,
}

/// A connection's place among the others, given up on drop.
pub struct Client {
    pub stream: Arc<TcpStream>,
    id: u64,
    all: Arc<Connections>,
}

impl Connections {
    pub fn within_descriptor_limit() -> Self {
        let wanted = MOST_CONNECTIONS * DESCRIPTORS_EACH + DESCRIPTORS_KEPT_BACK;
        let limit = rlimit::increase_nofile_limit(wanted).unwrap_or(256).min(wanted);
        let capacity = (limit.saturating_sub(DESCRIPTORS_KEPT_BACK) / DESCRIPTORS_EACH).max(8) as usize;
        Self { capacity, state: Mutex::default(), changed: Condvar::new() }
    }

    /// When full, the connection that has been idle longest makes room; failing that, this waits for one.
    pub fn admit(self: &Arc<Self>, stream: TcpStream) -> Option<Client> {
        let mut state = lock(&self.state);
        while state.slots.len() >= self.capacity && !state.is_closing {
            let idle = state.slots.iter().filter_map(|(id, slot)| Some((slot.idle_since?, *id)));
            match idle.min().and_then(|(_, id)| state.slots.remove(&id)) {
                Some(slot) => slot.end(),
                None => state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner),
            }
        }
        if state.is_closing {
            return None;
        }
        let (id, stream) = (state.next_id, Arc::new(stream));
        state.next_id += 1;
        state.slots.insert(id, Slot { stream: stream.clone(), idle_since: Some(Instant::now()) });
        Some(Client { stream, id, all: self.clone() })
    }

    pub fn close(&self, grace: Duration) {
        let mut state = lock(&self.state);
        state.is_closing = true;
        state.slots.extract_if(|_, slot| slot.idle_since.is_some()).for_each(|(_, slot)| slot.end());
        drop(self.changed.wait_timeout_while(state, grace, |state| !state.slots.is_empty()));
    }
}

impl Slot {
    fn end(self) {
        self.stream.shutdown(Shutdown::Both).ok();
    }
}

impl Client {
    /// Returns false if the connection was ended while idle, so that its request must not be run.
    pub fn begin_request(&self) -> bool {
        lock(&self.all.state).slots.get_mut(&self.id).map(|slot| slot.idle_since = None).is_some()
    }

    /// Returns whether the connection may take another request.
    pub fn end_request(&self) -> bool {
        let mut state = lock(&self.all.state);
        state.slots.entry(self.id).and_modify(|slot| slot.idle_since = Some(Instant::now()));
        self.all.changed.notify_all();
        !state.is_closing
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        lock(&self.all.state).slots.remove(&self.id);
        self.all.changed.notify_all();
    }
}
