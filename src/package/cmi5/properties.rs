//! Seeded property tests for reading and writing course structures.
