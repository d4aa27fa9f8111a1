//! Values and gradients at many points, in the widest SIMD that the processor has.
//!
//! Each lane runs Horner's rule on a point of its own. Closures that the compiler declines to
//! inline lose the SIMD target, so everything here is a plain loop and always inlined.

use pulp::{Arch, Simd, WithSimd};

use super::horner::{self, Arithmetic};
use super::polynomial::Polynomial;
use crate::geometry::{Frame, Point, Points, to_point, vector};

/// Points in a block on the widest target: eight AVX-512 vectors.
const MAX_BLOCK: usize = 64;

impl Polynomial {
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

    /// The values at a list of points. A point that is not finite gives NaN.
    pub(crate) fn values_at(&self, frame: &Frame, points: &[Point]) -> Vec<f64> {
        let mut values = vec![0.0; points.len()];
        Arch::new().dispatch(Batch {
            polynomial: self,
            frame,
            coordinates: &self.interleave(points.iter().copied()),
            values: &mut values,
            gradients: None,
        });
        values
    }

    /// The same with gradients, as pairs.
    pub(crate) fn tangents(
        &self,
        frame: &Frame,
        points: impl Iterator<Item = Point>,
    ) -> Vec<(f64, Point)> {
        let coordinates = self.interleave(points);
        let mut values = vec![0.0; coordinates.len() / self.dimension()];
        let mut gradients = vec![0.0; coordinates.len()];
        Arch::new().dispatch(Batch {
            polynomial: self,
            frame,
            coordinates: &coordinates,
            values: &mut values,
            gradients: Some(&mut gradients),
        });
        values.into_iter().zip(gradients.chunks_exact(self.dimension()).map(to_point)).collect()
    }

    fn interleave(&self, points: impl Iterator<Item = Point>) -> Vec<f64> {
        let mut coordinates = Vec::with_capacity(3 * points.size_hint().0);
        let is_plane = self.dimension() == 2;
        for [x, y, z] in points {
            coordinates.push(x);
            coordinates.push(y);
            if !is_plane {
                coordinates.push(z);
            }
        }
        coordinates
    }

    fn run(
        &self,
        arch: Arch,
        frame: &Frame,
        points: Points,
        values: &mut [f64],
        gradients: Option<&mut [f64]>,
    ) -> bool {
        assert_eq!((points.dimension(), points.len()), (self.dimension(), values.len()));
        let coordinates = points.coordinates();
        arch.dispatch(Batch { polynomial: self, frame, coordinates, values, gradients })
    }
}

struct Batch<'a> {
    polynomial: &'a Polynomial,
    frame: &'a Frame,
    coordinates: &'a [f64],
    values: &'a mut [f64],
    gradients: Option<&'a mut [f64]>,
}

impl WithSimd for Batch<'_> {
    type Output = bool;

    /// Each block holds as many independent vectors as the registers allow, to hide FMA latency.
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> bool {
        match (self.polynomial.dimension(), self.gradients.is_some()) {
            (2, true) => self.run::<S, 2, 4, 1>(Blocks(simd)),
            (_, true) => self.run::<S, 3, 4, 1>(Blocks(simd)),
            (2, false) if S::REGISTER_COUNT >= 32 => self.run::<S, 2, 8, 0>(Blocks(simd)),
            (_, false) if S::REGISTER_COUNT >= 32 => self.run::<S, 3, 8, 0>(Blocks(simd)),
            (2, false) => self.run::<S, 2, 6, 0>(Blocks(simd)),
            (_, false) => self.run::<S, 3, 6, 0>(Blocks(simd)),
        }
    }
}

/// `U` vectors, treated as one number.
type Block<S, const U: usize> = [<S as Simd>::f64s; U];

/// The arithmetic of [`Block`].
#[derive(Clone, Copy)]
struct Blocks<S, const U: usize>(S);

impl<S: Simd, const U: usize> Arithmetic for Blocks<S, U> {
    type Number = Block<S, U>;

    #[inline(always)]
    fn constant(self, value: f64) -> Block<S, U> {
        [self.0.splat_f64s(value); U]
    }

    #[inline(always)]
    fn mul_add(self, mut a: Block<S, U>, b: &Block<S, U>, c: Block<S, U>) -> Block<S, U> {
        for u in 0..U {
            a[u] = self.0.mul_add_e_f64s(a[u], b[u], c[u]);
        }
        a
    }
}

