//! What must hold for any bytes. The fuzz targets and the tests of their findings share this file.
//!
//! Each function panics on a fault, and otherwise returns the parser's verdict.

use std::sync::atomic::{AtomicUsize, Ordering};

use zerolocus::{
    Accumulator, Control, Coordinates, DecimalMark, ErrorKind, FitOptions, FormulaOptions,
    Implicit, ImplicitizeOptions, Intersector, MeshOptions, Parametric, PointFile, Points, Rays,
    ReadOptions, Representation, Result, SectionOptions, Shape, Solid, SymbolicEquation, Syntax,
    SyzygyBasis,
};

/// Polls that one query may make. A count keeps runs short and, unlike a clock, repeatable.
const POLLS: usize = 30;
const PLACE: [f64; 3] = [0.3, -0.7, 0.2];
const DIRECTION: [f64; 3] = [1.0, 0.5, -0.25];

fn limited_to(most_polls: usize) -> Control {
    let polls = AtomicUsize::new(0);
    Control::new().with_progress(move |_| polls.fetch_add(1, Ordering::Relaxed) < most_polls)
}

fn brief() -> Control {
    limited_to(POLLS)
}

#[track_caller]
fn not_internal<T>(outcome: Result<T>) -> Result<T> {
    if let Err(error) = &outcome {
        assert_ne!(error.kind(), ErrorKind::Internal, "{error}");
    }
    outcome
}

#[track_caller]
fn attempt<T>(outcome: Result<T>) -> Option<T> {
    not_internal(outcome).ok()
}

#[track_caller]
fn assert_finite(numbers: &[f64]) {
    assert!(numbers.iter().all(|number| number.is_finite()), "{numbers:?} came with success");
}

/// Loads the bytes, and checks that saving what they hold gives a file that loads unchanged.
fn reloaded<T>(
    bytes: &[u8],
    load: fn(&[u8]) -> Result<T>,
    save: fn(&T) -> Result<Vec<u8>>,
) -> Result<T> {
    let loaded = not_internal(load(bytes))?;
    let saved = save(&loaded).expect("what was loaded can be saved");
    let again = save(&load(&saved).expect("what was saved can be loaded")).unwrap();
    assert_eq!(String::from_utf8_lossy(&saved), String::from_utf8_lossy(&again));
    Ok(loaded)
}

fn one_point(point: &[f64; 3], dimension: usize) -> Points<'_> {
    Points::new(&point[..dimension], dimension).unwrap()
}

fn one_ray(dimension: usize) -> Rays<'static> {
    Rays::new(one_point(&PLACE, dimension), one_point(&DIRECTION, dimension)).unwrap()
}

fn query_shape(shape: &Parametric) {
    let parameters = &PLACE[..shape.parameter_count()];
    attempt(shape.evaluate(0, parameters, &brief())).inspect(|point| assert_finite(point));
    if let Some(span) = attempt(shape.span(shape.span_count() - 1)) {
        attempt(Implicit::from_parametric(&span, &ImplicitizeOptions::default(), &brief()));
    }
    if let Some(intersector) = attempt(Intersector::new(shape, &brief())) {
        attempt(intersector.intersect_rays(&one_ray(shape.dimension()), &brief()));
    }
}

/// One formula to a line. Lines that start with `#` give constants their values.
pub fn formulas(bytes: &[u8]) -> Result<()> {
    let text = String::from_utf8_lossy(bytes);
    let (values, lines): (Vec<_>, Vec<_>) = text.lines().partition(|line| line.starts_with('#'));
    let mut options = FormulaOptions::default();
    options.constants = values.iter().map(|line| line[1..].to_string()).collect();
    let equation = attempt(SymbolicEquation::from_formulas(&lines, &options, &brief()));
    let printed = equation.and_then(|equation| attempt(equation.formula(Syntax::Matlab)));
    let shape = not_internal(Parametric::parse(&lines, &options)).map(|shape| query_shape(&shape));
    // Formulas with symbolic constants make no shape.
    if printed.is_some() { Ok(()) } else { shape }
}

/// A BPT or NURBS file.
pub fn shape(bytes: &[u8]) -> Result<()> {
    not_internal(Parametric::from_bytes(bytes)).map(|shape| query_shape(&shape))
}

