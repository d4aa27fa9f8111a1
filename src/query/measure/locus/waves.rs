//! Where a Fourier outline meets a line.

use std::f64::consts::TAU;

use super::outline::{Loop, START};
use crate::geometry::{Point, vector};
use crate::solve::bracketed_root;

/// No arc shorter than this is split: the height varies over it by less than rounding.
const SHORTEST_ARC: f64 = 1e-9;
const TOUCH_STEPS: usize = 30;

impl Loop {
    /// A parameter near `t` where the curve is perpendicular to `direction`, if Newton's method finds one.
    pub fn flatten(&self, direction: Point, t: f64) -> f64 {
        (0..TOUCH_STEPS).fold(t, |t, _| {
            let [_, slope, bend] =
                self.outline.derivatives(t).map(|one| vector::dot(direction, one));
            if bend.abs() > slope.abs() { t - slope / bend } else { t }
        })
    }

    /// Every parameter where `normal · point = level`, and whether the curve is tangent there.
    /// `normal` is a unit vector. `None` if the whole curve lies in the line.
    pub fn meet(&self, normal: Point, level: f64, slack: f64) -> Option<Vec<(f64, bool)>> {
        let noise = self.noise() + slack;
        let heights = |t: f64| {
            let mut heights = self.outline.derivatives::<4>(t).map(|one| vector::dot(normal, one));
            heights[0] -= level;
            heights
        };
        let height = |t: f64| vector::dot(normal, self.outline.point(t)) - level;
        // Start where the curve is well off the line, so that no contact wraps round the period.
        let count = 2 * self.outline.descriptors().len() + 2;
        let probes = (0..count).map(|k| START + TAU * k as f64 / count as f64);
        let (start, most) =
            probes.map(|t| (t, height(t).abs())).max_by(|a, b| a.1.total_cmp(&b.1))?;
        if most <= 4.0 * noise {
            return None;
        }
        let (mut arcs, mut found) = (vec![(start, start + TAU)], Vec::<(f64, f64, bool)>::new());
        while let Some((a, b)) = arcs.pop() {
            let (middle, half) = (0.5 * (a + b), 0.5 * (b - a));
            let [value, first, second, third] = heights(middle).map(f64::abs);
            let turning = half * (second + half / 2.0 * (third + half / 3.0 * self.limits[4]));
            let variation = half * (first + 0.5 * turning);
            let contact = if value > variation + noise {
                continue;
            } else if variation <= noise || half < SHORTEST_ARC {
                (middle, true)
            } else if first <= turning {
                arcs.extend([(middle, b), (a, middle)]);
                continue;
            } else if (height(a) < 0.0) != (height(b) < 0.0) {
                (bracketed_root(height, a, b), false)
            } else {
                continue;
            };
            // Contacts with nothing but rounding between them are one tangency.
            let joined = |last: f64| {
                [0.3, 0.5, 0.7]
                    .iter()
                    .all(|s| height(last + s * (contact.0 - last)).abs() <= 2.0 * noise)
            };
            match found.last_mut() {
                Some(last) if joined(last.1) => *last = (last.0, contact.0, true),
                _ => found.push((contact.0, contact.0, contact.1)),
            }
        }
        let settle = |(first, last, tangent): (f64, f64, bool)| {
            let middle = 0.5 * (first + last);
            let touch = if tangent { self.flatten(normal, middle) } else { middle };
            let near = (touch - middle).abs() <= last - first + SHORTEST_ARC.sqrt();
            (if near && height(touch).abs() <= 2.0 * noise { touch } else { middle }, tangent)
        };
        Some(found.into_iter().map(settle).collect())
    }
}
