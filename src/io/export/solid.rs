//! A picture of a solid, by one ray for each sample.

use super::plot::{Marks, PlotOptions, SPACE_MARGIN, checked};
use super::raster::{Raster, SAMPLES, shade};
use super::space::Camera;
use super::svg::{Swatch, WIDTH};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, Point, Points, vector};
use crate::solid::{Contact, Line, Solid};

/// The colour of edges and outlines.
const INK: [u8; 4] = [29, 58, 96, 255];
/// That of the material in a cutting plane.
const CUT: [u8; 4] = [245, 166, 103, 255];
const CUT_STYLE: &str = r##"fill="#f5a667""##;

/// What one sample shows.
#[derive(Clone, Copy)]
struct Seen {
    face: u32,
    /// Towards the eye, in pixels.
    depth: f32,
    colour: [u8; 4],
}

impl Solid {
    /// An SVG picture of the shaded faces and their edges, with the data if there is any. Bounds
    /// that cut the solid show its inside.
    pub fn plot(
        &self,
        data: Option<Points>,
        options: &PlotOptions,
        control: &Control,
    ) -> Result<String> {
        self.picture(data, None, options, control)
    }

    /// A picture of what lies behind the plane with this point and unit normal, with the cut filled.
    /// The default view is turned to face the cut.
    pub(crate) fn plot_cut(
        &self,
        plane: [Point; 2],
        options: &PlotOptions,
        control: &Control,
    ) -> Result<String> {
        let is_default = options.view == PlotOptions::default().view;
        let view = if is_default { facing(plane[1], options.view) } else { options.view };
        self.picture(None, Some(plane), &PlotOptions { view, ..options.clone() }, control)
    }

    fn picture(
        &self,
        data: Option<Points>,
        plane: Option<[Point; 2]>,
        options: &PlotOptions,
        control: &Control,
    ) -> Result<String> {
        data.map(|data| data.expect_dimension(3)).transpose()?;
        let noun = if self.is_closed() { "solid" } else { "open shell" };
        let title = options.checked_title(noun)?;
        let marks = Marks { data: data.filter(|data| !data.is_empty()), ..Marks::default() };
        let around_data = data.and_then(|data| Bounds::around(data.iter()));
        let whole = around_data.map_or(self.bounds(), |around| around.union(self.bounds()));
        let scene = checked(options.bounds.unwrap_or(whole.padded(3, SPACE_MARGIN)), 3)?;
        let camera = Camera::new(scene, options.view)?;

        let mut raster = Raster::new(WIDTH, camera.height)?;
        let [width, height] = raster.size();
        let seen = control.map_chunks(width * height, width, |samples, control| {
            let look = |sample: usize| {
                control.check_at(64 * sample + 63)?;
                let pixel =
                    [sample % width, sample / width].map(|k| (k as f64 + 0.5) / SAMPLES as f64);
                self.look(&camera, &scene, plane, pixel, control)
            };
            samples.map(look).collect()
        })?;

        // A sample next to one of another face, or of none, is on an edge or an outline.
        for (sample, here) in seen.iter().enumerate() {
            control.check_at(sample)?;
            let Some(here) = here else { continue };
            let neighbours =
                [sample.wrapping_sub(width), sample.wrapping_sub(1), sample + 1, sample + width];
            let differs = |k: usize| {
                seen.get(k).is_some_and(|there| there.is_none_or(|there| there.face != here.face))
            };
            raster.set(
                sample,
                here.depth,
                if neighbours.into_iter().any(differs) { INK } else { here.colour },
            );
        }
        let mut page = camera.page_with(raster, "faces", &marks, &control.nested())?;
        if plane.is_some() && self.is_closed() {
            page.explain("section", Swatch::Area, CUT_STYLE);
        }
        let count = self.faces().len();
        let plural = if count == 1 { "" } else { "s" };
        page.finish(title, &format!("{count} face{plural} · tolerance {:.1e}", self.tolerance()))
    }

    fn look(
        &self,
        camera: &Camera,
        scene: &Bounds,
        plane: Option<[Point; 2]>,
        pixel: [f64; 2],
        control: &Control,
    ) -> Result<Option<Seen>> {
        let away: Point = vector::scale(camera.axes[2], -1.0);
        let line = Line::new(camera.unproject(pixel), away);
        let Some(whole) = line.clip(scene, [f64::MIN, f64::MAX]) else { return Ok(None) };
        let range = plane.map_or(whole, |plane| behind(plane, &line, whole));
        if range[0] > range[1] {
            return Ok(None);
        }
        let start = line.point(range[0]);
        if range[0] > whole[0] && self.is_closed() && self.side(start, control)? <= 0 {
            let depth = camera.project(start)[2] as f32;
            return Ok(Some(Seen { face: u32::MAX, depth, colour: CUT }));
        }

        let mut first: Option<Contact> = None;
        let keep_first = |contact: Contact| {
            first = first.filter(|first| first.t <= contact.t).or(Some(contact));
            contact.t
        };
        self.skin().meet_faces(&line, range, |_| true, keep_first)?;
        Ok(first.map(|Contact { place, cosine, .. }| {
            let normal = self.skin().faces[place.face].normal(place.parameters);
            Seen {
                face: place.face as u32,
                depth: camera.project(place.point)[2] as f32,
                colour: shade(vector::apply(&camera.axes, normal), cosine <= 0.0),
            }
        }))
    }
}

/// The part of a range of a line that is behind a plane. Its ends are out of order if there is none.
fn behind([point, normal]: [Point; 2], line: &Line, [from, to]: [f64; 2]) -> [f64; 2] {
    let climb = vector::dot(normal, line.direction);
    let crossing = vector::dot(normal, vector::sub(point, line.origin)) / climb;
    if climb.is_sign_negative() { [from.max(crossing), to] } else { [from, to.min(crossing)] }
}

/// Of the views a quarter turn apart, from above and from below, one that looks most at a plane.
/// Of equal ones it is the first.
fn facing(normal: Point, [azimuth, elevation]: [f64; 2]) -> [f64; 2] {
    let merit = |view: [f64; 2]| {
        let [turn, rise] = view.map(f64::to_radians);
        vector::dot(normal, [rise.cos() * turn.cos(), rise.cos() * turn.sin(), rise.sin()])
    };
    let views = [elevation, -elevation]
        .into_iter()
        .flat_map(|rise| [0.0, 90.0, 180.0, 270.0].map(|turn| [azimuth + turn, rise]));
    views.fold(
        [azimuth, elevation],
        |best, view| if merit(view) > merit(best) { view } else { best },
    )
}
