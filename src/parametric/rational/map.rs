//! A rational parameterization with exact coefficients.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::divisor::{cancel_common_factor, height};
use super::{Axis, Patch, PatchKind};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::exact::number::{binary_value, clear_denominators};
use crate::parametric::formula::AlgebraicMap;
use crate::poly::IntegerPolynomial;

/// The map `numerators[k] / denominator`, as polynomials in the first `parameters` variables.
///
/// It may have common factors and base points, and may trace its image more than once.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RationalMap {
    /// One for a curve, two for a surface.
    pub parameters: usize,
    /// One per coordinate.
    pub numerators: Vec<IntegerPolynomial>,
    /// Not zero.
    pub denominator: IntegerPolynomial,
}

impl RationalMap {
    /// From the numerators followed by the denominator.
    pub(super) fn from_components(parameters: usize, mut all: Vec<IntegerPolynomial>) -> Self {
        let denominator = all.pop().expect("there is a denominator");
        Self { parameters, numerators: all, denominator }
    }

    /// The same map, if it has no root and no constant, and one variable for each parameter.
    pub(crate) fn from_algebraic(map: &AlgebraicMap) -> Option<Self> {
        let variables = &map.tower.variables;
        let is_plain =
            variables.iter().all(|variable| variable.varies && variable.relation.is_none());
        let fits =
            variables.len() == map.parameters && map.tower.parameter_count() == map.parameters;
        (is_plain && fits && map.numerators.len() <= 3).then(|| {
            let parts = map.components().map(|part| part.to_spatial([Some(0), Some(1), None]));
            Self::from_components(map.parameters, cancel_common_factor(parts.collect()))
        })
    }

    /// The numerators followed by the denominator.
    pub(crate) fn components(&self) -> impl Iterator<Item = &IntegerPolynomial> + Clone {
        self.numerators.iter().chain([&self.denominator])
    }

    /// The highest power of each parameter.
    pub(super) fn bidegree(&self) -> [usize; 2] {
        let highest = |axis| self.components().map(|part| part.partial_degrees()[axis]).max();
        [0, 1].map(|axis| highest(axis).unwrap_or(0))
    }

    /// The size in bits of the largest coefficient.
    pub(crate) fn height(&self) -> usize {
        self.components().map(height).max().unwrap_or(0)
    }

    /// The highest total degree.
    pub(crate) fn total_degree(&self) -> usize {
        self.components().map(IntegerPolynomial::degree).max().unwrap_or(0)
    }

    /// The map of a Bézier net given by homogeneous control points.
    pub(super) fn from_net(
        kind: PatchKind,
        degree: [usize; 2],
        dimension: usize,
        net: &[[RBig; 4]],
    ) -> Self {
        let (integers, _) = clear_denominators(net.as_flattened());
        let component = |k: usize| {
            let mut grid = vec![vec![IBig::ZERO; degree[1] + 1]; degree[0] + 1];
            for ([i, j], point) in kind.indices(degree).zip(integers.chunks(4)) {
                grid[i][j] = point[k].clone();
            }
            power_form(kind, degree, grid)
        };
        let parameters = if kind == PatchKind::Curve { 1 } else { 2 };
        Self::from_components(parameters, (0..dimension).chain([3]).map(component).collect())
    }

    /// The Bézier net over a chart. It is rounded last, since the change of basis cancels digits.
    /// A triangle's axes must be linear.
    pub(super) fn patch(
        &self,
        kind: PatchKind,
        axes: [Axis; 2],
        control: &Control,
    ) -> Result<Patch> {
        let triangle = kind == PatchKind::Triangle;
        let degree = if triangle { [self.total_degree(); 2] } else { self.bidegree() };
        let grids =
            self.components().map(|part| scaled_bernstein(part, kind, degree, axes, control));
        let grids = grids.collect::<Result<Vec<_>>>()?;
        let weights = grids[self.numerators.len()].iter().flatten();
        let shift = weights.map(|weight| weight.unsigned_abs().bit_len()).max().unwrap_or(0);
        let mut net = memory::filled([0.0; 4], kind.count(degree))?;
        let factors = kind.multinomials(degree);
        for (grid, k) in grids.iter().zip((0..self.numerators.len()).chain([3])) {
            for (at, [i, j]) in kind.indices(degree).enumerate() {
                net[at][k] = shifted_double(&grid[i][j], shift) / factors[at];
            }
        }
        let finite = net.as_flattened().iter().all(|entry| entry.is_finite());
        ensure!(finite, NotFinite, "the shape overflows a double; rescale it or narrow its domain");
        Ok(Patch { kind, degree, net })
    }
}

/// Coefficients by the power of the first parameter, then of the second.
type Grid = Vec<Vec<IBig>>;

