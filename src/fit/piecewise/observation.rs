//! One cluster's term in the least squares of a level.
//!
//! With `d` the level's correction and all lengths in cells, the term is `eᵀ W e`, where
//!
//! ```text
//! e = (d, ∇d) at the centre + misfit of the coarser levels
//! W = diag(value, tilt·I + (slope − tilt)·n nᵀ)
//! ```
//!
//! So the gradient's part along the normal `n` and its part across have weights of their own.

use std::array::from_fn;

use super::band::{Band, Row};
use crate::geometry::Point;
use crate::implicit::piecewise::window::CELLS;

/// The weights in `W`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Weights {
    pub value: f32,
    pub slope: f32,
    pub tilt: f32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Observation {
    /// The first rows of the blocks that hold the coefficients which act here, as `[z][y][x]`.
    blocks: [[[u32; 2]; 2]; 2],
    /// The first of those three coefficients along each axis, within the lower block.
    first: [u8; 3],
    /// The place within the cell.
    fraction: [f32; 3],
    normal: [f32; 3],
    weights: Weights,
    /// The value and then the gradient.
    misfit: [f32; 4],
}

/// The 27 coefficients that act at a point, and their factors in the value and the gradient.
struct Stencil {
    /// For each z and y, the rows in the lower and the upper block along x.
    rows: [[[usize; 2]; 3]; 3],
    /// The basis functions along each axis, and then their derivatives.
    along_x: [[Row; 2]; 2],
    along_y: [[f32; 3]; 2],
    along_z: [[f32; 3]; 2],
}

impl Observation {
    /// `place` is counted in cells from the corner of the band's `block`.
    pub(super) fn new(
        band: &Band,
        block: usize,
        place: Point,
        normal: Point,
        weights: Weights,
        misfit: [f64; 4],
    ) -> Self {
        let cell = place.map(|x| (x as usize).min(CELLS - 1));
        let is_flat = |axis: usize| axis >= band.dimension;
        // Of the surroundings, those with the first coefficient and the last.
        let sides: [[usize; 2]; 3] = from_fn(|axis| match cell[axis] {
            0 if !is_flat(axis) => [0, 1],
            last if last == CELLS - 1 => [1, 2],
            _ => [1, 1],
        });
        let first_row =
            |x: usize, y: usize, z: usize| band.around[block][z][y][x] * band.rows() as u32;
        Self {
            blocks: sides[2].map(|z| sides[1].map(|y| sides[0].map(|x| first_row(x, y, z)))),
            first: cell.map(|cell| ((cell + CELLS - 1) % CELLS) as u8),
            fraction: from_fn(|axis| (place[axis] - cell[axis] as f64) as f32),
            normal: normal.map(|entry| entry as f32),
            weights,
            misfit: misfit.map(|entry| entry as f32),
        }
    }

    /// The first row of each block that it acts on, with repeats.
    pub(super) fn first_rows(&self) -> &[u32] {
        self.blocks.as_flattened().as_flattened()
    }

    /// `LAYERS` is 3 in space and 1 in the plane.
    #[inline(always)]
    fn stencil<const LAYERS: usize>(&self) -> Stencil {
        let basis = |t: f32| {
            let rest = 1.0 - t;
            [[0.5 * rest * rest, 0.5 + t * rest, 0.5 * t * t], [-rest, rest - t, t]]
        };
        let [x0, y0, z0] = self.first.map(|first| usize::from(first) % CELLS);
        let rows = from_fn(|z| {
            let layer = if LAYERS == 1 { 0 } else { z0 + z };
            from_fn(|y| {
                let line = y0 + y;
                let [lower, upper] = self.blocks[(layer / CELLS) & 1][(line / CELLS) & 1];
                let row = layer % CELLS * CELLS + line % CELLS;
                [lower as usize + row, upper as usize + row]
            })
        });
        let spread = |[a, b, c]: [f32; 3]| {
            let rows = match x0 {
                0 => [[a, b, c, 0.0], [0.0; 4]],
                1 => [[0.0, a, b, c], [0.0; 4]],
                2 => [[0.0, 0.0, a, b], [c, 0.0, 0.0, 0.0]],
                _ => [[0.0, 0.0, 0.0, a], [b, c, 0.0, 0.0]],
            };
            [Row::new(rows[0]), Row::new(rows[1])]
        };
        let [values, slopes] = basis(self.fraction[0]);
        Stencil {
            rows,
            along_x: [spread(values), spread(slopes)],
            along_y: basis(self.fraction[1]),
            along_z: if LAYERS == 1 { [[1.0; 3], [0.0; 3]] } else { basis(self.fraction[2]) },
        }
    }

