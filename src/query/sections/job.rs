//! The whole intersection: pairs of spans are searched one by one, and their strands are joined.

use std::collections::HashSet;

use super::border::Border;
use super::fit::{Fitter, check_vertices};
use super::join::{Singularity, join};
use super::level::Level;
use super::march::Track;
use super::node::{CurvePoint, Law, Segment};
use super::options::SectionOptions;
use super::pair::{Other, Pair};
use super::repeats::{PlacedStrand, without_repeats};
use super::result::{BranchKind, Section, SectionDoubt};
use super::seams::is_joint;
use super::search::{add_doubt, search};
use super::span::{Span, Units};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Bounds, Hierarchy};
use crate::implicit::Implicit;
use crate::parametric::rational::Parametric;

/// The most pairs of spans whose boxes meet.
const MAX_PAIRS: usize = 10_000_000;
/// The largest ratio of the second shape's coordinates to the size of the first.
const MAX_RATIO: f64 = 1e30;

impl Parametric {
    /// The curves and points that this surface shares with another. Both may have many patches.
    ///
    /// ```
    /// use zerolocus::{Control, Parametric, SectionOptions};
    ///
    /// let square = [[-1.0, 1.0]; 2];
    /// let bowl = Parametric::from_formulas(&["u", "v", "u^2 + v^2"])?.with_domain(&square)?;
    /// let plane = Parametric::from_formulas(&["u", "v", "1e-8"])?.with_domain(&square)?;
    /// let section = bowl.intersect_surface(&plane, &SectionOptions::new(1e-7), &Control::new())?;
    /// assert!(section.is_proven() && section.branches.len() == 1 && section.branches[0].closed);
    /// # Ok::<(), zerolocus::Error>(())
    /// ```
    pub fn intersect_surface(
        &self,
        other: &Self,
        options: &SectionOptions,
        control: &Control,
    ) -> Result<Section> {
        let first = Span::all_of(self, "the shape", &control.nested())?;
        let second = Span::all_of(other, "the other shape", &control.nested())?;
        let section = Job::new(first, Against::Spans(second), options)?.section(control)?;
        Ok(Section { shapes: vec![self.clone(), other.clone()], ..section })
    }

    /// The curves and points that this surface shares with the zero set of a model in space.
    pub fn intersect_implicit(
        &self,
        model: &Implicit,
        options: &SectionOptions,
        control: &Control,
    ) -> Result<Section> {
        let section = Job::with_model(self, model, options, control)?.section(control)?;
        Ok(Section { shapes: vec![self.clone()], model: Some(model.clone()), ..section })
    }

    /// The curves and points where this surface passes through or touches itself, each once.
    /// Patches that only meet edge to edge do not count.
    pub fn self_intersections(
        &self,
        options: &SectionOptions,
        control: &Control,
    ) -> Result<Section> {
        let spans = Span::all_of(self, "the shape", &control.nested())?;
        let section = Job::new(spans, Against::Itself, options)?.section(control)?;
        Ok(Section { shapes: vec![self.clone()], ..section })
    }
}

enum Against {
    Spans(Vec<Span>),
    Level(Level),
    Itself,
}

struct Job {
    first: Vec<Span>,
    second: Against,
    units: Units,
    /// In the caller's units.
    options: SectionOptions,
}

/// What some pairs of spans share, in the caller's coordinates.
#[derive(Default)]
struct Harvest {
    candidates: Vec<PlacedStrand>,
    singularities: Vec<Singularity>,
    doubts: Vec<SectionDoubt>,
    vertices: usize,
    /// See `Findings`.
    needs_gap: bool,
}

impl Harvest {
    fn add(&mut self, mut other: Self) -> Result<()> {
        self.vertices += other.vertices;
        check_vertices(self.vertices)?;
        memory::reserve(&mut self.candidates, other.candidates.len())?;
        memory::reserve(&mut self.singularities, other.singularities.len())?;
        memory::reserve(&mut self.doubts, other.doubts.len())?;
        self.candidates.append(&mut other.candidates);
        self.singularities.append(&mut other.singularities);
        self.doubts.append(&mut other.doubts);
        Ok(())
    }
}

/// Neighbouring pairs of spans doubt the same places.
fn merged(mut doubts: Vec<SectionDoubt>) -> Vec<SectionDoubt> {
    doubts.sort_by_key(|doubt| doubt.patches);
    let of_patches = |run: &[SectionDoubt]| {
        let patches = run[0].patches;
        let mut boxes = Vec::new();
        run.iter().for_each(|doubt| add_doubt(&mut boxes, doubt.bounds));
        boxes.into_iter().map(move |bounds| SectionDoubt { patches, bounds })
    };
    doubts.chunk_by(|a, b| a.patches == b.patches).flat_map(of_patches).collect()
}

