//! Seeded property tests for validation, comparison and round trips.
