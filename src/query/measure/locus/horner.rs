//! Values at single points, from coefficients stored in the order that Horner's rule reads them.

use crate::geometry::Point;
use crate::poly::Polynomial;

/// Up to this many terms, a batch needs no shortening.
const FEW_TERMS: usize = 1000;

pub(in crate::query::measure) struct Horner {
    degree: usize,
    /// The highest power of z.
    layers: usize,
    coefficients: Vec<f64>,
}

impl Horner {
    pub fn new(polynomial: &Polynomial) -> Self {
        let degree = polynomial.degree();
        let layers = if polynomial.dimension() == 2 { 0 } else { degree };
        let mut coefficients = Vec::with_capacity(polynomial.coefficients().len());
        for k in (0..=layers).rev() {
            for j in (0..=degree - k).rev() {
                coefficients
                    .extend((0..=degree - k - j).rev().map(|i| polynomial.coefficient([i, j, k])));
            }
        }
        Self { degree, layers, coefficients }
    }

    /// How many steps that evaluate this take as long as `usual` steps do at a low degree.
    pub fn batch(&self, usual: usize) -> usize {
        (usual * FEW_TERMS / self.coefficients.len()).clamp(1, usual)
    }

    pub fn value(&self, point: Point) -> f64 {
        self.evaluate::<false>(point).0
    }

    pub fn value_and_gradient(&self, point: Point) -> (f64, Point) {
        self.evaluate::<true>(point)
    }

    #[inline]
    fn evaluate<const GRADIENT: bool>(&self, [x, y, z]: Point) -> (f64, Point) {
        let mut rest = &self.coefficients[..];
        let (mut value, mut dx, mut dy, mut dz) = (0.0, 0.0, 0.0, 0.0);
        for rows in self.degree - self.layers + 1..self.degree + 2 {
            let (mut layer, mut layer_dx, mut layer_dy) = (0.0, 0.0, 0.0);
            for length in 1..rows + 1 {
                let (mut row, mut row_dx) = (rest[0], 0.0);
                for coefficient in &rest[1..length] {
                    if GRADIENT {
                        row_dx = row_dx * x + row;
                    }
                    row = row * x + coefficient;
                }
                rest = &rest[length..];
                if GRADIENT {
                    (layer_dx, layer_dy) = (layer_dx * y + row_dx, layer_dy * y + layer);
                }
                layer = layer * y + row;
            }
            (dx, dy, dz) = (dx * z + layer_dx, dy * z + layer_dy, dz * z + value);
            value = value * z + layer;
        }
        (value, [dx, dy, dz])
    }
}
