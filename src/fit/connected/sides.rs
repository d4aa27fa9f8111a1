//! Which side of the data a place is on, from the points and their normals alone.

use std::f64::consts::PI;

use crate::control::Control;
use crate::error::Result;
use crate::fit::data::cloud::Site;
use crate::geometry::thinned;
use crate::geometry::{Point, vector};

/// The sites that stand for the data, in the plane and in space.
const SITES: [usize; 2] = [320, 1280];
/// The neighbours from which a site's share of the length or area is estimated.
const NEIGHBOURS: usize = 6;
/// A neighbour this many times farther than is usual marks an outlier, not a wide gap.
const WIDEST: f64 = 4.0;
/// Sites only repeat others if doubling their number narrows the widest gap by this factor.
const REPEATING: f64 = 8.0;

/// The winding number is 1 inside and 0 outside, but rough in thin parts. Within this much of one of
/// those, it overrules the nearest normal.
const DOUBTFUL: f64 = 0.3;
/// Below this slope over the nearest facet, the winding number must confirm its normal.
const GRAZING: f64 = 0.5;
/// Normals with a lower cosine belong to the two sides of a wall or gap.
const OPPOSED: f64 = -0.5;
/// The least fraction of its offset that the sleeve keeps there.
const THINNEST: f64 = 0.3;

/// A small flat part of the curve or surface.
struct Facet {
    point: Point,
    normal: Point,
    /// Its length or area, over that of the unit circle or sphere.
    share: f64,
    radius: f64,
}

pub(super) struct Sides {
    dimension: usize,
    facets: Vec<Facet>,
}

impl Sides {
    pub(super) fn new(sites: &[Site], dimension: usize, control: &Control) -> Result<Self> {
        let oriented: Vec<Site> =
            sites.iter().filter(|site| site.normal != [0.0; 3]).copied().collect();
        let sites = without_repeats(thinned(&oriented, SITES[dimension - 2]));
        let reaches = control.map_chunks(sites.len(), SITES[0], |range, _| {
            Ok(sites[range].iter().map(|site| reach(site, &sites)).collect())
        })?;
        let mut sorted = reaches.clone();
        sorted.sort_unstable_by(f64::total_cmp);
        let widest = WIDEST * sorted.get(3 * sorted.len() / 4).copied().unwrap_or(0.0);
        let facet = |(site, reach): (&Site, f64)| {
            let (reach, count) = (reach.min(widest), NEIGHBOURS as f64);
            let radius = reach / if dimension == 2 { count } else { count.sqrt() };
            let share = if dimension == 2 { radius / PI } else { radius * radius / 4.0 };
            Facet { point: site.point, normal: site.normal, share, radius }
        };
        Ok(Self { dimension, facets: sites.iter().zip(reaches).map(facet).collect() })
    }

    /// Points off the data, on alternate sides, with their distances from it: `offset`, or less in
    /// the middle of a thin wall or gap.
    pub(super) fn sleeve(&self, offset: f64) -> impl Iterator<Item = (Point, f64)> {
        self.facets.iter().zip([-1.0, 1.0].into_iter().cycle()).map(move |(facet, side)| {
            // The radius of the ball that touches the facet and passes through another.
            let ball = |other: &Facet| {
                let between = vector::sub(other.point, facet.point);
                let height = side * vector::dot(between, facet.normal);
                (height > 0.0 && vector::dot(facet.normal, other.normal) < OPPOSED)
                    .then(|| 0.5 * vector::dot(between, between) / height)
            };
            let room =
                self.facets.iter().filter_map(ball).fold(offset, f64::min).max(THINNEST * offset);
            (vector::step(facet.point, side * room, facet.normal), room)
        })
    }

    /// The distance from the data, negative inside. It is zero where the winding number and the
    /// nearest normal disagree, as they may near a gap, a sharp edge or a wrong normal.
    pub(super) fn clearance(&self, point: Point) -> f64 {
        let (mut winding, mut least, mut nearest) = (0.0, f64::INFINITY, None);
        for facet in &self.facets {
            let offset = vector::sub(facet.point, point);
            let square = vector::dot(offset, offset);
            let falloff = if self.dimension == 2 { square } else { square * square.sqrt() };
            winding += facet.share * vector::dot(offset, facet.normal) / falloff;
            if square < least {
                (least, nearest) = (square, Some(facet));
            }
        }
        let Some(facet) = nearest else { return 0.0 };
        let height = vector::dot(vector::sub(point, facet.point), facet.normal);
        let aside = (least - height * height).max(0.0).sqrt();
        let distance = height.hypot((aside - facet.radius).max(0.0));
        // Beside a facet, its plane says little: the shape may curve to either side of it.
        let needed = if height.abs() < GRAZING * aside { 1.0 - DOUBTFUL } else { DOUBTFUL };
        match height < 0.0 {
            true if winding > needed => -distance,
            false if winding < 1.0 - needed => distance,
            _ => 0.0,
        }
    }
}

/// One site of each tight cluster, such as a mesh's repeated vertex, whose members would otherwise
/// stand for no length or area. Sites are taken farthest first, until the gaps collapse.
fn without_repeats(sites: Vec<Site>) -> Vec<Site> {
    const TAKEN: f64 = -1.0;
    let mut gaps = vec![f64::INFINITY; sites.len()];
    let (mut widths, mut next) = (Vec::new(), 0);
    while widths.len() < sites.len() {
        let (count, width) = (widths.len(), gaps[next]);
        if width == 0.0 || (count > NEIGHBOURS && REPEATING.powi(2) * width < widths[count / 2]) {
            break;
        }
        widths.push(width);
        let (taken, mut widest) = (sites[next].point, TAKEN);
        gaps[next] = TAKEN;
        for (index, (gap, site)) in gaps.iter_mut().zip(&sites).enumerate() {
            let offset = vector::sub(site.point, taken);
            *gap = gap.min(vector::dot(offset, offset));
            if *gap > widest {
                (widest, next) = (*gap, index);
            }
        }
    }
    sites.into_iter().zip(gaps).filter(|&(_, gap)| gap == TAKEN).map(|(site, _)| site).collect()
}

/// The distance to the last of a site's neighbours. Those across a thin part face away, and do not
/// count.
fn reach(site: &Site, sites: &[Site]) -> f64 {
    let mut nearest = [f64::INFINITY; NEIGHBOURS + 1];
    for other in sites {
        let offset = vector::sub(other.point, site.point);
        let square = vector::dot(offset, offset);
        if square < nearest[NEIGHBOURS] && vector::dot(site.normal, other.normal) >= OPPOSED {
            nearest[NEIGHBOURS] = square;
            nearest.sort_unstable_by(f64::total_cmp);
        }
    }
    nearest.into_iter().rfind(|square| square.is_finite()).unwrap_or(0.0).sqrt()
}
