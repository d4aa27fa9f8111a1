//! Rays, lines and segments against a solid.
//!
//! A ray has *contacts*: its roots on the faces, and the places where it passes within the margin
//! of an edge. So none slips through a gap, a seam or a pole. Contacts that are one meeting with the
//! boundary, such as those with the two faces at an edge, are gathered into one hit.

use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::finite::largest_magnitude;
use crate::geometry::{Point, vector};
use crate::query::intersect::{Hit, HitKind, HitPoint, Rays};
use crate::solid::{Contact, ContactSource, GRAZING, Line, Solid};

/// Rays in one task, and between two polls.
const CHUNK: usize = 256;
const POLL: usize = 8;
/// A ray is refused if rounding its origin moves it by more than this part of the solid's size.
const COARSEST_AIM: f64 = 1e-3;
/// A ray stays within the margin of a face for margin/cosine, but a meeting spreads over at most
/// this many margins.
const WIDEST_SPREAD: f64 = 32.0;
/// A ray that lies on faces for this share of the size overlaps them, even between no edges.
const SHORTEST_OVERLAP: f64 = 1e-3;
/// Between two edges it overlaps a face if its cosine with the normal is below this at both. That
/// allows for directions in files, and not for a curved edge that the ray only touches.
const LYING_IN: f64 = 1e-7;
/// Where the way between two contacts must be on the boundary, for them to be one hit.
const OVERLAP_SAMPLES: [f64; 3] = [0.5, 0.19, 0.83];
/// The sides before and after a meeting at an edge are read this many tolerances away, or this
/// share of the size if that is more.
const PROBE_IN_TOLERANCES: f64 = 64.0;
const PROBE_IN_SIZES: f64 = 1e-5;

impl Solid {
    /// Every hit of each ray, sorted by ray and then by t. A hit's patch is its face. A hit on an
    /// edge, seam or pole appears once. Where two bodies touch, each has its own hit.
    pub fn intersect_rays(&self, rays: &Rays, control: &Control) -> Result<Vec<Hit>> {
        self.cast(rays, false, control)
    }

    /// The hit with the least t of each ray that has one.
    pub fn first_hits(&self, rays: &Rays, control: &Control) -> Result<Vec<Hit>> {
        self.cast(rays, true, control)
    }

    fn cast(&self, rays: &Rays, only_first: bool, control: &Control) -> Result<Vec<Hit>> {
        let dimension = rays.dimension();
        ensure!(
            dimension == 3,
            InvalidArgument,
            "the rays have {dimension} coordinates but a solid has 3"
        );
        control.map_chunks(rays.len(), CHUNK, |range, control| {
            let mut hits = Vec::with_capacity(range.len());
            for query in range {
                if query % POLL == POLL - 1 {
                    control.check()?;
                }
                let Some(ray) = SolidRay::new(self, rays, query)? else { continue };
                match only_first {
                    true => hits.extend(ray.first(control)?),
                    false => {
                        let found = ray.all(control)?;
                        memory::reserve(&mut hits, found.len())?;
                        hits.extend(found);
                    }
                }
            }
            Ok(hits)
        })
    }
}

/// One ray, as a line whose origin is near the solid.
struct SolidRay<'a> {
    solid: &'a Solid,
    query: usize,
    line: Line,
    /// The part of the line that is both the caller's and near the solid.
    range: [f64; 2],
    /// Which ends of that are the caller's.
    has_end: [bool; 2],
    /// The caller's t is `(start + t)/speed`, within `limits`.
    start: f64,
    speed: f64,
    limits: [f64; 2],
}

fn grazes(contact: &Contact) -> bool {
    contact.source == ContactSource::Touch || contact.cosine.abs() <= GRAZING
}

fn is_clean(contact: &Contact) -> bool {
    contact.source == ContactSource::Root && !grazes(contact)
}

impl<'a> SolidRay<'a> {
    /// `None` if it misses the solid's box.
    fn new(solid: &'a Solid, rays: &Rays, query: usize) -> Result<Option<Self>> {
        let skin = solid.skin();
        let (origin, direction): (Point, Point) = rays.get(query);
        ensure!(
            f64::EPSILON * largest_magnitude(&origin) <= COARSEST_AIM * skin.scales.size,
            InvalidArgument,
            "ray {query} starts too far away to be aimed at the solid; move its origin along it"
        );
        let speed = vector::norm(direction);
        let direction = direction.map(|entry| entry / speed);
        let is_far = skin.bounds.distance_to(origin) > skin.scales.size;
        let start = if is_far {
            vector::dot(vector::sub(skin.bounds.centre(), origin), direction)
        } else {
            0.0
        };
        let line = Line::new(vector::step(origin, start, direction), direction);
        let limits = rays.range();
        let asked = limits.map(|t| t * speed - start);
        let clipped = line.clip(&skin.bounds.widened([2.0 * skin.scales.tolerance; 3]), asked);
        Ok(clipped.map(|range| {
            let has_end = [0, 1].map(|end| range[end] == asked[end]);
            Self { solid, query, line, range, has_end, start, speed, limits }
        }))
    }

