//! Point files and tables.
