//! The Bernstein basis of a square or a triangle in homogeneous coordinates, where it is a list of
//! monomials and infinity is a place like any other.
//!
//! | Domain | Coordinates | Function `(i, j)` |
//! |---|---|---|
//! | square | `(u, 1−u, v, 1−v)` | `C(p,i)·C(q,j)·uⁱ(1−u)ᵖ⁻ⁱ·vʲ(1−v)^(q−j)` |
//! | triangle | `(u, v, 1−u−v, 1)` | `C(d,i)·C(d−i,j)·uⁱ·vʲ·(1−u−v)^(d−i−j)` |

use crate::poly::binomial::binomials;

/// The powers and the constant factor of each function, with `j` running fastest.
pub(crate) struct Basis(Vec<([i32; 4], f64)>);

impl Basis {
    pub fn square([p, q]: [usize; 2]) -> Self {
        Self::new(p, |_| q, |i, j| [i, p - i, j, q - j])
    }

    pub fn triangle(degree: usize) -> Self {
        Self::new(degree, |i| degree - i, |i, j| [i, j, degree - i - j, 0])
    }

    fn new(
        outer_degree: usize,
        inner_degree: impl Fn(usize) -> usize,
        powers: impl Fn(usize, usize) -> [usize; 4],
    ) -> Self {
        let mut terms = Vec::new();
        for (i, outer) in binomials(outer_degree).into_iter().enumerate() {
            for (j, inner) in binomials(inner_degree(i)).into_iter().enumerate() {
                terms.push((powers(i, j).map(|power| power as i32), outer * inner));
            }
        }
        Self(terms)
    }

    pub fn factors(&self) -> impl Iterator<Item = f64> {
        self.0.iter().map(|term| term.1)
    }

    pub fn values(&self, at: [f64; 4]) -> impl Iterator<Item = f64> {
        self.0.iter().map(move |(powers, factor)| {
            let [a, b, c, d] = [0, 1, 2, 3].map(|k| at[k].powi(powers[k]));
            factor * (a * c * (b * d))
        })
    }

    /// Each function's value and its derivatives along two `free` coordinates, where the other two
    /// coordinates are one.
    pub fn jets(&self, at: [f64; 4], free: [usize; 2]) -> impl Iterator<Item = [f64; 3]> {
        self.0.iter().map(move |(powers, factor)| {
            let [a, b] = free.map(|k| at[k].powi(powers[k]));
            let [a_slope, b_slope] =
                free.map(|k| f64::from(powers[k]) * at[k].powi((powers[k] - 1).max(0)));
            [a * b, a_slope * b, a * b_slope].map(|product| factor * product)
        })
    }
}
