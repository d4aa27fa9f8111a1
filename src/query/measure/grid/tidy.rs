//! Removing slivers, which form where the surface grazes the corner of a cell. They have poor
//! normals, and their ends would merge in the single precision of an STL file.

use super::shell::Shell;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::vector;
use crate::query::measure::locus::Variety;

/// A triangle is a sliver below this quality, where an equilateral one has 1.
const SLIVER: f64 = 0.3;
const PASSES: usize = 4;
const POLL: usize = 128;
/// Marks a triangle that has been removed.
const GONE: [u32; 3] = [u32::MAX; 3];

struct Editor<'a> {
    shell: &'a mut Shell,
    fans: Vec<Vec<u32>>,
    variety: &'a Variety,
    tolerance: f64,
}

/// Collapses short edges and flips long ones, keeping the topology and the tolerance.
pub(super) fn improve(
    shell: &mut Shell,
    variety: &Variety,
    tolerance: f64,
    control: &Control,
) -> Result<()> {
    let mut suspects = memory::collect(0..shell.triangles.len())?;
    let mut editor = Editor { fans: shell.fans(control)?, shell, variety, tolerance };
    let batch = variety.function().batch(POLL);
    for _ in 0..PASSES {
        suspects = control.map_chunks(suspects.len(), 8 * batch, |range, _| {
            Ok(suspects[range].iter().copied().filter(|&k| editor.is_sliver(k)).collect())
        })?;
        for group in suspects.chunks(batch) {
            control.check()?;
            group.iter().for_each(|&index| editor.repair(index));
        }
    }
    shell.triangles.retain(|triangle| *triangle != GONE);
    Ok(())
}

impl Editor<'_> {
    /// The area seen along the surface's normal, against the squares of the sides.
    fn quality(&self, triangle: [u32; 3]) -> f64 {
        let [a, b, c] = self.shell.corners(triangle);
        let centre = vector::scale(vector::add(a, vector::add(b, c)), 1.0 / 3.0);
        let normal = self.variety.normal(centre);
        let sides = [vector::sub(b, a), vector::sub(c, b), vector::sub(a, c)];
        let squares: f64 = sides.iter().map(|&side| vector::dot(side, side)).sum();
        12f64.sqrt() * vector::dot(vector::cross(sides[0], sides[1]), normal)
            / squares.max(f64::MIN_POSITIVE)
    }

    fn is_sliver(&self, index: usize) -> bool {
        let triangle = self.shell.triangles[index];
        triangle != GONE && self.quality(triangle) < SLIVER
    }

    fn repair(&mut self, index: usize) {
        if !self.is_sliver(index) {
            return;
        }
        let [a, b, c] = self.shell.triangles[index];
        let length = |[from, to]: [u32; 2]| {
            vector::distance(self.shell.points[from as usize], self.shell.points[to as usize])
        };
        let mut edges = [[a, b], [b, c], [c, a]];
        edges.sort_unstable_by(|&one, &other| length(one).total_cmp(&length(other)));
        let [[p, q], [r, s], longest] = edges;
        let _ = self.collapse(p, q)
            || self.collapse(q, p)
            || self.flip(longest)
            || self.collapse(r, s)
            || self.collapse(s, r);
    }

    /// Merges `gone` into `kept`, if both are interior and share only the two usual neighbours.
    fn collapse(&mut self, gone: u32, kept: u32) -> bool {
        let fan = |point: u32| &self.fans[point as usize];
        let [first, second] = [gone, kept].map(|point| self.shell.neighbours(point, fan(point)));
        let interior = first.len() == fan(gone).len() && second.len() == fan(kept).len();
        let shared = first.iter().filter(|point| second.contains(point)).count();
        if !interior || shared != 2 || first.len() + second.len() <= 6 {
            return false;
        }
        let renamed = fan(gone).iter().map(|&index| match self.shell.triangles[index as usize] {
            triangle if triangle.contains(&kept) => (index, GONE),
            triangle => (index, triangle.map(|corner| if corner == gone { kept } else { corner })),
        });
        self.replace(&renamed.collect::<Vec<_>>())
    }

    fn flip(&mut self, [from, to]: [u32; 2]) -> bool {
        let across = |a: u32, b: u32| {
            self.fans[a as usize].iter().find_map(|&index| {
                let triangle = self.shell.triangles[index as usize];
                let at = (0..3).find(|&k| triangle[k] == a && triangle[(k + 1) % 3] == b)?;
                Some((index, triangle[(at + 2) % 3]))
            })
        };
        let (Some((one, left)), Some((other, right))) = (across(from, to), across(to, from)) else {
            return false;
        };
        let free = left != right && across(left, right).is_none() && across(right, left).is_none();
        free && self.replace(&[(one, [left, from, right]), (other, [right, to, left])])
    }

    /// Makes the changes if the worst triangle gets better and all stay within the tolerance.
    fn replace(&mut self, changes: &[(u32, [u32; 3])]) -> bool {
        let old =
            changes.iter().map(|change| self.quality(self.shell.triangles[change.0 as usize]));
        let worst = old.fold(f64::INFINITY, f64::min);
        let fits = |triangle| {
            let corners =
                self.shell.corners(triangle).map(|point| self.variety.frame.to_local(point));
            self.variety.fits(&corners, self.tolerance)
        };
        let mut new = changes.iter().map(|change| change.1).filter(|triangle| *triangle != GONE);
        if !(new.clone().all(|triangle| self.quality(triangle) > worst) && new.all(fits)) {
            return false;
        }
        for &(index, triangle) in changes {
            for corner in std::mem::replace(&mut self.shell.triangles[index as usize], triangle) {
                self.fans[corner as usize].retain(|&other| other != index);
            }
            if triangle != GONE {
                triangle.iter().for_each(|&corner| self.fans[corner as usize].push(index));
            }
        }
        true
    }
}
