//! Surface against surface.
