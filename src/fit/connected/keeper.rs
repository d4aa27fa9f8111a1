//! The guard that keeps refinement in one piece of one genus.
//!
//! A full survey of the topology costs as much as several steps. So each trial gets only a quick
//! look at its critical points, and the result a survey. If that fails, every later trial gets one.

use super::flaws::{Flaws, Pin, changed_critical_points};
use crate::control::Control;
use crate::error::Result;
use crate::fit::family::problem::Inequality;
use crate::fit::refine::steps::Guard;
use crate::fit::start::cost::monomial_values;
use crate::linalg::Vector;
use crate::poly::{Exponent, Polynomial, monomial};

/// A step keeps this part of a pin's depth. A third cost a fish 26%.
const HELD_DEPTH: f64 = 0.5;
/// If that is less, it keeps this part of the value there. A third cost Homer 20%; 0.96 was slack.
const HELD_VALUE: f64 = 0.8;
/// The share of that by which the cone solver may fall short. It only has to be well below one.
const LEEWAY: f64 = 0.05;
/// The newest pins are kept. Older ones mark where a critical point no longer is. Slack.
const MAX_PINS: usize = 48;

pub(super) struct Keeper<'a> {
    start: Flaws,
    exponents: Vec<Exponent>,
    pins: Vec<Pin>,
    /// Whether each trial is surveyed.
    is_strict: bool,
    control: &'a Control,
}

impl<'a> Keeper<'a> {
    /// `start` holds the flaws of `polynomial`.
    pub(super) fn new(
        polynomial: &Polynomial,
        start: Flaws,
        is_strict: bool,
        control: &'a Control,
    ) -> Result<Self> {
        let exponents = monomial::exponents(polynomial.dimension(), polynomial.degree());
        let mut keeper = Self { start, exponents, pins: Vec::new(), is_strict, control };
        keeper.pin(changed_critical_points(polynomial, polynomial, control)?.0);
        Ok(keeper)
    }

    fn pin(&mut self, pins: impl IntoIterator<Item = Pin>) {
        self.pins.extend(pins);
        self.pins.drain(..self.pins.len().saturating_sub(MAX_PINS));
    }

    /// Whether a zero set is one piece of the start's genus. Its flaws are pinned.
    fn is_like_start(&mut self, trial: &Polynomial) -> Result<bool> {
        let Some(flaws) = self.start.of_refined(trial, self.control)? else { return Ok(false) };
        self.pin(flaws.pins());
        Ok(flaws.genus == self.start.genus)
    }
}

impl Guard for Keeper<'_> {
    fn inequalities(&self, current: &Vector) -> Vec<Inequality> {
        let held = |pin: &Pin| {
            let powers = monomial_values(&self.exponents, pin.point);
            let factors: Vec<f64> = powers.map(|power| pin.sign * power).collect();
            let value: f64 = factors.iter().zip(current).map(|(a, b)| a * b).sum();
            let least = (HELD_DEPTH * pin.depth).min(HELD_VALUE * value);
            (least > 0.0).then_some(Inequality { factors, least, leeway: LEEWAY * least })
        };
        self.pins.iter().filter_map(held).collect()
    }

    fn admits(&mut self, trial: &Polynomial, current: &Vector) -> Result<bool> {
        let coefficients = current.as_slice().to_vec();
        let before = Polynomial::new(trial.dimension(), trial.degree(), coefficients)?;
        let (pins, is_sound) = changed_critical_points(trial, &before, self.control)?;
        self.pin(pins);
        Ok(is_sound && (!self.is_strict || self.is_like_start(trial)?))
    }

    fn restart(&mut self, start: &Polynomial) -> Result<bool> {
        let Some(flaws) = self.start.of_refined(start, self.control)? else { return Ok(false) };
        let is_one_piece = flaws.genus.is_some();
        if is_one_piece {
            self.start = flaws;
        }
        Ok(is_one_piece)
    }

    fn confirms(&mut self, admitted: &Polynomial) -> Result<bool> {
        let is_sound = self.is_like_start(admitted)?;
        self.is_strict |= !is_sound;
        Ok(is_sound)
    }
}
