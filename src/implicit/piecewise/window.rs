//! The coefficients of a uniform quadratic B-spline that act on one block.
//!
//! A block has 4 cells along each axis. A coefficient belongs to each cell, and acts on that cell
//! and those that touch it. So a block's window is 6 wide: its own coefficients and a rim. At the
//! fraction `t` of cell `i` the spline is, along one axis,
//!
//! ```text
//! f(t) = c[i]·(1 − t)²/2 + c[i + 1]·(1/2 + t − t²) + c[i + 2]·t²/2
//! ```
//!
//! A window is a slice of layers along z: 6 in space, and 1 in the plane.

use std::array::from_fn;

use super::octree::{ABSENT, Surroundings};
use crate::geometry::{Jet, Point};

/// Cells along the side of a block.
pub(crate) const CELLS: usize = 4;
/// A cell is a cube this many levels below its block.
pub(crate) const CELL_LEVELS: u8 = 2;
/// Coefficients along the side of a window.
pub(crate) const WIDTH: usize = CELLS + 2;

/// One layer of a window, as `[y][x]`.
pub(crate) type Layer = [[f64; WIDTH]; WIDTH];
/// A number for each cell of a block, as `[z][y][x]`. In the plane only `[0]` is used.
pub(crate) type PerCell<T> = [[[T; CELLS]; CELLS]; CELLS];

/// For each place along a window: the block that owns its coefficient, as in `Surroundings`, and
/// the cell in that block.
pub(crate) const OWNERS: [(usize, usize); WIDTH] = [(0, 3), (1, 0), (1, 1), (1, 2), (1, 3), (2, 0)];

/// `OWNERS` along z.
pub(crate) fn layer_owners(dimension: usize) -> &'static [(usize, usize)] {
    if dimension == 3 { &OWNERS } else { &OWNERS[1..2] }
}

/// The cells of a block as `[x, y, z]`, with x fastest.
pub(crate) fn cells(dimension: usize) -> impl Iterator<Item = [usize; 3]> + Clone {
    (0..CELLS.pow(dimension as u32)).map(|at| [at % CELLS, at / CELLS % CELLS, at / CELLS / CELLS])
}

/// A bit for each of the [`cells`] of a block whose coefficient is *free*: every cell on which it
/// acts is in a block of its level. Only then may it differ from the coarser spline's without
/// tearing the function.
pub(crate) fn free_cells(dimension: usize, around: &Surroundings) -> u64 {
    // For each axis, the cells that touch the lower neighbour, all cells, and those at the upper.
    const TOUCHING: [[u64; 3]; 3] = [
        [0x1111_1111_1111_1111, u64::MAX, 0x8888_8888_8888_8888],
        [0x000f_000f_000f_000f, u64::MAX, 0xf000_f000_f000_f000],
        [0x0000_0000_0000_ffff, u64::MAX, 0xffff_0000_0000_0000],
    ];
    let mut free = if dimension == 3 { u64::MAX } else { TOUCHING[2][0] };
    for z in if dimension == 3 { 0..3 } else { 1..2 } {
        for y in 0..3 {
            for x in (0..3).filter(|&x| around[z][y][x] == ABSENT) {
                free &= !(TOUCHING[0][x] & TOUCHING[1][y] & TOUCHING[2][z]);
            }
        }
    }
    free
}

/// The window of the same function on one octant, with cells half as wide (Chaikin's rule).
pub(super) fn refine(parent: &[Layer], octant: usize, child: &mut [Layer]) {
    // Each new coefficient is 3/4 of the nearest old one and 1/4 of the next nearest.
    const SOURCES: [[usize; 2]; WIDTH] = [[0, 1], [1, 0], [1, 2], [2, 1], [2, 3], [3, 2]];
    let blend = |near: f64, far: f64| 0.75 * near + 0.25 * far;
    let [x0, y0, z0] = from_fn(|axis| 2 * ((octant >> axis) & 1));
    let refine_row =
        |row: &[f64; WIDTH]| SOURCES.map(|[near, far]| blend(row[x0 + near], row[x0 + far]));
    let refine_layer = |layer: &Layer| -> Layer {
        let rows: [_; 4] = from_fn(|y| refine_row(&layer[y0 + y]));
        SOURCES.map(|[near, far]| from_fn(|x| blend(rows[near][x], rows[far][x])))
    };
    if let [only] = parent {
        child[0] = refine_layer(only);
        return;
    }
    let layers: [Layer; 4] = from_fn(|z| refine_layer(&parent[z0 + z]));
    for (layer, [near, far]) in child.iter_mut().zip(SOURCES) {
        *layer = from_fn(|y| from_fn(|x| blend(layers[near][y][x], layers[far][y][x])));
    }
}

