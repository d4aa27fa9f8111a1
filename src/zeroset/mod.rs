//! What a query may ask of any implicit function.

mod contact;
pub(crate) mod foot;
pub(crate) mod function;
pub(crate) mod slab;
