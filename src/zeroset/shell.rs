//! Indexed triangles, and how they connect.

use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{DisjointSets, Point, vector};

/// For each connected piece: its genus if it is closed, and otherwise `None`. Sorted.
pub(super) type Signature = Vec<Option<usize>>;

/// An oriented surface in unit coordinates.
pub(crate) struct Shell {
    pub points: Vec<Point>,
    /// At each point, the unit normal towards the positive side, or zero.
    pub normals: Vec<Point>,
    pub triangles: Vec<[u32; 3]>,
}

impl Shell {
    #[inline]
    pub fn corners(&self, triangle: [u32; 3]) -> [Point; 3] {
        let point = |k: usize| self.points[triangle[k] as usize];
        [point(0), point(1), point(2)]
    }

    /// For each point, a number that is zero unless the point is on a rim. Round an inner point
    /// each neighbour comes once after it in a triangle and once before it, so their indices cancel.
    fn rim_marks(&self, control: &Control) -> Result<Vec<u32>> {
        let mut marks = memory::filled(0u32, self.points.len())?;
        for (index, &[a, b, c]) in self.triangles.iter().enumerate() {
            control.check_at(index)?;
            for [point, after, before] in [[a, b, c], [b, c, a], [c, a, b]] {
                let mark = &mut marks[point as usize];
                *mark = mark.wrapping_add(after).wrapping_sub(before);
            }
        }
        Ok(marks)
    }

    pub fn is_closed(&self, control: &Control) -> Result<bool> {
        Ok(self.rim_marks(control)?.iter().all(|&mark| mark == 0))
    }

    pub(super) fn signature(&self, control: &Control) -> Result<Signature> {
        #[derive(Clone, Copy, Default)]
        struct Tally {
            vertices: u32,
            faces: u32,
            is_open: bool,
        }
        let mut pieces = DisjointSets::new(self.points.len())?;
        for (index, triangle) in self.triangles.iter().enumerate() {
            control.check_at(index)?;
            pieces.join_all(triangle.iter().map(|&corner| corner as usize));
        }
        let mut tallies = memory::filled(Tally::default(), self.points.len())?;
        for (point, mark) in self.rim_marks(control)?.into_iter().enumerate() {
            let tally = &mut tallies[pieces.find(point)];
            tally.vertices += 1;
            tally.is_open |= mark != 0;
        }
        control.check()?;
        self.triangles.iter().for_each(|&[a, ..]| tallies[pieces.find(a as usize)].faces += 1);

        // A closed piece has three edges to two faces, so 2 − 2·genus = vertices − faces/2.
        let genus =
            |tally: &Tally| (2 + tally.faces / 2).saturating_sub(tally.vertices) as usize / 2;
        let used = tallies.iter().filter(|tally| tally.faces > 0);
        let mut signature: Signature = used.map(|it| (!it.is_open).then(|| genus(it))).collect();
        signature.sort_unstable();
        Ok(signature)
    }

    /// Six times the signed volume.
    pub fn sixfold_volume(&self) -> f64 {
        let apex = self.points.first().copied().unwrap_or_default();
        let cone = |&triangle: &[u32; 3]| {
            let [a, b, c] = self.corners(triangle);
            vector::dot(vector::sub(a, apex), vector::cross(vector::sub(b, a), vector::sub(c, a)))
        };
        self.triangles.iter().map(cone).sum()
    }

    /// Turns the surface inside out.
    pub fn reverse(&mut self) {
        self.triangles.iter_mut().for_each(|triangle| triangle.reverse());
        self.normals.iter_mut().for_each(|normal| *normal = vector::scale(*normal, -1.0));
    }

    /// It leaves the normals to be computed again.
    pub(super) fn drop_unused_points(&mut self) -> Result<()> {
        self.normals = Vec::new();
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
