//! The look of a picture, and the SVG text that gives it.

use std::collections::BTreeSet;

use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Point, Points};

/// A place on the page, in pixels from the top left.
pub(super) type Pixel = [f64; 2];

pub(super) const WIDTH: f64 = 720.0;
/// The room above and below the drawing, for the title and the legend.
pub(super) const TOP: f64 = 64.0;
pub(super) const BOTTOM: f64 = 60.0;

pub(super) const CURVE: &str = r##"fill="none" stroke="#1d4e89" stroke-width="2.2""##;
pub(super) const INSIDE: &str = r##"fill="#3b82c4" fill-opacity="0.18" fill-rule="evenodd""##;
pub(super) const SURFACE: &str = r##"fill="#7fb0de""##;
pub(super) const DATA: &str = r##"fill="none" stroke="#e8590c" stroke-width="4.4""##;
pub(super) const GUIDE: &str =
    r##"fill="none" stroke="#2b8a3e" stroke-width="1.6" stroke-dasharray="7 5""##;
pub(super) const FOCUS: &str = r##"fill="none" stroke="#2b8a3e" stroke-width="2.2""##;
pub(super) const GRID: &str = r##"fill="none" stroke="#e9ecef""##;
pub(super) const FRAME: &str = r##"fill="none" stroke="#adb5bd""##;
pub(super) const LABEL: &str = r##"font-size="12" fill="#6c757d""##;

/// Vertices closer than this to the one before are left out.
const FINEST: f64 = 0.3;
/// The width of a letter of the legend.
const LETTER: f64 = 7.0;

/// What a legend shows beside a name.
#[derive(Clone, Copy)]
pub(super) enum Swatch {
    Line,
    Area,
    Dots,
    Cross,
}

pub(super) struct Page {
    height: f64,
    body: String,
    legend: Vec<(&'static str, Swatch, &'static str)>,
}

/// Text that stays text: markup is escaped, and what XML cannot hold is replaced.
fn escape(text: &str) -> String {
    let safe = |letter: char| match letter {
        '&' => "&amp;".into(),
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '"' => "&quot;".into(),
        '\u{fffe}' | '\u{ffff}' => "\u{fffd}".into(),
        _ if letter.is_control() => " ".into(),
        _ => letter.to_string(),
    };
    text.chars().map(safe).collect()
}

impl Page {
    /// A page whose drawing is this high.
    pub fn new(height: f64) -> Self {
        Self { height: (TOP + height + BOTTOM).round(), body: String::new(), legend: Vec::new() }
    }

    pub fn raw(&mut self, markup: &str) -> Result<()> {
        memory::require(2 * (self.body.len() + markup.len()))?;
        self.body.extend([markup, "\n"]);
        Ok(())
    }

