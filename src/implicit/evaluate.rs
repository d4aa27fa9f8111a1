//! Values, derivatives and sides of a model.
