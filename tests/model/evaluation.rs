use zerolocus::{Control, ErrorKind};

use super::common::{assert_fails, assert_near};
use super::*;

fn plane_model(terms: &[([usize; 3], f64)]) -> Implicit {
    Implicit::new(Frame::identity(2).unwrap(), Polynomial::from_terms(2, terms).unwrap()).unwrap()
}

#[test]
fn derivatives_match_central_differences() {
    const STEP: f64 = 1e-6;
    for model in every_kind() {
        let dimension = model.dimension();
        for point in random_numbers(5 * dimension, 4).chunks(dimension) {
            let jet = model.jets(points(&model, point), &CONTROL).unwrap()[0];
            let size = jet
                .hessian
                .as_flattened()
                .iter()
                .chain(&jet.gradient)
                .fold(jet.value.abs(), |a, b| a.max(b.abs()));
            assert_near(jet.value, values(&model, point)[0], 1e-9 * size);
            for axis in 0..dimension {
                let mut pair = point.repeat(2);
                (pair[axis], pair[dimension + axis]) = (point[axis] + STEP, point[axis] - STEP);
                let (ends, slopes) = model.gradients(points(&model, &pair), &CONTROL).unwrap();
                assert_near(jet.gradient[axis], (ends[0] - ends[1]) / (2.0 * STEP), 1e-6 * size);
                for other in 0..dimension {
                    let change = (slopes[other] - slopes[dimension + other]) / (2.0 * STEP);
                    assert_near(jet.hessian[axis][other], change, 1e-6 * size);
                }
            }
        }
    }
}

#[test]
fn threads_change_no_bit() {
    let threads = Control::new().with_threads(4);
    for model in every_kind() {
        let coordinates = random_numbers(20_001 * model.dimension(), 5);
        let batch = points(&model, &coordinates);
        assert_eq!(model.evaluate(batch, &threads), model.evaluate(batch, &CONTROL));
        assert_eq!(model.gradients(batch, &threads), model.gradients(batch, &CONTROL));
        assert_eq!(model.sides(batch, &threads), model.sides(batch, &CONTROL));
        assert_fails(
            model.sides(batch, &threads.clone().with_progress(|_| false)),
            ErrorKind::Cancelled,
            "cancelled",
        );
    }
}

#[test]
fn sides_are_right_where_doubles_are_noise() {
    // (x − y)⁷, multiplied out.
    let binomials = [1.0, -7.0, 21.0, -35.0, 35.0, -21.0, 7.0, -1.0];
    let model = plane_model(&(0..8).map(|j| ([7 - j, j, 0], binomials[j])).collect::<Vec<_>>());
    for y in random_numbers(50, 6) {
        assert_eq!(sides(&model, &[y.next_up(), y, y, y, y.next_down(), y]), [1, 0, -1]);
    }
    assert_eq!(sides(&model, &[1e-300, 0.0, -1e300, 1e300]), [1, -1]);
}

#[test]
fn an_exact_equation_reads_a_point_as_it_is_spelled() {
    assert_eq!(
        sides(&parse(CIRCLE), &[0.6, 0.8, 0.6, 0.8000000000000002, 0.6, 0.7999999999999998]),
        [0, 1, -1]
    );
}

#[test]
fn a_space_curve_has_no_inside() {
    let curve = parse(TWISTED_CUBIC);
    assert_eq!(sides(&curve, &[2.0, 4.0, 8.0, 2.0, 4.0, 9.0]), [0, 1]);
    assert_eq!(values(&curve, &[2.0, 1.0, 6.0]), [5.0]);
    assert_eq!(values(&curve.equation(1).unwrap(), &[2.0, 1.0, 6.0]), [-4.0]);
}

#[test]
fn overflow_keeps_its_sign() {
    let model = plane_model(&[([4, 0, 0], 1.0), ([0, 4, 0], -1.0), ([0, 0, 0], 1.0)]);
    assert_eq!(values(&model, &[2e200, 1e200, 1e200, 2e200]), [f64::INFINITY, f64::NEG_INFINITY]);
    let far = [0.0, 0.0, 1e200, 0.0];
    assert_fails(model.gradients(points(&model, &far), &CONTROL), ErrorKind::NotFinite, "point 1");
}

#[test]
fn points_of_another_dimension_are_refused() {
    let result = parse(CIRCLE).evaluate(Points::new(&[0.0; 3], 3).unwrap(), &CONTROL);
    assert_fails(result, ErrorKind::InvalidArgument, "3 coordinates");
}
