//! The curves in which surfaces meet.
