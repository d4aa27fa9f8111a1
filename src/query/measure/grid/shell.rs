//! Indexed triangles, and how they connect.

use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Point, vector};

/// Vertices between two polls of the control.
pub(super) const POLL: usize = 8192;

pub(in crate::query::measure) struct Shell {
    pub points: Vec<Point>,
    pub triangles: Vec<[u32; 3]>,
}

impl Shell {
    pub fn corners(&self, triangle: [u32; 3]) -> [Point; 3] {
        triangle.map(|corner| self.points[corner as usize])
    }

    /// The triangles at each point.
    pub(super) fn fans(&self, control: &Control) -> Result<Vec<Vec<u32>>> {
        control.check()?;
        memory::require(self.points.len() * 96)?;
        let mut fans = vec![Vec::new(); self.points.len()];
        for (index, triangle) in self.triangles.iter().enumerate() {
            if index % (8 * POLL) == 0 {
                control.check()?;
            }
            triangle.iter().for_each(|&corner| fans[corner as usize].push(index as u32));
        }
        Ok(fans)
    }

    /// The points that share an edge with a point, in order of index.
    pub(super) fn neighbours(&self, point: u32, fan: &[u32]) -> Vec<u32> {
        let mut others: Vec<u32> =
            fan.iter().flat_map(|&k| self.triangles[k as usize]).filter(|&k| k != point).collect();
        others.sort_unstable();
        others.dedup();
        others
    }

    /// For each connected piece, whether it is closed, and its genus if so.
    pub fn pieces(&self, control: &Control) -> Result<Vec<(bool, usize)>> {
        let fans = self.fans(control)?;
        let mut seen = memory::collect(fans.iter().map(Vec::is_empty))?;
        let (mut pieces, mut stack) = (Vec::new(), memory::with_capacity(fans.len())?);
        for start in 0..fans.len() {
            if std::mem::replace(&mut seen[start], true) {
                continue;
            }
            stack.push(start);
            let (mut closed, mut vertices, mut corners) = (true, 0, 0);
            while let Some(point) = stack.pop() {
                let others = self.neighbours(point as u32, &fans[point]);
                closed &= others.len() == fans[point].len();
                (vertices, corners) = (vertices + 1, corners + others.len());
                let fresh = others.into_iter().map(|other| other as usize);
                stack.extend(fresh.filter(|&other| !std::mem::replace(&mut seen[other], true)));
                if vertices % POLL == 0 {
                    control.check()?;
                }
            }
            // Euler's formula, with three corners to a face and two to an edge.
            pieces.push((
                closed,
                if closed { (2 + corners / 6).saturating_sub(vertices) / 2 } else { 0 },
            ));
        }
        Ok(pieces)
    }

    /// Six times the signed volume.
    pub fn sixfold_volume(&self) -> f64 {
        let apex = self.points.first().copied().unwrap_or_default();
        let cones = self
            .triangles
            .iter()
            .map(|&triangle| self.corners(triangle).map(|point| vector::sub(point, apex)));
        cones.map(|[a, b, c]| vector::dot(a, vector::cross(b, c))).sum()
    }

    pub(super) fn drop_unused_points(&mut self) -> Result<()> {
        let mut renamed = memory::filled(None, self.points.len())?;
        let mut points = memory::with_capacity(self.points.len())?;
        for corner in self.triangles.as_flattened_mut() {
            *corner = *renamed[*corner as usize].get_or_insert_with(|| {
                points.push(self.points[*corner as usize]);
                points.len() as u32 - 1
            });
        }
        self.points = points;
        Ok(())
    }
}
