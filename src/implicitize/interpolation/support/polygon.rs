//! The Newton polygon of a plane curve, from the zeros and poles of its coordinates.
//!
//! Each parameter value where x or y has a zero or a pole gives an edge, whose inner normal is the
//! pair of orders there. Values with the same orders are found together, as a polynomial.

use super::super::reduced::ReducedMap;
use crate::error::Result;
use crate::exact::modular::Field;
use crate::exact::modular::univariate::{
    derivative, gcd, quotient, series_product, trimmed, value,
};
use crate::poly::{Exponent, monomial};

/// No component may be zero.
pub(super) fn lattice_points(map: &ReducedMap) -> Result<Vec<Exponent>> {
    let field = map.field;
    let given = [0, 1, 2].map(|k| trimmed(map.components[k][0].clone()));
    let common = gcd(field, &gcd(field, &given[0], &given[1]), &given[2]);
    let parts = given.map(|part| quotient(field, &part, &common));

    // Walk round the polygon, edge by edge.
    let mut normals = edge_normals(field, &parts);
    normals.sort_by(|a, b| {
        (a[1] as f64).atan2(a[0] as f64).total_cmp(&(b[1] as f64).atan2(b[0] as f64))
    });
    let mut corners = vec![[0, 0]];
    for [a, b] in &normals {
        let [x, y] = corners[corners.len() - 1];
        corners.push([x + b, y - a]);
    }
    let dot = |a: [i64; 2], b: [i64; 2]| a[0] * b[0] + a[1] * b[1];
    let least = |normal| corners.iter().map(|&corner| dot(normal, corner)).min().unwrap_or(0);
    let offset = [least([1, 0]), least([0, 1])];
    let bound = |normal| least(normal) - dot(normal, offset);

    // A curve traced k times has k times its polygon.
    let tracings = tracings(map, &parts).max(1) as i64;
    let degree = (-bound([-1, -1]) / tracings) as usize;
    monomial::check_degree(2, degree)?;
    let sides = normals.into_iter().chain([[-1, 0], [0, -1]]);
    let sides: Vec<_> = sides.map(|normal| (normal, bound(normal))).collect();
    let mut support = monomial::exponents(2, degree);
    support.retain(|&[i, j, _]| {
        sides.iter().all(|&(normal, bound)| tracings * dot(normal, [i as i64, j as i64]) >= bound)
    });
    Ok(support)
}

/// The orders of x and y, summed over each set of parameter values where they are the same.
fn edge_normals(field: Field, parts: &[Vec<f64>; 3]) -> Vec<[i64; 2]> {
    let times = |a: &[f64], b: &[f64]| series_product(field, a, b, a.len() + b.len() - 1);
    let product = times(&times(&parts[0], &parts[1]), &parts[2]);
    let roots = quotient(field, &product, &gcd(field, &product, &derivative(field, &product)));
    let mut sets = vec![(roots, [0; 3])];
    for (index, part) in parts.iter().enumerate() {
        let mut rest = part.clone();
        for (mut roots, mut orders) in std::mem::take(&mut sets) {
            while roots.len() > 1 {
                let deeper = gcd(field, &roots, &rest);
                if deeper.len() < roots.len() {
                    sets.push((quotient(field, &roots, &deeper), orders));
                }
                rest = quotient(field, &rest, &deeper);
                roots = deeper;
                orders[index] += 1;
            }
        }
    }
    let finite = sets.iter().map(|(roots, orders)| orders.map(|k| k * (roots.len() as i64 - 1)));
    let at_infinity = parts.each_ref().map(|part| -(part.len() as i64));
    let normals = finite.chain([at_infinity]).map(|[x, y, w]| [x - w, y - w]);
    normals.filter(|&normal| normal != [0, 0]).collect()
}

/// How many parameter values a random point of the curve has.
fn tracings(map: &ReducedMap, parts: &[Vec<f64>; 3]) -> usize {
    let field = map.field;
    let ([at, _], _) = map.random_point(&mut map.field.generator());
    let length = parts.iter().map(Vec::len).max().unwrap_or(0);
    let [x, y] = [0, 1].map(|axis| {
        let mut difference = vec![0.0; length];
        field.add_multiple(&mut difference, value(field, &parts[2], at), &parts[axis]);
        field.add_multiple(&mut difference, -value(field, &parts[axis], at), &parts[2]);
        difference
    });
    gcd(field, &x, &y).len().saturating_sub(1)
}