    /// How far along the line the rest of a contact's meeting may be.
    fn spread(&self, contact: &Contact) -> f64 {
        let factor = if grazes(contact) { 1.0 } else { contact.cosine.abs().recip() };
        self.solid.skin().scales.margin() * factor.min(WIDEST_SPREAD)
    }

    /// The contact at one end of the caller's range, if that is on a face.
    fn contact_at_end(&self, end: usize) -> Result<Option<Contact>> {
        let skin = self.solid.skin();
        if !self.has_end[end] {
            return Ok(None);
        }
        let t = self.range[end];
        let nearest = skin.nearest(self.line.point(t), skin.scales.accuracy)?;
        Ok(nearest.map(|(place, _)| skin.contact(&self.line, t, place, ContactSource::End)))
    }

    /// The usual ray has a clean first root and passes no edge before it. Others need all contacts.
    fn first(&self, control: &Control) -> Result<Option<Hit>> {
        let skin = self.solid.skin();
        let mut first: Option<Contact> = None;
        let on_face = |contact: Contact| {
            if first.is_none_or(|first| contact.t < first.t) {
                first = Some(contact);
            }
            contact.t
        };
        skin.meet_faces(&self.line, self.range, |_| true, on_face)?;
        let last = first
            .map_or(self.range[1], |first| first.t + 2.0 * WIDEST_SPREAD * skin.scales.margin());
        let mut is_usual = first.as_ref().is_none_or(is_clean);
        skin.meet_edges(&self.line, [self.range[0], last.min(self.range[1])], |_| {
            is_usual = false;
            false
        })?;
        is_usual = is_usual && self.contact_at_end(0)?.is_none();
        is_usual = is_usual && (first.is_some() || self.contact_at_end(1)?.is_none());
        match is_usual {
            true => Ok(first.map(|contact| self.hit(HitKind::Crossing, &contact, None))),
            false => Ok(self.all(control)?.first().copied()),
        }
    }

    fn contacts(&self) -> Result<Vec<Contact>> {
        let skin = self.solid.skin();
        let mut contacts = Vec::new();
        let mut room = Ok(());
        let mut add = |contact: Contact| {
            match memory::reserve(&mut contacts, 1) {
                Ok(()) => contacts.push(contact),
                failure => room = failure,
            }
            true
        };
        let on_face = |contact| {
            add(contact);
            f64::INFINITY
        };
        skin.meet_faces(&self.line, self.range, |_| true, on_face)?;
        skin.meet_edges(&self.line, self.range, &mut add)?;
        for end in 0..2 {
            self.contact_at_end(end)?.map(&mut add);
        }
        room?;
        contacts.sort_unstable_by(|a, b| {
            a.t.total_cmp(&b.t).then(a.cosine.total_cmp(&b.cosine).reverse())
        });
        Ok(contacts)
    }

    fn all(&self, control: &Control) -> Result<Vec<Hit>> {
        let contacts = self.contacts()?;
        let mut hits = memory::with_capacity(contacts.len())?;
        let mut begin = 0;
        while begin < contacts.len() {
            let end = begin + self.meeting_length(&contacts[begin..], control)?;
            let meeting = &contacts[begin..end];
            if meeting.iter().all(is_clean) {
                // Neighbouring cells of one face may each have found the same root.
                let repeats = |a: &Contact, b: &Contact| {
                    a.place.face == b.place.face && a.cosine * b.cosine > 0.0
                };
                let distinct = (0..meeting.len())
                    .filter(|&k| !meeting[..k].iter().any(|a| repeats(a, &meeting[k])));
                hits.extend(distinct.map(|k| self.hit(HitKind::Crossing, &meeting[k], None)));
            } else {
                control.check()?;
                let before = begin.checked_sub(1).map_or(f64::NEG_INFINITY, |k| contacts[k].t);
                let after = contacts.get(end).map_or(f64::INFINITY, |contact| contact.t);
                hits.push(self.gather(meeting, [before, after], control)?);
            }
            begin = end;
        }
        Ok(hits)
    }

