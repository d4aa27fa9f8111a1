//! The options of a fit.

use zerolocus::{Ellipsoid, Error, ErrorKind, FitMethod, FitOptions, Loss, Point, Refinement};
use zerolocus::{Result, Shape};

#[derive(clap::Args)]
pub struct Choices {
    /// What the fit promises.
    #[arg(long, value_enum, default_value_t = ShapeName::Connected)]
    shape: ShapeName,
    /// The degree, even unless the shape is free [default: 8]. With --tolerance or --within, the
    /// highest to try.
    #[arg(long, value_name = "D")]
    degree: Option<usize>,
    /// Take the lowest degree whose RMS distance is at most this.
    #[arg(long, value_name = "LENGTH")]
    tolerance: Option<f64>,
    /// Take the lowest degree, or refine a piecewise fit, until the largest distance from the points
    /// to the fit and back is at most this.
    #[arg(long, value_name = "LENGTH")]
    within: Option<f64>,
    /// Prove every point inside, in as small a volume as can be found.
    #[arg(long)]
    contain: bool,
    /// Fit a piecewise polynomial on an adaptive grid, for a scan's full detail.
    #[arg(long)]
    piecewise: bool,
    /// Make a piecewise fit one piece.
    #[arg(long)]
    one_piece: bool,
    /// The points walk round a closed outline, either way.
    #[arg(long)]
    ordered: bool,
    /// The linear cost that gives the start.
    #[arg(long, value_enum, default_value_t = MethodName::GradientOne)]
    method: MethodName,
    /// Add this multiple, from 0 to 1, of the squared coefficients to the linear cost.
    #[arg(long, default_value_t = 0.0, value_name = "R")]
    ridge: f64,
    /// What to minimize after the start.
    #[arg(long, value_enum, default_value_t = RefinementName::Auto)]
    refinement: RefinementName,
    /// Refine until convergence, or for N steps [default: until steps gain little].
    #[arg(long, value_name = "N")]
    iterations: Option<usize>,
    /// How a distance counts.
    #[arg(long, value_enum, default_value_t = LossName::Squared)]
    loss: LossName,
    /// The distance at which a robust loss sets in [default: from the median distance].
    #[arg(long, value_name = "LENGTH")]
    loss_scale: Option<f64>,
    /// The focus of a star, line-convex or convex fit [default: optimized].
    #[arg(long, value_name = "X,Y[,Z]", value_delimiter = ',', allow_hyphen_values = true)]
    focus: Option<Vec<f64>>,
    /// The ellipsoid of a separated, bounded or connected fit: its centre, its semi-axes and, if
    /// they are not along x, y and z, the direction of each [default: round the data].
    #[arg(long, value_name = "X,Y,A,B,...", value_delimiter = ',', allow_hyphen_values = true)]
    enclosure: Option<Vec<f64>>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ShapeName {
    /// No promise.
    Free,
    /// Every ray from the focus crosses once.
    Star,
    /// The same, with a function that is convex on every line through the focus.
    LineConvex,
    /// Convex; an ellipse or ellipsoid at degree 2.
    Convex,
    /// Does not touch the surface of an ellipsoid.
    Separated,
    /// Lies inside an ellipsoid.
    Bounded,
    /// Lies inside an ellipsoid, and is one closed piece.
    Connected,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum MethodName {
    GradientOne,
    #[value(alias = "3l", alias = "3L")]
    ThreeLevel,
    Algebraic,
    Taubin,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum RefinementName {
    /// On distance, but none for a free fit or an accumulator.
    Auto,
    /// The linear cost alone.
    None,
    /// The value over the gradient's norm.
    Sampson,
    /// The true orthogonal distance.
    Distance,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum LossName {
    Squared,
    Huber,
    Cauchy,
}

impl Choices {
    pub fn options(&self, dimension: usize) -> Result<FitOptions> {
        let mut options = FitOptions::default();
        options.shape = match self.shape {
            ShapeName::Free => Shape::Free,
            ShapeName::Star => Shape::Star,
            ShapeName::LineConvex => Shape::LineConvex,
            ShapeName::Convex => Shape::Convex,
            ShapeName::Separated => Shape::Separated,
            ShapeName::Bounded => Shape::Bounded,
            ShapeName::Connected => Shape::Connected,
        };
        options.method = match self.method {
            MethodName::GradientOne => FitMethod::GradientOne,
            MethodName::ThreeLevel => FitMethod::ThreeLevel,
            MethodName::Algebraic => FitMethod::Algebraic,
            MethodName::Taubin => FitMethod::Taubin,
        };
        options.refinement = match self.refinement {
            RefinementName::Auto => Refinement::Auto,
            RefinementName::None => Refinement::None,
            RefinementName::Sampson => Refinement::Sampson,
            RefinementName::Distance => Refinement::Distance,
        };
        options.loss = match self.loss {
            LossName::Squared => Loss::Squared,
            LossName::Huber => Loss::Huber,
            LossName::Cauchy => Loss::Cauchy,
        };
        options.degree = self.degree;
        options.tolerance = self.tolerance;
        options.within = self.within;
        options.contain = self.contain;
        options.piecewise = self.piecewise;
        options.one_piece = self.one_piece;
        options.ordered = self.ordered;
        options.ridge = self.ridge;
        options.iterations = self.iterations;
        options.loss_scale = self.loss_scale;
        if let Some(numbers) = &self.focus {
            options.focus = Some(rows("--focus", numbers, dimension, &[1])?[0]);
        }
        if let Some(numbers) = &self.enclosure {
            let mut rows = rows("--enclosure", numbers, dimension, &[2, 2 + dimension])?;
            rows.extend([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]);
            let directions = [rows[2], rows[3], rows[4]];
            options.enclosure = Some(Ellipsoid::new(dimension, rows[0], rows[1], directions)?);
        }
        Ok(options)
    }
}

/// The vectors in a list of numbers, which must make one of `counts` of them.
fn rows(option: &str, numbers: &[f64], dimension: usize, counts: &[usize]) -> Result<Vec<Point>> {
    if !counts.iter().any(|count| count * dimension == numbers.len()) {
        let sizes: Vec<_> = counts.iter().map(|count| (count * dimension).to_string()).collect();
        let given = numbers.len();
        let sizes = sizes.join(" or ");
        let message =
            format!("{option} has {given} numbers; in dimension {dimension} give {sizes}");
        return Err(Error::new(ErrorKind::InvalidArgument, message));
    }
    let point = |row: &[f64]| [row[0], row[1], row.get(2).copied().unwrap_or(0.0)];
    Ok(numbers.chunks(dimension).map(point).collect())
}
