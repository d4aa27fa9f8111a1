//! Shape files and saved matrix representations.
