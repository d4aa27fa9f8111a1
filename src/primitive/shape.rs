//! The primitive: its parameters, their checks, and rigid motion.

use std::array::from_fn;
use std::f64::consts::FRAC_PI_2;

use super::kind::{PARAMETERS, PrimitiveKind, TorusSheet};
use crate::error::Result;
use crate::geometry::vector::{self, IDENTITY};
use crate::geometry::{Bounds, Frame, Point};

/// The rows of a rigid motion must be orthonormal to this error, which admits a rotation that was
/// printed to ten digits.
const RIGIDITY: f64 = 1e-9;

/// A plane, sphere, cylinder, cone or torus, or a line, circle or ellipse.
///
/// [`PrimitiveKind`] says what the parameters of each kind mean.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Primitive {
    pub(crate) kind: PrimitiveKind,
    pub(crate) dimension: usize,
    pub(crate) origin: Point,
    /// A unit vector: that of z if the kind has no axis.
    pub(crate) axis: Point,
    /// This and the next two are zero if the kind does not have them.
    pub(crate) radius: f64,
    pub(crate) minor_radius: f64,
    pub(crate) angle: f64,
    pub(crate) sheet: TorusSheet,
    /// The box round the points or the patch that it was made from.
    pub(crate) extent: Option<Bounds>,
}

impl Primitive {
    /// The names of the parameters, in the order of [`Self::new`] and [`Self::parameters`].
    pub const PARAMETER_NAMES: [&str; PARAMETERS] =
        ["x", "y", "z", "ax", "ay", "az", "radius", "minor_radius", "angle"];

    /// A primitive from its origin, axis, radius, minor radius and angle in radians. Those that the
    /// kind does not have are ignored. The axis may have any length.
    pub fn new(kind: PrimitiveKind, dimension: usize, parameters: [f64; 9]) -> Result<Self> {
        kind.expect_dimension(dimension)?;
        let used = kind.parameters(dimension);
        for k in (0..PARAMETERS).filter(|&k| used[k]) {
            let name = Self::PARAMETER_NAMES[k];
            let value = parameters[k];
            ensure!(value.is_finite(), NotFinite, "{name} is {value}; use a finite number");
            ensure!(k < 6 || value > 0.0, InvalidArgument, "{name} is {value}; make it positive");
        }
        let [x, y, z, ax, ay, az, radius, minor_radius, angle] =
            from_fn(|k| if used[k] { parameters[k] } else { 0.0 });
        let Some(axis) = vector::unit(if used[3] { [ax, ay, az] } else { IDENTITY[2] }) else {
            fail!(InvalidArgument, "the axis has no direction; give a vector that is not zero");
        };
        ensure!(
            angle < FRAC_PI_2,
            InvalidArgument,
            "angle is {angle}; give the half angle in radians, below pi/2"
        );
        ensure!(
            kind != PrimitiveKind::Ellipse || minor_radius <= radius,
            InvalidArgument,
            "minor_radius is {minor_radius}, more than the radius of {radius}; swap the axes"
        );
        let origin = [x, y, z];
        let sheet = TorusSheet::Outer;
        Ok(Self { kind, dimension, origin, axis, radius, minor_radius, angle, sheet, extent: None })
    }

    /// [`Self::new`] from the origin, the axis and the three sizes.
    pub(crate) fn from_triples(
        kind: PrimitiveKind,
        dimension: usize,
        triples: [Point; 3],
    ) -> Result<Self> {
        Self::new(kind, dimension, from_fn(|k| triples[k / 3][k % 3]))
    }

    /// The plane through a point. The normal points to the outside.
    pub fn plane(point: Point, normal: Point) -> Result<Self> {
        Self::from_triples(PrimitiveKind::Plane, 3, [point, normal, [0.0; 3]])
    }

    /// The sphere about a centre.
    pub fn sphere(centre: Point, radius: f64) -> Result<Self> {
        Self::from_triples(PrimitiveKind::Sphere, 3, [centre, IDENTITY[2], [radius, 0.0, 0.0]])
    }

    /// The cylinder whose axis runs through a point.
    pub fn cylinder(point: Point, axis: Point, radius: f64) -> Result<Self> {
        Self::from_triples(PrimitiveKind::Cylinder, 3, [point, axis, [radius, 0.0, 0.0]])
    }

