//! Values and gradients at many points, in the widest SIMD that the processor has.

use std::array::from_fn;

use pulp::{Arch, Simd, WithSimd};

use super::Polynomial;
use crate::geometry::{Frame, Points};

/// Points in a block on the widest target: eight AVX-512 vectors.
const MAX_BLOCK: usize = 64;

/// A polynomial laid out for batch evaluation.
#[derive(Clone, Debug)]
pub(crate) struct Evaluator {
    dimension: usize,
    degree: usize,
    /// In the order that nested Horner steps read them: z outermost, each power descending.
    coefficients: Vec<f64>,
}

impl Evaluator {
    pub(crate) fn new(polynomial: &Polynomial) -> Self {
        let (dimension, degree) = (polynomial.dimension(), polynomial.degree());
        let mut coefficients = Vec::with_capacity(polynomial.coefficients().len());
        for k in (0..=if dimension == 2 { 0 } else { degree }).rev() {
            for j in (0..=degree - k).rev() {
                let row = (0..=degree - k - j).rev();
                coefficients.extend(row.map(|i| polynomial.coefficient([i, j, k])));
            }
        }
        Self { dimension, degree, coefficients }
    }

    pub(crate) fn coefficients(&self) -> &[f64] {
        &self.coefficients
    }

    /// The value at the local coordinates of each point. Returns whether all are finite.
    pub(crate) fn values(&self, frame: &Frame, points: Points, values: &mut [f64]) -> bool {
        self.run(Arch::new(), frame, points, values, None)
    }

    /// Like [`Self::values`], with interleaved gradients in the coordinates of `points`.
    pub(crate) fn values_and_gradients(
        &self,
        frame: &Frame,
        points: Points,
        values: &mut [f64],
        gradients: &mut [f64],
    ) -> bool {
        assert_eq!(gradients.len(), points.coordinates().len());
        self.run(Arch::new(), frame, points, values, Some(gradients))
    }

    fn run(
        &self,
        arch: Arch,
        frame: &Frame,
        points: Points,
        values: &mut [f64],
        gradients: Option<&mut [f64]>,
    ) -> bool {
        assert_eq!((points.dimension(), points.len()), (self.dimension, values.len()));
        let coordinates = points.coordinates();
        arch.dispatch(Job { polynomial: self, frame, coordinates, values, gradients })
    }
}

struct Job<'a> {
    polynomial: &'a Evaluator,
    frame: &'a Frame,
    coordinates: &'a [f64],
    values: &'a mut [f64],
    gradients: Option<&'a mut [f64]>,
}

impl WithSimd for Job<'_> {
    type Output = bool;

    /// Each block holds as many independent vectors as the registers allow, to hide FMA latency.
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> bool {
        match (self.polynomial.dimension, self.gradients.is_some()) {
            (2, true) => self.run::<S, 2, 4, true>(simd),
            (_, true) => self.run::<S, 3, 4, true>(simd),
            (2, false) if S::REGISTER_COUNT >= 32 => self.run::<S, 2, 8, false>(simd),
            (_, false) if S::REGISTER_COUNT >= 32 => self.run::<S, 3, 8, false>(simd),
            (2, false) => self.run::<S, 2, 6, false>(simd),
            (_, false) => self.run::<S, 3, 6, false>(simd),
        }
    }
}

/// `U` vectors, treated as one number.
type Block<S, const U: usize> = [<S as Simd>::f64s; U];

// Closures that the compiler declines to inline lose the SIMD target, so these are plain loops.
#[inline(always)]
fn mul_add<S: Simd, const U: usize>(
    simd: S,
    mut a: Block<S, U>,
    b: &Block<S, U>,
    c: Block<S, U>,
) -> Block<S, U> {
    for u in 0..U {
        a[u] = simd.mul_add_e_f64s(a[u], b[u], c[u]);
    }
    a
}

/// `Σ weights[k] · blocks[k]`.
#[inline(always)]
fn combine<S: Simd, const D: usize, const U: usize>(
    simd: S,
    weights: [f64; 3],
    blocks: &[Block<S, U>; 3],
) -> Block<S, U> {
    let mut sum = [simd.splat_f64s(0.0); U];
    for k in 0..D {
        // Most frames only shift and scale.
        if weights[k] != 0.0 {
            sum = mul_add(simd, [simd.splat_f64s(weights[k]); U], &blocks[k], sum);
        }
    }
    sum
}

