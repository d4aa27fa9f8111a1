//! Surface against surface, and the section that results.

mod handle;
mod queries;

#[allow(unused_imports)]
pub(super) use handle::zl_section;