/// The coefficient of `uⁱvʲ` is a multinomial times a forward difference of the net.
fn power_form(kind: PatchKind, [p, q]: [usize; 2], mut grid: Grid) -> IntegerPolynomial {
    let differences = |mut line: Vec<IBig>| {
        for level in 1..line.len() {
            for at in (level..line.len()).rev() {
                line[at] = &line[at] - &line[at - 1];
            }
        }
        line
    };
    for _ in 0..2 {
        grid = transposed(grid.into_iter().map(differences).collect());
    }
    let mut terms = Vec::new();
    let mut outer = IBig::ONE;
    for i in 0..=p {
        let last = if kind == PatchKind::Triangle { p - i } else { q };
        let mut factor = outer.clone();
        for j in 0..=last {
            terms.push(([i, j, 0], &factor * &grid[i][j]));
            factor = factor * (last - j) / (j + 1);
        }
        outer = outer * (p - i) / (i + 1);
    }
    IntegerPolynomial::from_terms(terms)
}

fn transposed(grid: Grid) -> Grid {
    let mut columns = vec![Vec::new(); grid[0].len()];
    for row in grid {
        columns.iter_mut().zip(row).for_each(|(column, entry)| column.push(entry));
    }
    columns
}

/// Bernstein coefficients times their multinomials, and times a factor common to all components.
fn scaled_bernstein(
    polynomial: &IntegerPolynomial,
    kind: PatchKind,
    degree: [usize; 2],
    axes: [Axis; 2],
    control: &Control,
) -> Result<Grid> {
    let mut grid = vec![vec![IBig::ZERO; degree[1] + 1]; degree[0] + 1];
    for ([i, j, _], coefficient) in polynomial.terms() {
        grid[*i][*j] = coefficient.clone();
    }
    for axis in [axes[1], axes[0]] {
        let fractions: Vec<RBig> = axis.ends().into_iter().flatten().map(binary_value).collect();
        let (mut ends, _) = clear_denominators(&fractions);
        if kind == PatchKind::Triangle {
            // Stay in the power basis: the variable is `(start + slope·s) / constant`.
            ends[2] = &ends[2] - &ends[0];
            ends[3] = IBig::ZERO;
        }
        let lines = grid.iter().map(|line| substitute(line, &ends, control));
        grid = transposed(lines.collect::<Result<_>>()?);
    }
    if kind == PatchKind::Triangle {
        homogenize(&mut grid);
    }
    Ok(grid)
}

/// `Σ cᵢ aⁱ bᵈ⁻ⁱ` as a binary form, where `a` and `b` are linear with the coefficients
/// `[a₀, b₀, a₁, b₁]`.
fn substitute(coefficients: &[IBig], ends: &[IBig], control: &Control) -> Result<Vec<IBig>> {
    const STEPS_PER_CHECK: usize = 16;
    let times_linear = |form: &mut Vec<IBig>, first: &IBig, second: &IBig| {
        form.push(IBig::ZERO);
        for at in (1..form.len()).rev() {
            form[at] = &form[at] * first + &form[at - 1] * second;
        }
        form[0] *= first;
    };
    let (top, rest) = coefficients.split_last().expect("a line is not empty");
    let mut sum = vec![top.clone()];
    let mut power = vec![IBig::ONE];
    for coefficient in rest.iter().rev() {
        times_linear(&mut sum, &ends[0], &ends[2]);
        times_linear(&mut power, &ends[1], &ends[3]);
        sum.iter_mut().zip(&power).for_each(|(sum, power)| *sum += coefficient * power);
        if sum.len().is_multiple_of(STEPS_PER_CHECK) {
            control.check()?;
        }
    }
    Ok(sum)
}

/// Rewrites power coefficients in `uⁱ vʲ wᵈ⁻ⁱ⁻ʲ`, by Horner's rule in `u + v + w = 1`.
fn homogenize(grid: &mut Grid) {
    let mut form = vec![vec![IBig::ZERO; grid.len()]; grid.len()];
    for total in 0..grid.len() {
        for i in (0..=total).rev() {
            for j in (0..=total - i).rev() {
                let mut gain = if i + j == total { grid[i][j].clone() } else { IBig::ZERO };
                if i > 0 {
                    gain += &form[i - 1][j];
                }
                if j > 0 {
                    gain += &form[i][j - 1];
                }
                form[i][j] += gain;
            }
        }
    }
    *grid = form;
}

/// `value / 2^shift`, where either may be far outside the range of a double.
fn shifted_double(value: &IBig, shift: usize) -> f64 {
    let dropped = value.unsigned_abs().bit_len().saturating_sub(2 * f64::MANTISSA_DIGITS as usize);
    let half = (dropped as f64 - shift as f64) / 2.0;
    (value >> dropped).to_f64().value() * half.floor().exp2() * half.ceil().exp2()
}