impl<S: Simd, const U: usize> Blocks<S, U> {
    /// `Σ weights[k] · blocks[k]` over `D` axes.
    #[inline(always)]
    fn combine<const D: usize>(self, weights: Point, blocks: &[Block<S, U>; 3]) -> Block<S, U> {
        let mut sum = self.constant(0.0);
        for k in 0..D {
            // Most frames only shift and scale.
            if weights[k] != 0.0 {
                sum = self.mul_add(self.constant(weights[k]), &blocks[k], sum);
            }
        }
        sum
    }

    /// Adds zero times each number to `poison`, which stays zero unless one is not finite.
    #[inline(always)]
    fn taint(self, poison: &mut S::f64s, block: Block<S, U>) {
        for vector in block {
            *poison = self.0.mul_add_e_f64s(vector, self.0.splat_f64s(0.0), *poison);
        }
    }

    /// The local coordinates of a whole block of interleaved points, one axis to a block.
    #[inline(always)]
    fn to_local<const D: usize>(self, frame: &Frame, source: &[f64]) -> [Block<S, U>; 3] {
        let width = U * S::F64_LANES;
        let source = &source[..D * width];
        let origin = frame.origin();
        let mut offsets = [self.constant(0.0); 3];
        let [x, y, z] = &mut offsets;
        let (x, y, z) = (lanes_mut::<S, U>(x), lanes_mut::<S, U>(y), lanes_mut::<S, U>(z));
        for lane in 0..width {
            x[lane] = source[D * lane] - origin[0];
            y[lane] = source[D * lane + 1] - origin[1];
            if D == 3 {
                z[lane] = source[D * lane + 2] - origin[2];
            }
        }
        let mut local = [self.constant(0.0); 3];
        for axis in 0..D {
            local[axis] = self.combine::<D>(frame.matrix()[axis], &offsets);
        }
        local
    }
}

impl Batch<'_> {
    /// In `D` variables, with `U` vectors to a block and derivatives up to `ORDER`.
    #[inline(always)]
    fn run<S: Simd, const D: usize, const U: usize, const ORDER: usize>(
        mut self,
        blocks: Blocks<S, U>,
    ) -> bool {
        let degree = self.polynomial.degree();
        let coefficients = self.polynomial.nested();
        let width = U * S::F64_LANES;
        let frame = *self.frame;
        let columns = vector::transpose(frame.matrix());
        let mut poison = blocks.0.splat_f64s(0.0);
        let mut padded = [0.0; 3 * MAX_BLOCK];
        for start in (0..self.values.len()).step_by(width) {
            // Load. A last, partial block is filled by repeating its points.
            let count = width.min(self.values.len() - start);
            let mut source = &self.coordinates[D * start..][..D * count];
            if count < width {
                for at in 0..D * width {
                    padded[at] = source[at % source.len()];
                }
                source = &padded;
            }
            let local = blocks.to_local::<D>(&frame, source);

            let partials = horner::evaluate::<_, D, ORDER>(blocks, degree, coefficients, &local);

            // Store the values. A copy of constant length is the faster.
            let value = partials.value;
            blocks.taint(&mut poison, value);
            let lanes: &[f64] = bytemuck::cast_slice(&value);
            if count == width {
                self.values[start..start + width].copy_from_slice(lanes);
            } else {
                self.values[start..].copy_from_slice(&lanes[..count]);
            }

            // Store the gradients, in the coordinates of the points.
            if let Some(gradients) = self.gradients.as_deref_mut().filter(|_| ORDER > 0) {
                let gradients = &mut gradients[D * start..][..D * count];
                for axis in 0..D {
                    let mut slope = blocks.combine::<D>(columns[axis], &partials.gradient);
                    blocks.taint(&mut poison, slope);
                    let lanes = lanes_mut::<S, U>(&mut slope);
                    for lane in 0..count {
                        gradients[D * lane + axis] = lanes[lane];
                    }
                }
            }
        }
        blocks.0.reduce_sum_f64s(poison) == 0.0
    }
}

#[inline(always)]
fn lanes_mut<S: Simd, const U: usize>(block: &mut Block<S, U>) -> &mut [f64] {
    bytemuck::cast_slice_mut(block)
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
                let mut alone = vec![0.0; count];
                let mut values = vec![0.0; count];
                let mut gradients = vec![0.0; count * dimension];
                assert!(polynomial.run(arch, &frame, points, &mut alone, None));
                assert!(polynomial.run(arch, &frame, points, &mut values, Some(&mut gradients)));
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
