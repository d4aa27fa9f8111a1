//! Draws a picture of the manual: a free fit beside a guaranteed fit of the same points.
//!
//! `cargo run --release --example comparison -- docs/images/comparison.svg`

use std::f64::consts::TAU;

use zerolocus::{
    Bounds, Cloud, Control, FitOptions, Implicit, PlotOptions, Points, Result, Shape, save_file,
};

const POINTS: usize = 110;
const DEGREE: usize = 10;
const NOISE: f64 = 0.025;
/// Half the width and half the height of the view.
const VIEW: [f64; 2] = [2.4, 1.8];
/// The size of the page that `plot` makes for this view.
const PAGE: [usize; 2] = [720, 592];

/// Noisy points round a leaf.
fn leaf() -> Vec<f64> {
    let mut rng = fastrand::Rng::with_seed(1);
    let point = |k: usize| {
        let angle = TAU * k as f64 / POINTS as f64;
        let lobes = 0.2 * (3.0 * angle + 0.4).cos() + 0.09 * (5.0 * angle).sin();
        let radius = 1.0 + lobes + NOISE * (2.0 * rng.f64() - 1.0);
        [1.2 * radius * angle.cos(), radius * angle.sin()]
    };
    (0..POINTS).flat_map(point).collect()
}

fn panel(points: Points, shape: Shape, title: &str) -> Result<String> {
    let control = Control::new();
    let model = Implicit::fit(Cloud::new(points), &FitOptions::new(shape, DEGREE), &control)?;
    let mut options = PlotOptions::default();
    options.title = Some(title.into());
    options.bounds =
        Some(Bounds { lower: [-VIEW[0], -VIEW[1], 0.0], upper: [VIEW[0], VIEW[1], 0.0] });
    model.plot(Some(points), &options, &control)
}

fn main() -> Result<()> {
    let path = std::env::args().nth(1).unwrap_or("comparison.svg".into());
    let coordinates = leaf();
    let points = Points::new(&coordinates, 2)?;
    let left = panel(points, Shape::Free, "Free fit: stray branches")?;
    let right = panel(points, Shape::Star, "Guaranteed fit: one closed curve")?;
    let [width, height] = PAGE;
    let both = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {} {height}\">\n\
         {left}<g transform=\"translate({width})\">\n{right}</g>\n</svg>\n",
        2 * width
    );
    save_file(path, both.as_bytes())
}
