//! The C interface. It only translates; its conventions head the generated header.
#![allow(unsafe_code, non_camel_case_types)]
// What makes a call safe is the same for all, and is stated with the conventions.
#![allow(clippy::missing_safety_doc)]

// The header lists functions in the order of these modules, which the blank lines preserve.
mod status;

mod last_error;

mod control;

mod points;

mod implicit;

mod outline;

mod fit;

mod parametric;

mod implicitize;

mod kernel;

mod syzygy;

mod intersect;

mod measure;

mod topology;

mod primitive;

mod solid;

mod sections;

mod symbolic;

mod convert;
