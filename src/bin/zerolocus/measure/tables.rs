//! The commands that print tables.

use std::path::{Path, PathBuf};

use zerolocus::{Bounds, Control, Error, Implicit, Points, Rays, Result, Table};

use super::region::warn_unless;
use crate::output::{self, Number, Numbers};

const AXES: [&str; 3] = ["x", "y", "z"];

/// Column names such as `foot_x,foot_y`.
fn columns(prefix: &str, dimension: usize) -> String {
    AXES[..dimension].iter().map(|axis| format!("{prefix}{axis}")).collect::<Vec<_>>().join(",")
}

/// A file name as a CSV field.
fn field(path: &Path) -> String {
    let name = path.to_string_lossy();
    if name.contains([',', '"', '\n', '\r']) {
        format!("\"{}\"", name.replace('"', "\"\""))
    } else {
        name.into()
    }
}

pub fn distances(model: &Implicit, points: Points, control: &Control) -> Result<()> {
    let feet = model.distances(points, control)?;
    let dimension = model.dimension();
    output::print(|out| {
        writeln!(out, "distance,{},uncertainty", columns("foot_", dimension))?;
        feet.iter().try_for_each(|foot| {
            writeln!(
                out,
                "{},{},{:.1e}",
                Number(foot.distance),
                Numbers(&foot.point[..dimension]),
                foot.uncertainty
            )
        })
    })
}

pub fn curvatures(model: &Implicit, points: Points, control: &Control) -> Result<()> {
    let curvatures = model.curvatures(points, control)?;
    let is_surface = model.dimension() == 3 && model.equation_count() == 1;
    let (names, count) = if is_surface { ("mean,gaussian,k1,k2", 4) } else { ("curvature", 1) };
    output::print(|out| {
        writeln!(out, "{names},singular")?;
        curvatures.iter().try_for_each(|found| {
            let row = found.map_or([f64::NAN; 4], |one| {
                [one.mean, one.gaussian, one.principal[0], one.principal[1]]
            });
            writeln!(out, "{},{}", Numbers(&row[..count]), u8::from(found.is_none()))
        })
    })
}

pub fn crossings(model: &Implicit, table: &Table, tolerance: f64, control: &Control) -> Result<()> {
    let dimension = model.dimension();
    let names = format!("{},{}", columns("o", dimension), columns("d", dimension));
    let rows = table.select(&names.split(',').collect::<Vec<_>>(), control)?;
    let half = |first: usize| {
        rows.chunks(dimension).skip(first).step_by(2).flatten().copied().collect::<Vec<f64>>()
    };
    let origins = half(0);
    let directions = half(1);
    let rays = Rays::new(Points::new(&origins, dimension)?, Points::new(&directions, dimension)?)?;
    let hits = model.intersect_rays_with_tolerance(&rays, tolerance, control)?;
    output::print(|out| {
        writeln!(out, "ray,t,{},kind", columns("", dimension))?;
        hits.iter().try_for_each(|hit| {
            let kind = hit.kind as u8;
            writeln!(
                out,
                "{},{},{},{kind}",
                hit.query,
                Number(hit.at.t),
                Numbers(&hit.at.point[..dimension])
            )
        })
    })
}

pub fn measures(model: &Implicit, bounds: Option<Bounds>, control: &Control) -> Result<()> {
    let measures = model.measures(bounds, control)?;
    let dimension = model.dimension();
    let sizes = [("length", measures.length), ("area", measures.area), ("volume", measures.volume)];
    let (mut names, mut values): (Vec<_>, Vec<_>) =
        sizes.iter().filter(|size| size.1 > 0.0).map(|size| (size.0.to_string(), size.1)).unzip();
    for (prefix, point) in [
        ("centroid_", measures.centroid),
        ("min_", measures.bounds.lower),
        ("max_", measures.bounds.upper),
    ] {
        names.push(columns(prefix, dimension));
        values.extend(&point[..dimension]);
    }
    warn_unless(measures.certified, model);
    output::print(|out| {
        writeln!(out, "{},error\n{},{:.1e}", names.join(","), Numbers(&values), measures.error)
    })
}

fn naming(files: String) -> impl FnOnce(Error) -> Error {
    move |error| Error::new(error.kind(), format!("{files}: {error}"))
}

pub fn comparisons(path: &Path, others: &[PathBuf], control: &Control) -> Result<()> {
    let model = Implicit::load(path)?;
    let compare = |other: &PathBuf| {
        model.compare(&Implicit::load(other)?, control).map_err(naming(format!(
            "{} and {}",
            path.display(),
            other.display()
        )))
    };
    let comparisons = others.iter().map(compare).collect::<Result<Vec<_>>>()?;
    let dimension = model.dimension();
    let rotation: Vec<String> =
        AXES[..dimension].iter().map(|row| columns(&format!("r{row}"), dimension)).collect();
    output::print(|out| {
        writeln!(
            out,
            "other,distance,residual,symmetric,{},{}",
            rotation.join(","),
            columns("t", dimension)
        )?;
        others.iter().zip(&comparisons).try_for_each(|(other, found)| {
            let rows = found.rotation[..dimension].iter().chain([&found.translation]);
            let pose: Vec<f64> = rows.flat_map(|row| &row[..dimension]).copied().collect();
            let figures = Numbers(&[found.distance, found.residual]);
            writeln!(
                out,
                "{},{figures},{},{}",
                field(other),
                u8::from(found.symmetric),
                Numbers(&pose)
            )
        })
    })
}

pub fn invariants(paths: &[PathBuf], control: &Control) -> Result<()> {
    let describe = |path: &PathBuf| {
        Implicit::load(path)?.invariants(control).map_err(naming(path.display().to_string()))
    };
    let rows = paths.iter().map(describe).collect::<Result<Vec<_>>>()?;
    let names: String =
        (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(|k| format!(",i{k}")).collect();
    output::print(|out| {
        writeln!(out, "model{names}")?;
        paths
            .iter()
            .zip(&rows)
            .try_for_each(|(path, row)| writeln!(out, "{},{}", field(path), Numbers(row)))
    })
}
