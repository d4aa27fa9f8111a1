//! The sample as patches: how far each point reaches, and how much of the shape it stands for.
//!
//! One site is kept from each cell of a grid, so that repeats count once. Its radius r is the
//! distance to the k-th nearest other, and it stands for `2r/k` of a curve or `πr²/k` of a surface.
//! Scan lines and slices would give radii that never reach the next line, so the grid is coarsened
//! until most neighbourhoods spread in two directions.

use super::cloud::Site;
use super::density::ball_section;
use super::grid::Merged;
use super::neighbours::Neighbours;
use super::outliers::median;
use super::plane::TangentPlane;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{DisjointSets, Point, thinned};
use crate::implicit::certificate::Ellipsoid;

/// k, in the plane and in space: three points each way, and two rings.
const NEIGHBOURS: [usize; 2] = [6, 12];
/// The first cell over the data's radius. It leaves about 1,500 and 10,000 patches of a dense scan.
const FINEST_CELL: [f64; 2] = [1.0 / 300.0, 1.0 / 60.0];
/// The data is in lines if more than this share of the neighbourhoods are. A rim gives a few.
const IN_LINES: f64 = 0.25;
/// The neighbourhoods that judge that, and the roughness.
const JUDGED: usize = 256;
/// The density varies if the area of a point at the 90th percentile is this many times that at the
/// 10th. Random points give about 2, and thin walls, whose two sides are counted together, up to 3.5.
const UNEVEN: f64 = 4.0;
/// No point stands for more than this many times the 90th percentile: it would be an outlier.
const WIDEST: f64 = 3.0;
/// A piece has at least this share of the patches, and more of them than one neighbourhood.
const LEAST_PIECE: f64 = 0.03;

/// A site that stands for those round it. Lengths are the caller's.
#[derive(Clone, Copy)]
pub(crate) struct Surfel {
    pub site: Site,
    /// r.
    pub radius: f64,
    /// The usual distance between patches here.
    pub spacing: f64,
}

pub(crate) struct Patches {
    pub list: Vec<Surfel>,
    /// For each site, its length or area over the largest; `None` if the density is even.
    pub areas: Option<Vec<f64>>,
    /// The usual distance of neighbours from their plane, from noise and curvature.
    pub roughness: f64,
    /// The number of groups that no neighbourhood links.
    pub pieces: usize,
}

impl Patches {
    /// `round` is the ellipsoid of the sites, of which there are at least two.
    pub(crate) fn new(sites: &[Site], round: Ellipsoid, control: &Control) -> Result<Self> {
        let dimension = round.dimension;
        let unit = round.semi_axes[0];
        let frame = Ellipsoid { semi_axes: [unit; 3], ..round }.frame()?;
        let points: Vec<Point> = sites.iter().map(|site| frame.to_local(site.point)).collect();

        // The finest grid on which the data is not in lines.
        let mut cell = FINEST_CELL[dimension - 2];
        let mut level = Level::new(dimension, &points, cell, control)?;
        while dimension == 3 && level.is_in_lines() && level.points.len() > 8 * level.each {
            cell *= 2.0;
            level = Level::new(dimension, &points, cell, control)?;
        }

        // Areas, as means over each neighbourhood.
        let count = level.points.len();
        let radii: Vec<f64> =
            (0..count).map(|at| level.neighbours.radius(&level.points, at)).collect();
        let mut list = Vec::with_capacity(count);
        let mut areas_in_cell = Vec::with_capacity(count);
        for at in 0..count {
            let around = || level.neighbourhood(at);
            let sections: f64 = around().map(|it| ball_section(dimension, radii[it])).sum();
            let area = sections / level.each as f64;
            let members: f64 = around().map(|it| f64::from(level.cells.counts[it])).sum();
            areas_in_cell.push(area / members);
            let mean = area / (level.each + 1) as f64;
            let spacing = if dimension == 2 { mean } else { mean.sqrt() };
            let site = sites[level.firsts[at]];
            list.push(Surfel { site, radius: unit * radii[at], spacing: unit * spacing });
        }
        let areas = level.cells.owners.iter().map(|&owner| areas_in_cell[owner as usize]);

        let mut heights: Vec<f64> = level.planes.iter().map(|plane| plane.across.sqrt()).collect();
        let roughness = unit * median(&mut heights);
        Ok(Self { list, areas: if_uneven(areas.collect()), roughness, pieces: level.pieces()? })
    }
}

