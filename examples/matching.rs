//! Counts the outlines that still match their own original after a rigid motion and noise.
//!
//! `cargo run --release --example matching -- outlines/*.csv`

use std::f64::consts::TAU;

use fastrand::Rng;
use zerolocus::{
    Bounds, Cloud, Control, FitOptions, Implicit, Outline, OutlineMethod, PointFile, Points,
    Result, Shape,
};

/// The standard deviation of each coordinate's noise, as a fraction of the outline's diagonal.
const NOISE: f64 = 0.005;

fn disturbed(points: Points, rng: &mut Rng) -> Vec<f64> {
    let size = Bounds::around(points.iter()).map_or(0.0, |bounds| bounds.diagonal());
    let ((sine, cosine), shift) =
        ((TAU * rng.f64()).sin_cos(), [size * rng.f64(), size * rng.f64()]);
    let moved = |[x, y, _]: [f64; 3]| {
        let (length, angle) =
            (NOISE * size * (-2.0 * (1.0 - rng.f64()).ln()).sqrt(), TAU * rng.f64());
        [
            cosine * x - sine * y + shift[0] + length * angle.cos(),
            sine * x + cosine * y + shift[1] + length * angle.sin(),
        ]
    };
    points.iter().flat_map(moved).collect()
}

/// How many copies are nearest to their own original, with and without regard to size.
fn matches(files: &[PointFile], model: impl Fn(Points) -> Result<Implicit>) -> Result<[usize; 2]> {
    let (mut rng, mut originals, mut copies) = (Rng::with_seed(1), Vec::new(), Vec::new());
    let invariants = |points: Points| model(points)?.invariants(&Control::new());
    for file in files {
        originals.push(invariants(file.points())?);
        copies.push(invariants(Points::new(&disturbed(file.points(), &mut rng), 2)?)?);
    }
    Ok([true, false].map(|sized| {
        let distance = |a: &[f64], b: &[f64]| -> f64 {
            let ratio = if sized { 1.0 } else { b[0] / a[0] };
            a.iter().zip(b).map(|(a, b)| (a * ratio - b).powi(2)).sum()
        };
        let pairs = originals.iter().zip(&copies);
        pairs
            .filter(|(own, copy)| {
                originals.iter().all(|other| distance(own, copy) <= distance(other, copy))
            })
            .count()
    }))
}

fn main() -> Result<()> {
    let files = std::env::args_os().skip(1).map(PointFile::read).collect::<Result<Vec<_>>>()?;
    let control = Control::new();
    let fourier = matches(&files, |points| {
        Implicit::from_outline(
            &Outline::from_points(points, 20, &control)?,
            OutlineMethod::default(),
            &control,
        )
    })?;
    let star = matches(&files, |points| {
        Implicit::fit(Cloud::new(points), &FitOptions::new(Shape::Star, 8), &control)
    })?;
    for (name, [sized, scaled]) in [("20 harmonics", fourier), ("star fit of degree 8", star)] {
        println!("{name}: {sized} of {} match; {scaled} with size ignored", files.len());
    }
    Ok(())
}
