//! Programs whose optima are known in closed form.

use super::cone::Cone;
use super::interior::minimize;
use super::program::{NodeEquations, Program, Surplus};
use crate::control::Control;
use crate::linalg::{Matrix, Vector, cholesky};

const TOLERANCE: f64 = 1e-10;

/// Squares of polynomials in t of up to this degree, at the nodes.
fn squares(degree: usize, nodes: &[f64], multiplier: impl Fn(f64) -> f64) -> Cone {
    Cone {
        basis: Matrix::from_fn(nodes.len(), degree + 1, |i, power| nodes[i].powi(power as i32)),
        multipliers: Vector::from_fn(nodes.len(), |i, _| multiplier(nodes[i])),
    }
}

/// The largest γ below 10 for which `f − γ` is in the cones. It is the least of `(γ − 10)²`, with a
/// stiff penalty that holds the values at the nodes to those of `f − γ`.
fn lower_bound(f: impl Fn(f64) -> f64, nodes: &[f64], cones: Vec<Cone>) -> f64 {
    const STIFFNESS: f64 = 1e4;
    let count = nodes.len();
    // The residuals are `map · (values, γ) − target`.
    let map = Matrix::from_fn(count + 1, count + 1, |i, j| match i < count {
        true if j == i || j == count => STIFFNESS,
        false if j == count => 1.0,
        _ => 0.0,
    });
    let target =
        Vector::from_fn(count + 1, |i, _| nodes.get(i).map_or(10.0, |&t| STIFFNESS * f(t)));
    let grams: Vec<_> =
        cones.iter().map(|cone| Matrix::identity(cone.basis.ncols(), cone.basis.ncols())).collect();
    let values: Vector = cones.iter().zip(&grams).map(|(cone, it)| cone.values(it).unwrap()).sum();
    let program = Program {
        equations: &NodeEquations { cones, bound: count, surplus: None },
        base: Vector::zeros(count),
        hessian: map.tr_mul(&map),
        pull: map.tr_mul(&target),
        constant: target.norm_squared(),
        rows: Matrix::zeros(0, count + 1),
        least: Vector::zeros(0),
        leeway: Vector::zeros(0),
        tolerance: TOLERANCE,
    };
    minimize(&program, values.push(0.0), grams, &Control::new()).unwrap().unwrap().0[count]
}

#[test]
fn it_finds_the_minimum_of_a_quartic() {
    // t⁴ − 3t² + 1 is least at t² = 3/2.
    let nodes = [-1.5, -0.8, 0.0, 0.8, 1.5];
    let quartic = |t: f64| t.powi(4) - 3.0 * t * t + 1.0;
    let bound = lower_bound(quartic, &nodes, vec![squares(2, &nodes, |_| 1.0)]);
    assert!((bound + 1.25).abs() < 1e-5, "{bound}");
}

#[test]
fn a_multiplier_confines_the_minimum_to_an_interval() {
    // On [−1, 1], t³ − t is least at 1/√3. On the whole line it has no minimum.
    let nodes = [-1.0, -0.6, 0.0, 0.6, 1.0];
    let cones = vec![squares(2, &nodes, |_| 1.0), squares(1, &nodes, |t| 1.0 - t * t)];
    let bound = lower_bound(|t| t.powi(3) - t, &nodes, cones);
    assert!((bound + 2.0 / 27f64.sqrt()).abs() < 1e-5, "{bound}");
}

/// The 2×2 semidefinite matrix nearest to `target` in the Frobenius norm, with `G₀₀ ≥ least`.
fn nearest_semidefinite(target: [f64; 3], sign: f64, least: f64) -> Option<Matrix> {
    // The values at the nodes (1, 0), (0, 1) and (1, 1) give (G₀₀, G₁₁, √2·G₀₁).
    let basis = Matrix::from_row_slice(3, 2, &[1.0, 0.0, 0.0, 1.0, 1.0, 1.0]);
    let half = 0.5f64.sqrt();
    let map = Matrix::from_row_slice(3, 3, &[1.0, 0.0, 0.0, 0.0, 1.0, 0.0, -half, -half, half]);
    let target = Vector::from_row_slice(&[target[0], target[1], target[2] / half]);
    let cones = vec![Cone { basis, multipliers: Vector::repeat(3, 1.0) }];
    let program = Program {
        equations: &NodeEquations { cones, bound: 3, surplus: None },
        base: Vector::zeros(3),
        hessian: map.tr_mul(&map),
        pull: map.tr_mul(&target),
        constant: target.norm_squared(),
        rows: Matrix::from_row_slice(1, 3, &[sign, 0.0, 0.0]),
        least: Vector::repeat(1, least),
        leeway: Vector::zeros(1),
        tolerance: TOLERANCE,
    };
    let start = Vector::from_row_slice(&[1.0, 1.0, 2.0]);
    let found = minimize(&program, start, vec![Matrix::identity(2, 2)], &Control::new()).unwrap();
    found.map(|(_, mut grams)| grams.remove(0))
}

#[test]
fn projection_drops_the_negative_eigenvalue() {
    // [[1, 2], [2, 1]] has the eigenvalue 3 along (1, 1), and −1 along (1, −1).
    let gram = nearest_semidefinite([1.0, 1.0, 2.0], 1.0, -5.0).unwrap();
    assert!((&gram - Matrix::repeat(2, 2, 1.5)).amax() < 1e-4, "{gram}");
    assert!(cholesky(gram).unwrap().is_some());
}

#[test]
fn an_inequality_that_the_start_breaks_is_met() {
    let gram = nearest_semidefinite([1.0, -2.0, 0.0], 1.0, 4.0).unwrap();
    assert!(gram[(0, 0)] >= 4.0 - 1e-12);
    assert!((&gram - Matrix::from_row_slice(2, 2, &[4.0, 0.0, 0.0, 0.0])).amax() < 1e-4, "{gram}");
}

#[test]
fn an_inequality_against_the_cone_has_no_answer() {
    assert!(nearest_semidefinite([1.0, 1.0, 0.0], -1.0, 1.0).is_none());
}

#[test]
fn a_surplus_of_nodes_keeps_the_answer_in_its_subspace() {
    // The nonnegative a + b·t² nearest to 2 − t², by its values at −1, 0 and 1, is their mean, 4/3.
    let nodes = [-1.0, 0.0, 1.0];
    let cone = squares(1, &nodes, |_| 1.0);
    let half = 0.5f64.sqrt();
    let to_nodes = Matrix::from_row_slice(3, 2, &[half, 0.0, 0.0, 1.0, half, 0.0]);
    let target = to_nodes.tr_mul(&Vector::from_row_slice(&[1.0, 2.0, 1.0]));
    let start = to_nodes.tr_mul(&Vector::from_row_slice(&[2.0, 1.0, 2.0]));
    let surplus = Some(Surplus::new(to_nodes, &cone).unwrap());
    let program = Program {
        equations: &NodeEquations { cones: vec![cone], bound: 2, surplus },
        base: Vector::zeros(2),
        hessian: Matrix::identity(2, 2),
        constant: target.norm_squared(),
        pull: target,
        rows: Matrix::zeros(0, 2),
        least: Vector::zeros(0),
        leeway: Vector::zeros(0),
        tolerance: TOLERANCE,
    };
    let found = minimize(&program, start, vec![Matrix::identity(2, 2)], &Control::new());
    let gram = &found.unwrap().unwrap().1[0];
    let expected = Matrix::from_row_slice(2, 2, &[4.0 / 3.0, 0.0, 0.0, 0.0]);
    assert!((gram - expected).amax() < 1e-6, "{gram}");
}