/// A model file.
pub fn model(bytes: &[u8]) -> Result<()> {
    let model = reloaded(bytes, Implicit::from_bytes, Implicit::to_bytes)?;
    let point = one_point(&PLACE, model.dimension());
    attempt(model.evaluate(point, &brief())).inspect(|values| assert!(!values[0].is_nan()));
    attempt(model.normals(point, &brief())).inspect(|normals| assert_finite(normals));
    attempt(model.sides(point, &brief()));
    attempt(model.verify(&brief()));
    attempt(model.ellipsoid());
    attempt(model.formula(Syntax::Portable, Coordinates::Caller, &brief()));
    attempt(model.intersect_rays(&one_ray(model.dimension()), &brief()));
    attempt(model.distances(point, &brief()));
    attempt(model.topology(None, &brief()));
    attempt(model.contours(&MeshOptions::default(), &brief()));
    Ok(())
}

/// A saved matrix representation.
pub fn representation(bytes: &[u8]) -> Result<()> {
    let loaded = reloaded(bytes, Representation::from_bytes, Representation::to_bytes)?;
    let dimension = loaded.info().dimension;
    attempt(loaded.matrices(SyzygyBasis::Power)).inspect(|entries| assert_finite(entries));
    attempt(loaded.invert(one_point(&PLACE, dimension), Some(1.0), &brief()));
    attempt(loaded.mu_basis(SyzygyBasis::Power, &brief()));
    attempt(loaded.line_roots(&PLACE[..dimension], &DIRECTION[..dimension], &brief()));
    Ok(())
}

/// A saved accumulator.
pub fn accumulator(bytes: &[u8]) -> Result<()> {
    let mut loaded = reloaded(bytes, Accumulator::from_bytes, Accumulator::to_bytes)?;
    for shape in [Shape::Free, Shape::Star] {
        if let Some(fit) = attempt(loaded.fit(&FitOptions::new(shape, 2), &brief())) {
            Implicit::from_bytes(&fit.to_bytes().unwrap()).expect("a fit can be loaded");
        }
    }
    if attempt(loaded.merge(&loaded.clone())).is_some() {
        Accumulator::from_bytes(&loaded.to_bytes().unwrap()).expect("a merger can be loaded");
    }
    Ok(())
}

/// A solid file. Loading it prepares its faces, which may take more polls than a query.
pub fn solid(bytes: &[u8]) -> Result<()> {
    let solid = not_internal(Solid::from_bytes(bytes, &limited_to(10 * POLLS)))?;
    let saved = solid.to_bytes().expect("what was loaded can be saved");
    let again = Solid::from_bytes(&saved, &Control::new()).expect("what was saved can be loaded");
    assert_eq!(again.to_bytes().unwrap(), saved);
    let point = one_point(&PLACE, 3);
    attempt(solid.sides(point, &brief()));
    attempt(solid.distances(point, &brief())).inspect(|feet| assert_finite(&feet[0].point));
    for hit in attempt(solid.intersect_rays(&one_ray(3), &brief())).unwrap_or_default() {
        assert_finite(&hit.at.point);
    }
    if let Some(section) =
        attempt(solid.section(PLACE, DIRECTION, &SectionOptions::default(), &brief()))
    {
        let vertices = section.branches.iter().flat_map(|branch| &branch.vertices);
        vertices.for_each(|vertex| assert_finite(&vertex.point));
    }
    attempt(solid.measures(&brief())).inspect(|measures| assert_finite(&measures.centroid));
    Ok(())
}

/// A point file, under several options. The verdict is that of the defaults.
pub fn points(bytes: &[u8]) -> Result<()> {
    let read = |options: &ReadOptions| {
        let file = not_internal(PointFile::from_bytes(bytes, options, &Control::new()))?;
        let count = file.points().len();
        assert!(count > 0 && count <= bytes.len(), "{count} points");
        assert_finite(file.points().coordinates());
        assert!(file.normals().is_none_or(|normals| normals.len() == count));
        assert!(file.weights().is_none_or(|weights| weights.len() == count));
        Ok(())
    };
    let choices = [("2,1,weight=3", DecimalMark::Comma, 0), ("x,y", DecimalMark::Point, 1)];
    for (columns, decimal, skip_lines) in choices {
        let mut options = ReadOptions::default();
        (options.columns, options.decimal) = (Some(columns.into()), decimal);
        options.skip_lines = skip_lines;
        attempt(read(&options));
    }
    read(&ReadOptions::default())
}