/// The first point of each cell of one grid, and their neighbours.
struct Level {
    cells: Merged,
    firsts: Vec<usize>,
    points: Vec<Point>,
    each: usize,
    neighbours: Neighbours,
    /// Those of a few neighbourhoods.
    planes: Vec<TangentPlane>,
}

impl Level {
    fn new(dimension: usize, all: &[Point], cell: f64, control: &Control) -> Result<Self> {
        let cells = Merged::new(all, cell, control)?;
        let mut firsts = vec![0; cells.means.len()];
        for (at, &owner) in cells.owners.iter().enumerate().rev() {
            firsts[owner as usize] = at;
        }
        let points: Vec<Point> = firsts.iter().map(|&at| all[at]).collect();
        let each = NEIGHBOURS[dimension - 2].min(points.len() - 1);
        let neighbours = Neighbours::new(&points, each, control)?;
        let mut level = Self { cells, firsts, points, each, neighbours, planes: Vec::new() };
        let indices: Vec<usize> = (0..level.points.len()).collect();
        let plane = |at: usize| {
            TangentPlane::through(dimension, level.neighbourhood(at).map(|it| level.points[it]))
        };
        level.planes = thinned(&indices, JUDGED).into_iter().map(plane).collect();
        Ok(level)
    }

    /// A point's neighbours and itself.
    fn neighbourhood(&self, at: usize) -> impl Iterator<Item = usize> + Clone {
        self.neighbours.of(at).iter().map(|&other| other as usize).chain([at])
    }

    fn is_in_lines(&self) -> bool {
        let lines = self.planes.iter().filter(|plane| !plane.is_broad()).count();
        lines as f64 > IN_LINES * self.planes.len() as f64
    }

    fn pieces(&self) -> Result<usize> {
        let count = self.points.len();
        let mut sets = DisjointSets::new(count)?;
        for at in 0..count {
            sets.join_all(self.neighbourhood(at));
        }
        let mut sizes = vec![0; count];
        (0..count).for_each(|at| sizes[sets.find(at)] += 1);
        let least = (LEAST_PIECE * count as f64).max(2.0 * self.each as f64);
        Ok(sizes.into_iter().filter(|&size| f64::from(size) >= least).count())
    }
}

/// The areas over the largest that is believed, if they vary by more than chance.
fn if_uneven(areas: Vec<f64>) -> Option<Vec<f64>> {
    let mut sorted = areas.clone();
    sorted.sort_unstable_by(f64::total_cmp);
    let low = sorted[sorted.len() / 10];
    let high = sorted[sorted.len() * 9 / 10];
    let relative = |area: f64| (area / (WIDEST * high)).min(1.0);
    (high > UNEVEN * low).then(|| areas.into_iter().map(relative).collect())
}

/// About `size` sites of equal weight, but for repeats, drawn in proportion to the given weights.
pub(crate) fn drawn_by_weight(sites: &[Site], size: usize) -> Vec<Site> {
    let stride = sites.iter().map(|site| site.weight).sum::<f64>() / size as f64;
    let mut drawn = Vec::with_capacity(size + 1);
    let mut credit = 0.5 * stride;
    for &site in sites {
        credit += site.weight;
        let draws = (credit / stride).floor();
        if draws > 0.0 {
            drawn.push(Site { weight: draws, ..site });
            credit -= draws * stride;
        }
    }
    drawn
}
