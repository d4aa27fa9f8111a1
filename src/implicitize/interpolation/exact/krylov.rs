//! The polynomial of a matrix representation along several lines at once, by Krylov's method.
//!
//! On a line, the pencil is a matrix T whose eigenvalues are the last coordinate z of the shape's
//! points, with further ones from base points. Those belong to the space that the constraints and
//! their images under T span. Modulo that space, the first of `v, vT, vT², …` to depend on the earlier
//! ones gives the polynomial in z, for a random row v.

use pulp::Simd;

use crate::control::{Control, memory};
use crate::error::Result;
use crate::exact::modular::{Field, LaneField, LaneWork, Lanes};

/// Entries of the matrix multiplied between two chances to cancel.
const ENTRIES_PER_CHECK: usize = 1 << 19;

/// A row whose entries are linear in the line's two coordinates, constant term first.
pub(super) type Row = Vec<[f64; 3]>;

/// At a point of the shape, some vector μ has `rows · μ = z μ` and `constraints · μ = 0`.
/// Constraints come from base points.
pub(super) struct SyzygyMatrix {
    pub rows: Vec<Row>,
    pub constraints: Vec<Row>,
}

/// Row vectors in echelon form that span a space which the matrix keeps.
pub(super) struct Krylov<'a> {
    field: Field,
    pencil: &'a SyzygyMatrix,
    degree: usize,
    /// By columns.
    matrix: Vec<Lanes>,
    basis: Vec<Lanes>,
    /// Where each vector of the basis is one, and the later ones are zero.
    pivots: Vec<usize>,
    /// The vector in hand.
    vector: Vec<Lanes>,
    /// For each vector of the last chain, the polynomial in the matrix that made it.
    chain: Vec<Lanes>,
    work: usize,
}

impl<'a> Krylov<'a> {
    pub(super) fn new(field: Field, pencil: &'a SyzygyMatrix, degree: usize) -> Result<Self> {
        let order = pencil.rows.len();
        let zeros = |count: usize| memory::filled(Lanes::ZERO, count);
        Ok(Self {
            field,
            pencil,
            degree,
            matrix: zeros(order * order)?,
            basis: zeros(order * order)?,
            pivots: Vec::new(),
            vector: zeros(order)?,
            chain: zeros((order + 1) * (order + 1))?,
            work: 0,
        })
    }

    /// For each line, the monic polynomial of least degree that is zero at every z above, lowest
    /// power first. `None` unless each has the expected degree.
    pub(super) fn polynomials(
        &mut self,
        lines: &[Lanes; 2],
        control: &Control,
    ) -> Result<Option<&[Lanes]>> {
        let length = self.field.in_lanes(LastChain(self, lines, control))?;
        let start = self.degree * (self.vector.len() + 1);
        Ok((length == Some(self.degree)).then(|| &self.chain[start..=start + self.degree]))
    }

    /// Divides out the constraints' chains, and follows a random vector's.
    #[inline(always)]
    fn last_chain(
        &mut self,
        lanes: LaneField<impl Simd>,
        [x, y]: &[Lanes; 2],
        control: &Control,
    ) -> Result<Option<usize>> {
        let field = self.field;
        let pencil = self.pencil;
        let order = self.vector.len();
        self.pivots.clear();
        for (row, entries) in pencil.rows.iter().enumerate() {
            for (column, entry) in entries.iter().enumerate() {
                self.matrix[column * order + row] = linear(lanes, entry, x, y);
            }
        }
        for constraint in &pencil.constraints {
            for (value, entry) in self.vector.iter_mut().zip(constraint) {
                *value = linear(lanes, entry, x, y);
            }
            if self.follow(lanes, control)?.is_none() {
                return Ok(None);
            }
        }
        let mut generator = field.generator();
        self.vector.fill_with(|| Lanes::all(field.random(&mut generator)));
        self.follow(lanes, control)
    }

    /// Adds the vector in hand and its images to the basis until one depends on it, and returns
    /// how many were added. `None` if the lanes disagree.
    #[inline(always)]
    fn follow(&mut self, lanes: LaneField<impl Simd>, control: &Control) -> Result<Option<usize>> {
        let order = self.vector.len();
        let first = self.pivots.len();
        let width = order + 1;
        let mut scale = Lanes::all(1.0);
        self.chain[0] = scale;
        for length in 0..=order {
            let (earlier, polynomial) = self.chain.split_at_mut(length * width);
            let polynomial = &mut polynomial[..=length];

            // Reduce the vector by the basis, and its polynomial in step.
            for (index, &pivot) in self.pivots.iter().enumerate() {
                let factor = lanes.times(&lanes.reduce(self.vector[pivot]), &Lanes::all(-1.0));
                for (entry, other) in self.vector.iter_mut().zip(&self.basis[index * order..]) {
                    *entry = lanes.plus_product(*entry, &factor, other);
                }
                if let Some(step) = index.checked_sub(first) {
                    for (term, other) in
                        polynomial.iter_mut().zip(&earlier[step * width..][..=step])
                    {
                        *term = lanes.plus_product(*term, &factor, other);
                    }
                }
            }
            for entry in self.vector.iter_mut().chain(polynomial.iter_mut()) {
                *entry = lanes.reduce(*entry);
            }
            let Some(pivot) = self.vector.iter().position(|entry| !entry.0.contains(&0.0)) else {
                // The leading term is the product of the pivots' inverses.
                for term in polynomial {
                    *term = lanes.times(term, &scale);
                }
                return Ok(self.vector.iter().all(|entry| *entry == Lanes::ZERO).then_some(length));
            };

            // It is independent: scale it, keep it, and go on with its image.
            scale = lanes.times(&scale, &self.vector[pivot]);
            let inverse = lanes.inverse(self.vector[pivot]);
            let added = &mut self.basis[self.pivots.len() * order..][..order];
            self.pivots.push(pivot);
            for (to, from) in added.iter_mut().zip(&self.vector) {
                *to = lanes.times(from, &inverse);
            }
            for (entry, column) in self.vector.iter_mut().zip(self.matrix.chunks_exact(order)) {
                let mut sum = Lanes::ZERO;
                for (a, b) in added.iter().zip(column) {
                    sum = lanes.plus_product(sum, a, b);
                }
                *entry = lanes.reduce(sum);
            }
            let start = length * width;
            let next = (length + 1) * width;
            self.chain[next] = Lanes::ZERO;
            for power in 0..=length {
                self.chain[start + power] = lanes.times(&self.chain[start + power], &inverse);
                self.chain[next + power + 1] = self.chain[start + power];
            }
            self.work += order * order;
            if self.work > ENTRIES_PER_CHECK {
                self.work = 0;
                control.check()?;
            }
        }
        Ok(None)
    }
}

#[inline(always)]
fn linear(
    lanes: LaneField<impl Simd>,
    [constant, by_x, by_y]: &[f64; 3],
    x: &Lanes,
    y: &Lanes,
) -> Lanes {
    let mut sum = Lanes::all(*constant);
    sum = lanes.plus_product(sum, &Lanes::all(*by_x), x);
    sum = lanes.plus_product(sum, &Lanes::all(*by_y), y);
    lanes.reduce(sum)
}

struct LastChain<'a, 'b>(&'a mut Krylov<'b>, &'a [Lanes; 2], &'a Control);

impl LaneWork for LastChain<'_, '_> {
    type Output = Result<Option<usize>>;

    #[inline(always)]
    fn run<S: Simd>(self, lanes: LaneField<S>) -> Self::Output {
        self.0.last_chain(lanes, self.1, self.2)
    }
}