/// The weights of a cell's three coefficients at the fraction `t` of it: in the value, and in the
/// first and second derivatives by `t`.
#[inline(always)]
pub(crate) fn basis(t: f64) -> [[f64; 3]; 3] {
    let rest = 1.0 - t;
    [[0.5 * rest * rest, 0.5 + t * rest, 0.5 * t * t], [-rest, rest - t, t], [1.0, -2.0, 1.0]]
}

/// The spline at `place`, which is counted in cells from the block's corner, with derivatives up
/// to `ORDER`.
#[inline(always)]
pub(crate) fn jet<const ORDER: usize>(window: &[Layer], place: Point) -> Jet {
    let (x, along_x) = locate(place[0]);
    let (y, along_y) = locate(place[1]);
    let (z, along_z) = locate(place[2]);
    if let [only] = window {
        let [value, x, y, xx, xy, yy] = layer_jet::<ORDER>(only, [x, y], &along_x, &along_y);
        let hessian = [[xx, xy, 0.0], [xy, yy, 0.0], [0.0; 3]];
        return Jet { value, gradient: [x, y, 0.0], hessian };
    }
    let below = layer_jet::<ORDER>(&window[z], [x, y], &along_x, &along_y);
    let middle = layer_jet::<ORDER>(&window[z + 1], [x, y], &along_x, &along_y);
    let above = layer_jet::<ORDER>(&window[z + 2], [x, y], &along_x, &along_y);
    let part =
        |entry: usize, by_z: usize| mix([below[entry], middle[entry], above[entry]], along_z[by_z]);
    let [xy, xz, yz] = [part(4, 0), part(1, 1), part(2, 1)];
    Jet {
        value: part(0, 0),
        gradient: [part(1, 0), part(2, 0), part(0, 1)],
        hessian: [[part(3, 0), xy, xz], [xy, part(5, 0), yz], [xz, yz, part(0, 2)]],
    }
}

/// The cell that holds a place along one axis, and the [`basis`] there.
#[inline(always)]
fn locate(place: f64) -> (usize, [[f64; 3]; 3]) {
    let cell = (place as u32).min(CELLS as u32 - 1);
    (cell as usize, basis(place - f64::from(cell)))
}

#[inline(always)]
fn mix(terms: [f64; 3], weights: [f64; 3]) -> f64 {
    terms[0] * weights[0] + terms[1] * weights[1] + terms[2] * weights[2]
}

/// One layer's value and its derivatives by x, y, xx, xy and yy. Those past `ORDER` are zero.
#[inline(always)]
fn layer_jet<const ORDER: usize>(
    layer: &Layer,
    [x, y]: [usize; 2],
    along_x: &[[f64; 3]; 3],
    along_y: &[[f64; 3]; 3],
) -> [f64; 6] {
    // `sums[k]` has the three columns, each with k derivatives by y.
    let mut sums = [[0.0; 3]; 3];
    for by_y in 0..=ORDER {
        for column in 0..3 {
            let terms = [layer[y][x + column], layer[y + 1][x + column], layer[y + 2][x + column]];
            sums[by_y][column] = mix(terms, along_y[by_y]);
        }
    }
    let part = |by_x: usize, by_y: usize| {
        if by_x + by_y > ORDER { 0.0 } else { mix(sums[by_y], along_x[by_x]) }
    };
    [part(0, 0), part(1, 0), part(0, 1), part(2, 0), part(1, 1), part(0, 2)]
}

/// Whether the gradient may vanish on a cell in space: along no axis do its coefficients only rise
/// or only fall.
pub(crate) fn may_be_level(window: &[Layer], [x, y, z]: [usize; 3]) -> bool {
    let at = |[i, j, k]: [usize; 3]| window[z + k][y + j][x + i];
    let changes_sign = |axis: usize| {
        let mut signs = [false; 2];
        for line in 0..9 {
            let place = |step: usize| from_fn(|k| [step, line % 3, line / 3][(k + 3 - axis) % 3]);
            signs[usize::from(at(place(1)) > at(place(0)))] = true;
            signs[usize::from(at(place(2)) > at(place(1)))] = true;
        }
        signs == [true; 2]
    };
    changes_sign(0) && changes_sign(1) && changes_sign(2)
}

/// Whether the coefficients that act on one octant all clear zero by `margin`, on the same side.
pub(crate) fn has_sign(window: &[Layer], octant: usize, margin: f64) -> bool {
    let [x0, y0, z0] = from_fn(|axis| 2 * ((octant >> axis) & 1));
    let sign = window[z0][y0][x0].signum();
    let mut rows = window[z0..].iter().take(4).flat_map(|layer| &layer[y0..y0 + 4]);
    rows.all(|row| row[x0..x0 + 4].iter().all(|&coefficient| sign * coefficient > margin))
}
