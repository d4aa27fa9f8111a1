//! Which side of the data a place is on, from the points and their normals alone.
//!
//! Each site is a small flat facet with the area a and the normal n. Seen from q they give the
//! generalized winding number (Barill, Dickson, Schmidt, Levin and Jacobson, *Fast Winding Numbers
//! for Soups and Clouds*, 2018), in space
//!
//! ```text
//! w(q) = Σ a·(p − q)·n / (4π·‖p − q‖³).
//! ```
//!
//! It is 1 inside a closed body and 0 outside. Across a gap in the data it passes smoothly through
//! ½, on a surface that closes the gap plainly: a chord for an arc, a disc for a bowl.

use std::f64::consts::PI;

use super::cloud::Site;
use crate::control::{Control, vectorized};
use crate::error::Result;
use crate::geometry::{Point, vector};

/// The sites that stand for the data, in the plane and in space. With half as many in space, the
/// gap between a figure's feet was taken for inside, which made a false handle.
const SITES: [usize; 2] = [320, 2560];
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

/// Openings are sought on a lattice of this many places a side, in the plane and in space. It finds
/// a gap of a tenth, and of a quarter, of the data's width.
const OPENING_TICKS: [usize; 2] = [24, 12];
/// An opening has a winding number this near ½. The areas err by up to a fifth.
const OPEN: f64 = 0.17;
/// It is this many radii from the nearest facet, within which the winding number is rough.
const CLEAR_RADII: f64 = 2.5;
/// Data is closed if its facets' vector areas add up to under this fraction of its area. An arc of
/// 320° leaves 0.12, and random points on a closed body under 0.05.
const BALANCED: f64 = 0.1;

/// Facets that are summed side by side.
const LANES: usize = 8;

/// A small flat part of the curve or surface.
struct Facet {
    point: Point,
    normal: Point,
    /// Its length or area, over that of the unit circle or sphere.
    share: f64,
    radius: f64,
}

pub(crate) struct Sides {
    dimension: usize,
    facets: Vec<Facet>,
    /// The same for SIMD: by coordinate, the points and then the normals times their shares.
    blocks: Vec<[[f64; LANES]; 6]>,
}

impl Sides {
    /// The number of sites to give it.
    pub(crate) fn size(dimension: usize) -> usize {
        SITES[dimension - 2]
    }

    pub(crate) fn new(sites: &[Site], dimension: usize, control: &Control) -> Result<Self> {
        let oriented: Vec<Site> =
            sites.iter().filter(|site| site.normal != [0.0; 3]).copied().collect();
        let sites = without_repeats(oriented);
        let reaches = control.map_chunks(sites.len(), SITES[0], |range, _| {
            Ok(sites[range].iter().map(|site| reach(site, &sites)).collect())
        })?;
        let mut sorted = reaches.clone();
        sorted.sort_unstable_by(f64::total_cmp);
        let widest = WIDEST * sorted.get(3 * sorted.len() / 4).copied().unwrap_or(0.0);
        let facet = |(site, reach): (&Site, f64)| {
            let reach = reach.min(widest);
            let count = NEIGHBOURS as f64;
            let radius = reach / if dimension == 2 { count } else { count.sqrt() };
            let share = if dimension == 2 { radius / PI } else { radius * radius / 4.0 };
            Facet { point: site.point, normal: site.normal, share, radius }
        };
        let facets: Vec<Facet> = sites.iter().zip(reaches).map(facet).collect();
        let block = |run: &[Facet]| {
            // A short run is filled with its first point, of no area.
            let entry = |row: usize, lane: usize| match row.checked_sub(3) {
                None => run.get(lane).unwrap_or(&run[0]).point[row],
                Some(axis) => run.get(lane).map_or(0.0, |it| it.share * it.normal[axis]),
            };
            std::array::from_fn(|row| std::array::from_fn(|lane| entry(row, lane)))
        };
        let blocks = facets.chunks(LANES).map(block).collect();
        Ok(Self { dimension, facets, blocks })
    }