    /// The cone that opens from its apex along the axis, with this half angle in radians.
    pub fn cone(apex: Point, axis: Point, angle: f64) -> Result<Self> {
        Self::from_triples(PrimitiveKind::Cone, 3, [apex, axis, [0.0, 0.0, angle]])
    }

    /// The torus whose centre line has `radius` and whose tube has `minor_radius`.
    pub fn torus(centre: Point, axis: Point, radius: f64, minor_radius: f64) -> Result<Self> {
        Self::from_triples(PrimitiveKind::Torus, 3, [centre, axis, [radius, minor_radius, 0.0]])
    }

    /// Another sheet of a torus that crosses itself.
    pub fn with_sheet(self, sheet: TorusSheet) -> Result<Self> {
        ensure!(
            sheet == TorusSheet::Outer || self.crosses_itself(),
            InvalidArgument,
            "only a torus whose minor_radius exceeds its radius has an inner sheet"
        );
        Ok(Self { sheet, ..self })
    }

    /// The kind.
    pub fn kind(&self) -> PrimitiveKind {
        self.kind
    }

    /// The number of coordinates: two or three.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The centre, the apex, or a point of the plane, axis or line.
    pub fn origin(&self) -> Point {
        self.origin
    }

    /// The unit normal, axis or direction.
    pub fn axis(&self) -> Option<Point> {
        self.parameters()[3].map(|_| self.axis)
    }

    /// The radius: for a torus that of the centre line, for an ellipse the major semi-axis.
    pub fn radius(&self) -> Option<f64> {
        self.parameters()[6]
    }

    /// The radius of a torus's tube, or the minor semi-axis of an ellipse.
    pub fn minor_radius(&self) -> Option<f64> {
        self.parameters()[7]
    }

    /// The half angle of a cone, in radians.
    pub fn angle(&self) -> Option<f64> {
        self.parameters()[8]
    }

    /// The sheet of a torus that crosses itself.
    pub fn sheet(&self) -> Option<TorusSheet> {
        self.crosses_itself().then_some(self.sheet)
    }

    /// The parameters that the kind has, in the order of [`Self::PARAMETER_NAMES`].
    pub fn parameters(&self) -> [Option<f64>; 9] {
        let used = self.kind.parameters(self.dimension);
        let triples = [self.origin, self.axis, [self.radius, self.minor_radius, self.angle]];
        from_fn(|k| used[k].then_some(triples[k / 3][k % 3]))
    }

    /// The box round the points or the patch that it was made from.
    pub fn extent(&self) -> Option<Bounds> {
        self.extent
    }

    pub(crate) fn crosses_itself(&self) -> bool {
        self.kind == PrimitiveKind::Torus && self.minor_radius > self.radius
    }

    /// The image under `point ↦ matrix · point + shift`, for a rotation or reflection given by its
    /// rows. In the plane the third row, column and component are ignored.
    pub fn moved(&self, matrix: [[f64; 3]; 3], shift: Point) -> Result<Self> {
        let motion =
            Frame::new(self.dimension, shift, matrix).map_err(|error| error.about("the motion"))?;
        let rows = motion.matrix();
        let orthonormal = |a: usize, b: usize| {
            (vector::dot(rows[a], rows[b]) - f64::from(a == b)).abs() <= RIGIDITY
        };
        ensure!(
            (0..3).all(|a| (0..=a).all(|b| orthonormal(a, b))),
            InvalidArgument,
            "the matrix is not a rotation or a reflection; transform the implicit model instead"
        );
        let image = |point| vector::add(vector::apply(rows, point), motion.origin());
        let origin = image(self.origin);
        ensure!(origin.iter().all(|x| x.is_finite()), NotFinite, "the motion overflows");

        // A reflection swaps left and right, so a line turns round to keep its inside.
        let reflects = vector::dot(rows[0], vector::cross(rows[1], rows[2])) < 0.0;
        let turns_round = reflects && self.kind == PrimitiveKind::Line && self.dimension == 2;
        let sign = if turns_round { -1.0 } else { 1.0 };
        let turned = |axis| vector::unit(vector::scale(vector::apply(rows, axis), sign));
        let axis = self.axis().and_then(turned).unwrap_or(self.axis);

        let extent = self.extent.and_then(|Bounds { lower, upper }| {
            let corner =
                |bits: usize| from_fn(|k| if bits >> k & 1 == 0 { lower[k] } else { upper[k] });
            Bounds::around((0..8).map(corner).map(image))
        });
        Ok(Self { origin, axis, extent, ..*self })
    }
}
