//! The `transform` command.

use std::path::PathBuf;

use zerolocus::{Control, Implicit, Point, Result};

use super::flags::{check_length, vector};

#[derive(clap::Args)]
pub struct TransformArgs {
    /// The model file, or a solid file if the matrix is a rotation or reflection.
    model: PathBuf,
    /// The 4 or 9 entries of the matrix, row by row [default: the identity].
    #[arg(long, value_name = "LIST", value_delimiter = ',', allow_hyphen_values = true)]
    matrix: Vec<f64>,
    /// The shift [default: zero].
    #[arg(long, value_name = "X,Y[,Z]", value_delimiter = ',', allow_hyphen_values = true)]
    shift: Vec<f64>,
    /// The model file to write.
    #[arg(short, long, value_name = "MODEL")]
    output: PathBuf,
}

impl TransformArgs {
    pub fn run(self, control: &Control) -> Result<()> {
        if let Some(solid) = crate::solid::load_if_solid(&self.model, control)? {
            let (matrix, shift) = self.map(3)?;
            return solid.moved(matrix, shift, control)?.save(&self.output);
        }
        let model = Implicit::load(&self.model)?;
        let (matrix, shift) = self.map(model.dimension())?;
        model.transformed(matrix, shift, control)?.save(&self.output)
    }

    /// The rows of the matrix, and the shift.
    fn map(&self, dimension: usize) -> Result<([Point; 3], Point)> {
        check_length(&self.matrix, dimension * dimension, "--matrix")?;
        let mut matrix = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
        for (row, given) in matrix.iter_mut().zip(self.matrix.chunks(dimension)) {
            row[..dimension].copy_from_slice(given);
        }
        Ok((matrix, vector(&self.shift, dimension, "--shift")?))
    }
}
