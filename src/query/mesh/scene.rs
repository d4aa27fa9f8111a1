//! The box that a picture or a proof looks at when the caller gives none.

use crate::control::Control;
use crate::error::Result;
use crate::geometry::Bounds;
use crate::implicit::Implicit;

/// A picture shows the whole shape if it is at most this many times the size of its input. The far
/// sheets of a free fit would otherwise shrink the data to a dot.
const SHOWN_SIZES: f64 = 2.0;

impl Implicit {
    /// The box round the whole zero set, if that is bounded.
    pub(crate) fn zero_set_bounds(&self, control: &Control) -> Result<Option<Bounds>> {
        let prepared = self.prepared()?;
        Ok(prepared.zeros.bounds(control)?.map(|unit| prepared.bounds_to_world(&unit)))
    }

    /// A box worth looking at: round `data`, the model's input, and the shape unless that is
    /// unbounded or reaches much further.
    pub(crate) fn scene(&self, data: Option<Bounds>, control: &Control) -> Result<Bounds> {
        let is_usable = |bounds: &Bounds| bounds.diagonal() > 0.0;
        let shape = self.zero_set_bounds(control)?.filter(is_usable);
        let input = data.into_iter().chain(self.extent()).reduce(Bounds::union);
        let is_shown = |input: Bounds, shape: Bounds| {
            self.extent().is_none() || shape.diagonal() <= SHOWN_SIZES * input.diagonal()
        };
        Ok(match (input, shape) {
            (Some(input), Some(shape)) if is_shown(input, shape) => input.union(shape),
            (Some(input), _) if is_usable(&input) => input,
            (_, Some(shape)) => shape,
            // Look far enough from the frame's origin to see some of the shape.
            _ => {
                let prepared = self.prepared()?;
                let nearest = prepared.zeros.finder(control)?([0.0; 3], control)?;
                let half = 2.0 * nearest.distance.max(1.0);
                prepared.bounds_to_world(&Bounds::cube(self.dimension(), [0.0; 3], half))
            }
        })
    }
}
