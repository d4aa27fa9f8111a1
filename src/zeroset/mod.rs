//! What a query may ask of any implicit function.
