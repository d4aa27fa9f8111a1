//! All the cells and arcs of a solid, each in a hierarchy of boxes, and the searches in them.

use super::arc::{ArcSource, EdgeArc, Interpolation};
use super::cell::{FaceCell, cells_of};
use super::contact::{Contact, ContactSource, Place};
use super::face::{Face, FaceSurface};
use super::line::Line;
use super::loops::{self, ClosedLoops};
use super::scales::Scales;
use super::trimmed::{LooseFace, TrimmedFace};
use crate::control::{Control, memory};
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::finite::largest_magnitude;
use crate::geometry::{Bounds, Hierarchy, Point, Tangents, vector};

/// A widened tolerance is this many times the widest gap, which is only sampled.
const WIDENING: f64 = 1.25;

#[derive(Debug)]
pub(crate) struct Skin {
    pub faces: Vec<TrimmedFace>,
    /// Both are sorted by face.
    pub cells: Vec<FaceCell>,
    pub arcs: Vec<EdgeArc>,
    pub scales: Scales,
    /// It holds all cells and arcs.
    pub bounds: Bounds,
    cell_tree: Hierarchy,
    /// Its boxes are grown by the tolerance.
    arc_tree: Hierarchy,
}

struct PreparedFace {
    face: TrimmedFace,
    cells: Vec<FaceCell>,
    arcs: Vec<EdgeArc>,
    widest_gap: f64,
}

fn naming(face: usize) -> impl Fn(Error) -> Error {
    move |error| match error.kind() {
        ErrorKind::Cancelled | ErrorKind::OutOfMemory => error,
        _ => error.about(format!("face {face}")),
    }
}

fn tree_of(boxes: impl ExactSizeIterator<Item = Bounds>, control: &Control) -> Result<Hierarchy> {
    control.check()?;
    memory::require(boxes.len() * Hierarchy::BYTES_PER_ITEM)?;
    Ok(Hierarchy::new(boxes.enumerate()))
}

fn tree_of_arcs(arcs: &[EdgeArc], tolerance: f64, control: &Control) -> Result<Hierarchy> {
    tree_of(arcs.iter().map(|arc| arc.curve.bounds().widened([tolerance; 3])), control)
}

impl Skin {
    /// The tolerance grows towards `max_tolerance` if gaps within the loops need it.
    pub(super) fn new(
        given: &[Face],
        tolerance: f64,
        max_tolerance: f64,
        control: &Control,
    ) -> Result<Self> {
        let control = &control.nested();

        // Split the arrays, which shows the size of the whole.
        let loose = control.map(given.iter().enumerate(), |(number, face), control| {
            LooseFace::new(face, control).map_err(naming(number))
        })?;
        let rough = loose.iter().map(|face| face.rough_bounds).reduce(Bounds::union);
        let rough = rough.expect("there is a face");
        let reach = largest_magnitude([rough.lower, rough.upper].as_flattened());
        let reach = loose.iter().map(|face| face.carrier.reach()).fold(reach, f64::max);
        let mut scales = Scales::new(rough.diagonal(), reach, tolerance)?;

        // Close the loops, and cut each face into arcs and cells.
        let widest_allowed = max_tolerance.max(scales.tolerance);
        let interpolation = Interpolation::new();
        let prepared = control.map(loose.into_iter().enumerate(), |(number, face), control| {
            PreparedFace::new(
                face,
                &given[number],
                number,
                &scales,
                widest_allowed,
                &interpolation,
                control,
            )
            .map_err(naming(number))
        })?;
        let widest_gap = prepared.iter().map(|face| face.widest_gap).fold(0.0, f64::max);
        scales.tolerance = widened(scales.tolerance, widest_gap, max_tolerance);

        let mut faces = memory::with_capacity(prepared.len())?;
        let mut cells = memory::with_capacity(prepared.iter().map(|face| face.cells.len()).sum())?;
        let mut arcs = memory::with_capacity(prepared.iter().map(|face| face.arcs.len()).sum())?;
        for one in prepared {
            faces.push(one.face);
            cells.extend(one.cells);
            arcs.extend(one.arcs);
        }
        let boxes =
            cells.iter().map(|cell| cell.bounds).chain(arcs.iter().map(|arc| arc.curve.bounds()));
        let bounds = boxes.reduce(Bounds::union).expect("a face has an arc");
        let cell_tree = tree_of(cells.iter().map(|cell| cell.bounds), control)?;
        let arc_tree = tree_of_arcs(&arcs, scales.tolerance, control)?;
        Ok(Self { faces, cells, arcs, scales, bounds, cell_tree, arc_tree })
    }

