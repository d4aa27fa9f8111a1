//! Questions asked of a solid.
