//! The picture of a plane curve.

use super::svg::{self, Marks, Page, Pixel, Swatch, TOP, WIDTH};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, Point, Points};
use crate::implicit::Implicit;
use crate::query::{MeshOptions, Polyline};

/// The room beside the drawing.
const LEFT: f64 = 68.0;
const RIGHT: f64 = 28.0;
/// The least and greatest height of the drawing, relative to its width.
const ASPECTS: (f64, f64) = (0.45, 1.0);
/// The curve's tolerance, and the spacing of grid lines and of data, in pixels.
const TOLERANCE: f64 = 0.05;
const TICK_SPACING: f64 = 70.0;
const DOT_SPACING: f64 = 1.5;

/// The page, and whether the curve's topology is certified.
pub(super) fn draw(
    model: &Implicit,
    scene: Bounds,
    marks: &Marks,
    control: &Control,
) -> Result<(Page, bool)> {
    let [x, y, _] = scene.centre();
    let width = WIDTH - LEFT - RIGHT;
    let [across, up] = [0, 1].map(|k| scene.upper[k] - scene.lower[k]);
    let height = (width * (up / across).clamp(ASPECTS.0, ASPECTS.1)).round();
    let pixel = (across / width).max(up / height);
    let corner = |side: f64| [x + side * pixel * width, y + side * pixel * height, 0.0];
    let view = Bounds { lower: corner(-0.5), upper: corner(0.5) };
    let place = |point: Point| {
        [LEFT + (point[0] - view.lower[0]) / pixel, TOP + (view.upper[1] - point[1]) / pixel]
    };
    // An outline may cross itself, so only the whole of it tells its inside.
    let bounds = model.outline().is_err().then_some(view);
    let contours =
        model.contours(&MeshOptions { tolerance: Some(TOLERANCE * pixel), bounds }, control)?;
    let corner_inside =
        bounds.is_some() && model.sides(Points::new(&view.lower[..2], 2)?, control)?[0] < 0;

    let mut page = Page::new(height);
    axes(&mut page, &view, [width, height], place)?;
    let frame = format!(r#"x="{LEFT}" y="{TOP}" width="{width}" height="{height}""#);
    page.raw(&format!(r#"<svg {frame} viewBox="{LEFT} {TOP} {width} {height}">"#))?;
    let regions = inside(&contours.polylines, &view, corner_inside);
    page.path(
        regions.into_iter().map(|region| (region.into_iter().map(place), true)),
        svg::INSIDE,
    )?;
    let seen = |point: &Point| (0..2).all(|k| (view.lower[k]..=view.upper[k]).contains(&point[k]));
    page.dots(
        marks.data.iter().flat_map(Points::iter).filter(seen).map(place),
        DOT_SPACING,
        svg::DATA,
        control,
    )?;
    let lines = contours
        .polylines
        .iter()
        .map(|line| (line.points.iter().map(|&point| place(point)), line.closed));
    page.path(lines, svg::CURVE)?;
    page.explain("zero set", Swatch::Line, svg::CURVE);
    page.explain("inside", Swatch::Area, svg::INSIDE);
    marks.annotate(&mut page, place)?;
    page.raw(&format!("</svg>\n<rect {frame} {}/>", svg::FRAME))?;
    Ok((page, contours.certified))
}

fn axes(page: &mut Page, view: &Bounds, size: Pixel, place: impl Fn(Point) -> Pixel) -> Result<()> {
    for axis in 0..2 {
        for (value, label) in
            svg::ticks(view.lower[axis], view.upper[axis], size[axis] / TICK_SPACING)
        {
            let [from, to] = [view.lower, view.upper].map(|mut end| {
                end[axis] = value;
                place(end)
            });
            page.path([([from, to], false)], svg::GRID)?;
            let (offset, anchor) = [([0.0, 17.0], "middle"), ([-7.0, 4.0], "end")][axis];
            page.text([from[0] + offset[0], from[1] + offset[1]], anchor, svg::LABEL, &label)?;
        }
    }
    Ok(())
}

/// Polygons whose even-odd union is the inside. Each open branch has the inside on its left, so it
/// continues counter-clockwise along the edge of the view to where the next one starts.
fn inside(lines: &[Polyline], view: &Bounds, corner_inside: bool) -> Vec<Vec<Point>> {
    let [left, bottom, _] = view.lower;
    let [right, top, _] = view.upper;
    let corners = [[left, bottom, 0.0], [right, bottom, 0.0], [right, top, 0.0], [left, top, 0.0]];
    // The way round the edge, in sides.
    let station = |point: Point| {
        let u = (point[0] - left) / (right - left);
        let v = (point[1] - bottom) / (top - bottom);
        let sides = [(v, u), (1.0 - u, 1.0 + v), (1.0 - v, 3.0 - u), (u, 4.0 - v)];
        sides.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |side| side.1)
    };
    let (closed, mut open): (Vec<_>, Vec<_>) = lines.iter().partition(|line| line.closed);
    let mut regions: Vec<Vec<Point>> = closed.into_iter().map(|line| line.points.clone()).collect();
    if open.is_empty() && corner_inside {
        regions.push(corners.to_vec());
    }
    while let Some(first) = open.first().map(|line| line.points[0]) {
        let mut region = open.remove(0).points.clone();
        loop {
            let from = station(region[region.len() - 1]);
            let ahead = |point: Point| (station(point) - from).rem_euclid(4.0);
            let starts =
                open.iter().enumerate().map(|(index, line)| (ahead(line.points[0]), Some(index)));
            let (way, next) =
                starts.fold(
                    (ahead(first), None),
                    |best, other| if other.0 < best.0 { other } else { best },
                );
            region.extend((from as usize + 1..=(from + way) as usize).map(|k| corners[k % 4]));
            let Some(next) = next else { break };
            region.extend(&open.remove(next).points);
        }
        regions.push(region);
    }
    regions
}
