//! The least squares of one level, solved by conjugate gradients with Jacobi's preconditioner.
//!
//! With `c` the coefficients of the coarser levels, `d` the free details of this one, `L` the
//! discrete Laplacian and `B`, `W` as in `observation`, it minimizes
//!
//! ```text
//! ‖L (c + d)‖² + Σ (B d + misfit)ᵀ W (B d + misfit)
//! ```
//!
//! Since `d` vanishes at the rim of the band, the first term is the thin-plate energy, in the form
//! of a difference penalty (Eilers and Marx, 1996). The matrix `A = L² + Σ Bᵀ W B` is never formed.
//! Each task writes its own rows and sums are added in task order, so threads change nothing.

use std::array::from_fn;

use super::band::{Band, Row, TASK_BLOCKS};
use super::observation::Observation;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::implicit::piecewise::window::CELLS;

/// The coarser levels give a good start: on scans, 150 steps gain under 1% over this many.
const STEPS: usize = 20;
/// The iteration ends sooner if the squared slope falls by this factor.
const REDUCTION: f64 = 1e-4;

pub(super) struct System<'a> {
    band: &'a Band,
    observations: &'a [Observation],
    /// For each task, the observations that act on its rows.
    acting: Vec<Vec<u32>>,
}

impl<'a> System<'a> {
    pub(super) fn new(band: &'a Band, observations: &'a [Observation]) -> Result<Self> {
        let mut acting = vec![Vec::new(); band.blocks.len().div_ceil(TASK_BLOCKS)];
        for (at, observation) in observations.iter().enumerate() {
            let rows = observation.first_rows().iter().map(|&row| row as usize);
            for row in rows.filter(|&row| row < band.len()) {
                let list = &mut acting[row / (TASK_BLOCKS * band.rows())];
                if list.last() != Some(&(at as u32)) {
                    memory::reserve(list, 1)?;
                    list.push(at as u32);
                }
            }
        }
        Ok(Self { band, observations, acting })
    }

    /// The details `d`. `bending` is `L c`.
    pub(super) fn solve(&self, mut bending: Vec<Row>, control: &Control) -> Result<Vec<Row>> {
        let band = self.band;
        let inverse_diagonal = self.inverse_diagonal(control)?;
        let mut details = band.zeros()?;
        let mut slope = self.slope_at_zero(&bending, control)?;
        let mut direction = band.zeros()?;
        let mut product = band.zeros()?;

        // `slope` is half the cost's gradient, and `size` its squared norm after preconditioning.
        let terms = slope.iter().zip(&inverse_diagonal);
        let mut size = sum(terms.map(|(&slope, &inverse)| slope * slope * inverse));
        let goal = size * REDUCTION;
        let mut carried = 0.0;
        for _ in 0..STEPS {
            if size <= goal {
                break;
            }
            // Turn the direction.
            control.map(band.parts(&mut direction).enumerate(), |(task, part), _| {
                let start = self.start(task);
                let terms = slope[start..].iter().zip(&inverse_diagonal[start..]);
                for (direction, (&slope, &inverse)) in part.iter_mut().zip(terms) {
                    *direction = *direction * carried - slope * inverse;
                }
                Ok(())
            })?;

            // Step to the least cost along it.
            let curvature = self.multiply(&direction, &mut bending, &mut product, control)?;
            if curvature <= 0.0 {
                break;
            }
            let step = (size / curvature) as f32;
            let parts = band.parts(&mut details).zip(band.parts(&mut slope));
            let sizes = control.map(parts.enumerate(), |(task, (details, slopes)), _| {
                let start = self.start(task);
                for (detail, &direction) in details.iter_mut().zip(&direction[start..]) {
                    *detail += direction * step;
                }
                let terms = product[start..].iter().zip(&inverse_diagonal[start..]);
                Ok(sum(slopes.iter_mut().zip(terms).map(|(slope, (&product, &inverse))| {
                    *slope += product * step;
                    *slope * *slope * inverse
                })))
            })?;
            let next_size: f64 = sizes.iter().sum();
            carried = (next_size / size) as f32;
            size = next_size;
        }
        Ok(details)
    }

    /// Sets `product` to `A field`, and returns `fieldᵀ A field`.
    fn multiply(
        &self,
        field: &[Row],
        scratch: &mut [Row],
        product: &mut [Row],
        control: &Control,
    ) -> Result<f64> {
        let band = self.band;
        control.map(band.parts(scratch).enumerate(), |(task, part), _| {
            band.laplacian(field, task, part);
            Ok(())
        })?;
        let sums = control.map(band.parts(product).enumerate(), |(task, part), _| {
            let start = self.start(task);
            band.laplacian(scratch, task, part);
            match band.dimension {
                2 => self.of_task(task).for_each(|it| it.add_product::<1>(field, start, part)),
                _ => self.of_task(task).for_each(|it| it.add_product::<3>(field, start, part)),
            }
            Ok(sum(part.iter().zip(&field[start..]).map(|(&a, &b)| a * b)))
        })?;
        Ok(sums.iter().sum())
    }

    /// `L bending + Σ Bᵀ W misfit`.
    fn slope_at_zero(&self, bending: &[Row], control: &Control) -> Result<Vec<Row>> {
        let mut slope = self.band.zeros()?;
        control.map(self.band.parts(&mut slope).enumerate(), |(task, part), _| {
            let start = self.start(task);
            self.band.laplacian(bending, task, part);
            match self.band.dimension {
                2 => self.of_task(task).for_each(|it| it.add_misfit::<1>(start, part)),
                _ => self.of_task(task).for_each(|it| it.add_misfit::<3>(start, part)),
            }
            Ok(())
        })?;
        Ok(slope)
    }

    /// The preconditioner. It is zero where a coefficient is not free, so that none moves.
    fn inverse_diagonal(&self, control: &Control) -> Result<Vec<Row>> {
        let band = self.band;
        let neighbours = 2.0 * band.dimension as f32;
        let mut inverse = band.zeros()?;
        control.map(band.parts(&mut inverse).enumerate(), |(task, part), _| {
            let start = self.start(task);
            part.fill(Row::splat(neighbours * neighbours + neighbours));
            match band.dimension {
                2 => self.of_task(task).for_each(|it| it.add_diagonal::<1>(start, part)),
                _ => self.of_task(task).for_each(|it| it.add_diagonal::<3>(start, part)),
            }
            for (rows, free) in part.chunks_mut(band.rows()).zip(&band.free[task * TASK_BLOCKS..]) {
                for (at, row) in rows.iter_mut().enumerate() {
                    *row = Row::new(from_fn(|x| ((free >> (CELLS * at + x)) & 1) as f32)) / *row;
                }
            }
            Ok(())
        })?;
        Ok(inverse)
    }

    fn start(&self, task: usize) -> usize {
        task * TASK_BLOCKS * self.band.rows()
    }

    fn of_task(&self, task: usize) -> impl Iterator<Item = &Observation> {
        self.acting[task].iter().map(|&at| &self.observations[at as usize])
    }
}

#[inline]
fn sum(rows: impl Iterator<Item = Row>) -> f64 {
    rows.fold(Row::ZERO, |sum, row| sum + row).to_array().into_iter().map(f64::from).sum()
}