    /// Points off the data, on alternate sides, with their distances from it: `offset`, or less in
    /// the middle of a thin wall or gap.
    pub(crate) fn sleeve(&self, offset: f64) -> impl Iterator<Item = (Point, f64)> {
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
    pub(crate) fn clearance(&self, point: Point) -> f64 {
        let Some((winding, facet, least)) = self.winding(point) else { return 0.0 };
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

    /// w, the nearest facet and its squared distance.
    fn winding(&self, point: Point) -> Option<(f64, &Facet, f64)> {
        let mut windings = [0.0; LANES];
        let mut least = [f64::INFINITY; LANES];
        let mut nearest = [0.0; LANES];
        let is_plane = self.dimension == 2;
        vectorized(
            #[inline(always)]
            || {
                for (index, [xs, ys, zs, us, vs, ws]) in self.blocks.iter().enumerate() {
                    for k in 0..LANES {
                        let [x, y, z] = [xs[k] - point[0], ys[k] - point[1], zs[k] - point[2]];
                        let square = x * x + y * y + z * z;
                        let falloff = if is_plane { square } else { square * square.sqrt() };
                        windings[k] += (x * us[k] + y * vs[k] + z * ws[k]) / falloff;
                        nearest[k] = if square < least[k] { index as f64 } else { nearest[k] };
                        least[k] = if square < least[k] { square } else { least[k] };
                    }
                }
            },
        );
        let lane = (1..LANES).fold(0, |best, k| if least[k] < least[best] { k } else { best });
        let facet = self.facets.get(nearest[lane] as usize * LANES + lane)?;
        Some((windings.iter().sum(), facet, least[lane]))
    }

    /// Places within `radius` of the origin that span the gaps of the data, and their spacing.
    pub(crate) fn openings(&self, radius: f64, control: &Control) -> Result<(Vec<Point>, f64)> {
        const BATCH: usize = 512;
        let ticks = OPENING_TICKS[self.dimension - 2];
        let places = lattice(self.dimension, ticks, radius);
        let is_open = |&place: &Point| {
            self.winding(place).is_some_and(|(winding, facet, square)| {
                (winding - 0.5).abs() < OPEN && square.sqrt() > CLEAR_RADII * facet.radius
            })
        };
        let openings = control.map_chunks(places.len(), BATCH, |run, _| {
            Ok(places[run].iter().copied().filter(is_open).collect())
        })?;
        Ok((openings, 2.0 * radius / ticks as f64))
    }

    /// Places within `radius` of the origin that are clearly inside.
    pub(crate) fn inner_places(&self, radius: f64) -> Vec<Point> {
        let mut places = lattice(self.dimension, 2 * OPENING_TICKS[self.dimension - 2], radius);
        places.retain(|&place| self.clearance(place) < 0.0);
        places
    }

    /// Whether the facets face every way alike, as those of a closed curve or surface do.
    pub(crate) fn is_closed(&self) -> bool {
        let add = |sum, facet: &Facet| vector::step(sum, facet.share, facet.normal);
        let total: f64 = self.facets.iter().map(|facet| facet.share).sum();
        vector::norm(self.facets.iter().fold([0.0; 3], add)) < BALANCED * total
    }
}

/// The points within `radius` of a square or cubic lattice with this many `ticks` a side.
pub(crate) fn lattice(dimension: usize, ticks: usize, radius: f64) -> Vec<Point> {
    let point = |index: usize| -> Point {
        let odd = |axis: usize| (2 * (index / ticks.pow(axis as u32) % ticks) + 1) as f64;
        let coordinate = |axis: usize| radius * (odd(axis) / ticks as f64 - 1.0);
        std::array::from_fn(|axis| if axis < dimension { coordinate(axis) } else { 0.0 })
    };
    let points = (0..ticks.pow(dimension as u32)).map(point);
    points.filter(|&point| vector::norm(point) < radius).collect()
}

/// One site of each tight cluster, such as a mesh's repeated vertex, whose members would otherwise
/// stand for no length or area. Sites are taken farthest first, until the gaps collapse.
fn without_repeats(sites: Vec<Site>) -> Vec<Site> {
    const TAKEN: f64 = -1.0;
    let mut gaps = vec![f64::INFINITY; sites.len()];
    let mut widths = Vec::new();
    let mut next = 0;
    while widths.len() < sites.len() {
        let count = widths.len();
        let width = gaps[next];
        if width == 0.0 || (count > NEIGHBOURS && REPEATING.powi(2) * width < widths[count / 2]) {
            break;
        }
        widths.push(width);
        let taken = sites[next].point;
        let mut widest = TAKEN;
        gaps[next] = TAKEN;
        for (index, (gap, site)) in gaps.iter_mut().zip(&sites).enumerate() {
            let offset = vector::sub(site.point, taken);
            *gap = gap.min(vector::dot(offset, offset));
            if *gap > widest {
                widest = *gap;
                next = index;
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
