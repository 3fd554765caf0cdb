//! The SQL of reports.

pub const ADD_CERTIFICATE: &str = "INSERT OR IGNORE INTO certificates VALUES (?, ?)";
pub const CERTIFICATE: &str = "SELECT registration FROM certificates WHERE code = ?";
