//! Costs that are quadratic in the coefficients.

use crate::fit::data::cloud::Site;
use crate::fit::data::moments::Moments;
use crate::geometry::{Point, vector};
use crate::linalg::{Matrix, Vector};
use crate::poly::{Exponent, monomial};

/// The weight of the squared gradient errors against the squared values, in local coordinates.
const GRADIENT_WEIGHT: f64 = 1e-3;
/// How far the 3L method moves its two copies of the points, in local coordinates.
const LEVEL_OFFSET: f64 = 0.03;

/// `constant − 2·pull·δ + δᵀ·hessian·δ`, where δ is the monomial coefficients less `centre`.
#[derive(Clone, Debug)]
pub(crate) struct Quadratic {
    pub hessian: Matrix,
    pub pull: Vector,
    pub constant: f64,
    pub centre: Vector,
    dimension: usize,
    exponents: Vec<Exponent>,
}

impl Quadratic {
    pub(crate) fn zero(dimension: usize, degree: usize) -> Self {
        let exponents = monomial::exponents(dimension, degree);
        let count = exponents.len();
        let hessian = Matrix::zeros(count, count);
        let zero = Vector::zeros(count);
        Self { hessian, pull: zero.clone(), constant: 0.0, centre: zero, dimension, exponents }
    }

    fn degree(&self) -> usize {
        self.exponents.last().map_or(0, |&last| monomial::degree(last))
    }

    /// The moments that [`Self::add_squares`] needs.
    pub(crate) fn moments(&self, points: &[(Point, f64)]) -> Moments {
        Moments::of(self.dimension, 2 * self.degree(), points)
    }

    /// Adds `Σ weight · (of_values · δ² + Σₖ of_slopes[k] · (∂ₖδ)²)` over the points of `moments`.
    pub(crate) fn add_squares(&mut self, moments: &Moments, of_values: f64, of_slopes: Point) {
        // In a cube of exponents, the place of a product is the sum of its factors' places.
        let side = 2 * self.degree() + 1;
        let strides = [1, side, side * side];
        let place = |[i, j, k]: Exponent| i + side * (j + side * k);
        let mut cube = vec![0.0; side.pow(self.dimension as u32)];
        for (exponent, &sum) in
            monomial::exponents(self.dimension, side - 1).into_iter().zip(&moments.sums)
        {
            cube[place(exponent)] = sum;
        }
        let terms: Vec<(usize, Point)> =
            self.exponents.iter().map(|&it| (place(it), it.map(|power| power as f64))).collect();
        let columns = self.hessian.as_mut_slice().chunks_exact_mut(terms.len());
        for (first, (column, &(b, of_b))) in columns.zip(&terms).enumerate() {
            for (entry, &(a, of_a)) in column[first..].iter_mut().zip(&terms[first..]) {
                let mut sum = of_values * cube[a + b];
                for axis in 0..3 {
                    // Where the place is wrong, a power is zero.
                    let lowered = cube[(a + b).saturating_sub(2 * strides[axis])];
                    sum += of_slopes[axis] * (of_a[axis] * of_b[axis]) * lowered;
                }
                *entry += sum;
            }
        }
        self.hessian.fill_upper_triangle_with_lower_triangle();
    }

    /// Adds `Σ weight · (δ − target)²` over points given as `(point, weight, target)`.
    pub(crate) fn add_values(&mut self, points: &[(Point, f64, f64)]) {
        let weighted: Vec<_> = points.iter().map(|&(point, weight, _)| (point, weight)).collect();
        let pulls: Vec<_> = points.iter().map(|&(point, w, target)| (point, w * target)).collect();
        self.add_squares(&self.moments(&weighted), 1.0, [0.0; 3]);
        self.pull += Vector::from_vec(Moments::of(self.dimension, self.degree(), &pulls).sums);
        self.constant += points.iter().map(|&(_, w, target)| w * target * target).sum::<f64>();
    }

    /// Adds the gradient-one term: the mean of `‖∇f − normal‖²`, with its weight.
    pub(crate) fn add_normals(&mut self, sites: &[Site]) {
        let sites = with_normals(sites, GRADIENT_WEIGHT);
        let weighted: Vec<_> = sites.iter().map(|site| (site.point, site.weight)).collect();
        self.add_squares(&self.moments(&weighted), 0.0, [1.0; 3]);
        let pulls = sites.iter().map(|site| (site.point, vector::scale(site.normal, site.weight)));
        self.pull += slope_sums(self.dimension, self.degree(), &pulls.collect::<Vec<_>>());
        self.constant += weighted.iter().map(|entry| entry.1).sum::<f64>();
    }

    /// Adds the two outer levels of the 3L method.
    pub(crate) fn add_levels(&mut self, sites: &[Site]) {
        let levels = |site: Site| {
            [-LEVEL_OFFSET, LEVEL_OFFSET]
                .map(|offset| (vector::step(site.point, offset, site.normal), site.weight, offset))
        };
        self.add_values(&with_normals(sites, 1.0).into_iter().flat_map(levels).collect::<Vec<_>>());
    }

    /// Adds `ridge · ‖δ‖²`.
    pub(crate) fn add_ridge(&mut self, ridge: f64) {
        (0..self.exponents.len()).for_each(|k| self.hessian[(k, k)] += ridge);
    }

    /// The cost of these coefficients.
    pub(crate) fn at(&self, coefficients: &Vector) -> f64 {
        let change = coefficients - &self.centre;
        self.constant + change.dot(&(&self.hessian * &change - 2.0 * &self.pull))
    }
}

/// The value of each monomial at a point.
pub(crate) fn monomial_values(exponents: &[Exponent], point: Point) -> impl Iterator<Item = f64> {
    let degree = exponents.last().map_or(0, |&last| monomial::degree(last));
    let next = |power: &Point| Some(std::array::from_fn(|k| power[k] * point[k]));
    let table: Vec<Point> = std::iter::successors(Some([1.0; 3]), next).take(degree + 1).collect();
    exponents.iter().map(move |&[i, j, k]| table[i][0] * table[j][1] * table[k][2])
}

/// The sites whose normal is known, with weights that add up to `total`.
fn with_normals(sites: &[Site], total: f64) -> Vec<Site> {
    let known = || sites.iter().filter(|site| site.normal != [0.0; 3]);
    let sum: f64 = known().map(|site| site.weight).sum();
    known().map(|&site| Site { weight: total * site.weight / sum, ..site }).collect()
}

/// `Σ vector · ∇m(point)` for each monomial m, over pairs `(point, vector)`.
pub(crate) fn slope_sums(dimension: usize, degree: usize, pairs: &[(Point, Point)]) -> Vector {
    let exponents = monomial::exponents(dimension, degree);
    let mut sums = Vector::zeros(exponents.len());
    for axis in 0..dimension {
        let weighted: Vec<_> = pairs.iter().map(|&(point, vector)| (point, vector[axis])).collect();
        let moments = Moments::of(dimension, degree - 1, &weighted);
        for (sum, mut exponent) in sums.iter_mut().zip(exponents.iter().copied()) {
            if let Some(lower) = exponent[axis].checked_sub(1) {
                exponent[axis] = lower;
                *sum += (lower + 1) as f64 * moments.get(exponent);
            }
        }
    }
    sums
}
