//! Questions asked of a model.

pub(crate) mod intersect;
pub(crate) mod measure;
pub(crate) mod topology;
