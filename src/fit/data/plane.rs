//! The least-squares plane through a few points, or in the plane the line: principal components,
//! as in Hoppe and others, *Surface Reconstruction from Unorganized Points* (1992).

use crate::geometry::{Point, complement, vector};

/// Variances along a plane's two main directions below this ratio are those of a line, such as one
/// sweep of a scanner, which says nothing of the normal.
const BROAD: f64 = 0.05;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct TangentPlane {
    pub centre: Point,
    /// Of either sign.
    pub normal: Point,
    /// The mean squared distance of the points from the plane.
    pub across: f64,
    /// Their variance within the plane, in its narrowest direction and in its widest.
    pub narrow: f64,
    pub wide: f64,
}

impl TangentPlane {
    /// There must be at least one point.
    pub(crate) fn through(dimension: usize, points: impl Iterator<Item = Point> + Clone) -> Self {
        Self::weighted(dimension, points.map(|point| (point, 1.0)))
    }

    /// The same for points with weights, which must not all be zero.
    pub(crate) fn weighted(
        dimension: usize,
        points: impl Iterator<Item = (Point, f64)> + Clone,
    ) -> Self {
        let add =
            |(sum, total), (point, weight)| (vector::step(sum, weight, point), total + weight);
        let (sum, total) = points.clone().fold(([0.0; 3], 0.0), add);
        let centre = vector::scale(sum, 1.0 / total);
        let mut scatter = [[0.0; 3]; 3];
        for (point, weight) in points {
            let offset = vector::sub(point, centre);
            let share = weight / total;
            for k in 0..3 {
                scatter[k] = vector::step(scatter[k], share * offset[k], offset);
            }
        }
        if dimension == 2 {
            // A curve is treated as the wall that stands on it.
            scatter[2][2] = scatter[0][0] + scatter[1][1];
        }
        let [across, narrow, wide] = eigenvalues(&scatter);
        let normal = eigenvector(&scatter, across);
        Self { centre, normal, across: across.max(0.0), narrow: narrow.max(0.0), wide }
    }

    /// The signed distance of a point.
    pub(crate) fn height(&self, point: Point) -> f64 {
        vector::dot(self.normal, vector::sub(point, self.centre))
    }

    /// Whether the points spread over the plane, and not only along a line in it.
    pub(crate) fn is_broad(&self) -> bool {
        self.narrow > BROAD * self.wide
    }
}

/// The eigenvalues of a symmetric matrix in ascending order, by the trigonometric solution of the
/// cubic (Smith, 1961). It is far cheaper than iterating, and normals need few digits.
fn eigenvalues(matrix: &vector::Matrix3) -> Point {
    let mean = (matrix[0][0] + matrix[1][1] + matrix[2][2]) / 3.0;
    let rows = shifted(matrix, mean);
    let spread = (rows.iter().map(|&row| vector::dot(row, row)).sum::<f64>() / 6.0).sqrt();
    if spread == 0.0 {
        return [mean; 3];
    }
    let [a, b, c] = rows.map(|row| vector::scale(row, 1.0 / spread));
    let angle = (0.5 * vector::dot(a, vector::cross(b, c))).clamp(-1.0, 1.0).acos() / 3.0;
    let largest = mean + 2.0 * spread * angle.cos();
    let least = mean + 2.0 * spread * (angle + std::f64::consts::TAU / 3.0).cos();
    [least, 3.0 * mean - least - largest, largest]
}

/// A unit vector perpendicular to the rows of `matrix − value·I`.
fn eigenvector(matrix: &vector::Matrix3, value: f64) -> Point {
    let longest = |vectors: [Point; 3]| {
        let by_length = |a: &Point, b: &Point| vector::dot(*a, *a).total_cmp(&vector::dot(*b, *b));
        vectors.into_iter().max_by(by_length).and_then(vector::unit)
    };
    let rows = shifted(matrix, value);
    let crosses = [0, 1, 2].map(|k| vector::cross(rows[k], rows[(k + 1) % 3]));
    // At a double eigenvalue the rows are parallel, and at a triple one they vanish.
    longest(crosses).or_else(|| Some(complement(longest(rows)?)[0])).unwrap_or(vector::IDENTITY[0])
}

fn shifted(matrix: &vector::Matrix3, value: f64) -> vector::Matrix3 {
    std::array::from_fn(|k| vector::step(matrix[k], -value, vector::IDENTITY[k]))
}
