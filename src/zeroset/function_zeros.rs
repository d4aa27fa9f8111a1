//! The answers to every question, for any implicit function or system of them.

use std::sync::Arc;

use super::answers::{Beam, Boundary, Chain, Locus, Meeting, Nearest, Scope, Traced, no_zeros};
use super::contact::Osculation;
use super::function::{FarField, ImplicitFunction};
use super::grid::{self, Purpose, clip};
use super::level::{Hull, LevelSet, Reach, SearchTree, pieces_within};
use super::polynomial::{Equation, bombieri};
use super::quadrature;
use super::questions::{Finder, ZeroSet};
use super::shell::Shell;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, Cache, Frame, Point, vector};
use crate::poly::Polynomial;
use crate::topology::Survey;

/// How far the cells overhang a region, below and above. The odd amounts keep their corners off the
/// special points of symmetric shapes.
const OVERHANG: [Point; 2] = [[0.031_7, 0.026_93, 0.042_71], [0.019_3, 0.047_29, 0.023_57]];
/// No side of a region is shorter than these fractions of its coordinates and of its diagonal. They
/// give some width to a single point, and to a space curve that lies in a plane.
const THINNEST_BY_PLACE: f64 = 1e-9;
const THINNEST_BY_DIAGONAL: f64 = 1e-6;

pub(crate) struct FunctionZeros {
    set: LevelSet,
    /// The first equation in the model's own local coordinates.
    stored: Arc<dyn ImplicitFunction>,
    /// Some local zero, if there is one.
    anchor: Cache<Option<Point>>,
    hull: Cache<Option<Hull>>,
    reach: Cache<Reach>,
}

impl FunctionZeros {
    /// `frame` takes unit coordinates to those of the function.
    pub fn new(frame: Frame, function: Arc<dyn ImplicitFunction>) -> Self {
        Self::of(LevelSet { frame, equations: vec![function] })
    }

    /// The common zeros of polynomials.
    pub fn of_polynomials(frame: Frame, polynomials: &[Polynomial]) -> Result<Self> {
        LevelSet::of_polynomials(frame, polynomials).map(Self::of)
    }

    fn of(set: LevelSet) -> Self {
        let stored = set.equations[0].clone();
        Self {
            set,
            stored,
            anchor: Cache::default(),
            hull: Cache::default(),
            reach: Cache::default(),
        }
    }

    /// The same set, in better local coordinates if it is one polynomial's, slender and slanting.
    pub fn rounded_off(mut self) -> Result<Self> {
        if let Some(polynomial) = self.set.polynomial()
            && let Some(round) = bombieri::rounder(&self.set.frame, polynomial)?
        {
            let equation = Arc::new(Equation::new(&round.polynomial, round.accuracy)?);
            self.set = LevelSet { frame: round.frame, equations: vec![equation] };
        }
        Ok(self)
    }

    fn anchor(&self, control: &Control) -> Result<Option<Point>> {
        self.anchor.try_get(|| SearchTree::new(&self.set).any_zero(control)).copied()
    }

    fn hull(&self, control: &Control) -> Result<Option<&Hull>> {
        self.hull.try_get(|| self.set.hull(control)).map(Option::as_ref)
    }

    fn reach(&self, control: &Control) -> Result<&Reach> {
        self.reach.try_get(|| self.set.reach(self.hull(control)?, || self.anchor(control), control))
    }

    /// A slightly larger local box, of some width along every axis.
    fn overhang(&self, bounds: &Bounds) -> Bounds {
        let least = (THINNEST_BY_PLACE * vector::norm(bounds.centre()))
            .max(THINNEST_BY_DIAGONAL * bounds.diagonal())
            .max(f64::MIN_POSITIVE.sqrt());
        let mut grown = *bounds;
        for k in 0..self.set.dimension() {
            let width = bounds.width(k).max(least / OVERHANG[0][k]);
            grown.lower[k] -= OVERHANG[0][k] * width;
            grown.upper[k] += OVERHANG[1][k] * width;
        }
        grown
    }

