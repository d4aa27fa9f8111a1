//! One approximate kernel vector, by iteration.

use super::matrix::{MatrixView, Scaled};
use super::numeric::orient;
use super::options::check_tolerance;
use crate::control::Control;
use crate::error::Result;
use crate::linalg::{Matrix, Vector, solve_normal_direction};

/// Of the residual, relative to the norm: some thousands of roundings, so that a kernel is reached.
const DEFAULT_TOLERANCE: f64 = 1e-12;
/// The most that a caller may ask for.
const MAX_ITERATIONS: usize = 100_000_000;
/// The residual falls at every step in theory. After this many in which it did not, only rounding
/// is left.
const PATIENCE: usize = 16;
/// Steps that estimate AKV's shift. Any shift above half the largest eigenvalue will do.
const SHIFT_STEPS: usize = 40;
/// Matrix entries multiplied between two chances to cancel.
const STEP_ENTRIES: usize = 1 << 20;
const SEED: u64 = 0x6b65_726e;

/// How to find one kernel vector.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum KernelVectorMethod {
    /// Inverse iteration on the QR factor. It usually needs one or two steps.
    #[default]
    InverseIteration,
    /// Gavriil's AKV: the power method on `λI − AᵀA`, with λ the largest eigenvalue of `AᵀA`.
    /// Its steps grow with the square of the condition number.
    Akv,
}

/// Options of [`KernelVector::new`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct KernelVectorOptions {
    /// The iteration.
    pub method: KernelVectorMethod,
    /// The residual to reach. The default is 1e-12.
    pub tolerance: Option<f64>,
    /// The default is 100 for inverse iteration and 10,000 for AKV.
    pub max_iterations: Option<usize>,
}

/// A unit vector v that makes A·v small.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct KernelVector {
    /// An entry per column of the matrix. The largest is positive.
    pub vector: Vec<f64>,
    /// `|A·v|` over the Frobenius norm of A.
    pub residual: f64,
    /// The steps taken.
    pub iterations: usize,
    /// Whether the residual is within the tolerance. If the matrix has no kernel it is not, and
    /// the vector tends to the singular vector of the least singular value.
    pub converged: bool,
}

impl KernelVector {
    /// Iterates until the residual is within the tolerance, stops falling, or the steps run out.
    pub fn new(
        matrix: MatrixView,
        options: &KernelVectorOptions,
        control: &Control,
    ) -> Result<Self> {
        check_tolerance(options.tolerance)?;
        let akv = options.method == KernelVectorMethod::Akv;
        let steps = options.max_iterations.unwrap_or(if akv { 10_000 } else { 100 });
        ensure!(steps > 0, InvalidArgument, "max_iterations is 0; allow at least one");
        ensure!(
            steps <= MAX_ITERATIONS,
            LimitExceeded,
            "max_iterations is {steps}; use at most {MAX_ITERATIONS}"
        );
        let scaled = Scaled::new(matrix, control)?;
        let core =
            if akv { scaled.compact(control)? } else { scaled.triangular_factor(control)? };
        let tolerance = options.tolerance.unwrap_or(DEFAULT_TOLERANCE);
        let search = Iteration { core: &core, tolerance, steps, control };
        if !akv {
            return search.run(|vector, _| solve_normal_direction(&core, vector.as_mut_slice()));
        }
        let shift = search.shift()?;
        search.run(|vector, image| {
            vector.gemv_tr(-1.0, &core, image, shift);
            Ok(())
        })
    }
}

struct Iteration<'a> {
    /// Gives every vector an image of the same length as the caller's matrix does.
    core: &'a Matrix,
    tolerance: f64,
    steps: usize,
    control: &'a Control,
}

impl Iteration<'_> {
    fn start(&self) -> Vector {
        let mut random = fastrand::Rng::with_seed(SEED);
        Vector::from_fn(self.core.ncols(), |_, _| random.f64() - 0.5).normalize()
    }

    fn poll(&self, step: usize) -> Result<()> {
        let due = step.is_multiple_of(STEP_ENTRIES.div_ceil(self.core.len().max(256)));
        if due { self.control.check() } else { Ok(()) }
    }

    /// A little more than the largest eigenvalue of AᵀA, so that a step never gives zero.
    fn shift(&self) -> Result<f64> {
        // The longest row is a lower bound that no unlucky start can miss.
        let rows = self.core.row_iter().map(|row| row.norm_squared());
        let mut largest = rows.fold(0.0, f64::max);
        let mut vector = self.start();
        for step in 0..SHIFT_STEPS {
            self.poll(step)?;
            vector = self.core.tr_mul(&(self.core * vector));
            largest = largest.max(vector.try_normalize_mut(0.0).unwrap_or(0.0));
        }
        Ok(1.01 * largest)
    }

    /// `improve` gets the unit vector and its image, and leaves a multiple of the next vector.
    fn run(&self, improve: impl Fn(&mut Vector, &Vector) -> Result<()>) -> Result<KernelVector> {
        let norm = self.core.norm().max(f64::MIN_POSITIVE);
        let mut vector = self.start();
        let mut image = self.core * &vector;
        let mut iterations = 0;
        let mut least = f64::INFINITY;
        let mut least_at = 0;
        loop {
            let residual = image.norm() / norm;
            if residual < least {
                least = residual;
                least_at = iterations;
            }
            let converged = residual <= self.tolerance;
            if converged || iterations == self.steps || iterations == least_at + PATIENCE {
                orient(vector.as_mut_slice());
                return Ok(KernelVector {
                    vector: vector.data.into(),
                    residual,
                    iterations,
                    converged,
                });
            }
            self.poll(iterations)?;
            improve(&mut vector, &image)?;
            vector.normalize_mut();
            image.gemv(1.0, self.core, &vector, 0.0);
            iterations += 1;
        }
    }
}
