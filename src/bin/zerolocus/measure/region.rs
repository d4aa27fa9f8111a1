//! The box that a command works in, and what it says when the topology there is not proven.

use zerolocus::{Bounds, Error, ErrorKind, Implicit, Result};

#[derive(clap::Args)]
pub struct Region {
    /// The box to work in: its lower corner and then its upper one, such as -1,-1,1,1.
    #[arg(long, value_name = "BOX", value_delimiter = ',', allow_hyphen_values = true)]
    bounds: Vec<f64>,
}

impl Region {
    pub fn is_given(&self) -> bool {
        !self.bounds.is_empty()
    }

    pub fn bounds(&self, dimension: usize) -> Result<Option<Bounds>> {
        match (dimension, &self.bounds[..]) {
            (_, []) => Ok(None),
            (2, &[a, b, c, d]) => Ok(Some(Bounds { lower: [a, b, 0.0], upper: [c, d, 0.0] })),
            (3, &[a, b, c, d, e, f]) => Ok(Some(Bounds { lower: [a, b, c], upper: [d, e, f] })),
            (dimension, given) => {
                let message = format!(
                    "--bounds has {} numbers; give {}, the lower corner and then the upper",
                    given.len(),
                    2 * dimension
                );
                Err(Error::new(ErrorKind::InvalidArgument, message))
            }
        }
    }
}

/// What to say when a result's topology is not proven.
pub fn warn_unless(certified: bool, model: &Implicit) {
    if !certified && model.equation_count() == 1 {
        crate::output::note(
            "warning: the topology is undecided, so pieces may be merged or missing; `zerolocus topology` says where",
        );
    }
}