impl Job<'_> {
    #[inline(always)]
    fn run<S: Simd, const D: usize, const U: usize, const GRADIENT: bool>(
        mut self,
        simd: S,
    ) -> bool {
        let width = U * S::F64_LANES;
        let (origin, matrix) = (self.frame.origin(), self.frame.matrix());
        let columns: [[f64; 3]; 3] = from_fn(|k| matrix.map(|row| row[k]));
        let zero = [simd.splat_f64s(0.0); U];
        // Zero times a value stays zero unless the value is not finite.
        let mut poison = simd.splat_f64s(0.0);
        let mut padded = [0.0; 3 * MAX_BLOCK];
        for start in (0..self.values.len()).step_by(width) {
            let count = width.min(self.values.len() - start);
            let mut source = &self.coordinates[D * start..][..D * count];
            if count < width {
                for at in 0..D * width {
                    padded[at] = source[at % source.len()];
                }
                source = &padded;
            }
            let source = &source[..D * width];
            let mut offsets = [zero; 3];
            let [x, y, z] = &mut offsets;
            let (x, y, z) = (lanes_mut::<S, U>(x), lanes_mut::<S, U>(y), lanes_mut::<S, U>(z));
            for lane in 0..width {
                x[lane] = source[D * lane] - origin[0];
                y[lane] = source[D * lane + 1] - origin[1];
                if D == 3 {
                    z[lane] = source[D * lane + 2] - origin[2];
                }
            }
            let mut local = [zero; 3];
            for axis in 0..D {
                local[axis] = combine::<S, D, U>(simd, matrix[axis], &offsets);
            }
            let (value, gradient) = horner::<S, D, U, GRADIENT>(simd, self.polynomial, &local);
            for vector in value {
                poison = simd.mul_add_e_f64s(vector, zero[0], poison);
            }
            let lanes: &[f64] = bytemuck::cast_slice(&value);
            if count == width {
                self.values[start..start + width].copy_from_slice(lanes);
            } else {
                self.values[start..].copy_from_slice(&lanes[..count]);
            }
            if let Some(gradients) = self.gradients.as_deref_mut().filter(|_| GRADIENT) {
                let gradients = &mut gradients[D * start..][..D * count];
                for axis in 0..D {
                    let mut slope = combine::<S, D, U>(simd, columns[axis], &gradient);
                    for vector in slope {
                        poison = simd.mul_add_e_f64s(vector, zero[0], poison);
                    }
                    let lanes = lanes_mut::<S, U>(&mut slope);
                    for lane in 0..count {
                        gradients[D * lane + axis] = lanes[lane];
                    }
                }
            }
        }
        simd.reduce_sum_f64s(poison) == 0.0
    }
}

#[inline(always)]
fn lanes_mut<S: Simd, const U: usize>(block: &mut Block<S, U>) -> &mut [f64] {
    bytemuck::cast_slice_mut(block)
}

#[inline(always)]
fn horner<S: Simd, const D: usize, const U: usize, const GRADIENT: bool>(
    simd: S,
    polynomial: &Evaluator,
    [x, y, z]: &[Block<S, U>; 3],
) -> (Block<S, U>, [Block<S, U>; 3]) {
    let zero = [simd.splat_f64s(0.0); U];
    let mut rest = polynomial.coefficients.as_slice();
    let (mut f, mut f_x, mut f_y, mut f_z) = (zero, zero, zero, zero);
    for slice_degree in if D == 2 { polynomial.degree } else { 0 }..polynomial.degree + 1 {
        let (mut g, mut g_x, mut g_y) = ([simd.splat_f64s(rest[0]); U], zero, zero);
        rest = &rest[1..];
        for row_degree in 1..slice_degree + 1 {
            let row;
            (row, rest) = rest.split_at(row_degree + 1);
            let mut h_x = [simd.splat_f64s(row[0]); U];
            let mut h = mul_add(simd, h_x, x, [simd.splat_f64s(row[1]); U]);
            for &coefficient in &row[2..] {
                if GRADIENT {
                    h_x = mul_add(simd, h_x, x, h);
                }
                h = mul_add(simd, h, x, [simd.splat_f64s(coefficient); U]);
            }
            if GRADIENT {
                (g_x, g_y) = (mul_add(simd, g_x, y, h_x), mul_add(simd, g_y, y, g));
            }
            g = mul_add(simd, g, y, h);
        }
        if D == 2 {
            return (g, [g_x, g_y, zero]);
        }
        if GRADIENT {
            (f_x, f_y) = (mul_add(simd, f_x, z, g_x), mul_add(simd, f_y, z, g_y));
            f_z = mul_add(simd, f_z, z, f);
        }
        f = mul_add(simd, f, z, g);
    }
    (f, [f_x, f_y, f_z])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::monomial;

    fn instruction_sets() -> Vec<Arch> {
        let mut all = vec![Arch::Scalar, Arch::new()];
        #[cfg(target_arch = "x86_64")]
        all.extend(pulp::x86::V3::try_new().map(Arch::V3));
        all
    }

    #[test]
    fn every_instruction_set_agrees_with_the_sum_of_terms() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut numbers = |count| (0..count).map(|_| random.f64() - 0.5).collect::<Vec<_>>();
        let matrix = [[1.0, 0.5, 0.0], [-0.3, 1.2, 0.4], [0.2, 0.0, 0.9]];
        for (dimension, degree, count) in [(2, 0, 3), (2, 9, 131), (3, 1, 1), (3, 8, 200)] {
            let frame = Frame::new(dimension, [0.1, -0.2, 0.3], matrix).unwrap();
            let coefficients = numbers(monomial::count(dimension, degree));
            let polynomial = Polynomial::new(dimension, degree, coefficients).unwrap();
            let coordinates = numbers(count * dimension);
            let points = Points::new(&coordinates, dimension).unwrap();
            for arch in instruction_sets() {
                let evaluator = Evaluator::new(&polynomial);
                let (mut alone, mut values) = (vec![0.0; count], vec![0.0; count]);
                let mut gradients = vec![0.0; count * dimension];
                assert!(evaluator.run(arch, &frame, points, &mut alone, None));
                assert!(evaluator.run(arch, &frame, points, &mut values, Some(&mut gradients)));
                assert_eq!(alone, values);
                for (at, point) in points.iter().enumerate() {
                    let local = frame.to_local(point);
                    let power = |e: [usize; 3]| (0..3).map(move |k| local[k].powi(e[k] as i32));
                    let terms = polynomial.terms().map(|(e, c)| c * power(e).product::<f64>());
                    assert!((values[at] - terms.sum::<f64>()).abs() < 1e-12);
                    let slope = frame.gradient_to_world(polynomial.value_and_gradient(local).1);
                    for axis in 0..dimension {
                        assert!((gradients[at * dimension + axis] - slope[axis]).abs() < 1e-11);
                    }
                }
            }
        }
    }
}