    /// Raises the tolerance to cover a gap.
    pub(super) fn widen(&mut self, gap: f64, max_tolerance: f64, control: &Control) -> Result<()> {
        let tolerance = widened(self.scales.tolerance, gap, max_tolerance);
        if tolerance > self.scales.tolerance {
            self.arc_tree = tree_of_arcs(&self.arcs, tolerance, control)?;
            self.scales.tolerance = tolerance;
        }
        Ok(())
    }

    pub(crate) fn arcs_of(&self, face: usize) -> &[EdgeArc] {
        let start = |face: usize| self.arcs.partition_point(|arc| arc.source.face < face);
        &self.arcs[start(face)..start(face + 1)]
    }

    /// The point of the true edge at a local parameter of an arc's trimming span.
    fn on_edge(&self, source: ArcSource, local: f64) -> Place {
        let face = &self.faces[source.face];
        let parameters = face.on_loop(source.ring, source.span, local);
        Place { face: source.face, parameters, point: face.carrier.point(parameters) }
    }

    /// The point of the true edge beside a point of an arc. At the same parameter the two may be
    /// apart along the edge, which one step of Newton's method mends.
    fn beside(&self, arc: &EdgeArc, local: f64) -> Place {
        let on_edge = |local: f64| self.on_edge(arc.source, arc.curve.domain.site([local, 0.0])[0]);
        let first = on_edge(local);
        let Tangents { point, along: [tangent, _] } = arc.curve.tangents([local, 0.0]);
        let lag = vector::dot(vector::sub(point, first.point), tangent);
        if lag.abs() <= self.scales.noise * vector::norm(tangent) {
            return first;
        }
        let second = on_edge((local + lag / vector::dot(tangent, tangent)).clamp(0.0, 1.0));
        let error = |place: &Place| vector::distance(place.point, point);
        if error(&second) < error(&first) { second } else { first }
    }

    /// Visits the arcs that may be nearer to a point than `limit`. `visit` returns the new limit.
    pub(super) fn for_arcs_near(
        &self,
        point: Point,
        limit: f64,
        mut visit: impl FnMut(usize, &EdgeArc) -> f64,
    ) -> Result<()> {
        self.arc_tree.search(
            |bounds| {
                Some(bounds.squared_distance_to(point)).filter(|&square| square <= limit * limit)
            },
            |number| Ok(visit(number, &self.arcs[number]).powi(2)),
        )
    }

    /// The nearest point of any face and its distance, if that is below `limit`.
    pub(crate) fn nearest(&self, point: Point, mut limit: f64) -> Result<Option<(Place, f64)>> {
        // The edges come first, since they give a bound even where no face has a foot.
        let mut on_arc = None;
        self.for_arcs_near(point, limit, |number, arc| {
            if let Some((local, distance)) = arc.nearest(point, limit) {
                limit = distance;
                on_arc = Some((number, local));
            }
            limit
        })?;
        let square = limit * limit;
        let mut on_cell = None;
        self.cell_tree.search(
            |bounds| Some(bounds.squared_distance_to(point)).filter(|&gap| gap <= square),
            |number| {
                let cell = &self.cells[number];
                if let Some(found) =
                    cell.nearest(&self.faces[cell.face], point, limit, &self.scales)
                {
                    limit = found.1;
                    on_cell = Some(found);
                }
                Ok(limit * limit)
            },
        )?;
        Ok(on_cell.or_else(|| {
            let (number, local) = on_arc?;
            let place = self.beside(&self.arcs[number], local);
            Some((place, vector::distance(place.point, point)))
        }))
    }