    fn trace(
        &self,
        scope: &Scope,
        tolerance: f64,
        purpose: Purpose,
        control: &Control,
    ) -> Result<Traced<Vec<Chain>>> {
        if !self.set.is_system() {
            return grid::chains(&self.set, scope, tolerance, purpose, control);
        }
        let whole = self.set.trace(&scope.root, tolerance, control)?;
        let shape = clip::chains(whole, scope.window, 3)?;
        Ok(Traced { shape, certified: false, unresolved: 0.0 })
    }
}

impl ZeroSet for FunctionZeros {
    fn locus(&self) -> Locus {
        match self.set.dimension() {
            2 => Locus::PlaneCurve,
            _ if self.set.is_system() => Locus::SpaceCurve,
            _ => Locus::Surface,
        }
    }

    fn finder(&self, control: &Control) -> Result<Finder<'_>> {
        let anchor = self.anchor(control)?.ok_or_else(no_zeros)?;
        let mut tree = SearchTree::new(&self.set);
        Ok(Box::new(move |target, control| tree.nearest(target, anchor, control)))
    }

    fn contact(&self, nearest: &Nearest, target: Point) -> Option<Osculation> {
        let local = self.set.frame.to_local(nearest.point);
        let size = vector::norm(local).max(vector::norm(self.set.frame.to_local(target)));
        self.set.contact(local).filter(|_| !self.set.is_singular(local, size))
    }

    fn meet(&self, beam: &Beam) -> Vec<Meeting> {
        self.set.meet(beam)
    }

    fn bounds(&self, control: &Control) -> Result<Option<Bounds>> {
        let Reach::Bounded { unit, .. } = self.reach(control)? else { return Ok(None) };
        Ok(Some(*unit))
    }

    fn scope(&self, window: Option<Bounds>, control: &Control) -> Result<Option<Scope>> {
        if let Some(bounds) = window {
            let root = self.overhang(&bounds.image(|point| self.set.frame.to_local(point)));
            return Ok(Some(Scope { window, size: bounds.diagonal(), root, complete: true }));
        }
        let whole = |local: &Bounds, unit: &Bounds, complete: bool| {
            let root = self.overhang(local);
            let size = unit.diagonal().max(0.5 * THINNEST_BY_DIAGONAL * root.diagonal());
            Ok(Some(Scope { window, size, root, complete }))
        };
        if let Some(Hull { local, unit }) = self.hull(control)? {
            return whole(local, unit, true);
        }
        match self.reach(control)? {
            Reach::Empty => Err(no_zeros()),
            Reach::Unbounded => Ok(None),
            Reach::Bounded { unit, local, proven } => whole(local, unit, *proven),
        }
    }

    fn chains(
        &self,
        scope: &Scope,
        tolerance: f64,
        control: &Control,
    ) -> Result<Traced<Vec<Chain>>> {
        self.trace(scope, tolerance, Purpose::Export, control)
    }

    fn shell(&self, scope: &Scope, tolerance: f64, control: &Control) -> Result<Traced<Shell>> {
        grid::shell(&self.set, scope, tolerance, Purpose::Export, control)
    }

    fn boundary(&self, scope: &Scope, control: &Control) -> Result<Boundary> {
        if self.locus() == Locus::Surface {
            let tolerance = quadrature::surface_chart(scope);
            let charts = grid::shell(&self.set, scope, tolerance, Purpose::Charts, control)?;
            quadrature::over_surface(&self.set, &charts, scope, control)
        } else {
            let tolerance = quadrature::CURVE_CHART * scope.size;
            let charts = self.trace(scope, tolerance, Purpose::Charts, control)?;
            quadrature::over_curve(&self.set, &charts, scope, control)
        }
    }

    fn survey(&self, frame: &Frame, bounds: &Bounds, control: &Control) -> Result<Survey> {
        let survey = self.stored.survey(frame, bounds, usize::MAX, control)?;
        match self.stored.far_field() {
            FarField::Polynomial(_) => Ok(survey),
            FarField::ZeroFree(half) => {
                pieces_within(&*self.stored, half, survey, frame, bounds, control)
            }
        }
    }

    fn polynomial(&self) -> Result<Option<Polynomial>> {
        let in_unit = |local: &Polynomial| local.substitute(self.set.frame.matrix(), [0.0; 3]);
        self.set.polynomial().map(in_unit).transpose()
    }
}
