//! The Newton polytope of a surface whose map has the same monomials but generic coefficients.
//!
//! Its tropical surface is a weighted set of cones that follows from the Newton polygons of the
//! four components. Counting the cones that a ray meets gives a coordinate of a vertex. In the
//! limit of the actual coefficients, the generic equation becomes a multiple of the actual one.

use std::array::from_fn;
use std::collections::BTreeSet;

use dashu_base::Gcd;

use super::lattice::{Planar, newton_polygon, tracings, turn};
use crate::control::Control;
use crate::error::Result;
use crate::parametric::rational::RationalMap;
use crate::poly::{Exponent, monomial};

type Spatial = [i64; 3];

/// The directions in which x, y, z and the denominator vanish.
const AXES: [Spatial; 4] = [[1, 0, 0], [0, 1, 0], [0, 0, 1], [-1, -1, -1]];
/// A facet with a longer normal is left out, so that nothing overflows. That only adds monomials.
const LONGEST_NORMAL: i64 = 1 << 24;
/// Cones between two chances to cancel, where each is paired with all others.
const CONES_PER_CHECK: usize = 64;

pub(super) struct GenericPolytope {
    /// Inner normals, among them every facet's, each with its least value on the polytope.
    sides: Vec<(Spatial, i64)>,
}

struct Cone {
    rays: [Spatial; 2],
    normal: Spatial,
    weight: f64,
}

impl GenericPolytope {
    /// No component may be zero.
    pub(super) fn new(map: &RationalMap, control: &Control) -> Result<Self> {
        let polygons: Vec<_> = map.components().map(newton_polygon).collect();
        let cones = tropical_cones(&polygons);
        let mut normals: BTreeSet<_> = AXES.into_iter().flat_map(|a| [a, a.map(|x| -x)]).collect();
        for (index, cone) in cones.iter().enumerate() {
            normals.extend(cone.rays.map(primitive));
            let crossed = cones[..index].iter().filter(|other| other.crossing(cone).is_some());
            normals.extend(crossed.filter_map(|other| cone.crossing(other)).map(primitive));

            if (index + 1).is_multiple_of(CONES_PER_CHECK) {
                control.check()?;
            }
        }
        normals.retain(|normal| normal.iter().all(|entry| entry.abs() <= LONGEST_NORMAL));
        let tracings = tracings(map) as f64;
        let side = |normal| (normal, dot(normal, vertex(&cones, normal, tracings)));
        Ok(Self { sides: normals.into_iter().map(side).collect() })
    }

    pub(super) fn degree(&self) -> usize {
        self.sides.iter().find(|side| side.0 == AXES[3]).map_or(0, |side| -side.1 as usize)
    }

    /// The monomials that a factor of this degree can hold, whatever the other factor is.
    pub(super) fn lattice_points_of_factor(&self, degree: usize) -> Vec<Exponent> {
        let other = (self.degree() - degree) as i64;
        let mut support = monomial::exponents(3, degree);
        for &(normal, least) in &self.sides {
            let bound = least - other * normal.into_iter().fold(0, i64::max);
            if bound > degree as i64 * normal.into_iter().fold(0, i64::min) {
                support.retain(|exponent| dot(normal, exponent.map(|k| k as i64)) >= bound);
            }
        }
        support
    }
}

impl Cone {
    /// The ray where this cone passes through the other's plane, if it does.
    fn crossing(&self, other: &Self) -> Option<Spatial> {
        let [a, b] = self.rays;
        let [above, below] = self.rays.map(|ray| dot(ray, other.normal));
        (above.signum() * below.signum() < 0)
            .then(|| from_fn(|k| a[k] * below.abs() + b[k] * above.abs()))
    }
}

fn tropical_cones(polygons: &[Vec<Planar>]) -> Vec<Cone> {
    let least = |k: usize, ray: Planar| polygons[k].iter().map(|&p| dot(ray, p)).min().unwrap_or(0);
    let orders = |ray: Planar| from_fn(|k| least(k, ray) - least(3, ray));
    let mut cones = Vec::new();
    let mut add = |a: Spatial, b: Spatial, weight: f64| {
        let normal = cross(a, b);
        if normal != [0; 3] && weight != 0.0 {
            cones.push(Cone { rays: [a, b], normal, weight });
        }
    };
    let mut rays = vec![[1, 0], [0, 1], [-1, 0], [0, -1]];
    for (k, polygon) in polygons.iter().enumerate() {
        // A component's zeros run to infinity across each edge, and meet the others' zeros.
        let edges = (0..polygon.len()).map(|at| (polygon[at], polygon[(at + 1) % polygon.len()]));
        let normals: Vec<Planar> = edges.map(|(a, b)| [a[1] - b[1], b[0] - a[0]]).collect();
        for &normal in normals.iter().filter(|&&normal| normal != [0, 0]) {
            add(orders(normal), AXES[k], 1.0);
            rays.push(primitive(normal));
        }
        for other in 0..k {
            let mixed_area: i64 = normals.iter().map(|&normal| -least(other, normal)).sum();
            add(AXES[other], AXES[k], mixed_area as f64);
        }
    }
    let angle = |ray: &Planar| (ray[1] as f64).atan2(ray[0] as f64);
    rays.sort_by(|a, b| angle(a).total_cmp(&angle(b)));
    rays.dedup();
    for (&a, &b) in rays.iter().zip(rays.iter().cycle().skip(1)) {
        add(orders(a), orders(b), 1.0 / turn([0, 0], a, b) as f64);
    }
    cones
}

/// The vertex that is least in this direction, with ties broken by x, then y, then z.
fn vertex(cones: &[Cone], direction: Spatial, tracings: f64) -> Spatial {
    let sign = |form: Spatial| {
        let terms = [dot(form, direction), form[0], form[1], form[2]];
        terms.into_iter().find(|&term| term != 0).map_or(0, i64::signum)
    };
    let mut counts = [0.0; 3];
    for &Cone { rays: [a, b], normal, weight } in cones {
        let side = -sign(normal);
        for axis in (0..3).filter(|&axis| normal[axis].signum() == side) {
            if sign(cross(b, AXES[axis])) == side && sign(cross(AXES[axis], a)) == side {
                counts[axis] += weight * normal[axis].abs() as f64;
            }
        }
    }
    counts.map(|count| (count / tracings).round() as i64)
}

fn divisor<const N: usize>(vector: [i64; N]) -> i64 {
    let entries = vector.into_iter().filter(|&entry| entry != 0).map(i64::unsigned_abs);
    entries.reduce(Gcd::gcd).unwrap_or(0) as i64
}

fn primitive<const N: usize>(vector: [i64; N]) -> [i64; N] {
    let divisor = divisor(vector);
    vector.map(|entry| entry / divisor)
}

#[inline]
fn dot<const N: usize>(a: [i64; N], b: [i64; N]) -> i64 {
    (0..N).map(|k| a[k] * b[k]).sum()
}

#[inline]
fn cross(a: Spatial, b: Spatial) -> Spatial {
    from_fn(|k| a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3])
}