    /// `W e`.
    #[inline(always)]
    fn weighted(&self, [value, x, y, z]: [f32; 4]) -> [f32; 4] {
        let Weights { value: of_value, slope, tilt } = self.weights;
        let [nx, ny, nz] = self.normal;
        let along = (slope - tilt) * (nx * x + ny * y + nz * z);
        [of_value * value, tilt * x + along * nx, tilt * y + along * ny, tilt * z + along * nz]
    }

    /// Adds `Bᵀ W B field` to `part`, which starts at row `start`. `B` gives value and gradient.
    #[inline]
    pub(super) fn add_product<const LAYERS: usize>(
        &self,
        field: &[Row],
        start: usize,
        part: &mut [Row],
    ) {
        let stencil = self.stencil::<LAYERS>();
        stencil.scatter::<LAYERS>(self.weighted(stencil.gather::<LAYERS>(field)), start, part);
    }

    /// Adds `Bᵀ W misfit`.
    pub(super) fn add_misfit<const LAYERS: usize>(&self, start: usize, part: &mut [Row]) {
        self.stencil::<LAYERS>().scatter::<LAYERS>(self.weighted(self.misfit), start, part);
    }

    /// Adds the diagonal of `Bᵀ W B`, without the terms that mix two axes.
    pub(super) fn add_diagonal<const LAYERS: usize>(&self, start: usize, part: &mut [Row]) {
        let mut stencil = self.stencil::<LAYERS>();
        stencil.along_x.as_flattened_mut().iter_mut().for_each(|factor| *factor *= *factor);
        stencil.along_y.as_flattened_mut().iter_mut().for_each(|factor| *factor *= *factor);
        stencil.along_z.as_flattened_mut().iter_mut().for_each(|factor| *factor *= *factor);
        let Weights { value, slope, tilt } = self.weights;
        let [x, y, z] = self.normal.map(|entry| tilt + (slope - tilt) * entry * entry);
        stencil.scatter::<LAYERS>([value, x, y, z], start, part);
    }
}

impl Stencil {
    /// The value and gradient of a field.
    #[inline(always)]
    fn gather<const LAYERS: usize>(&self, field: &[Row]) -> [f32; 4] {
        let [x_values, x_slopes] = self.along_x;
        let mut sums = [Row::ZERO; 4];
        for side in 0..2 {
            let [mut plain, mut by_y, mut by_z] = [Row::ZERO; 3];
            for z in 0..LAYERS {
                let rows: [Row; 3] = from_fn(|y| field[self.rows[z][y][side]]);
                let mix = |[a, b, c]: [f32; 3]| rows[0] * a + rows[1] * b + rows[2] * c;
                let layer = mix(self.along_y[0]);
                plain += layer * self.along_z[0][z];
                by_y += mix(self.along_y[1]) * self.along_z[0][z];
                by_z += layer * self.along_z[1][z];
            }
            sums[0] += plain * x_values[side];
            sums[1] += plain * x_slopes[side];
            sums[2] += by_y * x_values[side];
            sums[3] += by_z * x_values[side];
        }
        let [a, b, c, d] = Row::transpose(sums);
        ((a + b) + (c + d)).to_array()
    }

    /// The transpose of [`Self::gather`]. Rows outside `part` are another task's.
    #[inline(always)]
    fn scatter<const LAYERS: usize>(&self, pulls: [f32; 4], start: usize, part: &mut [Row]) {
        let [x_values, x_slopes] = self.along_x;
        for side in 0..2 {
            let plain = x_values[side] * pulls[0] + x_slopes[side] * pulls[1];
            let by_y = x_values[side] * pulls[2];
            let by_z = x_values[side] * pulls[3];
            for z in 0..LAYERS {
                let layer = plain * self.along_z[0][z] + by_z * self.along_z[1][z];
                let layer_by_y = by_y * self.along_z[0][z];
                for y in 0..3 {
                    if let Some(row) = part.get_mut(self.rows[z][y][side].wrapping_sub(start)) {
                        *row += layer * self.along_y[0][y] + layer_by_y * self.along_y[1][y];
                    }
                }
            }
        }
    }
}