fn bounds_of(spans: &[Span]) -> Bounds {
    spans.iter().map(|span| span.bounds).reduce(Bounds::union).expect("a shape has a span")
}

impl Job {
    fn with_model(
        shape: &Parametric,
        model: &Implicit,
        options: &SectionOptions,
        control: &Control,
    ) -> Result<Self> {
        let spans = Span::all_of(shape, "the shape", &control.nested())?;
        let level = Level::new(model, Units::around(&bounds_of(&spans)))?;
        Self::new(spans, Against::Level(level), options)
    }

    fn new(mut first: Vec<Span>, mut second: Against, options: &SectionOptions) -> Result<Self> {
        let own = bounds_of(&first);
        let others: &mut [Span] =
            if let Against::Spans(spans) = &mut second { spans } else { &mut [] };
        let other = if others.is_empty() { own } else { bounds_of(others) };
        let sizes = [own.diagonal(), other.diagonal()];
        ensure!(
            sizes[0].min(sizes[1]) > 0.0,
            Degenerate,
            "a shape is a single point; use `invert` to find a point on a surface"
        );
        ensure!(
            own.union(other).diagonal() <= MAX_RATIO * sizes[0].min(sizes[1]),
            LimitExceeded,
            "the shapes differ in size or place by more than a factor of {MAX_RATIO:e}; check the units"
        );
        let units = Units::around(&own);
        first.iter_mut().chain(others.iter_mut()).for_each(|span| span.convert(units));
        // A distant part of a model meets nothing, and must not limit the tolerance.
        let least_noise =
            |spans: &[Span]| spans.iter().map(|span| span.noise).reduce(f64::min).unwrap_or(0.0);
        let noise = units.unit * (least_noise(&first) + least_noise(others));
        Ok(Self { options: options.settled(sizes, noise)?, first, second, units })
    }

    /// The distance within which strands are the same, and their ends join.
    fn reach(&self) -> f64 {
        2.0 * self.options.tolerance.max(self.options.gap)
    }

    fn section(&self, control: &Control) -> Result<Section> {
        let Harvest { candidates, singularities, doubts, .. } = self.harvest(control)?;
        let strands = without_repeats(candidates, self.reach(), &control.nested())?;
        Ok(Section {
            doubts: merged(doubts),
            ..join(strands, &singularities, self.options.tolerance, self.reach())?
        })
    }

    /// The spans of the second surface. An implicit model has none.
    fn others(&self) -> &[Span] {
        match &self.second {
            Against::Spans(spans) => spans,
            Against::Level(_) => &[],
            Against::Itself => &self.first,
        }
    }

    /// The numbers of the spans whose boxes meet.
    fn pairs(&self, control: &Control) -> Result<Vec<[usize; 2]>> {
        if matches!(self.second, Against::Level(_)) {
            return memory::collect((0..self.first.len()).map(|number| [number, 0]));
        }
        let index = Hierarchy::new(self.others().iter().map(|span| span.bounds).enumerate());
        let mut pairs = Vec::new();
        for (number, span) in self.first.iter().enumerate() {
            control.check_at(64 * number + 63)?;
            let own = span.bounds.widened([self.reach() / self.units.unit; 3]);
            let least = if matches!(self.second, Against::Itself) { number } else { 0 };
            index.search(
                |bounds: &Bounds| bounds.meets(&own).then_some(0.0),
                |other| {
                    memory::reserve(&mut pairs, 1)?;
                    pairs.extend((other >= least).then_some([number, other]));
                    Ok(f64::INFINITY)
                },
            )?;
            ensure!(
                pairs.len() <= MAX_PAIRS,
                LimitExceeded,
                "more than the limit of {MAX_PAIRS} pairs of spans are close; split the models"
            );
        }
        Ok(pairs)
    }

