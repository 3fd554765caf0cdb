//! The SQL of upstreams.

pub const ADD: &str = "INSERT OR IGNORE INTO upstreams (name, url, key, secret) VALUES (?, ?, ?, ?)";
pub const SET_CREDENTIALS: &str =
    "UPDATE upstreams SET key = ?3, secret = ?4, error = NULL WHERE name = ?1 AND url = ?2";
pub const ALL: &str = "SELECT id, name, url, key, secret, cursor, last_success, error,
        (SELECT count(*) FROM set_aside_statements WHERE upstream = id)
    FROM upstreams /* all: a list */ ORDER BY name";
pub const REMOVE: &str = "DELETE FROM upstreams WHERE name = ?";
pub const ADVANCE: &str = "UPDATE upstreams SET cursor = ?, last_success = ?, error = NULL WHERE id = ?";
pub const SET_ERROR: &str = "UPDATE upstreams SET error = ? WHERE id = ?";
pub const SET_ASIDE: &str = "INSERT OR REPLACE INTO set_aside_statements VALUES (?, ?, ?)";
pub const REASONS: &str = "SELECT reason FROM set_aside_statements WHERE upstream = ? ORDER BY seq DESC LIMIT ?";