    /// One path of polylines, each with whether it is closed.
    pub fn path<L: IntoIterator<Item = Pixel>>(
        &mut self,
        lines: impl IntoIterator<Item = (L, bool)>,
        style: &str,
    ) -> Result<()> {
        let mut data = String::new();
        for (line, closed) in lines {
            let mut last: Option<Pixel> = None;
            for [x, y] in line {
                if last.is_none_or(|[a, b]| (x - a).hypot(y - b) >= FINEST) {
                    data += &format!("{}{x:.1},{y:.1}", if last.is_none() { "M" } else { " " });
                    last = Some([x, y]);
                }
            }
            // A line of no length still shows, as a dot.
            data += if closed { "Z" } else { "h0" };
        }
        if data.is_empty() { Ok(()) } else { self.raw(&format!(r#"<path {style} d="{data}"/>"#)) }
    }

    /// Dots, at most one to each square of `spacing` pixels, so that any number makes a small file.
    pub fn dots(
        &mut self,
        places: impl Iterator<Item = Pixel>,
        spacing: f64,
        style: &str,
        control: &Control,
    ) -> Result<()> {
        let mut taken = BTreeSet::new();
        let mut fresh = Vec::new();
        for (index, place) in places.enumerate() {
            control.check_at(index)?;
            let is_fresh = taken.insert(place.map(|entry| (entry / spacing) as i32));
            if is_fresh {
                memory::reserve(&mut fresh, 1)?;
                fresh.push(place);
            }
        }
        self.path(fresh.into_iter().map(|place| ([place], false)), style)
    }

    pub fn cross(&mut self, [x, y]: Pixel, style: &str) -> Result<()> {
        self.path(
            [([[x - 6.0, y], [x + 6.0, y]], false), ([[x, y - 6.0], [x, y + 6.0]], false)],
            style,
        )
    }

    /// `anchor` is `start`, `middle` or `end`.
    pub fn text(&mut self, [x, y]: Pixel, anchor: &str, style: &str, text: &str) -> Result<()> {
        self.raw(&format!(
            r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}" {style}>{}</text>"#,
            escape(text)
        ))
    }

    pub fn explain(&mut self, name: &'static str, swatch: Swatch, style: &'static str) {
        self.legend.push((name, swatch, style));
    }

    pub fn finish(mut self, title: &str, subtitle: &str) -> Result<String> {
        let middle = WIDTH / 2.0;
        self.text(
            [middle, 28.0],
            "middle",
            r##"font-size="19" font-weight="600" fill="#212529""##,
            title,
        )?;
        self.text([middle, 49.0], "middle", r##"font-size="13" fill="#6c757d""##, subtitle)?;
        let room = |name: &str| 52.0 + LETTER * name.len() as f64;
        let mut x =
            middle + 10.0 - self.legend.iter().map(|entry| room(entry.0)).sum::<f64>() / 2.0;
        let y = self.height - 20.0;
        for (name, swatch, style) in std::mem::take(&mut self.legend) {
            match swatch {
                Swatch::Line => self.path([([[x, y], [x + 22.0, y]], false)], style)?,
                Swatch::Area => {
                    self.raw(&format!(r#"<path {style} d="M{x},{}h22v14h-22Z"/>"#, y - 7.0))?
                }
                Swatch::Dots => {
                    self.path([3.0, 11.0, 19.0].map(|step| ([[x + step, y]], false)), style)?
                }
                Swatch::Cross => self.cross([x + 14.0, y], style)?,
            }
            self.text([x + 29.0, y + 4.5], "start", r##"font-size="13" fill="#343a40""##, name)?;
            x += room(name);
        }
        let Self { height, body, .. } = self;
        Ok(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
             width=\"{WIDTH}\" height=\"{height}\" viewBox=\"0 0 {WIDTH} {height}\" \
             font-family=\"Helvetica, Arial, sans-serif\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n\
             <title>{}</title>\n<rect width=\"{WIDTH}\" height=\"{height}\" fill=\"white\"/>\n{body}</svg>\n",
            escape(title)
        ))
    }
}

/// About `count` round values between two ends, with their labels.
pub(super) fn ticks(lower: f64, upper: f64, count: f64) -> Vec<(f64, String)> {
    let rough = (upper - lower) / count;
    let power = rough.log10().floor();
    let step = [1.0, 2.0, 5.0, 10.0]
        .map(|digit| digit * 10f64.powf(power))
        .into_iter()
        .find(|&step| step >= rough)
        .unwrap_or(rough);
    let last = step.log10().floor();
    let first = lower.abs().max(upper.abs()).log10().floor();
    let label = |value: f64| match value {
        0.0 => "0".into(),
        _ if last < -5.0 || first > 6.0 => {
            format!("{value:.*e}", (first - last).clamp(0.0, 16.0) as usize)
        }
        _ => format!("{value:.*}", (-last).max(0.0) as usize),
    };
    let values = (0..=count as usize).map(|k| ((lower / step).ceil() + k as f64) * step);
    values.filter(|&value| value <= upper).map(|value| (value, label(value))).collect()
}

/// What is drawn over the shape.
#[derive(Default)]
pub(super) struct Marks<'a> {
    pub data: Option<Points<'a>>,
    pub focus: Option<Point>,
    /// The certificate's ellipse, or three sections of its ellipsoid.
    pub rings: Vec<Vec<Point>>,
}

impl Marks<'_> {
    /// Draws the focus and the rings, and names all the marks in the legend.
    pub fn annotate(&self, page: &mut Page, place: impl Fn(Point) -> Pixel) -> Result<()> {
        if self.data.is_some() {
            page.explain("data", Swatch::Dots, DATA);
        }
        if let Some(focus) = self.focus {
            page.cross(place(focus), FOCUS)?;
            page.explain("focus", Swatch::Cross, FOCUS);
        }
        if !self.rings.is_empty() {
            page.explain(
                if self.rings.len() == 1 { "ellipse" } else { "ellipsoid" },
                Swatch::Line,
                GUIDE,
            );
        }
        page.path(
            self.rings.iter().map(|ring| (ring.iter().map(|&point| place(point)), true)),
            GUIDE,
        )
    }
}