    /// Calls `found` for each meeting of a range of a line with the faces that are `wanted`. It
    /// returns the greatest t that is still of interest. The result tells whether it is certain that
    /// each crossing was found once.
    pub(crate) fn meet_faces(
        &self,
        line: &Line,
        range: [f64; 2],
        wanted: impl Fn(usize) -> bool,
        mut found: impl FnMut(Contact) -> f64,
    ) -> Result<bool> {
        let mut certain = true;
        let mut last = range[1];
        self.cell_tree.search(
            |bounds| line.clip(bounds, range).map(|[entry, _]| entry),
            |number| {
                let cell = &self.cells[number];
                if wanted(cell.face) {
                    let rest = [range[0], last];
                    let on_contact = &mut |contact| last = last.min(found(contact));
                    certain &=
                        cell.meet(&self.faces[cell.face], line, rest, &self.scales, on_contact);
                }
                Ok(last)
            },
        )?;
        Ok(certain)
    }

    /// Calls `found` for each edge that a range of a line passes within the margin. It returns
    /// whether to go on.
    pub(crate) fn meet_edges(
        &self,
        line: &Line,
        range: [f64; 2],
        mut found: impl FnMut(Contact) -> bool,
    ) -> Result<()> {
        let mut goes_on = true;
        self.arc_tree.search(
            |bounds| line.clip(bounds, range).map(|_| 0.0),
            |number| {
                let arc = &self.arcs[number];
                arc.pass(line, range, self.scales.margin(), &mut |local| {
                    let place = self.on_edge(arc.source, local);
                    let t = line.along(place.point).clamp(range[0], range[1]);
                    goes_on &= found(self.contact(line, t, place, ContactSource::Edge));
                });
                Ok(if goes_on { 0.0 } else { -1.0 })
            },
        )
    }

    pub(crate) fn contact(
        &self,
        line: &Line,
        t: f64,
        place: Place,
        source: ContactSource,
    ) -> Contact {
        let cosine = vector::dot(self.faces[place.face].normal(place.parameters), line.direction);
        Contact { t, place, cosine, source }
    }
}

fn widened(tolerance: f64, gap: f64, max_tolerance: f64) -> f64 {
    if gap <= tolerance { tolerance } else { max_tolerance.min(WIDENING * gap) }
}

impl PreparedFace {
    fn new(
        LooseFace { carrier, loops, .. }: LooseFace,
        given: &Face,
        number: usize,
        scales: &Scales,
        widest_allowed: f64,
        interpolation: &Interpolation,
        control: &Control,
    ) -> Result<Self> {
        let closed = loops::close(loops, &carrier, [scales.tolerance, widest_allowed], control)?;
        closed.check_directions(&carrier, scales.tolerance.max(closed.widest_gap), control)?;
        let ClosedLoops { region, origins, widest_gap } = closed;
        let mut face = TrimmedFace::new(carrier, region, given.reversed)?;
        if let FaceSurface::Nurbs(arrays) = &given.surface {
            face.recognize(arrays, scales, control)?;
        }

        let mut arcs = Vec::new();
        for (ring, (_, edges)) in origins.iter().enumerate() {
            for (span, &edge) in edges.iter().enumerate() {
                let source = ArcSource { face: number, ring, span, edge };
                let point = |local| face.carrier.point(face.on_loop(ring, span, local));
                interpolation.follow(point, source, scales, &mut arcs, control)?;
            }
        }
        let cells = cells_of(&face, number, &arcs, scales, control)?;
        Ok(Self { face, cells, arcs, widest_gap })
    }
}