    /// How many of these contacts, from the first on, are one meeting. Two clean roots that are
    /// apart never are, and others are if the line stays on the boundary between them.
    fn meeting_length(&self, contacts: &[Contact], control: &Control) -> Result<usize> {
        let mut reach = f64::NEG_INFINITY;
        let mut are_clean = true;
        for (k, contact) in contacts.iter().enumerate() {
            if k % POLL == POLL - 1 {
                control.check()?;
            }
            are_clean &= is_clean(contact);
            let is_apart = k > 0 && contact.t - self.spread(contact) > reach;
            if is_apart && (are_clean || !self.lies_on_boundary(contacts[k - 1].t, contact.t)?) {
                return Ok(k);
            }
            reach = reach.max(contact.t + self.spread(contact));
        }
        Ok(contacts.len())
    }

    fn lies_on_boundary(&self, from: f64, to: f64) -> Result<bool> {
        for share in OVERLAP_SAMPLES {
            let point = self.line.point(from + share * (to - from));
            if self.solid.skin().nearest(point, self.solid.tolerance())?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The one hit of a meeting that lies between contacts at two other values of t.
    fn gather(&self, meeting: &[Contact], neighbours: [f64; 2], control: &Control) -> Result<Hit> {
        let scales = &self.solid.skin().scales;
        let span = |contacts: &mut dyn Iterator<Item = &Contact>| {
            let first = contacts.next().map_or(0.0, |contact| contact.t);
            contacts.last().map_or(0.0, |last| last.t - first)
        };
        let grazing = || meeting.iter().filter(|contact| grazes(contact));
        let bounds_overlap = |contact: &&Contact| {
            contact.source >= ContactSource::End && contact.cosine.abs() <= LYING_IN
        };
        let between_edges = span(&mut grazing().filter(bounds_overlap));
        if between_edges > 4.0 * scales.tolerance
            || span(&mut grazing()) > SHORTEST_OVERLAP * scales.size + 4.0 * scales.tolerance
        {
            let [first, last] =
                [grazing().next(), grazing().next_back()].map(|end| end.expect("there is a span"));
            return Ok(self.hit(HitKind::Overlap, first, Some(last)));
        }

        // A root places the hit best, and at a touch the most nearly tangent contact does.
        let off_line =
            |contact: &Contact| vector::distance(contact.place.point, self.line.point(contact.t));
        let merit = |contact: &Contact| match contact.source {
            _ if is_clean(contact) => (0, contact.t),
            ContactSource::Root | ContactSource::Touch => (2, contact.cosine.abs()),
            _ if off_line(contact) <= scales.accuracy => (1, contact.t),
            _ => (3, off_line(contact)),
        };
        let best = meeting.iter().reduce(|a, b| if merit(b) < merit(a) { b } else { a });
        let best = best.expect("a meeting has a contact");
        let kind = if self.crosses(meeting, neighbours, control)? {
            HitKind::Crossing
        } else {
            HitKind::Tangent
        };
        Ok(self.hit(kind, best, None))
    }

    fn crosses(
        &self,
        meeting: &[Contact],
        [before, after]: [f64; 2],
        control: &Control,
    ) -> Result<bool> {
        let agree = meeting
            .iter()
            .all(|contact| !grazes(contact) && contact.cosine * meeting[0].cosine > 0.0);
        let has_root = meeting.iter().any(|contact| contact.source == ContactSource::Root);
        if has_root && (agree || meeting.len() == 1) {
            return Ok(true);
        }
        if !self.solid.is_closed() {
            return Ok(agree);
        }
        // The normals cannot tell a vertex, nor a near miss of an edge from a way through its gap.
        // So compare the sides.
        let scales = &self.solid.skin().scales;
        let probe = (PROBE_IN_TOLERANCES * scales.tolerance).max(PROBE_IN_SIZES * scales.size);
        let [first, last] = [meeting[0].t, meeting[meeting.len() - 1].t];
        let side = |t: f64| self.solid.side(self.line.point(t), control);
        let earlier = side((first - probe).max(first.midpoint(before)))?;
        let later = side((last + probe).min(last.midpoint(after)))?;
        Ok(if earlier * later == 0 { agree } else { earlier != later })
    }

    fn hit(&self, kind: HitKind, contact: &Contact, end: Option<&Contact>) -> Hit {
        let hit_point = |contact: &Contact| HitPoint {
            t: ((self.start + contact.t) / self.speed).clamp(self.limits[0], self.limits[1]),
            patch: contact.place.face,
            parameters: contact.place.parameters,
            point: contact.place.point,
        };
        Hit {
            query: self.query,
            kind,
            at: hit_point(contact),
            end: end.map(hit_point),
            distance: 0.0,
        }
    }
}
