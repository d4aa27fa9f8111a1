//! Prime fields, elimination and reconstruction.