    fn pair(&self, [own, other]: [usize; 2]) -> Pair<'_> {
        let second = match &self.second {
            Against::Level(level) => Other::Level(level),
            _ => Other::Span(&self.others()[other]),
        };
        let pair = Pair::new(&self.first[own], second, self.options.in_units_of(self.units.unit));
        Pair { is_one_shape: matches!(self.second, Against::Itself), ..pair }
    }

    fn harvest(&self, control: &Control) -> Result<Harvest> {
        // First the exact intersection.
        let pairs = self.pairs(&control.nested())?;
        let exact = control
            .map(pairs.iter(), |&numbers, control| self.of_pair(&self.pair(numbers), control))?;

        // Patches that do not meet, or are tangent only to within the tolerance, get it as their
        // gap.
        let patches_where = |holds: fn(&Harvest) -> bool| -> HashSet<[usize; 2]> {
            let chosen = pairs.iter().zip(&exact).filter(|(_, harvest)| holds(harvest));
            chosen.map(|(&numbers, _)| self.pair(numbers).patches()).collect()
        };
        let met = patches_where(|harvest| !harvest.candidates.is_empty());
        let grazing = patches_where(|harvest| harvest.needs_gap);
        let settled =
            control.nested().map(pairs.iter().zip(exact), |(&numbers, exact), control| {
                let pair = self.pair(numbers);
                let is_grazing = grazing.contains(&pair.patches());
                let Some(loose) =
                    pair.loosened().filter(|_| is_grazing || !met.contains(&pair.patches()))
                else {
                    return Ok(exact);
                };
                let mut harvest = self.of_pair(&loose, control)?;
                harvest.candidates.iter_mut().for_each(|candidate| candidate.may_repeat = true);
                Ok(if is_grazing || !harvest.candidates.is_empty() { harvest } else { exact })
            })?;

        let mut all = Harvest::default();
        settled.into_iter().try_for_each(|harvest| all.add(harvest))?;
        Ok(all)
    }

    fn of_pair(&self, pair: &Pair, control: &Control) -> Result<Harvest> {
        let mut found = search(pair, control)?;
        let mut harvest = Harvest { needs_gap: found.needs_gap, ..Harvest::default() };
        let mut fitter = Fitter::new(pair, self.units);
        let is_wanted = |track: &Track| !pair.is_one_shape || !is_all_joint(pair, &track.nodes);

        // Fit a strand to each curve that was traced, each rim of an overlap and each point.
        for track in found.tracks.iter().filter(|track| is_wanted(track)) {
            let kind =
                if track.law == Law::Valley { BranchKind::Tangent } else { BranchKind::Crossing };
            let strand = fitter.strand(track, kind, control)?;
            let may_repeat = pair.is_one_shape
                || kind == BranchKind::Tangent
                || strand.knots.len() == 1
                || runs_along_a_border(pair, &track.nodes);
            harvest.candidates.push(PlacedStrand { strand, may_repeat, inward: None });
        }
        for rim in found.rims.iter().filter(|rim| rim.inward.is_some() || is_wanted(&rim.track)) {
            let kind = if rim.inward.is_some() { BranchKind::Overlap } else { BranchKind::Tangent };
            let strand = fitter.strand(&rim.track, kind, control)?;
            let inward = rim.inward.filter(|_| strand.knots.len() > 1);
            harvest.candidates.push(PlacedStrand { strand, may_repeat: true, inward });
        }
        for ball in
            found.zones.balls.iter().filter(|ball| !pair.is_one_shape || !is_joint(pair, ball.site))
        {
            harvest.candidates.push(PlacedStrand {
                strand: fitter.point(ball.site),
                may_repeat: true,
                inward: None,
            });
            let point = self.units.to_world(ball.point);
            let radius = self.units.unit * ball.radius;
            harvest.singularities.extend(ball.is_tangent.then_some(Singularity { point, radius }));
        }

        // Report the places that were not settled.
        for &point in &fitter.failures {
            add_doubt(&mut found.doubts, Bounds::cube(3, point, pair.options.tolerance));
        }
        let doubt = |bounds| SectionDoubt {
            patches: pair.patches(),
            bounds: self.units.bounds_to_world(bounds),
        };
        harvest.doubts = found.doubts.iter().map(doubt).collect();
        harvest.vertices =
            harvest.candidates.iter().map(|candidate| candidate.strand.vertices.len()).sum();
        Ok(harvest)
    }
}

/// One step can lead from border to border, so the middles count too.
fn is_all_joint(pair: &Pair, nodes: &[CurvePoint]) -> bool {
    let middles = nodes.windows(2).map(|two| Segment::new(&two[0], &two[1]).at(0.5)[0]);
    nodes.iter().map(|node| node.site).chain(middles).all(|site| is_joint(pair, site))
}

fn runs_along_a_border(pair: &Pair, nodes: &[CurvePoint]) -> bool {
    let is_close =
        |border: Border, node: &CurvePoint| border.depth(node) <= 2.0 * border.margin(pair, node);
    Border::all().any(|border| nodes.iter().all(|node| is_close(border, node)))
}
